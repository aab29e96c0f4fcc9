"""Standardise, restrict, decompose."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from cadesk.engine.arrays import Floats, frozen
from cadesk.engine.subspace import Space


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

    def signed(self, signs: Floats) -> "Axes":
        return Axes(self.values, self.left * signs, self.right * signs)


@dataclass(frozen=True)
class Standardised:
    """Z = Dr^-½ (P − Q) Dc^-½ with the masses r and c."""

    z: Floats
    row_mass: Floats
    column_mass: Floats


def independence(counts: Floats) -> Floats:
    return np.outer(counts.sum(axis=1) / counts.sum(), counts.sum(axis=0))


def standardise(counts: Floats, expected: Floats | None = None) -> Standardised:
    """Residuals from `expected` (independence by default), for counts with no empty margin."""
    total = counts.sum()
    rows, columns = counts.sum(axis=1) / total, counts.sum(axis=0) / total
    # Centring first keeps the digits of a faint association, and leaves no trivial axis.
    z = (counts - (independence(counts) if expected is None else expected)) / total
    z /= np.sqrt(rows)[:, None]
    z /= np.sqrt(columns)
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
