"""A result in plain words. Every statement is read off the numbers."""

import numpy as np

from cadesk.analyses.details import CLUSTERS
from cadesk.analyses.report import headline, share, statistics_line
from cadesk.analyses.result import Points, Result
from cadesk.engine.arrays import ratio
from cadesk.tables.messages import counted, listed, quoted

ENOUGH_INERTIA = 0.8
POOR_QUALITY = 0.3
MAX_AXES_DESCRIBED = 4


def plain_summary(result: Result) -> list[str]:
    if not result.axis_count:
        return [headline(result)]
    if result.is_scale:
        return [headline(result), f"{statistics_line(result)}.", *_steps(result), *_compared(result)]
    poles = (_poles(result.shown, axis) for axis in range(min(result.dimensions, MAX_AXES_DESCRIBED)))
    lines = [
        _strength(result),
        headline(result),
        _axes_needed(result),
        *poles,
        _poorly_shown(result),
        *_compared(result),
        *_clustered(result),
    ]
    return [line for line in lines if line]


def _steps(result: Result) -> list[str]:
    categories = result.points["columns"].categories
    rises = np.diff(result.points["columns"].named["rescaled"][:, 0])
    rises[np.array(categories.owners[1:]) != np.array(categories.owners[:-1])] = np.nan
    if np.isnan(rises).all():
        return []
    at = int(np.nanargmax(rises))
    step = f"from {quoted(categories.labels[at])} to {quoted(categories.labels[at + 1])}"
    return [f"The largest step is {step}: {rises[at]:.1f} points of 100."]


def _compared(result: Result) -> list[str]:
    if match := result.match:
        worst = match.points.labels[int(((match.ours - match.theirs) ** 2).sum(axis=1).argmax())]
        return [
            f"The congruence with {quoted(match.name)} is {match.congruence:.3f}; "
            f"{quoted(worst)} differs most."
        ]
    if pair := result.pair:
        text = f"{listed(pair.names)} correlate at {pair.correlation:.3f}."
        if pair.reversals is not None:
            text += (
                f" They reverse the order of {counted(round(pair.reversals.sum() / 2), 'pair')} of subjects."
            )
        return [text]
    return []


def _clustered(result: Result) -> list[str]:
    if not (clusters := result.clusters):
        return []
    heights = clusters.tree.heights
    between = 100 * heights[len(heights) - clusters.count + 1 :].sum() / heights.sum()
    return [
        f"The {clusters.count} clusters keep {between:.0f}% of the inertia that the tree divides.",
        *_typical(result),
    ]


def _typical(result: Result) -> list[str]:
    """Each cluster's members if they have names, or else the answers that are unusually common in it."""
    grouping = result.groups[CLUSTERS]
    points, codes, lines = result.side(grouping.side), grouping.codes(), []
    assert points is not None
    sizes, found = np.bincount(codes), [list[tuple[float, str]]() for _ in grouping.labels]
    for other in (one for key, one in result.groups.items() if key != CLUSTERS and points.are_cases):
        width = len(other.labels) + 1
        counts = np.bincount(codes * width + other.codes() + 1, minlength=len(sizes) * width).reshape(
            -1, width
        )[:, 1:]
        expected = np.outer(sizes, counts.sum(axis=0)) / len(codes)
        for (cluster, level), excess in np.ndenumerate(ratio(counts - expected, np.sqrt(expected), 0)):
            found[cluster] += [(-excess, f"{other.title}={other.labels[level]}")] if excess > 2 else []
    for at, name in enumerate(grouping.labels):
        if not points.are_cases:
            lines.append(f"{name}: {listed(points.categories.take(codes == at).labels)}.")
        elif typical := [label for _, label in sorted(found[at])[:5]]:
            lines.append(f"{name}, of {counted(int(sizes[at]), 'case')}, stands out for {listed(typical)}.")
    return lines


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
    if result.fit.is_partial:
        axes = counted(len(cumulative), "axis", "axes")
        return f"The {axes} found hold {share(result, cumulative[-1])} of the total {result.words.amount}."
    count = int(np.searchsorted(cumulative, ENOUGH_INERTIA * cumulative[-1])) + 1
    return (
        f"It takes {counted(count, 'axis', 'axes')} of {len(cumulative)} to show 80% of this solution: "
        f"{share(result, cumulative[count - 1])} of the total {result.words.amount}."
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
        sets = [(points.title.lower(), _pole(points, axis, sign)) for points in result.described]
        if named := [f"{listed(labels)} ({title})" for title, labels in sets if labels]:
            ends.append(f"its {name} end is made by {' with '.join(named)}")
    return f"Axis {axis + 1} ({share(result, result.eigenvalues[axis])}): {'; '.join(ends)}."


def _poorly_shown(result: Result) -> str:
    labels: list[str] = []
    for points in result.described:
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
