"""How many axes are worth reading, and why."""

from collections.abc import Sequence

import numpy as np

from cadesk.base.messages import Fix, counted
from cadesk.base.records import record
from cadesk.engine.describing.profiles import largest_chance_eigenvalue
from cadesk.results.headline import share
from cadesk.results.parts.parallel import PARALLEL_ANALYSIS, ParallelAnalysis
from cadesk.results.parts.quantifications import Quantifications
from cadesk.results.parts.resampling import tests_by_sheet
from cadesk.results.parts.tests import Test
from cadesk.results.parts.verdict import LEVEL
from cadesk.results.reading.sentence import Sentence, p_text
from cadesk.results.result import Result

ENOUGH_INERTIA = 0.8
_MOST_BEFORE_ELBOW = 8


@record(kw_only=True)
class Advice:
    count: int
    text: str
    sheet: str


def axes_to_keep(result: Result) -> list[Sentence]:
    geometry = result.geometry
    if not geometry.axes_add_up or geometry.lengths is not None or len(geometry.eigenvalues) < 2:
        return []
    needed = Sentence(_axes_needed(result), sheet=result.words.axes)
    advice = (
        _by_parallel_analysis(result) or _by_tests(result) or _by_random_answers(result) or _by_elbow(result)
    )
    if advice is None:
        return [needed]
    fixes = []
    if advice.count not in (0, result.dimensions):
        fixes.append(Fix(_keep(advice.count), {"dimensions": advice.count}))
    return [Sentence(advice.text, sheet=advice.sheet, fixes=tuple(fixes)), needed]


def _keep(count: int) -> str:
    return f"Keep {counted(count, 'axis', 'axes')}"


def _by_parallel_analysis(result: Result) -> Advice | None:
    parallel = result.part(ParallelAnalysis)
    if parallel is None:
        return None
    return Advice(count=parallel.axes_to_keep(result), text=parallel.advice(result), sheet=PARALLEL_ANALYSIS)


def _by_tests(result: Result) -> Advice | None:
    for tests, sheet in tests_by_sheet(result):
        if advice := _from_tests(tests, sheet):
            return advice
    return None


def _from_tests(tests: Sequence[Test], sheet: str) -> Advice | None:
    """Counts are tested for “More than 2 axes”, and the axes of covariates each by itself."""
    p_values = {test.name: test.p_value for test in tests if test.p_value is not None}
    count = 1
    while True:
        axes = counted(count, "axis", "axes")
        p_value = p_values.get(f"More than {axes}", p_values.get(f"Axis {count + 1}"))
        if p_value is None:
            break
        if p_value > LEVEL:
            reason = (
                f"by the resampled test, what lies beyond axis {count} could be chance ({p_text(p_value)})."
            )
            return Advice(count=count, text=f"{_keep(count)}: {reason}", sheet=sheet)
        count += 1
    if count == 1:
        return None
    reason = (
        "by the resampled test, every axis that was tested holds more than chance. "
        "The later ones can still be too small to matter."
    )
    return Advice(count=count, text=f"{_keep(count)}: {reason}", sheet=sheet)


def _by_random_answers(result: Result) -> Advice | None:
    """For categories of several variables. Their indicator inertias are those of a correlation matrix."""
    cases = result.active[0]
    categories = result.active[-1]
    owners = set(categories.categories.owners)
    is_free = result.geometry.has_every_axis and not result.fit.is_constrained
    if not (is_free and owners and cases.effective_size):
        return None
    if result.geometry.stretch is None or categories.mass is None or categories.squared_distance is None:
        return None
    # 1 over the number of answers that a case gives, also where some are missing or left out.
    unit = float(categories.mass @ (categories.squared_distance + 1)) / len(categories.mass)
    dimensions = max(len(categories.mass) - len(owners), 1)
    limit = unit * largest_chance_eigenvalue(dimensions, cases.effective_size)
    count = int((result.singular_values**2 > limit).sum())
    if not count:
        return None
    which = "all are stronger" if count == len(result.singular_values) else "the later ones are no stronger"
    reason = f"{which} than random answers can give (an indicator inertia of about {limit:.3f})."
    return Advice(count=count, text=f"{_keep(count)}: {reason}", sheet=result.words.axes)


def _by_elbow(result: Result) -> Advice | None:
    eigenvalues = result.eigenvalues
    if not result.geometry.has_every_axis or len(eigenvalues) < 3:
        return None
    scores = result.part(Quantifications)
    if scores and scores.is_transformed.any():  # they were chosen to put the fall after the axes kept
        return None
    # The last eigenvalues fall steeply in any table.
    leading = eigenvalues[: min(len(eigenvalues) // 2, _MOST_BEFORE_ELBOW) + 1]
    count = 1 + int((leading[1:] / leading[:-1]).argmin())
    before, after = (share(value, result.geometry.total) for value in eigenvalues[count - 1 : count + 1])
    reason = (
        f"the {result.words.amount} falls most steeply after axis {count}, from {before} to {after}. "
        "That is a rule of thumb, not a test."
    )
    return Advice(count=count, text=f"{_keep(count)}: {reason}", sheet=result.words.axes)


def _axes_needed(result: Result) -> str:
    geometry = result.geometry
    amount = result.words.amount
    cumulative = np.cumsum(geometry.eigenvalues)
    if not geometry.has_every_axis:
        axes = counted(len(cumulative), "axis", "axes")
        return f"The {axes} found hold {share(cumulative[-1], geometry.total)} of the total {amount}."
    count = int(np.searchsorted(cumulative, ENOUGH_INERTIA * cumulative[-1])) + 1
    needed = f"It takes {counted(count, 'axis', 'axes')} of {len(cumulative)} to show 80% of"
    of_total = f"{share(cumulative[count - 1], geometry.total)} of the total {amount}"
    if result.fit.is_constrained:
        return f"{needed} the part that is mapped. What they show is {of_total}."
    return f"{needed} this solution: {of_total}."
