"""Which column belongs to which row, in a table that has the same categories on both sides."""

import numpy as np

from cadesk.base.records import record
from cadesk.tables.categories import Categories

BY_POSITION = "Rows and columns carry different labels, so they are paired by position."


@record
class Diagonal:
    cells: list[tuple[str, str]]
    by_label: bool


def diagonal(rows: Categories, columns: Categories) -> Diagonal:
    """By label, whatever its letter case, when one side's labels are all on the other; else by position."""
    for spelled in (str, str.casefold):
        ours, theirs = (
            dict(zip(map(spelled, side.labels), side.keys, strict=True)) for side in (rows, columns)
        )
        shared = [(key, theirs[label]) for label, key in ours.items() if label in theirs]
        are_distinct = len(ours) == len(rows) and len(theirs) == len(columns)
        if are_distinct and len(shared) == min(len(rows), len(columns)):
            return Diagonal(shared, by_label=True)
    return Diagonal(list(zip(rows.keys, columns.keys, strict=False)), by_label=False)


def triangle(pairs: Diagonal, upper: bool) -> list[tuple[str, str]]:
    first, second = np.triu_indices(len(pairs.cells), 1)
    rows, columns = (first, second) if upper else (second, first)
    return [(pairs.cells[row][0], pairs.cells[column][1]) for row, column in zip(rows, columns, strict=True)]
