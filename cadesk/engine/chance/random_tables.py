"""Tables that chance could have given, in stacks (S, I, J).

The draws do not depend on the order of rows and columns, so sorting a table leaves its p-values as they are.
"""

from collections.abc import Iterator

import numpy as np

from cadesk.base.progress import Progress
from cadesk.engine.arrays import Floats, Ints, Mask, Random, margins, orthonormal, ratio
from cadesk.engine.chance.inference import batches
from cadesk.engine.decompose import independence

# Past this, more individuals in a cell change nothing but the size of its error.
_MOST_FLIPPED = 1e9


def residuals_of(counts: Floats) -> Floats:
    """Z (I, J) of a random table of `counts` (I, J), in which an empty line has no residuals."""
    expected = independence(counts)
    return ratio(counts - expected, np.sqrt(expected * counts.sum()), 0)


def with_same_margins(counts: Floats, draws: int, random: Random, progress: Progress) -> Iterator[Floats]:
    """Batches (S, I, J) of the Z of independent tables with the margins of `counts` (I, J).

    Their lines are in the order of their totals. The counts must be whole.
    """
    from scipy.stats import random_table

    rows, columns = (np.sort(np.rint(totals).astype(int)) for totals in margins(counts))
    expected = np.outer(rows / rows.sum(), columns)
    tables = random_table(rows, columns, seed=random)
    for size in batches(draws, 40 * counts.size, progress):
        yield (tables.rvs(size) - expected) / np.sqrt(expected * rows.sum())


def _filled_cells(individuals: Floats) -> Ints:
    """The flat positions of the cells above zero, in an order that comes from their values."""
    row_totals, column_totals = margins(individuals)
    row_marks = individuals**2 @ column_totals
    column_marks = row_totals @ individuals**2
    rows, columns = np.nonzero(individuals)
    order = np.lexsort((column_marks[columns], row_marks[rows], individuals[rows, columns]))
    return (rows * individuals.shape[1] + columns)[order]


def sign_flips(
    individuals: Floats, variances: Floats, draws: int, random: Random, progress: Progress
) -> Iterator[Floats]:
    """Batches (S, I, J) of errors of the counts: each individual is added or taken away at a coin's toss.

    The cells hold `individuals` (I, J), and their errors have `variances` (I, J). Each individual keeps its
    own share of any sum of squares, so this holds its level in thin tables. Tables drawn from the fitted
    counts do not: there they rejected from 0% to 21% of true constraints.
    """
    cells = _filled_cells(individuals)
    tosses = np.ceil(np.minimum(individuals.ravel()[cells], _MOST_FLIPPED)).astype(np.int64)
    step = np.sqrt(variances.ravel()[cells] / tosses)
    for size in batches(draws, 40 * individuals.size, progress):
        errors = np.zeros((size, individuals.size))
        heads = random.binomial(tosses, 0.5, (size, len(cells)))
        errors[:, cells] = step * (2 * heads - tosses)
        yield errors.reshape(size, *individuals.shape)


def mirror_chi_squares(
    expected: Floats, pairs: Mask, has_strengths: bool, draws: int, random: Random, progress: Progress
) -> Floats:
    """Pearson's χ² (S,) when each of the `pairs` (I, I) of mirror cells shares its sum as `expected` says.

    With `has_strengths`, the fit of quasi-symmetry is taken out of each draw, to first order.
    """
    first, second = np.nonzero(np.triu(pairs))
    sums = np.rint(expected[first, second] + expected[second, first]).astype(np.int64)
    chances = expected[first, second] / sums
    deviations = np.sqrt(sums * chances * (1 - chances))
    design = np.zeros((len(sums), len(expected) if has_strengths else 0))
    if has_strengths:
        design[np.arange(len(sums)), first] = deviations / deviations.max()
        design[np.arange(len(sums)), second] = -deviations / deviations.max()
    fit = orthonormal(design)
    found = []
    for size in batches(draws, len(sums), progress):
        drawn = random.binomial(sums, chances, (size, len(sums)))
        residuals = ratio(drawn - sums * chances, deviations, 0)
        found.append(((residuals - residuals @ fit @ fit.T) ** 2).sum(axis=1))
    return np.concatenate(found)
