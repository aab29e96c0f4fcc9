import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_index_equal

import cadesk
from tests.formats.reading.ways_in import ca_inertias, pca_variances
from tests.support import survey, tie

COUNTS = np.array([[31, 8, 17], [12, 40, 9], [7, 15, 52], [26, 22, 11]])
TICKS = pd.DataFrame(np.random.default_rng(1).random((20, 4)) < 0.6, columns=list("wxyz")).assign(z=True)
TICKS.loc[0, ["w", "z"]] = True, False
INDEXES = [
    pd.RangeIndex(4),
    pd.Index([40, 7, 2**60 + 1, 2**60], name="site"),
    pd.Index(list("abcd")),
    pd.date_range("2020-01-01", periods=4),
    pd.MultiIndex.from_product([["n", "s"], [1, 2]], names=["part", "wave"]),
]


def eigenvalues(data, method="ca", **spec):
    return cadesk.analyse(data, method, **spec).to_dict()["eigenvalues"]


@pytest.mark.parametrize("index", [None, [5, 3, 9, 1], pd.Index(list("abcd"), name="key")])
def test_with_labels_the_index_is_no_data(index):
    data = pd.DataFrame(COUNTS, index).assign(town=list("PQRS"))
    result = cadesk.analyse(data, labels=["town"])
    np.testing.assert_allclose(result.to_dict()["eigenvalues"], ca_inertias(COUNTS))
    assert list(result.rows.index) == list("PQRS")
    np.testing.assert_allclose(eigenvalues(pd.DataFrame(COUNTS), labels=[]), ca_inertias(COUNTS))


def test_an_index_that_the_spec_names_can_still_be_a_variable():
    answers = survey()
    wanted = eigenvalues(answers, "mca")
    assert eigenvalues(answers.set_index("q1"), "mca", labels=[]) == pytest.approx(wanted)


@pytest.mark.parametrize("index", INDEXES)
@pytest.mark.parametrize("method", ["ca", "pca", "mds"])
def test_the_results_have_the_index_that_was_given(index, method):
    data = pd.DataFrame(COUNTS, index, pd.Index([1990, 2000, 2010], name="year"))
    assert_index_equal(cadesk.analyse(data, method).rows.index, index)
    result = cadesk.analyse(data, method, left_out_rows=[index[1]])
    assert_index_equal(result.rows.index, index[[0, 2, 3]])
    if method != "mds":
        assert_index_equal(result.columns.index, data.columns)


def test_tables_of_cells_line_up_with_the_data():
    data = pd.DataFrame(COUNTS)
    result = cadesk.analyse(data)
    assert ((data - result.table("Expected counts")) == result.table("Raw residuals")).all(axis=None)
    assert_index_equal(result.table("Row distances").columns, data.index)
    assert list(result.axes.index) == ["1", "2"]


def test_scores_of_many_cases_join_their_data():
    answers = survey(cases=25_000).iloc[::-1]
    assert_index_equal(cadesk.analyse(answers, "mca").rows.index, answers.index)


def test_new_subjects_have_their_own_index():
    new = survey(cases=80).iloc[[7, 3]]
    result = cadesk.analyse(survey(), "scaling", score_table="new", tables={"new": new})
    assert_index_equal(result.table("New subjects").index, new.index)


def test_whole_numbers_name_rows_and_columns_everywhere():
    data = pd.DataFrame(COUNTS, [10, 20, 30, 40], [1, 2, 3])
    spelled = data.rename(index=str, columns=str)
    covariates = pd.DataFrame({7: [1.5, 2, 8, 3]}, data.index)

    def specs(name):
        yield {"row_constraints": [tie(name(10), name(np.int64(20)))]}
        yield {"column_constraints": [{"kind": "equation", "terms": {name(1): 1, name(2): -1}}]}
        yield {"excluded_cells": [(name(10), name(1))]}
        yield {"subset_rows": [name(10), name(20), name(30)]}
        yield {"labels": [name(1)]}
        yield {"row_constraints": [{"kind": "explain", "table": name(5), "variables": [name(7)]}]}
        yield {"method": "pca", "variables": [name(1), name(2)], "weight": name(3)}

    for numbered, written in zip(specs(lambda label: label), specs(str), strict=True):
        wanted = eigenvalues(spelled, **written, tables={"5": covariates})
        assert eigenvalues(data, **numbered, tables={5: covariates}) == pytest.approx(wanted)


def test_whole_numbers_name_variables_and_categories():
    answers = survey().replace({"a": 1, "b": 2, "c": 3}).set_axis(range(4), axis=1)
    result = cadesk.analyse(
        answers, "mca", filter={0: [1, 2]}, category_order={1: [3, 2, 1]}, variables=[1, 2]
    )
    assert list(result.columns.index[:3]) == ["1=3", "1=2", "1=1"]
    assert_index_equal(result.rows.index, answers.index[answers[0] < 3])


@pytest.mark.parametrize("dtype", [bool, "boolean", object])
def test_true_and_false_are_one_and_zero_where_numbers_are_needed(dtype):
    ticks = TICKS.astype(dtype)
    np.testing.assert_allclose(eigenvalues(ticks), ca_inertias(TICKS))
    np.testing.assert_allclose(eigenvalues(ticks, "mds", distance="chi_square"), ca_inertias(TICKS))
    np.testing.assert_allclose(eigenvalues(ticks, "pca"), pca_variances(TICKS))
    for spec in ({"weight": "w"}, {"filter": {"w": [True]}}):
        wanted = eigenvalues(ticks[TICKS.w], "mca", variables=["x", "y"])
        assert eigenvalues(ticks, "mca", variables=["x", "y"], **spec) == pytest.approx(wanted)
    assert list(cadesk.analyse(ticks, "mca").columns.index[:2]) == ["w=FALSE", "w=TRUE"]


def test_text_cells_are_read_as_in_a_file():
    data = pd.DataFrame(
        {
            "code": ["1.1", "1.10", "1.2"] * 4,
            "drink": pd.Categorical(["Caf\u00e9", "Cafe\u0301", "Tea", "Tea"] * 3),
        }
    )
    assert len(cadesk.analyse(data, "mca").columns) == 5
