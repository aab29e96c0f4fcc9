"""Subspaces of score vectors: the one mechanism behind every linear constraint.

Vectors here are scores times the root of the mass, so that the mass metric is the ordinary one.
No projector is ever formed: a subspace holds thin bases and applies them.
"""

from collections.abc import Sequence
from typing import Protocol

import numpy as np

from cadesk.base.records import record
from cadesk.engine.arrays import Floats, Ints, Mask, null_space, orthonormal, unit_columns


class Space(Protocol):
    """A linear space of vectors (n,)."""

    @property
    def dimension(self) -> int: ...

    def project(self, vectors: Floats) -> Floats:
        """The orthogonal projection (n, k) of each column of `vectors` (n, k)."""


@record
class Span:
    """The scores of `members` (m,) are a combination of the columns of `design` (m, k)."""

    members: Ints
    design: Floats


@record
class Subspace:
    """Free outside `bound` (n,), within `basis` (n, b) on it, and orthogonal to `removed` (n, a).

    Both matrices have orthonormal columns.
    """

    bound: Mask
    basis: Floats
    removed: Floats

    @property
    def dimension(self) -> int:
        return int((~self.bound).sum()) + self.basis.shape[1] - self.removed.shape[1]

    def project(self, vectors: Floats) -> Floats:
        """The projection (n, k) of `vectors` (n, k): Böckenholt & Takane's Q and O at once."""
        inside = vectors - self.removed @ (self.removed.T @ vectors)
        if self.bound.any():
            inside[self.bound] = self.basis[self.bound] @ (self.basis.T @ inside)
        return inside


@record
class Difference:
    """What is left of `outer` beside `inner`, which must lie within it."""

    outer: Space
    inner: Space

    @property
    def dimension(self) -> int:
        return self.outer.dimension - self.inner.dimension

    def project(self, vectors: Floats) -> Floats:
        """The projection (n, k) of `vectors` (n, k)."""
        return self.outer.project(vectors) - self.inner.project(vectors)


@record
class Sum:
    """Two orthogonal spaces together."""

    first: Space
    second: Space

    @property
    def dimension(self) -> int:
        return self.first.dimension + self.second.dimension

    def project(self, vectors: Floats) -> Floats:
        """The projection (n, k) of `vectors` (n, k)."""
        return self.first.project(vectors) + self.second.project(vectors)


def subspace(mass: Floats, spans: Sequence[Span] = (), equations: Sequence[Floats] = ()) -> Subspace:
    """The scores x (n,) that lie in every span and have g′x = 0 for each column g of the equations (n, a).

    An equation is a column of G in Böckenholt & Takane's null-space method, equation (5.3). A span is an M of
    their reparametrization method, equation (5.4).
    """
    root = np.sqrt(mass)
    bound = np.zeros(len(mass), bool)
    basis: Floats = np.zeros((len(mass), 0))
    for span in spans:
        design = np.zeros((len(mass), span.design.shape[1]))
        design[span.members] = span.design * root[span.members, None]
        members = np.zeros(len(mass), bool)
        members[span.members] = True
        basis = _intersect(bound, basis, members, orthonormal(unit_columns(design)))
        bound = bound | members
    nothing = np.zeros((len(mass), 0))
    normals = unit_columns(np.hstack([nothing, *equations]) / root[:, None])
    return Subspace(bound, basis, orthonormal(Subspace(bound, basis, nothing).project(normals)))


def _intersect(bound: Mask, basis: Floats, members: Mask, design: Floats) -> Floats:
    overlap = bound & members
    if not overlap.any():
        return np.hstack([basis, design])
    agreeing = null_space(np.hstack([basis[overlap], -design[overlap]]))
    known = basis.shape[1]
    return orthonormal(np.where(bound[:, None], basis @ agreeing[:known], design @ agreeing[known:]))


def score_basis(space: Space, mass: Floats) -> Floats:
    """An orthonormal basis (n, dimension) of the scores themselves, not times the root of `mass` (n,)."""
    vectors = orthonormal(space.project(np.eye(len(mass))))
    return orthonormal(vectors / np.sqrt(mass / mass.min())[:, None])


def same_space(first: Space, second: Space, size: int) -> bool:
    """Whether two spaces of vectors (size,) are one. Different ones project a generic vector apart."""
    probe = np.random.default_rng(0).standard_normal((size, 1))
    if first.dimension != second.dimension:
        return False
    return np.allclose(first.project(probe), second.project(probe), rtol=0, atol=1e-8)


def contains(outer: Space, inner: Space, size: int) -> bool:
    """Whether `inner` lies within `outer`, judged by a generic vector (size,) of it."""
    probe = inner.project(np.random.default_rng(0).standard_normal((size, 1)))
    return np.allclose(outer.project(probe), probe, rtol=0, atol=1e-8)


def polynomial(positions: Floats, degree: int) -> Floats:
    """A well-conditioned design (n, degree + 1) for polynomials in the `positions` (n,).

    With the constant, Böckenholt & Takane's designs (5.5) and (5.7) span the one of degree 1.
    """
    centred = positions - (positions.max() + positions.min()) / 2
    degree = min(degree, len(np.unique(positions)) - 1)
    return np.polynomial.chebyshev.chebvander(centred / (np.abs(centred).max() or 1), degree)


def both_forms(space: Space, mass: Floats, centred: bool = True) -> tuple[Floats, Floats]:
    """Böckenholt & Takane's null-space matrix G (n, a) and design M (n, b), for a person to read.

    For centred scores neither holds the constant: scores are M·b plus a constant, and G′x = 0 whatever
    constant is added. Both are in echelon form, so ties read as 1 and −1.
    """
    root = np.sqrt(mass)[:, None]
    scores = orthonormal(space.project(np.eye(len(mass)))) / root
    if centred:
        design = orthonormal(unit_columns(scores - scores[:1]))
        spanned = np.hstack([design, unit_columns(np.ones_like(root))])
    else:
        design = spanned = orthonormal(unit_columns(scores))
    return _echelon(null_space(spanned.T)), _echelon(design)


def _echelon(basis: Floats) -> Floats:
    rows = basis.T.copy()
    done = 0
    for column in range(rows.shape[1]):
        if done == len(rows):
            break
        pivot = done + int(np.abs(rows[done:, column]).argmax())
        if abs(rows[pivot, column]) < 1e-8:
            continue
        rows[[done, pivot]] = rows[[pivot, done]]
        rows[done] /= rows[done, column]
        others = np.arange(len(rows)) != done
        rows[others] -= np.outer(rows[others, column], rows[done])
        done += 1
    return np.round(rows.T, 12) + 0.0
