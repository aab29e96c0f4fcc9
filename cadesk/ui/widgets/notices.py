"""Messages about the safety of the user's work. Unlike the window's banner, they outlast the next edit."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Literal

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from cadesk.ui.widgets.banner import Banner, BannerKind, Offer
from cadesk.ui.widgets.layouts import stack

Topic = Literal["save", "autosave", "recovery", "export", "error"]


class Notices(QWidget):
    """One banner for each topic."""

    answering = Signal()  # an offer was clicked, and is about to run

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.banners: dict[Topic, Banner] = {}
        self._lines = stack(spacing=1)
        self.setLayout(self._lines)
        self.hide()

    def say(self, topic: Topic, text: str, kind: BannerKind, offers: Iterable[Offer]) -> None:
        if topic not in self.banners:
            self.banners[topic] = Banner()
            self._lines.addWidget(self.banners[topic])
        announced = [(title, partial(self._answer, chosen)) for title, chosen in offers]
        self.banners[topic].say(text, kind, announced)
        self.show()

    def warn(self, topic: Topic, text: str, *offers: Offer) -> None:
        self.say(topic, text, "error", [*offers, ("Dismiss", partial(self.withdraw, topic))])

    def withdraw(self, topic: Topic) -> None:
        if topic in self.banners:
            self.banners[topic].clear()
            self.setVisible(any(not banner.isHidden() for banner in self.banners.values()))

    def _answer(self, chosen: Callable[[], object]) -> None:
        self.answering.emit()
        chosen()
