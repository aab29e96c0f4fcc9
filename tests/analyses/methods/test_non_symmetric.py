import numpy as np
import pytest
from hypothesis import given
from scipy.spatial.distance import pdist, squareform

import cadesk
from tests.support import EVEN, assert_same_axes, ca, count_tables, frame, project_of, scores, solved, tie

HEALTH = frame("mental_health")


@given(count_tables())
def test_tau_is_the_share_of_errors_that_the_rows_save(counts):
    shares = counts.to_numpy() / counts.to_numpy().sum()
    blind = 1 - (shares.sum(axis=0) ** 2).sum()
    knowing = 1 - (shares**2 / shares.sum(axis=1, keepdims=True)).sum()
    assert ca(counts, predict="columns")["statistics"]["tau"] == pytest.approx(1 - knowing / blind)


@given(count_tables())
def test_the_map_keeps_the_plain_distances_between_profiles_and_rebuilds_the_table(counts):
    results = cadesk.analyse(counts, predict="columns", dimensions=10)
    result = results.to_dict()
    distances = pdist(counts.div(counts.sum(axis=1), axis=0))
    np.testing.assert_allclose(pdist(scores(result, "rows", "principal")), distances, atol=1e-10)
    np.testing.assert_allclose(results.table("Row distances"), squareform(distances), atol=1e-10)
    np.testing.assert_allclose(results.table("Reconstituted table"), counts)
    np.testing.assert_allclose(result["columns"]["mass"], counts.sum() / counts.sum().sum())
    assert results.columns["Inertia"].sum() == pytest.approx(result["total_inertia"])


def test_predicting_the_rows_is_the_mirror_image_and_turns_with_the_table():
    ours = ca(HEALTH, predict="rows", column_constraints=[EVEN])
    theirs = ca(HEALTH.T, predict="columns", row_constraints=[EVEN])
    assert_same_axes(scores(ours, "rows", "principal"), scores(theirs, "columns", "principal"))
    project = project_of(predict="columns")
    turned = project.transposed(project.table)
    assert turned.analysis.spec.predict == "rows"
    assert solved(turned).eigenvalues == pytest.approx(solved(project).eigenvalues)


def test_tying_predictors_merges_them_and_has_the_ordinary_test():
    stated = [tie("Mild", "Moderate")]
    tied = ca(HEALTH, predict="columns", row_constraints=stated)
    merged = ca(HEALTH.groupby([0, 1, 1, 2]).sum(), predict="columns")
    assert tied["eigenvalues"] == pytest.approx(merged["eigenvalues"])
    ordinary = {test["name"]: test for test in ca(HEALTH, row_constraints=stated)["tests"]}
    assert tied["tests"] == [
        pytest.approx(ordinary[name]) for name in ("Any association", "Departure from the row constraints")
    ]


def test_constraints_on_the_predicted_side_hold_and_are_not_tested():
    result = ca(HEALTH, predict="columns", column_constraints=[EVEN])
    np.testing.assert_allclose(np.diff(scores(result, "columns")[:, 0], 2), 0, atol=1e-12)
    assert [test["name"] for test in result["tests"]] == ["Any association"]
    with pytest.raises(cadesk.InputError, match="no side predicted"):
        ca(HEALTH, predict="columns", bootstrap=50)
