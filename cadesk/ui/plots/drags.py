"""What can be dragged on a figure. Places are in the pixels of its page."""

from abc import ABC, abstractmethod
from dataclasses import replace
from typing import ClassVar

from PySide6.QtCore import QPointF

from cadesk.base.changes import changed
from cadesk.base.records import record
from cadesk.figures.description import Figure
from cadesk.figures.looks import Annotation, Position
from cadesk.figures.styling.edits import with_annotation, with_label_offset
from cadesk.figures.view import View
from cadesk.ui.render.frame import Frame
from cadesk.ui.render.painting import Drawn
from cadesk.ui.render.spots import Role, Spot


@record(kw_only=True)
class Drag(ABC):
    """It began at `start`, on `figure` as drawn in `frame`. `step` names it for Undo."""

    step: ClassVar[str]
    figure: Figure
    frame: Frame
    start: QPointF

    @abstractmethod
    def shown(self, now: QPointF) -> Figure:
        """The figure while the button is down."""

    @abstractmethod
    def kept(self, now: QPointF, view: View, figure_key: str) -> View:
        """The view once it is let go."""


@record(kw_only=True)
class LabelDrag(Drag):
    step = "Move label"
    key: str
    offset: QPointF

    def _offset(self, now: QPointF) -> Position:
        offset = self.offset + now - self.start
        return round(offset.x(), 1), round(offset.y(), 1)

    def shown(self, now: QPointF) -> Figure:
        return replace(self.figure, offsets={**self.figure.offsets, self.key: self._offset(now)})

    def kept(self, now: QPointF, view: View, figure_key: str) -> View:
        return with_label_offset(view, figure_key, self.key, self._offset(now))


@record(kw_only=True)
class LegendDrag(Drag):
    """Let go above the plot, the legend goes back into its lines there."""

    step = "Move legend"
    corner: QPointF

    def _place(self, now: QPointF) -> Position | None:
        rect = self.frame.rect
        if now.y() < rect.top():
            return None
        corner = self.corner + now - self.start - rect.topLeft()
        return _share(corner.x(), rect.width()), _share(corner.y(), rect.height())

    def shown(self, now: QPointF) -> Figure:
        return replace(self.figure, legend_place=self._place(now))

    def kept(self, now: QPointF, view: View, figure_key: str) -> View:
        places = {key: place for key, place in view.legend_places.items() if key != figure_key}
        if place := self._place(now):
            places[figure_key] = place
        return changed(view, legend_places=places)


def _share(part: float, whole: float) -> float:
    return round(min(max(part / whole, 0), 1), 4)


@record(kw_only=True)
class AnnotationDrag(Drag):
    step = "Move text or arrow"
    annotation: Annotation
    holds_tip: bool = False

    def _moved(self, now: QPointF) -> Annotation:
        start_x, start_y = self.frame.to_data(self.start)
        x, y = self.frame.to_data(self.frame.nearest_within(now))

        def shifted(place: Position) -> Position:
            return place[0] + x - start_x, place[1] + y - start_y

        old = self.annotation
        return changed(
            old, at=old.at if self.holds_tip else shifted(old.at), tip=old.tip and shifted(old.tip)
        )

    def shown(self, now: QPointF) -> Figure:
        others = (one for one in self.figure.annotations if one != self.annotation)
        return replace(self.figure, annotations=(*others, self._moved(now)))

    def kept(self, now: QPointF, view: View, figure_key: str) -> View:
        return with_annotation(view, figure_key, self.annotation, self._moved(now))


@record(kw_only=True)
class NewArrow(AnnotationDrag):
    step = "Add arrow"


def new_arrow(figure: Figure, frame: Frame, start: QPointF) -> Drag:
    start = frame.nearest_within(start)
    place = frame.to_data(start)
    arrow = Annotation(at=place, tip=place, axes=figure.axes)
    return NewArrow(figure=figure, frame=frame, start=start, annotation=arrow, holds_tip=True)


def drag_of(spot: Spot, figure: Figure, drawn: Drawn, start: QPointF) -> Drag | None:
    frame = drawn.frame
    if spot.role is Role.LABEL and spot.key:
        label = next(label for label in drawn.labels if label.rect == spot.rect)
        offset = label.rect.center() - label.anchor
        return LabelDrag(figure=figure, frame=frame, start=start, key=spot.key, offset=offset)
    if spot.role is Role.ENTRY:
        first = next(one for one in drawn.spots if one.role is Role.ENTRY) if figure.legend_place else spot
        return LegendDrag(
            figure=figure, frame=frame, start=start, corner=first.rect.topLeft() - QPointF(5, 2.5)
        )
    if spot.annotation:
        holds_tip = spot.role is Role.ARROW_TIP
        return AnnotationDrag(
            figure=figure, frame=frame, start=start, annotation=spot.annotation, holds_tip=holds_tip
        )
    return None
