import numpy as np
import pandas as pd
import pytest
from hypothesis import given

import cadesk
from cadesk.engine.measurements.distances import pairwise_distances, principal_coordinates
from cadesk.engine.measurements.stress import StressProblem, minimise_stress
from cadesk.engine.measurements.varimax import varimax
from tests.support import (
    EVEN,
    assert_same_axes,
    ca,
    count_tables,
    frame,
    indicator,
    labelled,
    notes_of,
    run,
    scores,
    seeds,
    survey,
    tie,
)

HEALTH, MAGAZINES = frame("mental_health"), frame("magazines")
ONE_SCALE = [{"kind": "same_scale", "variables": ["q1", "q2", "q3"]}]


def on_axis(number):
    return [{**EVEN, "dimension": number}]


def keeps(result):
    return next(line for line in result["summary"] if line.startswith("Keeps")).split(". ")[0]


def test_an_order_that_binds_nothing_keeps_everything():
    result = ca(frame("crime"), row_constraints=[{"kind": "order", "categories": ["Murder", "Rape"]}])
    assert keeps(result) == "Keeps 100% of the inertia, with 54 numbers fitted"


@given(count_tables(least=5))
def test_what_is_kept_does_not_depend_on_the_axes_shown(counts):
    assert len({keeps(ca(counts, row_constraints=on_axis(1), dimensions=axes)) for axes in (1, 2, 4)}) == 1


def test_a_trend_on_one_axis_costs_that_axis_its_row_scores_and_no_more():
    result = ca(HEALTH, row_constraints=on_axis(1))
    assert result["statistics"]["parameters"] == 15 - 2
    everything = ca(HEALTH, row_constraints=on_axis(1), dimensions=3)
    share = 1 - everything["statistics"]["residual_inertia"] / result["total_inertia"]
    assert keeps(result).startswith(f"Keeps {share:.1%}")


def test_each_tie_that_an_order_makes_saves_a_parameter():
    result = ca(HEALTH, column_constraints=[{"kind": "order", "categories": list("ABCDEF")}])
    ties = np.isclose(np.diff(scores(result, "columns")[:, 0]), 0).sum()
    assert (ties, result["statistics"]["parameters"]) == (1, 14)


@given(count_tables(least=6))
def test_quality_on_single_axes_sets_the_fit_against_what_it_misses(counts):
    result = ca(counts, row_constraints=on_axis(1))
    mass = scores(result, "columns", "mass")
    departures = (counts.div(counts.sum(axis=1), axis=0) / mass - 1).to_numpy()
    principal = scores(result, "rows", "principal")
    missed = (departures - principal @ scores(result, "columns").T) ** 2 @ mass
    fitted = (principal**2).sum(axis=1)
    np.testing.assert_allclose(scores(result, "rows", "cos2").sum(axis=1), fitted / (fitted + missed))


def test_under_equality_discrimination_and_correlation_ratio_differ_and_have_their_own_names():
    data = survey(cases=200)
    data["q2"] = data.q2.map({"a": "c", "b": "b", "c": "a"})
    results = cadesk.analyse(data, "mca", constraints=ONE_SCALE)
    result = results.to_dict()
    cases = pd.Series(scores(result, "rows")[:, 0])
    between = [cases.groupby(data[name]).transform("mean").var() / cases.var() for name in data]
    ratios, measures = (
        np.array(result["axis_description"]["eta2"]),
        np.array(result["discrimination"]["values"]),
    )
    np.testing.assert_allclose(ratios[:, 0], between)
    assert measures[:, 0].mean() == pytest.approx(result["eigenvalues"][0])
    assert np.abs(measures - ratios).max() > 0.1
    np.testing.assert_allclose(results.table("Correlation ratios"), ratios)


def test_a_correlation_ratio_is_taken_over_those_who_answered():
    data = survey(cases=200, gaps=0.2)
    result = run(data, "mca", supplementary_variables=["q4"])
    for at, name in enumerate(data):
        known = data[name].notna()
        mass, cases = (
            pd.Series(values)[known] for values in (result["rows"]["mass"], scores(result, "rows")[:, 0])
        )
        means = (mass * cases).groupby(data[name]).transform("sum") / mass.groupby(data[name]).transform(
            "sum"
        )
        wanted = np.cov(means, aweights=mass) / np.cov(cases, aweights=mass)
        assert result["axis_description"]["eta2"][at][0] == pytest.approx(wanted)


@given(seeds)
@pytest.mark.parametrize(
    "stated",
    [
        [],
        [tie("q1=a", "q2=a")],
        [tie("q1=a", "q1=c", dimension=1)],
        [{"kind": "order", "categories": ["q1=b", "q1=a", "q1=c"]}],
    ],
)
def test_cos2_means_the_same_in_mca_and_in_ca_of_its_indicator_matrix(stated, seed):
    data = survey(seed, cases=40, gaps=0.1)
    ours, theirs = (
        run(data, "mca", constraints=stated),
        ca(indicator(data), column_constraints=stated, totals="keep"),
    )
    for side in ("rows", "columns"):
        np.testing.assert_allclose(scores(ours, side, "cos2"), scores(theirs, side, "cos2"), atol=1e-7)


def test_adjusted_quality_goes_with_each_convention():
    data = survey(cases=300, variables=5, levels=4)
    coded = indicator(data)
    burt = coded.T @ coded
    result = run(data, "mca", inertia="burt")
    np.testing.assert_allclose(
        scores(result, "columns", "adjusted_cos2"), scores(ca(burt, totals="keep"), "columns", "cos2")
    )
    every_axis = run(data, "mca", inertia="benzecri", dimensions=20)
    np.testing.assert_allclose(scores(every_axis, "columns", "adjusted_cos2").sum(axis=1), 1)

    results = cadesk.analyse(data, "mca", inertia="greenacre")
    result = results.to_dict()
    others = [[name for name in data if not label.startswith(name)] for label in coded]
    distances = [
        np.mean(
            [
                (
                    (data[name][coded[label] == 1].value_counts(normalize=True) ** 2)
                    / data[name].value_counts(normalize=True)
                ).sum()
                - 1
                for name in names
            ]
        )
        for label, names in zip(coded, others, strict=True)
    ]
    wanted = scores(result, "columns") ** 2 * result["eigenvalues"][:2] / np.array(distances)[:, None]
    np.testing.assert_allclose(scores(result, "columns", "adjusted_cos2"), wanted)
    np.testing.assert_allclose(results.columns["Quality"], wanted.sum(axis=1))


@pytest.mark.parametrize("constrained", [1, 2])
def test_fitted_together_a_free_axis_is_uncorrelated_with_the_constrained_one(constrained):
    result = ca(MAGAZINES, row_constraints=on_axis(constrained), fit="simultaneous")
    rows = scores(result, "rows")
    assert scores(result, "rows", "mass") @ rows.prod(axis=1) == pytest.approx(0, abs=1e-9)
    assert result["percent"][constrained - 1] == pytest.approx(
        ca(MAGAZINES, row_constraints=[EVEN])["percent"][0]
    )
    assert sum(result["eigenvalues"]) + result["statistics"]["residual_inertia"] == pytest.approx(
        result["total_inertia"]
    )
    assert "made uncorrelated" in notes_of(result)


@given(count_tables(least=6))
def test_fitted_together_the_free_axes_are_those_of_the_residual(counts):
    together = ca(counts, row_constraints=on_axis(2), fit="simultaneous", dimensions=3)
    residual = ca(counts, row_constraints=[EVEN], residual="rows")
    assert together["eigenvalues"][::2] == pytest.approx(residual["eigenvalues"][:2], rel=1e-5)
    assert_same_axes(scores(together, "rows")[:, ::2], scores(residual, "rows"), 2e-3)


def test_an_axis_that_runs_against_the_table_is_flagged_and_not_interpreted():
    result = ca(HEALTH, row_constraints=on_axis(2), column_constraints=on_axis(2))
    correlation = scores(result, "rows")[:, 1] @ HEALTH.to_numpy() @ scores(result, "columns")[:, 1] / 1660
    assert correlation < 0
    assert f"On axis 2, row and column scores correlate at {correlation:.3f}" in notes_of(result)
    assert "Axis 2 only corrects the earlier axes, and runs against the table itself." in result["summary"]
    assert "correlate at" not in notes_of(
        ca(HEALTH, row_constraints=on_axis(1), column_constraints=on_axis(1))
    )


def squared_distances(seed):
    points = np.random.default_rng(seed).normal(size=(12, 5))
    return labelled(((points[:, None] - points) ** 2).sum(axis=2)).set_axis(
        [f"r{n}" for n in range(12)], axis=1
    )


def test_several_starts_get_past_a_local_minimum_of_stress():
    spec = {"distance": "given", "fit": "stress", "level": "ordinal"}
    given, mass = squared_distances(1), np.full(12, 1 / 12)
    one, several = (run(given, "mds", **spec, **more) for more in ({"starts": 1}, {}))
    pairs, random = given.to_numpy()[np.triu_indices(12, 1)], np.random.default_rng(0)
    best = min(
        minimise_stress(
            StressProblem(pairs, mass, "ordinal"), random.normal(size=(12, 2)), tolerance=1e-7
        ).history[-1]
        for _ in range(40)
    )
    assert several["statistics"]["stress"] == pytest.approx(best, rel=0.003)
    assert several["statistics"]["stress_1"] < one["statistics"]["stress_1"] - 0.002
    assert f"{several['statistics']['starts_at_best']} of 20 starts reached the best fit" in notes_of(several)


def test_an_ordinal_fit_quotes_the_ordinal_stress_of_its_start():
    from scipy.optimize import isotonic_regression

    given = squared_distances(1)
    result = run(given, "mds", distance="given", fit="stress", level="ordinal", starts=1)
    pairs = given.to_numpy()[np.triu_indices(12, 1)]
    distances = pairwise_distances(principal_coordinates(pairs, np.full(12, 1 / 12))[1][:, :2])[
        np.argsort(pairs)
    ]
    kruskal = ((distances - isotonic_regression(distances).x) ** 2).sum() / (distances**2).sum()
    assert result["statistics"]["start_stress"] == pytest.approx(kruskal)
    assert f"Stress fell from {kruskal:.4f}" in notes_of(result)


def test_several_starts_get_past_a_local_maximum_of_varimax():
    def criterion(loadings, starts):
        turned = loadings @ varimax(loadings, starts)[0]
        return (turned**2 / (turned**2).sum(axis=1, keepdims=True)).var(axis=0).sum()

    samples = np.random.default_rng(0).normal(size=(6, 30, 8))
    gains = np.array([criterion(loadings, 20) - criterion(loadings, 1) for loadings in samples])
    assert gains.min() > -1e-12
    assert gains.max() > 1e-3
    result = run(
        labelled(np.random.default_rng(4).normal(size=(30, 24))), "pca", rotation="varimax", dimensions=9
    )
    assert 1 <= result["statistics"]["starts_at_best"] < result["statistics"]["starts"] == 20
