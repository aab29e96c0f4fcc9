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
    """The observed value counts as one of those drawn, which makes the test exact."""
    return float((1 + (drawn >= observed * (1 - 1e-10)).sum()) / (1 + len(drawn)))


def singular_value_sd(counts: Floats, axes: Axes) -> Floats:
    """By the delta method under multinomial sampling: a cell's influence is xy − σ(x² + y²)/2."""
    rows, columns, total = masses(counts)
    x, y, value = axes.left / np.sqrt(rows)[:, None], axes.right / np.sqrt(columns)[:, None], axes.values
    x2, y2 = x * x, y * y
    # By the transition formulas, the means of x³y and xy³ are σ times those of x⁴ and y⁴.
    square = (1 + value**2 / 2) * (x2 * (counts @ y2)).sum(axis=0) / total
    square -= 0.75 * value**2 * (rows @ (x2 * x2) + columns @ (y2 * y2))
    return np.sqrt(np.maximum(square, 0) / total)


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
        self._tested, self.df = basis / self._root, basis.shape[1]
        self.residual_df = len(z) - self._given.shape[1] - self.df
        self.statistic = (
            float(self._statistics(self._tested[None])[0]) if self.df and self.residual_df > 0 else np.nan
        )

    def _cleared(self, vectors: Floats) -> Floats:
        return vectors - self._given @ (self._given.T @ vectors)

    def _statistics(self, covariates: Floats) -> Floats:
        design = self._cleared(covariates * self._root).transpose(0, 2, 1)
        products = (design.reshape(-1, len(self._z)) @ self._z).reshape(len(design), self.df, -1)
        sizes, directions = np.linalg.eigh(design @ design.transpose(0, 2, 1))
        whitening = (
            directions * ratio(1, np.sqrt(np.where(sizes > 1e-10 * sizes[:, -1:], sizes, 0)), 0)[:, None]
        )
        explained = whitening.transpose(0, 2, 1) @ (products @ products.transpose(0, 2, 1)) @ whitening
        whole = np.trace(explained, axis1=1, axis2=2)
        mean_square = np.linalg.eigvalsh(explained)[:, -1] if self.first_axis else whole / self.df
        return ratio(mean_square, np.maximum(inertia(self._z) - whole, 0) / self.residual_df, np.inf)

    def p_value(self, count: int, random: np.random.Generator, progress: Progress) -> float:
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
