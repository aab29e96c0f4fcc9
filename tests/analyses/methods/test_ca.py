import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from scipy.spatial.distance import pdist, squareform
from scipy.stats import chi2_contingency

import cadesk
from cadesk.project.examples import examples
from tests.support import assert_same_axes, ca, count_tables, frame, labelled, project_of, scores, solved


def test_crime_rates_match_borg_and_groenen_table_24_7():
    result = cadesk.analyse(frame("crime"))
    np.testing.assert_allclose(result.axes["% of total inertia"][:4], [46.8, 25.1, 18.6, 9.1], atol=0.06)
    robbery, new_york = result.rows.loc["Robbery"].abs(), result.columns.loc["NY"].abs()
    wanted = {
        "Mass": 0.035,
        "Principal 1": 0.656,
        "Inertia": 0.023,
        "Contribution 1": 0.393,
        "Quality": 0.653,
    }
    assert robbery[list(wanted)].to_dict() == pytest.approx(wanted, abs=1e-3)
    assert new_york[["Standard 1", "Standard 2", "cos² 1"]].tolist() == pytest.approx(
        [1.578, 0.220, 0.785], abs=1e-3
    )


def test_magazines_and_odours_match_their_papers():
    assert ca(frame("magazines"))["percent"] == pytest.approx([52.4, 41.1, 6.4], abs=0.06)
    assert ca(frame("odours"))["eigenvalues"][:3] == pytest.approx([0.472, 0.110, 0.034], abs=1e-3)


@pytest.mark.parametrize("example", examples(), ids=lambda example: example.title)
def test_every_example_solves(example):
    project = example.project()
    assert all(solved(project, analysis).axis_count for analysis in project.analyses)


@given(count_tables())
def test_identities(data):
    data = data.round()
    result = cadesk.analyse(data, dimensions=10, sampling="counts", totals="keep")
    fields, test = result.to_dict(), chi2_contingency(data)
    assert sum(fields["eigenvalues"]) * data.values.sum() == pytest.approx(test.statistic)
    assert [fields["statistics"][key] for key in ("chi_square", "df")] == pytest.approx(
        [test.statistic, test.dof]
    )
    is_thin = test.expected_freq.min() < 1 or (test.expected_freq < 5).mean() > 0.2
    assert fields["statistics"]["p_value"] == (None if is_thin else pytest.approx(test.pvalue))
    np.testing.assert_allclose(scores(fields, "rows", "contribution").sum(axis=0), 1)
    np.testing.assert_allclose(scores(fields, "columns", "cos2").sum(axis=1), 1)
    principal = scores(fields, "rows", "principal")
    np.testing.assert_allclose(
        result.table("Row profiles") @ scores(fields, "columns"), principal, atol=1e-10
    )
    np.testing.assert_allclose(result.table("Row distances"), squareform(pdist(principal)), atol=1e-10)
    np.testing.assert_allclose(result.table("Reconstituted table"), data)
    np.testing.assert_allclose(result.table("Expected counts"), test.expected_freq)


@given(count_tables())
def test_signs_do_not_depend_on_the_order_of_rows_or_columns(data):
    np.testing.assert_allclose(
        scores(ca(data.iloc[::-1, ::-1]), "rows")[::-1], scores(ca(data), "rows"), atol=1e-8
    )


def test_a_tie_for_the_largest_contribution_is_settled_by_label():
    data = pd.DataFrame({"yes": [30, 10], "no": [10, 30]})
    assert cadesk.analyse(data).columns["Standard 1"].to_dict() == pytest.approx({"no": 1, "yes": -1})
    assert cadesk.analyse(data[["no", "yes"]]).columns["Standard 1"]["no"] == pytest.approx(1)


@given(count_tables())
def test_a_supplementary_copy_lands_on_its_original(data):
    data.loc["row copy"] = 3 * data.iloc[0]
    data["column copy"] = 2 * data.iloc[:, 1]
    data.loc["row copy", "column copy"] = np.nan
    result = ca(data, supplementary_rows=["row copy"], supplementary_columns=["column copy"])
    for side, original in (("rows", 0), ("columns", 1)):
        for field in ("principal", "cos2"):
            np.testing.assert_allclose(
                result[f"supplementary_{side}"][field][0], result[side][field][original], atol=1e-9
            )


@given(count_tables(least=4))
def test_complementary_subsets_share_out_the_inertia(data):
    parts = [ca(data, subset_columns=list(columns)) for columns in (data.columns[:2], data.columns[2:])]
    assert sum(sum(part["eigenvalues"]) for part in parts) == pytest.approx(ca(data)["total_inertia"])


def test_cross_tabulating_long_data_gives_the_table():
    long = frame("mental_health").stack().rename_axis(["health", "status"]).rename("n").reset_index()
    crossed = cadesk.analyse(long, cross={"rows": ["health"], "columns": ["status"], "weight": "n"})
    direct = cadesk.analyse(frame("mental_health"))
    np.testing.assert_allclose(crossed.rows.loc[direct.rows.index], direct.rows, atol=1e-10)
    cases = long.loc[long.index.repeat(long.n)]
    assert ca(cases, cross={"rows": ["health"], "columns": ["status"]})["eigenvalues"] == pytest.approx(
        direct.to_dict()["eigenvalues"]
    )


def test_a_faint_association_keeps_its_digits():
    step = 1e-9
    assert ca(labelled([[1 + step, 1 - step], [1 - step, 1 + step]]))["eigenvalues"] == pytest.approx(
        [step**2], rel=1e-5, abs=0
    )


def test_a_table_in_blocks_keeps_its_axis_of_inertia_one():
    result = ca(labelled([[5, 9, 0, 0], [7, 2, 0, 0], [0, 0, 4, 1], [0, 0, 3, 8]]))
    assert result["eigenvalues"][0] == pytest.approx(1)
    assert "blocks" in result["notes"][0]


def test_independence_has_no_axes():
    result = ca(labelled(np.outer([1, 2, 7], [3, 5, 11])))
    assert (result["eigenvalues"], result["total_inertia"]) == ([], 0)
    assert "no association" in result["notes"][0]


CLEAN = ",x,y,z\nA,20,5,5\nB,5,15,10\nC,2,8,30\n"


@pytest.mark.parametrize(
    ("text", "named"),
    [
        (CLEAN + "Nobody,0,0,0\n", "Nobody"),
        (CLEAN.replace("B,", "A,"), "“A”; they stay apart"),
        (CLEAN + "Razem,27,28,45\n", "Razem"),
        (",T,x,y,z\nT,100,27,28,45\nA,30,20,5,5\nB,30,5,15,10\nC,40,2,8,30\n", "is the sum"),
    ],
)
def test_lines_that_do_not_count_are_named(text, named):
    result = solved(project_of(text))
    np.testing.assert_allclose(result.eigenvalues, solved(project_of(CLEAN)).eigenvalues)
    assert named in result.notes[0].text


@pytest.mark.parametrize("text", [",x,y\nA,1,2\nB,2,1\nC,3,3\n", CLEAN + "Total,27,28,99\n"])
def test_a_doubtful_total_is_a_question_and_stays_in(text):
    result = solved(project_of(text))
    assert len(result.points["rows"].categories) == text.count("\n") - 1
    assert "A total, or data?" in result.notes[0].text


@pytest.mark.parametrize(
    ("cell", "cause"), [("1O", "“1O” is not a number"), ("-3", "negative"), ("", "empty")]
)
def test_a_bad_cell_is_named(cell, cause):
    with pytest.raises(cadesk.InputError, match=f"Row “B”, column “y”.*{cause}"):
        solved(project_of(CLEAN.replace("15", cell)))


@pytest.mark.parametrize("role", ["left_out_rows", "supplementary_rows"])
def test_a_total_stays_out_when_one_of_its_parts_changes_role(role):
    result = solved(project_of(CLEAN + "N,27,28,45\n", **{role: ["A"]}))
    assert result.points["rows"].categories.labels == ["B", "C"]


def test_transposing_a_cross_tabulation_swaps_its_sides():
    project = project_of("a,b\nx,u\nx,v\ny,u\ny,u", cross={"rows": ["a"], "columns": ["b"]})
    assert solved(project.transposed(project.table)).points["rows"].categories.labels == ["u", "v"]


def test_leaving_out_equals_deleting():
    data = frame("crime")
    assert_same_axes(
        scores(ca(data, left_out_rows=["Murder"]), "columns"), scores(ca(data.drop("Murder")), "columns")
    )


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        ({"dimension": 2}, "unknown key “dimension”. Did you mean “dimensions”"),
        ({"dimensions": 0}, "dimensions"),
        ({"method": "magic"}, "magic"),
        ({"subset_rows": ["Arson"]}, "“subset_rows” names “Arson”"),
        ({"row_constraints": [{"kind": "trend", "degree": 1, "colour": 1}]}, r"row_constraints\[0\].*colour"),
        ({"row_constraints": [{"kind": "trend", "degree": 1, "positions": [1, 2]}]}, "2 positions for 7"),
    ],
)
def test_a_bad_spec_names_its_key(spec, message):
    with pytest.raises(cadesk.InputError, match=message):
        cadesk.analyse(frame("crime"), **spec)
