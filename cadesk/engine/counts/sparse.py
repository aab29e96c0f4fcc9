"""Correspondence analysis of a table that is mostly zeros, and is never made dense."""

from typing import Any

import numpy as np

from cadesk.base.progress import Progress, no_progress
from cadesk.engine.arrays import Floats
from cadesk.engine.decompose import Axes


class SparseTable:
    """`counts` (I, J) is a SciPy sparse array with no empty margin.

    Z is Dr^-½ P Dc^-½, which is held, less the trivial axis √r √c′.
    """

    def __init__(self, counts: Any) -> None:
        self.total = float(counts.sum())
        self.mass: tuple[Floats, Floats] = (counts.sum(axis=1) / self.total, counts.sum(axis=0) / self.total)
        self._roots = [np.sqrt(mass)[:, None] for mass in self.mass]
        row_root, column_root = self._roots
        self._scaled = (counts / self.total).multiply(1 / row_root).multiply(1 / column_root.T).tocsr()

    def squared_distances(self, side: int) -> Floats:
        """Squared χ² distances from the average profile: (I,) for side 0, (J,) for side 1.

        Their roots are Borg & Groenen's equation (24.4).
        """
        return np.maximum(self._scaled.power(2).sum(axis=1 - side) / self.mass[side] - 1, 0)

    def axes(self, count: int, progress: Progress = no_progress) -> Axes:
        """Up to `count` leading axes of Z, by Lanczos iteration on products with it."""
        from scipy.sparse.linalg import LinearOperator, svds

        steps = 0

        def times(matrix: Any, side: int, vectors: Floats) -> Floats:
            nonlocal steps
            steps += 1
            progress(1 - 0.998**steps)
            vectors = vectors.reshape(len(vectors), -1)
            return matrix @ vectors - self._roots[side] * (self._roots[1 - side] * vectors).sum(axis=0)

        z = LinearOperator(
            self._scaled.shape,
            matvec=lambda vector: times(self._scaled, 0, vector),
            rmatvec=lambda vector: times(self._scaled.T, 1, vector),
            dtype=float,
        )
        start = np.random.default_rng(0).standard_normal(min(z.shape))
        # A wide search space matters on a gradient, whose leading axes are nearly equal.
        width = 2 * count + 60 if min(z.shape) > 2 * count + 60 else None
        left, values, right = svds(z, min(count, min(z.shape) - 1), ncv=width, tol=1e-6, v0=start)
        # The search works on Z′Z, whose rounding error hides anything smaller.
        kept = np.argsort(-values)[: int((values > 1e-7).sum())]
        return Axes(values[kept], left[:, kept], right[kept].T)
