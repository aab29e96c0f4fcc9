"""What the menus do to the rows and columns selected in the grid."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtWidgets import QMenu

from cadesk.base.messages import InputError
from cadesk.tables.editing import edits
from cadesk.tables.table import Table
from cadesk.ui.editor.grid import Grid
from cadesk.ui.options.reversing import reverse_items
from cadesk.ui.widgets.basic import action

_LineEdit = Callable[[Table, Sequence[int]], Table]


class LineCommands:
    def __init__(self, grid: Grid) -> None:
        self._grid = grid
        self._session = grid.session

    @property
    def _rows(self) -> Sequence[int]:
        rows = self._grid.lines()[0]
        return rows[1:] if rows and rows[0] < 0 else rows

    @property
    def _columns(self) -> list[int]:
        return self._grid.lines()[1]

    def _refuse(self, message: str) -> None:
        self._session.refused.emit(InputError(message))

    def insert_rows(self, after: bool) -> None:
        table = self._session.table
        if table is None:
            return
        rows = self._rows
        if not rows:
            at = min(max(self._grid.currentIndex().row(), 0), table.height)
        elif after:
            at = rows[-1] + 1
        else:
            at = rows[0]
        self._session.edit_in_bulk("Insert rows", lambda old: edits.insert_rows(old, at, len(rows) or 1))

    def insert_columns(self, after: bool) -> None:
        table = self._session.table
        if table is None:
            return
        columns = self._columns
        if not columns:
            at = len(table.columns)
        elif after:
            at = columns[-1] + 1
        else:
            at = columns[0]
        at = max(at, len(table.label_columns))
        self._session.edit_table(
            "Insert columns", lambda old: edits.insert_columns(old, at, len(columns) or 1)
        )

    def insert(self) -> None:
        self._rows_or_columns(
            "Insert", partial(self.insert_rows, after=False), partial(self.insert_columns, after=False)
        )

    def delete(self) -> None:
        self._rows_or_columns("Delete", self.delete_rows, self.delete_columns)

    def _rows_or_columns(
        self, verb: str, on_rows: Callable[[], None], on_columns: Callable[[], None]
    ) -> None:
        """Whole rows or whole columns say which is meant. Any other selection gets a menu of the two."""
        table = self._session.table
        if table is None:
            return
        rows, columns = self._grid.lines()
        are_whole_rows = len(columns) == len(table.columns)
        are_whole_columns = len(rows) == table.height + 1
        if are_whole_rows and not are_whole_columns:
            on_rows()
        elif are_whole_columns and not are_whole_rows:
            on_columns()
        else:
            menu = QMenu(self._grid)
            menu.addAction(action(menu, f"{verb} &rows", on_rows))
            menu.addAction(action(menu, f"{verb} &columns", on_columns))
            menu.aboutToHide.connect(menu.deleteLater)
            self._grid.reveal(self._grid.active)
            cell = self._grid.visualRect(self._grid.currentIndex())
            menu.popup(self._grid.viewport().mapToGlobal(cell.bottomLeft()))

    def _on_rows(self, label: str, edit: _LineEdit) -> None:
        rows = self._rows
        if rows:
            self._session.edit_in_bulk(label, lambda table: edit(table, rows))
        else:
            self._refuse("First select a row in the table.")

    def _on_columns(self, label: str, edit: _LineEdit, *, in_bulk: bool = False) -> None:
        columns = self._columns
        if not columns:
            self._refuse("First select a column in the table.")
        elif in_bulk:
            self._session.edit_in_bulk(label, lambda table: edit(table, columns))
        else:
            self._session.edit_table(label, lambda table: edit(table, columns))

    def _merge(self, label: str, merge: _LineEdit, lines: Sequence[int]) -> bool:
        table = self._session.table
        assert table is not None
        return self._session.attempt(label, lambda project: project.with_merged(merge(table, lines)))

    def delete_rows(self) -> None:
        self._on_rows("Delete rows", edits.delete_rows)

    def delete_columns(self) -> None:
        self._on_columns("Delete columns", edits.delete_columns)

    def merge_rows(self) -> None:
        rows = self._rows
        if len(rows) < 2:
            self._refuse("First select two or more rows in the table.")
        elif self._merge("Merge rows", edits.merge_rows, rows):
            self._grid.go_to(rows[0] + 1, 0)

    def merge_columns(self) -> None:
        columns = self._columns
        if len(columns) < 2:
            self._refuse("First select two or more columns in the table.")
        elif self._merge("Merge columns", edits.merge_columns, columns):
            self._grid.go_to(0, columns[0])

    def move_rows(self, by: int) -> None:
        table = self._session.table
        rows = self._rows
        columns = self._columns or [0]
        if not (table and rows):
            return
        to = rows[0] + by
        if 0 <= to <= table.height - len(rows):
            self._on_rows("Move rows", partial(edits.move_rows, to=to))
            self._grid.select_block(to + 1, columns[0], to + len(rows), columns[-1])

    def move_columns(self, by: int) -> None:
        table = self._session.table
        rows, columns = self._grid.lines()
        if not (table and rows and columns):
            return
        to = columns[0] + by
        if 0 <= to <= len(table.columns) - len(columns):
            self._on_columns("Move columns", partial(edits.move_columns, to=to))
            self._grid.select_block(rows[0] + 1, to, rows[-1] + 1, to + len(columns) - 1)

    def sort(self, descending: bool) -> None:
        def by_first(table: Table, columns: Sequence[int]) -> Table:
            return edits.sort_rows(table, columns[0], descending)

        self._on_columns("Sort", by_first, in_bulk=True)

    def transpose(self) -> None:
        if table := self._session.table:
            self._session.attempt("Transpose", lambda project: project.transposed(table))

    def set_kind(self, numeric: bool, is_label: bool = False) -> None:
        self._on_columns(
            "Change column kind", partial(edits.set_column_kind, numeric=numeric, is_label=is_label)
        )

    def reverse_columns(self) -> None:
        if table := self._session.table:
            reverse_items(self._session, [table.columns[at].key for at in self._columns])

    def rename(self) -> None:
        """Open the label of the selected row, or the name of the selected column."""
        active = self._grid.active
        if -1 in self._grid.lines()[0]:
            self._grid.go_to(0, active.column)
        else:
            self._grid.go_to(active.row, 0)
        self._grid.setFocus()
        if editor := self._grid.entries.open():
            editor.selectAll()
