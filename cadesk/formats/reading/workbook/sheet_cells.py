"""The cells of one sheet of an xlsx, xls or ods workbook."""

import struct
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any
from xml.etree import ElementTree

from cadesk.base.changes import changed
from cadesk.base.messages import InputError, joined, listed, quoted
from cadesk.base.progress import Progress, no_progress
from cadesk.formats.reading.cells import Cells, Coder, gather
from cadesk.formats.reading.source import Appearance, Grid, ReadOptions, Sheets
from cadesk.formats.reading.text.delimited import trimmed
from cadesk.formats.reading.workbook.books import PROTECTED, Book, open_book
from cadesk.formats.reading.workbook.extents import SheetTooLarge, cell_name
from cadesk.formats.reading.workbook.faults import UNCALCULATED, Faults
from cadesk.tables.numbers import detect_decimal
from cadesk.tables.spelling import cell_text
from cadesk.tables.table import check_size

_DAMAGE = (
    zipfile.BadZipFile, zlib.error, ElementTree.ParseError, struct.error, OSError, EOFError, RuntimeError,
    LookupError, ValueError, OverflowError,
)  # fmt: skip
# Among these, equal values are spelled alike. TRUE is equal to 1, and is not.
_PLAIN_TYPES = frozenset((str, float))


@contextmanager
def _reporting_damage() -> Iterator[None]:
    import python_calamine as calamine

    try:
        yield
    except InputError:
        raise
    except calamine.PasswordError:
        raise InputError(PROTECTED) from None
    except (calamine.CalamineError, *_DAMAGE) as error:
        raise InputError(f"This file is damaged, or is not a workbook ({error}).") from None


def workbook_grid(data: bytes, options: ReadOptions, progress: Progress = no_progress) -> Grid:
    with _reporting_damage():
        book = open_book(data)
        sheet, appearance, sheets = _chosen_sheet(book, options.sheet)
        name = sheet.name
        faults = book.faults(name)
    # Only numbers that were typed as text have a decimal mark of their own; real ones are given the same.
    cells, with_marks = _cells(sheet, faults, options.decimal or ".", progress)
    decimal = options.decimal or detect_decimal(with_marks)
    if decimal == "," and not options.decimal:
        del cells
        cells, _ = _cells(sheet, faults, decimal, lambda _: progress(1.0))
    found = changed(options, sheet=name, decimal=decimal)
    notes = _sheet_notes(name, sheets) + _fault_notes(faults)
    return Grid(cells, found, sheets=sheets, appearance=appearance, notes=notes)


def _cells(sheet: Any, faults: Faults, decimal: str, progress: Progress) -> tuple[Cells, set[str]]:
    """With them, the texts that hold a point or a comma."""
    with_marks = set()
    height = sheet.end[0] + 1 if sheet.height else 1
    done = 0

    def spelled(value: str | float) -> str:
        if isinstance(value, float):
            return cell_text(value).replace(".", decimal)
        if "." in value or "," in value:
            with_marks.add(value.strip())
        return trimmed(cell_text(value))

    def records() -> Iterator[list[str | float]]:
        nonlocal done
        for row in _with_faults(_rows(sheet), faults):
            done += 1
            if _PLAIN_TYPES.issuperset(map(type, row)):
                yield row
            else:
                yield [value if type(value) in _PLAIN_TYPES else cell_text(value) for value in row]

    coder = Coder(spelled)
    cells, _ = gather(coder.runs(records()), coder, lambda: progress(min(done / height, 1)))
    return cells, with_marks


def _chosen_sheet(book: Book, wanted: str | None) -> tuple[Any, Appearance, Sheets]:
    """Unless one is wanted, the first visible sheet with two columns, so that a cover is passed over."""
    names = book.names
    if not names:
        raise InputError("This workbook has no sheets.")
    if wanted is not None and wanted not in names:
        raise InputError(f"There is no sheet {quoted(wanted)}, only {listed(names)}.")
    visible = [name for name in names if name not in book.hidden] or names
    sheets = Sheets(
        names=tuple(names), hidden=tuple(book.hidden), tables=tuple(filter(book.seems_table, visible))
    )
    if wanted is not None:
        return *book.sheet(wanted), sheets
    refusals: dict[str, SheetTooLarge] = {}
    for name in visible:
        try:
            sheet, appearance = book.sheet(name)
        except SheetTooLarge as error:
            refusals[name] = error
            continue
        if sheet.height and sheet.width > 1:
            return sheet, appearance, replace(sheets, too_large=tuple(refusals))
    if refusals:
        raise next(iter(refusals.values()))
    return *book.sheet(visible[0]), sheets


def _sheet_notes(name: str, sheets: Sheets) -> list[str]:
    notes = []
    if len(sheets.names) > 1:
        notes.append(f"Read from the sheet {quoted(name)}, one of {len(sheets.names)}.")
    hidden_before = [one for one in sheets.names[: sheets.names.index(name)] if one in sheets.hidden]
    if hidden_before:
        notes.append(f"Passed over for being hidden: {listed(hidden_before)}.")
    if sheets.too_large:
        notes.append(f"Passed over for being too large to read: {listed(sheets.too_large)}.")
    return notes


def _with_faults(rows: Iterator[list[Any]], faults: Faults) -> Iterator[list[Any]]:
    """An error stays in view as its text, so that it cannot be counted as a zero with the empty cells."""
    by_row: dict[int, dict[int, str]] = {}
    for (at, column), text in faults.items():
        by_row.setdefault(at, {})[column] = text
    if faults:
        check_size(max(by_row) + 1, max(column for _, column in faults) + 1)
    for at in range(max(by_row, default=-1) + 1):
        row = next(rows, [])
        for column, text in by_row.get(at, {}).items():
            row.extend([""] * (column + 1 - len(row)))
            row[column] = text
        yield row
    yield from rows


def _fault_notes(faults: Faults) -> list[str]:
    errors = [f"{cell_name(*cell)} ({text})" for cell, text in faults.items() if text != UNCALCULATED]
    formulas = [cell_name(*cell) for cell, text in faults.items() if text == UNCALCULATED]
    notes = [f"The sheet has errors in place of values: {joined(errors)}."] if errors else []
    if formulas:
        notes.append(
            f"Formulas saved without their results are read as empty: {joined(formulas)}. "
            "Recalculate the workbook in a spreadsheet program, and save it."
        )
    return notes


def _rows(sheet: Any) -> Iterator[list[Any]]:
    """One at a time, since `to_python` holds the GIL throughout and makes an object of every cell."""
    if not sheet.height:
        return
    height, width = (last + 1 for last in sheet.end)
    with _reporting_damage():
        # Empty lines before the table may be left out.
        left_out = height - sum(1 for _ in sheet.iter_rows()) if sheet.start[0] else 0
        for _ in range(left_out):
            yield [""] * width
        for row in sheet.iter_rows():
            yield [""] * (width - len(row)) + row
