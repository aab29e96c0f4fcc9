"""What the Edit and Table menus do to the cells selected in the grid."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from itertools import chain

import numpy as np
from PySide6.QtGui import QGuiApplication

from cadesk.analyses.base.method import CellKey
from cadesk.base.messages import InputError
from cadesk.engine.arrays import Ints
from cadesk.formats.reading import clipboard
from cadesk.formats.reading.source import ReadOptions
from cadesk.formats.reading.text.delimited import text_grid
from cadesk.formats.writing.text_tables import delimited, table_cells
from cadesk.tables.editing import edits
from cadesk.tables.table import Table
from cadesk.tables.texts import repeated
from cadesk.ui.editor.grid import Grid
from cadesk.ui.widgets.decimal_question import with_decimal_settled
from cadesk.ui.widgets.sheet_view import system_decimal

MAX_MARKED_CELLS = 250_000
MAX_COPIED_CELLS = 5_000_000
_AT_ONCE = 10_000  # cells, past which a large table's work goes to the background

_Texts = Callable[[Table, range, range, int, Ints], Sequence[str]]


def _fill_source(lines: range) -> int:
    """The selection's first line; a selection of one line takes the line before it."""
    return lines.start - 1 if len(lines) == 1 else lines.start


class TableCommands:
    def __init__(self, grid: Grid) -> None:
        self._grid = grid
        self._session = grid.session

    def _refuse(self, message: str) -> None:
        self._session.refused.emit(InputError(message))

    def _areas(self, table: Table) -> list[tuple[range, range]]:
        """Each selected rectangle within the table, as rows (−1 for the names) and columns."""
        return [
            (
                range(block.top - 1, min(block.bottom, table.height)),
                range(block.left, min(block.right + 1, len(table.columns))),
            )
            for block in self._grid.blocks()
        ]

    def copy(self, with_labels: bool = False) -> bool:
        table = self._session.table
        rows, columns = self._grid.lines()
        decimal = system_decimal()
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
        if len(self._grid.blocks()) > 1:
            self._refuse("Cut works on one block of cells at a time.")
        elif self.copy():
            self.clear("Cut")

    def paste(self) -> None:
        text = QGuiApplication.clipboard().text()
        blocks = self._grid.blocks()
        if len(blocks) > 1:
            self._paste_into_each(text)
            return
        block = blocks[0] if blocks else self._grid.active_block
        # A header selects the spare line too, and repeating the clipboard into it would grow the table.
        rows, columns = self._grid.lines()
        place = (block.top - 1, block.left, len(rows) or 1, len(columns) or 1)

        def pasted(table: Table) -> Table:
            return with_decimal_settled(self._grid, partial(clipboard.paste, table, text, *place)) or table

        self._session.edit_table("Paste", pasted)

    def _paste_into_each(self, text: str) -> None:
        """Anything larger than one cell would spill over the cells between the blocks."""
        entry = text.rstrip("\r\n")
        if not entry:
            self._refuse("There is no text on the clipboard.")
        elif any(separator in entry for separator in "\t\r\n"):
            self._refuse(
                "Several cells cannot be pasted into separate blocks. Select one block, or one cell."
            )
        else:
            cells = text_grid(text, ReadOptions(separator="\t")).cells[:]  # undoes a spreadsheet's quoting
            self._write_in_each("Paste", "".join(cells.ravel()))

    def fill_with(self, typed: str) -> None:
        """Enter the text that was typed in the active cell in every selected cell."""
        if table := self._session.table:
            text, fault = self._grid.entries.resolved(typed, table, self._grid.active)
            self._write_in_each("Fill the selection", text)
            if fault:
                self._session.refused.emit(fault)

    def _write_in_each(self, label: str, text: str) -> None:
        self._rewrite(label, lambda _table, _rows, _columns, _at, body: repeated(text, len(body)), name=text)

    def _rewrite(self, label: str, texts_for: _Texts, name: str | None = None) -> None:
        """Give the selected cells of each column `texts_for(table, rows, columns, column, body rows)`.

        Selected column names stay, unless a `name` is given.
        """
        before = self._session.table
        if before is None:
            return
        areas = self._areas(before)

        def rewritten(table: Table) -> Table:
            result = table
            for rows, columns in areas:
                body = np.arange(max(rows.start, 0), rows.stop)
                if name is not None and -1 in rows:
                    result = edits.rename_columns(result, dict.fromkeys(columns, name))
                if not len(body):
                    continue
                for at in columns:
                    result = edits.set_cells(result, {at: (body, texts_for(table, rows, columns, at, body))})
            return result

        cell_count = sum(len(rows) * len(columns) for rows, columns in areas)
        if cell_count <= _AT_ONCE and all(len(columns) <= 2 for _, columns in areas):
            self._session.edit_table(label, rewritten)
        else:
            self._session.edit_in_bulk(label, rewritten)

    def clear(self, label: str = "Clear") -> None:
        self._write_in_each(label, "")

    def fill_down(self) -> None:
        def source(table: Table, rows: range, _columns: range, at: int, body: Ints) -> Sequence[str]:
            return repeated(table.columns[at].text(max(_fill_source(rows), 0)), len(body))

        self._rewrite("Fill down", source)

    def fill_right(self) -> None:
        def source(table: Table, _rows: range, columns: range, at: int, body: Ints) -> Sequence[str]:
            first = max(_fill_source(columns), len(table.label_columns))
            return table.columns[min(at, first)].texts_at(body)

        self._rewrite("Fill right", source)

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
        method = session.method
        analysis = session.analysis
        table = session.table
        if not (method and analysis and table):
            return
        try:
            if region is None and not method.reads_counts(analysis.spec):
                raise InputError(
                    "These rows are cases. To set a cell of their cross-table aside, click it in Residuals."
                )
            if region:
                cells, assumed = method.cell_region(analysis.spec, table, region)
            else:
                cells = self._selected_cells(table)
                assumed = ""
            spec = method.with_cell_marks(analysis.spec, table, cells, state)
        except InputError as error:
            session.refused.emit(error)
            return
        session.edit_spec("Mark cells" if state else "Include cells", spec)
        if assumed:
            session.remarked.emit(assumed)
