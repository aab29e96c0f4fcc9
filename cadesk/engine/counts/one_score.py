"""One score for each category of a square table, as a row and as a column.

The constraint is linear, as Böckenholt & Takane's are, but it joins the two sides. Where they would fit
Z = Dr^½ M B N′ Dc^½ with any B, here M and N hold the same scores, each centred in its own margin, and B is
symmetric. Tables are (I, I), with the columns in the order of the rows.
"""

from functools import cached_property

import numpy as np

from cadesk.base.records import record
from cadesk.engine.arrays import Floats, Ints
from cadesk.engine.chance.departure import Block
from cadesk.engine.decompose import Axes, noise_floor


@record(kw_only=True)
class CommonAxes:
    """`scores` (I, k) have mean 0 and variance 1 in the mean of both margins.

    `axes` hold the same scores, standardised in each side's own margin. Where `signs` (k,) is −1, the columns
    have them mirrored.
    """

    scores: Floats
    signs: Floats
    axes: Axes


@record(kw_only=True)
class SymmetricAssociation:
    """The tables Z that one set of scores can give, for scores in the span of `basis` (I, d).

    No combination of the basis may be constant. The masses are (I,).
    """

    basis: Floats
    row_mass: Floats
    column_mass: Floats

    @property
    def dimension(self) -> int:
        """The number of free entries of B."""
        size = self.basis.shape[1]
        return size * (size + 1) // 2

    @cached_property
    def _scores(self) -> Floats:
        """A basis (I, d) that is uncorrelated in both margins, with a mean variance of 1."""
        rows = _vectors(self.basis, self.row_mass)
        columns = _vectors(self.basis, self.column_mass)
        variances, directions = np.linalg.eigh((rows.T @ rows + columns.T @ columns) / 2)
        whitening = directions / np.sqrt(variances)
        whitened = rows @ whitening
        return self.basis @ whitening @ np.linalg.eigh(whitened.T @ whitened).eigenvectors

    @cached_property
    def _sides(self) -> tuple[Floats, Floats]:
        return _vectors(self._scores, self.row_mass), _vectors(self._scores, self.column_mass)

    def _coefficients(self, z: Floats) -> Floats:
        """The least-squares B (…, d, d) for Z (…, I, I). In this basis, each pair is fitted alone."""
        rows, columns = self._sides
        products = rows.T @ z @ columns
        squares = np.outer((rows**2).sum(axis=0), (columns**2).sum(axis=0))
        return (products + products.swapaxes(-1, -2)) / (squares + squares.T)

    def project(self, z: Floats) -> Floats:
        """The nearest such table (…, I, I) to each Z (…, I, I)."""
        rows, columns = self._sides
        return rows @ self._coefficients(z) @ columns.T

    def decompose(self, z: Floats) -> CommonAxes:
        """The axes that add up to the projection of Z (I, I), strongest first."""
        eigenvalues, directions = np.linalg.eigh(self._coefficients(z))
        scores = self._scores @ directions
        mass = (self.row_mass + self.column_mass) / 2
        left = _vectors(scores, self.row_mass)
        right = _vectors(scores, self.column_mass)
        row_deviations = np.linalg.norm(left, axis=0)
        column_deviations = np.linalg.norm(right, axis=0)
        values = np.abs(eigenvalues) * row_deviations * column_deviations
        order = np.argsort(-values, kind="stable")[: int((values > noise_floor(z)).sum())]
        signs = np.sign(eigenvalues)
        centred = scores - mass @ scores
        standard = centred / np.sqrt(mass @ centred**2)
        left = left / row_deviations
        right = signs * right / column_deviations
        return CommonAxes(
            scores=standard[:, order],
            signs=signs[order],
            axes=Axes(values[order], left[:, order], right[:, order]),
        )


def _vectors(scores: Floats, mass: Floats) -> Floats:
    """`scores` (I, k), centred in `mass` (I,) and multiplied by its root."""
    return (scores - mass @ scores) * np.sqrt(mass)[:, None]


@record(kw_only=True)
class Asymmetry(Block):
    """What is left of a block beside the `allowed` tables. `mirror` (I,) gives each row's own column."""

    allowed: SymmetricAssociation
    mirror: Ints

    @property
    def dimension(self) -> int:
        """The degrees of freedom of the departure."""
        return super().dimension - self.allowed.dimension

    def project(self, stack: Floats) -> Floats:
        """What one set of scores cannot give (S, I, I), of each Z of the `stack` (S, I, I)."""
        symmetric = self.allowed.project(stack[:, :, self.mirror])
        return super().project(stack) - symmetric[:, :, np.argsort(self.mirror)]
