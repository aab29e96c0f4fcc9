"""Two shapes that mislead in a free map of sites: an axis made by one point, and an arch."""

from collections.abc import Callable, Iterator, Sequence

from cadesk.base.messages import Fix, Note, quoted
from cadesk.base.records import record
from cadesk.engine.chance.explained import curvature
from cadesk.results.headline import share
from cadesk.results.points import Points
from cadesk.results.result import Result

LEAST_POINTS = 10
DOMINANT_SHARE = 0.4
ARCH_SHARE = 0.6
# A point that makes an axis by being most of the data is no outlier.
_TIMES_ITS_MASS = 4
_AXES_WATCHED = 2


@record(kw_only=True)
class Dominant:
    """The point `at` makes `contribution` of the `axis` (from 0)."""

    points: Points
    at: int
    axis: int
    contribution: float

    @property
    def key(self) -> str:
        return self.points.categories.keys[self.at]


def _dominant_points(result: Result) -> Iterator[Dominant]:
    for axis in range(min(result.dimensions, _AXES_WATCHED)):
        for points in result.active:
            if points.mass is None or points.contribution is None or len(points.mass) < LEAST_POINTS:
                continue
            shares = points.contribution[:, axis]
            at = int(shares.argmax())
            if shares[at] >= max(DOMINANT_SHARE, _TIMES_ITS_MASS * points.mass[at]):
                yield Dominant(points=points, at=at, axis=axis, contribution=float(shares[at]))


def dominance_notes(result: Result, fixes: Callable[[Dominant], Sequence[Fix]]) -> list[Note]:
    notes = []
    for one in _dominant_points(result):
        assert one.points.mass is not None
        mass = share(one.points.mass[one.at], 1)
        text = (
            f"The {('row', 'column')[one.points.side]} {quoted(one.points.categories.labels[one.at])} makes "
            f"{one.contribution:.0%} of axis {one.axis + 1}, with {mass} of the data. "
            "That axis mainly says that it is unlike the rest."
        )
        notes.append(Note(text, tuple(fixes(one))))
    return notes


def arch_notes(result: Result, *fixes: Fix) -> list[Note]:
    """A parabola also passes through an outlier and the crowd, so one far row rules an arch out."""
    rows = result.side(0)
    if rows is None or rows.mass is None or result.axis_count < 2 or len(rows.mass) < LEAST_POINTS:
        return []
    if any(one.points is rows for one in _dominant_points(result)):
        return []
    bend = curvature(rows.standard[:, 0], rows.standard[:, 1], rows.mass)
    if bend < ARCH_SHARE:
        return []
    text = (
        f"The rows form an arch: {bend:.0%} of axis 2 is a curve of axis 1. "
        "That means one long gradient or sequence, not two."
    )
    return [Note(text, fixes)]
