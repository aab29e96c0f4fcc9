"""A small figure whose points glide to their new places, so that one sees what a change does."""

from PySide6.QtCore import QEasingCurve, QRectF, QVariantAnimation
from PySide6.QtGui import QImage, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from cadesk.figures.description import Figure
from cadesk.figures.moving import on_the_way
from cadesk.ui.render.painting import Drawn, paint_figure
from cadesk.ui.render.style import Style

GLIDE_MS = 450


class MovingPlot(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Preview of the map")
        self.figure: Figure | None = None
        self._before: Figure | None = None
        self._style: Style | None = None
        self._at_rest: Drawn | None = None
        self.glide = QVariantAnimation(self, duration=GLIDE_MS, startValue=0.0, endValue=1.0)
        self.glide.setEasingCurve(QEasingCurve.Type.InOutQuad)
        self.glide.valueChanged.connect(lambda _: self.update())

    @property
    def shown(self) -> Figure | None:
        """As it is at this moment."""
        if self.figure and self._before and self.glide.state() == QVariantAnimation.State.Running:
            return on_the_way(self._before, self.figure, self.glide.currentValue())
        return self.figure

    def show_figure(self, figure: Figure | None, style: Style) -> None:
        self._before = self.shown
        self.figure = figure
        self._style = style
        self._at_rest = None
        self.glide.stop()
        if figure and self._before:
            self.glide.start()
        self.update()

    def resizeEvent(self, _event: QResizeEvent) -> None:
        self._at_rest = None

    def paintEvent(self, _event: QPaintEvent) -> None:
        shown = self.shown
        if not (shown and self.figure and self._style):
            return
        page = QRectF(self.rect())
        if self._at_rest is None:  # the labels travel in the places that they will have at the end
            nowhere = QImage(1, 1, QImage.Format.Format_RGB32)
            with QPainter(nowhere) as painter:
                self._at_rest = paint_figure(painter, self.figure, page, self._style)
        with QPainter(self) as painter:
            painter.setOpacity(1 if self.isEnabled() else 0.35)
            paint_figure(painter, shown, page, self._style, earlier=self._at_rest)
