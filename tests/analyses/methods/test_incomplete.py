import numpy as np
import pytest
from hypothesis import given

import cadesk
from cadesk.results.parts.cells import Cells
from cadesk.tables.editing import edits
from tests.support import ca, count_tables, example, labelled, project_of, scores, solved, tie

GAP = np.nan


def test_the_marriage_table_matches_the_paper():
    result = solved(example("Age at marriage"))
    statistics = {line.key: line.value for line in result.statistics}
    assert (statistics["chi_square"], statistics["df"]) == pytest.approx((245, 33), abs=0.5)
    assert result.singular_values[0] == pytest.approx(0.385, abs=5e-4)
    assert result.percent[0] == pytest.approx(81, abs=0.7)
    assert "[Sex × Current age]" in result.notes[0].text


@given(count_tables(least=4))
def test_quasi_independence_equals_reconstitution_of_order_zero(data):
    filled, diagonal = data.to_numpy().copy(), np.eye(*data.shape, dtype=bool)
    for _ in range(500):
        filled[diagonal] = (np.outer(filled.sum(axis=1), filled.sum(axis=0)) / filled.sum())[diagonal]
    result = cadesk.analyse(data, excluded_cells="diagonal")
    np.testing.assert_allclose(result.table("Completed table"), filled, rtol=1e-7)
    fields = result.to_dict()
    assert fields["statistics"]["chi_square"] == pytest.approx(filled.sum() * fields["total_inertia"])
    assert fields["statistics"]["df"] == (~diagonal).sum() - sum(data.shape) + 1


@pytest.mark.parametrize("model", ["independence", "symmetry", "quasi_symmetry"])
@given(count_tables(least=5, square=True))
def test_values_in_excluded_cells_have_no_effect(model, data):
    spec = {
        "model": model,
        "excluded_cells": [["r0", "c1"]],
        "missing_cells": [["r2", "c2"]],
        "row_constraints": [tie("r3", "r4")],
    }
    other = data.astype(object)
    other.iloc[0, 1], other.iloc[2, 2] = 1e6, "unknown"
    assert ca(other, **spec)["eigenvalues"] == pytest.approx(ca(data, **spec)["eigenvalues"])


def test_reconstitution_of_order_one_recovers_a_table_with_one_axis():
    rows, columns = np.linspace(-1, 1, 6), np.linspace(-1, 1, 5)
    data = labelled(20 * (1 + 0.5 * np.outer(rows, columns)))
    result = cadesk.analyse(data, excluded_cells=[["r0", "c1"], ["r4", "c4"]], reconstitution_order=1)
    np.testing.assert_allclose(result.table("Completed table"), data, rtol=1e-6)
    assert "converged after" in result.notes[0]


@given(count_tables(least=4, square=True))
def test_quasi_symmetry_keeps_margins_and_pair_sums_with_symmetric_odds(data):
    result = cadesk.analyse(data, model="quasi_symmetry")
    fitted, observed, size = result.table("Expected counts").to_numpy(), data.to_numpy(), len(data)
    np.testing.assert_allclose(fitted.sum(axis=0), observed.sum(axis=0))
    np.testing.assert_allclose(fitted + fitted.T, observed + observed.T)
    assert fitted[0, 1] * fitted[1, 2] * fitted[2, 0] == pytest.approx(
        fitted[1, 0] * fitted[2, 1] * fitted[0, 2]
    )
    assert result.to_dict()["statistics"]["df"] == (size - 1) * (size - 2) / 2


@given(count_tables(least=4, square=True))
def test_mirror_cells_and_the_diagonal_pair_by_label(data):
    data.columns = data.index
    for spec in ({"model": "symmetry"}, {"excluded_cells": "diagonal"}):
        assert ca(data.iloc[:, ::-1], **spec)["eigenvalues"] == pytest.approx(ca(data, **spec)["eigenvalues"])
    bowker = ((data - data.T) ** 2 / (data + data.T)).to_numpy().sum() / 2
    assert ca(data, model="symmetry")["statistics"]["chi_square"] == pytest.approx(bowker)


@given(count_tables())
def test_a_supplied_expected_table_is_matched_by_label_and_checked(data):
    expected = cadesk.analyse(data).table("Expected counts").iloc[::-1]
    spec = {"model": "expected", "expected_table": "e"}
    assert ca(data, tables={"e": expected}, **spec)["eigenvalues"] == pytest.approx(ca(data)["eigenvalues"])
    with pytest.raises(cadesk.InputError, match=r"margins.*“r0”"):
        ca(data, tables={"e": expected * 1.1}, **spec)


@given(count_tables(least=4))
def test_a_supplementary_row_with_a_gap_is_filled_as_an_active_one(data):
    data.iloc[0, 0] = GAP
    data.loc["copy"] = data.iloc[0]
    result = ca(data, empty_cells="excluded", supplementary_rows=["copy"])
    np.testing.assert_allclose(
        result["supplementary_rows"]["principal"][0], scores(result, "rows", "principal")[0], atol=1e-9
    )


@pytest.mark.parametrize(
    ("values", "spec", "message"),
    [
        (
            [[5, 9, GAP, GAP], [7, 2, GAP, GAP], [GAP, GAP, 4, 1], [GAP, GAP, 3, 8]],
            {},
            "unconnected blocks: rows “r0” and “r1”",
        ),
        ([[GAP, 5, 3], [4, 0, 0], [6, 0, 0]], {}, "no fit.*“r1” × “c1”"),
        ([[5, 2, 3], [0, 4, 1], [0, 2, 7]], {"model": "quasi_symmetry"}, "no fit.*“r1” × “c0”"),
        ([[5, 2, 3], [1, 4, 1]], {"model": "symmetry"}, "square"),
    ],
)
def test_fits_that_do_not_exist_are_explained(values, spec, message):
    with pytest.raises(cadesk.InputError, match=message):
        ca(labelled(values), empty_cells="excluded", **spec)


def test_a_sum_over_an_excluded_cell_is_excluded():
    project = project_of(excluded_cells="diagonal")
    merged = project.with_merged(edits.merge_rows(project.table, [0, 1]))
    assert np.argwhere(~solved(merged).required(Cells).included).tolist() == [[0, 0], [0, 1], [1, 2], [2, 3]]


def test_leaving_lines_out_never_shifts_the_mirror():
    data = labelled(np.arange(1, 17).reshape(4, 4) ** 2)
    with pytest.raises(cadesk.InputError, match="none for “r3”"):
        ca(data, model="symmetry", left_out_rows=["r1"], left_out_columns=["c3"])


def test_a_row_with_no_included_cell_is_named():
    result = ca(labelled([[5, 2], [1, 4], [3, 9]]), excluded_cells=[["r2", "c0"], ["r2", "c1"]])
    assert "no included cell: row “r2”" in result["notes"][0]
