"""What the Edit and Table menus do to the cells selected in the grid."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from itertools import chain

import numpy as np
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QWidget

from cadesk.analyses.method import CellKey
from cadesk.engine.arrays import Ints
from cadesk.formats import clipboard
from cadesk.formats.spreadsheets import delimited, table_cells
from cadesk.tables import edits
from cadesk.tables.messages import InputError
from cadesk.tables.numbers import AmbiguousNumbers
from cadesk.tables.table import Table
from cadesk.tables.texts import repeated
from cadesk.ui.editor.grid import Grid
from cadesk.ui.sheet_view import selected_lines, system_decimal
from cadesk.ui.widgets import ask

MAX_MARKED_CELLS = 250_000
MAX_COPIED_CELLS = 5_000_000
_AT_ONCE = 10_000  # cells, past which a large table's work goes to the background

_Texts = Callable[[Table, range, range, int, Ints], Sequence[str]]


def with_decimal_settled(parent: QWidget, read: Callable[[str | None], Table]) -> Table | None:
    """Asks what 1,234 means when the numbers do not say. None if the user cancels."""
    try:
        return read(None)
    except AmbiguousNumbers as error:
        choice = ask(parent, error.message, *(f"It is {reading}" for reading in error.readings.values()))
        return None if choice is None else read(list(error.readings)[choice])


class TableCommands:
    def __init__(self, grid: Grid) -> None:
        self._grid, self._session = grid, grid.session

    @property
    def _rows(self) -> Sequence[int]:
        rows = self._grid.lines()[0]
        return rows[1:] if rows and rows[0] < 0 else rows

    @property
    def _columns(self) -> list[int]:
        return self._grid.lines()[1]

    def _refuse(self, message: str) -> None:
        self._session.refused.emit(InputError(message))

    def _areas(self, table: Table) -> list[tuple[range, range]]:
        """Each selected rectangle within the table, as rows (−1 for the names) and columns."""
        return [
            (
                range(area.top() - 1, min(area.bottom(), table.height)),
                range(area.left(), min(area.right() + 1, len(table.columns))),
            )
            for area in self._grid.selectionModel().selection()  # type: ignore[attr-defined]
        ]

    def copy(self, with_labels: bool = False) -> bool:
        table, (rows, columns), decimal = self._session.table, self._grid.lines(), system_decimal()
        if not (table and rows and columns):
            return False
        if len(rows) * len(columns) > MAX_COPIED_CELLS:
            self._refuse(
                f"At most {MAX_COPIED_CELLS:,} cells can be copied at once. For more, use File ▸ Export data."
            )
            return False
        lines: Iterable[int] = chain([-1], rows) if with_labels and rows[0] >= 0 else rows
        if with_labels:
            columns = sorted({*map(table.position, table.label_columns), *columns})
        work = partial(delimited, table_cells(table, lines, columns), "\t", decimal)
        if len(rows) * len(columns) <= _AT_ONCE:  # a paste may follow straight away
            self._session.worker.drop("copy")
            QGuiApplication.clipboard().setText(work())
        else:
            self._session.work_out("copy", work, QGuiApplication.clipboard().setText)
        return True

    def cut(self) -> None:
        if len(self._grid.selectionModel().selection().toList()) > 1:
            self._refuse("Cut works on one block of cells at a time.")
        elif self.copy():
            self.clear("Cut")

    def paste(self) -> None:
        rows, columns = selected_lines(self._grid)
        if rows:
            text = QGuiApplication.clipboard().text()
            place = (rows[0] - 1, columns[0], len(rows), len(columns))
            self._session.edit_table(
                "Paste",
                lambda table: (
                    with_decimal_settled(self._grid, partial(clipboard.paste, table, text, *place)) or table
                ),
            )

    def _rewrite(self, label: str, texts_for: _Texts, clears_names: bool = False) -> None:
        """Give the selected cells of each column `texts_for(table, rows, columns, column, body rows)`."""
        if (before := self._session.table) is None:
            return
        areas = self._areas(before)

        def rewritten(table: Table) -> Table:
            result = table
            for rows, columns in areas:
                body = np.arange(max(rows.start, 0), rows.stop)
                if clears_names and -1 in rows:
                    result = edits.rename_columns(result, dict.fromkeys(columns, ""))
                for at in columns if len(body) else ():
                    result = edits.set_cells(result, {at: (body, texts_for(table, rows, columns, at, body))})
            return result

        is_small = sum(len(rows) * len(columns) for rows, columns in areas) <= _AT_ONCE and all(
            len(columns) <= 2 for _, columns in areas
        )
        (self._session.edit_table if is_small else self._session.edit_in_bulk)(label, rewritten)

    def clear(self, label: str = "Clear") -> None:
        self._rewrite(label, lambda _table, _rows, _columns, _at, body: repeated("", len(body)), True)

    def fill_down(self) -> None:
        """From the selection's first row; a selection of one row takes the row above."""

        def source(table: Table, rows: range, _columns: range, at: int, body: Ints) -> Sequence[str]:
            return repeated(table.columns[at].text(max(rows.start - (len(rows) == 1), 0)), len(body))

        self._rewrite("Fill down", source)

    def fill_right(self) -> None:
        def source(table: Table, _rows: range, columns: range, at: int, body: Ints) -> Sequence[str]:
            first = max(columns.start - (len(columns) == 1), len(table.label_columns))
            return table.columns[min(at, first)].texts_at(body)

        self._rewrite("Fill right", source)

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
        index, rows = self._grid.currentIndex(), self._grid.lines()[0]
        self._grid.go_to(*((0, index.column()) if -1 in rows else (index.row(), 0)))
        self._grid.is_typing_over = False
        self._grid.edit(self._grid.currentIndex())

    def _selected_cells(self, table: Table) -> list[CellKey]:
        areas = self._areas(table)
        if sum(len(rows) * len(columns) for rows, columns in areas) > MAX_MARKED_CELLS:
            raise InputError(f"At most {MAX_MARKED_CELLS:,} cells can be marked at once.")
        return [
            (table.row_keys[row], table.columns[at].key)
            for rows, columns in areas
            for row in rows
            for at in columns
            if row >= 0 and not table.columns[at].is_label
        ]

    def mark(self, state: str | None, region: str | None = None) -> None:
        """Mark the selected cells, or a named region such as the diagonal. None includes them again."""
        session = self._session
        method, analysis, table = session.method, session.analysis, session.table
        if not (method and analysis and table):
            return
        try:
            if region is None and not method.reads_counts(analysis.spec):
                raise InputError(
                    "These rows are cases. To set a cell of their cross-table aside, click it in Residuals."
                )
            cells, assumed = (
                method.cell_region(analysis.spec, table, region)
                if region
                else (self._selected_cells(table), "")
            )
            spec = method.with_cell_marks(analysis.spec, table, cells, state)
        except InputError as error:
            session.refused.emit(error)
            return
        session.edit_analysis("Mark cells" if state else "Include cells", spec=spec)
        if assumed:
            session.remarked.emit(assumed)
