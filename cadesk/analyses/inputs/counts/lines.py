"""Treating the rows and the columns of a table of counts alike."""

from collections.abc import Callable

import numpy as np

from cadesk.analyses.constraints.kinds import Keys
from cadesk.analyses.inputs.counts.reading import Counts
from cadesk.base.messages import InputError, listed
from cadesk.engine.arrays import Floats, Mask
from cadesk.results.points import SIDE_NAMES
from cadesk.tables.categories import Categories
from cadesk.tables.checks import MAX_VALUE

NOUNS = ("row", "column")


def chosen_lines(keys_of: Callable[[int], Keys], sides: tuple[Categories, Categories]) -> list[Mask]:
    """For rows and for columns, those that a method of the spec lists."""
    return [categories.mask(keys_of(side)) for side, categories in enumerate(sides)]


def listed_lines(counts: Counts, side: int, chosen: Mask) -> str:
    labels = counts.sides[side].take(chosen).labels
    return f"{SIDE_NAMES[side] if len(labels) > 1 else NOUNS[side]} {listed(labels)}"


def lines_of(values: np.ndarray, side: int) -> np.ndarray:
    """The cells with this side's categories in the rows."""
    return values.T if side else values


def block_of(values: np.ndarray, rows: Mask, columns: Mask) -> np.ndarray:
    """The chosen cells, without a copy when that is all of them."""
    return values if rows.all() and columns.all() else values[np.ix_(rows, columns)]


def check_magnitude(values: Floats, included: Mask | bool = True) -> None:
    if ((values > MAX_VALUE) & included).any():
        raise InputError(f"A cell holds more than {MAX_VALUE:g}, which is too large to compute with.")
