"""Finding the table among a file's cells: titles above, the header, label columns and notes below."""

import numpy as np

from cadesk.engine.arrays import Ints
from cadesk.formats.cells import Cells
from cadesk.formats.header import find_header, restore_corner, spans, starts_with_units, two_row_names
from cadesk.formats.row_labels import count_label_columns, filled_down
from cadesk.formats.samples import (
    MOST_TITLE_ROWS,
    NOTE_START,
    is_one_of,
    numbers_in,
    numeric_columns,
    sample_of,
    skipped_notes,
)
from cadesk.formats.source import Grid, Layout
from cadesk.formats.triangle import find_triangle
from cadesk.tables.messages import InputError, counted, listed, quoted


def find_layout(grid: Grid) -> Layout:
    """It may change the grid's cells, which are too many to copy."""
    cells = grid.cells
    rows = np.flatnonzero(cells.codes.any(axis=1))
    if not len(rows):
        raise InputError("There is nothing in it.")
    if triangle := find_triangle(grid, rows):
        return triangle
    restore_corner(grid)
    header, is_doubtful = _header(grid, rows)
    below = rows if header is None else rows[rows > header]
    above = rows[:0] if header is None else rows[rows < header]
    if header is None and grid.found.header_row is None:
        above, below = np.split(rows, [_count_titles(cells, rows)])
    names = [""] * cells.width if header is None else list(cells[header])
    if header is not None and len(above) and above[-1] == header - 1 and spans(cells[header - 1], names):
        names, above = two_row_names(cells[header - 1], names), above[:-1]
    units: list[str] = []
    if header is not None and starts_with_units(sample_of(cells, below)):
        line, below = " ".join(filter(None, cells[below[0]])), below[1:]
        units.append(f"Not read as data, under the column names: {quoted(line)}.")
    below, footnotes = np.split(below, [_end_of_body(cells, below)])
    notes = skipped_notes(cells, above, footnotes) + units
    if header is None:
        notes.append("No row of column names was found, so the first row is read as data.")
    else:
        notes += _check_line_lengths(grid, header, below)
    if is_doubtful and header is not None:
        notes.append(f"The row {quoted(' '.join(names))} is read as column names, though it could be data.")
    body = cells.part(below, np.arange(cells.width))
    used = np.flatnonzero(body.codes.any(axis=0) | np.array([bool(name) for name in names]))
    names, body = [names[at] for at in used], body.part(np.arange(len(body)), used)
    label_count, maybe_label = grid.found.label_columns, None
    if label_count is None:
        is_bare = header is None and numeric_columns(sample_of(body))[0] and not _starts_with_numbering(body)
        label_count, maybe_label = (0, None) if is_bare else count_label_columns(body)
    label_count = min(label_count, len(names))
    if not label_count and header is not None and len(lines := _with_unanswered(grid, below)) > len(below):
        body = cells.part(lines, used)
    if label_count > 1:
        body.codes[:, :label_count] = filled_down(body, label_count).codes
        given = listed(filter(None, names[:label_count]))
        notes.append(f"The first {label_count} columns together name the rows{': ' * bool(given)}{given}.")
    if maybe_label is not None:
        name = quoted(names[maybe_label]) if names[maybe_label] else f"Column {maybe_label + 1}"
        notes.append(f"{name} tells the repeated labels apart, but is read as data. Is it a label too?")
    is_matrix = label_count == 1 and len(body) == len(names) - 1 and list(body[:, 0]) == names[1:]
    header_row = 0 if header is None else header + grid.first_row
    return Layout(
        names, body, header_row, label_count, notes, is_matrix, is_doubtful or maybe_label is not None
    )


def _header(grid: Grid, rows: Ints) -> tuple[int | None, bool]:
    number = grid.found.header_row
    if number is None:
        at, is_doubtful = find_header(sample_of(grid.cells, rows))
        return None if at is None else int(rows[at]), is_doubtful
    if number and number - grid.first_row not in rows:
        raise InputError(f"Row {number} is empty or past the end, so it cannot be the header.")
    return number - grid.first_row if number else None, False


def _count_titles(cells: Cells, rows: Ints) -> int:
    """The lines of a single text above a table that has no header."""
    sample = sample_of(cells, rows)
    start = int(((sample != "").sum(axis=1) > 1).argmax())
    for at, line in enumerate(sample[:start]):
        if numbers_in(line).any() or _is_like_data(line, sample[start:]):
            return at
    return start


def _starts_with_numbering(body: Cells) -> bool:
    """With no header to say so, only 1, 2, 3… down a good many rows is surely an id."""
    first = list(body[:200, 0])
    return len(first) > 9 and first == [str(number) for number in range(1, len(first) + 1)]


def _is_like_data(line: np.ndarray, sample: np.ndarray) -> bool:
    return all(is_one_of(line[at], sample[:, at]) for at in np.flatnonzero(line != ""))


def _end_of_body(cells: Cells, rows: Ints) -> int:
    sample = sample_of(cells, rows)
    numeric, sizes = numeric_columns(sample), (sample != "").sum(axis=1)
    width = int(sizes.max(initial=0))
    end = tail = len(rows)
    while tail > 1 and len(rows) - tail < MOST_TITLE_ROWS:
        line = cells[rows[tail - 1]]
        texts = [text for text in line if text]
        if 2 * len(texts) > max(width, 2) or numbers_in(line[numeric]).any():
            break
        if width > 1 and _is_like_data(line, sample[2 * sizes > max(width, 2)]):
            break
        tail -= 1
        # Among text alone, a sparse row may be a case with few answers, so a note must show more.
        stands_apart = rows[tail] > rows[tail - 1] + 1 and len(rows) > 1 and rows[1] == rows[0] + 1
        is_at_margin = line[(sample != "").any(axis=0).argmax()] != ""
        if NOTE_START.match(texts[0]) or (width > 1 and (stands_apart or (numeric.any() and is_at_margin))):
            end = tail
    return end


def _with_unanswered(grid: Grid, rows: Ints) -> Ints:
    """Where rows go by number, a row of empty cells among them is a case, unless such rows are the rule."""
    if not len(rows) or rows[-1] - rows[0] < len(rows):
        return rows
    span = np.arange(rows[0], rows[-1] + 1)
    if grid.lengths is not None:  # a line without separators is only spacing
        span = np.union1d(rows, span[grid.lengths[span] > 1])
    return span if 2 * len(span) < 3 * len(rows) else rows


def _check_line_lengths(grid: Grid, header: int, rows: Ints) -> list[str]:
    if grid.lengths is None:
        return []
    codes, width = grid.cells.codes, grid.lengths[header]
    for row in rows[codes[rows, width:].any(axis=1)][:1]:
        raise InputError(
            f"Line {row + grid.first_row} has {grid.lengths[row]} fields, but the header has {width}. "
            "A label or number that contains the separator needs quotation marks."
        )
    short = rows[grid.lengths[rows] <= np.flatnonzero(codes[header]).max()]
    if not len(short):
        return []
    return [
        "Shorter than the header, and read as ending in empty cells: "
        f"{counted(len(short), 'line')}, from line {short[0] + grid.first_row}."
    ]
