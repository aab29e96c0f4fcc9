import numpy as np
import pytest

from tests.support import COLUMN_FIVE, EVEN, ca, frame, run, scores, survey, tie

HEALTH = frame("mental_health")


def table_of(result, field):
    return dict(zip(result[field]["labels"], np.array(result[field]["values"], float), strict=True))


def test_the_slopes_are_the_steps_in_the_papers_table():
    both = ca(HEALTH, row_constraints=[EVEN], column_constraints=[EVEN])
    rows = table_of(both, "row_reduced_scores")["Slope per step (Well to Impaired evenly spaced)"]
    columns = table_of(both, "column_reduced_scores")["Slope per step (A to F evenly spaced)"]
    assert np.abs([*rows, *columns]) == pytest.approx([1.439 - 0.481, 1.539 - 0.918], abs=1e-3)
    tied = table_of(ca(HEALTH, **COLUMN_FIVE), "column_reduced_scores")
    assert abs(tied["Slope per step (A to F evenly spaced)"]) == pytest.approx(1.130 - 0.117, abs=1e-3)


def test_a_curve_at_given_positions_gives_back_the_scores():
    years = np.array([1990, 1991, 1995, 2000, 2010, 2020])
    result = ca(HEALTH, column_constraints=[{"kind": "trend", "degree": 3, "positions": years}])
    reduced = table_of(result, "column_reduced_scores")
    names = [name.partition(" (")[0] for name in reduced]
    assert names == ["Score at the middle", "Slope per unit", "Quadratic effect", "Cubic effect"]
    design = (years[:, None] - 2005.0) ** np.arange(4)
    np.testing.assert_allclose(design @ np.array(list(reduced.values())), scores(result, "columns"))


def test_a_design_gives_each_effect_and_none_to_a_redundant_column():
    design = np.array([[1, 0, 0], [1, 0, 1], [1, 0, 2], [0, 1, 0], [0, 1, 1], [0, 1, 2]])
    result = ca(HEALTH, column_constraints=[{"kind": "design", "matrix": design}])
    constant, first, second, third = table_of(result, "column_reduced_scores").values()
    standard = scores(result, "columns")
    assert np.isnan(second).all()
    np.testing.assert_allclose(
        [constant, first, third], [standard[3], standard[0] - standard[3], standard[1] - standard[0]]
    )


def test_a_trend_on_one_axis_has_a_slope_there_only_and_a_tie_has_none():
    result = ca(HEALTH, column_constraints=[{**EVEN, "dimension": 2}], row_constraints=[tie("Mild", "Well")])
    slope = result["column_reduced_scores"]["values"][1]
    assert slope == [None, pytest.approx(np.diff(scores(result, "columns")[:2, 1])[0])]
    assert "row_reduced_scores" not in result


@pytest.mark.parametrize(("method", "field"), [("mca", "standard"), ("scaling", "scores")])
def test_each_variable_has_a_slope_of_its_own(method, field):
    result = run(survey(), method, constraints=[EVEN])
    standard = scores(result, "columns", field)
    np.testing.assert_allclose(
        table_of(result, "reduced_scores")["Slope per step (q2)"], standard[4] - standard[3]
    )


def test_a_link_gives_its_common_levels():
    link = np.tile(np.eye(3), (4, 1))
    result = run(survey(), "mca", constraints=[{"kind": "link", "matrix": link}])
    np.testing.assert_allclose(link @ result["reduced_scores"]["values"], scores(result, "columns"))
