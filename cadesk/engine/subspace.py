"""Subspaces of score vectors: the one mechanism behind every linear constraint.

Vectors here are scores times the root of the mass, so that the mass metric is the ordinary one.
No projector is ever formed: a subspace holds thin bases and applies them.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from cadesk.engine.arrays import Floats, Ints, Mask, null_space, orthonormal, unit_columns


class Space(Protocol):
    @property
    def dimension(self) -> int: ...

    def project(self, vectors: Floats) -> Floats:
        """The orthogonal projection of each column of `vectors` (n, k)."""


@dataclass(frozen=True)
class Span:
    """The scores of `members` (m,) are a combination of the columns of `design` (m, k)."""

    members: Ints
    design: Floats


@dataclass(frozen=True)
class Subspace:
    """Free outside `bound`, within `basis` on it, and orthogonal to `removed`."""

    bound: Mask
    basis: Floats
    removed: Floats

    @property
    def dimension(self) -> int:
        return int((~self.bound).sum()) + self.basis.shape[1] - self.removed.shape[1]

    def project(self, vectors: Floats) -> Floats:
        inside = vectors - self.removed @ (self.removed.T @ vectors)
        if self.bound.any():
            inside[self.bound] = self.basis[self.bound] @ (self.basis.T @ inside)
        return inside


@dataclass(frozen=True)
class Difference:
    """What is left of `outer` beside `inner`, which must lie within it."""

    outer: Space
    inner: Space

    @property
    def dimension(self) -> int:
        return self.outer.dimension - self.inner.dimension

    def project(self, vectors: Floats) -> Floats:
        return self.outer.project(vectors) - self.inner.project(vectors)


@dataclass(frozen=True)
class Sum:
    """Two orthogonal spaces together."""

    first: Space
    second: Space

    @property
    def dimension(self) -> int:
        return self.first.dimension + self.second.dimension

    def project(self, vectors: Floats) -> Floats:
        return self.first.project(vectors) + self.second.project(vectors)


def subspace(mass: Floats, spans: Sequence[Span] = (), equations: Sequence[Floats] = ()) -> Subspace:
    """The scores x that lie in every span and have g′x = 0 for each column g of the equations (n, k)."""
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


def same_space(first: Space, second: Space, size: int) -> bool:
    """Two different subspaces project a generic vector to different places."""
    probe = np.random.default_rng(0).standard_normal((size, 1))
    return first.dimension == second.dimension and np.allclose(
        first.project(probe), second.project(probe), rtol=0, atol=1e-8
    )


def contains(outer: Space, inner: Space, size: int) -> bool:
    """Whether `inner` lies within `outer`, judged by a generic vector of it."""
    probe = inner.project(np.random.default_rng(0).standard_normal((size, 1)))
    return np.allclose(outer.project(probe), probe, rtol=0, atol=1e-8)


def polynomial(positions: Floats, degree: int) -> Floats:
    """A well-conditioned design (n, degree + 1) for polynomials in the positions."""
    centred = positions - (positions.max() + positions.min()) / 2
    degree = min(degree, len(np.unique(positions)) - 1)
    return np.polynomial.chebyshev.chebvander(centred / (np.abs(centred).max() or 1), degree)


def both_forms(space: Space, mass: Floats, centred: bool = True) -> tuple[Floats, Floats]:
    """The null-space matrix G (n, a) and the design M (n, b) of a space, for a person to read.

    For centred scores neither holds the constant: scores are M·b plus a constant, and G′x = 0
    whatever constant is added. Both are in echelon form, so ties read as 1 and −1.
    """
    root = np.sqrt(mass)[:, None]
    scores = orthonormal(space.project(np.eye(len(mass)))) / root
    design = orthonormal(unit_columns(scores - scores[:1] if centred else scores))
    spanned = np.hstack([design, unit_columns(np.ones_like(root))]) if centred else design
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
