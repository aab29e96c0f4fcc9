"""What the axes are for given scores: the half of alternating least squares that is one eigenproblem."""

from abc import ABC, abstractmethod
from dataclasses import replace
from functools import cached_property
from typing import Self

import numpy as np

from cadesk.base.records import record
from cadesk.engine.arrays import Floats, Ints, Mask
from cadesk.engine.levels.columns import Blocks
from cadesk.engine.levels.scales import Scoring

_NO_VARIANCE = 1e-11  # as a share of the largest eigenvalue


@record(kw_only=True)
class Solution:
    """For the scores in `vector` (K,): every positive eigenvalue, and the leading k axes.

    The columns times `weights` (K, k) are the cases' standard scores X, and `covariances` (K, k) are those of
    the columns with X. `terms` (K, k) hold each variable's least-squares fit to X, within its set.
    """

    vector: Floats
    eigenvalues: Floats
    weights: Floats
    covariances: Floats
    terms: Floats

    def fit(self, dimensions: int) -> float:
        """The sum of the eigenvalues kept, which the alternation raises."""
        return float(self.eigenvalues[:dimensions].sum())

    def single_loadings(self, blocks: Blocks) -> Floats:
        """The correlations (Q, k) of X with each variable under its one set of scores."""
        return blocks.sums(blocks.standardised(self.vector)[:, None] * self.covariances)

    def turned(self, rotation: Floats) -> Self:
        """By an orthogonal `rotation` (k, k). The eigenvalues stay."""
        return replace(
            self,
            weights=self.weights @ rotation,
            covariances=self.covariances @ rotation,
            terms=self.terms @ rotation,
        )


@record(kw_only=True)
class Problem(ABC):
    scoring: Scoring
    covariances: Floats

    @abstractmethod
    def solve(self, vector: Floats, count: int) -> Solution:
        """With `count` axes, or as many as there are."""

    @abstractmethod
    def residuals(self, solution: Solution) -> Floats:
        """The covariances (K, k) of each column with what its variable, or its set, misses of X."""

    @property
    @abstractmethod
    def curvatures(self) -> Floats:
        """For each variable (Q,), a weight under which its own loss is at least its part of the whole."""


@record(kw_only=True)
class WeightedVariables(Problem):
    """Each variable fits X by itself, with one of `variable_weights` (Q,): nonlinear PCA."""

    variable_weights: Floats

    def solve(self, vector: Floats, count: int) -> Solution:
        """The first `count` components of the weighted variables, as `vector` scores them."""
        basis = self.scoring.basis(vector)
        weighted = basis * self._roots[:, None]
        with_columns = self.covariances @ weighted
        eigenvalues, vectors = _positive_axes(weighted.T @ with_columns)
        vectors = vectors[:, :count] / np.sqrt(eigenvalues[:count])
        covariances = with_columns @ vectors
        terms = basis @ (basis.T @ covariances)
        return Solution(
            vector=vector,
            eigenvalues=eigenvalues,
            weights=weighted @ vectors,
            covariances=covariances,
            terms=terms,
        )

    def residuals(self, solution: Solution) -> Floats:
        """What each variable’s own term leaves of the case scores, times its weight."""
        return (solution.covariances - solution.terms) * self._roots[:, None] ** 2

    @property
    def curvatures(self) -> Floats:
        """The variables’ weights (Q,), since each has a loss of its own."""
        return self.variable_weights

    @cached_property
    def _roots(self) -> Floats:
        return np.sqrt(self.variable_weights)[self.scoring.blocks.owners]


@record(kw_only=True)
class AgreeingSets(Problem):
    """The variables of each of the `sets` (Q,) fit X together: Van der Burg, De Leeuw & Verdegaal (1988).

    X holds the eigenvectors of the mean of the projectors on the sets.
    """

    sets: Ints

    def solve(self, vector: Floats, count: int) -> Solution:
        """The first `count` axes that the sets have in common, as `vector` scores them."""
        basis = self.scoring.basis(vector)
        set_of = self.sets[self.scoring.basis_owners]
        whitened = np.hstack([self._whitened(basis[:, set_of == one]) for one in np.unique(set_of)])
        with_columns = self.covariances @ whitened
        eigenvalues, vectors = _positive_axes(whitened.T @ with_columns)
        vectors = vectors[:, :count] / np.sqrt(eigenvalues[:count])
        covariances = with_columns @ vectors
        return Solution(
            vector=vector,
            eigenvalues=eigenvalues / len(self._members),
            weights=whitened @ vectors,
            covariances=covariances,
            terms=whitened @ (whitened.T @ covariances),
        )

    def residuals(self, solution: Solution) -> Floats:
        """What the terms of each variable’s whole set leave of the case scores."""
        return solution.covariances - self._within @ solution.terms

    @cached_property
    def curvatures(self) -> Floats:
        """For each variable (Q,), the largest eigenvalue of the fitted columns of its set."""
        largest = np.zeros(len(self.sets))
        for is_member in self._members:
            is_fitted = is_member & self.scoring.is_fitted
            if is_fitted.any():
                block = self.covariances[np.ix_(is_fitted, is_fitted)]
                largest[self.scoring.blocks.owners[is_member]] = np.linalg.eigvalsh(block)[-1]
        return largest

    def _whitened(self, basis: Floats) -> Floats:
        """Combinations (K, rank) of a set's `basis` (K, m) that are uncorrelated, with variance 1."""
        variances, vectors = _positive_axes(basis.T @ self.covariances @ basis)
        return basis @ vectors / np.sqrt(variances)

    @cached_property
    def _members(self) -> Mask:
        """(sets, K)"""
        return np.unique(self.sets)[:, None] == self.sets[self.scoring.blocks.owners]

    @cached_property
    def _within(self) -> Floats:
        return self.covariances * (self._members.T @ self._members)


def _positive_axes(covariances: Floats) -> tuple[Floats, Floats]:
    """The eigenvalues (rank,), largest first, and their vectors (m, rank)."""
    values, vectors = np.linalg.eigh(covariances)
    kept = np.flatnonzero(values > _NO_VARIANCE * values[-1])[::-1]
    return values[kept], vectors[:, kept]
