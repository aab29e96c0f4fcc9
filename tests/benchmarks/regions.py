"""By simulation: how often each 95% region holds the true value. Points marked as too rare have none."""

from functools import partial

import numpy as np

from tests import populations
from tests.benchmarks.calibration import SAMPLES, is_wanted, report
from tests.populations import WEIGHTED, counts_from, weighted_cases_from
from tests.support import EVEN, ca, indicator, labelled, run, survey, tie

BOOTSTRAP = 200
SMALL = 50  # cases
_REACH_SQUARED = 5.991


def holds(points, truth):
    """For each point: 1, 0, or NaN without a region."""
    if "bootstrap_covariance" not in points:
        return np.full(len(truth), np.nan)
    covariances = np.array(points["bootstrap_covariance"], float)
    has_region = ~np.isnan(covariances[:, 0, 0])
    offsets = (np.array(points["principal"]) - truth)[has_region]
    found = np.full(len(truth), np.nan)
    reach = _REACH_SQUARED if offsets.shape[1] == 2 else 1.96**2
    found[has_region] = (
        np.einsum("pi,pij,pj->p", offsets, np.linalg.inv(covariances[has_region]), offsets) <= reach
    )
    return found


def coverage(title, sample):
    """`sample` gives what `holds` does, and the number of cases behind each point."""
    if not is_wanted(title):
        return
    random = np.random.default_rng(2)
    hits, sizes = np.hstack([sample(random, seed) for seed in range(SAMPLES // 4)])
    has_region = ~np.isnan(hits)
    report(f"{title} ({1 - has_region.mean():.0%} too rare)", hits[has_region], 95)
    if (is_small := has_region & (sizes < SMALL)).sum() >= 300:
        report(f"    of those, points with under {SMALL} cases", hits[is_small], 95)


def rows_of(result, shares):
    """The population's rows, at the mean of the sample's column scores."""
    rows, columns = ([int(label[1:]) for label in result[side]["labels"]] for side in ("rows", "columns"))
    profiles = (shares / shares.sum(axis=1, keepdims=True))[np.ix_(rows, columns)]
    return profiles @ result["columns"]["standard"]


def table(population, shape, total, random, seed, **spec):
    shares = population(random, shape)
    result = ca(
        counts_from(random, shares, total),
        bootstrap=BOOTSTRAP,
        seed=seed,
        totals="keep",
        sampling="counts",
        **spec,
    )
    return holds(result["rows"], rows_of(result, shares)), total * np.array(result["rows"]["mass"])


def survey_table(random, seed):
    shares = populations.with_axes(random, (8, 6), 2)
    result = ca(
        weighted_cases_from(random, shares, 1500, by_row=True), **WEIGHTED, bootstrap=BOOTSTRAP, seed=seed
    )
    return holds(result["rows"], rows_of(result, shares)), np.full(len(result["rows"]["mass"]), np.inf)


def species(random, seed):
    """The truth is where a species lies among endless sites, on the sample's own species scores."""
    everywhere, _ = populations.sites(random, 0.8, count=5000, species=12)
    counts = everywhere.iloc[:100]
    counts, everywhere = (one[one.sum(axis=1) > 0] for one in (counts, everywhere))
    result = ca(counts, sampling="units", bootstrap=BOOTSTRAP, seed=seed, totals="keep")
    site_scores = everywhere.div(everywhere.sum(axis=1), axis=0) @ np.array(result["columns"]["standard"])
    truth = (everywhere / everywhere.sum()).T @ site_scores / np.sqrt(result["eigenvalues"][:2])
    return holds(result["columns"], truth.to_numpy()), (counts.sum() ** 2 / (counts**2).sum()).to_numpy()


def drawn_cases(everyone, count, is_weighted, random):
    sample = everyone.iloc[random.integers(len(everyone), size=count)].reset_index(drop=True)
    if is_weighted:
        return sample.assign(w=np.exp(random.normal(0, 0.6, count))), {"weight": "w"}
    return sample, {}


def answers():
    everyone = survey(cases=200_000, levels=4)
    coded = indicator(everyone).to_numpy()
    profiles = coded.T @ coded / coded.sum(axis=0)[:, None] / 4

    def ellipses(count, is_weighted, random, seed, **spec):
        sample, weight = drawn_cases(everyone, count, is_weighted, random)
        result = run(sample, "mca", bootstrap=BOOTSTRAP, seed=seed, **weight, **spec)
        loadings = np.array(result["columns"]["standard"]) / np.sqrt(result["eigenvalues"][:2])
        return holds(result["columns"], profiles @ loadings), 4 * count * np.array(result["columns"]["mass"])

    def intervals(count, is_weighted, system, random, seed):
        sample, weight = drawn_cases(everyone, count, is_weighted, random)
        scale = run(sample, "scaling", system=system, dimensions=1, bootstrap=BOOTSTRAP, seed=seed, **weight)[
            "columns"
        ]
        low, high = (np.array(scale[f"scores_{end}"], float)[:, 0] for end in ("low", "high"))
        hits = np.where(np.isnan(low), np.nan, (low <= true_scores[system]) & (true_scores[system] <= high))
        return hits, 4 * count * np.array(scale["mass"])

    true_scores = {
        system: np.array(run(everyone, "scaling", system=system, dimensions=1)["columns"]["scores"])[:, 0]
        for system in ("end_point", "average")
    }
    one_scale = [{"kind": "same_scale", "variables": list(everyone.columns)}]
    for count in (150, 600):
        coverage(f"MCA, {count} cases", partial(ellipses, count, False))
        coverage(f"MCA, {count} cases on one scale", partial(ellipses, count, False, constraints=one_scale))
        for system in true_scores:
            coverage(f"Scaling, {system}, {count} cases", partial(intervals, count, False, system))
    coverage("MCA, 600 weighted cases", partial(ellipses, 600, True))
    coverage("Scaling, average, 600 weighted cases", partial(intervals, 600, True, "average"))


def singular_value(random, _seed):
    shares = populations.with_axes(random, (5, 6), 2)
    true_value = ca(labelled(shares), totals="keep")["eigenvalues"][0] ** 0.5
    result = ca(counts_from(random, shares, 2000), totals="keep")
    return [abs(result["eigenvalues"][0] ** 0.5 - true_value) <= 1.96 * result["singular_value_sd"][0]], [
        np.inf
    ]


def main():
    one_axis, two_axes = (partial(populations.with_axes, axes=axes) for axes in (1, 2))
    coverage("CA, 5 × 6, 3,000 individuals", partial(table, two_axes, (5, 6), 3000))
    coverage("CA, 5 × 6, 300 individuals", partial(table, two_axes, (5, 6), 300))
    coverage("CA, 40 × 15, 2,000 individuals", partial(table, two_axes, (40, 15), 2000))
    coverage("CA, 5 × 6, where axis 2 is noise", partial(table, one_axis, (5, 6), 1000))
    coverage("CA, 40 × 15, where axis 2 is noise", partial(table, one_axis, (40, 15), 4000))
    tied = partial(table, populations.with_a_tie, (6, 6), 1500, row_constraints=[tie("r0", "r1")])
    coverage("CA, two rows tied", tied)
    coverage(
        "CA, under a trend", partial(table, populations.with_a_trend, (6, 6), 1500, row_constraints=[EVEN])
    )
    coverage("CA, sampling weights", survey_table)
    coverage("CA, species at 100 sites", species)
    answers()
    coverage("First singular value ± 1.96 SD", singular_value)
