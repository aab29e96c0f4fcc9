"""Whether the data bear out the constraints."""

from collections.abc import Sequence

from cadesk.results.parts.resampling import RESAMPLED_TESTS, resampling_of
from cadesk.results.parts.tests import OPTIMISTIC, TESTS, QuickTests, Test, name_of_whole_loss
from cadesk.results.parts.verdict import LEVEL
from cadesk.results.reading.sentence import Sentence, p_text
from cadesk.results.result import Result


def about_the_loss(result: Result) -> list[Sentence]:
    """By the resampled test once that has been run. Nothing is said of constraints that have no test."""
    if not result.fit.is_constrained:
        return []
    resampled = resampling_of(result)
    if resampled and (said := _from_tests(resampled.tests, RESAMPLED_TESTS)):
        return said
    quick = result.part(QuickTests)
    return _from_tests(quick.tests(), TESTS) if quick else []


def _from_tests(tests: Sequence[Test], sheet: str) -> list[Sentence]:
    p_values = {test.name: test.p_value for test in tests}
    name = name_of_whole_loss(p_values)
    p_value = p_values[name] if name else None
    if p_value is None:
        return []
    if p_value > LEVEL:
        verdict = f"could be chance ({p_text(p_value)}), so the data do not speak against them. {OPTIMISTIC}"
    else:
        verdict = f"is more than chance ({p_text(p_value)}), so they leave out some real association."
    return [Sentence(f"What the constraints lose {verdict}", sheet=sheet)]
