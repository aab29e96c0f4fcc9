"""Models for a two-way table in which only the `included` cells count (De Leeuw & Van der Heijden).

`counts` and `included` are (I, J) throughout, and (I, I) for the models of symmetry.
"""

import numpy as np

from cadesk.base.progress import Progress, no_progress
from cadesk.base.records import record
from cadesk.engine.arrays import Floats, Ints, Mask, in_pieces, ratio
from cadesk.engine.decompose import decompose, independence, standardise

MAX_ITERATIONS = 20_000
MAX_REFILLS = 5000


@record
class ModelFit:
    """The `expected` counts (I, J), and the degrees of freedom where they are known."""

    expected: Floats
    df: int | None
    converged: bool = True


@record(kw_only=True)
class Refill:
    """The `completed` table (I, J). Cells that are `clipped` (I, J) would have been filled below zero."""

    completed: Floats
    iterations: int
    converged: bool
    clipped: Mask


def _components(graph: object, connection: str) -> Ints:
    from scipy.sparse.csgraph import connected_components

    return connected_components(graph, connection=connection)[1]


def _bipartite(forward: Mask, back: Mask) -> object:
    from scipy.sparse import block_array, csr_array

    return block_array([[None, csr_array(forward)], [csr_array(back.T), None]])


def blocks(included: Mask) -> tuple[Ints, Ints]:
    """The block of each row (I,) and column (J,), where included cells are the links."""
    block = _components(_bipartite(included, included), "weak")
    return block[: len(included)], block[len(included) :]


def forced_zeros(counts: Floats, included: Mask) -> Mask:
    """Included cells (I, J) that every table with these margins has at zero. With any, no fit exists.

    A zero cell can be raised only along a cycle that lowers positive cells in turn.
    """
    block = _components(_bipartite(included, included & (counts > 0)), "strong")
    return included & (block[: len(counts), None] != block[len(counts) :])


def quasi_independence(counts: Floats, included: Mask, progress: Progress = no_progress) -> ModelFit:
    """α_i β_j (I, J) for every cell, by iterative proportional fitting. The pattern must be connected.

    The excluded cells get the values to which reconstitution of order zero converges: De Leeuw & Van der
    Heijden, equation (6).
    """
    weights = included.astype(float)
    observed = np.where(included, counts, 0)
    row_totals = observed.sum(axis=1)
    column_totals = observed.sum(axis=0)
    columns = column_totals / column_totals.sum()
    for step in range(MAX_ITERATIONS):
        progress(step / MAX_ITERATIONS)
        rows = row_totals / (weights @ columns)
        previous = columns
        columns = column_totals / (rows @ weights)
        converged = np.allclose(columns, previous, rtol=1e-14, atol=0)
        if converged:
            break
    df = int(included.sum()) - sum(counts.shape) + 1
    return ModelFit(np.outer(rows, columns), df, converged)


def informative_pairs(counts: Floats, included: Mask) -> Mask:
    """Mirror cells (I, I) that are both included and not both zero; any other cell fits exactly."""
    return included & included.T & (counts + counts.T > 0) & ~np.eye(len(counts), dtype=bool)


def symmetry(counts: Floats, included: Mask) -> ModelFit:
    """Each pair of mirror cells gets its mean (I, I), and adds one degree of freedom."""
    pairs = informative_pairs(counts, included)
    return ModelFit(np.where(pairs, (counts + counts.T) / 2, counts), int(pairs.sum()) // 2)


def one_way_flows(counts: Floats, included: Mask) -> Mask:
    """Zero cells (I, I) that no chain of flows makes up for. With any, quasi-symmetry has no fit."""
    pairs = informative_pairs(counts, included)
    block = _components(pairs & (counts > 0), "strong")
    return pairs & (counts == 0) & (block[:, None] != block)


def quasi_symmetry(counts: Floats, included: Mask, progress: Progress = no_progress) -> ModelFit:
    """Each pair's sum is shared (I, I) in proportion to one strength per category (Bradley–Terry)."""
    pairs = informative_pairs(counts, included)
    sums = np.where(pairs, counts + counts.T, 0)
    wins = np.where(pairs, counts, 0).sum(axis=1)
    strength: Floats = np.ones(len(counts))
    for step in range(MAX_ITERATIONS):
        progress(step / MAX_ITERATIONS)
        update = ratio(wins, (sums / (strength[:, None] + strength)).sum(axis=1), 1)
        converged = np.allclose(update, strength, rtol=1e-13, atol=0)
        strength = update
        if converged:
            break
    fitted = sums * strength[:, None] / (strength[:, None] + strength)
    free_strengths = len(counts) - len(np.unique(_components(pairs, "weak")))
    df = int(pairs.sum()) // 2 - free_strengths
    return ModelFit(np.where(pairs, fitted, counts), df, converged)


def reconstitute(counts: Floats, axes: int) -> Floats:
    """The table (I, J) that independence and the first `axes` of `counts` give.

    The reconstitution formula: De Leeuw & Van der Heijden, equation (1); Borg & Groenen, equation (24.9).
    """
    table = standardise(counts)
    scale = counts.sum() * np.sqrt(np.outer(table.row_mass, table.column_mass))
    return independence(counts) + scale * decompose(table.z).matrix(axes)


def refill(start: Floats, included: Mask, order: int, progress: Progress = no_progress) -> Refill:
    """Fills the excluded cells of `start` (I, J) from a reconstitution with `order` axes until they settle.

    De Leeuw & Van der Heijden, equation (5), except that no filled value may fall below zero.
    """
    completed = start
    for step in range(1, MAX_REFILLS + 1):
        progress(step / MAX_REFILLS)
        fitted = reconstitute(completed, order)
        previous = completed
        completed = np.where(included, start, np.maximum(fitted, 0))
        converged = bool(np.abs(completed - previous).max() <= 1e-11 * start.max())
        if converged:
            break
    return Refill(completed=completed, iterations=step, converged=converged, clipped=~included & (fitted < 0))


def refilled_profiles(start: Floats, included: Mask, mass: Floats, vectors: Floats) -> Floats:
    """Further profiles (n, J), with their excluded cells filled from the axes `vectors` (J, h) of a table."""
    profiles = start
    root = np.sqrt(mass)
    for _ in range(MAX_REFILLS):
        fitted = mass + ((profiles - mass) / root) @ vectors @ vectors.T * root
        previous = profiles
        profiles = np.where(included, profiles, np.maximum(fitted, 0))
        profiles /= profiles.sum(axis=1, keepdims=True)
        if np.abs(profiles - previous).max() < 1e-13:
            break
    return profiles


def fit_statistics(counts: Floats, expected: Floats, included: Mask) -> tuple[float, float]:
    """Pearson's X² = Σ (f − e)² / e and the deviance G² = 2 Σ (f ln(f/e) − (f − e)), over included cells."""
    pearson = 0.0
    deviance = 0.0
    for observed, fitted, is_included in in_pieces(counts, expected, included):
        is_fitted = is_included & (fitted > 0)
        observed = observed[is_fitted]
        fitted = fitted[is_fitted]
        gap = observed - fitted
        pearson += gap @ (gap / fitted)
        logs = np.log(np.where(observed > 0, observed / fitted, 1))
        deviance += 2 * (observed @ logs - gap.sum())
    return float(pearson), max(float(deviance), 0.0)
