"""Finding the table among a file's cells: titles above, the header, label columns and notes below."""

import math
import re
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from cadesk.engine.arrays import Ints, Mask
from cadesk.formats.source import Grid
from cadesk.tables.messages import InputError, counted, listed, quoted
from cadesk.tables.numbers import parse_number
from cadesk.tables.table import LABEL_JOINER

_SAMPLED_ROWS = 200
_MOST_TITLE_ROWS = 40
_NOTE_START = re.compile(r"(source|note|quelle|fuente|n\.?b)\w*\s*[:.]|[*†#©]", re.I)


@dataclass(frozen=True)
class Layout:
    names: list[str]
    body: np.ndarray
    header_row: int
    label_columns: int
    notes: list[str]


@lru_cache(maxsize=4096)
def is_number(text: str) -> bool:
    return not (math.isnan(parse_number(text, ".")) and math.isnan(parse_number(text, ",")))


def numbers_in(cells: np.ndarray) -> Mask:
    return np.array([is_number(text) for text in cells.ravel()], bool).reshape(cells.shape)


def _numeric_columns(cells: np.ndarray) -> Mask:
    sample = cells[:_SAMPLED_ROWS]
    numbers = numbers_in(sample).sum(axis=0)
    return (numbers > 0) & (2 * numbers >= (sample != "").sum(axis=0))


def find_layout(grid: Grid) -> Layout:
    cells = _with_corner(grid)
    filled = cells != ""
    rows = np.flatnonzero(filled.any(axis=1))
    if not len(rows):
        raise InputError("There is nothing in it.")
    notes: list[str] = []
    header = _header(cells, rows) if grid.found.header_row is None else _given_header(grid, rows)
    below = rows if header is None else rows[rows > header]
    above = rows[:0] if header is None else rows[rows < header]
    names = [""] * cells.shape[1] if header is None else list(cells[header])
    if header is not None and len(above) and above[-1] == header - 1 and _spans(cells[header - 1], names):
        names, above = _two_row_names(cells[header - 1], names), above[:-1]
    end = _end_of_body(cells, below)
    for skipped, where in ((above, "above"), (below[end:], "below")):
        if len(skipped):
            lines = (" ".join(filter(None, cells[row])) for row in skipped)
            notes.append(f"Not read as data, {where} the table: {listed(lines)}.")
    below = below[:end]
    if header is not None:
        notes += _check_line_lengths(grid, cells, header, below)
    used = filled[below].any(axis=0) | np.array([bool(name) for name in names])
    names, body = [name for name, keep in zip(names, used, strict=True) if keep], cells[np.ix_(below, used)]
    label_count = grid.found.label_columns
    if label_count is None:
        label_count = _label_count(body) if header is not None or not _numeric_columns(body)[0] else 0
    label_count = min(label_count, len(names))
    notes += _fill_outer_labels(body, names, label_count) + _header_notes(names, header, label_count)
    notes += _second_label_notes(body, names) if label_count == 1 else []
    return Layout(names, body, 0 if header is None else header + grid.first_row, label_count, notes)


def _given_header(grid: Grid, rows: Ints) -> int | None:
    number = grid.found.header_row
    if not number:
        return None
    if number - grid.first_row not in rows:
        raise InputError(f"Row {number} is empty or past the end, so it cannot be the header.")
    return number - grid.first_row


def _with_corner(grid: Grid) -> np.ndarray:
    """R leaves out the header's first field, which would shift every name one column to the left."""
    lines = [at for at, length in enumerate((grid.lengths or [])[:_SAMPLED_ROWS]) if length > 1]
    if grid.lengths is None or len(lines) < 2:
        return grid.cells
    first, width = lines[0], grid.lengths[lines[0]] + 1
    others_are_longer = all(grid.lengths[line] == width for line in lines[1:])
    if not (others_are_longer and (grid.cells[lines[1:], width - 1] != "").any()):
        return grid.cells
    if not all(grid.cells[first, : width - 1]) or not numbers_in(grid.cells[lines[1], 1:]).any():
        return grid.cells
    if not numbers_in(grid.cells[first]).any() or (grid.cells[lines[1:], 0] != "").all():
        grid.cells[first, :width] = ["", *grid.cells[first, : width - 1]]
        grid.lengths[first] = width
    return grid.cells


def _header(cells: np.ndarray, rows: Ints) -> int | None:
    if len(rows) == 1 and numbers_in(cells[rows[0]]).any():
        return None
    sample = cells[rows[:_SAMPLED_ROWS]]
    filled = sample != ""
    wide = filled[filled.sum(axis=1) > 1]
    if not len(wide):
        return int(rows[0])
    usual = 2 * wide.sum(axis=0) > len(wide)
    numeric = _numeric_columns(sample[filled.sum(axis=1) > 1])
    # Above labels, and above the first column whatever it holds, a header may be blank.
    needed = usual & (np.cumsum(numeric) > 0 if numeric.any() else True)
    needed[usual.argmax()] = False
    is_complete = filled[:, needed].all(axis=1) & (filled.sum(axis=1) > min(1, needed.sum() - 1))
    at = int(is_complete[:_MOST_TITLE_ROWS].argmax())
    is_numbers = numbers_in(sample[at, numeric & filled[at]]).all() and numeric.any()
    if is_numbers and at and filled[at, filled.any(axis=0).argmax()]:
        # A header with a name left blank: the first complete row is already data.
        earlier = np.flatnonzero(2 * filled[:at].sum(axis=1) > max(usual.sum(), 2))
        if len(earlier) and not _spans(sample[at - 1], list(sample[at])):
            return int(rows[earlier[0]])
    if at + 2 < len(sample) and _spans(sample[at], list(sample[at + 1])) and not is_numbers:
        at += not numbers_in(sample[at + 1, numeric]).any()  # a merged header, repeated in each of its cells
    if numbers_in(sample[at, usual]).all():
        return None
    return int(rows[at])


def _spans(upper: np.ndarray, names: list[str]) -> bool:
    """Whether `upper` holds headings that each cover several of the names, which repeat under them."""
    given = [name for name in names if name]
    if len(set(given)) == len(given) or len({text for text in upper[1:] if text}) < 2:
        return False
    joined = [name for name in _two_row_names(upper, names) if name]
    headings = [text for text in upper[1:] if text]
    is_merged = len(headings) < len(given) - 1 or len(set(headings)) < len(headings)
    return is_merged and len(set(joined)) == len(joined)


def _two_row_names(upper: np.ndarray, names: list[str]) -> list[str]:
    heading, joined = "", []
    for at, (text, name) in enumerate(zip(upper, names, strict=True)):
        heading = text if text or at == 1 else heading
        joined.append(LABEL_JOINER.join(dict.fromkeys(filter(None, (heading if name else text, name)))))
    return joined


def _end_of_body(cells: np.ndarray, rows: Ints) -> int:
    numeric = _numeric_columns(cells[rows])
    width = int((cells[rows[:_SAMPLED_ROWS]] != "").sum(axis=1).max(initial=0))
    end = tail = len(rows)
    while tail > 1 and len(rows) - tail < _MOST_TITLE_ROWS:
        line = cells[rows[tail - 1]]
        texts = [text for text in line if text]
        if 2 * len(texts) > max(width, 2) or numbers_in(line[numeric]).any():
            break
        tail -= 1
        # Among text alone, a sparse row may be a case with few answers, so a note must show more.
        stands_apart = rows[tail] > rows[tail - 1] + 1 and len(rows) > 1 and rows[1] == rows[0] + 1
        if _NOTE_START.match(texts[0]) or (width > 1 and (stands_apart or numeric.any())):
            end = tail
    return end


def _check_line_lengths(grid: Grid, cells: np.ndarray, header: int, rows: Ints) -> list[str]:
    if grid.lengths is None:
        return []
    width = grid.lengths[header]
    for row in rows[(cells[rows, width:] != "").any(axis=1)][:1]:
        raise InputError(
            f"Line {row + grid.first_row} has {grid.lengths[row]} fields, but the header has {width}. "
            "A label or number that contains the separator needs quotation marks."
        )
    short = rows[np.array(grid.lengths)[rows] <= np.flatnonzero(cells[header] != "").max()]
    if not len(short):
        return []
    return [
        "Shorter than the header, and read as ending in empty cells: "
        f"{counted(len(short), 'line')}, from line {short[0] + grid.first_row}."
    ]


def _label_count(body: np.ndarray) -> int:
    if not body.size or body.shape[1] < 2:
        return 0
    is_data = _numeric_columns(body) | (body[:_SAMPLED_ROWS] == "").all(axis=0)
    leading = int(is_data.argmax())
    if leading and is_data[leading:].all():
        if leading == 1 or len(set(body[:, 0]) - {""}) == len(body):
            return 1
        combinations = {tuple(row) for row in _filled_down(body[:, :leading])}
        if len(is_data) - leading > 1 and len(combinations) == len(body):
            return leading
    return int(
        len(set(body[:, 0])) == len(body)
        and not any("." in text and is_number(text) for text in body[:_SAMPLED_ROWS, 0])
    )


def _filled_down(labels: np.ndarray) -> np.ndarray:
    """A pivot table or a merged cell gives an outer label only in its first row."""
    source = np.where(labels != "", np.arange(len(labels))[:, None], 0)
    filled = np.take_along_axis(labels, np.maximum.accumulate(source, axis=0), axis=0)
    filled[:, -1] = labels[:, -1]
    return np.where((labels[:, -1] != "")[:, None], filled, labels)


def _fill_outer_labels(body: np.ndarray, names: list[str], count: int) -> list[str]:
    if count < 2:
        return []
    body[:, :count] = _filled_down(body[:, :count])
    return [f"The first {count} columns together name the rows: {listed(filter(None, names[:count]))}."]


def _second_label_notes(body: np.ndarray, names: list[str]) -> list[str]:
    """A year beside a repeated label is probably a label too, but it could be a count."""
    if body.shape[1] < 4 or max(len(set(body[:, at])) for at in (0, 1)) == len(body):
        return []
    if len({tuple(row) for row in body[:, :2]}) < len(body):
        return []
    return [f"{quoted(names[1])} tells the repeated labels apart, but is read as data. Is it a label too?"]


def _header_notes(names: list[str], header: int | None, label_count: int) -> list[str]:
    if header is None:
        return ["No row of column names was found, so the first row is read as data."]
    numbers = [parse_number(name, ".") for name in names[label_count:] if name]
    is_sequence = set(np.diff(numbers)) in ({1}, {-1}) or not all(names[:label_count])
    if numbers and not any(map(math.isnan, numbers)) and not is_sequence:
        return [f"The row {quoted(' '.join(names))} is read as column names, though it holds numbers."]
    return []
