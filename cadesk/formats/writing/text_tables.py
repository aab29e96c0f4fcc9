"""Tables for other programs: CSV, and the clipboard's HTML and LaTeX. Text always stays text."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import BinaryIO

import numpy as np

from cadesk.base.progress import Progress, let_others_run, no_progress
from cadesk.base.records import record
from cadesk.formats.reading.text.delimited import guarded, write_rows
from cadesk.results.sheet import Sheet
from cadesk.tables.column import Column
from cadesk.tables.numbers import format_number
from cadesk.tables.table import Table

Value = str | float
Rows = Iterable[Sequence[Value]]

_CELLS_AT_ONCE = 1 << 14
_LATEX = {c: f"\\{c}" for c in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "[": "{[}",
    "²": r"\textsuperscript{2}",
}


def sheet_rows(sheet: Sheet) -> Iterator[list[Value]]:
    yield [sheet.corner, *sheet.columns]
    for label, values in zip(sheet.rows, sheet.values, strict=True):
        yield [label, *values.tolist()]


def table_cells(table: Table, rows: Iterable[int], columns: Sequence[int]) -> Iterator[list[Value]]:
    """Row −1 is the column names."""
    chosen = [table.columns[at] for at in columns]
    for row in rows:
        if row < 0:
            yield [column.name for column in chosen]
        else:
            yield [
                column.text(row)
                if column.values is None or math.isnan(column.values[row])
                else float(column.values[row])
                for column in chosen
            ]


@record
class TableRows:
    """The names and then every row, each spelled only when it is read."""

    table: Table

    def __iter__(self) -> Iterator[list[Value]]:
        return table_cells(self.table, range(-1, self.table.height), range(len(self.table.columns)))


def table_rows(table: Table) -> TableRows:
    return TableRows(table)


def watched(rows: Rows, cells: int, progress: Progress) -> Iterator[Sequence[Value]]:
    """The same rows, with the share of their `cells` that has been read going to `progress`."""
    read = 0
    next_report = 0
    for row in rows:
        if read >= next_report:
            progress(min(read / max(cells, 1), 1.0))
            let_others_run()
            next_report = read + _CELLS_AT_ONCE
        yield row
        read += len(row)


def delimited(rows: Rows, separator: str, decimal: str = ".") -> str:
    def written(value: Value) -> str:
        return guarded(value) if isinstance(value, str) else format_number(value).replace(".", decimal)

    return write_rows((map(written, row) for row in rows), separator)


def csv_bytes(rows: Rows) -> bytes:
    return delimited(rows, ",").encode("utf-8-sig")  # without the mark, Excel takes it for a legacy code page


def sheet_csv(sheet: Sheet, progress: Progress = no_progress) -> bytes:
    return csv_bytes(watched(sheet_rows(sheet), sheet.values.size, progress))


def write_table_csv(table: Table, stream: BinaryIO, progress: Progress = no_progress) -> None:
    """Writes what `csv_bytes(table_rows(table))` gives, a few rows at a time."""
    stream.write(csv_bytes([[column.name for column in table.columns]]))
    labels = [np.empty(len(column.categories) + 1, object) for column in table.columns]
    for column, texts in zip(table.columns, labels, strict=True):
        texts[:] = [*(guarded(category.label) for category in column.categories), ""]
    step = max(_CELLS_AT_ONCE // len(table.columns), 32)
    for start in range(0, table.height, step):
        progress(start / table.height)
        rows = slice(start, start + step)
        block = [_texts(column, texts, rows) for column, texts in zip(table.columns, labels, strict=True)]
        stream.write(write_rows(zip(*block, strict=True), ",").encode())
        let_others_run()


def _texts(column: Column, labels: np.ndarray, rows: slice) -> list[str]:
    if column.values is None:
        return list(labels[column.codes[rows]])  # type: ignore[index]
    distinct, positions = np.unique(column.values[rows], return_inverse=True)
    texts = np.array([format_number(value) for value in distinct.tolist()], object)[positions]
    if column.codes is not None:
        texts = np.where(texts == "", labels[column.codes[rows]], texts)
    return list(texts)


def _rounded_rows(sheet: Sheet) -> Iterator[list[str]]:
    for row, label in enumerate(sheet.rows):
        yield [label, *(sheet.text(row, column) for column in range(len(sheet.columns)))]


def sheet_latex(sheet: Sheet) -> str:
    def line(cells: Iterable[str]) -> str:
        return " & ".join(cell.translate(str.maketrans(_LATEX)) for cell in cells) + r" \\"

    lines = [
        f"\\begin{{tabular}}{{l{'r' * len(sheet.columns)}}}",
        r"\hline",
        line([sheet.corner, *sheet.columns]),
    ]
    return "\n".join([*lines, r"\hline", *map(line, _rounded_rows(sheet)), r"\hline", r"\end{tabular}", ""])
