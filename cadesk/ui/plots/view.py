"""What the mouse does on a figure: selecting, dragging and pointing at things to change them."""

from collections.abc import Callable
from enum import Enum, auto

from PySide6.QtCore import QEvent, QPointF, QSizeF, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QHelpEvent, QKeyEvent, QMouseEvent, QPainter, QPen, QPolygonF
from PySide6.QtWidgets import QToolTip

from cadesk.figures.description import Figure
from cadesk.ui.plots.canvas import Canvas
from cadesk.ui.plots.drags import Drag, drag_of, new_arrow
from cadesk.ui.plots.picking import Hit, hit_at, keys_within
from cadesk.ui.render.spots import Role, Spot
from cadesk.ui.render.style import Style
from cadesk.ui.widgets.basic import tooltip

CLICK_SLACK = 4
_Modifier = Qt.KeyboardModifier
_TIPS = {
    Role.TITLE: "Double-click to rewrite.",
    Role.X_TITLE: "Double-click to rewrite.",
    Role.Y_TITLE: "Double-click to rewrite.",
    Role.AXIS_ENDS: "Double-click to rewrite.",
    Role.ENTRY: "Double-click to rewrite. Drag to move the legend.",
    Role.ANNOTATION: "Drag to move. Right-click to remove.",
    Role.ARROW_TIP: "Drag to point it elsewhere.",
}


class Tool(Enum):
    POINTER = auto()
    LASSO = auto()
    TEXT = auto()  # for one click
    ARROW = auto()  # for one drag


class PlotView(Canvas):
    picked = Signal(object)  # the keys that are now selected
    cell_clicked = Signal(object)
    entry_clicked = Signal(str)
    dropped = Signal(object, object)  # a Drag, and where it ended
    text_wanted = Signal(object)  # at this place on the page
    double_clicked = Signal(object)  # a Spot
    menu_wanted = Signal(object, object)  # the place on the screen, and on the page
    tool_changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.tool = Tool.POINTER
        self.plain_drag: Callable[..., Drag] | None = None  # in place of panning, which then takes Ctrl
        self._pressed: QPointF | None = None
        self._drag: Drag | None = None
        self._lasso: list[QPointF] | None = None

    def take_tool(self, tool: Tool) -> None:
        self.tool = tool
        cursors = {Tool.TEXT: Qt.CursorShape.IBeamCursor, Tool.ARROW: Qt.CursorShape.CrossCursor}
        self.viewport().setCursor(cursors.get(tool, Qt.CursorShape.ArrowCursor))
        self.tool_changed.emit()

    def spot_at(self, point: QPointF) -> Spot | None:
        """Here and below, points are on the page."""
        spots = self.drawn.spots if self.drawn else ()
        return next((spot for spot in spots if spot.rect.contains(point)), None)

    def hit(self, point: QPointF) -> Hit | None:
        if not (self.figure and self.drawn):
            return None
        spot = self.spot_at(point)
        if spot and spot.role is not Role.LABEL:
            return Hit(_TIPS[spot.role])
        label = next((label for label in self.drawn.labels if label.rect.contains(point)), None)
        if label:
            return hit_at(self.figure, self.drawn.frame, label.anchor, only_layer=label.layer)
        return hit_at(self.figure, self.drawn.frame, point)

    def paint_on_page(self, painter: QPainter, style: Style) -> None:
        if self._lasso:
            painter.setPen(QPen(style.text, 1, Qt.PenStyle.DashLine))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawPolygon(QPolygonF(self._lasso))

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent):
            hit = self.hit(self.on_page(QPointF(event.pos())))
            QToolTip.showText(event.globalPos(), tooltip(hit.tip if hit else ""), self)
            return True
        return super().viewportEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.LeftButton or not (self.figure and self.drawn):
            return
        point = self.on_page(event.position())
        self._pressed = point
        if self.tool is Tool.ARROW:
            self._drag = new_arrow(self.figure, self.drawn.frame, point)
        elif self.tool is Tool.LASSO or event.modifiers() & _Modifier.ShiftModifier:
            self._lasso = [point]
        elif spot := self.spot_at(point):
            self._drag = drag_of(spot, self.figure, self.drawn, point)
        elif self.plain_drag and not event.modifiers() & _Modifier.ControlModifier:
            self._drag = self.plain_drag(figure=self.figure, frame=self.drawn.frame, start=point)
        if self._drag is None and self._lasso is None:
            super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        point = self.on_page(event.position())
        if self._lasso is not None:
            self._lasso.append(point)
            self.viewport().update()
        elif self._drag is None:
            super().mouseMoveEvent(event)
        elif self._has_dragged(point):
            self.figure = self._drag.shown(point)
            self._rearrange()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.LeftButton or self._pressed is None:
            return
        point = self.on_page(event.position())
        has_dragged = self._has_dragged(point)
        drag = self._drag
        lasso = self._lasso
        tool = self.tool
        self._let_go()
        if drag is None and lasso is None:
            super().mouseReleaseEvent(event)
        if drag and has_dragged:
            self.dropped.emit(drag, point)
        elif lasso and has_dragged:
            self._enclose(lasso, event.modifiers())
        elif tool is Tool.TEXT and not has_dragged:
            self.text_wanted.emit(point)
        elif not has_dragged:
            self._click(point, event.modifiers())

    def _let_go(self) -> None:
        if self._drag and self.figure is not self._drag.figure:
            self.figure = self._drag.figure
            self._rearrange()
        self._pressed = None
        self._drag = None
        self._lasso = None
        if self.tool in (Tool.TEXT, Tool.ARROW):
            self.take_tool(Tool.POINTER)
        self.viewport().update()

    def show_figure(self, figure: Figure | None, style: Style, page_size: QSizeF | None = None) -> None:
        if self._drag:  # what was held may be gone
            self._let_go()
        super().show_figure(figure, style, page_size)

    def follow_data(self, figure: Figure) -> bool:
        return self._drag is None and super().follow_data(figure)

    def _enclose(self, lasso: list[QPointF], modifiers: Qt.KeyboardModifier) -> None:
        if self.figure and self.drawn:
            keys = keys_within(self.figure, self.drawn.frame, QPolygonF(lasso))
            if modifiers & _Modifier.ControlModifier:
                keys.update(self.selected)
            self.picked.emit(keys)

    def _click(self, point: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        spot = self.spot_at(point)
        if spot and spot.role is Role.ENTRY:
            self.entry_clicked.emit(spot.key)
            return
        hit = self.hit(point)
        if hit and hit.cell:
            self.cell_clicked.emit(hit.cell)
            return
        keys = set(hit.keys if hit else ())
        if modifiers & (_Modifier.ControlModifier | _Modifier.ShiftModifier):
            keys ^= set(self.selected)
        self.picked.emit(keys)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        point = self.on_page(event.position())
        if spot := self.spot_at(point):
            self.double_clicked.emit(spot)
        elif self.hit(point) is None:
            self.fit()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        is_mouse = event.reason() == QContextMenuEvent.Reason.Mouse
        point = self.on_page(QPointF(event.pos())) if is_mouse else None
        hit = None if point is None else self.hit(point)
        if hit and hit.keys and not set(hit.keys) <= set(self.selected):
            self.picked.emit(hit.keys)
        self.menu_wanted.emit(event.globalPos(), point)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() != Qt.Key.Key_Escape:
            super().keyPressEvent(event)
        elif self._drag or self.tool in (Tool.TEXT, Tool.ARROW):
            self._let_go()
        else:
            self.picked.emit(())

    def _has_dragged(self, point: QPointF) -> bool:
        """A lasso ends near where it began, so its whole path counts."""
        path = self._lasso or [point]
        return self._pressed is not None and any(
            (at - self._pressed).manhattanLength() > CLICK_SLACK for at in path
        )
