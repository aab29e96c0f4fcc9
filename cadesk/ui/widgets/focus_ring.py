"""A frame around the widget that has the focus."""

from PySide6.QtCore import QPoint, QRect, Qt
from PySide6.QtGui import QPainter, QPen
from PySide6.QtWidgets import QApplication, QWidget


class FocusRing(QWidget):
    """Shows where F6 has put the focus, until it moves on. Tab bars and the plot show none themselves."""

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._window = window
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.hide()
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self.hide)

    def surround(self, widget: QWidget) -> None:
        self.setGeometry(QRect(widget.mapTo(self._window, QPoint()), widget.size()))
        self.raise_()
        self.show()

    def paintEvent(self, _event: object) -> None:
        with QPainter(self) as painter:
            painter.setPen(QPen(self.palette().highlight().color(), 2))
            painter.drawRect(self.rect().adjusted(1, 1, -1, -1))
