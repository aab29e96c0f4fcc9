"""What the menus do to the rows and columns selected in the grid."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtWidgets import QMenu

from cadesk.base.messages import InputError
from cadesk.tables.editing import edits
from cadesk.tables.table import Table
from cadesk.ui.editor.grid import Grid
from cadesk.ui.widgets.basic import action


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
        rows = self._rows
        if table := self._session.table:
            at = (
                (rows[-1] + 1 if after else rows[0])
                if rows
                else min(self._grid.currentIndex().row(), table.height)
            )
            self._session.edit_in_bulk(
                "Insert rows", lambda old: edits.insert_rows(old, max(at, 0), len(rows) or 1)
            )

    def insert_columns(self, after: bool) -> None:
        columns = self._columns
        if table := self._session.table:
            at = (columns[-1] + 1 if after else columns[0]) if columns else len(table.columns)
            at = max(at, len(table.label_columns))
            self._session.edit_table(
                "Insert columns", lambda old: edits.insert_columns(old, at, len(columns) or 1)
            )

    def insert(self) -> None:
        self._rows_or_columns("Insert", partial(self.insert_rows, False), partial(self.insert_columns, False))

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

    def _on_lines(
        self,
        label: str,
        edit: Callable[[Table, Sequence[int]], Table],
        noun: str,
        merging: bool = False,
        sorting: bool = False,
    ) -> bool:
        table, lines = self._session.table, self._rows if noun == "row" else self._columns
        if table is None or len(lines) < 1 + merging:
            self._refuse(f"First select {f'two or more {noun}s' if merging else f'a {noun}'} in the table.")
            return False
        if merging:
            return self._session.attempt(label, lambda project: project.with_merged(edit(table, lines)))
        change = self._session.edit_in_bulk if noun == "row" or sorting else self._session.edit_table
        change(label, lambda old: edit(old, lines))
        return True

    def delete_rows(self) -> None:
        self._on_lines("Delete rows", edits.delete_rows, "row")

    def delete_columns(self) -> None:
        self._on_lines("Delete columns", edits.delete_columns, "column")

    def merge_rows(self) -> None:
        rows = self._rows
        if self._on_lines("Merge rows", edits.merge_rows, "row", merging=True):
            self._grid.go_to(rows[0] + 1, 0)

    def merge_columns(self) -> None:
        columns = self._columns
        if self._on_lines("Merge columns", edits.merge_columns, "column", merging=True):
            self._grid.go_to(0, columns[0])

    def move_rows(self, by: int) -> None:
        table, rows, columns = self._session.table, self._rows, self._columns or [0]
        if table and rows and 0 <= (to := rows[0] + by) <= table.height - len(rows):
            self._on_lines("Move rows", partial(edits.move_rows, to=to), "row")
            self._grid.select_block(to + 1, columns[0], to + len(rows), columns[-1])

    def move_columns(self, by: int) -> None:
        table, (rows, columns) = self._session.table, self._grid.lines()
        if table and rows and columns and 0 <= (to := columns[0] + by) <= len(table.columns) - len(columns):
            self._on_lines("Move columns", partial(edits.move_columns, to=to), "column")
            self._grid.select_block(rows[0] + 1, to, rows[-1] + 1, to + len(columns) - 1)

    def sort(self, descending: bool) -> None:
        self._on_lines(
            "Sort",
            lambda table, columns: edits.sort_rows(table, columns[0], descending),
            "column",
            sorting=True,
        )

    def transpose(self) -> None:
        if table := self._session.table:
            self._session.attempt("Transpose", lambda project: project.transposed(table))

    def set_kind(self, numeric: bool, is_label: bool = False) -> None:
        self._on_lines(
            "Change column kind", partial(edits.set_column_kind, numeric=numeric, is_label=is_label), "column"
        )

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
