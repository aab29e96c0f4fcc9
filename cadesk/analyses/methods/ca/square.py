"""Tables that have the same categories as rows and as columns."""

from collections.abc import Sequence

import numpy as np

from cadesk.analyses.constraints.kinds import SameScore, kind_name
from cadesk.base.messages import Fix, InputError, Note, listed
from cadesk.engine.arrays import Ints
from cadesk.results.parts.cells import Cells
from cadesk.results.result import Result
from cadesk.tables.categories import Categories
from cadesk.tables.pairing import Diagonal

# Labels are compared at each refresh of the window.
MAX_COMPARED_LABELS = 5000
# Of the inertia. In a smaller table, the diagonal is too much of the table to do without.
_HEAVY_DIAGONAL = 0.5
_LEAST_FOR_DIAGONAL = 4


def share_labels(sides: Sequence[Categories]) -> bool:
    """Whether some label names both a row and a column."""
    rows, columns = sides
    if max(len(rows), len(columns)) > MAX_COMPARED_LABELS:
        return False
    return not {label.casefold() for label in rows.labels}.isdisjoint(map(str.casefold, columns.labels))


def square_kinds(sides: Sequence[Categories]) -> tuple[str, ...]:
    """The constraints that only such a table takes. A line of totals can keep it from being quite square."""
    rows, columns = sides
    return (kind_name(SameScore),) if len(rows) == len(columns) or share_labels(sides) else ()


def mirror_of(rows: Categories, columns: Categories, pairing: Diagonal, subject: str, fix: Fix) -> Ints:
    """The position of each row's own column. `subject` is what needs one."""
    if len(rows) != len(columns):
        raise InputError(
            f"{subject} needs a square table, but what is active is {len(rows)} by {len(columns)}.", fix
        )
    partner = dict(pairing.cells)
    lonely = [rows.label(key) for key in rows.keys if partner.get(key) not in columns.index]
    if lonely:
        raise InputError(
            f"{subject} needs an active column for each row; there is none for {listed(lonely)}.", fix
        )
    return np.array([columns.index[partner[key]] for key in rows.keys])


def diagonal_notes(result: Result) -> list[Note]:
    """About the free map of a complete table, in which those who stay may hide those who move."""
    cells = result.required(Cells)
    rows, columns = (points.categories for points in result.active)
    pairing = cells.diagonal
    if not (pairing and pairing.by_label and result.geometry.total and len(rows) >= _LEAST_FOR_DIAGONAL):
        return []
    pairs = [(row, column) for row, column in pairing.cells if row in rows.index and column in columns.index]
    own = [rows.index[row] for row, _ in pairs], [columns.index[column] for _, column in pairs]
    excess = np.maximum(cells.completed[own] - cells.expected[own], 0)
    share = (excess**2 / cells.expected[own]).sum() / cells.total / result.geometry.total
    if share <= _HEAVY_DIAGONAL:
        return []
    text = (
        f"The diagonal, where row and column are the same, gives {share:.0%} of the inertia. "
        "Without it, the map shows only the moves between categories."
    )
    return [Note(text, (Fix("Set the diagonal aside", {"excluded_cells": "diagonal"}),))]
