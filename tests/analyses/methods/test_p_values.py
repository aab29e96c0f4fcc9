"""Each test against its right value. The calibration benchmark has their levels in full."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from scipy.stats import chi2, chi2_contingency, random_table

import cadesk
from cadesk.engine.chance.approximations import independence_tail
from tests import populations
from tests.support import EVEN, ca, frame, labelled, notes_of, run, seeds, survey, tie

STRONG = labelled([[24, 20, 16], [16, 20, 24], [10, 10, 860]])
HEALTH = frame("mental_health")
ROWS = "Departure from the row constraints"
CROSS = {"rows": ["a"], "columns": ["b"], "weight": "w"}


def named(result, name, field="tests"):
    return next(test for test in result[field] if test["name"].startswith(name))


def large_table(seed, shape=(5, 4)):
    return labelled(np.random.default_rng(seed).integers(40, 900, shape))


def test_a_tie_is_tested_as_homogeneity_however_strong_the_rest():
    result = ca(STRONG, row_constraints=[tie("r0", "r1")], permutations=4999)
    assert named(result, ROWS) == {
        "name": ROWS,
        "statistic": pytest.approx(3.2),
        "df": 2,
        "p_value": pytest.approx(0.2019, abs=1e-4),
        "draws": 0,
    }
    assert named(result, ROWS, "resampled_tests")["p_value"] == pytest.approx(0.2, abs=0.04)


@given(seeds)
def test_ties_on_either_side_are_pearsons_tests_of_homogeneity(seed):
    counts = large_table(seed)
    groups = [chi2_contingency(counts.iloc[rows], correction=False) for rows in ([0, 1, 2], [3, 4])]
    ties = [tie("r0", "r1", "r2"), tie("r3", "r4")]
    for test in (
        named(ca(counts, row_constraints=ties), ROWS),
        named(ca(counts.T, column_constraints=ties), "Departure"),
    ):
        assert test["statistic"] == pytest.approx(sum(one.statistic for one in groups), rel=1e-5)
        assert test["df"] == sum(one.dof for one in groups)


@given(seeds)
def test_a_trend_has_the_wald_statistic_of_its_contrasts(seed):
    counts = large_table(seed) + 500
    totals = counts.sum(axis=1).to_numpy()
    profiles = (counts.to_numpy() / totals[:, None])[:, :-1]
    line = np.column_stack([np.ones(5), np.arange(5)])
    fitted = line @ np.linalg.solve(line.T * totals @ line, line.T * totals @ profiles)
    contrasts = np.diff(np.eye(5), 2)
    departure = (contrasts.T @ profiles).ravel()
    covariance = sum(
        np.kron(np.outer(contrast, contrast), np.diag(profile) - np.outer(profile, profile)) / total
        for contrast, profile, total in zip(contrasts, fitted, totals, strict=True)
    )
    test = named(ca(counts, row_constraints=[EVEN]), ROWS)
    assert test["statistic"] == pytest.approx(departure @ np.linalg.solve(covariance, departure), rel=1e-5)
    assert test["df"] == 9


@pytest.mark.parametrize(
    ("population", "shape", "total", "spec", "name"),
    [
        (populations.with_a_tie, (4, 4), 2000, {"row_constraints": [tie("r0", "r1")]}, ROWS),
        (populations.with_a_trend, (5, 8), 200, {"row_constraints": [EVEN]}, ROWS),
        (lambda *given: populations.with_axes(*given, axes=1), (4, 4), 1000, {}, "More than 1"),
    ],
)
def test_true_hypotheses_get_even_p_values_under_strong_association(population, shape, total, spec, name):
    random = np.random.default_rng(0)
    tables = (populations.counts_from(random, population(random, shape), total) for _ in range(120))
    p_values = np.array([named(ca(counts, totals="keep", **spec), name)["p_value"] for counts in tables])
    assert (p_values <= 0.05).mean() <= 0.1
    assert p_values.mean() == pytest.approx(0.5, abs=0.08)


def test_the_number_of_axes_is_resampled_unasked_and_not_where_that_is_slow():
    assert named(ca(HEALTH), "More than 1")["draws"] == 999
    large = named(ca(large_table(0, (150, 150))), "More than 1")
    assert (large["p_value"], large["df"]) == (None, 148 * 148)


def test_in_an_incomplete_table_a_tie_is_homogeneity_over_the_shared_columns():
    counts = large_table(1, (5, 5))
    result = ca(counts, excluded_cells="diagonal", row_constraints=[tie("r0", "r1")])
    shared = chi2_contingency(counts.iloc[:2, 2:])
    test, statistics = named(result, ROWS), result["statistics"]
    assert (test["statistic"], test["df"]) == (pytest.approx(shared.statistic, rel=1e-3), 2)
    assert (statistics["df"], statistics["parameters"]) == (11, 9)
    assert statistics["partition_df"] == {"both": 9, "rows_only": 0, "columns_only": 2, "neither": 0}
    assert ca(counts, excluded_cells="diagonal")["statistics"]["parameters"] == 11


def test_a_tie_that_excluded_cells_hide_is_not_tested():
    hidden = [["r0", "c0"], ["r1", "c1"]]
    result = ca(large_table(1, (4, 3)), excluded_cells=hidden, row_constraints=[tie("r0", "r1")])
    assert [test["name"] for test in result["tests"]] == ["Any association"]


def test_nested_constraints_are_tested_against_each_other_from_either_end():
    counts = large_table(2)
    looser, tighter = [tie("r0", "r1")], [tie("r0", "r1"), tie("r2", "r3")]
    added = chi2_contingency(counts.iloc[2:4])
    for ours, theirs, name in (
        (tighter, looser, "These constraints"),
        (looser, tighter, "The constraints of"),
    ):
        result = ca(counts, row_constraints=ours, compare_with={"method": "ca", "row_constraints": theirs})
        test = named(result, name)
        assert (test["statistic"], test["df"]) == (pytest.approx(added.statistic, rel=1e-5), 3)
    crossing = ca(
        counts, row_constraints=looser, compare_with={"method": "ca", "row_constraints": tighter[1:]}
    )
    assert not any("given" in test["name"] for test in crossing["tests"])


def by(*variables, kind="explain", **more):
    return {"kind": kind, "table": "x", "variables": list(variables), **more}


def sites(**spec):
    counts, covariates = populations.sites(np.random.default_rng(3), 0.8)
    return cadesk.analyse(counts, tables={"x": covariates}, **spec)


def test_more_covariates_of_sites_are_tested_by_their_partial_pseudo_f():
    compared = sites(
        row_constraints=[by("c0", "c1")], compare_with={"method": "ca", "row_constraints": [by("c0")]}
    )
    partial = sites(row_constraints=[by("c1"), by("c0", kind="partial")]).to_dict()
    assert named(compared.to_dict(), "The constraints")["statistic"] == pytest.approx(
        partial["statistics"]["pseudo_f"]
    )


@pytest.mark.parametrize(
    "more",
    [
        {"row_constraints": [by("c1")]},
        {"row_constraints": [by("c1")], "column_constraints": [tie("c0", "c1")]},
        {"row_constraints": [by("c1", "c2"), tie("r0", "r1")]},
        {
            "row_constraints": [by("c1")],
            "column_constraints": [{"kind": "order", "categories": ["c0", "c1", "c2"]}],
        },
        {"row_constraints": [by("c1", enabled=False)]},
        {"row_constraints": [by("c1", kind="partial")]},
        {"sampling": "units"},
    ],
)
def test_sites_stay_sites_and_get_no_chi_square(more):
    results = sites(**more, permutations=19)
    result = results.to_dict()
    assert {result["statistics"][key] for key in ("chi_square", "likelihood_ratio", "p_value")} == {None}
    assert not result["tests"]
    names = [test["name"] for test in result.get("resampled_tests", ())]
    assert all(name.startswith(("Covariate", "Axis")) or name.endswith(", alone") for name in names)
    assert "χ²" not in " ".join(result["summary"])
    assert not [line for line in results.table("Summary").index if "Chi-square" in line or "Pearson" in line]


def test_with_species_tied_covariates_are_tested_as_if_those_were_merged():
    counts, covariates = populations.sites(np.random.default_rng(3), 0.8)
    spec = {"tables": {"x": covariates}, "row_constraints": [by("c1")], "permutations": 199}
    merged = ca(counts.assign(c0=counts.c0 + counts.c1).drop(columns="c1"), **spec)["resampled_tests"][0]
    assert ca(counts, column_constraints=[tie("c0", "c1")], **spec)["resampled_tests"][0] == pytest.approx(
        merged
    )


def test_a_covariate_is_tested_without_the_interactions_that_hold_it():
    plain, crossed = (
        named(
            sites(row_constraints=[by("c0", "c1", **more)], permutations=99).to_dict(),
            "Covariate c1,",
            "resampled_tests",
        )
        for more in ({}, {"interactions": [["c0", "c1"]]})
    )
    assert crossed["statistic"] == pytest.approx(plain["statistic"])


def weighted_survey(seed=0):
    random = np.random.default_rng(seed)
    data = pd.DataFrame({"a": random.choice(list("abc"), 600), "b": random.choice(list("xy"), 600)})
    return data.assign(w=random.integers(1500, 3500, 600))


def test_sampling_weights_count_by_kishs_effective_size():
    data = weighted_survey()
    results = cadesk.analyse(data, cross=CROSS, weight_kind="sampling")
    result = results.to_dict()
    size = data.w.sum() ** 2 / (data.w**2).sum()
    statistics = result["statistics"]
    assert statistics["effective_size"] == pytest.approx(size)
    assert statistics["p_value"] == pytest.approx(chi2.sf(size * result["total_inertia"], 2))
    assert (results.table("Standardised residuals") ** 2).sum().sum() == pytest.approx(
        statistics["chi_square"]
    )
    assert "Clusters and strata" in notes_of(result)


def test_once_the_kind_is_said_half_a_weight_changes_next_to_nothing():
    data = weighted_survey()
    nudged = data.assign(w=data.w + (data.index == 0) / 2)
    for kind in ("counts", "sampling"):
        first, second = (ca(one, cross=CROSS, weight_kind=kind, bootstrap=50) for one in (data, nudged))
        assert first["statistics"]["chi_square"] == pytest.approx(
            second["statistics"]["chi_square"], rel=1e-3
        )
        assert first["singular_value_sd"] == pytest.approx(second["singular_value_sd"], rel=1e-3)
    assert "numbers of cases" in notes_of(ca(data, cross=CROSS))
    assert "sampling weights:" in notes_of(ca(nudged, cross=CROSS))


def test_the_unit_of_sampling_weights_changes_no_test_or_region():
    data = weighted_survey()
    spec = {"cross": CROSS, "weight_kind": "sampling", "row_constraints": [tie("a", "b")], "bootstrap": 30}
    first, second = (ca(one, **spec) for one in (data, data.assign(w=data.w / 2500)))
    assert first["tests"] == [pytest.approx(test) for test in second["tests"]]
    np.testing.assert_allclose(first["rows"]["bootstrap_covariance"], second["rows"]["bootstrap_covariance"])


def test_weights_that_go_with_the_rows_get_random_tables():
    random = np.random.default_rng(0)
    data = populations.weighted_cases_from(random, np.outer([0.6, 0.3, 0.1], [0.2] * 5), 3000, by_row=True)
    result = ca(data, **populations.WEIGHTED)
    assert result["statistics"]["p_value"] is None
    assert named(result, "Any")["draws"] == 999


def test_test_values_use_the_effective_sizes_of_the_category_and_of_the_rest():
    data = survey(cases=300).assign(group=np.where(np.arange(300) % 4, "most", "some"))
    plain = run(data, "mca", supplementary_variables=["group"])["supplementary_columns"]
    assert plain["test_value"][1] == pytest.approx(np.array(plain["principal"][1]) * np.sqrt(75 * 299 / 225))
    weights = np.random.default_rng(0).uniform(1, 9, 300)
    placed = run(data.assign(w=weights), "mca", supplementary_variables=["group"], weight="w")[
        "supplementary_columns"
    ]
    inside, rest = weights[data.group == "some"], weights[data.group == "most"]
    variance = sum((part**2).sum() / part.sum() ** 2 for part in (inside, rest))
    difference = np.array(placed["principal"][1]) - placed["principal"][0]
    assert placed["test_value"][1] == pytest.approx(difference / np.sqrt(variance), rel=0.005)


@pytest.mark.parametrize(
    ("data", "spec", "note"),
    [
        (HEALTH / 7, {}, "not counts"),
        ((100 * HEALTH / HEALTH.sum()).round(), {}, "All columns add up to about 100"),
        ((100 * HEALTH.T / HEALTH.T.sum()).T.round(), {"left_out_columns": ["A"]}, "All rows add up"),
        (HEALTH, {"sampling": "amounts"}, ""),
    ],
)
def test_percentages_and_rates_get_no_p(data, spec, note):
    result = ca(data, **spec)
    assert (result["statistics"]["p_value"], result["singular_value_sd"][0]) == (None, None)
    assert not result["tests"]
    assert note in notes_of(result)
    assert "Cohen" not in " ".join(result["summary"])


def test_a_hundred_in_each_row_are_counts_if_the_user_says_so():
    counts = labelled([[50, 30, 20], [30, 30, 40], [20, 50, 30]])
    assert ca(counts, sampling="counts")["statistics"]["p_value"] == pytest.approx(
        chi2_contingency(counts).pvalue
    )


def test_a_thin_table_gets_the_exact_test_in_place_of_chi_square():
    result = ca(labelled([[3, 1], [1, 3]]), permutations=9999)
    assert result["statistics"]["p_value"] is None
    assert "expected counts" in notes_of(result)
    assert named(result, "Any")["p_value"] == pytest.approx(34 / 70, abs=0.05)  # the lady tasting tea
    assert named(result, "Any", "resampled_tests")["p_value"] == pytest.approx(34 / 70, abs=0.015)


def test_symmetry_in_a_thin_table_is_the_sign_test():
    result = ca(
        labelled([[9, 6], [1, 9]]).set_axis(["r0", "r1"], axis=1), model="symmetry", permutations=9999
    )
    assert named(result, "Departure from symmetry", "resampled_tests")["p_value"] == pytest.approx(
        0.125, abs=0.01
    )


def test_haldanes_moments_give_the_tail_of_a_thin_table():
    rows, columns = np.arange(1, 16), np.repeat([2, 4, 6], 10)
    expected = np.outer(rows, columns) / 120
    drawn = ((random_table(rows, columns, seed=0).rvs(4000) - expected) ** 2 / expected).sum(axis=(1, 2))
    tail = independence_tail(np.quantile(drawn, 0.9), [rows / 120, columns / 120], 120)
    assert tail == pytest.approx(0.1, abs=0.015)


def test_a_rare_point_gets_no_region_and_is_named():
    counts = HEALTH.copy()
    counts.loc["Rare"] = [1, 0, 2, 0, 1, 1]
    result = ca(counts, bootstrap=50)
    assert [row[0][0] is None for row in result["rows"]["bootstrap_covariance"]] == [False] * 4 + [True]
    assert "Too rare for a 95% region, with under 10 effective cases each: “Rare”." in result["notes"]
    data = survey(cases=100)
    data.loc[:3, "q1"] = "d"
    scale = run(data, "scaling", dimensions=1, bootstrap=30)["columns"]
    assert [
        label for label, (low,) in zip(scale["labels"], scale["scores_low"], strict=True) if low is None
    ] == ["q1=d"]
