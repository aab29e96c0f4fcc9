"""Tables for other programs: workbooks, CSV, and the clipboard's HTML and LaTeX. Text always stays text."""

import html
import io
import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import BinaryIO

import numpy as np

from cadesk.analyses.sheet import AUTO_DIGITS, Sheet
from cadesk.engine.arrays import Progress, let_others_run, no_progress
from cadesk.formats.text import guarded, write_rows
from cadesk.tables.column import Column
from cadesk.tables.messages import InputError, quoted
from cadesk.tables.numbers import format_number
from cadesk.tables.table import Table

Value = str | float
Rows = Iterable[Sequence[Value]]

_EXCEL_ROWS, _EXCEL_COLUMNS = 1_048_576, 16_384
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
        yield [
            column.name
            if row < 0
            else column.text(row)
            if column.values is None or math.isnan(column.values[row])
            else float(column.values[row])
            for column in chosen
        ]


@dataclass(frozen=True)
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


def html_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    def line(cells: Sequence[str], tag: str) -> str:
        first = f'<th align="left">{html.escape(cells[0])}</th>'
        return (
            f"<tr>{first}"
            + "".join(f'<{tag} align="right">{html.escape(c)}</{tag}>' for c in cells[1:])
            + "</tr>"
        )

    body = "\n".join(line(row, "td") for row in rows)
    return f'<table cellpadding="3" cellspacing="0"><thead>{line(header, "th")}</thead>\n{body}</table>'


def sheet_html(sheet: Sheet) -> str:
    return html_table([sheet.corner, *sheet.columns], _rounded_rows(sheet))


def sheet_latex(sheet: Sheet) -> str:
    def line(cells: Iterable[str]) -> str:
        return " & ".join(cell.translate(str.maketrans(_LATEX)) for cell in cells) + r" \\"

    lines = [
        f"\\begin{{tabular}}{{l{'r' * len(sheet.columns)}}}",
        r"\hline",
        line([sheet.corner, *sheet.columns]),
    ]
    return "\n".join([*lines, r"\hline", *map(line, _rounded_rows(sheet)), r"\hline", r"\end{tabular}", ""])


def workbook_bytes(pages: Mapping[str, Sheet | Rows]) -> bytes:
    """One worksheet per page. Numbers keep every digit, and are only shown rounded."""
    import xlsxwriter

    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        heading = book.add_format({"bold": True, "bottom": 1, "align": "right"})
        corner = book.add_format({"bold": True, "bottom": 1})
        shown = {
            digits: book.add_format({"num_format": f"0.{'0' * digits}".rstrip(".")}) for digits in range(8)
        }
        for title, page in pages.items():
            name = re.sub(r"[\[\]:*?/\\']", " ", title)[:31].strip()
            worksheet, digits = book.add_worksheet(name or None), _digits(page)
            widths: dict[int, int] = {}
            for row, values in enumerate(sheet_rows(page) if isinstance(page, Sheet) else page):
                if row >= _EXCEL_ROWS or len(values) > _EXCEL_COLUMNS:
                    raise InputError(f"{quoted(title)} is larger than a worksheet can be. Export it as CSV.")
                for column, value in enumerate(values):
                    if isinstance(value, str) and value:
                        worksheet.write_string(
                            row, column, value, None if row else heading if column else corner
                        )
                        widths[column] = max(widths.get(column, 9), len(value))
                    elif not isinstance(value, str) and math.isfinite(value):
                        worksheet.write_number(row, column, value, shown.get(digits.get(column, AUTO_DIGITS)))
            for column, width in widths.items():
                worksheet.set_column(column, column, min(width + 2, 100))
            worksheet.freeze_panes(1, 1 if len(widths) > 1 else 0)
    return stream.getvalue()


def _digits(page: Sheet | Rows) -> dict[int, int]:
    if not isinstance(page, Sheet):
        return {}
    return dict(
        enumerate([page.digits] * len(page.columns) if isinstance(page.digits, int) else page.digits, 1)
    )
