"""Passages of a reading on screen: sentences with links, and a box for the name of an axis or a cluster."""

import html
from collections.abc import Callable, Iterable, Sequence
from functools import partial

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QLabel, QLineEdit, QWidget

from cadesk.base.messages import Fix
from cadesk.results.reading.sentence import Passage, Sentence
from cadesk.ui.widgets.banner import Offer
from cadesk.ui.widgets.basic import button, label, menu_text
from cadesk.ui.widgets.layouts import empty, pane, row, stack

MAX_NAME_LENGTH = 60
POINTS = "points"
NUMBERS = "numbers"
_HISTORY = (QKeySequence.StandardKey.Undo, QKeySequence.StandardKey.Redo)


class _NameBox(QLineEdit):
    def event(self, event: QEvent) -> bool:
        """Until something is typed, Undo is the project's. A command such as Save first takes the name."""
        if not (isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride):
            return super().event(event)
        if not self.isModified() and any(map(event.matches, _HISTORY)):
            return False
        is_handled = super().event(event)
        is_command = (
            event.modifiers() & Qt.KeyboardModifier.ControlModifier and event.key() < Qt.Key.Key_Escape
        )
        if is_command and not event.isAccepted():
            self.editingFinished.emit()
        return is_handled


class Passages(QWidget):
    """Name boxes outlive a new reading, so that typing in one is never interrupted."""

    points_wanted = Signal(object, object)  # the passage and the sentence
    numbers_wanted = Signal(object)  # the sentence
    named = Signal(object, str)  # the passage and its new name

    def __init__(self, offers: Callable[[Iterable[Fix]], list[Offer]]) -> None:
        super().__init__()
        self._offers = offers
        self.passages: Sequence[Passage] = ()
        self._boxes: dict[int, QLineEdit] = {}  # by the position of their passage
        self._bodies: list[QWidget] = []
        self._stack = stack(spacing=12)
        self.setLayout(self._stack)

    def show_passages(self, passages: Sequence[Passage]) -> None:
        before = self.passages
        self.passages = passages
        same = 0
        while same < min(len(before), len(passages)) and before[same].title == passages[same].title:
            same += 1
        self._remove_from(same)
        for at, passage in enumerate(passages):
            if at >= same:
                self._add(at, passage)
            if at >= same or passage.lines != before[at].lines:
                self._fill(at, passage)
            box = self._boxes.get(at)
            if box and not box.isModified():
                box.setText(passage.name)
                box.setCursorPosition(0)

    def text(self) -> str:
        paragraphs = [
            line
            for one in self.passages
            for line in (one.heading, *(sentence.text for sentence in one.lines))
        ]
        return "\n".join(filter(None, paragraphs))

    def _remove_from(self, first: int) -> None:
        self._boxes = {at: box for at, box in self._boxes.items() if at < first}
        del self._bodies[first:]
        while item := self._stack.takeAt(first):
            if widget := item.widget():
                widget.hide()
                widget.deleteLater()

    def _add(self, at: int, passage: Passage) -> None:
        body = pane(stack(spacing=5))
        whole = stack(body, spacing=4)
        if passage.axis is not None or passage.cluster is not None:
            box = _NameBox(placeholderText="Give it a name", maxLength=MAX_NAME_LENGTH)
            box.setAccessibleName(f"Name of {passage.title.lower()}")
            box.editingFinished.connect(partial(self._finish_name, at, box))
            self._boxes[at] = box
            whole.insertLayout(0, row(label(passage.title, bold=True, wrap=False), box))
        elif passage.title:
            whole.insertWidget(0, label(passage.title, bold=True))
        self._bodies.append(body)
        self._stack.addWidget(pane(whole))

    def _fill(self, at: int, passage: Passage) -> None:
        layout = self._bodies[at].layout()
        assert layout is not None
        empty(layout)
        for sentence in passage.lines:
            layout.addWidget(self._line(passage, sentence))
            for title, chosen in self._offers(sentence.fixes):
                layout.addWidget(pane(row(button(menu_text(title), chosen), None)))

    def _line(self, passage: Passage, sentence: Sentence) -> QLabel:
        links = [name for name, target in ((POINTS, sentence.keys), (NUMBERS, sentence.sheet)) if len(target)]
        anchors = "&nbsp;·&nbsp;".join(
            f'<a href="{name}" style="text-decoration: none">{name}</a>' for name in links
        )
        line = label()
        line.setTextFormat(Qt.TextFormat.RichText)
        if sentence.items:
            items = "".join(
                f'<div style="margin-left: 22px; text-indent: -14px">{html.escape(item)}</div>'
                for item in sentence.items
            )
            line.setText(f"<div><i>{html.escape(sentence.lead)}</i> &nbsp;{anchors}</div>{items}")
        else:
            line.setText(f"<div>{html.escape(sentence.text)} {anchors}</div>")
        line.setAccessibleName(sentence.text)
        if links:
            line.setTextInteractionFlags(
                Qt.TextInteractionFlag.LinksAccessibleByMouse
                | Qt.TextInteractionFlag.LinksAccessibleByKeyboard
            )
        line.linkActivated.connect(partial(self._follow, passage, sentence))
        return line

    def _follow(self, passage: Passage, sentence: Sentence, link: str) -> None:
        if link == POINTS:
            self.points_wanted.emit(passage, sentence)
        else:
            self.numbers_wanted.emit(sentence)

    def _finish_name(self, at: int, box: QLineEdit) -> None:
        if box.isModified() and self._boxes.get(at) is box:
            box.setModified(False)
            self.named.emit(self.passages[at], box.text().strip())
