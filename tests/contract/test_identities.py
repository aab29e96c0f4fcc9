"""What must hold for every method, under a grid of its options."""

import json
import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import cadesk
from tests.contract.comparing import assert_close, assert_same, points_of
from tests.contract.grid import (
    ANSWERS,
    COUNTS,
    COVARIATES,
    EXCLUDED,
    GRID,
    ROW_TREND,
    SQUARES,
    Case,
    counts,
)
from tests.support import tie


def over(cases, wanted=lambda case: True):
    chosen = {name: case for name, case in cases.items() if wanted(case)}
    return pytest.mark.parametrize("case", chosen.values(), ids=chosen.keys())


def has_covariates(case):
    return '"table"' in json.dumps(case.spec)


@over(GRID | SQUARES)
def test_the_order_of_the_rows_changes_nothing(case):
    shuffled = replace(case, data=case.data.sample(frac=1, random_state=1))
    # Permutations of sites are draws of positions, so another order gives other draws.
    assert_same(
        case.result(), shuffled.result(), with_draws=not has_covariates(case) or "sampling" in case.spec
    )


@over(GRID | SQUARES)
def test_renaming_changes_nothing(case):
    def renamed(text):
        return re.sub(r"\b([rcq]\d+)\b", r"<é & \1>", text)

    other = Case(
        case.method,
        case.data.rename(index=renamed, columns=renamed),
        json.loads(renamed(json.dumps(case.spec))),
        COVARIATES.rename(index=renamed),
    )
    assert_same(case.result(), other.result(), renamed)


@over(GRID, has_covariates)
def test_the_origin_and_unit_of_a_covariate_change_nothing(case):
    moved = COVARIATES.assign(depth=3 * COVARIATES.depth + 1990, light=COVARIATES.light / 7 - 40)
    assert_same(case.result(), replace(case, covariates=moved).result())


@over(GRID)
def test_leaving_a_row_out_equals_deleting_it(case):
    assert_same(replace(case, data=case.data.drop("r7")).result(), case.result(left_out_rows=["r7"]))


@over(GRID)
def test_leaving_a_column_out_equals_deleting_it(case):
    *others, last = case.data.columns
    left_out = {"left_out_columns": [last]} if case.method == "ca" else {"variables": others}
    assert_same(replace(case, data=case.data[others]).result(), case.result(**left_out))


def with_a_copy(case, label="r2"):
    """The copy has its twin's covariates and excluded cells."""
    spec = dict(case.spec)
    if "excluded_cells" in spec:
        spec["excluded_cells"] = EXCLUDED + [["copy", column] for row, column in EXCLUDED if row == label]
    data, covariates = (
        pd.concat([one, one.loc[[label]].set_axis(["copy"])]) for one in (case.data, COVARIATES)
    )
    return Case(case.method, data, spec, covariates)


@over(GRID, lambda case: case.method != "mds")
def test_a_supplementary_copy_lands_on_its_twin_and_moves_nothing(case):
    result = with_a_copy(case).result(supplementary_rows=["copy"])
    assert_same(case.result(), result)
    # An explained row stands at its covariates' prediction. Where the data put it is the projected row.
    is_explained = "row_covariates" in result or "row_centroids" in result
    twins = result["projected_rows" if is_explained else "rows"]
    for key, (values,) in result["supplementary_rows"].items():
        if key != "labels" and key in twins:
            assert_close(values, twins[key][twins["labels"].index("r2")], key)


def test_a_supplementary_copy_that_keeps_its_twins_step_has_its_residual():
    steps = {**ROW_TREND, "categories": [*COUNTS.index, "copy"], "positions": [*range(8), 2]}
    result = with_a_copy(counts(row_constraints=[steps], residual="rows")).result(supplementary_rows=["copy"])
    assert_close(result["supplementary_rows"]["principal"][0], result["rows"]["principal"][2], "principal")


def test_a_supplementary_row_without_covariates_is_placed_with_a_warning():
    case = replace(with_a_copy(GRID["ca, taken out"]), covariates=COVARIATES)
    assert "do not cover “copy”" in " ".join(case.result(supplementary_rows=["copy"])["notes"])


@over(
    GRID,
    lambda case: (
        case.method == "ca" and "column_constraints" not in case.spec and "subset_columns" not in case.spec
    ),
)
def test_a_supplementary_copy_of_a_column_lands_on_its_twin(case):
    spec = dict(case.spec)
    if "excluded_cells" in spec:
        spec["excluded_cells"] = [*EXCLUDED, ["r1", "copy"]]
    result = Case("ca", COUNTS.assign(copy=COUNTS.c1), spec).result(supplementary_columns=["copy"])
    for key in ("principal", "cos2"):
        assert_close(result["supplementary_columns"][key][0], result["columns"][key][1], key)


def takes_idle_constraints(case):
    is_by_axis = '"order"' in json.dumps(case.spec) or '"dimension"' in json.dumps(case.spec)
    return case.method in ("ca", "mca", "scaling") and not is_by_axis and "inertia" not in case.spec


@over(GRID, takes_idle_constraints)
@pytest.mark.parametrize("kind", ["line through two", "order of two"])
def test_a_constraint_that_binds_nothing_changes_nothing(case, kind):
    free = case.result()
    key = "column_constraints" if case.method == "ca" else "constraints"
    labels, first_axis = (
        free["columns"]["labels"],
        free["columns"].get("scores") or free["columns"]["standard"],
    )
    two = sorted([labels[0], labels[2]], key=lambda label: first_axis[labels.index(label)][0])
    idle = {"kind": "order"} if kind == "order of two" else {"kind": "trend", "degree": 1}
    if kind == "order of two" and "residual" in case.spec:
        with pytest.raises(cadesk.InputError, match="all axes"):
            case.result(**{key: [*case.spec.get(key, ()), {**idle, "categories": two}]})
        return
    bound = case.result(**{key: [*case.spec.get(key, ()), {**idle, "categories": two}]})
    assert_close(bound["eigenvalues"][:2], free["eigenvalues"][:2], "eigenvalues")
    for name in ("rows", "columns"):
        for field_name, table in points_of(free, name).items():
            assert_close(table, points_of(bound, name)[field_name], f"{name}.{field_name}")
    if "excluded_cells" not in case.spec:
        assert bound["statistics"]["parameters"] == free["statistics"]["parameters"]


@over(
    GRID,
    lambda case: case.method != "ca" and not (has_covariates(case) or {"fit", "distance"} & set(case.spec)),
)
def test_whole_weights_equal_repeated_rows(case):
    times = np.random.default_rng(1).integers(1, 4, len(case.data))
    repeated = case.data.loc[case.data.index.repeat(times)]
    repeated.index = repeated.index + repeated.groupby(level=0).cumcount().map(lambda at: "+" * at).to_numpy()
    first = replace(case, data=case.data.assign(w=times)).result(weight="w")
    second = replace(case, data=repeated).result()
    originals = [second["rows"]["labels"].index(label) for label in first["rows"]["labels"]]
    second["rows"] = {key: [values[at] for at in originals] for key, values in second["rows"].items()}
    assert_close(first["eigenvalues"], second["eigenvalues"], "eigenvalues")
    for name in ("rows", "columns") if "columns" in first else ("rows",):
        for key, table in points_of(first, name).items():
            if name == "columns" or key not in ("mass", "contribution"):
                assert_close(table, points_of(second, name)[key], f"{name}.{key}")


@pytest.mark.parametrize("more", [{}, {"row_constraints": [tie("a", "b")]}, {"permutations": 99}])
def test_whole_weights_equal_repeated_rows_in_a_cross_tabulation(more):
    times = np.random.default_rng(1).integers(1, 4, len(ANSWERS))
    cross = {"rows": ["q1"], "columns": ["q2"]}
    weighted = Case("ca", ANSWERS.assign(w=times), {"cross": {**cross, "weight": "w"}, **more})
    assert_same(
        weighted.result(),
        Case("ca", ANSWERS.loc[ANSWERS.index.repeat(times)], {"cross": cross, **more}).result(),
    )


@over(GRID | SQUARES, lambda case: case.method != "scaling")
def test_contributions_sum_to_one_and_no_quality_is_over_one(case):
    result = case.result()
    for points in (result[name] for name in ("rows", "columns") if name in result):
        assert_close(np.sum(points["contribution"], axis=0), 1, "contribution")
        assert np.nansum(np.array(points.get("cos2", [[0]]), float), axis=1).max() <= 1 + 1e-9
