"""A message in place, with its fixes one click away."""

from collections.abc import Callable, Iterable
from typing import Literal

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from cadesk.ui.widgets.basic import button, label, menu_text
from cadesk.ui.widgets.layouts import empty, row, stack
from cadesk.ui.widgets.theme import tint

Offer = tuple[str, Callable[[], object]]
BannerKind = Literal["error", "question", "info"]
MAX_CHARACTERS = 420


class Banner(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.text = label()
        self._kind: BannerKind = "info"
        self._offers = row()
        layout = row(self.text, self._offers, margin=6)
        layout.setStretch(0, 1)
        self.setLayout(layout)
        self.hide()

    def say(self, text: str, kind: BannerKind, offers: Iterable[Offer] = ()) -> None:
        """With no text, the banner goes away."""
        self._kind = kind
        self.text.setText(text if len(text) <= MAX_CHARACTERS else text[:MAX_CHARACTERS] + "…")
        self.setAccessibleName(text)
        empty(self._offers)
        for title, chosen in offers:
            offer = button(menu_text(title), chosen)
            offer.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # after a click, the keys still go where they went
            self._offers.addWidget(offer)
        self.setVisible(bool(text))
        self.update()

    def clear(self) -> None:
        self.say("", self._kind)

    def paintEvent(self, _event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), tint(self._kind))


class MessageHolder(QWidget):
    """A pane that gives up some of its own height to the window's messages."""

    def __init__(self, contents: QWidget, *, messages_first: bool) -> None:
        super().__init__()
        self._messages_at = 0 if messages_first else 1
        self._lines = stack(spacing=0)
        self._lines.addWidget(contents, stretch=1)
        self.setLayout(self._lines)

    def hold(self, messages: QWidget) -> None:
        self._lines.insertWidget(self._messages_at, messages)
