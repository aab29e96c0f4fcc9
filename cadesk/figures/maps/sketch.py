"""The plain map of a fit that is still under way."""

import numpy as np

from cadesk.analyses.base.sketch import Sketch
from cadesk.figures.description import Axis, Figure, Ink, Markers, Need
from cadesk.figures.view import View

UNFINISHED = "Still fitting: this map is not final"
# Placing more would take time from the fit.
_MOST_LABELLED = 40


def sketch_figure(sketch: Sketch, view: View) -> Figure:
    """On the axes in view, with their flips. A fit of one axis lies along a line."""
    count = sketch.points.shape[1]
    axes = [view.x_axis - 1, view.y_axis - 1]
    if max(axes) >= count:
        axes = [0, 1]
    xy = np.zeros((len(sketch.points), 2))
    for place, axis in enumerate(axes[:count]):
        xy[:, place] = -sketch.points[:, axis] if axis in view.flips else sketch.points[:, axis]
    markers = Markers(
        "",
        xy,
        ink=Ink.COLUMNS if sketch.side else Ink.ROWS,
        hollow=True,
        labels=sketch.labels if len(xy) <= _MOST_LABELLED else (),
        need=Need.ASKED,
    )
    return Figure(
        Axis(f"Axis {axes[0] + 1}"),
        Axis(f"Axis {axes[1] + 1}" if count > 1 else ""),
        layers=(markers,),
        title=UNFINISHED,
        equal_units=True,
        has_caption=False,
        has_legend=False,
    )
