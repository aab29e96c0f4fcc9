"""Writing an Excel workbook, in steps short enough for Cancel to take effect."""

import io
import math
import re
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import KW_ONLY, field
from typing import Any

from cadesk.base.messages import InputError, quoted
from cadesk.base.progress import Progress, no_progress
from cadesk.base.records import record
from cadesk.formats.writing.text_tables import Rows, TableRows, sheet_rows, watched
from cadesk.results.sheet import AUTO_DIGITS, Sheet

_EXCEL_ROWS = 1_048_576
_EXCEL_COLUMNS = 16_384
# Past this many cells the rows wait on disk. Closing a workbook held in memory is one long step.
_CELLS_IN_MEMORY = 200_000
_SHARE_BEFORE_PACKING = 0.9


@record
class _Page:
    title: str
    rows: Rows
    _: KW_ONLY
    height: int
    width: int
    digits: Mapping[int, int] = field(default_factory=dict)  # by column: the decimals shown

    @property
    def cells(self) -> int:
        return self.height * self.width


@record
class _Formats:
    heading: Any
    corner: Any
    rounded: Mapping[int, Any]  # by the number of decimals


class _Archive(io.BytesIO):
    """Packing reports no progress, so its writes are the only chance to cancel it."""

    def __init__(self, progress: Progress) -> None:
        super().__init__()
        self._progress = progress

    def write(self, data: Any) -> int:
        try:
            self._progress(_SHARE_BEFORE_PACKING)
        except BaseException:
            self._progress = no_progress  # the zip file writes again as it unwinds
            raise
        return super().write(data)

    def close(self) -> None:
        """An abandoned zip file still writes its index when it is collected."""


def workbook_bytes(contents: Mapping[str, Sheet | Rows], progress: Progress = no_progress) -> bytes:
    """One worksheet per title. Numbers keep every digit, and are only shown rounded."""
    pages = [_page(title, content) for title, content in contents.items()]
    for page in pages:
        if page.height > _EXCEL_ROWS or page.width > _EXCEL_COLUMNS:
            raise InputError(f"{quoted(page.title)} is larger than a worksheet can be. Export it as CSV.")
    cells = max(sum(page.cells for page in pages), 1)
    archive = _Archive(progress)
    with _workbook(archive, on_disk=cells > _CELLS_IN_MEMORY) as book:
        formats = _formats(book)
        start = 0.0
        for page in pages:
            length = _SHARE_BEFORE_PACKING * page.cells / cells
            _write_page(book, page, formats, _stretch_of(progress, start, length))
            start += length
    return archive.getvalue()


def _stretch_of(progress: Progress, start: float, length: float) -> Progress:
    return lambda share: progress(start + share * length)


def _page(title: str, content: Sheet | Rows) -> _Page:
    if isinstance(content, Sheet):
        digits = content.digits
        by_column = [digits] * len(content.columns) if isinstance(digits, int) else digits
        return _Page(
            title,
            sheet_rows(content),
            height=1 + len(content.rows),
            width=1 + len(content.columns),
            digits=dict(enumerate(by_column, 1)),
        )
    if isinstance(content, TableRows):
        return _Page(title, content, height=1 + content.table.height, width=len(content.table.columns))
    rows = list(content)
    return _Page(title, rows, height=len(rows), width=max(map(len, rows), default=0))


@contextmanager
def _workbook(archive: _Archive, on_disk: bool) -> Iterator[Any]:
    """Packed into `archive` only if the block succeeds. XlsxWriter's own `with` packs in any case."""
    import xlsxwriter

    if not on_disk:
        book = xlsxwriter.Workbook(archive, {"in_memory": True})
        yield book
        book.close()
        return
    try:
        with tempfile.TemporaryDirectory(prefix="cadesk-", ignore_cleanup_errors=True) as folder:
            options = {"constant_memory": True, "tmpdir": folder, "use_zip64": True}
            book = xlsxwriter.Workbook(archive, options)
            try:
                yield book
                book.close()
            finally:
                for worksheet in book.worksheets():  # Windows cannot remove a file that is open
                    with suppress(OSError):
                        worksheet.row_data_fh.close()
    except (OSError, xlsxwriter.exceptions.FileCreateError) as error:
        raise InputError(
            f"The workbook could not be put together in the system’s temporary folder: {error}."
        ) from error


def _formats(book: Any) -> _Formats:
    return _Formats(
        heading=book.add_format({"bold": True, "bottom": 1, "align": "right"}),
        corner=book.add_format({"bold": True, "bottom": 1}),
        rounded={
            digits: book.add_format({"num_format": f"0.{'0' * digits}".rstrip(".")}) for digits in range(8)
        },
    )


def _write_page(book: Any, page: _Page, formats: _Formats, progress: Progress) -> None:
    name = re.sub(r"[\[\]:*?/\\']", " ", page.title)[:31].strip()
    worksheet = book.add_worksheet(name or None)
    headings = [formats.corner] + [formats.heading] * page.width
    rounded = [formats.rounded.get(page.digits.get(column, AUTO_DIGITS)) for column in range(page.width)]
    widths: dict[int, int] = {}
    for row, values in enumerate(watched(page.rows, page.cells, progress)):
        for column, value in enumerate(values):
            if isinstance(value, str) and value:
                worksheet.write_string(row, column, value, None if row else headings[column])
                widths[column] = max(widths.get(column, 9), len(value))
            elif not isinstance(value, str) and math.isfinite(value):
                worksheet.write_number(row, column, value, rounded[column])
    for column, width in widths.items():
        worksheet.set_column(column, column, min(width + 2, 100))
    worksheet.freeze_panes(1, 1 if len(widths) > 1 else 0)
