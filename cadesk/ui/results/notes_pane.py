"""The Notes tab: what was assumed, and the user's own notes."""

from PySide6.QtCore import QEvent
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QPlainTextEdit

from cadesk.base.messages import Note
from cadesk.ui.results.notes_page import NotesPage
from cadesk.ui.session.session import Session
from cadesk.ui.widgets.layouts import row
from cadesk.ui.widgets.lazy_pane import LazyPane


def all_notes(session: Session) -> list[Note]:
    about_file = map(Note, session.table.notes if session.table else ())
    return [*(session.result.notes if session.result else ()), *about_file]


class _OwnNotes(QPlainTextEdit):
    """Leaves undo and redo to the project's one history."""

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride:
            history = (QKeySequence.StandardKey.Undo, QKeySequence.StandardKey.Redo)
            if any(map(event.matches, history)):
                return False
        return super().event(event)


class NotesPane(LazyPane):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.page = NotesPage(session.offers)
        self.setFocusProxy(self.page)
        self.own = _OwnNotes()
        self.own.setAccessibleName("Your notes")
        self.own.setPlaceholderText("Your own notes on this analysis. They are saved with the project.")
        self.own.setTabChangesFocus(True)
        self.own.setUndoRedoEnabled(False)
        self.own.textChanged.connect(self._write)
        layout = row(self.page, self.own, margin=4)
        layout.setStretch(0, 5)
        layout.setStretch(1, 2)
        self.setLayout(layout)
        session.shown.connect(self.refresh)
        session.changed.connect(self.refresh)

    def fill(self) -> None:
        session = self.session
        self.own.setEnabled(session.analysis is not None)
        text = session.analysis.notes if session.analysis else ""
        if text != self.own.toPlainText():
            self.own.blockSignals(True)
            self.own.setPlainText(text)
            self.own.blockSignals(False)
        nothing = [Note("Nothing was left out or assumed.")] if session.is_current else []
        self.page.show_notes({"Notes": all_notes(session) or nothing})

    def _write(self) -> None:
        self.session.edit_notes(self.own.toPlainText())
