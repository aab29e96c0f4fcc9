"""A glimpse of the map while an iterative fit is still under way."""

from collections.abc import Callable, Sequence

from cadesk.base.records import record
from cadesk.engine.arrays import Floats
from cadesk.engine.decompose import conventional_signs
from cadesk.engine.descent import Watch
from cadesk.engine.measurements.rotation import orthogonal_fit


@record(kw_only=True)
class Sketch:
    """The `points` (n, k) of one side, 0 for rows or 1 for columns."""

    points: Floats
    labels: Sequence[str]
    side: int


# Called on the thread of the fit, at each of its rounds.
ShowSketch = Callable[[Sketch], None]


def no_sketch(_sketch: Sketch) -> None:
    """The ShowSketch of a caller that waits for the end."""


def sketching(show: ShowSketch, labels: Sequence[str], side: int) -> Watch:
    """Each sketch is turned to face the one before, since a fit may turn or mirror its axes at any round."""
    last: Floats | None = None

    def watch(points: Floats) -> None:
        nonlocal last
        if last is None or last.shape != points.shape:
            last = points * conventional_signs(points, labels)
        else:
            last = points @ orthogonal_fit(points, last)
        show(Sketch(points=last, labels=labels, side=side))

    return watch
