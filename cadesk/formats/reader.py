"""The one way in for a table, from a file or from pasted text. It goes by content, not by extension."""

import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import BinaryIO

import numpy as np

from cadesk.analyses.method import changed
from cadesk.engine.arrays import Ints, Progress, no_progress
from cadesk.formats.cells import Cells
from cadesk.formats.columns import build_table
from cadesk.formats.encoding import settle_encoding
from cadesk.formats.layout import find_layout
from cadesk.formats.samples import numbers_in, sample_of
from cadesk.formats.source import Grid, Layout, ReadOptions
from cadesk.formats.statistical import is_spss, is_stata, read_statistical
from cadesk.formats.text import stream_grid, text_grid
from cadesk.formats.workbook import workbook_grid
from cadesk.formats.workbook_faults import column_number
from cadesk.tables.checks import numbers_as_labels
from cadesk.tables.column import Column
from cadesk.tables.messages import InputError, listed, quoted
from cadesk.tables.numbers import detect_decimal
from cadesk.tables.table import Table

MAX_FILE_BYTES = 400_000_000
DETECT = ReadOptions()

_WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_GRID_SHARE = 0.8  # of the time that reading takes


@dataclass(frozen=True)
class Reading:
    """`found` holds every option that applied, as given or detected.

    `is_doubtful` says that the header or the labels could as well be read another way; a note says which.
    """

    table: Table
    found: ReadOptions
    sheets: tuple[str, ...] = ()
    is_doubtful: bool = False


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

    start = stream.read(200)
    stream.seek(0)
    if is_spss(start) or is_stata(start):
        return Reading(read_statistical(stream.read(), name, progress), DETECT)
    if start.startswith(_WORKBOOK_STARTS):
        return _from_grid(workbook_grid(stream.read(), options, gridding), name, progress)
    if re.match(rb"%PDF|\s*<(!doctype|html|\?xml|table)", start, re.I):
        raise InputError(
            "This is a web page, XML or PDF. Open it in a spreadsheet and save it as xlsx or CSV."
        )
    encoding, notes = settle_encoding(stream, options.encoding, progress)
    grid = stream_grid(stream, encoding, changed(options, encoding=encoding), gridding)
    return _from_grid(replace(grid, notes=notes), name, progress)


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
    top = max(int(match[2]) - grid.first_row, 0)
    rows, columns = (
        slice(top, int(match[4]) - grid.first_row + 1),
        slice(column_number(match[1]) - 1, column_number(match[3])),
    )
    cells = Cells(grid.cells.codes[rows, columns], grid.cells.texts)
    return replace(grid, cells=cells, lengths=None, first_row=top + grid.first_row)


def _from_grid(grid: Grid, name: str, progress: Progress) -> Reading:
    layout = find_layout(_within_range(grid))
    body, labels, amounts = layout.body, layout.label_columns, _amounts(layout)

    def batches() -> Iterator[list[str]]:
        for batch in body.batches(amounts):
            progress(_GRID_SHARE)
            yield batch

    decimal = grid.found.decimal or detect_decimal((t for b in batches() for t in b), grid.presumed_decimal)
    has_percent = any("%\n" in "\n".join([*batch, ""]) for batch in batches())
    table = build_table(
        name, layout, decimal, lambda share: progress(_GRID_SHARE + (1 - _GRID_SHARE) * share)
    )
    notes = [*grid.notes, *layout.notes, *_case_notes(table), *_repeated_header_notes(table)]
    if labels == 1 and layout.names[0] and numbers_in(body[:50, 0]).all():
        notes.append(numbers_as_labels(layout.names[0]))
    if has_percent:
        notes.append("Percent signs were dropped: 12% is read as 12.")
    found = changed(grid.found, decimal=decimal, header_row=layout.header_row, label_columns=labels)
    return Reading(replace(table, notes=tuple(notes)), found, grid.sheets, layout.is_doubtful)


def _amounts(layout: Layout) -> Ints:
    """The codes in columns of numbers. A label such as 1,5 must not decide how the counts are read."""
    body, sample = layout.body, sample_of(layout.body)
    is_numeric = 2 * numbers_in(sample).sum(axis=0) >= (sample != "").sum(axis=0)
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


def _repeated_header_notes(table: Table) -> list[str]:
    """Files that were joined end to end keep their headers, which among text would pass for a case."""

    def own_code(column: Column) -> int | None:
        return column.packed.positions([column.name]).get(column.name)

    is_header = np.ones(table.height, bool)
    for column in table.data_columns:
        if (code := own_code(column)) is None:
            return []
        is_header &= column.codes == code
    if not (table.data_columns and is_header.any()):
        return []
    return [
        f"Row {is_header.argmax() + 1:,} of the data repeats the column names. Delete it if it is no case."
    ]
