"""Deciding how many of the first columns name the rows."""

import math

import numpy as np

from cadesk.formats.reading.cells import EMPTY, Cells
from cadesk.formats.reading.layout.samples import are_years, is_number, numeric_columns, sample_of

_MOST_NUMBERED = 3


def count_label_columns(body: Cells) -> tuple[int, int | None]:
    """How many there are, and the position of a column of numbers that may be one too."""
    if not len(body) or body.width < 2:
        return 0, None
    sample = sample_of(body)
    is_data = numeric_columns(sample) | (sample == "").all(axis=0)
    leading = int(np.flatnonzero(~is_data).max(initial=-1)) + 1
    if len(set(sample[:, 0])) == len(sample) and body.are_distinct(0):
        has_gap = not is_data[0] and not all(sample[:, 0])
        is_pivot = leading > 1 and has_gap and _tell_rows_apart(body, leading, len(sample))
        if not is_pivot:
            has_decimals = any("." in text and is_number(text) for text in sample[:, 0])
            return (1 if leading == 1 or not has_decimals else 0), None
    plain_count = 1 if leading == 1 else 0
    for count in range(max(leading, 2), min(max(leading, _MOST_NUMBERED), body.width - 2) + 1):
        numbered = [sample[:, at] for at in np.flatnonzero(is_data[:count])]
        if not all(_may_be_labels(texts) for texts in numbered):
            break
        if _tell_rows_apart(body, count, len(sample)):
            is_dated = all(are_years(filter(None, texts)) for texts in numbered)
            if is_dated or (leading and _is_full_crossing(body, count)):
                return count, None
            maybe_label = int(is_data.argmax()) if leading else None
            return plain_count, maybe_label
    return plain_count, None


def _may_be_labels(texts: np.ndarray) -> bool:
    """Years and codes are whole numbers, and come again in each group of rows."""
    given = set(texts) - {""}
    return 1 < len(given) < len(texts) and all(text.isdigit() for text in given)


def filled_down(body: Cells, count: int) -> Cells:
    """The first columns. A pivot table or a merged cell gives an outer label only in its first row."""
    codes = body.codes[:, :count].copy()
    has_inner = codes[:, -1] != EMPTY
    starts_group = np.zeros(len(codes), bool)  # a label does not reach into the next group, such as “Total”
    for outer in codes.T[:-1]:
        source = np.maximum.accumulate(np.where((outer != EMPTY) | starts_group, np.arange(len(outer)), 0))
        outer[has_inner] = outer[source][has_inner]
        starts_group[1:] |= outer[1:] != outer[:-1]
    return Cells(codes, body.texts)


def _tell_rows_apart(body: Cells, count: int, first_rows: int) -> bool:
    # Case data fail within their first rows, which spares a look at the rest.
    for part in (Cells(body.codes[:first_rows], body.texts), body):
        labels = filled_down(part, count)
        combined = np.zeros(len(part), np.int64)
        for at in range(count):
            combined = np.unique(combined * len(part) + labels.levels(at), return_inverse=True)[1]
        if combined.max() < len(part) - 1:
            return False
    return True


def _is_full_crossing(body: Cells, count: int) -> bool:
    """Whether nearly every combination is there, which counts would not manage by chance."""
    labels = filled_down(body, count)
    sizes = [int(labels.levels(at).max()) + 1 for at in range(count)]
    return min(sizes) > 1 and len(body) >= 0.8 * math.prod(sizes)
