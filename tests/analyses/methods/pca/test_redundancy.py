"""Transformed abundances, and constraints on cases and variables."""

import numpy as np
import pandas as pd
import pytest

import cadesk
from cadesk import InputError
from tests.support import assert_same_axes, labelled, notes_of, run, scores, tie

RANDOM = np.random.default_rng(0)
SITES = pd.DataFrame(
    {"depth": RANDOM.normal(size=24), "light": RANDOM.normal(size=24), "soil": list("abc") * 8},
    [f"r{at}" for at in range(24)],
)
SPECIES = labelled(RANDOM.poisson(np.exp(np.outer(SITES.depth, RANDOM.normal(size=9)))))


def by(kind, *variables):
    return {"kind": kind, "table": "x", "variables": list(variables)}


def pca(data=SPECIES, **spec):
    return run(data, "pca", **{"tables": {"x": SITES}, "standardise": False, "totals": "keep", **spec})


def fitted_by(values, *variables):
    design = pd.get_dummies(SITES[list(variables)]).assign(one=1).to_numpy(float)
    return design @ np.linalg.lstsq(design, values, rcond=None)[0]


@pytest.mark.parametrize("unit", [1, 1e-12])
def test_redundancy_analysis_is_the_pca_of_the_fitted_values(unit):
    result = pca(SPECIES * unit, row_constraints=[by("explain", "depth", "soil")])
    fitted = pca(labelled(fitted_by(SPECIES * unit, "depth", "soil")))
    np.testing.assert_allclose(result["eigenvalues"], fitted["eigenvalues"][:3])
    assert_same_axes(scores(result, "rows"), scores(fitted, "rows"))
    r2 = fitted["total_inertia"] / result["total_inertia"]
    assert result["statistics"]["pseudo_f"] == pytest.approx(r2 / 3 / ((1 - r2) / 20))
    assert result["statistics"]["adjusted_r2"] == pytest.approx(1 - (1 - r2) * 23 / 20)
    assert f"Keeps {r2:.1%} of the variance" in " ".join(result["summary"])
    arrow = np.corrcoef(SITES.depth, scores(result, "rows").T)[0, 1:]
    np.testing.assert_allclose(result["row_covariates"]["standard"][0], arrow)
    loadings = np.cov(SPECIES.T * unit, scores(result, "rows").T, ddof=0)[:9, 9:]
    np.testing.assert_allclose(scores(result, "columns", "loadings"), loadings)


def test_partial_redundancy_analysis_works_on_residuals():
    result = pca(row_constraints=[by("explain", "soil"), by("partial", "depth")])
    wanted = pca(labelled(fitted_by(SPECIES, "depth", "soil") - fitted_by(SPECIES, "depth")))
    np.testing.assert_allclose(result["eigenvalues"], wanted["eigenvalues"][:2])
    taken_out = pca(labelled(fitted_by(SPECIES, "depth")))["total_inertia"]
    assert result["statistics"]["partial_inertia"] == pytest.approx(taken_out)


def test_covariates_are_tested_and_selected():
    spec = {"row_constraints": [by("explain", "depth", "light", "soil")], "transform": "hellinger"}
    p_values = {test["name"]: test["p_value"] for test in pca(**spec, permutations=99)["resampled_tests"]}
    assert p_values["Covariate depth, beside the others"] == p_values["Axis 1"] == 0.01
    assert p_values["Covariate light, beside the others"] > 0.05
    assert pca(**spec, select_covariates=True)["row_covariates"]["labels"] == ["depth"]


def test_tied_variables_load_alike_in_the_data_and_in_their_matrix():
    spec = {"column_constraints": [tie("c0", "c1")], "standardise": True}
    result = pca(**spec)
    loadings = scores(result, "columns", "loadings")
    np.testing.assert_allclose(loadings[0], loadings[1])
    of_matrix = pca(SPECIES.corr(), input="correlations", **spec)
    np.testing.assert_allclose(scores(of_matrix, "columns", "loadings"), loadings)
    assert result["eigenvalues"][0] < pca(standardise=True)["eigenvalues"][0]


def test_an_order_of_the_cases_holds_on_the_first_axis_and_is_not_rotated():
    order = {"kind": "order", "categories": list(SITES.index[:6])}
    result = pca(row_constraints=[order], rotation="varimax")
    assert (np.diff(scores(result, "rows")[:6, 0]) >= -1e-9).all()
    assert "not rotated" in notes_of(result)


def test_rare_columns_go_before_the_transformation():
    data = SPECIES.assign(rare=[9, *[0] * 23])
    result = pca(data, transform="hellinger", min_occurrences=2)
    by_hand = pca(np.sqrt(SPECIES.div(SPECIES.sum(axis=1), axis=0)))
    np.testing.assert_allclose(result["eigenvalues"], by_hand["eigenvalues"])
    assert "“rare”" in notes_of(result)
    assert "undoes Hellinger" in notes_of(pca(transform="hellinger", standardise=True))


def test_a_variable_laid_over_the_map_has_the_r2_of_its_regression():
    result = pca(fitted_variables={"table": "x", "variables": ["depth", "soil"]}, rotation="promax")
    r2 = (np.corrcoef(SITES.depth, scores(result, "rows").T)[0, 1:] ** 2).sum()
    assert result["fitted_variables"]["r2"][0] == pytest.approx(r2)
    turned = np.corrcoef(SITES.depth, np.transpose(result["rows"]["rotated"]))[0, 1:]
    np.testing.assert_allclose(result["fitted_arrows"]["rotated"][0], turned)


def test_covariates_can_be_columns_of_the_table():
    own = cadesk.analyse(
        SPECIES.join(SITES.depth),
        "pca",
        row_constraints=[{"kind": "explain", "table": "", "variables": ["depth"]}],
    ).to_dict()
    apart = pca(row_constraints=[by("explain", "depth")], standardise=True)
    np.testing.assert_allclose(own["eigenvalues"], apart["eigenvalues"])


@pytest.mark.parametrize(
    ("data", "spec", "complaint"),
    [
        (SPECIES - 1, {"transform": "log"}, "“c0” holds a negative number"),
        (SPECIES.corr(), {"input": "correlations", "transform": "log"}, "need the cases"),
        (SPECIES.corr(), {"input": "correlations", "row_constraints": [tie("c0", "c1")]}, "no cases"),
        (SPECIES.corr(), {"input": "correlations", "bootstrap": 50}, "no cases"),
        (SPECIES, {"row_constraints": [tie("r0", "r1")], "sets": [["c0"]]}, "in sets take no constraints"),
        (SPECIES, {"row_constraints": [tie("r0", "r1")], "bootstrap": 50}, "no confidence regions"),
    ],
)
def test_refusals_name_their_cause(data, spec, complaint):
    with pytest.raises(InputError, match=complaint):
        pca(data, **spec)
