"""What chance alone would give: when χ² may be trusted, and quick approximations for where it may not."""

from collections.abc import Sequence

import numpy as np

from cadesk.engine.arrays import Floats, Ints, ratio


def chi_square_tail(statistic: float, df: float) -> float:
    """P(χ² ≥ statistic) on `df` degrees of freedom. NaN if there are none."""
    from scipy.special import chdtrc

    return float(chdtrc(df, statistic)) if df > 0 else float("nan")


def is_thin(expected: Floats) -> bool:
    """Cochran's rule: χ² fails if an `expected` count is under 1, or over a fifth of them are under 5.

    The counts may have any shape.
    """
    least = expected.min(initial=np.inf)
    return bool(least < 1 or (least < 5 and (expected < 5).mean() > 0.2))


def cohens_w(chi_square: float, df: int, size: float) -> float:
    """√(max(χ² − df, 0) / n): the strength of a departure, less the χ² of about df that chance gives."""
    return float(np.sqrt(max(chi_square - df, 0) / size))


def _tail_by_moments(statistic: float, mean: float, variance: float) -> float:
    """From the multiple of a χ² variable that has this mean and variance. NaN if nothing can vary."""
    if variance <= 1e-9 * mean or mean <= 0:
        return float("nan")
    scale = variance / (2 * mean)
    return chi_square_tail(statistic / scale, mean / scale)


def _over_pairs(values: Floats) -> float:
    """The sum of the products of every two different entries."""
    return float(values.sum() ** 2 - values @ values) / 2


def independence_tail(chi_square: float, shares: Sequence[Floats], size: float) -> float:
    """The approximate p of χ², added up over every two of some variables.

    `shares` has each variable's margin (levels,). It uses Haldane's exact mean and variance given the
    margins, so it also serves thin tables.
    """
    if size <= 3:
        return float("nan")
    levels = np.array([len(margin) for margin in shares], float)
    rarity = (np.array([(1 / margin).sum() for margin in shares]) - levels**2) / (size - 2)
    freedom = (levels - 1) * (size - levels) / (size - 1)
    mean = size / (size - 1) * _over_pairs(levels - 1)
    variance = 2 * size / (size - 3) * _over_pairs(np.maximum(freedom - rarity, 0))
    variance += size**2 / (size - 1) * _over_pairs(rarity)
    return _tail_by_moments(chi_square, mean, variance)


def burt_tail(burt: Floats, owners: Ints, total: float, size: float) -> float:
    """`independence_tail` of a Burt matrix (K, K), whose cases weigh `total` and are worth `size` equal ones.

    `owners` (K,) gives each category's variable.
    """
    members = np.eye(owners.max() + 1)[owners]
    margins = (burt @ members)[:, owners]
    products = margins * margins.T
    expected = np.where(products > 1e-24 * burt.max() ** 2, products, 0)
    # The inertia of a table is Σ f² / (row total · column total) − 1.
    inertias = np.maximum(members.T @ ratio(burt**2, expected, 0) @ members - 1, 0)
    totals = members.T @ burt @ members
    # Two variables are crossed over the cases that answered both.
    sizes = size * totals / total
    shares = [burt.diagonal()[owners == at] / answered for at, answered in enumerate(totals.diagonal())]
    return independence_tail(float(np.triu(sizes * inertias, 1).sum()), shares, size)


def no_correlation_tail(eigenvalues: Floats, variables: int, size: float) -> float:
    """The approximate p of the sum of squared correlations, from the eigenvalues (rank,) of their matrix."""
    if size <= 3:
        return float("nan")
    pairs = variables * (variables - 1) / 2
    squares = (float(eigenvalues @ eigenvalues) - variables) / 2
    # Between independent normal variables, r² has the beta distribution with ½ and (n − 2) / 2.
    variance = 2 * (size - 2) / ((size - 1) ** 2 * (size + 1))
    return _tail_by_moments(max(squares, 0), pairs / (size - 1), pairs * variance)
