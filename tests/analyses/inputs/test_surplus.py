import io

import numpy as np
import pandas as pd
import pytest

import cadesk
from cadesk import InputError
from cadesk.results.parts.totals import Totals
from tests.formats.reading.ways_in import (
    answered,
    as_text,
    assert_inertias,
    assert_variances,
    by_spec,
    ca_inertias,
    labels_of,
    questions_of,
    result_of,
)
from tests.support import labelled, table

COUNTS = np.array([[31, 8, 17], [12, 40, 9], [7, 15, 52], [26, 22, 11], [19, 3, 28]])
FRAME = labelled(COUNTS).astype(int)
MEASURED = labelled(np.round(np.random.default_rng(2).normal(1, 4, (10, 4)), 1))
SHARES = {
    "row": FRAME.div(FRAME.sum(axis=1), axis=0),
    "column": FRAME / FRAME.sum(),
    "table": FRAME / COUNTS.sum(),
}


def analysed(frame, method="ca", **spec):
    return by_spec(table(frame.to_csv()), method, **spec)


@pytest.mark.parametrize("base", SHARES)
@pytest.mark.parametrize(("scale", "digits"), [(100, 1), (100, 0), (1, 3)])
@pytest.mark.parametrize("suffix", [" %", " b"])
@pytest.mark.parametrize("in_turn", [True, False])
@pytest.mark.parametrize("turned", [False, True])
def test_percentages_beside_their_counts_are_left_out(base, scale, digits, suffix, in_turn, turned):
    both = FRAME.join((scale * SHARES[base]).round(digits).add_suffix(suffix))
    both = both.sort_index(axis=1) if in_turn else both
    assert_inertias(analysed(both.T if turned else both), COUNTS)


@pytest.mark.parametrize("base", SHARES)
def test_percentages_and_totals_go_together(base):
    counts = FRAME.assign(total=FRAME.sum(axis=1))
    counts.loc["total"] = counts.sum()
    bases = {"row": counts[["total"]].to_numpy(), "column": counts.loc["total"], "table": COUNTS.sum()}
    both = counts.join((100 * counts / bases[base]).round(1).add_suffix(" (%)")).sort_index(axis=1)
    assert_inertias(analysed(both), COUNTS)
    assert questions_of(analysed(both)) == []


def test_keeping_the_percentages_does_not_bring_the_total_back():
    both = FRAME.assign(share=(100 * SHARES["row"].c2).round(1))
    both.loc["Total"] = [*COUNTS.sum(axis=0), 39.0]
    project = answered(analysed(both), "Keep it")
    assert (labels_of(project, "columns")[-1], labels_of(project, "rows")[-1]) == ("share", "r4")


def test_unlabelled_percentages_of_the_people_asked_are_left_out():
    shares = np.rint(100 * COUNTS / [60, 75, 90]).astype(int)
    rows = [["", "x", "y", "z"]]
    for label, counts, percentages in zip("abcde", COUNTS, shares, strict=True):
        rows += [[label, *counts], ["", *(f"{share}%" for share in percentages)]]
    project = by_spec(table(as_text(rows)))
    assert_inertias(project, COUNTS)
    assert questions_of(project) == []


def test_categories_named_in_percent_are_data():
    project = analysed(FRAME.set_axis(["None", "Under 50%", "50% or more"], axis=1))
    assert_inertias(project, COUNTS)
    assert questions_of(project) == []


def test_a_percentage_of_something_else_is_a_question():
    project = analysed(FRAME.assign(**{"Turnout %": [61.5, 70.2, 55.0, 48.9, 66.1]}))
    assert_inertias(answered(project, "Leave out"), COUNTS)


@pytest.mark.parametrize("name", ["Base", "Base: all adults", "Unweighted base", "n", "N=", "Sample size"])
@pytest.mark.parametrize("is_first", [True, False])
def test_the_base_of_percentages_is_left_out(name, is_first):
    parts = [pd.DataFrame([[412, 380, 96]], [name], FRAME.columns), FRAME]
    both = pd.concat(parts if is_first else parts[::-1])
    assert_inertias(analysed(both), COUNTS)
    assert_inertias(analysed(both.T), COUNTS)


def test_the_base_of_a_pot_and_the_north_are_data():
    assert_inertias(analysed(FRAME.rename({"r4": "Base"})), COUNTS)
    north = analysed(FRAME.rename({"r0": "N"}))
    assert_inertias(north, COUNTS)
    assert questions_of(north) == []


def test_a_row_without_percent_signs_is_asked_about_in_any_language():
    rows = [[label, *(f"{count}%" for count in row)] for label, row in zip("abcde", COUNTS, strict=True)]
    project = by_spec(table(as_text([["", "x", "y", "z"], ["Vastaajia", 400, 350, 510], *rows])))
    assert "“Vastaajia” has no percent signs" in questions_of(project)[0].text
    assert_inertias(answered(project, "Leave out"), COUNTS)


@pytest.mark.parametrize("step", [2, 3])
@pytest.mark.parametrize("groups", [2, 4])
@pytest.mark.parametrize("is_first", [False, True])
@pytest.mark.parametrize("has_total", [False, True])
def test_sums_of_every_nth_column_are_left_out(step, groups, is_first, has_total):
    counts = np.random.default_rng(step).integers(5, 90, (6, groups * step))
    sums = counts.reshape(6, groups, step).sum(axis=1)
    parts = [counts, sums, *([counts.sum(axis=1, keepdims=True)] if has_total else [])]
    assert_inertias(analysed(labelled(np.hstack(parts[::-1] if is_first else parts))), counts)


@pytest.mark.parametrize("normalize", [False, "index", "columns", "all"])
def test_the_margins_of_pandas_are_left_out(normalize):
    cases = FRAME.stack().reset_index().loc[lambda long: long.index.repeat(long[0])].reset_index()
    crossed, plain = (
        pd.crosstab(cases.level_0, cases.level_1, margins=margins, normalize=normalize)
        for margins in (True, False)
    )
    np.testing.assert_allclose(cadesk.analyse(crossed).to_dict()["eigenvalues"], ca_inertias(plain))


def test_a_margin_that_cannot_be_checked_is_a_question():
    assert "“All”" in questions_of(analysed(FRAME.assign(All=[20, 22, 30, 19, 14])))[0].text


def test_totals_in_long_form_are_left_out():
    long = FRAME.assign(Total=FRAME.sum(axis=1)).stack().rename_axis(["a", "b"]).reset_index(name="n")
    cross = {"rows": ["a"], "columns": ["b"], "weight": "n"}
    assert_inertias(by_spec(table(long.to_csv(index=False)), cross=cross), COUNTS)


@pytest.mark.parametrize(
    "rows", [{"Total": "sum"}, {"All": "mean"}, {"Mean": "mean", "SD": "std", "Min": "min", "Max": "max"}]
)
def test_rows_that_sum_up_measurements_are_no_cases(rows):
    frame = pd.concat([MEASURED, MEASURED.agg(list(rows.values())).round(2).set_axis(list(rows))])
    for method in ("pca", "mds"):
        assert_variances(analysed(frame, method), MEASURED)
    assert_variances(analysed(frame, "pca", totals="keep"), frame)


def test_a_total_of_measurements_needs_no_name_and_can_be_kept():
    frame = MEASURED.abs()
    frame.loc["Yhteensä"] = frame.sum()
    assert_variances(analysed(frame, "pca"), MEASURED.abs())
    assert_variances(answered(analysed(frame, "pca"), "Keep it"), frame)


def test_max_is_also_a_name():
    project = analysed(MEASURED.rename({"r9": "Max", "r0": "SD"}), "pca")
    assert_variances(project, MEASURED)
    assert result_of(project).notes == ()


@pytest.mark.parametrize("seed", range(20))
def test_plain_tables_lose_nothing(seed):
    random = np.random.default_rng(seed)
    shape = random.integers(4, 25, 2)
    counts = random.poisson(random.choice([1, 4, 40]), shape) + np.eye(*shape)
    counts = counts[np.ix_(counts.any(axis=1), counts.any(axis=0))]
    assert result_of(analysed(labelled(counts))).required(Totals).keys == ()
    assert len(labels_of(analysed(labelled(counts), "pca"), "rows")) == len(counts)


def test_distances_between_counts_leave_out_the_same_lines():
    frame = FRAME.assign(Total=FRAME.sum(axis=1))
    frame.loc["Total"] = frame.sum()
    assert_inertias(analysed(frame, "mds", distance="chi_square"), COUNTS)


def test_every_method_for_counts_can_take_empty_cells_as_zeros():
    counts = np.where(COUNTS < 10, 0, COUNTS)
    frame = pd.read_csv(io.StringIO(labelled(counts).replace(0, np.nan).to_csv()), index_col=0)
    with pytest.raises(InputError, match="Are empty cells zeros") as refusal:
        result_of(analysed(frame, "mds", distance="chi_square"))
    assert refusal.value.fixes[0].changes == {"empty_cells": "zero"}
    assert_inertias(analysed(frame, "mds", distance="chi_square", empty_cells="zero"), counts)
    assert_variances(analysed(frame, "mds", empty_cells="zero"), counts)
    with pytest.raises(InputError, match="needs 2 cases") as refusal:
        result_of(analysed(frame, "pca"))
    assert_variances(analysed(frame, "pca", **refusal.value.fixes[-1].changes), counts)
