"""A message in place, with its fixes one click away."""

from collections.abc import Callable, Iterable

from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from cadesk.ui.theme import tint
from cadesk.ui.widgets import button, empty, label, menu_text, row

Offer = tuple[str, Callable[[], object]]
MAX_CHARACTERS = 420


class Banner(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.text = label()
        self._tint = "info"
        self._offers = row()
        layout = row(self.text, self._offers, margin=6)
        layout.setStretch(0, 1)
        self.setLayout(layout)
        self.hide()

    def say(self, text: str, kind: str, offers: Iterable[Offer] = ()) -> None:
        """`kind` is the name of a tint. With no text, the banner goes away."""
        self._tint = kind
        self.text.setText(text if len(text) <= MAX_CHARACTERS else text[:MAX_CHARACTERS] + "…")
        self.setAccessibleName(text)
        empty(self._offers)
        for title, chosen in offers:
            self._offers.addWidget(button(menu_text(title), chosen))
        self.setVisible(bool(text))
        self.update()

    def paintEvent(self, _event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), tint(self._tint))
