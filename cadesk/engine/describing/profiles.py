"""How groups of cases differ from everyone, and how variables go with scores.

The test values are those of Lebart, Morineau & Piron: the normal deviate that has the same p. Throughout,
`mass` (n,) weighs the cases and `squares` (n,) holds their `squared_masses`, which say how precise they are.
"""

import numpy as np

from cadesk.base.records import record
from cadesk.engine.arrays import Floats, Ints, group_sums, ratio
from cadesk.engine.regression import standard_scores
from cadesk.engine.weights import centre_errors

# Past this variance a hypergeometric tail has too many terms to add, and is as good as normal.
_MOST_EXACT_VARIANCE = 10_000
_MOST_EXACT_TOTAL = 1e9
_NEGLIGIBLE = 1e-14


@record(kw_only=True)
class Contrast:
    """For groups by traits: a share or a mean `inside` the group and `overall`.

    `excess` is their difference in standard deviations. `test_values` are NaN where there is no test.
    """

    inside: Floats
    overall: Floats
    excess: Floats
    test_values: Floats


def count_test_values(count: Floats, size: Floats, marked: Floats, total: Floats) -> Floats:
    """The test value of finding `count` marked ones among `size`, drawn from a `total` with `marked` in all.

    All four broadcast, and are whole. It is the hypergeometric mid-p. NaN where no other count is possible.
    """
    count, size, marked, total = np.broadcast_arrays(count, size, marked, total)
    expected = ratio(size * marked, total)
    variance = ratio(expected * (total - marked) * (total - size), total * (total - 1), 0)
    values = ratio(count - expected, np.sqrt(np.where(variance > 0, variance, 0)))
    is_exact = (variance > 0) & (variance <= _MOST_EXACT_VARIANCE) & (total <= _MOST_EXACT_TOTAL)
    # Too few marked ones are too many unmarked ones.
    is_low = count < expected
    many = np.where(is_low, size - count, count)[is_exact]
    pool = np.where(is_low, total - marked, marked)[is_exact]
    deviates = _upper_deviates(many, size[is_exact], pool, total[is_exact])
    values[is_exact] = np.where(is_low[is_exact], -deviates, deviates)
    return values


def _upper_deviates(count: Floats, size: Floats, marked: Floats, total: Floats) -> Floats:
    """For counts (m,) at or above their expectation. In logarithms, since such a p can be under 1e-308."""
    from scipy.special import gammaln, ndtri_exp

    def log_choose(among: Floats, chosen: Floats) -> Floats:
        return np.asarray(gammaln(among + 1) - gammaln(chosen + 1) - gammaln(among - chosen + 1))

    log_chance = (
        log_choose(marked, count) + log_choose(total - marked, size - count) - log_choose(total, size)
    )
    # The tail, in units of the chance of the count itself, of which the mid-p takes half.
    tail = np.full(len(count), 0.5)
    term = np.ones(len(count))
    while (term > _NEGLIGIBLE).any():
        term = term * (marked - count) * (size - count) / ((count + 1) * (total - marked - size + count + 1))
        tail += term
        count = count + 1
    return np.abs(ndtri_exp(np.minimum(log_chance + np.log(tail), 0)))


def share_contrast(
    groups: Ints, count: int, levels: Ints, width: int, mass: Floats, squares: Floats
) -> Contrast:
    """(count, width), for `groups` (n,) and one variable's `levels` (n,). Level −1 is no answer."""
    cells = groups.astype(np.intp) * (width + 1) + levels + 1

    def tabulated(values: Floats) -> Floats:
        return group_sums(cells, values, count * (width + 1)).reshape(count, -1)[:, 1:]

    table = tabulated(mass)
    of_squares = tabulated(squares)
    rest = table.sum(axis=0) - table
    inside = ratio(table, table.sum(axis=1, keepdims=True))
    outside = ratio(rest, rest.sum(axis=1, keepdims=True), 0)
    overall = ratio(table.sum(axis=0), table.sum())
    group_squares = of_squares.sum(axis=1, keepdims=True)
    # A category is less precise if its cases have larger weights than the others of their groups.
    own_squares = of_squares.sum(axis=0)
    even_squares = (group_squares * np.nan_to_num(inside)).sum(axis=0)
    heaviness = ratio(own_squares, even_squares, 1)
    others_heaviness = ratio(group_squares.sum() - own_squares, group_squares.sum() - even_squares, 1)
    design_effect = heaviness * (1 - overall) + others_heaviness * overall
    other_squares = group_squares.sum() - group_squares
    size = np.rint(ratio(table.sum(axis=1, keepdims=True) ** 2, group_squares * design_effect, 0))
    others = np.rint(ratio(rest.sum(axis=1, keepdims=True) ** 2, other_squares * design_effect, 0))
    found = np.rint(size * np.nan_to_num(inside))
    test_values = count_test_values(found, size, found + np.rint(others * outside), size + others)
    return Contrast(
        inside=inside,
        overall=np.broadcast_to(overall, inside.shape),
        excess=ratio(inside - overall, np.sqrt(overall * (1 - overall))),
        test_values=np.abs(test_values) * np.sign(inside - overall),
    )


def mean_contrast(groups: Ints, count: int, values: Floats, mass: Floats, squares: Floats) -> Contrast:
    """(count, 1), for `groups` (n,) and one variable's `values` (n,), which are NaN where unknown."""
    known = ~np.isnan(values)
    if not known.any():
        nothing = np.full((count, 1), np.nan)
        return Contrast(inside=nothing, overall=nothing, excess=nothing, test_values=nothing)
    groups = groups[known]
    values = values[known]
    mass, squares = _rescaled(mass[known], squares[known])
    scores = standard_scores(values[:, None], mass)
    shares = np.bincount(groups, mass, count)
    excess = ratio(np.bincount(groups, mass * scores[:, 0], count), shares)
    errors = centre_errors(
        np.where(shares > 0, shares, np.nan), group_sums(groups, squares, count), float(squares.sum())
    )
    return Contrast(
        inside=ratio(np.bincount(groups, mass * values, count), shares)[:, None],
        overall=np.full((count, 1), mass @ values),
        excess=excess[:, None],
        test_values=ratio(excess, errors * np.sqrt(_design_effects(scores, squares)))[:, None],
    )


@record(kw_only=True)
class Relation:
    """Of one variable with each axis (k,). `explained` is η² or r²; only numbers have a `correlation`."""

    explained: Floats
    correlation: Floats
    p_values: Floats


class ScoredCases:
    """Cases with `scores` (n, k). What all fully answered variables share is found once."""

    def __init__(self, scores: Floats, mass: Floats, squares: Floats) -> None:
        self._mass, self._squares = _rescaled(mass, squares)
        self._scores = scores
        standard = np.asfortranarray(standard_scores(scores, self._mass))
        self._moments = standard.T * self._mass
        self._effects = _design_effects(standard, self._squares)

    def relation(self, levels: Ints) -> Relation:
        """Of `levels` (n,), where −1 is no answer, with the scores. With equal weights, p is ANOVA's."""
        known = levels >= 0
        if not known.any():
            return _no_relation(len(self._moments))
        if not known.all():
            scores = self._scores.T.compress(known, axis=1).T  # axis by axis, which is far quicker to sum
            return ScoredCases(scores, self._mass[known], self._squares[known]).relation(levels[known])
        levels = levels.astype(np.intp)
        shares = np.bincount(levels, self._mass)
        is_used = shares > 0
        shares = shares[is_used]
        sums = np.column_stack([np.bincount(levels, axis)[is_used] for axis in self._moments])
        means = sums / shares[:, None]
        sizes = shares**2 / np.bincount(levels, self._squares)[is_used]
        wald = sizes @ (means - sizes @ means / sizes.sum()) ** 2
        return Relation(
            explained=shares @ means**2,
            correlation=np.full(len(self._moments), np.nan),
            p_values=_f_tail(wald / self._effects, len(shares) - 1, 1 / self._squares.sum()),
        )


def category_relation(levels: Ints, scores: Floats, mass: Floats, squares: Floats) -> Relation:
    """`ScoredCases.relation`, for one variable."""
    return ScoredCases(scores, mass, squares).relation(levels)


def number_relation(values: Floats, scores: Floats, mass: Floats, squares: Floats) -> Relation:
    """Of `values` (n,), NaN where unknown, with `scores` (n, k). With equal weights, p is Pearson's."""
    known = ~np.isnan(values)
    if not known.any():
        return _no_relation(scores.shape[1])
    mass, squares = _rescaled(mass[known], squares[known])
    own = standard_scores(values[known, None], mass)[:, 0]
    scores = standard_scores(scores[known], mass)
    correlation = (mass * own) @ scores
    wald = ratio(correlation**2, squares @ own**2)
    return Relation(
        explained=correlation**2,
        correlation=correlation,
        p_values=_f_tail(wald / _design_effects(scores, squares), 1, 1 / squares.sum()),
    )


def _no_relation(axes: int) -> Relation:
    nothing = np.full(axes, np.nan)
    return Relation(explained=nothing, correlation=nothing, p_values=nothing)


def _rescaled(mass: Floats, squares: Floats) -> tuple[Floats, Floats]:
    return mass / mass.sum(), squares / mass.sum() ** 2


def _design_effects(scores: Floats, squares: Floats) -> Floats:
    """(k,): above 1 where the cases with large weights have extreme standard `scores` (n, k)."""
    effects = squares @ scores**2 / squares.sum()
    return np.where(effects > 0, effects, np.nan)


def _f_tail(wald: Floats, df: int, size: float) -> Floats:
    """Among `size` equal cases, Wald's statistic is size · η², and η² has a beta distribution."""
    from scipy.special import betainc

    if df < 1 or size <= df + 1 + 1e-9:
        return np.full(len(wald), np.nan)
    return np.asarray(betainc((size - df - 1) / 2, df / 2, 1 - np.minimum(wald / size, 1)))


def largest_chance_eigenvalue(variables: int, size: float) -> float:
    """About the largest eigenvalue of the correlations of independent `variables` among `size` cases.

    It is the upper edge of Marchenko and Pastur's distribution.
    """
    return float((1 + np.sqrt(variables / size)) ** 2)
