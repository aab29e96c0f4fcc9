"""Mass-weighted regression of scores on covariates."""

import numpy as np

from cadesk.engine.arrays import RANK_TOLERANCE, Floats, Mask, ratio, unit_columns


def standard_scores(values: Floats, mass: Floats) -> Floats:
    """Columns with weighted mean 0 and variance 1. A constant column becomes 0."""
    weights = mass / mass.sum()
    shifted = values - values[:1]  # exactly 0 when constant, which subtracting a mean is not
    centred = shifted - weights @ shifted
    return ratio(centred, np.sqrt(weights @ centred**2), 0)


def adds_something(design: Floats, mass: Floats) -> Mask:
    """Which columns are not a combination of the constant and the columns before them."""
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
    """Least-squares coefficients (k, axes) of the columns of `design`, beside a constant."""
    root = np.sqrt(mass)[:, None]
    return np.linalg.lstsq(np.hstack([root, design * root]), scores * root, rcond=None)[0][1:]


def correlations(first: Floats, second: Floats, mass: Floats) -> Floats:
    return (standard_scores(first, mass).T * (mass / mass.sum())) @ standard_scores(second, mass)
