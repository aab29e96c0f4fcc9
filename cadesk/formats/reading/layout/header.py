"""Finding the row of column names, if there is one."""

import numpy as np

from cadesk.engine.arrays import Mask
from cadesk.formats.reading.layout.samples import (
    MOST_TITLE_ROWS,
    are_years,
    is_one_of,
    numbers_in,
    numeric_columns,
)
from cadesk.formats.reading.source import Grid
from cadesk.tables.numbers import parse_number
from cadesk.tables.table import LABEL_JOINER


def restore_corner(grid: Grid) -> None:
    """R leaves out the header's first field, which would shift every name one column to the left."""
    cells = grid.cells
    lengths = grid.lengths
    if lengths is None:
        return
    lines = np.flatnonzero(lengths[:200] > 1)
    if len(lines) < 2:
        return
    first = lines[0]
    width = lengths[lines[0]] + 1
    if not ((lengths[lines[1:]] == width).all() and cells.codes[lines[1:], width - 1].any()):
        return
    labels = cells[lines[1:], 0]
    has_row_names = all(labels) and len(set(labels)) == len(labels) > 1
    if not (
        cells.codes[first, : width - 1].all() and (has_row_names or numbers_in(cells[lines[1], 1:]).any())
    ):
        return
    if not numbers_in(cells[first]).any() or all(labels):
        cells.codes[first, :width] = np.roll(cells.codes[first, :width], 1)
        lengths[first] = width


def find_header(sample: np.ndarray) -> tuple[int | None, bool]:
    """The header's position among these first rows, none of them empty; and whether that is in doubt."""
    if len(sample) == 1 and numbers_in(sample).any():
        return None, False
    filled = sample != ""
    is_wide = filled.sum(axis=1) > 1
    if not is_wide.any():
        return 0, False
    usual = 2 * filled[is_wide].sum(axis=0) > is_wide.sum()
    numeric = numeric_columns(sample[is_wide])
    # Above labels, and above the first column whatever it holds, a header may be blank.
    needed = usual.copy()
    needed[: numeric.argmax()] = False
    needed[usual.argmax()] = False
    is_complete = filled[:, needed].all(axis=1) & (filled.sum(axis=1) > min(1, needed.sum() - 1))
    at = int(is_complete[:MOST_TITLE_ROWS].argmax())
    if numeric.any():
        is_data = numbers_in(sample[at, numeric & filled[at]]).all()
    else:
        is_data = _recurring(sample[at:]).any()
    if is_data and at and filled[at, filled.any(axis=0).argmax()]:
        # A name or a first answer is blank: the first complete row is not the first of the table.
        earlier = np.flatnonzero(2 * filled[:at].sum(axis=1) > max(usual.sum(), 2))
        if len(earlier) and not spans(sample[at - 1], list(sample[at])):
            at = int(earlier[0])
    elif at + 2 < len(sample) and not is_data and _is_over_names(sample[at:], numeric):
        at += 1
    columns = usual | filled[at] | (2 * filled[at:].sum(axis=0) >= len(sample) - at)
    is_header, is_doubtful = _holds_names(sample[at:, columns], numeric[columns])
    return (at if is_header else None), is_doubtful


def _is_over_names(sample: np.ndarray, numeric: Mask) -> bool:
    """Whether the first row is a merged heading, repeated in each of its cells, with the names under it."""
    upper, lower = sample[0], sample[1]
    if spans(upper, list(lower)) and not numbers_in(lower[numeric]).any():
        return True
    headings = upper[numeric]
    names = lower[numeric]
    is_repeated = len(set(headings)) < len(headings) and all(headings) and all(names)
    if not is_repeated or len(set(zip(headings, names, strict=True))) < len(names):
        return False
    lacks_label = not any(lower[~numeric]) and bool((sample[2:, ~numeric] != "").any(axis=1).all())
    return lacks_label or not numbers_in(names).any() or _are_years_above_amounts(names, sample[2:, numeric])


def _recurring(sample: np.ndarray) -> Mask:
    """The columns whose first text comes again below, other than in a copy of the whole first row."""
    is_same = sample[1:] == sample[0]
    return is_same[~is_same.all(axis=1)].any(axis=0) & (sample[0] != "")


def _holds_names(sample: np.ndarray, numeric: Mask) -> tuple[bool, bool]:
    """Whether the first row is names rather than data, and whether that is in doubt."""
    first, body = sample[0], sample[1:]
    if not len(body) or not first[0]:
        return True, False
    if not numeric.any():
        return _words_are_names(sample)
    given = numeric & (first != "")
    if not given.any() or not numbers_in(first[given]).all():
        return True, False
    names = first[given]
    below = body[:, given]
    numbers = np.array([parse_number(name) for name in names])
    if numeric.all():  # with no corner to set it apart, only the plainest numbering counts
        is_numbering = len(names) > 3 and (numbers == np.arange(1, len(names) + 1)).all()
        is_names = (is_numbering and names[-1] not in below) or _are_years_above_amounts(names, below)
        return is_names, is_names
    if len(set(names)) < len(names) or is_one_of(first[0], body[:, 0]) or _recurring(sample)[~numeric].any():
        return False, False
    steps = np.diff(numbers)
    if _are_years_above_amounts(names, below) or (len(names) > 2 and set(steps) in ({1}, {-1})):
        return True, False
    if not ((steps > 0).all() or (steps < 0).all()):
        return False, _stand_out(numbers, below)
    is_regular = set(np.abs(steps)) == {1} or (len(names) > 2 and np.allclose(steps, steps[0]))
    return is_regular or len(names) > 4 or _stand_out(numbers, below), True


def _words_are_names(sample: np.ndarray) -> tuple[bool, bool]:
    first = sample[0]
    recurring = _recurring(sample)
    # For a question with several answers, a column holds its own name or nothing.
    recurring &= np.array([len(set(column) - {""}) > 1 for column in sample.T])
    is_answers = 2 * recurring.sum() > len(first) or (len(first) == 2 and recurring[1])
    if not is_answers or len(set(first)) < len(first):
        return not is_answers, False
    return all(len(name) == 1 for name in first) or not recurring[1:].all(), True


def _are_years_above_amounts(names: np.ndarray, below: np.ndarray) -> bool:
    return are_years(names) and not any(are_years(column) for column in below.T)


def _stand_out(numbers: np.ndarray, below: np.ndarray) -> bool:
    """Whether each of these lies outside the range of the several numbers under it."""
    values = np.array([[parse_number(text) for text in row] for row in below])
    is_within = (values <= numbers).any(axis=0) & (values >= numbers).any(axis=0)
    return len(below) > 3 and not is_within.any()


def spans(upper: np.ndarray, names: list[str]) -> bool:
    """Whether `upper` holds headings that each cover several of the names, which repeat under them."""
    given = [name for name in names if name]
    if len(set(given)) == len(given) or len({text for text in upper[1:] if text}) < 2:
        return False
    joined = [name for name in two_row_names(upper, names) if name]
    headings = [text for text in upper[1:] if text]
    is_merged = len(headings) < len(given) - 1 or len(set(headings)) < len(headings)
    return is_merged and len(set(joined)) == len(joined)


def two_row_names(upper: np.ndarray, names: list[str]) -> list[str]:
    heading = ""
    joined = []
    for at, (text, name) in enumerate(zip(upper, names, strict=True)):
        if text or at == 1:  # what stands over the labels does not reach over the data
            heading = text
        parts = (heading, name) if name else (text,)
        joined.append(LABEL_JOINER.join(dict.fromkeys(filter(None, parts))))
    return joined
