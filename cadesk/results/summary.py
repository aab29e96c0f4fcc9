"""A result in plain words. Every statement is read off the numbers."""

import numpy as np

from cadesk.base.messages import counted
from cadesk.results.headline import NO_AXIS, share
from cadesk.results.parts.verdict import Verdict, is_within_chance
from cadesk.results.poles import axes_in_words
from cadesk.results.result import Result

ENOUGH_INERTIA = 0.8


def plain_summary(result: Result) -> list[str]:
    if not result.axis_count:
        return [NO_AXIS]
    lines = [*_opening(result), *(line for part in result.parts for line in part.summary(result))]
    return [line for line in lines if line]


def _opening(result: Result) -> list[str]:
    words = result.words
    statistics = f"{words.statistics}."
    if not result.geometry.scalings:  # without a map, axes have no ends to describe
        return [words.headline, statistics]
    if result.geometry.lengths is not None:  # nothing contributes to detrended axes
        return [words.headline, statistics]
    if is_within_chance(result):
        verdict = (
            f"{result.required(Verdict).subject} is within chance: random data often show as much. "
            "The axes may be noise, so they are not interpreted here."
        )
        return [verdict, statistics, words.headline]
    return [
        f"{words.strength} {statistics}".strip(),
        words.headline,
        _axes_needed(result),
        *axes_in_words(result),
    ]


def _axes_needed(result: Result) -> str:
    geometry = result.geometry
    amount = result.words.amount
    if not geometry.axes_add_up or len(geometry.eigenvalues) < 2:
        return ""
    cumulative = np.cumsum(geometry.eigenvalues)
    if not geometry.has_every_axis:
        axes = counted(len(cumulative), "axis", "axes")
        return f"The {axes} found hold {share(cumulative[-1], geometry.total)} of the total {amount}."
    count = int(np.searchsorted(cumulative, ENOUGH_INERTIA * cumulative[-1])) + 1
    return (
        f"It takes {counted(count, 'axis', 'axes')} of {len(cumulative)} to show 80% of this solution: "
        f"{share(cumulative[count - 1], geometry.total)} of the total {amount}."
    )
