"""Correspondence analysis in three steps: standardise, restrict, decompose.

Böckenholt & Takane, equations (5.2) to (5.4); Borg & Groenen, equation (24.5).
"""

from collections.abc import Sequence

import numpy as np

from cadesk.base.records import record
from cadesk.engine.arrays import Floats, frozen, margins
from cadesk.engine.subspace import Space

_LEAST_CELLS_FOR_CROSS_PRODUCT = 10_000
# An eigenvalue of Z′Z above this share of the largest keeps ten digits.
_CLEAR_SHARE = 1e-6


@record
class Axes:
    """Z ≈ left · diag(values) · right′, with left (n, k) and right (m, k) of unit length."""

    values: Floats
    left: Floats
    right: Floats

    def __post_init__(self) -> None:
        for array in (self.values, self.left, self.right):
            frozen(array)

    def matrix(self, count: int | None = None) -> Floats:
        """left · diag(values) · right′ (n, m), from the first `count` axes or from all."""
        return (self.left[:, :count] * self.values[:count]) @ self.right[:, :count].T

    def first(self, count: int) -> "Axes":
        """The first `count` axes, as copies that let the others be freed."""
        return Axes(self.values[:count], self.left[:, :count].copy(), self.right[:, :count].copy())

    def seen_from(self, side: int) -> "Axes":
        """With the vectors of this side (0 for rows, 1 for columns) on the left."""
        return Axes(self.values, self.right, self.left) if side else self

    def signed(self, signs: Floats) -> "Axes":
        """With both vectors of each axis multiplied by its entry of `signs` (k,)."""
        return Axes(self.values, self.left * signs, self.right * signs)


@record
class Standardised:
    """Z = Dr^-½ (P − Q) Dc^-½ (I, J), with the masses r (I,) and c (J,).

    With independence for Q, this is Böckenholt & Takane's equation (5.2).
    """

    z: Floats
    row_mass: Floats
    column_mass: Floats


def masses(counts: Floats) -> tuple[Floats, Floats, float]:
    """The shares of the rows (I,) and of the columns (J,) in the total of `counts` (I, J), and that total."""
    rows, columns = margins(counts)
    total = rows.sum()
    return rows / total, columns / total, total


def independence(counts: Floats) -> Floats:
    """The counts (I, J) that the margins of `counts` (I, J) give under independence."""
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
    """Πr Z Πc (I, J): Z projected on the spaces of both sides.

    Böckenholt & Takane, equation (5.3) by the null-space method and (5.4) by reparametrization.
    """
    return columns.project(rows.project(z).T).T


def inertia(z: Floats) -> float:
    """The sum of squares of Z (I, J). For the residuals from independence it is χ² / n."""
    return float(np.einsum("ij,ij->", z, z))


def noise_floor(z: Floats) -> float:
    """The size below which a singular value of Z (I, J) is rounding error.

    Entries of Z are differences of numbers of order one, so that error is absolute.
    """
    return 8 * max(z.shape) * float(np.finfo(float).eps)


def decompose(z: Floats) -> Axes:
    """The SVD Z = U Λ V′ of Z (I, J), with every axis that stands above rounding error.

    Böckenholt & Takane, equation (5.2).
    """
    # numpy's SVD releases the GIL and scipy's does not, which would freeze the window.
    left, values, right = np.linalg.svd(z, full_matrices=False)
    rank = int((values > noise_floor(z) * max(1.0, values[0])).sum())
    return Axes(values[:rank], left[:, :rank], right[:rank].T)


def leading_axes(z: Floats, count: int) -> tuple[Axes, Floats]:
    """The first `count` axes of Z (I, J), and the singular values (rank,) of all."""
    found = _from_cross_product(z, count) if z.size >= _LEAST_CELLS_FOR_CROSS_PRODUCT else None
    if found:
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
    values = np.sqrt(squares[is_clear])[::-1]
    short = vectors[:, is_clear][:, ::-1][:, :count].copy()
    long = tall @ short / values[:count]
    if tall is z:
        return Axes(values[:count], long, short), values
    return Axes(values[:count], short, long), values


def split_inertia(z: Floats, rows: Space, columns: Space) -> tuple[float, float, float, float]:
    """The inertia of Z (I, J) within both spaces, the rows' only, the columns' only, and neither.

    These are the four parts in Böckenholt & Takane, section 5.2.3, in their order.
    """
    inside = rows.project(z).T
    outside = z.T - inside
    both = columns.project(inside)
    columns_only = columns.project(outside)
    return inertia(both), inertia(inside - both), inertia(columns_only), inertia(outside - columns_only)


def conventional_signs(vectors: Floats, labels: Sequence[str]) -> Floats:
    """±1 (k,) for `vectors` (n, k), so that the point that contributes most to an axis is positive.

    Points that tie are told apart by label, since their position and last digits are accidents.
    """
    signs = np.ones(vectors.shape[1])
    for axis, vector in enumerate(vectors.T):
        size = np.abs(vector)
        largest = np.flatnonzero(size >= size.max() * (1 - 1e-7)).tolist()
        leader = min(largest, key=lambda point: labels[point])
        signs[axis] = -1 if vector[leader] < 0 else 1
    return signs
