"""Standardise, restrict, decompose."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from cadesk.engine.arrays import Floats, frozen, margins
from cadesk.engine.subspace import Space

_LEAST_CELLS_FOR_CROSS_PRODUCT = 10_000
# An eigenvalue of Z′Z above this share of the largest keeps ten digits.
_CLEAR_SHARE = 1e-6


@dataclass(frozen=True)
class Axes:
    """Z ≈ left · diag(values) · right′, with left (n, k) and right (m, k) of unit length."""

    values: Floats
    left: Floats
    right: Floats

    def __post_init__(self) -> None:
        for array in (self.values, self.left, self.right):
            frozen(array)

    def matrix(self, count: int | None = None) -> Floats:
        return (self.left[:, :count] * self.values[:count]) @ self.right[:, :count].T

    def first(self, count: int) -> "Axes":
        return Axes(self.values[:count], self.left[:, :count].copy(), self.right[:, :count].copy())

    def seen_from(self, side: int) -> "Axes":
        """With the vectors of this side (0 for rows, 1 for columns) on the left."""
        return Axes(self.values, self.right, self.left) if side else self

    def signed(self, signs: Floats) -> "Axes":
        return Axes(self.values, self.left * signs, self.right * signs)


@dataclass(frozen=True)
class Standardised:
    """Z = Dr^-½ (P − Q) Dc^-½ with the masses r and c."""

    z: Floats
    row_mass: Floats
    column_mass: Floats


def masses(counts: Floats) -> tuple[Floats, Floats, float]:
    """Each row's and each column's share of the total, and that total."""
    rows, columns = margins(counts)
    total = rows.sum()
    return rows / total, columns / total, total


def independence(counts: Floats) -> Floats:
    rows, columns = margins(counts)
    return np.outer(rows / rows.sum(), columns, out=np.empty_like(counts, float))


def standardise(counts: Floats, expected: Floats | None = None) -> Standardised:
    """Residuals from `expected` (independence by default), for counts with no empty margin."""
    rows, columns, total = masses(counts)
    # Centring first keeps the digits of a faint association, and leaves no trivial axis.
    z = counts - (independence(counts) if expected is None else expected)
    z *= 1 / (total * np.sqrt(rows))[:, None]
    z *= 1 / np.sqrt(columns)
    return Standardised(frozen(z), frozen(rows), frozen(columns))


def restrict(z: Floats, rows: Space, columns: Space) -> Floats:
    return columns.project(rows.project(z).T).T


def inertia(z: Floats) -> float:
    return float(np.einsum("ij,ij->", z, z))


def noise_floor(z: Floats) -> float:
    """Entries of Z are differences of numbers of order one, so rounding error is absolute."""
    return 8 * max(z.shape) * float(np.finfo(float).eps)


def decompose(z: Floats) -> Axes:
    """Every axis of Z that stands above rounding error."""
    # numpy's SVD releases the GIL and scipy's does not, which would freeze the window.
    left, values, right = np.linalg.svd(z, full_matrices=False)
    rank = int((values > noise_floor(z) * max(1.0, values[0])).sum())
    return Axes(values[:rank], left[:, :rank], right[:rank].T)


def leading_axes(z: Floats, count: int) -> tuple[Axes, Floats]:
    """The first `count` axes, and the singular values of all."""
    if z.size >= _LEAST_CELLS_FOR_CROSS_PRODUCT and (found := _from_cross_product(z, count)):
        return found
    axes = decompose(z)
    return axes.first(count), axes.values


def _from_cross_product(z: Floats, count: int) -> tuple[Axes, Floats] | None:
    """Several times faster than an SVD. Squaring loses the digits of weak axes, so with any it gives up."""
    tall = z if len(z) >= z.shape[1] else z.T
    squares, vectors = np.linalg.eigh(tall.T @ tall)
    floor = noise_floor(z) * max(1.0, np.sqrt(abs(squares[-1])))
    is_clear = squares > max(_CLEAR_SHARE * squares[-1], floor**2)
    if inertia(tall @ vectors[:, ~is_clear]) > floor**2 * (~is_clear).sum():
        return None
    values, short = np.sqrt(squares[is_clear])[::-1], vectors[:, is_clear][:, ::-1][:, :count].copy()
    long = tall @ short / values[:count]
    return Axes(values[:count], *((long, short) if tall is z else (short, long))), values


def split_inertia(z: Floats, rows: Space, columns: Space) -> tuple[float, float, float, float]:
    """The inertia within both spaces, the rows' only, the columns' only, and neither."""
    inside = rows.project(z).T
    outside = z.T - inside
    both, columns_only = columns.project(inside), columns.project(outside)
    return inertia(both), inertia(inside - both), inertia(columns_only), inertia(outside - columns_only)


def conventional_signs(vectors: Floats, labels: Sequence[str]) -> Floats:
    """±1 per axis, so that the point that contributes most is positive.

    Points that tie are told apart by label, since their position and last digits are accidents.
    """
    signs = np.ones(vectors.shape[1])
    for axis, vector in enumerate(vectors.T):
        size = np.abs(vector)
        leader = min(
            np.flatnonzero(size >= size.max() * (1 - 1e-7)).tolist(), key=lambda point: labels[point]
        )
        signs[axis] = -1 if vector[leader] < 0 else 1
    return signs
