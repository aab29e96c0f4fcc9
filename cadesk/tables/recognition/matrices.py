"""Telling a matrix of distances or correlations from a table of cases."""

from typing import Literal

import numpy as np

from cadesk.engine.arrays import Floats
from cadesk.tables.column import Column
from cadesk.tables.editing.edits import delete_columns, delete_rows
from cadesk.tables.table import Table

MatrixKind = Literal["distances", "correlations", "covariances"]
MAX_SIZE = 3000
_MOST_EXTRA_LINES = 3


def matrix_kind(table: Table) -> MatrixKind | None:
    """A square table with a fitting diagonal, which is symmetric or has an empty half."""
    columns = table.data_columns
    if table.height != len(columns) or not 3 <= table.height <= MAX_SIZE:
        return None
    if not all(column.holds_numbers or not column.level_count for column in columns):
        return None
    values = table.matrix(_in_the_order_of_rows(table))
    own = values.diagonal()
    below = np.tri(len(values), k=-1, dtype=bool)
    lower = values[below]
    upper = values.T[below]
    if np.isnan(lower).all() and np.isnan(upper).all():
        return None
    is_half = np.isnan(lower).all() or np.isnan(upper).all()
    is_symmetric = is_half or _are_mirrored(lower, upper)
    largest = np.nanmax(np.abs([lower, upper]))
    if (own == 1).all() and largest <= 1 and (is_symmetric or _has_fractions(lower)):
        return "correlations"
    if (own == 100).all() and largest <= 100 and is_symmetric:
        return "correlations"
    # Two groups' correlations, one in each half, rise and fall together and stay below 100.
    if np.isnan(own).all() and not is_symmetric and largest < 100 and _are_alike(lower, upper):
        return "correlations"
    if not is_symmetric:
        return None
    if np.nan_to_num(own).any():
        return "covariances" if _are_covariances(values) else None
    return "correlations" if np.isnan(own).all() and largest <= 1 else "distances"


def square_part(table: Table) -> Table:
    """Without a few lines, such as totals or remarks, that only one side has. Else the table itself."""
    columns = table.data_columns
    if table.height > MAX_SIZE or abs(table.height - len(columns)) > _MOST_EXTRA_LINES:
        return table
    shared = set(table.row_labels) & {column.name for column in columns}
    rows = [at for at, label in enumerate(table.row_labels) if label not in shared]
    extra = [table.position(column) for column in columns if column.name not in shared]
    if len(shared) < 3 or not 0 < max(len(rows), len(extra)) <= _MOST_EXTRA_LINES:
        return table
    return delete_columns(delete_rows(table, rows), extra)


def _in_the_order_of_rows(table: Table) -> list[Column]:
    by_name = {column.name: column for column in table.data_columns}
    are_same = len(by_name) == table.height and by_name.keys() == set(table.row_labels)
    return [by_name[label] for label in table.row_labels] if are_same else table.data_columns


def _are_mirrored(lower: Floats, upper: Floats) -> bool:
    """A gap or a typo does not make it another kind of table. The analysis will point to it."""
    are_equal = np.isclose(lower, upper, equal_nan=True)
    # In a sparse table, most pairs are alike by being empty.
    is_telling = (np.nan_to_num(lower) != 0) | (np.nan_to_num(upper) != 0)
    return bool(are_equal.all() or are_equal[is_telling].sum() >= max(0.8 * is_telling.sum(), 5))


def _has_fractions(values: Floats) -> bool:
    return bool(np.nan_to_num(values % 1).any())


def _are_alike(lower: Floats, upper: Floats) -> bool:
    return len(lower) >= 15 and bool(np.abs(lower - upper).mean() < 0.3 * np.abs(lower + upper).mean() / 2)


def _are_covariances(values: Floats) -> bool:
    """No covariance exceeds the product of two standard deviations. Whole numbers are rather counts."""
    own = values.diagonal()
    if not ((own > 0).all() and _has_fractions(values)):
        return False
    deviations = np.sqrt(own)
    return not (np.abs(values) > 1.001 * np.outer(deviations, deviations)).any()
