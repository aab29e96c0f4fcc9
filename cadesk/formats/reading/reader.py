"""The one way in for a table, from a file or from pasted text. It goes by content, not by extension."""

import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import KW_ONLY, field, replace
from pathlib import Path
from typing import BinaryIO

import numpy as np

from cadesk.base.changes import changed
from cadesk.base.messages import InputError, listed, quoted
from cadesk.base.progress import Progress, no_progress
from cadesk.base.records import record
from cadesk.engine.arrays import Ints
from cadesk.formats.reading.cells import Cells
from cadesk.formats.reading.columns import build_table
from cadesk.formats.reading.foreign import START_BYTES, refuse_foreign_file
from cadesk.formats.reading.layout.finding import find_layout
from cadesk.formats.reading.layout.samples import numbers_in, numeric_columns, sample_of
from cadesk.formats.reading.source import Grid, Layout, ReadOptions, Sheets
from cadesk.formats.reading.statistical.spss_and_stata import (
    is_spss,
    is_stata,
    read_statistical,
    stated_encoding,
)
from cadesk.formats.reading.text.delimited import stream_grid, text_grid
from cadesk.formats.reading.text.encoding import settle_encoding
from cadesk.formats.reading.workbook.extents import column_number
from cadesk.formats.reading.workbook.marking import marked_notes, marks_of, spread_merged_words
from cadesk.formats.reading.workbook.sheet_cells import workbook_grid
from cadesk.tables.numbers import detect_decimal
from cadesk.tables.recognition.row_names import with_identifier
from cadesk.tables.table import Table

MAX_FILE_BYTES = 400_000_000
DETECT = ReadOptions()

_WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_GRID_SHARE = 0.8  # of the time that reading takes


@record
class Reading:
    """`found` holds every option that applied, as given or detected.

    `is_doubtful` says that the sheet, the header or the labels could as well be others; a note says which.
    """

    table: Table
    found: ReadOptions
    _: KW_ONLY
    sheets: Sheets = field(default_factory=Sheets)
    is_doubtful: bool = False
    doubts_header: bool = False


@contextmanager
def _opened(path: Path, limit: int) -> Iterator[BinaryIO]:
    try:
        with path.open("rb") as file:
            stream = file if path.is_file() else io.BytesIO(file.read(limit + 1))  # a pipe cannot be reread
            if stream.seek(0, io.SEEK_END) > limit:
                raise InputError(f"{quoted(path.name)} is larger than the limit of {limit // 10**6:,} MB.")
            stream.seek(0)
            yield stream
    except OSError as error:
        raise InputError(f"{quoted(path.name)} could not be opened: {error.strerror or error}.") from None


def read_bytes(path: Path, limit: int = MAX_FILE_BYTES) -> bytes:
    with _opened(path, limit) as stream:
        return stream.read()


def read_table(path: Path, options: ReadOptions = DETECT, progress: Progress = no_progress) -> Reading:
    with _opened(path, MAX_FILE_BYTES) as stream:
        try:
            # A file name in a legacy encoding could not be saved.
            return _read_stream(stream, path.stem.encode(errors="replace").decode(), options, progress)
        except InputError as error:
            error.name_source(quoted(path.name))
            raise


def _read_stream(stream: BinaryIO, name: str, options: ReadOptions, progress: Progress) -> Reading:
    def gridding(share: float) -> None:
        progress(_GRID_SHARE * share)

    start = stream.read(START_BYTES)
    stream.seek(0)
    if is_spss(start) or is_stata(start):
        return _from_statistical(stream.read(), name, options, progress)
    if start.startswith(_WORKBOOK_STARTS):
        return _from_grid(workbook_grid(stream.read(), options, gridding), name, progress)
    refuse_foreign_file(start)
    encoding, notes = settle_encoding(stream, options.encoding, progress)
    grid = stream_grid(stream, encoding, changed(options, encoding=encoding), gridding)
    return _from_grid(replace(grid, notes=notes), name, progress)


def _from_statistical(data: bytes, name: str, options: ReadOptions, progress: Progress) -> Reading:
    table = read_statistical(data, name, progress, options.encoding)
    encoding = options.encoding or stated_encoding(data) or "utf-8"
    return Reading(with_identifier(table), ReadOptions(encoding=encoding))


def read_text(text: str, name: str, options: ReadOptions = DETECT) -> Reading:
    return _from_grid(text_grid(text, options), name, no_progress)


def _within_range(grid: Grid) -> Grid:
    if not grid.found.cell_range:
        return grid
    match = re.fullmatch(
        r"([A-Za-z]{1,3})([1-9][0-9]{0,8}):([A-Za-z]{1,3})([1-9][0-9]{0,8})", grid.found.cell_range.strip()
    )
    if not match:
        raise InputError(f"{quoted(grid.found.cell_range)} is not a range such as B4:F20.")
    first_column, first_row, last_column, last_row = match.groups()
    top = max(int(first_row) - grid.first_row, 0)
    rows = slice(top, int(last_row) - grid.first_row + 1)
    columns = slice(column_number(first_column) - 1, column_number(last_column))
    cells = Cells(grid.cells.codes[rows, columns], grid.cells.texts)
    return replace(
        grid, cells=cells, lengths=None, first_row=top + grid.first_row, first_column=columns.start + 1
    )


def _from_grid(grid: Grid, name: str, progress: Progress) -> Reading:
    grid = _within_range(grid)
    layout = find_layout(grid)
    notes = [*grid.notes, *layout.notes, *spread_merged_words(grid, layout)]
    amounts = _amounts(layout)

    def batches() -> Iterator[list[str]]:
        for batch in layout.body.batches(amounts):
            progress(_GRID_SHARE)
            yield batch

    decimal = grid.found.decimal or detect_decimal((t for b in batches() for t in b), grid.presumed_decimal)
    has_percent = any("%\n" in "\n".join([*batch, ""]) for batch in batches())
    table = build_table(
        name, layout, decimal, lambda share: progress(_GRID_SHARE + (1 - _GRID_SHARE) * share)
    )
    notes += _case_notes(table)
    labels_note = layout.labels_note
    if layout.label_columns == 1 and layout.names[0] and numbers_in(layout.body[:50, 0]).all():
        first = quoted(layout.names[0])
        labels_note = f"The first column, {first}, holds numbers and is read as the row labels."
        notes.append(labels_note)
    if has_percent:
        notes.append("Percent signs were dropped: 12% is read as 12.")
    marks = marks_of(grid, layout, table)
    notes += marked_notes(marks, grid, layout)
    table = replace(table, notes=tuple(notes), labels_note=labels_note, marks=marks)
    if grid.found.label_columns is None and not layout.is_matrix:
        table = with_identifier(table)
    found = changed(
        grid.found,
        decimal=decimal,
        header_row=layout.header_row,
        label_columns=layout.label_columns,
        skip_rows=layout.skipped_rows if layout.header_row else None,
    )
    is_doubtful = layout.doubts_header or layout.doubts_labels or bool(grid.sheets.too_large)
    return Reading(
        table, found, sheets=grid.sheets, is_doubtful=is_doubtful, doubts_header=layout.doubts_header
    )


def _amounts(layout: Layout) -> Ints:
    """The codes in columns of numbers. A label such as 1,5 must not decide how the counts are read."""
    body = layout.body
    sample = sample_of(layout.body)
    is_numeric = numeric_columns(sample) | np.isin(sample, ("", "NA")).all(axis=0)
    is_numeric[: layout.label_columns] = False
    is_used = np.zeros(len(body.texts), bool)
    for at in np.flatnonzero(is_numeric):
        is_used[body.codes[:, at]] = True
    return np.flatnonzero(is_used)


def _case_notes(table: Table) -> list[str]:
    notes = []
    for column in table.data_columns:
        labels = () if column.is_numeric else column.packed.labels
        spellings = Counter(label.casefold() for label in labels)
        if twins := [label for label in labels if spellings[label.casefold()] > 1]:
            notes.append(
                f"In {quoted(column.name)}, these differ only in letter case and stay apart: {listed(twins)}."
            )
    return notes
