"""The one way in for a table, from a file or from pasted text. It goes by content, not by extension."""

import re
from dataclasses import dataclass, replace
from pathlib import Path

from cadesk.analyses.method import changed
from cadesk.engine.arrays import Progress, no_progress
from cadesk.formats.layout import find_layout, numbers_in
from cadesk.formats.source import Grid, ReadOptions
from cadesk.formats.statistical import is_spss, is_stata, read_statistical
from cadesk.formats.text import decode, text_grid
from cadesk.formats.workbook import column_number, workbook_grid
from cadesk.tables.checks import numbers_as_labels
from cadesk.tables.messages import InputError, listed, quoted
from cadesk.tables.numbers import detect_decimal
from cadesk.tables.table import Table, table_from_texts

MAX_FILE_BYTES = 400_000_000
DETECT = ReadOptions()

_WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


@dataclass(frozen=True)
class Reading:
    """`found` holds every option that applied, as given or detected."""

    table: Table
    found: ReadOptions
    sheets: tuple[str, ...] = ()


def read_bytes(path: Path, limit: int = MAX_FILE_BYTES) -> bytes:
    try:
        with path.open("rb") as stream:
            data = b"" if path.stat().st_size > limit else stream.read(limit + 1)
        if max(len(data), path.stat().st_size) > limit:
            raise InputError(f"{quoted(path.name)} is larger than the limit of {limit // 10**6:,} MB.")
    except OSError as error:
        raise InputError(f"{quoted(path.name)} could not be opened: {error.strerror or error}.") from None
    return data


def read_table(path: Path, options: ReadOptions = DETECT, progress: Progress = no_progress) -> Reading:
    data = read_bytes(path)
    try:
        if is_spss(data) or is_stata(data):
            return Reading(read_statistical(data, path.stem), DETECT)
        if data.startswith(_WORKBOOK_STARTS):
            return _from_grid(workbook_grid(data, options), path.stem, progress)
        if re.match(rb"%PDF|\s*<(!doctype|html|\?xml|table)", data[:200], re.I):
            raise InputError(
                "This is a web page, XML or PDF. Open it in a spreadsheet and save it as xlsx or CSV."
            )
        text, encoding, notes = decode(data, options.encoding)
        grid = text_grid(text, changed(options, encoding=encoding), progress)
        return _from_grid(replace(grid, notes=notes), path.stem, progress)
    except InputError as error:
        error.name_source(quoted(path.name))
        raise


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
    return replace(grid, cells=grid.cells[rows, columns], lengths=None, first_row=top + grid.first_row)


def _from_grid(grid: Grid, name: str, progress: Progress) -> Reading:
    layout = find_layout(_within_range(grid))
    progress(0.7)
    labels = layout.label_columns
    # Text columns have no say: a label such as 1,5 must not decide how the counts are read.
    sample = layout.body[:50, labels:]
    is_numeric = 2 * numbers_in(sample).sum(axis=0) >= (sample != "").sum(axis=0)
    texts = {text for column in layout.body[:, labels:].T[is_numeric] for text in column.tolist()}
    decimal = grid.found.decimal or detect_decimal(sorted(texts), grid.presumed_decimal)
    progress(0.8)
    table = table_from_texts(name, layout.names, layout.body.T, range(labels), decimal)  # type: ignore[arg-type]
    notes = [*grid.notes, *layout.notes, *_case_notes(table)]
    if labels == 1 and layout.names[0] and numbers_in(layout.body[:50, 0]).all():
        notes.append(numbers_as_labels(layout.names[0]))
    if any(text.endswith("%") for text in texts):
        notes.append("Percent signs were dropped: 12% is read as 12.")
    found = changed(grid.found, decimal=decimal, header_row=layout.header_row, label_columns=labels)
    return Reading(replace(table, notes=tuple(notes)), found, grid.sheets)


def _case_notes(table: Table) -> list[str]:
    notes = []
    for column in table.data_columns:
        spellings: dict[str, list[str]] = {}
        for category in () if column.is_numeric else column.categories:
            spellings.setdefault(category.label.casefold(), []).append(category.label)
        if twins := [label for labels in spellings.values() if len(labels) > 1 for label in labels]:
            notes.append(
                f"In {quoted(column.name)}, these differ only in letter case and stay apart: {listed(twins)}."
            )
    return notes
