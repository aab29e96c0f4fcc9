"""A line for typing an equation, with completion of labels and the error marked in place."""

import re

from PySide6.QtCore import QStringListModel, Qt
from PySide6.QtGui import QKeyEvent, QTextCharFormat, QTextCursor
from PySide6.QtWidgets import QCompleter, QPlainTextEdit, QTextEdit

from cadesk.analyses.constraints.equations import EquationError, write_label
from cadesk.tables.categories import Categories
from cadesk.ui.widgets.theme import tint

MAX_COMPLETIONS = 200
_WORD_AT_END = re.compile(r"(?:^|[-+*/=(])\s*(?:[0-9.]+\s*)?([^\W\d][\w. ]*)$")
_TERM_START = re.compile(r"(?:^|[-+*/=(])\s*")


def _qt_length(text: str) -> int:
    return len(text.encode("utf-16-le", "surrogatepass")) // 2


class EquationEdit(QPlainTextEdit):
    def __init__(self, categories: Categories) -> None:
        super().__init__()
        self._labels = categories.labels
        self.setAccessibleName("Equation")
        self.setTabChangesFocus(True)
        self.setFixedHeight(4 * self.fontMetrics().height())
        self._options = QStringListModel(self)
        self.completer = QCompleter(self._options, self)
        self.completer.setWidget(self)
        self.completer.setCompletionMode(QCompleter.CompletionMode.UnfilteredPopupCompletion)
        self.completer.activated[str].connect(self._complete)  # type: ignore[index]

    def mark(self, error: EquationError | None) -> None:
        marks = []
        text = self.toPlainText()
        if error and text:
            start = min(error.start, len(text) - 1)
            cursor = self.textCursor()
            cursor.setPosition(_qt_length(text[:start]))
            cursor.setPosition(_qt_length(text[: max(error.end, start + 1)]), QTextCursor.MoveMode.KeepAnchor)
            look = QTextCharFormat()
            look.setBackground(tint("error"))
            look.setUnderlineStyle(QTextCharFormat.UnderlineStyle.WaveUnderline)
            look.setUnderlineColor(tint("error text"))
            mark = QTextEdit.ExtraSelection()
            mark.cursor = cursor
            mark.format = look
            marks.append(mark)
        self.setExtraSelections(marks)

    def focusNextPrevChild(self, forward: bool) -> bool:
        """While labels are on offer, Tab takes one."""
        popup = self.completer.popup()
        return not (popup and popup.isVisible()) and super().focusNextPrevChild(forward)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        popup = self.completer.popup()
        assert popup is not None
        is_choosing = popup.isVisible() and event.key() in (Qt.Key.Key_Tab, Qt.Key.Key_Escape)
        if is_choosing or event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            event.ignore()  # for the completer, or else the dialog
            return
        super().keyPressEvent(event)
        word = self._word()
        sought = word.lstrip('"').casefold()
        found = []
        if word and event.text():
            found = [label for label in self._labels if sought in label.casefold()]
        found.sort(key=lambda label: not label.casefold().startswith(sought))
        if not found or found == [word]:
            popup.hide()
            return
        self._options.setStringList(found[:MAX_COMPLETIONS])
        place = self.cursorRect()
        place.setWidth(min(popup.sizeHintForColumn(0) + 30, 400))
        self.completer.complete(place)
        popup.setCurrentIndex(self.completer.completionModel().index(0, 0))

    def _word(self) -> str:
        """The label being typed, with its opening quotation mark if it has one."""
        cursor = self.textCursor()
        cursor.movePosition(QTextCursor.MoveOperation.Start, QTextCursor.MoveMode.KeepAnchor)
        before = cursor.selectedText()
        if before.count('"') % 2:
            return before[before.rindex('"') :]
        unquoted = before.rpartition('"')[2]
        for term in _TERM_START.finditer(unquoted):
            begun = unquoted[term.end() :]
            if self._starts_label(begun):
                return begun
        match = _WORD_AT_END.search(unquoted)
        return match[1] if match and not match[1].endswith(" ") else ""

    def _starts_label(self, begun: str) -> bool:
        """Whether it is part of a label with signs in it, such as “Semi-sk”. A number is left as it is."""
        if not re.search(r"[^\w. ]", begun) or begun.endswith(" "):
            return False
        return any(label.casefold().startswith(begun.casefold()) for label in self._labels)

    def _complete(self, label: str) -> None:
        cursor = self.textCursor()
        cursor.setPosition(cursor.position() - _qt_length(self._word()), QTextCursor.MoveMode.KeepAnchor)
        cursor.insertText(write_label(label))
        self.setTextCursor(cursor)
