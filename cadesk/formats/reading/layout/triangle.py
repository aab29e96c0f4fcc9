"""A matrix of distances or correlations of which only one triangle is written.

Every number is put under its own name. The other triangle stays empty, for the analysis to mirror.
"""

from dataclasses import replace

import numpy as np

from cadesk.engine.arrays import Ints, Mask
from cadesk.formats.reading.cells import EMPTY, Cells
from cadesk.formats.reading.layout.samples import (
    MOST_TITLE_ROWS,
    NOTE_START,
    is_number,
    numbers_in,
    skipped_notes,
)
from cadesk.formats.reading.source import Grid, Layout
from cadesk.tables.numbers import parse_number

_PLACEHOLDERS = ("-", "--", "–", "—", ".", "NA")


def find_triangle(grid: Grid, rows: Ints) -> Layout | None:
    """`rows` are those that are not empty."""
    cells = grid.cells
    if not 3 <= len(rows) <= cells.width + 2 * MOST_TITLE_ROWS:
        return None
    columns = np.arange(int(cells.codes.any(axis=0).argmax()), cells.width)
    for label_count in (1, 0) if grid.found.label_columns is None else (grid.found.label_columns,):
        block = cells.part(rows, columns)
        filled = _holds_value(Cells(block.codes[:, label_count:], cells.texts))
        stairs = _stairs(block, filled, label_count) if label_count <= 1 else None
        if stairs is None:
            continue
        has_header = stairs.start > 0 and np.count_nonzero(block.codes[stairs.start - 1]) > 1
        first = stairs.start - 1 if has_header else stairs.start
        header_row = int(rows[first]) + grid.first_row if has_header else 0
        is_alone = (filled[:first].sum(axis=1) < 2).all() and not numbers_in(block[stairs.stop :, 1:]).any()
        if not is_alone or grid.found.header_row not in (None, header_row):
            continue
        names = list(block[first]) if has_header else []
        square = _placed(Cells(block.codes[stairs], cells.texts), filled[stairs], names, label_count)
        if square:
            notes = skipped_notes(cells, rows[:first], rows[stairs.stop :]) + square.notes
            return replace(square, header_row=header_row, notes=notes)
    return None


def _holds_value(cells: Cells) -> Mask:
    is_value = np.ones(len(cells.texts), bool)
    for text in ("", *_PLACEHOLDERS):
        is_value &= cells.texts != text
    return is_value[cells.codes]


def _stairs(block: Cells, filled: Mask, label_count: int) -> slice | None:
    """The rows that hold 1, 2, 3… numbers or the reverse, with a row of none if the diagonal is empty."""
    counts = filled.sum(axis=1)
    for single in np.flatnonzero(counts == 1).tolist():
        for direction in (1, -1):
            far = single
            while 0 <= far + direction < len(counts) and counts[far + direction] == counts[far] + 1:
                far += direction
            start, stop = min(single, far), max(single, far) + 1
            if direction < 0 and not _is_values(block, filled, start, label_count):
                start += 1  # the header, one longer than the row under it
            ends = (start, (start + stop) // 2, stop - 1)
            if stop - start < 2 or not all(_is_values(block, filled, row, label_count) for row in ends):
                continue
            if not label_count and not is_number(block[single][filled[single]][0]):
                continue
            bare = single - direction
            may_be_bare = label_count and 0 <= bare < len(counts)
            if may_be_bare and _is_bare_label(block, filled, bare, slice(start, stop)):
                start, stop = min(start, bare), max(stop, bare + 1)
            if stop - start > 2 or (label_count and start):
                return slice(start, stop)
    return None


def _is_values(block: Cells, filled: Mask, row: int, label_count: int) -> bool:
    texts = block[row]
    values = texts[label_count:][filled[row]]
    is_header = (
        label_count and list(values) == list(block[row + 1 : row + 1 + len(values), 0]) and len(values) > 2
    )
    return bool(numbers_in(values).all() and all(texts[:label_count]) and not is_header)


def _is_bare_label(block: Cells, filled: Mask, row: int, stairs: slice) -> bool:
    """Whether this row with no numbers belongs to the matrix, and is not a title or a note."""
    text = block[row][0]
    if filled[row].any() or not text or NOTE_START.match(text):
        return False
    above = min(row, stairs.start) - 1
    if above >= 0 and filled[above].sum() > 1:
        return row < stairs.start or text in block[above] or filled[above].sum() > stairs.stop - stairs.start
    return not _has_diagonal(Cells(block.codes[stairs, 1:], block.texts), filled[stairs])


def _has_diagonal(values: Cells, filled: Mask) -> bool:
    """Whether each row ends, or in an upper triangle starts, with the same 0 or 1."""
    is_lower = filled[0].sum() < filled[-1].sum()
    ends = filled.shape[1] - 1 - filled[:, ::-1].argmax(axis=1) if is_lower else filled.argmax(axis=1)
    return {parse_number(text) for text in values[np.arange(len(values)), ends]} in ({0}, {1}, {100})


def _placed(body: Cells, filled: Mask, header: list[str], label_count: int) -> Layout | None:
    """The square that these stairs make; or nothing if they are no matrix."""
    values = Cells(body.codes[:, label_count:], body.texts)
    counts = filled.sum(axis=1)
    is_lower = counts[0] < counts[-1]
    labels = list(body[:, 0]) if label_count else []
    firsts = np.where(counts > 0, filled.argmax(axis=1), 0)
    is_flush_left = not firsts.any()
    reach = np.arange(filled.shape[1]) - firsts[:, None]
    if not (filled == ((reach >= 0) & (reach < counts[:, None]))).all():
        return None
    if not is_flush_left and (is_lower or len(set((firsts + counts)[counts > 0])) > 1):
        return None
    corner, names = _names(header, labels, int(counts.max()))
    has_diagonal = bool(counts.min()) and _has_diagonal(values, filled)
    if not has_diagonal and counts.min() and names and labels:
        labels = _with_omitted_label(labels, names, is_lower)
    is_named_alike = bool(names) and names in (labels, labels[:-1] if is_lower else labels[1:])
    is_numbered = labels == [str(number) for number in range(1, len(labels) + 1)]
    if all(map(is_number, labels)) and not (is_named_alike or is_numbered):
        return None  # they are the first column of the numbers
    size = max(len(labels), len(body))
    if not labels and len(names) == size + 1 and not has_diagonal:
        size += 1
    if not (header or is_flush_left) and firsts[0] + counts[0] != size:
        return None  # the first row is a header of numbers
    if is_named_alike or not header:
        names = labels or [""] * size
    elif len(names) == size - 1 and not counts.min():
        names = [*names, labels[-1]] if is_lower else [labels[0], *names]
    is_evident = has_diagonal or (is_named_alike and not is_number(names[0]))
    is_moved = is_flush_left and not is_lower
    if len(names) != size or size < 3 or ((is_moved or not (labels or header)) and not is_evident):
        return None
    notes = [f"Read as the {'lower' if is_lower else 'upper'} triangle of a square table."]
    if ((values.codes != EMPTY) & ~filled).any():
        notes.append("Dashes, dots and NA outside the triangle are read as empty.")
    return Layout(
        names=[corner, *names] if label_count else names,
        body=_square_cells(body, filled, labels, size, is_lower),
        header_row=0,
        label_columns=label_count,
        notes=notes,
        is_matrix=True,
    )


def _with_omitted_label(labels: list[str], names: list[str], is_lower: bool) -> list[str]:
    """Without a diagonal, the row or the column that would be empty is often left out."""
    if is_lower and names[1:] == labels[: len(names) - 1]:
        return [names[0], *labels]
    if not is_lower and names[-len(labels) : -1] == labels[1:] and names[-1] not in labels:
        return [*labels, names[-1]]
    return labels


def _square_cells(body: Cells, filled: Mask, labels: list[str], size: int, is_lower: bool) -> Cells:
    """Each number in its place among `size` rows and columns, after the labels if there are any."""
    label_count = 1 if labels else 0
    lacks_row = size > len(body)
    codes = np.zeros((size, label_count + size), np.int64 if lacks_row else body.codes.dtype)
    top = size - len(body) if is_lower else 0
    for row, count in enumerate(filled.sum(axis=1)):
        left = label_count + (0 if is_lower else size - count)
        codes[top + row, left : left + count] = body.codes[row, label_count:][filled[row]]
    texts = body.texts
    if labels:
        codes[top : top + len(body), 0] = body.codes[:, 0]
        if lacks_row:
            added = 0 if is_lower else -1
            codes[added, 0] = len(texts)
            texts = np.append(texts, np.array([labels[added]], texts.dtype))
    return Cells(codes, texts)


def _names(header: list[str], labels: list[str], longest: int) -> tuple[str, list[str]]:
    """The corner and the column names. The corner's field may have been left out."""
    given = [name for name in header if name]
    if not (labels and given and header[0]):
        return "", given
    lacks_corner = (given[0] == labels[0] and given[1] != labels[0]) or len(given) == longest
    return ("", given) if lacks_corner else (given[0], given[1:])
