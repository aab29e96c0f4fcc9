"""A result in a line or two."""

from cadesk.engine.arrays import Floats
from cadesk.results.parts.verdict import is_within_chance
from cadesk.results.result import Result
from cadesk.results.sheet import rounded

NO_AXIS = "There is no axis to show."


def share(part: float, whole: float | None) -> str:
    """In percent, which is 0% or 100% only when it is nothing or all."""
    percent = 100 * part / whole if whole else 0.0
    if abs(percent) < 1e-7:
        return "0%"
    if abs(percent) < 0.05:
        return "under 0.1%"
    if 99.95 <= percent < 100 - 1e-7:
        return "over 99.9%"
    return f"{percent:.1f}%".replace("100.0", "100")


def headline(result: Result) -> str:
    """The first thing to know about a solution."""
    if not result.axis_count:
        return NO_AXIS
    if is_within_chance(result):
        return f"Within chance. {result.words.headline}"
    return result.words.headline


def first_axis_holds(eigenvalues: Floats, total: float, amount: str) -> str:
    """The plainest headline."""
    return f"Axis 1 holds {share(eigenvalues[0], total)} of the {amount}." if len(eigenvalues) else NO_AXIS


def with_total(sizes: str, amount: str, total: float) -> str:
    """A line of statistics: what was analysed, and its total."""
    return f"{sizes} · Total {amount} {rounded(total)}"
