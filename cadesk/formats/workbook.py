"""The cells of one sheet of an xlsx, xls or ods workbook."""

import datetime
import io
import re
import zipfile
from typing import Any

import numpy as np

from cadesk.analyses.method import changed
from cadesk.formats.source import Grid, ReadOptions
from cadesk.tables.messages import InputError, listed, quoted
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
    return str(value).strip()


def column_number(letters: str) -> int:
    number = 0
    for letter in letters.upper():
        number = 26 * number + ord(letter) - ord("A") + 1
    return number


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


def workbook_grid(data: bytes, options: ReadOptions) -> Grid:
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
    except calamine.PasswordError:
        raise InputError(_PROTECTED) from None
    except (calamine.CalamineError, zipfile.BadZipFile, OSError, EOFError, RuntimeError) as error:
        raise InputError(f"This file is damaged, or is not a workbook ({error}).") from None
    # Only numbers that were typed as text have a decimal mark of their own; real ones are given the same.
    decimal = options.decimal or detect_decimal(
        {v.strip() for row in rows for v in row if isinstance(v, str)}
    )
    cells = np.full((len(rows), len(rows[0]) if rows else 0), "", dtype=object)
    for at, row in enumerate(rows):
        cells[at] = [
            cell_text(v).replace(".", decimal) if isinstance(v, float) else cell_text(v) for v in row
        ]
    notes = [f"Read from the sheet {quoted(name)}, one of {len(names)}."] if len(names) > 1 else []
    return Grid(cells, changed(options, sheet=name, decimal=decimal), sheets=tuple(names), notes=notes)


def _first_table(book: Any, names: list[str]) -> tuple[str, list[list[Any]]]:
    """The first sheet with two columns, so that a cover sheet is passed over."""
    if not names:
        raise InputError("This workbook has no sheets.")
    sheets = (book.get_sheet_by_name(name) for name in names)
    sheet = next((s for s in sheets if s.height and s.width > 1), None) or book.get_sheet_by_name(names[0])
    return sheet.name, sheet.to_python(skip_empty_area=False) if sheet.height else []
