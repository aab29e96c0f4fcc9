"""Fits that can stop at a local best, and so are tried from several starts."""

from collections.abc import Callable
from dataclasses import replace
from typing import Annotated, Any

import msgspec

from cadesk.analyses.base.options import Count, Option
from cadesk.analyses.base.shared_options import SEED
from cadesk.base.messages import Note
from cadesk.results.result import Statistic

MAX_STARTS = 1000
USUAL_STARTS = 20

# 0 leaves the number to the size of the problem.
Starts = Annotated[int, msgspec.Meta(ge=0, le=MAX_STARTS)]


def start_options(applies: Callable[[Any], object]) -> tuple[Option, ...]:
    starts = Count(
        key="starts",
        label="Starts",
        tip="The fit can stop at a local best. The best of all starts is kept.",
        least=0,
        most=MAX_STARTS,
        least_means="As time allows",
    )
    return tuple(
        replace(one, is_minor=True, shown=lambda spec, _: bool(applies(spec))) for one in (starts, SEED)
    )


def number_of_starts(stated: int, work_each: int, work_allowed: int) -> int:
    return stated or max(min(work_allowed // max(work_each, 1), USUAL_STARTS), 1)


def about_starts(starts: int, at_best: int) -> tuple[list[Statistic], Note]:
    statistics = [
        Statistic("starts", "Starts tried", starts),
        Statistic("starts_at_best", "Starts that reached the best fit", at_best),
    ]
    if starts == 1:
        return statistics, Note("One start was tried. More starts may find a better fit.")
    text = f"{at_best:,} of {starts:,} starts reached the best fit."
    return statistics, Note(f"{text} More starts may find a better one." if at_best == 1 else text)
