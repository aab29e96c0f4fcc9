"""The cells of one sheet of an xlsx, xls or ods workbook."""

import struct
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import replace
from typing import Any
from xml.etree import ElementTree

from cadesk.base.changes import changed
from cadesk.base.messages import InputError, joined, listed, quoted
from cadesk.base.progress import Progress, no_progress
from cadesk.formats.reading.cells import gather
from cadesk.formats.reading.source import Appearance, Grid, ReadOptions, Sheets
from cadesk.formats.reading.text.delimited import trimmed
from cadesk.formats.reading.workbook.books import PROTECTED, Book, open_book
from cadesk.formats.reading.workbook.extents import SheetTooLarge, cell_name
from cadesk.formats.reading.workbook.faults import UNCALCULATED, Faults, find_faults
from cadesk.tables.numbers import detect_decimal
from cadesk.tables.spelling import cell_text
from cadesk.tables.table import check_size

_DAMAGE = (
    zipfile.BadZipFile, zlib.error, ElementTree.ParseError, struct.error, OSError, EOFError, RuntimeError,
    LookupError, ValueError, OverflowError,
)  # fmt: skip


def workbook_grid(data: bytes, options: ReadOptions, progress: Progress = no_progress) -> Grid:
    import python_calamine as calamine

    try:
        book = open_book(data)
        sheet, appearance, sheets = _chosen_sheet(book, options.sheet)
        name = sheet.name
        rows = _rows(sheet)
        del sheet  # it is as large as its rows
        faults = find_faults(data, name, sheets.names.index(name))
    except InputError:
        raise
    except calamine.PasswordError:
        raise InputError(PROTECTED) from None
    except (calamine.CalamineError, *_DAMAGE) as error:
        raise InputError(f"This file is damaged, or is not a workbook ({error}).") from None
    # Only numbers that were typed as text have a decimal mark of their own; real ones are given the same.
    decimal = options.decimal or detect_decimal(
        {v.strip() for row in rows for v in row if isinstance(v, str)}
    )
    _enter_faults(rows, faults)
    done = 0

    def records() -> Iterator[list[str]]:
        nonlocal done
        for row in rows:
            done += 1
            yield [cell_text(v).replace(".", decimal) if isinstance(v, float) else cell_text(v) for v in row]

    cells, _ = gather(records(), trimmed, lambda: progress(done / max(len(rows), 1)))
    found = changed(options, sheet=name, decimal=decimal)
    notes = _sheet_notes(name, sheets) + _fault_notes(faults)
    return Grid(cells, found, sheets=sheets, appearance=appearance, notes=notes)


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


def _enter_faults(rows: list[list[Any]], faults: Faults) -> None:
    """An error stays in view as its text, so that it cannot be counted as a zero with the empty cells."""
    if faults:
        check_size(max(row for row, _ in faults) + 1, max(column for _, column in faults) + 1)
    for (row, column), text in faults.items():
        rows.extend([] for _ in range(row + 1 - len(rows)))
        rows[row].extend([""] * (column + 1 - len(rows[row])))
        rows[row][column] = text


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


def _rows(sheet: Any) -> list[list[Any]]:
    if not sheet.height:
        return []
    # Row by row, since `to_python` holds the GIL throughout. Empty lines before the table may be left out.
    height, width = (last + 1 for last in sheet.end)
    rows = [[""] * (width - len(row)) + row for row in sheet.iter_rows()]
    return [[""] * width for _ in range(height - len(rows))] + rows
