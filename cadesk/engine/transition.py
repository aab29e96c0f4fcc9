"""Placing any points on fitted axes: the transition formulas, Borg & Groenen's (24.7) and (24.8).

A point is a line of the matrix that was decomposed, divided by the root of its weight: for a table of counts,
its profile's departure from the average, in the χ² metric. Many such lines are never held as one array.
"""

from typing import Any, Protocol

import numpy as np

from cadesk.base.records import record
from cadesk.engine.answers.indicator import Indicator
from cadesk.engine.arrays import Floats, Mask
from cadesk.engine.subspace import Space, Subspace

_VECTORS_AT_ONCE = 8  # each takes a number for every case


class Lines(Protocol):
    """n points, each with m entries."""

    def times(self, vectors: Floats) -> Floats:
        """(n, k), for `vectors` (m, k)."""

    def squared_lengths(self, within: Space | None) -> Floats:
        """(n,), of their projections on a space, or of the whole lines."""


@record(kw_only=True)
class Transition:
    """Singular `values` (k,), and the other side's unit `vectors` (m, k), which lie `within` a space.

    Axes fitted one by one are `oblique`. Any `mixing` (k, k) says what each takes of the earlier ones.
    """

    values: Floats
    vectors: Floats
    within: Space | None = None
    oblique: bool = False
    mixing: Floats | None = None

    def principal(self, lines: Lines) -> Floats:
        """The principal coordinates (n, k)."""
        return lines.times(self.vectors if self.mixing is None else self.vectors @ self.mixing)


@record(kw_only=True)
class Placement:
    """Coordinates (n, k), and the squared distances (n,) that each cos² is a share of."""

    standard: Floats
    principal: Floats
    squared_distance: Floats


def place(lines: Lines, transition: Transition) -> Placement:
    """The n `lines` on k axes. Principal coordinates are the lines times the other side's unit vectors."""
    principal = transition.principal(lines)
    distance = lines.squared_lengths(transition.within)
    if transition.oblique:
        distance = oblique_distances(distance, lines.times(transition.vectors), principal, transition.vectors)
    return Placement(standard=principal / transition.values, principal=principal, squared_distance=distance)


def oblique_distances(lengths: Floats, products: Floats, principal: Floats, vectors: Floats) -> Floats:
    """A point's squares on the axes, plus the square of what they miss (n,). That keeps its quality within 1.

    `lengths` (n,) are the lines' squared lengths, and `products` (n, k) the lines times `vectors` (m, k). On
    orthogonal axes the answer is `lengths` again.
    """
    missed = lengths + (principal * (principal @ (vectors.T @ vectors) - 2 * products)).sum(axis=1)
    return (principal**2).sum(axis=1) + np.maximum(missed, 0)


def mixing_of(products: Floats, wanted: Floats) -> Floats:
    """The `mixing` (k, k) that takes the active lines' `products` (n, k) to their coordinates (n, k)."""
    return np.linalg.lstsq(products, wanted, rcond=None)[0]


@record
class DenseLines:
    """`Lines` that are held as one array."""

    values: Floats  # (n, m)

    def times(self, vectors: Floats) -> Floats:
        """(n, k), for `vectors` (m, k)."""
        return self.values @ vectors

    def squared_lengths(self, within: Space | None) -> Floats:
        """(n,), of the lines or of their projections on a space."""
        values = self.values if within is None else within.project(self.values.T).T
        return np.einsum("ij,ij->i", values, values)


@record
class SparseProfiles:
    """`profiles` is a sparse matrix (n, m) whose rows add up to 1, and `mass` (m,) their average."""

    profiles: Any
    mass: Floats

    def times(self, vectors: Floats) -> Floats:
        """(n, k), for `vectors` (m, k)."""
        scores = vectors / np.sqrt(self.mass)[:, None]
        return self.profiles @ scores - self.mass @ scores

    def squared_lengths(self, within: Space | None) -> Floats:
        """(n,): the squared χ² distances from the average profile."""
        assert within is None  # a sparse table takes no constraints
        return self.profiles.power(2) @ (1 / self.mass) - 1


@record(kw_only=True)
class AnswerProfiles:
    """The rows of an indicator matrix, with `answered` (n,) answers each.

    The categories have `mass` (K,), and only the m that are `shown` (K,) count.
    """

    indicator: Indicator
    answered: Floats
    mass: Floats
    shown: Mask

    def times(self, vectors: Floats) -> Floats:
        """(n, k), for `vectors` (m, k)."""
        scores = np.zeros((len(self.mass), vectors.shape[1]))
        scores[self.shown] = vectors / np.sqrt(self.mass[self.shown])[:, None]
        products = self.indicator.scores(scores)
        products /= self.answered[:, None]
        products -= self.mass @ scores
        return products

    def squared_lengths(self, within: Space | None) -> Floats:
        """(n,): the squared χ² distances from the average profile, or their part within a space."""
        assert within is None or isinstance(within, Subspace)
        is_free = self.shown.copy()
        if within:
            is_free[self.shown] = ~within.bound
        inverses, hits = self.indicator.scores(np.column_stack([is_free / self.mass, is_free])).T
        lengths = inverses / self.answered**2 - 2 * hits / self.answered + self.mass[is_free].sum()
        if within:
            lengths += self._squares_on(within.basis) - self._squares_on(within.removed)
        # A difference of sums leaves rounding error where a case lies at the centre.
        return np.where(lengths > 1e-11, lengths, 0)

    def _squares_on(self, basis: Floats) -> Floats:
        squares = np.zeros(len(self.answered))
        for start in range(0, basis.shape[1], _VECTORS_AT_ONCE):
            squares += (self.times(basis[:, start : start + _VECTORS_AT_ONCE]) ** 2).sum(axis=1)
        return squares
