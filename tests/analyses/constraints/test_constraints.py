from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given

import cadesk
from cadesk.analyses.constraints.advice import Cost, costs, suggestions
from cadesk.analyses.constraints.sentences import sentence
from cadesk.analyses.registry import method_of
from cadesk.base.changes import changed_by_name
from cadesk.formats.reading.clipboard import enter_block, paste
from cadesk.tables.editing import edits
from tests.support import (
    COLUMN_FIVE,
    EVEN,
    assert_same_axes,
    ca,
    count_tables,
    example,
    frame,
    project_of,
    scores,
    solved,
    tie,
)

HEALTH = frame("mental_health")
# Böckenholt & Takane, Table 5.2: singular value, parameters, row scores, column scores.
TABLE_5_2 = [
    (0.161, 15, [-1.609, -0.183, 0.088, 1.472], [-1.122, -1.147, -0.366, 0.055, 1.025, 1.783]),
    (0.156, 5, [-1.439, -0.481, 0.477, 1.436], [-1.067, -1.153, -0.343, 0.005, 0.952, 1.874]),
    (0.157, 3, [-1.617, -0.149, 0.037, 1.472], [-1.539, -0.918, -0.298, 0.323, 0.944, 1.565]),
    (0.150, 1, [-1.439, -0.481, 0.477, 1.436], [-1.539, -0.918, -0.298, 0.323, 0.944, 1.565]),
    (0.158, 1, [-1.625, -0.077, -0.077, 1.472], [-1.130, -1.130, -0.117, -0.117, 0.896, 1.909]),
]


def order(*labels, **more):
    return {"kind": "order", "categories": list(labels), **more}


def explain(*variables, kind="explain", **more):
    return {"kind": kind, "table": "x", "variables": list(variables), **more}


def covariates(data, seed=0):
    random = np.random.default_rng(seed)
    values = {
        "a": random.normal(size=len(data)),
        "b": random.normal(size=len(data)),
        "f": np.resize(["u", "v"], len(data)),
    }
    return pd.DataFrame(values, data.index)


@pytest.mark.parametrize("column", range(5))
def test_the_example_holds_table_5_2(column):
    project = example("Mental health")
    result = solved(project, project.analyses[column])
    (value, parameters, rows, columns) = TABLE_5_2[column]
    assert (result.singular_values[0], result.fit.parameters) == pytest.approx((value, parameters), abs=6e-4)
    assert_same_axes(
        np.concatenate([points.standard[:, 0] for points in result.active]), rows + columns, 1e-3
    )


def test_the_papers_matrices_give_column_five_in_both_forms():
    by_null_space = {
        "row_constraints": [{"kind": "null_space", "matrix": [[1, 0], [-1, 1], [-1, -1], [1, 0]]}],
        "column_constraints": [
            {
                "kind": "null_space",
                "matrix": [
                    [1, 0, 1, 0],
                    [0, 0, -1, 0],
                    [-2, 1, 0, 1],
                    [0, 0, 0, -1],
                    [1, -2, 0, 0],
                    [0, 1, 0, 0],
                ],
            }
        ],
    }
    by_design = {
        "row_constraints": [{"kind": "design", "matrix": [[-1], [0], [0], [1]]}],
        "column_constraints": [{"kind": "design", "matrix": [[-7], [-7], [-1], [-1], [5], [11]]}],
    }
    for spec in (by_null_space, by_design):
        np.testing.assert_allclose(
            scores(ca(HEALTH, **spec), "rows"), scores(ca(HEALTH, **COLUMN_FIVE), "rows")
        )


@given(count_tables(least=4))
def test_a_tie_equals_merging_the_categories(data):
    merged = data.drop("r0")
    merged.loc["r1"] += data.loc["r0"]
    assert ca(data, row_constraints=[tie("r0", "r1")])["eigenvalues"] == pytest.approx(
        ca(merged, totals="keep")["eigenvalues"]
    )


@given(count_tables(least=6))
def test_scores_satisfy_their_constraints_and_the_parts_add_up(data):
    trend = {**EVEN, "categories": ["c3", "c0", "c1"], "positions": [0, 1, 4]}
    equation = {"kind": "equation", "terms": {"r2": 2, "r3": -1, "r4": 0.5}}
    result = ca(data, row_constraints=[tie("r0", "r1"), equation], column_constraints=[trend])
    rows = scores(result, "rows")
    columns = scores(result, "columns")
    statistics = result["statistics"]
    for should_vanish in (
        rows[0] - rows[1],
        2 * rows[2] - rows[3] + 0.5 * rows[4],
        3 * (columns[0] - columns[3]) - (columns[1] - columns[0]),
        result["rows"]["mass"] @ rows,
    ):
        np.testing.assert_allclose(should_vanish, 0, atol=1e-9)
    assert sum(statistics["partition"].values()) == pytest.approx(result["total_inertia"])
    assert statistics["partition"]["both"] == pytest.approx(sum(result["eigenvalues"]))
    assert sum(statistics["partition_df"].values()) == statistics["df"]


@given(count_tables(least=6))
def test_partialled_explained_and_residual_inertia_add_up(data):
    def inertia(*constraints, **more):
        return sum(
            ca(data, tables={"x": covariates(data)}, row_constraints=constraints, **more)["eigenvalues"]
        )

    both = (explain("a", "f"), explain("b", kind="partial"))
    assert inertia(explain("b")) + inertia(*both) + inertia(*both, residual="rows") == pytest.approx(
        inertia()
    )


@given(count_tables(least=6))
def test_canonical_results_are_what_their_names_say(data):
    table = covariates(data)
    result = ca(data, tables={"x": table.iloc[::-1]}, row_constraints=[explain("a", "f")])
    mass = np.array(result["rows"]["mass"])
    rows = scores(result, "rows")
    a = (table.a - mass @ table.a).to_numpy()
    a = a / np.sqrt(mass @ a**2)
    fitted = np.column_stack([a, table.f == "v"]) @ np.array(result["row_coefficients"]["values"])
    np.testing.assert_allclose(fitted - mass @ fitted, rows, atol=1e-8)
    np.testing.assert_allclose(result["row_covariates"]["standard"][0], (mass * a) @ rows, atol=1e-9)
    np.testing.assert_allclose(
        result["row_centroids"]["standard"][0], np.average(rows[::2], 0, mass[::2]), atol=1e-9
    )
    profiles = data.div(data.sum(axis=1), axis=0)
    np.testing.assert_allclose(
        scores(result, "projected_rows", "principal"), profiles @ scores(result, "columns"), atol=1e-9
    )


def test_a_full_factorial_design_constrains_nothing():
    design = {"x": pd.DataFrame({"p": list("aabb"), "q": list("cdcd")}, HEALTH.index)}
    assert ca(HEALTH, tables=design, row_constraints=[explain("p", "q")])["statistics"]["parameters"] == 10
    full = ca(HEALTH, tables=design, row_constraints=[explain("p", "q", interactions=[["p", "q"]])])
    assert full["eigenvalues"] == pytest.approx(ca(HEALTH)["eigenvalues"])
    assert "constrains nothing" in full["notes"][0]


def test_a_covariate_far_from_zero_is_as_good_as_one_near_it():
    tables = {"x": pd.DataFrame({"time": 1.7e12 + np.arange(4)}, HEALTH.index)}
    explained = ca(HEALTH, tables=tables, row_constraints=[explain("time")])
    assert explained["eigenvalues"] == pytest.approx(ca(HEALTH, row_constraints=[EVEN])["eigenvalues"])


def test_faults_in_covariates_are_named():
    table = covariates(HEALTH)
    for broken, message in (
        (table.drop("Mild"), "no row for “Mild”"),
        (table.assign(a=[1, None, 2, 3]), "no value for “Mild”"),
    ):
        with pytest.raises(cadesk.InputError, match=message):
            ca(HEALTH, tables={"x": broken}, row_constraints=[explain("a")])
    assert (
        "“twice” adds nothing"
        in ca(HEALTH, tables={"x": table.assign(twice=2 * table.a)}, row_constraints=[explain("a", "twice")])[
            "notes"
        ][0]
    )


def test_an_order_ties_only_what_is_out_of_order():
    result = ca(HEALTH, dimensions=1, column_constraints=[order(*"ABCDEF")])
    assert_same_axes(
        scores(result, "columns"),
        scores(ca(HEALTH, dimensions=1, column_constraints=[tie("A", "B")]), "columns"),
    )
    assert "ties “A” and “B”" in " ".join(result["notes"])


@given(count_tables(least=4))
def test_ordered_scores_never_decrease_and_beat_even_spacing(data):
    result = ca(data, row_constraints=[order(*data.index)])
    assert np.diff(scores(result, "rows")[:, 0]).min() > -1e-9
    assert result["eigenvalues"][0] >= ca(data, row_constraints=[EVEN])["eigenvalues"][0] - 1e-12


def test_orders_that_oppose_the_data_say_so():
    result = ca(HEALTH, row_constraints=[order(*HEALTH.index)], column_constraints=[order(*"FEDCBA")])
    assert "opposite directions" in " ".join(result["notes"])


def test_axes_fitted_together_keep_their_constraints_and_leave_less():
    spec = {
        "row_constraints": [{**EVEN, "dimension": 1}, tie("Mild", "Moderate", dimension=2)],
        "column_constraints": [{**EVEN, "dimension": 1}],
    }
    sequential = ca(HEALTH, **spec)
    together = ca(HEALTH, fit="simultaneous", **spec)
    assert together["statistics"]["residual_inertia"] < sequential["statistics"]["residual_inertia"]
    for rows in (scores(sequential, "rows"), scores(together, "rows")):
        np.testing.assert_allclose([*np.diff(rows[:, 0], 2), rows[1, 1] - rows[2, 1]], 0, atol=1e-9)
    assert "converged after" in " ".join(together["notes"])


def test_idle_and_impossible_constraints_are_named():
    notes = ca(HEALTH, column_constraints=[tie("A", "B"), tie("B", "C"), tie("A", "C")])["notes"]
    assert notes == ["The constraint “A = C” is redundant: the others already imply it."]
    with pytest.raises(
        cadesk.InputError, match="constraints “A = B = C” and “C = D = E = F” leave no freedom"
    ):
        ca(HEALTH, column_constraints=[tie(*"ABC"), tie(*"CDEF")])


def test_taking_the_first_suggestion_each_time_leads_to_column_five():
    project = project_of()
    spec = project.analysis.spec
    context = project.context(project.analysis)
    method = method_of(spec)
    result = method.solve(spec, context)
    while found := suggestions(method, spec, context, result):
        best = found[0]
        spec = changed_by_name(spec, {best.field: (*getattr(spec, best.field), best.constraint)})
        result = method.solve(spec, context)
    np.testing.assert_allclose(result.eigenvalues, ca(HEALTH, **COLUMN_FIVE)["eigenvalues"])


def test_the_cost_of_a_lone_constraint_is_what_it_loses():
    project = project_of(row_constraints=[EVEN])
    result = solved(project)
    spec = project.analysis.spec
    found = costs(method_of(spec), spec, project.context(project.analysis), result)
    lost = pytest.approx(result.geometry.total - result.eigenvalues.sum())
    assert found == {("row_constraints", 0): Cost(after_others=lost, alone=None)}


def test_overlapping_constraints_each_have_two_costs():
    row_trend = {"row_constraints": [EVEN]}
    column_trend = {"column_constraints": [EVEN]}
    project = project_of(**row_trend, **column_trend)
    result = solved(project)
    spec = project.analysis.spec
    found = costs(method_of(spec), spec, project.context(project.analysis), result)["row_constraints", 0]
    with_rows, with_columns = (sum(ca(HEALTH, **one)["eigenvalues"]) for one in (row_trend, column_trend))
    assert found.alone == pytest.approx(result.geometry.total - with_rows)
    assert found.after_others == pytest.approx(with_columns - result.eigenvalues.sum())


def row_sentences(project):
    spec = project.analysis.spec
    return [sentence(one, method_of(spec).sides(spec, project.table)[0], {}) for one in spec.row_constraints]


def test_renaming_sorting_and_transposing_keep_what_constraints_mean():
    project = project_of(**COLUMN_FIVE)
    before = solved(project).eigenvalues
    renamed = enter_block(project.table, 1, 0, np.array([["Slight"]], object))
    project = project.with_table(edits.move_columns(edits.sort_rows(renamed, 0), [1], 5))
    assert row_sentences(project) == ["Slight = Moderate", "Well, Slight, Moderate, Impaired evenly spaced"]
    np.testing.assert_allclose(solved(project).eigenvalues, before)
    np.testing.assert_allclose(solved(project.transposed(project.table)).eigenvalues, before)


@pytest.mark.parametrize("edit", [lambda t: edits.delete_rows(t, [1]), lambda t: edits.merge_rows(t, [0, 1])])
def test_a_constraint_on_a_category_that_is_gone_is_flagged_with_a_fix(edit):
    project = project_of(row_constraints=[EVEN])
    project = project.with_table(edit(project.table))
    with pytest.raises(cadesk.InputError, match="“Mild”: no longer in the table") as caught:
        solved(project)
    mended = replace(
        project.analysis, spec=changed_by_name(project.analysis.spec, caught.value.fixes[0].changes)
    )
    assert solved(project, mended).axis_count


def test_constraints_follow_labels_that_are_pasted_in_another_order():
    project = project_of(**COLUMN_FIVE)

    def pasted(data):
        return project.with_table(paste(project.table, data.to_csv(sep="\t"), -1, 0, 1, 1))

    shuffled = pasted(HEALTH.iloc[[3, 1, 0, 2], ::-1])
    assert row_sentences(shuffled)[0] == "Mild = Moderate"
    np.testing.assert_allclose(solved(shuffled).eigenvalues, solved(project).eigenvalues)
    with pytest.raises(cadesk.InputError, match="“Mild”: no longer in the table"):
        solved(pasted(HEALTH.rename({"Mild": "Other"})))


def test_a_trend_keeps_the_step_of_a_category_that_is_left_out():
    result = ca(HEALTH, left_out_rows=["Mild"], row_constraints=[{**EVEN, "categories": list(HEALTH.index)}])
    well, moderate, impaired = scores(result, "rows")[:, 0]
    assert moderate - well == pytest.approx(2 * (impaired - moderate))
    assert "passes over “Mild”" in " ".join(result["notes"])
