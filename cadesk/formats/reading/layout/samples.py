"""What a few of a file's cells look like. Guesses about its layout rest on these."""

import math
import re
from collections.abc import Iterable
from functools import lru_cache

import numpy as np

from cadesk.base.messages import listed
from cadesk.engine.arrays import Ints, Mask
from cadesk.formats.reading.cells import Cells
from cadesk.tables.numbers import is_missing_mark, parse_number

MOST_TITLE_ROWS = 40
NOTE_START = re.compile(r"(source|note|quelle|fuente|n\.?b)\w*\s*[:.]|[*†#©`]", re.I)

_SAMPLED_ROWS = 200
_SAMPLED_CELLS = 20_000
_YEAR = re.compile(r"(1[5-9]|20)\d\d")


@lru_cache(maxsize=_SAMPLED_CELLS)
def is_number(text: str) -> bool:
    return not (math.isnan(parse_number(text, ".")) and math.isnan(parse_number(text, ",")))


def numbers_in(texts: np.ndarray) -> Mask:
    return np.array([is_number(text) for text in texts.ravel()], bool).reshape(texts.shape)


def sample_of(cells: Cells, rows: Ints | None = None) -> np.ndarray:
    """The texts of the first rows, or of the first of these rows."""
    height = min(_SAMPLED_ROWS, max(_SAMPLED_CELLS // max(cells.width, 1), MOST_TITLE_ROWS + 5))
    chosen = np.arange(min(height, len(cells))) if rows is None else rows[:height]
    return np.array([cells[row] for row in chosen], object).reshape(len(chosen), cells.width)


def numeric_columns(sample: np.ndarray) -> Mask:
    """Those with no more words than numbers. NA is neither."""
    is_amount = numbers_in(sample)
    is_word = (sample != "") & ~is_amount
    is_word[is_word] = [not is_missing_mark(text) for text in sample[is_word]]
    numbers = is_amount.sum(axis=0)
    return (numbers > 0) & (numbers >= is_word.sum(axis=0))


def are_years(texts: Iterable[str]) -> bool:
    return all(map(_YEAR.fullmatch, texts))


def is_one_of(text: str, others: Iterable[str]) -> bool:
    """Whether the text is among the others, or is numbered as they are: “site 3” among “site 1”, “site 2”."""
    stem = re.sub(r"\d+", "0", text)
    return any(stem == re.sub(r"\d+", "0", other) for other in others)


def skipped_notes(cells: Cells, above: Ints, below: Ints) -> list[str]:
    return [
        f"Not read as data, {where} the table: {listed(' '.join(filter(None, cells[row])) for row in rows)}."
        for rows, where in ((above, "above"), (below, "below"))
        if len(rows)
    ]
