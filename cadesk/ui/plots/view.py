"""A figure on screen. pyqtgraph's view box zooms and pans; the drawing is that of the exporter."""

from collections.abc import Collection
from dataclasses import replace

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, QRect, QRectF, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QHelpEvent, QKeyEvent, QMouseEvent, QPainter, QPen, QPolygonF
from PySide6.QtWidgets import QToolTip

from cadesk.base.messages import counted
from cadesk.figures.description import Figure
from cadesk.ui.plots.picking import Hit, hit_at, keys_within
from cadesk.ui.render.frame import write
from cadesk.ui.render.labelling import PlacedLabel
from cadesk.ui.render.painting import Drawn, Zoom, paint_figure
from cadesk.ui.render.style import Style
from cadesk.ui.widgets.basic import tooltip

CLICK_SLACK = 4
_Key = Qt.Key
_Modifier = Qt.KeyboardModifier
_PAN_KEYS = {_Key.Key_Left: (-1, 0), _Key.Key_Right: (1, 0), _Key.Key_Up: (0, 1), _Key.Key_Down: (0, -1)}
_ZOOM_KEYS = {_Key.Key_Plus: 0.8, _Key.Key_Equal: 0.8, _Key.Key_Minus: 1.25}


class PlotView(pg.GraphicsView):
    picked = Signal(object)  # the keys that are now selected
    cell_clicked = Signal(object)
    label_moved = Signal(str, object)
    menu_wanted = Signal(object)  # a position on the screen

    def __init__(self) -> None:
        super().__init__(background=None)
        self.setAccessibleName("Plot")
        self.setViewportUpdateMode(self.ViewportUpdateMode.FullViewportUpdate)
        self.setCacheMode(self.CacheModeFlag.CacheNone)
        self.figure: Figure | None = None
        self.figure_style: Style | None = None
        self.drawn: Drawn | None = None
        self.zoom: Zoom | None = None
        self.selected: Collection[str] = ()
        self.placeholder = ""
        self.is_dimmed = False
        self.lasso_mode = False
        self._pressed: QPointF | None = None
        self._held_label: PlacedLabel | None = None
        self._lasso: list[QPointF] | None = None
        self._box = pg.ViewBox(enableMenu=False, defaultPadding=0)
        self._box.disableAutoRange()
        self.addItem(self._box)
        self._box.sigRangeChangedManually.connect(self._follow_box)

    def show_figure(self, figure: Figure | None, style: Style) -> None:
        self.figure = figure
        self.figure_style = style
        self.drawn = None
        self.setAccessibleDescription(
            f"{figure.x.title}. {figure.y.title}. {figure.caption}" if figure else ""
        )
        self.viewport().update()

    def fit(self) -> None:
        self.zoom = None
        self.viewport().update()

    def hit(self, point: QPointF) -> Hit | None:
        if not (self.figure and self.drawn):
            return None
        label = self._label_at(point)
        return hit_at(self.figure, self.drawn.frame, label.anchor if label else point)

    def drawBackground(self, painter: QPainter, _exposed: QRectF | QRect) -> None:
        style = self.figure_style
        page = QRectF(self.viewport().rect())
        if style is None:
            return
        painter.save()
        painter.resetTransform()
        if self.figure is None:
            painter.fillRect(page, style.background)
            painter.setPen(style.faint_text)
            painter.drawText(
                page.adjusted(20, 0, -20, 0),
                Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap,
                self.placeholder,
            )
        else:
            self.drawn = paint_figure(painter, self.figure, page, style, self.zoom, self.selected)
            if self.drawn.unplaced:
                painter.setFont(style.sized(0.85))
                painter.setPen(style.faint_text)
                write(painter, f"No room for {counted(self.drawn.unplaced, 'label')}", 8, 8, align=0)
            if self.is_dimmed:
                painter.setOpacity(0.65)
                painter.fillRect(page, style.background)
            if self._lasso:
                painter.setPen(QPen(style.text, 1, Qt.PenStyle.DashLine))
                painter.setBrush(Qt.BrushStyle.NoBrush)
                painter.drawPolygon(QPolygonF(self._lasso))
        painter.restore()

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent):
            hit = self.hit(QPointF(event.pos()))
            QToolTip.showText(event.globalPos(), tooltip(hit.tip if hit else ""), self)
            return True
        if event.type() in (QEvent.Type.Wheel, QEvent.Type.MouseButtonPress):
            self._align_box()
        return bool(super().viewportEvent(event))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.LeftButton:
            return
        self._pressed = event.position()
        self._held_label = self._label_at(event.position())
        if self.lasso_mode or event.modifiers() & _Modifier.ShiftModifier:
            self._held_label = None
            self._lasso = [event.position()]
        elif self._held_label is None:
            super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._lasso is not None:
            self._lasso.append(event.position())
        elif self._held_label and self.figure and self._has_dragged(event):
            offsets = {**self.figure.offsets, self._held_label.key: self._offset(event)}
            self.figure = replace(self.figure, offsets=offsets)
        else:
            if self._held_label is None:
                super().mouseMoveEvent(event)
            return
        self.viewport().update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.LeftButton or self._pressed is None:
            return
        if self._lasso is None and self._held_label is None:
            super().mouseReleaseEvent(event)
        if self._has_dragged(event):
            self._end_drag(event)
        else:
            self._click(event)
        self._pressed = None
        self._held_label = None
        self._lasso = None
        self.viewport().update()

    def _end_drag(self, event: QMouseEvent) -> None:
        if self._held_label:
            self.label_moved.emit(self._held_label.key, self._offset(event))
        elif self._lasso and self.figure and self.drawn:
            keys = keys_within(self.figure, self.drawn.frame, QPolygonF(self._lasso))
            if event.modifiers() & _Modifier.ControlModifier:
                keys.update(self.selected)
            self.picked.emit(keys)

    def _click(self, event: QMouseEvent) -> None:
        hit = self.hit(event.position())
        if hit and hit.cell:
            self.cell_clicked.emit(hit.cell)
            return
        keys = set(hit.keys if hit else ())
        if event.modifiers() & (_Modifier.ControlModifier | _Modifier.ShiftModifier):
            keys ^= set(self.selected)
        self.picked.emit(keys)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if self.hit(event.position()) is None:
            self.fit()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        hit = self.hit(QPointF(event.pos())) if event.reason() == QContextMenuEvent.Reason.Mouse else None
        if hit and hit.keys and not set(hit.keys) <= set(self.selected):
            self.picked.emit(hit.keys)
        self.menu_wanted.emit(event.globalPos())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = _Key(event.key())
        self._align_box()
        (left, right), (bottom, top) = self._box.viewRange()
        moves_y = self._box.mouseEnabled()[1]
        if key in _PAN_KEYS:
            across, up = _PAN_KEYS[key]
            rise = up * (top - bottom) / 10 if moves_y else 0
            self._box.translateBy(x=across * (right - left) / 10, y=rise)
            self._follow_box()
        elif key in _ZOOM_KEYS:
            self._box.scaleBy(x=_ZOOM_KEYS[key], y=_ZOOM_KEYS[key] if moves_y else 1)
            self._follow_box()
        elif key in (_Key.Key_0, _Key.Key_Home):
            self.fit()
        elif key == _Key.Key_Escape:
            self.picked.emit(())
        else:
            event.ignore()

    def _label_at(self, point: QPointF) -> PlacedLabel | None:
        labels = self.drawn.labels if self.drawn else []
        return next((label for label in labels if label.rect.contains(point)), None)

    def _has_dragged(self, event: QMouseEvent) -> bool:
        """A lasso ends near where it began, so its whole path counts."""
        path = self._lasso or [event.position()]
        return self._pressed is not None and any(
            (at - self._pressed).manhattanLength() > CLICK_SLACK for at in path
        )

    def _offset(self, event: QMouseEvent) -> tuple[float, float]:
        assert self._held_label and self._pressed is not None
        offset = self._held_label.rect.center() - self._held_label.anchor + event.position() - self._pressed
        return round(offset.x(), 1), round(offset.y(), 1)

    def _align_box(self) -> None:
        if self.figure and self.drawn:
            frame = self.drawn.frame
            self._box.setGeometry(frame.rect)
            self._box.setRange(xRange=frame.x, yRange=frame.y, padding=0)
            self._box.updateMatrix()  # the box would leave this until it is painted
            # Lanes keep their height: only a map, a scatter or a grid of cells zooms both ways.
            are_axes_alike = (self.figure.x.ticks is None) == (self.figure.y.ticks is None)
            self._box.setMouseEnabled(x=True, y=self.figure.equal_units or are_axes_alike)

    def _follow_box(self) -> None:
        x, y = self._box.viewRange()
        if self.figure and self.drawn:
            whole = self.figure.ranges[0]
            if 1e-6 < (x[1] - x[0]) / (whole[1] - whole[0]) < 1e3:
                self.zoom = (x[0], x[1]), (y[0], y[1])
                frame = replace(self.drawn.frame, x=self.zoom[0], y=self.zoom[1])
                self.drawn = replace(self.drawn, frame=frame)
        self.viewport().update()
