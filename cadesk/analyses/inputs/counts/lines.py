"""Treating the rows and the columns of a table of counts alike."""

import numpy as np

from cadesk.analyses.inputs.counts.reading import Counts
from cadesk.analyses.methods.ca.spec import SIDE_NAMES, CaSpec
from cadesk.base.messages import InputError, Note, listed
from cadesk.engine.arrays import Floats, Mask
from cadesk.tables.categories import Categories
from cadesk.tables.checks import MAX_VALUE

NOUNS = ("row", "column")
IN_BLOCKS = Note("An axis has inertia 1: the table falls into blocks that share no row or column.")


def chosen_lines(spec: CaSpec, sides: tuple[Categories, Categories], role: str) -> list[Mask]:
    return [side.mask(getattr(spec, f"{role}_{name}")) for side, name in zip(sides, SIDE_NAMES, strict=True)]


def listed_lines(counts: Counts, side: int, chosen: Mask) -> str:
    labels = counts.sides[side].take(chosen).labels
    return f"{NOUNS[side]}{'s' * (len(labels) > 1)} {listed(labels)}"


def lines_of(values: np.ndarray, side: int) -> np.ndarray:
    """The cells with this side's categories in the rows."""
    return values.T if side else values


def block_of(values: np.ndarray, rows: Mask, columns: Mask) -> np.ndarray:
    """The chosen cells, without a copy when that is all of them."""
    return values if rows.all() and columns.all() else values[np.ix_(rows, columns)]


def check_magnitude(values: Floats, included: Mask | bool = True) -> None:
    if ((values > MAX_VALUE) & included).any():
        raise InputError(f"A cell holds more than {MAX_VALUE:g}, which is too large to compute with.")
