"""Turning the view in three dimensions with the mouse."""

from collections.abc import Callable

from PySide6.QtCore import QPointF

from cadesk.base.changes import changed
from cadesk.base.records import record
from cadesk.figures.description import Figure
from cadesk.figures.view import View
from cadesk.ui.plots.drags import Drag

DEGREES_PER_PIXEL = 0.4


@record(kw_only=True)
class Turning(Drag):
    """The near side follows the mouse. `build` gives the figure for `view` at other angles."""

    step = "Turn the view"
    view: View
    build: Callable[[View], Figure]

    def _turned(self, now: QPointF, view: View) -> View:
        moved = (now - self.start) * DEGREES_PER_PIXEL
        azimuth = (round(self.view.azimuth + moved.x()) + 180) % 360 - 180
        elevation = min(max(round(self.view.elevation + moved.y()), -90), 90)
        return changed(view, azimuth=azimuth, elevation=elevation)

    def shown(self, now: QPointF) -> Figure:
        return self.build(self._turned(now, self.view))

    def kept(self, now: QPointF, view: View, figure_key: str) -> View:
        return self._turned(now, view)
