import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings

import cadesk
from cadesk import InputError
from tests import populations
from tests.support import EVEN, assert_same_axes, ca, count_tables, labelled, notes_of, scores, tie

ONE_SCORE = {"kind": "same_score"}


def square(values):
    counts = labelled(values)
    return counts.set_axis(counts.index, axis=1)


def population(**more):
    return square(1e5 * populations.with_one_score(np.random.default_rng(2), (6, 6), **more))


SAMPLE = square(np.random.default_rng(0).poisson(population() / 20))


def one_score(counts, *more, **spec):
    return ca(counts, row_constraints=[ONE_SCORE, *more], totals="keep", **spec)


def departure(result):
    return next(test for test in result["tests"] if test["name"].startswith("Departure"))


@settings(max_examples=20)
@given(count_tables(square=True))
def test_the_fit_is_the_least_squares_one_among_symmetric_associations(counts):
    shares = counts.to_numpy() / counts.to_numpy().sum()
    rows = shares.sum(axis=1)
    columns = shares.sum(axis=0)
    size = len(rows)
    root = np.sqrt(np.outer(rows, columns))
    z = shares / root - root
    unit = np.eye(size)
    terms = [
        root
        * (
            np.outer(unit[i] - rows[i], unit[j] - columns[j])
            + np.outer(unit[j] - rows[j], unit[i] - columns[i])
        )
        for i, j in zip(*np.triu_indices(size), strict=True)
    ]
    design = np.array(terms).reshape(len(terms), -1).T
    fitted = (design @ np.linalg.lstsq(design, z.ravel(), rcond=1e-10)[0]).reshape(z.shape)
    results = cadesk.analyse(counts, row_constraints=[ONE_SCORE], dimensions=size - 1, totals="keep")
    wanted = counts.to_numpy().sum() * root * (root + fitted)
    np.testing.assert_allclose(results.table("Reconstituted table"), wanted, atol=1e-6)
    result = results.to_dict()
    assert result["statistics"]["parameters"] == size * (size - 1) // 2
    assert_same_axes(scores(result, "rows", "principal"), scores(result, "columns", "principal"))


def test_a_symmetric_table_gets_its_ordinary_analysis():
    counts = SAMPLE + SAMPLE.T
    result = one_score(counts)
    np.testing.assert_allclose(result["eigenvalues"], ca(counts)["eigenvalues"])
    assert_same_axes(scores(result, "columns"), scores(ca(counts), "columns"))


def test_different_margins_alone_are_no_departure():
    result = one_score(population().round())
    assert departure(result)["df"] == 10
    assert departure(result)["statistic"] < 0.05
    assert result["rows"]["standard"] == result["columns"]["standard"]
    assert ca(population().round(), model="symmetry")["statistics"]["p_value"] < 1e-9


def test_a_flow_in_a_circle_is_rejected():
    assert departure(one_score(SAMPLE + 60 * np.roll(np.eye(6), 1, axis=1)))["p_value"] < 1e-4


def test_columns_are_paired_by_label_and_transposing_changes_nothing():
    plain = one_score(SAMPLE)
    shuffled = one_score(SAMPLE.iloc[:, [3, 0, 5, 1, 2, 4]])
    assert_same_axes(scores(shuffled, "columns"), scores(plain, "rows")[[3, 0, 5, 1, 2, 4]])
    assert_same_axes(scores(one_score(SAMPLE.T), "rows"), scores(plain, "rows"))
    assert departure(shuffled)["statistic"] == pytest.approx(departure(plain)["statistic"])
    assert "paired by position" in notes_of(one_score(labelled(SAMPLE)))


def test_a_constraint_on_either_side_holds_on_both():
    counts = SAMPLE.iloc[:, ::-1]
    result = one_score(
        counts, {**EVEN, "categories": list(SAMPLE.index)}, column_constraints=[tie("r0", "r1")]
    )
    steps = np.diff(scores(result, "rows")[:, 0])
    np.testing.assert_allclose(steps, [0, *4 * [steps[1]]], atol=1e-9)
    assert result["reduced_scores"]["values"][1] == pytest.approx([steps[1]])
    assert (result["statistics"]["parameters"], departure(result)["df"]) == (1, 24)


def test_covariates_of_the_columns_explain_the_rows_too():
    prestige = pd.DataFrame({"prestige": [9.0, 7, 4, 3, 2.5, 1]}, SAMPLE.index)
    explained = [{"kind": "explain", "table": "x"}]
    result = one_score(SAMPLE.iloc[:, ::-1], column_constraints=explained, tables={"x": prestige})
    assert abs(np.corrcoef(scores(result, "rows")[:, 0], prestige.prestige)[0, 1]) == pytest.approx(1)


def test_a_supplementary_copy_lands_on_its_row_where_the_constraint_holds():
    counts = population()
    counts.loc["copy"] = counts.loc["r2"]
    result = one_score(counts, supplementary_rows=["copy"], dimensions=3)
    np.testing.assert_allclose(result["supplementary_rows"]["principal"][0], result["rows"]["principal"][2])


def test_an_axis_of_opposites_is_named():
    result = one_score(square([[5, 50, 20], [52, 4, 22], [20, 19, 30]]))
    np.testing.assert_allclose(scores(result, "rows"), scores(result, "columns") * [-1, 1])
    assert "On axis 1, categories go with those at the other end" in notes_of(result)


def test_without_the_diagonal_it_is_fitted_but_not_tested():
    results = cadesk.analyse(SAMPLE, row_constraints=[ONE_SCORE], excluded_cells="diagonal")
    assert list(results.table("Tests").index) == ["Any association"]
    assert_same_axes(scores(results.to_dict(), "rows"), scores(results.to_dict(), "columns"))


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        ({"left_out_rows": ["r1"]}, "needs a square table, but what is active is 5 by 6"),
        ({"left_out_rows": ["r1"], "left_out_columns": ["r2"]}, "there is none for “r2”"),
        ({"column_constraints": [tie("r0", "r1", dimension=2)]}, "unlike “Columns: r0 = r1, on axis 2”"),
        ({"predict": "rows"}, "neither can be predicted"),
        ({"model": "symmetry"}, "under independence"),
        ({"residual": "rows"}, "no residual analysis"),
        ({"bootstrap": 50}, "no confidence regions"),
    ],
)
def test_what_it_cannot_go_with_is_named(spec, message):
    with pytest.raises(InputError, match=message):
        one_score(SAMPLE, **spec)


def test_another_shape_of_table_does_not_take_it():
    with pytest.raises(InputError, match="needs a square table of counts"):
        one_score(labelled(SAMPLE.iloc[:4]))
