"""A result in plain words. Every statement is read off the numbers."""

import numpy as np

from cadesk.analyses.report import headline, share, statistics_line
from cadesk.analyses.result import Points, Result
from cadesk.tables.messages import counted, listed

ENOUGH_INERTIA = 0.8
POOR_QUALITY = 0.3
MAX_AXES_DESCRIBED = 4


def plain_summary(result: Result) -> list[str]:
    if not result.axis_count:
        return [headline(result)]
    poles = (_poles(result, axis) for axis in range(min(result.dimensions, MAX_AXES_DESCRIBED)))
    lines = [_strength(result), headline(result), _axes_needed(result), *poles, _poorly_shown(result)]
    return [line for line in lines if line]


def _strength(result: Result) -> str:
    if result.cells is None:
        return f"{statistics_line(result)}."
    # The root of the inertia is Cohen's w, and these are his conventional steps.
    size = np.sqrt(result.total_inertia)
    word = ("very weak", "weak", "moderate", "strong")[int(np.searchsorted([0.1, 0.3, 0.5], size, "right"))]
    departure = f"The departure from {result.cells.model} is {word} (Cohen’s w {size:.2f})."
    return f"{departure} {statistics_line(result)}."


def _axes_needed(result: Result) -> str:
    if result.fit.axes is not None or len(result.eigenvalues) < 2:
        return ""
    cumulative = np.cumsum(result.eigenvalues)
    count = int(np.searchsorted(cumulative, ENOUGH_INERTIA * cumulative[-1])) + 1
    return (
        f"It takes {counted(count, 'axis', 'axes')} of {len(cumulative)} to show 80% of this solution: "
        f"{share(result, cumulative[count - 1])} of the total inertia."
    )


def _pole(points: Points, axis: int, sign: int) -> list[str]:
    """The points on one side that contribute more than an equal share, largest first."""
    contribution = points.contribution
    assert contribution is not None
    order = np.argsort(-contribution[:, axis], kind="stable")[:100]
    is_leading = (contribution[:, axis] >= (1 - 1e-9) / len(contribution)) & (
        sign * points.standard[:, axis] > 0
    )
    return [points.categories.labels[at] for at in order[is_leading[order]][:4]]


def _poles(result: Result, axis: int) -> str:
    ends = []
    for sign, name in ((-1, "negative"), (1, "positive")):
        sets = [(points.title.lower(), _pole(points, axis, sign)) for points in result.active]
        if named := [f"{listed(labels)} ({title})" for title, labels in sets if labels]:
            ends.append(f"its {name} end is made by {' with '.join(named)}")
    return f"Axis {axis + 1} ({share(result, result.eigenvalues[axis])}): {'; '.join(ends)}."


def _poorly_shown(result: Result) -> str:
    labels: list[str] = []
    for points in result.active:
        if points.cos2 is not None:
            labels += points.categories.take(
                points.cos2[:, : result.dimensions].sum(axis=1) < POOR_QUALITY
            ).labels
    axes = counted(result.dimensions, "axis", "axes")
    return (
        f"Too poorly shown by {axes} to interpret (quality under {POOR_QUALITY}): {listed(labels)}."
        if labels
        else ""
    )
