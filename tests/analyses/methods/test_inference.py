import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from scipy.cluster.hierarchy import fcluster, linkage
from scipy.stats import chi2

from cadesk import InputError
from cadesk.engine.describing.clustering import ward
from tests.support import (
    COLUMN_FIVE,
    EVEN,
    ca,
    count_tables,
    frame,
    labelled,
    run,
    scores,
    seeds,
    survey,
    tie,
)

HEALTH = frame("mental_health")


def by_name(tests):
    return {test["name"]: test for test in tests}


def sites(seed=0, effect=1.0):
    random = np.random.default_rng(seed)
    covariates = labelled(random.normal(size=(25, 3)))
    means = np.exp(1.5 + effect * np.outer(covariates.c0, np.linspace(-1, 1, 6)))
    return labelled(random.poisson(means) + 1), {"x": covariates}


def explain(*variables, kind="explain"):
    return {"kind": kind, "table": "x", "variables": list(variables)}


def test_the_parts_share_the_df_and_are_near_their_inertias_when_association_is_weak():
    result = ca(HEALTH, **COLUMN_FIVE)
    whole, kept, *lost, together = result["tests"]
    assert (whole["statistic"], whole["df"]) == (pytest.approx(45.985, abs=1e-3), 15)
    assert (kept["df"] + together["df"], sum(test["df"] for test in lost)) == (15, together["df"])
    inertias = list(result["statistics"]["partition"].values())
    assert [test["statistic"] for test in (kept, *lost)] == pytest.approx(1660 * np.array(inertias), rel=0.1)
    free = ca(HEALTH)
    beyond = by_name(free["tests"])["More than 1 axis"]
    assert beyond["statistic"] == pytest.approx(1660 * sum(free["eigenvalues"][1:]))
    assert beyond["p_value"] == pytest.approx(chi2.sf(beyond["statistic"], 8), abs=0.04)


@given(count_tables(most=4))
def test_the_deviations_of_the_singular_values_are_the_delta_methods(counts):
    def values(cells):
        shares = cells / cells.sum()
        return np.linalg.svd(shares / np.sqrt(np.outer(shares.sum(axis=1), shares.sum(axis=0))))[1][1]

    counts = counts.round()
    cells = counts.to_numpy()
    steps = np.eye(cells.size).reshape(-1, *cells.shape) * 1e-4
    slopes = np.array([(values(cells + step) - values(cells - step)) / 2e-4 for step in steps])
    assert ca(counts, totals="keep", sampling="counts")["singular_value_sd"][0] == pytest.approx(
        np.sqrt(cells.ravel() @ slopes**2), rel=1e-4
    )


def test_random_tables_agree_with_the_chi_square_tests_and_follow_the_seed():
    spec = {"row_constraints": [EVEN], "permutations": 1500}
    result = ca(HEALTH, **spec, seed=1)
    drawn = by_name(result["resampled_tests"])
    for test in result["tests"]:
        assert drawn[test["name"]]["p_value"] == pytest.approx(test["p_value"], abs=0.03)
    assert ca(HEALTH, **spec, seed=1) == result != ca(HEALTH, **spec, seed=2)
    free = ca(HEALTH, permutations=1000)
    assert by_name(free["resampled_tests"])["More than 1 axis"]["p_value"] == pytest.approx(
        free["tests"][1]["p_value"], abs=0.03
    )


def test_permutations_find_the_covariate_that_matters():
    counts, tables = sites()
    result = ca(
        counts,
        tables=tables,
        row_constraints=[explain("c0", "c1"), explain("c2", kind="partial")],
        permutations=199,
    )
    tests, part = by_name(result["resampled_tests"]), result["statistics"]["partition"]["both"]
    left = sum(
        ca(counts, tables=tables, row_constraints=[explain("c0", "c1", "c2")], residual="rows")["eigenvalues"]
    )
    assert (
        result["statistics"]["pseudo_f"]
        == tests["Covariates c0 and c1, after c2"]["statistic"]
        == pytest.approx(part / 2 / (left / 21))
    )
    is_found = {name.split(",")[0]: test["p_value"] < 0.01 for name, test in tests.items()}
    assert is_found == {
        "Covariates c0 and c1": True,
        "Covariate c0": True,
        "Covariate c1": False,
        "Axis 1": True,
        "Axis 2": False,
        "c0": True,
        "c1": False,
    }


def test_bootstrap_spread_is_that_of_a_mean_and_tied_points_share_it():
    result = ca(100 * HEALTH, bootstrap=2000)  # so large a sample hardly turns the axes
    shares, columns = HEALTH.iloc[0] / HEALTH.iloc[0].sum(), scores(result, "columns")
    np.testing.assert_allclose(
        result["rows"]["bootstrap_covariance"][0],
        np.cov(columns.T, aweights=shares, ddof=0) / HEALTH.iloc[0].sum() / 100,
        atol=4e-6,
    )
    tied = np.array(
        ca(100 * HEALTH, row_constraints=[tie("Mild", "Moderate")], bootstrap=200)["rows"][
            "bootstrap_covariance"
        ]
    )
    np.testing.assert_allclose(tied[1], tied[2])
    assert tied[1, 0, 0] < result["rows"]["bootstrap_covariance"][1][0][0]


def test_mca_regions_are_those_of_each_categorys_mean_score():
    data = survey(cases=400)
    result = run(data.assign(again=data.q1), "mca", supplementary_variables=["again"], bootstrap=1500)
    members = scores(result, "rows")[data.q1 == "a"]
    np.testing.assert_allclose(
        result["columns"]["bootstrap_covariance"][0], np.cov(members.T) / len(members), atol=5e-4
    )
    np.testing.assert_allclose(
        result["supplementary_columns"]["bootstrap_covariance"][0],
        result["columns"]["bootstrap_covariance"][0],
    )
    tied = run(data, "mca", constraints=[{"kind": "same_scale", "variables": ["q1", "q2"]}], bootstrap=50)[
        "columns"
    ]["bootstrap_covariance"]
    np.testing.assert_allclose(tied[:3], tied[3:6], atol=1e-12)


@pytest.mark.parametrize("system", ["average", "end_point"])
def test_scaling_intervals_hold_the_scores_and_narrow_with_more_subjects(system):
    widths = []
    for cases in (100, 1600):
        columns = run(survey(cases=cases), "scaling", system=system, dimensions=1, bootstrap=100)["columns"]
        low, score, high = (np.array(columns[field]) for field in ("scores_low", "scores", "scores_high"))
        assert ((low < score) & (score < high)).all()
        widths.append((high - low).mean())
    assert 2.5 < widths[0] / widths[1] < 6


@pytest.mark.parametrize(
    ("data", "spec", "message"),
    [
        (HEALTH / 7, {"permutations": 99}, "whole numbers"),
        (HEALTH, {"excluded_cells": [["Well", "A"]], "bootstrap": 99}, "complete table"),
    ],
)
def test_resampling_says_when_it_does_not_apply(data, spec, message):
    with pytest.raises(InputError, match=message):
        ca(data, **spec)


@given(seeds)
def test_ward_with_masses_is_scipys_on_repeated_points(seed):
    random = np.random.default_rng(seed)
    points, times = random.normal(size=(12, 3)), random.integers(1, 4, 12)
    tree, theirs = ward(points, times.astype(float)), linkage(np.repeat(points, times, axis=0), "ward")
    assert tree.heights == pytest.approx(theirs[-11:, 2] ** 2 / 2)
    pairs = zip(np.repeat(tree.cut(3)[:12], times), fcluster(theirs, 3, "maxclust"), strict=True)
    assert len(set(pairs)) == 3


def test_a_cut_loses_the_inertia_that_tying_its_clusters_loses():
    counts = frame("breakfast")
    result = ca(counts, cluster="rows", clusters=4)
    groups = pd.Series(counts.index).groupby(result["clusters"]["cluster"]).agg(list)
    tied = ca(counts, row_constraints=[tie(*labels) for labels in groups if len(labels) > 1])
    assert sum(tied["eigenvalues"]) == pytest.approx(sum(result["clusters"]["heights"][-3:]))


def test_a_crowd_is_gathered_before_it_is_clustered():
    random = np.random.default_rng(0)
    kinds = random.integers(3, size=4000)
    result = run(pd.DataFrame(10 * np.eye(3)[kinds] + random.normal(size=(4000, 3))), "pca", cluster="rows")
    assert len(set(zip(kinds, result["clusters"]["cluster"], strict=True))) == 3


def test_a_tie_leaves_the_ellipses_of_other_rows_their_size():
    counts = labelled([[90, 40, 20], [90, 40, 20], [30, 90, 30], [20, 30, 100]])
    free, tied = (
        np.array(ca(counts, row_constraints=stated, bootstrap=200)["rows"]["bootstrap_covariance"])
        for stated in ([], [tie("r0", "r1")])
    )
    np.testing.assert_allclose(
        np.trace(tied[2:], axis1=1, axis2=2), np.trace(free[2:], axis1=1, axis2=2), rtol=0.03
    )
