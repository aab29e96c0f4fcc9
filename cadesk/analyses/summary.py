"""A result in plain words. Every statement is read off the numbers."""

import numpy as np

from cadesk.analyses.details import CLUSTERS
from cadesk.analyses.headline import fit_in_words, headline, share, statistics_line
from cadesk.analyses.poles import axes_in_words
from cadesk.analyses.result import Points, Result
from cadesk.engine.arrays import Floats, Ints, ratio
from cadesk.tables.messages import counted, listed, quoted

ENOUGH_INERTIA = 0.8
MAX_TYPICAL = 5
COHENS_STEPS = (0.1, 0.3, 0.5)
STRENGTHS = ("very weak", "weak", "moderate", "strong")


def plain_summary(result: Result) -> list[str]:
    if not result.axis_count:
        return [headline(result)]
    if result.is_scale:
        return [headline(result), f"{statistics_line(result)}.", *_steps(result), *_compared(result)]
    if result.verdict and result.is_within_chance:
        lines = [
            f"{result.verdict.subject} is within chance: random data often show as much. "
            "The axes may be noise, so they are not interpreted here.",
            f"{statistics_line(result)}.",
            fit_in_words(result),
        ]
    else:
        lines = [_strength(result), fit_in_words(result), _axes_needed(result), *axes_in_words(result)]
    return [line for line in (*lines, *_compared(result), *_clustered(result)) if line]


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
        f"The {clusters.count} clusters hold {between:.0f}% of the inertia that the tree divides.",
        *_typical(result),
    ]


def _typical(result: Result) -> list[str]:
    """Each cluster's members if they have names, or else the answers that are unusually common in it."""
    grouping = result.groups[CLUSTERS]
    points, codes = result.side(grouping.side), grouping.codes()
    assert points is not None
    if not points.are_cases:
        members = (points.categories.take(codes == at).labels for at in range(len(grouping.labels)))
        return [f"{name}: {listed(labels)}." for name, labels in zip(grouping.labels, members, strict=True)]
    answers, excesses = _excesses(result, points, codes)
    # Among many answers, some pass 2 by chance.
    limit = max(2, np.sqrt(2 * np.log(max(excesses.size, 1))))
    lines = []
    for name, size, excess in zip(grouping.labels, np.bincount(codes), excesses, strict=True):
        leading = np.argsort(-excess, kind="stable")[:MAX_TYPICAL]
        if typical := [answers[at] for at in leading if excess[at] > limit]:
            lines.append(f"{name}, of {counted(int(size), 'case')}, stands out for {listed(typical)}.")
    return lines


def _excesses(result: Result, cases: Points, clusters: Ints) -> tuple[list[str], Floats]:
    """Every answer, and the standardised residual (clusters, answers) of its count in each cluster."""
    assert cases.mass is not None
    weights = cases.mass * (cases.effective_size or len(clusters))
    count = clusters.max() + 1
    answers, tables = [], [np.zeros((count, 0))]
    for key, variable in result.groups.items():
        if key != CLUSTERS and not variable.is_derived:
            width = len(variable.labels) + 1  # the first is for no answer
            cells = np.bincount(clusters * width + variable.codes() + 1, weights, count * width)
            counts = cells.reshape(count, width)[:, 1:]
            expected = ratio(np.outer(counts.sum(axis=1), counts.sum(axis=0)), counts.sum(), 0)
            tables.append(ratio(counts - expected, np.sqrt(expected), 0))
            answers += [f"{variable.title}={label}" for label in variable.labels]
    return answers, np.hstack(tables)


def _strength(result: Result) -> str:
    size = result.statistic("cohens_w")
    if np.isnan(size):
        return f"{statistics_line(result)}."
    word = STRENGTHS[int(np.searchsorted(COHENS_STEPS, size, "right"))]
    departure = f"The departure from {result.words.model} is {word} (Cohen’s w {size:.2f})."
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
