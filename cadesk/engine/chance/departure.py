"""Tests that one part of a table's association is zero, while the rest may be as strong as it likes.

n times a part of the inertia is χ² only under independence. Here the variance of the part comes from the
table that the hypothesis leaves, by the delta method. Tables are (I, J), and stacks of them (S, I, J).
"""

from collections.abc import Callable, Sequence

import numpy as np

from cadesk.base.records import record
from cadesk.engine.arrays import Floats, Ints, Mask, orthonormal
from cadesk.engine.decompose import inertia, standardise
from cadesk.engine.subspace import Space

MAX_REFILLS = 60
# A fitted cell may be zero or less, and must not then outweigh all the others.
_LEAST_RATIO = 0.1


@record(kw_only=True)
class Block:
    """The part of Z within `rows` and `columns`.

    Each side's `model` holds its tested space, and whatever is fitted beside that.
    """

    rows: Space
    columns: Space
    row_model: Space
    column_model: Space

    @property
    def dimension(self) -> int:
        """The degrees of freedom of the block."""
        return self.rows.dimension * self.columns.dimension

    def project(self, stack: Floats) -> Floats:
        """Πr Z Πc (S, I, J), for each Z of the `stack` (S, I, J)."""
        count, height, width = stack.shape
        stack = self.columns.project(stack.reshape(count * height, width).T)
        stack = stack.reshape(width * count, height)
        return self.rows.project(stack.T).reshape(height, width, count).transpose(2, 0, 1)


# The blocks that are zero under a hypothesis, given the masses of the rows and of the columns.
Hypothesis = Callable[[Floats, Floats], Sequence[Block]]


class Departure:
    """How far `counts` (I, J) is from a hypothesis. Cells not `included` (I, J) may take any value.

    `part` (I, J) is the part of Z that the hypothesis sets to zero, and `df` its dimension.
    """

    def __init__(self, counts: Floats, included: Mask, hypothesis: Hypothesis) -> None:
        table = standardise(counts)
        self.total = float(counts.sum())
        self._included = included
        self._row_root = np.sqrt(table.row_mass)[:, None]
        self._column_root = np.sqrt(table.column_mass)
        self._root = self._row_root * self._column_root
        self._blocks = [one for one in hypothesis(table.row_mass, table.column_mass) if one.dimension]
        part = sum((block.project(table.z[None])[0] for block in self._blocks), np.zeros(counts.shape))
        rest = table.z - part
        self._ratios = 1 + rest / self._root
        self._models = [
            (block.row_model.project(rest), block.column_model.project(rest.T).T) for block in self._blocks
        ]
        # What each excluded cell could do to the part is no evidence, so those directions are dropped.
        cells = np.flatnonzero(~included)
        steps = np.zeros((len(cells), counts.size))
        steps[np.arange(len(cells)), cells] = 1
        self._slopes = self._response(steps.reshape(-1, *counts.shape)).reshape(len(cells), counts.size).T
        self._free = orthonormal(self._slopes)
        self._whole_part = part
        self.part = self._identified(part[None])[0]
        self.df = sum(block.dimension for block in self._blocks) - self._free.shape[1]

    @property
    def fitted(self) -> Floats:
        """The counts (I, J) under the hypothesis. A linear fit can fall below zero."""
        return self.total * self._root**2 * self._ratios

    @property
    def involved(self) -> Mask:
        """The cells (I, J) that the hypothesis says something about."""
        probe = np.random.default_rng(0).standard_normal((1, *self.part.shape))
        return self._included & (np.abs(self._identified(self._projected(probe))[0]) > 1e-9)

    def refill_step(self) -> Floats:
        """The Gauss–Newton change of the excluded counts (excluded,) that leaves the least departure."""
        step = np.linalg.lstsq(self._slopes, -self._whole_part.ravel(), rcond=1e-8)[0]
        return step * self.total * self._root[~self._included]

    def wald(self) -> float:
        """d′V⁻¹d, which is χ² on `df`. For a tie it is Pearson's test of homogeneity.

        V has df² entries, so it is applied by conjugate gradients and never formed.
        """
        from scipy.sparse.linalg import LinearOperator, cg

        shape = self.part.shape
        size = self.part.size
        variances = np.maximum(self._ratios, 0)

        def times_covariance(vector: Floats) -> Floats:
            influence = self._influence(self._identified(vector.reshape(1, *shape)))
            return self._identified(self._response(influence * variances)).ravel()

        if inertia(self.part) < 1e-24:
            return 0.0
        covariance = LinearOperator((size, size), times_covariance, dtype=float)
        solution = cg(covariance, self.part.ravel(), rtol=1e-7, maxiter=2000)[0]
        return self.total * float(self.part.ravel() @ solution)

    def parts_of(self, noise: Floats) -> Floats:
        """The part (S, I, J) that each table of errors in the counts (S, I, J) would give by itself."""
        return self._identified(self._response(noise / (self.total * self._root)))

    def pearson(self, parts: Floats) -> Floats:
        """Σ departure² / fitted (S,), in counts, for each of the `parts` (S, I, J)."""
        weights = 1 / np.maximum(self._ratios, _LEAST_RATIO)
        return self.total * np.einsum("sij,sij,ij->s", parts, parts, weights)

    def _projected(self, stack: Floats) -> Floats:
        return sum((block.project(stack) for block in self._blocks), np.zeros(stack.shape))

    def _identified(self, stack: Floats) -> Floats:
        if not self._free.size:
            return stack
        flat = stack.reshape(len(stack), -1)
        return (flat - flat @ self._free @ self._free.T).reshape(stack.shape)

    def _response(self, changes: Floats) -> Floats:
        """The change of the part, for small changes of Dr^-½ P Dc^-½. These move the masses too."""
        row_growth = (changes @ self._column_root)[:, :, None] / self._row_root
        column_growth = (self._row_root.T @ changes) / self._column_root
        response = np.zeros(changes.shape)
        for block, (by_rows, by_columns) in zip(self._blocks, self._models, strict=True):
            response += block.project(changes - row_growth * by_rows - column_growth * by_columns)
        return response

    def _influence(self, stack: Floats) -> Floats:
        """The transpose of `_response`."""
        influence = np.zeros(stack.shape)
        for block, (by_rows, by_columns) in zip(self._blocks, self._models, strict=True):
            inside = block.project(stack)
            row_terms = (inside * by_rows).sum(axis=2, keepdims=True) / self._row_root
            column_terms = (inside * by_columns).sum(axis=1, keepdims=True) / self._column_root
            influence += inside - row_terms * self._column_root - column_terms * self._row_root
        return influence


def least_departure(start: Floats, included: Mask, hypothesis: Hypothesis) -> Departure | None:
    """The departure that is left once the excluded cells of `start` (I, J) suit the hypothesis.

    None if they never settle.
    """
    counts = start.astype(float)
    for _ in range(MAX_REFILLS):
        departure = Departure(counts, included, hypothesis)
        if included.all():
            return departure
        change = np.zeros(counts.shape)
        change[~included] = departure.refill_step()
        if np.abs(change).max() <= 1e-7 * start.sum():
            return departure
        # No step changes a margin by more than half, which keeps every mass above zero.
        growth = max(np.abs(change.sum(axis) / counts.sum(axis)).max() for axis in (0, 1))
        counts += change / max(1.0, 2 * growth)
    return None


def hidden_dimensions(parts: Sequence[tuple[Space, Space]], included: Mask) -> int:
    """How many dimensions of these parts of Z the cells not `included` (I, J) could fill.

    This holds near independence.
    """
    rows, columns = np.nonzero(~included)
    products = np.zeros((len(rows), len(rows)))
    for row_space, column_space in parts:
        between_rows = _projector_entries(row_space, rows, included.shape[0])
        between_columns = _projector_entries(column_space, columns, included.shape[1])
        products += between_rows * between_columns
    return int((np.linalg.eigvalsh(products) > 1e-10).sum())


def _projector_entries(space: Space, chosen: Ints, size: int) -> Floats:
    """Those of the projector, between the chosen positions."""
    distinct, place = np.unique(chosen, return_inverse=True)
    units = np.zeros((size, len(distinct)))
    units[distinct, np.arange(len(distinct))] = 1
    return space.project(units)[np.ix_(chosen, place)]
