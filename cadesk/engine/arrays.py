"""Array types and the few linear-algebra helpers that the whole engine shares."""

from collections.abc import Iterator
from typing import Any, Literal, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.integer[Any]]
Mask = NDArray[np.bool_]
Random: TypeAlias = "np.random.Generator"  # in quotes, so that numpy.random is loaded only when used

# Directions shorter than this, among vectors of length one, are rounding error.
RANK_TOLERANCE = 1e-9

_CACHED_CELLS = 24_000  # work on this many stays in the processor’s cache

_Array = TypeVar("_Array", bound=np.ndarray)


def frozen(array: _Array) -> _Array:
    """The same array, made read-only."""
    array.flags.writeable = False
    return array


def ratio(numerator: Any, denominator: Any, otherwise: float = np.nan) -> Floats:
    """Element-wise division, with `otherwise` where the denominator is zero."""
    shape = np.broadcast_shapes(np.shape(numerator), np.shape(denominator))
    return np.divide(numerator, denominator, out=np.full(shape, otherwise, float), where=denominator != 0)


def margins(table: Floats) -> tuple[Floats, Floats]:
    """The sums of the rows (I,) and of the columns (J,) of a table (I, J)."""
    return table @ np.ones(table.shape[1]), np.ones(len(table)) @ table


def in_pieces(*tables: NDArray[Any]) -> Iterator[list[NDArray[Any]]]:
    """The same cells of each table, flat, and few enough at a time to stay in the cache."""
    order: Literal["C", "F"] = "F" if tables[0].flags.f_contiguous else "C"
    cells = [table.ravel(order) for table in tables]
    for start in range(0, tables[0].size, _CACHED_CELLS):
        yield [one[start : start + _CACHED_CELLS] for one in cells]


def unit_columns(matrix: Floats) -> Floats:
    """`matrix` (n, m) with each column scaled to length one. A column of zeros stays so."""
    # Dividing by the largest entry first keeps the squares from overflowing.
    scaled = ratio(matrix, np.abs(matrix).max(axis=0, initial=0), 0)
    return ratio(scaled, np.linalg.norm(scaled, axis=0), 0)


def orthonormal(matrix: Floats) -> Floats:
    """An orthonormal basis (n, rank) for columns (n, m) that were of length one before any projection."""
    if not matrix.size:
        return np.zeros((len(matrix), 0))
    vectors, values, _ = np.linalg.svd(matrix, full_matrices=False)
    return vectors[:, values > RANK_TOLERANCE]


def null_space(matrix: Floats) -> Floats:
    """An orthonormal basis (m, m − rank) of the x with matrix @ x = 0, for entries (n, m) of order one."""
    if not matrix.size:
        return np.eye(matrix.shape[1])
    _, values, right = np.linalg.svd(matrix, full_matrices=len(matrix) < matrix.shape[1])
    return right[int((values > RANK_TOLERANCE).sum()) :].T


def group_sums(groups: Ints, values: Floats, count: int = 0) -> Floats:
    """The sum of `values` (n,) in each of the `groups` (n,), for at least `count` groups."""
    # numpy declares that bincount gives integers, which with weights it does not.
    return np.bincount(groups, values, count).astype(float, copy=False)
