"""The cell being typed in, and the way of its text into the table."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QAbstractItemDelegate, QLineEdit, QStyledItemDelegate, QWidget

from cadesk.base.messages import InputError, quoted
from cadesk.base.records import record
from cadesk.formats.reading.clipboard import enter_block
from cadesk.project.document import Document
from cadesk.tables.table import Table
from cadesk.ui.editor.arithmetic import is_formula, worked_out
from cadesk.ui.editor.cell_view import CellView
from cadesk.ui.editor.movement import Position, entry_at, same_cell
from cadesk.ui.widgets.sheet_view import Index

_LONGEST_ENTRY = 1 << 30  # Qt's own limit would cut a long cell short as it is opened
# The typing goes on after a look at a menu or at another program. Were the cell closed, the rest of
# the number would be typed over its start.
_BRIEF_ABSENCES = (
    Qt.FocusReason.MenuBarFocusReason,
    Qt.FocusReason.PopupFocusReason,
    Qt.FocusReason.ActiveWindowFocusReason,
)


@record(kw_only=True)
class Draft:
    """Typing that was cut short, and the cell that it was meant for."""

    document: Document
    table: Table
    cell: Position
    text: str
    caret: int
    is_typing_over: bool


class CellEditor(QLineEdit):
    """A plain line editor, so that 0.001 stays 0.001 and a typo stays as typed."""

    def __init__(self, parent: QWidget, document: Document, table: Table, cell: Position) -> None:
        super().__init__(parent)
        self.document = document
        self.table = table
        self.cell = cell
        self.is_typing_over = True  # then the arrow keys leave the cell, and do not move the caret
        self.awaits_first_character = False  # an input method has opened the cell, and emptied it
        self.is_finished = False
        self.setAccessibleName("Cell")
        self.setFrame(False)
        self.setMaxLength(_LONGEST_ENTRY)

    def draft(self) -> Draft:
        return Draft(
            document=self.document,
            table=self.table,
            cell=self.cell,
            text=self.text(),
            caret=self.cursorPosition(),
            is_typing_over=self.is_typing_over,
        )


class Entries(QStyledItemDelegate):
    """`takes_key` sees each key that is pressed in an open cell, and says whether it dealt with it."""

    def __init__(self, grid: CellView, *, takes_key: Callable[[CellEditor, QKeyEvent], bool]) -> None:
        super().__init__(grid)
        self._grid = grid
        self._takes_key = takes_key
        self._session = grid.session

    @property
    def editor(self) -> CellEditor | None:
        editor = self._grid.indexWidget(self._grid.currentIndex())
        return editor if isinstance(editor, CellEditor) and not editor.is_finished else None

    def open(self) -> CellEditor | None:
        """Open the active cell with the caret after its text, as F2 does."""
        if self.editor is None and self._grid.currentIndex().isValid():
            self._grid.reveal(self._grid.active)
            self._grid.edit(self._grid.currentIndex())
        editor = self.editor
        if editor is not None:
            editor.is_typing_over = False
            editor.end(False)
        return editor

    def type_over(self, text: str) -> None:
        if editor := self.open():
            editor.is_typing_over = True
            editor.selectAll()
            editor.insert(text)

    def finish(self) -> None:
        if editor := self.editor:
            self.commitData.emit(editor)
            self.closeEditor.emit(editor, QAbstractItemDelegate.EndEditHint.NoHint)

    def take_draft(self) -> Draft | None:
        """Close the cell without entering its text."""
        editor = self.editor
        if editor is None:
            return None
        editor.is_finished = True
        draft = editor.draft()
        self.closeEditor.emit(editor, QAbstractItemDelegate.EndEditHint.NoHint)
        return draft

    def resume(self, draft: Draft) -> None:
        """Background work has changed the table under the typing, which follows its own cell."""
        table = self._table_of(draft)
        cell = same_cell(draft.table, table, draft.cell) if table else None
        if cell is None or table is not self._session.table:
            QTimer.singleShot(0, self, partial(self._enter_out_of_view, draft))  # after the change is shown
            return
        self._grid.go_to(*cell)
        if editor := self.open():
            editor.setText(draft.text)
            editor.setCursorPosition(draft.caret)
            editor.is_typing_over = draft.is_typing_over

    def resolved(self, text: str, table: Table, cell: Position) -> tuple[str, InputError | None]:
        """What typing `text` puts in the cell. A formula with no answer stays as typed, with the reason."""
        column = table.columns[cell.column] if cell.column < len(table.columns) else None
        shown = self._grid.table_model.shown
        reads_counts = shown is not None and shown.table is table and shown.reads_counts
        if cell.row == 0 or not is_formula(text, column, reads_counts):
            return text, None
        try:
            return worked_out(text), None
        except InputError as error:
            return text, error

    def createEditor(self, parent: QWidget, _option: Any, index: Index) -> QWidget:
        assert self._session.table is not None
        cell = Position(index.row(), index.column())
        return CellEditor(parent, self._session.document, self._session.table, cell)

    def setModelData(self, editor: QWidget, model: Any, index: Index) -> None:
        assert isinstance(editor, CellEditor)
        if editor.is_finished:
            return
        editor.is_finished = True
        if editor.text().isspace():  # a brush of the space bar, not a wish to clear the cell
            return
        if editor.awaits_first_character and not editor.text():
            return
        text, fault = self.resolved(editor.text(), editor.table, editor.cell)
        model.setData(index, text)
        if fault:
            self._session.refused.emit(fault)

    def eventFilter(self, editor: QObject, event: QEvent) -> bool:
        if isinstance(event, QFocusEvent) and event.lostFocus() and event.reason() in _BRIEF_ABSENCES:
            return False
        is_press = event.type() == QEvent.Type.KeyPress
        if is_press and isinstance(event, QKeyEvent) and isinstance(editor, CellEditor):
            return self._takes_key(editor, event) or super().eventFilter(editor, event)
        return super().eventFilter(editor, event)

    def _table_of(self, draft: Draft) -> Table | None:
        if draft.document is not self._session.document:
            return None
        return self._session.project.tables_by_id.get(draft.table.id)

    def _enter_out_of_view(self, draft: Draft) -> None:
        if draft.text.isspace() or draft.text == entry_at(draft.table, draft.cell):
            return
        table = self._table_of(draft)
        cell = same_cell(draft.table, table, draft.cell) if table else None
        if table is None or cell is None:
            message = f"{quoted(draft.text)} was not entered: its cell went away while you were typing."
            self._session.refused.emit(InputError(message))
            return
        block = np.array([[self.resolved(draft.text, table, cell)[0]]], dtype=object)
        if self._session.attempt(
            "Edit cell",
            lambda project: project.with_table(enter_block(table, cell.row - 1, cell.column, block)),
        ):
            self._session.remarked.emit(
                f"{quoted(draft.text)} was entered in {quoted(table.name)}, where you were typing."
            )
