"""Telling a matrix of distances or correlations from a table of cases."""

from typing import Literal

import numpy as np

from cadesk.engine.arrays import Floats
from cadesk.tables.table import Table

MatrixKind = Literal["distances", "correlations", "covariances"]
MAX_SIZE = 3000


def matrix_kind(table: Table) -> MatrixKind | None:
    """A square table with a fitting diagonal, which is symmetric or has an empty half."""
    columns = table.data_columns
    if table.height != len(columns) or not 3 <= table.height <= MAX_SIZE:
        return None
    if not all(column.holds_numbers or not column.level_count for column in columns):
        return None
    values = table.matrix(columns)
    own = values.diagonal()
    below = np.tri(len(values), k=-1, dtype=bool)
    lower = values[below]
    upper = values.T[below]
    if np.isnan(lower).all() and np.isnan(upper).all():
        return None
    is_half = np.isnan(lower).all() or np.isnan(upper).all()
    is_symmetric = is_half or np.allclose(lower, upper, equal_nan=True)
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
