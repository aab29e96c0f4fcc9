"""Whether variables hang together: Cronbach's alpha, and the adequacy of their correlations for factoring."""

import numpy as np

from cadesk.base.records import record
from cadesk.engine.arrays import Floats, ratio

_SINGULAR = 1e-10


def cronbach_alpha(items: int, variance_sum: Floats, sum_variance: Floats) -> Floats:
    """q / (q − 1) · (1 − Σ variances / variance of the sum), for q `items`. NaN for fewer than two."""
    if items < 2:
        return np.full(np.shape(sum_variance), np.nan)
    varying = np.where(sum_variance > 1e-12 * variance_sum, sum_variance, 0)
    return items / (items - 1) * (1 - ratio(variance_sum, varying))


def axis_alphas(measures: Floats) -> Floats:
    """Alpha (k,) of each axis, as the sum of q variables that are each scored by their fit to it.

    `measures` (q, k) are their squared correlations with the axes, or their correlation ratios. Such a score
    has that measure as its variance and as its covariance with the axis (Heiser & Meulman, 1994).
    """
    total = measures.sum(axis=0)
    return cronbach_alpha(len(measures), total, total**2)


def axis_alphas_without(measures: Floats) -> Floats:
    """`axis_alphas` (q, k) with each variable left out of the sum in turn, the others scored as before."""
    total = measures.sum(axis=0)
    return cronbach_alpha(len(measures) - 1, total - measures, total**2 - 2 * total * measures + measures)


@record(kw_only=True)
class ScaleReliability:
    """Alpha of a sum of q items; for each (q,), alpha `without` it and its correlation with the rest."""

    alpha: float
    without: Floats
    rest_correlations: Floats


def scale_reliability(covariances: Floats) -> ScaleReliability:
    """Of the plain sum of items with these `covariances` (q, q)."""
    items = len(covariances)
    variances = covariances.diagonal()
    with_sum = covariances.sum(axis=1)
    sum_variance = with_sum.sum()
    rest_variances = np.maximum(sum_variance - 2 * with_sum + variances, 0)
    return ScaleReliability(
        alpha=float(cronbach_alpha(items, variances.sum(), sum_variance)),
        without=cronbach_alpha(items - 1, variances.sum() - variances, rest_variances),
        rest_correlations=ratio(with_sum - variances, np.sqrt(variances * rest_variances)),
    )


def alpha_interval(alpha: float, items: int, size: float) -> tuple[float, float]:
    """95%, for `size` cases: (1 − true α) / (1 − α) follows F(n − 1, (n − 1)(q − 1)) (Feldt, 1965)."""
    from scipy.special import fdtri

    upper, lower = fdtri(size - 1, (size - 1) * (items - 1), [0.975, 0.025])
    return float(1 - (1 - alpha) * upper), float(1 - (1 - alpha) * lower)


def scale_means(ratings: Floats, signs: Floats, ends: tuple[float, float]) -> Floats:
    """Each case's mean (n,) of the `ratings` (n, q) that it gave, or NaN if those are under half.

    Items with a negative sign (q,) are first mirrored between the `ends` of the scale.
    """
    keyed = np.where(signs < 0, sum(ends) - ratings, ratings)
    given = (~np.isnan(keyed)).sum(axis=1)
    return ratio(np.nansum(keyed, axis=1), np.where(2 * given >= len(signs), given, 0))


@record(kw_only=True)
class Adequacy:
    """The Kaiser–Meyer–Olkin measure, of all variables and of `each` (p,)."""

    overall: float
    each: Floats
    log_determinant: float


def sampling_adequacy(correlations: Floats) -> Adequacy | None:
    """Σr² / (Σr² + Σ partial r²), over the pairs in `correlations` (p, p). None if they are singular."""
    values, vectors = np.linalg.eigh(correlations)
    if len(values) < 2 or values[0] < _SINGULAR:
        return None
    inverse = (vectors / values) @ vectors.T
    is_pair = ~np.eye(len(values), dtype=bool)
    partial = (is_pair * inverse**2 / np.outer(inverse.diagonal(), inverse.diagonal())).sum(axis=0)
    plain = (is_pair * correlations**2).sum(axis=0)
    return Adequacy(
        overall=float(ratio(plain.sum(), plain.sum() + partial.sum())),
        each=ratio(plain, plain + partial),
        log_determinant=float(np.log(values).sum()),
    )


def bartlett_sphericity(log_determinant: float, variables: int, size: float) -> tuple[float, int]:
    """χ² = −(n − 1 − (2p + 5) / 6) ln |R|, and its df, for the hypothesis that nothing is correlated."""
    chi_square = -(size - 1 - (2 * variables + 5) / 6) * log_determinant
    return max(chi_square, 0.0), variables * (variables - 1) // 2
