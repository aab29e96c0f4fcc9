from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import cadesk
from cadesk.formats.reading.clipboard import table_from_clipboard
from cadesk.project.examples import examples
from tests.formats.reading.ways_in import (
    answered,
    as_text,
    assert_inertias,
    assert_variances,
    by_proposal,
    by_spec,
    labels_of,
    pca_variances,
    questions_of,
    result_of,
)
from tests.support import EVEN, labelled, survey, table

VALUES = np.random.default_rng(6).normal(size=(30, 4))
NAMES = list("abcd")
PLACES = np.array([0, 3, 7, 12])
DISTANCES = pd.DataFrame(np.abs(PLACES[:, None] - PLACES), NAMES, NAMES)
CORRELATIONS = pd.DataFrame(np.corrcoef(VALUES.T), NAMES, NAMES)
LEVELS = survey().replace({"a": "Low", "b": "Medium", "c": "High"})


@pytest.mark.parametrize("has_labels", [True, False])
@pytest.mark.parametrize(
    ("matrix", "method", "wanted"),
    [(DISTANCES, "mds", [PLACES.var()]), (CORRELATIONS, "pca", pca_variances(VALUES))],
)
def test_a_matrix_is_recognised_by_every_way_in(matrix, method, wanted, has_labels):
    read = table(matrix.to_csv(index=has_labels))
    for project in (by_spec(read, method), by_proposal(read)):
        np.testing.assert_allclose(result_of(project).eigenvalues, wanted)
        assert questions_of(project) == []
    result = cadesk.analyse(matrix, method)
    np.testing.assert_allclose(result.to_dict()["eigenvalues"], wanted)
    assert "read as a matrix" in result.notes[0]


@pytest.mark.parametrize(
    "spec", [{"method": "ca"}, {"method": "pca"}, {"method": "mds", "distance": "euclidean"}]
)
def test_distances_taken_as_something_else_are_asked_about(spec):
    project = by_spec(table(DISTANCES.to_csv()), **spec)
    np.testing.assert_allclose(result_of(answered(project, "They are distances")).eigenvalues, [PLACES.var()])
    assert questions_of(answered(project, questions_of(project)[0].fixes[1].label)) == []


def test_a_matrix_is_known_with_its_columns_in_another_order_or_with_a_gap():
    with_gap = DISTANCES.astype(float)
    with_gap.loc["a", "c"] = np.nan
    for matrix in (DISTANCES[list("cadb")], with_gap):
        result = result_of(by_spec(table(matrix.to_csv()), "mds"))
        np.testing.assert_allclose(result.eigenvalues, [PLACES.var()])


def test_a_matrix_with_further_lines_is_asked_about():
    matrix = DISTANCES.assign(remark="checked")
    matrix.loc["Total"] = [*DISTANCES.sum(), ""]
    mended = answered(by_spec(table(matrix.to_csv()), "mds"), "Keep only the distances")
    np.testing.assert_allclose(result_of(mended).eigenvalues, [PLACES.var()])


def test_covariances_are_asked_about():
    project = by_spec(table(pd.DataFrame(np.cov(VALUES.T), NAMES, NAMES).to_csv()), "pca")
    assert_variances(answered(project, "They are covariances"), VALUES)


def test_small_numbers_among_many_blanks_may_be_abundances():
    random = np.random.default_rng(0)
    counts = random.integers(1, 6, (32, 9)) * (random.random((32, 9)) < 0.5)
    counts[:, 0] = random.integers(1, 4, 32)
    project = by_proposal(table(labelled(counts).replace(0, np.nan).to_csv()))
    assert (project.analysis.spec.method, "abundances" in questions_of(project)[0].text) == ("mca", True)
    assert_inertias(answered(project, "They are abundances"), counts)
    assert questions_of(answered(project, "They are answers")) == []


def test_a_trend_along_the_alphabet_says_so_and_can_be_put_right():
    cross = {"rows": ["q1"], "columns": ["q2"]}
    crossed = by_spec(table(LEVELS.to_csv(index=False)), cross=cross, row_constraints=[EVEN])
    typed = by_spec(table(pd.crosstab(LEVELS.q1, LEVELS.q2).to_csv()), row_constraints=[EVEN])
    for project in (crossed, typed):
        assert "only alphabetical: High < Low < Medium" in questions_of(project)[0].text
        mended = answered(project, "Use Low … High")
        high, low, medium = result_of(mended).points["rows"].standard[:, 0]
        assert medium == pytest.approx((low + high) / 2)
        assert questions_of(mended) == questions_of(answered(project, "It is right")) == []


def test_an_order_within_variables_says_so_unless_the_order_was_chosen():
    read = table(LEVELS.to_csv(index=False))
    project = by_spec(read, "mca", constraints=[{"kind": "order"}])
    high, low, medium = result_of(answered(project, "Use Low … High")).points["columns"].standard[:3, 0]
    assert low < medium < high
    chosen = dict.fromkeys(LEVELS, ("High", "Low", "Medium"))
    assert questions_of(by_spec(read, "mca", constraints=[{"kind": "order"}], category_order=chosen)) == []
    assert questions_of(by_spec(table(survey().to_csv(index=False)), "mca", constraints=[EVEN])) == []


def test_a_header_in_the_middle_can_be_left_out():
    text = LEVELS.to_csv(index=False)
    project = by_spec(table(text + text), "mca")
    assert len(labels_of(answered(project, "Leave out"), "columns")) == 12
    crossed = by_spec(table(text + text), cross={"rows": ["q1"], "columns": ["q2"]})
    assert labels_of(answered(crossed, "Delete from the table"), "rows") == ["High", "Low", "Medium"]


def test_a_pasted_header_that_could_be_data_is_asked_about():
    counts = [[10, 20, 30], [3, 2, 5], [7, 9, 4]]
    text = as_text([[label, *row] for label, row in zip("abc", counts, strict=True)], "\t")
    project = by_proposal(table_from_clipboard(text, "t"))
    assert_inertias(answered(project, "It is data"), counts)
    assert_inertias(answered(project, "They are names"), counts[1:])


@pytest.mark.parametrize("example", examples(), ids=lambda example: example.title)
def test_no_example_raises_a_question(example):
    project = example.project()
    for analysis in project.analyses:
        assert questions_of(replace(project, selected=analysis.id)) == []


@pytest.mark.parametrize("typed", ["Low.", "Ｌｏｗ"])
def test_a_category_typed_another_way_can_be_merged(typed):
    text = LEVELS.to_csv(index=False).replace("Low", typed, 1)
    assert len(labels_of(answered(by_spec(table(text), "mca"), "Merge them"), "columns")) == 12
