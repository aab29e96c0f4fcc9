"""The cells of one sheet of an xlsx, xls or ods workbook."""

import datetime
import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from typing import Any

from cadesk.analyses.method import changed
from cadesk.engine.arrays import Progress, no_progress
from cadesk.formats.cells import gather
from cadesk.formats.source import Grid, ReadOptions
from cadesk.formats.text import trimmed
from cadesk.formats.workbook_faults import UNCALCULATED, Faults, cell_name, column_number, find_faults
from cadesk.tables.messages import InputError, joined, listed, quoted
from cadesk.tables.numbers import detect_decimal, format_number
from cadesk.tables.table import check_size

MAX_UNPACKED_BYTES = 1_500_000_000
_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")
_PROTECTED = "This workbook is password-protected. Save a copy without the password, and open that."


def cell_text(value: Any) -> str:
    """A value from a workbook or a statistics file, as the user would have typed it."""
    if value is None:
        return ""
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    if isinstance(value, int | float):
        return format_number(float(f"{value:.15g}"))  # a spreadsheet shows 15 digits, and 0.1 + 0.2 as 0.3
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return str(value.date())
    if isinstance(value, datetime.timedelta) and value.days > 0:  # as a spreadsheet shows it: 30:00:00
        return f"{24 * value.days + value.seconds // 3600}:{str(value).partition(':')[2]}"
    return str(value).strip()


def _check_extent(data: bytes) -> None:
    """The library allocates the whole rectangle up to a stray far-off cell, and aborts if it cannot."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise InputError("This workbook unpacks to more than 1.5 GB. Save the sheet you need as CSV.")
        if "META-INF/manifest.xml" in archive.namelist() and b"encryption-data" in archive.read(
            "META-INF/manifest.xml"
        ):
            raise InputError(_PROTECTED)
        for name in archive.namelist():
            if re.fullmatch(r"xl/worksheets/[^/]+\.xml", name):
                rows = columns = 0
                for cell in re.finditer(
                    rb'<(?:\w+:)?c [^>]*?\br="([A-Z]{1,3})(\d+)"[^>]*(?<!/)>', archive.read(name)
                ):
                    rows, columns = max(rows, int(cell[2])), max(columns, column_number(cell[1].decode()))
                check_size(rows, columns)


def workbook_grid(data: bytes, options: ReadOptions, progress: Progress = no_progress) -> Grid:
    import python_calamine as calamine

    if not data.startswith(b"PK") and _ENCRYPTED in data:
        raise InputError(_PROTECTED)
    try:
        if data.startswith(b"PK"):
            _check_extent(data)
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
        names = book.sheet_names
        if options.sheet is not None and options.sheet not in names:
            raise InputError(f"There is no sheet {quoted(options.sheet)}, only {listed(names)}.")
        name, rows = _first_table(book, names if options.sheet is None else [options.sheet])
        faults = find_faults(data, name, names.index(name))
    except calamine.PasswordError:
        raise InputError(_PROTECTED) from None
    except (calamine.CalamineError, zipfile.BadZipFile, zlib.error, OSError, EOFError, RuntimeError) as error:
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
    notes = [f"Read from the sheet {quoted(name)}, one of {len(names)}."] if len(names) > 1 else []
    notes += _fault_notes(faults)
    return Grid(cells, changed(options, sheet=name, decimal=decimal), sheets=tuple(names), notes=notes)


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


def _first_table(book: Any, names: list[str]) -> tuple[str, list[list[Any]]]:
    """The first sheet with two columns, so that a cover sheet is passed over."""
    if not names:
        raise InputError("This workbook has no sheets.")
    sheets = (book.get_sheet_by_name(name) for name in names)
    sheet = next((s for s in sheets if s.height and s.width > 1), None) or book.get_sheet_by_name(names[0])
    if not sheet.height:
        return sheet.name, []
    # Row by row, since `to_python` holds the GIL throughout. Empty lines before the table may be left out.
    height, width = (last + 1 for last in sheet.end)
    rows = [[""] * (width - len(row)) + row for row in sheet.iter_rows()]
    return sheet.name, [[""] * width for _ in range(height - len(rows))] + rows
