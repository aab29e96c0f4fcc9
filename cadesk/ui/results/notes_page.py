"""Notes as one page of text that can be selected and copied, with each note's fixes under it."""

from collections.abc import Callable, Iterable, Mapping, Sequence

from PySide6.QtCore import QEvent, QMimeData, QObject, QRect, Qt
from PySide6.QtGui import (
    QFont,
    QGuiApplication,
    QKeyEvent,
    QKeySequence,
    QResizeEvent,
    QTextBlockFormat,
    QTextCharFormat,
    QTextCursor,
)
from PySide6.QtWidgets import QPushButton, QTextEdit

from cadesk.base.messages import Fix, Note
from cadesk.ui.widgets.banner import Offer
from cadesk.ui.widgets.basic import button, menu_text

_GAP = 6


class NotesPage(QTextEdit):
    def __init__(self, offers: Callable[[Iterable[Fix]], list[Offer]]) -> None:
        super().__init__()
        self._offers = offers
        self._sections: Mapping[str, Sequence[Note]] = {}
        self._buttons: dict[int, list[QPushButton]] = {}  # by the number of the paragraph above them
        self.setAccessibleName("Notes on the analysis")
        self.setFrameShape(QTextEdit.Shape.NoFrame)
        self.setUndoRedoEnabled(False)
        self.setTabChangesFocus(True)
        self.setReadOnly(True)
        self.setTextInteractionFlags(
            Qt.TextInteractionFlag.TextSelectableByMouse | Qt.TextInteractionFlag.TextSelectableByKeyboard
        )
        self.viewport().setAutoFillBackground(False)
        self.document().setDocumentMargin(_GAP)
        self.verticalScrollBar().valueChanged.connect(self._place_buttons)

    def show_notes(self, sections: Mapping[str, Sequence[Note]]) -> None:
        """While the notes stay the same, so does the selection."""
        if sections == self._sections:
            return
        self._sections = sections
        scrolled = self.verticalScrollBar().value()
        self._empty()
        bold = QTextCharFormat()
        bold.setFontWeight(QFont.Weight.Bold)
        for heading, notes in sections.items():
            if notes:
                self._add_paragraph(heading, bold)
            for note in notes:
                self._add_paragraph(note.text, QTextCharFormat())
                self._add_buttons(note.fixes)
        self._make_room()
        self.verticalScrollBar().setValue(scrolled)

    def copy_text(self) -> None:
        """The selection, or with none, the whole page."""
        if self.textCursor().hasSelection():
            self.copy()
        elif not self.document().isEmpty():
            QGuiApplication.clipboard().setText(self.toPlainText())

    def createMimeDataFromSelection(self) -> QMimeData:
        """Plain text, without the gaps that were left for the buttons."""
        data = QMimeData()
        data.setText(self.textCursor().selection().toPlainText())
        return data

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy_text()
        else:
            super().keyPressEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._make_room()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.FocusIn and isinstance(watched, QPushButton):
            self._scroll_to(watched)
        return super().eventFilter(watched, event)

    def _empty(self) -> None:
        for buttons in self._buttons.values():
            for one in buttons:
                if one.hasFocus():
                    self.setFocus()
                one.hide()
                one.deleteLater()
        self._buttons = {}
        self.clear()

    def _add_paragraph(self, text: str, style: QTextCharFormat) -> None:
        cursor = QTextCursor(self.document())
        cursor.movePosition(QTextCursor.MoveOperation.End)
        if not self.document().isEmpty():
            cursor.insertBlock()
        spacing = QTextBlockFormat()
        spacing.setBottomMargin(_GAP)
        cursor.setBlockFormat(spacing)
        cursor.insertText(text, style)

    def _add_buttons(self, fixes: Sequence[Fix]) -> None:
        buttons = [button(menu_text(title), chosen) for title, chosen in self._offers(fixes)]
        for one in buttons:
            one.setParent(self.viewport())
            one.setCursor(Qt.CursorShape.ArrowCursor)
            one.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            one.installEventFilter(self)
            one.show()
        if buttons:
            self._buttons[self.document().blockCount() - 1] = buttons

    def _flow(self, buttons: Sequence[QPushButton]) -> list[QRect]:
        """Side by side, and on to another line when the page is too narrow. The top is at zero."""
        places: list[QRect] = []
        for one in buttons:
            place = QRect(_GAP, 0, one.sizeHint().width(), one.sizeHint().height())
            if places:
                place.moveTo(places[-1].right() + _GAP, places[-1].top())
                if place.right() > self.viewport().width():
                    place.moveTo(_GAP, places[-1].bottom() + _GAP)
            places.append(place)
        return places

    def _make_room(self) -> None:
        document = self.document()
        room_at_foot = _GAP
        for number, buttons in self._buttons.items():
            room = self._flow(buttons)[-1].bottom() + 3 * _GAP
            spacing = QTextBlockFormat()
            spacing.setBottomMargin(room)
            QTextCursor(document.findBlockByNumber(number)).setBlockFormat(spacing)
            if number == document.blockCount() - 1:  # Qt ignores the last paragraph's margin
                room_at_foot = room
        frame = document.rootFrame().frameFormat()
        frame.setBottomMargin(room_at_foot)
        document.rootFrame().setFrameFormat(frame)
        self._place_buttons()

    def _place_buttons(self) -> None:
        document = self.document()
        for number, buttons in self._buttons.items():
            paragraph = document.documentLayout().blockBoundingRect(document.findBlockByNumber(number))
            top = round(paragraph.bottom()) + _GAP - self.verticalScrollBar().value()
            for one, place in zip(buttons, self._flow(buttons), strict=True):
                one.setGeometry(place.translated(0, top))

    def _scroll_to(self, one: QPushButton) -> None:
        bar = self.verticalScrollBar()
        above = min(one.y() - _GAP, 0)
        below = max(one.geometry().bottom() + _GAP - self.viewport().height(), 0)
        bar.setValue(bar.value() + above + below)
