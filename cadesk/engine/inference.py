"""How sure a solution is: standard errors, permutations and the bootstrap."""

from collections.abc import Iterator

import numpy as np

from cadesk.base.progress import Progress
from cadesk.engine.arrays import Floats, orthonormal, ratio, unit_columns
from cadesk.engine.decompose import Axes, inertia, masses

_BATCH_CELLS = 2_000_000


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
    ) -> None:
        self._root = np.sqrt(mass)[:, None]
        self.first_axis = first_axis
        self._by_signs = by_signs
        self._given = orthonormal(unit_columns(np.hstack([self._root, given * self._root])))
        self._z = self._cleared(z)
        basis = orthonormal(self._cleared(unit_columns(tested * self._root)))
        self._tested = basis / self._root
        self.df = basis.shape[1]
        self.residual_df = len(z) - self._given.shape[1] - self.df
        self.statistic = np.nan
        if self.df and self.residual_df > 0:
            self.statistic = float(self._statistics(self._tested[None])[0])

    def _cleared(self, vectors: Floats) -> Floats:
        return vectors - self._given @ (self._given.T @ vectors)

    def _statistics(self, covariates: Floats) -> Floats:
        """The pseudo-F (S,) of each of a stack of `covariates` (S, rows, df)."""
        design = self._cleared(covariates * self._root).transpose(0, 2, 1)
        products = (design.reshape(-1, len(self._z)) @ self._z).reshape(len(design), self.df, -1)
        # A shuffled design can lose rank, and then gets a pseudo-inverse root.
        sizes, directions = np.linalg.eigh(design @ design.transpose(0, 2, 1))
        sizes = np.where(sizes > 1e-10 * sizes[:, -1:], sizes, 0)
        whitening = directions * ratio(1, np.sqrt(sizes), 0)[:, None]
        explained = whitening.transpose(0, 2, 1) @ (products @ products.transpose(0, 2, 1)) @ whitening
        explained_inertia = np.trace(explained, axis1=1, axis2=2)
        mean_square = np.linalg.eigvalsh(explained)[:, -1] if self.first_axis else explained_inertia / self.df
        residual_mean_square = np.maximum(inertia(self._z) - explained_inertia, 0) / self.residual_df
        return ratio(mean_square, residual_mean_square, np.inf)

    def p_value(self, count: int, random: np.random.Generator, progress: Progress) -> float:
        """The `tail_share` of the pseudo-F among `count` permutations, or draws of signs."""
        drawn = []
        for size in batches(count, self.df * sum(self._z.shape), progress):
            drawn.append(self._statistics(self._shuffled(size, random)))
        return tail_share(self.statistic, np.concatenate(drawn))

    def _shuffled(self, count: int, random: np.random.Generator) -> Floats:
        rows = len(self._z)
        if self._by_signs:
            # Clearing shrinks a row by its leverage, and would do so a second time.
            shrinking = np.maximum(1 - (self._given**2).sum(axis=1, keepdims=True), 0.01)
            return self._tested / shrinking * random.choice([-1.0, 1.0], (count, rows, 1))
        return self._tested[random.permuted(np.tile(np.arange(rows), (count, 1)), axis=1)]
