"""How sure a solution is: standard errors, permutations and the bootstrap."""

from collections.abc import Iterator

import numpy as np

from cadesk.base.progress import Progress
from cadesk.engine.arrays import Floats, Random, orthonormal, ratio, unit_columns
from cadesk.engine.chance.shuffles import FREELY, Shuffles
from cadesk.engine.decompose import Axes, inertia, masses

_BATCH_CELLS = 2_000_000
_RIDGE = 1e-13
_PERFECT_FIT = 1e-10  # a residual below this share of the inertia is rounding error


def batches(count: int, cells_each: int, progress: Progress) -> Iterator[int]:
    """The sizes of batches that add up to `count`, each small enough for memory and for Cancel."""
    step = max(min(_BATCH_CELLS // max(cells_each, 1), 500), 1)
    for done in range(0, count, step):
        progress(done / count)
        yield min(step, count - done)


def tail_share(observed: float, drawn: Floats) -> float:
    """The Monte Carlo p-value (1 + those at least as large) / (1 + S), from `drawn` statistics (S,).

    The observed value counts as one of those drawn, which makes the test exact.
    """
    return float((1 + (drawn >= observed * (1 - 1e-10)).sum()) / (1 + len(drawn)))


def singular_value_sd(counts: Floats, axes: Axes) -> Floats:
    """Delta-method SDs (k,) of the singular values of `counts` (I, J), under multinomial sampling.

    With standard scores x and y, a cell's influence on σ is xy − σ(x² + y²)/2.
    """
    row_mass, column_mass, total = masses(counts)
    sigma = axes.values
    x_squared = (axes.left / np.sqrt(row_mass)[:, None]) ** 2
    y_squared = (axes.right / np.sqrt(column_mass)[:, None]) ** 2
    mean_x2y2 = (x_squared * (counts @ y_squared)).sum(axis=0) / total
    fourth_moments = row_mass @ x_squared**2 + column_mass @ y_squared**2
    # By the transition formulas, E[x³y] = σE[x⁴] and E[xy³] = σE[y⁴].
    variance = (1 + sigma**2 / 2) * mean_x2y2 - 0.75 * sigma**2 * fourth_moments
    return np.sqrt(np.maximum(variance, 0) / total)


class CovariateTest:
    """The pseudo-F of covariates `tested` (rows, q) beside `given` (rows, p), for the rows of Z.

    A permutation shuffles what `given` leaves of the tested covariates; each row keeps its mass.
    With `first_axis`, only the strongest axis that they explain counts. With `by_signs`, each row keeps its
    values and gets a random sign, which holds where rows with extreme values are also the more variable.
    """

    def __init__(
        self,
        z: Floats,
        mass: Floats,
        tested: Floats,
        given: Floats,
        first_axis: bool = False,
        by_signs: bool = False,
        shuffles: Shuffles = FREELY,
    ) -> None:
        self._root = np.sqrt(mass)
        root = self._root[:, None]
        self.first_axis = first_axis
        # Random signs would part neighbours.
        self._by_signs = by_signs and shuffles.layout == "freely"
        self._shuffles = shuffles
        self._given = orthonormal(unit_columns(np.hstack([root, given * root])))
        self._z = self._cleared(z)
        self._inertia = inertia(self._z)
        basis = orthonormal(self._cleared(unit_columns(tested * root)))
        self._tested = np.ascontiguousarray((basis / root).T)
        self.df = basis.shape[1]
        self.residual_df = len(z) - self._given.shape[1] - self.df
        self.statistic = np.nan
        if self.df and self.residual_df > 0:
            self.statistic = float(self._statistics(self._tested[:, None])[0])

    def _cleared(self, vectors: Floats) -> Floats:
        return vectors - self._given @ (self._given.T @ vectors)

    def _explained(self, covariates: Floats) -> Floats:
        """For `covariates` (df, S, rows), matrices (S, df, df) with the eigenvalues of their axes."""
        design = covariates * self._root

        def products_with(matrix: Floats) -> Floats:
            products = design.reshape(-1, len(matrix)) @ matrix
            return products.reshape(self.df, -1, matrix.shape[1]).transpose(1, 0, 2)

        squares = _squares(design.transpose(1, 0, 2))
        # A shuffled design can lose rank. Z has no part in what is lost, so a trace on the diagonal serves.
        ridge = _RIDGE * np.trace(squares, axis1=1, axis2=2)[:, None, None] * np.eye(self.df)
        cleared = squares - _squares(products_with(self._given)) + ridge
        explained = _squares(products_with(self._z))
        if not self.first_axis:
            return np.linalg.solve(cleared, explained)
        whitening = np.linalg.inv(np.linalg.cholesky(cleared))
        return whitening @ explained @ whitening.transpose(0, 2, 1)

    def _statistics(self, covariates: Floats) -> Floats:
        """The pseudo-F (S,) of each of a stack of `covariates` (df, S, rows)."""
        explained = self._explained(covariates)
        explained_inertia = np.trace(explained, axis1=1, axis2=2)
        mean_square = np.linalg.eigvalsh(explained)[:, -1] if self.first_axis else explained_inertia / self.df
        residual = self._inertia - explained_inertia
        residual[residual < _PERFECT_FIT * self._inertia] = 0
        return ratio(mean_square, residual / self.residual_df, np.inf)

    def draws(self, count: int) -> int:
        """How many permutations are made when `count` are asked for. A short series has fewer."""
        orders = self._shuffles.every_other_order(len(self._z), count)
        return count if orders is None else len(orders)

    def p_value(self, count: int, random: Random, progress: Progress) -> float:
        """The `tail_share` of the pseudo-F among `count` permutations, or draws of signs."""
        drawn = [self._statistics(stack) for stack in self._shuffled(count, random, progress)]
        return tail_share(self.statistic, np.concatenate(drawn))

    def _shuffled(self, count: int, random: Random, progress: Progress) -> Iterator[Floats]:
        """Stacks (df, S, rows) of the tested covariates."""
        rows = len(self._z)
        moving = self._within_blocks()
        remaining = self._shuffles.every_other_order(rows, count)
        for size in batches(self.draws(count), self.df * sum(self._z.shape), progress):
            if self._by_signs:
                # Clearing shrinks a row by its leverage, and would do so a second time.
                shrinking = np.maximum(1 - (self._given**2).sum(axis=1), 0.01)
                stack = (moving / shrinking)[:, None] * random.choice([-1.0, 1.0], (size, rows))
            elif remaining is None:
                stack = moving.take(self._shuffles.drawn(rows, size, random), axis=1)
            else:
                stack = moving.take(remaining[:size], axis=1)
                remaining = remaining[size:]
            if self._shuffles.blocks is not None:
                stack += (self._tested - moving)[:, None]
            yield stack

    def _within_blocks(self) -> Floats:
        """What blocks and given covariates leave of the tested ones (df, rows). The rest stays put."""
        if self._shuffles.blocks is None:
            return self._tested
        root = self._root[:, None]
        columns = np.hstack([self._tested.T * root, self._given])
        for units in self._shuffles.members(len(root)):
            constant = unit_columns(root[units])
            columns[units] -= constant @ (constant.T @ columns[units])
        tested = columns[:, : self.df]
        given = orthonormal(columns[:, self.df :])
        return np.ascontiguousarray(((tested - given @ (given.T @ tested)) / root).T)


def _squares(stack: Floats) -> Floats:
    """AA′ (S, a, a) for each A of a `stack` (S, a, b)."""
    return stack @ stack.transpose(0, 2, 1)
