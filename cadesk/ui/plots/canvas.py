"""A figure on screen. pyqtgraph's view box zooms and pans; the drawing is that of the exporter."""

import math
from collections.abc import Collection
from dataclasses import replace

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, QRect, QRectF, QSizeF, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent, QPainter, QPalette, QTransform

from cadesk.figures.description import Figure
from cadesk.figures.looks import Position
from cadesk.figures.moving import have_same_labels
from cadesk.ui.render.painting import Drawn, Zoom, paint_figure
from cadesk.ui.render.style import Style

SETTLE_MS = 150  # after the last edit or step of a pan, until the labels are placed anew
_PLACED_AT_ONCE = 30
_PAGE_MARGIN = 10
_MOST_ENLARGED = 2
_Key = Qt.Key
_PAN_KEYS = {_Key.Key_Left: (-1, 0), _Key.Key_Right: (1, 0), _Key.Key_Up: (0, 1), _Key.Key_Down: (0, -1)}
_ZOOM_KEYS = {_Key.Key_Plus: 0.8, _Key.Key_Equal: 0.8, _Key.Key_Minus: 1.25}


class Canvas(pg.GraphicsView):
    """With a `page_size`, in pixels at 96 to the inch, it shows that page; else the figure fills it."""

    zoomed_in = Signal()

    def __init__(self) -> None:
        super().__init__(background=None)
        self.setAccessibleName("Plot")
        self.setViewportUpdateMode(self.ViewportUpdateMode.FullViewportUpdate)
        self.setCacheMode(self.CacheModeFlag.CacheNone)
        self.figure: Figure | None = None
        self.figure_style: Style | None = None
        self.page_size: QSizeF | None = None
        self.drawn: Drawn | None = None
        self.zoom: Zoom | None = None
        self.selected: Collection[str] = ()
        self.placeholder = ""
        self.is_dimmed = False
        self._arranged_on: QRectF | None = None  # the page for which the labels were placed
        self._settling = QTimer(self, singleShot=True, interval=SETTLE_MS)
        self._settling.timeout.connect(self._rearrange)
        self._box = pg.ViewBox(enableMenu=False, defaultPadding=0)
        self._box.disableAutoRange()
        self.addItem(self._box)
        self._box.sigRangeChangedManually.connect(self._follow_box)

    def show_figure(self, figure: Figure | None, style: Style, page_size: QSizeF | None = None) -> None:
        self.figure = figure
        self.figure_style = style
        self.page_size = page_size if figure else None
        self.drawn = None
        self._describe(figure)
        self._rearrange()

    def _describe(self, figure: Figure | None) -> None:
        self.setAccessibleDescription(
            f"{figure.x.title}. {figure.y.title}. {figure.caption}" if figure else ""
        )

    def follow_data(self, figure: Figure) -> bool:
        """Shows the same points in new places, if that is all that has changed.

        Many labels take a while to place, so they go along with their points until the edits pause.
        """
        if not (self.figure and self.drawn and self.drawn.labelling.candidates > _PLACED_AT_ONCE):
            return False
        if not have_same_labels(self.figure, figure):
            return False
        self.figure = figure
        self._describe(figure)
        self._settling.start()
        self.viewport().update()
        return True

    def fit(self) -> None:
        self.zoom = None
        self._rearrange()

    def bring_into_view(self, place: Position) -> None:
        if not self.zoom:
            return
        (left, right), (bottom, top) = self.zoom
        x, y = place
        if not (left < x < right and bottom < y < top):
            across = (right - left) / 2
            up = (top - bottom) / 2
            self.zoom = (x - across, x + across), (y - up, y + up)
            self._rearrange()

    @property
    def page(self) -> QRectF:
        return QRectF(QPointF(), self.page_size or QSizeF(self.viewport().size()))

    @property
    def from_page(self) -> QTransform:
        """To the widget's pixels. A small page is enlarged, or its labels would be hard to take hold of."""
        if self.page_size is None:
            return QTransform()
        room = QSizeF(self.viewport().size())
        across = (room.width() - 2 * _PAGE_MARGIN) / self.page_size.width()
        down = (room.height() - 2 * _PAGE_MARGIN) / self.page_size.height()
        scale = max(min(across, down, _MOST_ENLARGED), 0.01)
        margin = (room - self.page_size * scale) / 2
        return QTransform(scale, 0, 0, scale, round(margin.width()), round(margin.height()))

    def on_page(self, point: QPointF) -> QPointF:
        return self.from_page.inverted()[0].map(point)

    def drawBackground(self, painter: QPainter, _exposed: QRectF | QRect) -> None:
        style = self.figure_style
        whole = QRectF(self.viewport().rect())
        if style is None:
            return
        painter.save()
        painter.resetTransform()
        if self.figure is None:
            painter.fillRect(whole, style.background)
            painter.setPen(style.faint_text)
            centred = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
            painter.drawText(whole.adjusted(20, 0, -20, 0), centred, self.placeholder)
        else:
            if self.page_size:
                painter.fillRect(whole, self.palette().color(QPalette.ColorRole.Mid))
            self._paint_page(painter, self.figure, style)
        painter.restore()

    def paint_on_page(self, painter: QPainter, style: Style) -> None:
        """For what lies over the figure on screen only."""

    def _paint_page(self, painter: QPainter, figure: Figure, style: Style) -> None:
        page = self.page
        painter.setTransform(self.from_page)
        painter.setClipRect(page)
        earlier = self.drawn if self._arranged_on == page else None
        self.drawn = paint_figure(painter, figure, page, style, self.zoom, self.selected, earlier)
        self._arranged_on = page
        self.paint_on_page(painter, style)
        if self.is_dimmed:
            painter.setOpacity(0.65)
            painter.fillRect(page, style.background)

    def _rearrange(self) -> None:
        self._arranged_on = None
        self.viewport().update()

    def viewportEvent(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Wheel, QEvent.Type.MouseButtonPress):
            self._align_box()
        return bool(super().viewportEvent(event))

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
        else:
            event.ignore()

    def _align_box(self) -> None:
        if self.figure and self.drawn:
            frame = self.drawn.frame
            self._box.setGeometry(self.from_page.mapRect(frame.rect))
            self._box.setRange(xRange=frame.x, yRange=frame.y, padding=0)
            self._box.updateMatrix()  # the box would leave this until it is painted
            # Lanes keep their height: only a map, a scatter or a grid of cells zooms both ways.
            are_axes_alike = (self.figure.x.ticks is None) == (self.figure.y.ticks is None)
            self._box.setMouseEnabled(x=True, y=self.figure.equal_units or are_axes_alike)

    def _follow_box(self) -> None:
        x, y = self._box.viewRange()
        if not (self.figure and self.drawn):
            return
        whole = self.figure.ranges[0]
        if not 1e-6 < (x[1] - x[0]) / (whole[1] - whole[0]) < 1e3:
            return
        before = self.drawn.frame
        growth = (before.x[1] - before.x[0]) / (x[1] - x[0])
        is_panning = self.zoom is not None and math.isclose(growth, 1, rel_tol=1e-6)
        self.zoom = (x[0], x[1]), (y[0], y[1])
        self.drawn = replace(self.drawn, frame=replace(before, x=self.zoom[0], y=self.zoom[1]))
        if is_panning:  # labels that were placed anew at each step would flicker
            self._settling.start()
            self.viewport().update()
        else:
            self._rearrange()
        if growth > 1.001:
            self.zoomed_in.emit()
