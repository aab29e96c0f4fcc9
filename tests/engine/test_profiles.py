"""Test values and relations, against SciPy's distributions and against identities."""

import numpy as np
import pytest
from hypothesis import given
from scipy import stats

from cadesk.engine.describing.clustering import centroids, consolidated, suggested_count, ward
from cadesk.engine.describing.profiles import (
    category_relation,
    count_test_values,
    mean_contrast,
    number_relation,
    share_contrast,
)
from tests.support import seeds


@given(seeds)
def test_a_count_has_the_deviate_of_its_hypergeometric_mid_p(seed):
    random = np.random.default_rng(seed)
    total = int(random.integers(5, 3000))
    size, marked = random.integers(1, total, 2)
    law = stats.hypergeom(total, marked, size)
    counts = law.ppf([0.0001, 0.2, 0.8, 0.9999])
    tails = np.minimum(law.sf(counts), law.cdf(counts - 1)) + law.pmf(counts) / 2
    found = count_test_values(counts, size, marked, total)
    np.testing.assert_allclose(np.abs(found), stats.norm.isf(tails), atol=1e-7)
    assert ((found * (counts - law.mean())) >= 0).all()


def test_extreme_counts_have_finite_test_values_and_certain_ones_none():
    found = count_test_values(*np.array([[5000, 5000, 5000, 1e4], [6e7, 1e8, 1e8, 2e8], [4, 4, 9, 9]]).T)
    assert 100 < found[0] < 130
    assert 2000 < found[1] < 3000
    assert np.isnan(found[2])


@given(seeds)
def test_with_equal_weights_relations_are_anova_and_pearson(seed):
    random = np.random.default_rng(seed)
    levels = random.integers(-1, 3, 60)
    scores = random.normal(size=(60, 1)) + 0.3 * levels[:, None]
    values = np.where(levels < 0, np.nan, random.normal(size=60))
    mass = np.full(60, 1 / 60)
    anova = stats.f_oneway(*(scores[levels == level, 0] for level in range(3)))
    assert category_relation(levels, scores, mass, mass**2).p_values == pytest.approx(anova.pvalue)
    pearson = stats.pearsonr(values[levels >= 0], scores[levels >= 0, 0])
    relation = number_relation(values, scores, mass, mass**2)
    assert (relation.correlation[0], relation.p_values[0]) == pytest.approx(tuple(pearson))


@given(seeds)
def test_a_weight_that_counts_cases_is_as_good_as_repeating_them(seed):
    random = np.random.default_rng(seed)
    groups, levels = random.integers(3, size=(2, 40))
    values = random.normal(size=40)
    times = random.integers(1, 5, 40)

    def described(rows, weights):
        mass = weights / weights.sum()
        weighting = (mass, mass**2 / weights)
        return np.hstack(
            [
                share_contrast(groups[rows], 3, levels[rows], 3, *weighting).test_values.ravel(),
                mean_contrast(groups[rows], 3, values[rows], *weighting).test_values.ravel(),
                category_relation(levels[rows], values[rows, None], *weighting).p_values,
            ]
        )

    repeated = described(np.repeat(np.arange(40), times), np.ones(times.sum()))
    np.testing.assert_allclose(described(np.arange(40), times * 1.0), repeated, atol=1e-7)


@pytest.mark.parametrize("count", [2, 3, 5, 8])
def test_clear_groups_are_the_number_suggested(count):
    random = np.random.default_rng(0)
    points = np.repeat(12 * np.eye(count), 20, axis=0) + random.normal(size=(20 * count, count))
    assert suggested_count(ward(points, np.ones(len(points)))) == count


@given(seeds)
def test_consolidation_leaves_each_point_nearest_its_own_centre_and_never_does_worse(seed):
    random = np.random.default_rng(seed)
    points = random.normal(size=(50, 3))
    mass = random.uniform(0.2, 3, 50)
    cut = ward(points, mass).cut(4)[:50]
    groups = consolidated(points, mass, cut)
    before, after = (
        ((points[:, None] - centroids(points, mass, own, 4)[0]) ** 2).sum(axis=2) for own in (cut, groups)
    )
    assert (after.argmin(axis=1) == groups).all()
    assert mass @ after.min(axis=1) <= mass @ before[np.arange(50), cut] + 1e-12
