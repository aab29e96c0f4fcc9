"""Which cells are structural zeros, missing or set aside, and how rows pair with columns."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from cadesk.analyses.ca.spec import CELL_FIELDS, CaSpec
from cadesk.analyses.method import CellKey, changed
from cadesk.tables.categories import Categories

BY_POSITION = "Rows and columns carry different labels, so they are paired by position."


@dataclass(frozen=True)
class Diagonal:
    cells: list[CellKey]
    by_label: bool


def diagonal(rows: Categories, columns: Categories) -> Diagonal:
    """By label, whatever its letter case, when one side's labels are all on the other; else by position."""
    for spelled in (str, str.casefold):
        ours, theirs = (
            dict(zip(map(spelled, side.labels), side.keys, strict=True)) for side in (rows, columns)
        )
        shared = [(key, theirs[label]) for label, key in ours.items() if label in theirs]
        if len(shared) == min(len(rows), len(columns)) and len(ours) + len(theirs) == len(rows) + len(
            columns
        ):
            return Diagonal(shared, by_label=True)
    return Diagonal(list(zip(rows.keys, columns.keys, strict=False)), by_label=False)


def triangle(pairs: Diagonal, upper: bool) -> list[CellKey]:
    first, second = np.triu_indices(len(pairs.cells), 1)
    rows, columns = (first, second) if upper else (second, first)
    return [(pairs.cells[row][0], pairs.cells[column][1]) for row, column in zip(rows, columns, strict=True)]


def marks(spec: CaSpec, diagonal_cells: Iterable[CellKey]) -> dict[CellKey, str]:
    found: dict[CellKey, str] = {}
    for state, field in CELL_FIELDS.items():
        cells = getattr(spec, field)
        found |= dict.fromkeys(diagonal_cells if cells == "diagonal" else cells, state)
    return found


def with_marks(spec: CaSpec, cells: dict[CellKey, str | None]) -> CaSpec:
    lists = {field: tuple(c for c in cells if cells[c] == state) for state, field in CELL_FIELDS.items()}
    return changed(spec, **lists)
