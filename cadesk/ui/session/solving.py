"""The worker's part in a solution: solving, and turning the axes to face the ones on screen."""

import time

from cadesk.analyses.base.sketch import ShowSketch
from cadesk.analyses.pipeline import solve_fully
from cadesk.base.progress import Progress
from cadesk.base.records import record
from cadesk.project.project import Analysis, Project
from cadesk.results.parts.rotation import Rotation
from cadesk.results.result import Result


@record(kw_only=True)
class Answer:
    """Mirroring a million cases takes a while, so the worker has `turned` ready for the likely `flips`."""

    solved: Result
    seconds: float
    flips: tuple[int, ...]
    turned: Result


def _rotated_axes(result: Result) -> int:
    return result.shown.axis_count if result.part(Rotation) else 0


def flips_facing(solved: Result, before: Result, flips: tuple[int, ...]) -> tuple[int, ...]:
    """The flips that keep the axes as they were in `before`, which had `flips`."""
    # Rotated axes are new ones, and start with their large loadings positive.
    if _rotated_axes(solved) != _rotated_axes(before):
        return ()
    by_hand = solved.geometry.fixed_axes & before.geometry.fixed_axes & set(flips)
    unseen = (axis for axis in flips if axis >= min(solved.axis_count, before.axis_count))
    return tuple(sorted({*solved.axes_against(before), *by_hand, *unseen}))


def solve(
    project: Project, analysis: Analysis, before: Result | None, show_sketch: ShowSketch, progress: Progress
) -> Answer:
    start = time.perf_counter()
    solved = solve_fully(analysis.spec, project.context(analysis, progress), show_sketch=show_sketch)
    flips = flips_facing(solved, before, analysis.view.flips) if before else analysis.view.flips
    return Answer(
        solved=solved, seconds=time.perf_counter() - start, flips=flips, turned=solved.flipped(flips)
    )
