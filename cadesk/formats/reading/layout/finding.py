"""Finding the table among a file's cells: titles above, the header, label columns and notes below."""

from dataclasses import field, replace

import numpy as np

from cadesk.base.messages import InputError, counted, listed, quoted
from cadesk.base.records import record
from cadesk.engine.arrays import Ints
from cadesk.formats.reading.cells import Cells
from cadesk.formats.reading.layout.crosstabs import find_crosstab, tidied
from cadesk.formats.reading.layout.header import find_header, restore_corner, spans, two_row_names
from cadesk.formats.reading.layout.phylip import find_square
from cadesk.formats.reading.layout.row_labels import count_label_columns, filled_down
from cadesk.formats.reading.layout.samples import (
    MOST_TITLE_ROWS,
    NOTE_START,
    is_one_of,
    numbers_in,
    numeric_columns,
    sample_of,
    skipped_notes,
)
from cadesk.formats.reading.layout.subheadings import count_subheadings, survey_names, wording
from cadesk.formats.reading.layout.triangle import find_triangle
from cadesk.formats.reading.source import Grid, Layout


@record(kw_only=True)
class _Heading:
    """The column names, the grid's row that has them, and the rows that are not empty above and below."""

    names: list[str]
    row: int | None
    above: Ints
    below: Ints
    is_doubtful: bool = False
    label_columns: int | None = None  # where the blank corner tells
    after: Ints = field(default_factory=lambda: np.zeros(0, int))  # rows known to lie past the table's end
    skipped: list[np.ndarray] = field(default_factory=list)


def find_layout(grid: Grid) -> Layout:
    """It may change the grid's cells, which are too many to copy."""
    cells = grid.cells
    rows = np.flatnonzero(cells.codes.any(axis=1))
    if not len(rows):
        raise InputError("There is nothing in it.")
    matrix = find_square(grid, rows) or find_triangle(grid, rows)
    if matrix:
        return matrix
    restore_corner(grid)
    heading = _without_subheadings(grid, _heading(grid, rows))
    below, footnotes = np.split(heading.below, [_end_of_body(cells, heading.below)])
    footnotes = np.append(footnotes, heading.after[:MOST_TITLE_ROWS])
    notes = skipped_notes(cells, heading.above, footnotes) + _heading_notes(grid, heading, below)
    body = cells.part(below, np.arange(cells.width))
    used = np.flatnonzero(body.codes.any(axis=0) | np.array([bool(name) for name in heading.names]))
    names = [heading.names[at] for at in used]
    body = body.part(np.arange(len(body)), used)
    label_count, maybe_label = _label_columns(grid, heading, body)
    if not label_count and heading.row is not None:
        below = _with_unanswered(grid, below)
        if len(below) != len(body):
            body = cells.part(below, used)
    if maybe_label is not None:
        name = quoted(names[maybe_label]) if names[maybe_label] else f"Column {maybe_label + 1}"
        notes.append(f"{name} tells the repeated labels apart, but is read as data. Is it a label too?")
    layout = Layout(
        names=names,
        body=body,
        header_row=0 if heading.row is None else heading.row + grid.first_row,
        label_columns=label_count,
        notes=notes,
        is_matrix=label_count == 1 and len(body) == len(names) - 1 and list(body[:, 0]) == names[1:],
        doubts_header=heading.is_doubtful,
        doubts_labels=maybe_label is not None,
        skipped_rows=len(heading.skipped),
        descriptions=wording(heading.skipped[0][used]) if heading.skipped else [],
        lines=(below, used),
    )
    return _with_nested_labels(grid, layout) if label_count > 1 else layout


def _heading(grid: Grid, rows: Ints) -> _Heading:
    cells = grid.cells
    number = grid.found.header_row
    if number == 0:
        return _Heading(names=[""] * cells.width, row=None, above=rows[:0], below=rows)
    if number is not None:
        if number - grid.first_row not in rows:
            raise InputError(f"Row {number} is empty or past the end, so it cannot be the header.")
        return _heading_at(cells, rows, int(np.searchsorted(rows, number - grid.first_row)))
    sample = sample_of(cells, rows)
    names = survey_names(sample) if grid.found.skip_rows is None else None
    if names:
        return _Heading(names=names, row=int(rows[0]), above=rows[:0], below=rows[2:])
    crosstab = find_crosstab(sample, rows)
    if crosstab:
        span, label_count = crosstab
        heading = _heading_at(cells, rows[: span.stop], span.start)
        return replace(
            heading, above=rows[: span.start - 1], after=rows[span.stop :], label_columns=label_count
        )
    found, is_doubtful = find_header(sample)
    if found is None:
        above, below = np.split(rows, [_count_titles(cells, rows)])
        return _Heading(names=[""] * cells.width, row=None, above=above, below=below, is_doubtful=is_doubtful)
    return replace(_heading_at(cells, rows, found), is_doubtful=is_doubtful)


def _heading_at(cells: Cells, rows: Ints, at: int) -> _Heading:
    """The names in the row at this position among `rows`, with what the row above adds to them."""
    row = int(rows[at])
    names = list(cells[row])
    above = rows[:at]
    if at and rows[at - 1] == row - 1:
        upper = cells[row - 1]
        if at > 1 and rows[at - 2] == row - 2 and not spans(upper, names):
            upper = _with_last_heading(cells[row - 2], upper, names)
        if spans(upper, names):
            names = two_row_names(upper, names)
            above = above[:-1]
        elif np.count_nonzero(upper != "") > 1:
            # A heading that is merged downwards, as “Total” often is, stands in the upper row only.
            start = next(column for column, name in enumerate(names) if name)
            names[start:] = [name or text for name, text in zip(names[start:], upper[start:], strict=True)]
    return _Heading(names=names, row=row, above=above, below=rows[at + 1 :])


def _with_last_heading(top: np.ndarray, upper: np.ndarray, names: list[str]) -> np.ndarray:
    """In a header of three rows, “Total” can stand in the top one alone, past the headings of the second."""
    end = int(np.flatnonzero(upper != "").max()) + 1
    joined = np.append(upper[:end], top[end:])
    return joined if spans(joined, names) else upper


def _without_subheadings(grid: Grid, heading: _Heading) -> _Heading:
    if heading.row is None:
        return heading
    count = grid.found.skip_rows
    if count is None:
        count = count_subheadings(heading.names, sample_of(grid.cells, heading.below))
    elif not 0 <= count <= min(len(heading.below), MOST_TITLE_ROWS):
        most = min(len(heading.below), MOST_TITLE_ROWS)
        raise InputError(f"From 0 to {most} rows can be skipped under the column names, not {count}.")
    skipped = [grid.cells[row] for row in heading.below[:count]]
    return replace(heading, below=heading.below[count:], skipped=skipped)


def _heading_notes(grid: Grid, heading: _Heading, body_rows: Ints) -> list[str]:
    if heading.row is None:
        return ["No row of column names was found, so the first row is read as data."]
    notes = []
    if heading.skipped:
        lines = [" ".join(filter(None, row)) for row in heading.skipped]
        notes.append(f"Not read as data, under the column names: {listed(lines)}.")
    notes += _check_line_lengths(grid, heading, body_rows)
    if heading.is_doubtful:
        row = quoted(" ".join(heading.names))
        notes.append(f"The row {row} is read as column names, though it could be data.")
    return notes


def _label_columns(grid: Grid, heading: _Heading, body: Cells) -> tuple[int, int | None]:
    """How many there are, and the position of a column of numbers that may be one too."""
    for stated in (grid.found.label_columns, heading.label_columns):
        if stated is not None:
            return min(stated, body.width), None
    if heading.row is None and numeric_columns(sample_of(body))[0] and not _starts_with_numbering(body):
        return 0, None
    return count_label_columns(body)


def _with_nested_labels(grid: Grid, layout: Layout) -> Layout:
    layout.body.codes[:, : layout.label_columns] = filled_down(layout.body, layout.label_columns).codes
    if grid.found.label_columns is None:
        layout = tidied(layout)
    if layout.label_columns == 1:
        return layout
    count = layout.label_columns
    names = listed(filter(None, layout.names[:count]))
    if names:
        note = f"The first {count} columns together name the rows: {names}."
    else:
        note = f"The first {count} columns together name the rows."
    return replace(layout, notes=[*layout.notes, note], labels_note=note)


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
    numeric = numeric_columns(sample)
    sizes = (sample != "").sum(axis=1)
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


def _check_line_lengths(grid: Grid, heading: _Heading, rows: Ints) -> list[str]:
    if grid.lengths is None:
        return []
    codes = grid.cells.codes
    last_name = max(at for at, name in enumerate(heading.names) if name)
    width = max(grid.lengths[heading.row], last_name + 1)
    for row in rows[codes[rows, width:].any(axis=1)][:1]:
        raise InputError(
            f"Line {row + grid.first_row} has {grid.lengths[row]} fields, but the header has {width}. "
            "A label or number that contains the separator needs quotation marks."
        )
    short = rows[grid.lengths[rows] <= last_name]
    if not len(short):
        return []
    return [
        "Shorter than the header, and read as ending in empty cells: "
        f"{counted(len(short), 'line')}, from line {short[0] + grid.first_row}."
    ]
