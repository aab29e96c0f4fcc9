"""Whether the data bear out the constraints."""

from cadesk.results.parts.resampling import tests_by_sheet
from cadesk.results.parts.tests import OPTIMISTIC, name_of_whole_loss
from cadesk.results.parts.verdict import LEVEL
from cadesk.results.reading.sentence import Sentence, p_text
from cadesk.results.result import Result


def about_the_loss(result: Result) -> list[Sentence]:
    """By the resampled test once that has been run. Nothing is said of constraints that have no test."""
    if not result.fit.is_constrained:
        return []
    for tests, sheet in tests_by_sheet(result):
        p_values = {test.name: test.p_value for test in tests}
        name = name_of_whole_loss(p_values)
        p_value = p_values[name] if name else None
        if p_value is not None:
            return [Sentence(f"What the constraints lose {_verdict(p_value)}", sheet=sheet)]
    return []


def _verdict(p_value: float) -> str:
    if p_value > LEVEL:
        return f"could be chance ({p_text(p_value)}), so the data do not speak against them. {OPTIMISTIC}"
    return f"is more than chance ({p_text(p_value)}), so they leave out some real association."
