"""A pane that does no work while it is out of sight."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget


class LazyPane(QWidget):
    def refresh(self) -> None:
        if self.isVisible():
            self.fill()

    def fill(self) -> None:
        raise NotImplementedError

    def showEvent(self, _event: QShowEvent) -> None:
        self.fill()
