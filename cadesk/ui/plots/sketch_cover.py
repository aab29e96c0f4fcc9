"""What lies over the plot while a slow fit converges. It cannot be edited, picked from or exported."""

from PySide6.QtCore import QRectF, Qt, QTimer
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget

from cadesk.analyses.base.sketch import Sketch
from cadesk.figures.description import Figure
from cadesk.figures.maps.sketch import sketch_figure
from cadesk.ui.render.painting import paint_figure
from cadesk.ui.render.style import Style, figure_style
from cadesk.ui.session.session import Session
from cadesk.ui.widgets.theme import is_dark

# A fit that ends sooner than this shows no sketch, which would only flicker.
FIRST_AFTER_MS = 350
_NEXT_AFTER_MS = 120


class SketchCover(QWidget):
    def __init__(self, session: Session, plot: QWidget) -> None:
        super().__init__(plot)
        self.setAccessibleName("Unfinished map")
        self.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        self.figure: Figure | None = None
        self._session = session
        self._sketch: Sketch | None = None
        self._style: Style | None = None
        self._timer = QTimer(self)
        self._timer.timeout.connect(self._look)
        layout = QVBoxLayout(plot)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self)
        self.hide()
        session.changed.connect(self._follow)
        session.shown.connect(self._follow)

    def _follow(self) -> None:
        if self._timer.isActive() and self._session.sketch is not None:  # the fit goes on
            return
        self.hide()
        if self._session.is_solving:
            self._timer.start(FIRST_AFTER_MS)
        else:
            self._timer.stop()

    def _look(self) -> None:
        self._timer.setInterval(_NEXT_AFTER_MS)
        sketch = self._session.sketch
        analysis = self._session.analysis
        if sketch and analysis and sketch is not self._sketch:
            self._sketch = sketch
            self.figure = sketch_figure(sketch, analysis.view)
            self._style = figure_style(analysis.view, is_dark())
            self.show()
            self.update()

    def paintEvent(self, _event: QPaintEvent) -> None:
        if self.figure and self._style:
            with QPainter(self) as painter:
                paint_figure(painter, self.figure, QRectF(self.rect()), self._style)
