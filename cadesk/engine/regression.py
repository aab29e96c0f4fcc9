"""Mass-weighted regression of scores on covariates."""

import numpy as np

from cadesk.engine.arrays import RANK_TOLERANCE, Floats, Mask, ratio, unit_columns


def standard_scores(values: Floats, mass: Floats) -> Floats:
    """`values` (n, q) with mean 0 and variance 1 under `mass` (n,). A constant column becomes 0."""
    weights = mass / mass.sum()
    shifted = values - values[:1]  # exactly 0 when constant, which subtracting a mean is not
    centred = shifted - weights @ shifted
    return ratio(centred, np.sqrt(weights @ centred**2), 0)


def adds_something(design: Floats, mass: Floats) -> Mask:
    """Which columns (q,) of `design` (n, q) are not a combination of the constant and those before them."""
    root = np.sqrt(mass)[:, None]
    basis = unit_columns(root)
    useful = np.zeros(design.shape[1], bool)
    for number, column in enumerate(unit_columns(design * root).T):
        for _ in range(2):  # the second pass removes what rounding left of the first
            column = column - basis @ (basis.T @ column)
        useful[number] = np.linalg.norm(column) > RANK_TOLERANCE
        if useful[number]:
            basis = np.column_stack([basis, column / np.linalg.norm(column)])
    return useful


def coefficients(design: Floats, scores: Floats, mass: Floats) -> Floats:
    """Weighted least-squares coefficients (q, k) of `scores` (n, k) on `design` (n, q) and a constant."""
    root = np.sqrt(mass)[:, None]
    with_constant = np.hstack([root, design * root])
    solution = np.linalg.lstsq(with_constant, scores * root, rcond=None)[0]
    return solution[1:]


def correlations(first: Floats, second: Floats, mass: Floats) -> Floats:
    """Pearson's (p, q), between the columns of `first` (n, p) and `second` (n, q), under `mass` (n,)."""
    return (standard_scores(first, mass).T * (mass / mass.sum())) @ standard_scores(second, mass)


def group_means(members: Floats, scores: Floats, mass: Floats) -> Floats:
    """The mean (groups, k) of `scores` (n, k) under `mass` (n,), for 0/1 columns `members` (n, groups)."""
    return (members.T * mass) @ scores / (mass @ members)[:, None]


def spans_constant(design: Floats) -> bool:
    """Whether some combination of the columns of `design` (n, q) is 1 everywhere."""
    weights = np.linalg.lstsq(design, np.ones(len(design)), rcond=None)[0]
    return np.allclose(design @ weights, 1)


def discordant_counts(scores: Floats, most_distinct: int) -> Floats | None:
    """For each case (n,), how many others the two columns of `scores` (n, 2) put in opposite orders with it.

    These are Kendall's discordant pairs. None with over `most_distinct` different lines.
    """
    rounded = np.round(scores, 9)
    # As one complex number, a pair of scores sorts far faster than as a line.
    pairs = rounded[:, 0] + 1j * rounded[:, 1]
    distinct, pair_of, counts = np.unique(pairs, return_inverse=True, return_counts=True)
    if len(distinct) > most_distinct:
        return None
    discordant = [
        counts[(distinct.real - one.real) * (distinct.imag - one.imag) < 0].sum() for one in distinct
    ]
    return np.array(discordant, float)[pair_of]
