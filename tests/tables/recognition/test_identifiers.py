import io

import numpy as np
import pandas as pd
import pytest

import cadesk
from cadesk.project.assembly import add_from_spec
from cadesk.project.project import Project
from tests.formats.reading.ways_in import (
    answered,
    as_text,
    assert_inertias,
    assert_variances,
    by_proposal,
    by_spec,
    ca_inertias,
    labels_of,
    pca_variances,
    questions_of,
    result_of,
)
from tests.support import survey, table

RANDOM = np.random.default_rng(3)
MEASURED = np.round(RANDOM.normal(20, 3, (12, 3)) + RANDOM.normal(0, 3, (12, 1)), 2)
COUNTS = np.array([[31, 8, 17], [12, 40, 9], [7, 15, 52], [26, 22, 11], [19, 3, 28]])
TOWNS = ["Aberdeen", "Bath", "Cork", "Derby", "Ely"]


def with_columns(values, **leading):
    names = [*(name.replace("_", " ").strip() for name in leading), "x", "y", "z"]
    return as_text([names, *zip(*leading.values(), *values.T, strict=True)])


@pytest.mark.parametrize(
    "leading",
    [
        {"_": range(1, 13)},
        {"_": [3, 8, 1, 22, 9, 14, 15, 40, 2, 7, 5, 31]},
        {"CASEID": [907, 112, 345, 871, 220, 604, 518, 733, 199, 460, 288, 650]},
        {"Plot_no": [2, 3, 5, 8, 9, 10, 14, 15, 16, 20, 21, 23]},
        {"Versuch": range(1, 13)},
        {"name": list("abcdefghijkl"), "SampleID": range(301, 313)},
        {"nr": range(12), "name": list("abcdefghijkl")},
    ],
)
def test_identifiers_are_no_variables_by_any_way_in(leading):
    text = with_columns(MEASURED, **leading)
    for method in ("pca", "mds"):
        assert_variances(by_spec(table(text), method), MEASURED)
        assert_variances(by_proposal(table(text), method), MEASURED)
    from_frame = cadesk.analyse(pd.read_csv(io.StringIO(text)), "pca").to_dict()
    np.testing.assert_allclose(from_frame["eigenvalues"], pca_variances(MEASURED))


@pytest.mark.parametrize(
    "leading",
    [
        {"Town": TOWNS, "Postcode": [4410, 2203, 9917, 1180, 5562]},
        {"Town": TOWNS, "Kreis": range(7001, 7006)},
        {"Code": range(1, 6), "Town": TOWNS},
        {"Land": [1, 1, 1, 2, 2], "AGS": ["01001", "01003", "01051", "02000", "02004"], "Town": TOWNS},
        {"Town": TOWNS, "AGS": ["01001", "09003", "01051", "02000", "02004"]},
        {"Town": TOWNS, "GSS": [f"E0600{at}" for at in range(5)]},
    ],
)
def test_a_code_beside_the_names_is_not_counted(leading):
    text = with_columns(COUNTS, **leading)
    for project in (by_spec(table(text)), by_proposal(table(text))):
        assert_inertias(project, COUNTS)
        assert labels_of(project, "rows") == TOWNS
        assert not any("as you asked" in note.text for note in result_of(project).notes)
    from_frame = cadesk.analyse(pd.read_csv(io.StringIO(text), dtype={"AGS": str}), labels=["Town"]).to_dict()
    np.testing.assert_allclose(from_frame["eigenvalues"], ca_inertias(COUNTS))


def test_the_names_may_stand_in_the_last_column():
    rows = ([*row, town] for row, town in zip(COUNTS, TOWNS, strict=True))
    project = by_spec(table(as_text([["x", "y", "z", "Town"], *rows])))
    assert_inertias(project, COUNTS)
    assert labels_of(project, "rows") == TOWNS


def test_a_long_table_from_r_is_crossed_without_its_row_names():
    long = pd.DataFrame(COUNTS, TOWNS, list("xyz")).stack().rename_axis(["a", "b"]).reset_index(name="Freq")
    assert_inertias(by_proposal(table(long.to_csv())), COUNTS)


@pytest.mark.parametrize("samples", [TOWNS, [52, 7, 19, 23, 11]])
def test_a_mothur_file_is_named_by_its_groups(samples):
    text = with_columns(COUNTS, label=[0.03] * 5, Group=samples, numOtus=[3] * 5).replace(",", "\t")
    for project in (by_spec(table(text)), by_proposal(table(text))):
        assert_inertias(project, COUNTS)
        assert labels_of(project, "rows") == list(map(str, samples))
    from_frame = cadesk.analyse(pd.read_csv(io.StringIO(text), sep="\t")).to_dict()
    np.testing.assert_allclose(from_frame["eigenvalues"], ca_inertias(COUNTS))


@pytest.mark.parametrize("name", ["ID", "Patient", "No", "Dress code"])
@pytest.mark.parametrize("place", [0, 2])
def test_counts_under_a_name_like_an_identifiers_stay(name, place):
    names = ["x", "y", "z"]
    names[place] = name
    text = as_text([["Town", *names], *([town, *row] for town, row in zip(TOWNS, COUNTS, strict=True))])
    assert_inertias(by_spec(table(text)), COUNTS)


def test_a_first_column_of_zeros_and_ones_is_data():
    presence = np.random.default_rng(5).random((9, 4)) < 0.6
    presence[:, 3] = True
    read = table(as_text([list("wxyz"), *presence.astype(int)]))
    assert_inertias(by_spec(read), presence)
    assert questions_of(by_spec(read)) == []


def test_whole_measurements_that_all_differ_are_no_labels():
    heights = [171, 158, 190, 164, 183, 177, 169, 152, 186, 160, 175, 181]
    read = table(with_columns(MEASURED, height=heights))
    for project in (by_spec(read, "pca"), by_proposal(read, "pca")):
        assert_variances(project, np.column_stack([heights, MEASURED]))
        assert (project.table.notes, questions_of(project)) == ((), [])


def test_the_first_judge_is_no_identifier():
    ranks = np.array([RANDOM.permutation(9) + 1 for _ in range(3)]).T
    project = by_spec(table(as_text([["Ann", "Bob", "Cy"], *ranks])), "mca")
    assert project.table.label_columns == []


def test_a_first_column_like_the_other_counts_is_asked_about():
    project = by_spec(table(as_text([["x", "y", "z"], *COUNTS])))
    assert_inertias(project, COUNTS)
    assert "Does it only label the rows?" in questions_of(project)[0].text
    labelled = answered(project, "They are labels")
    assert_inertias(labelled, COUNTS[:, 1:])
    assert questions_of(labelled) == questions_of(answered(project, "It is data")) == []


def test_doses_label_the_rows_until_the_user_says_otherwise():
    doses = [0.5, 1, 2, 4, 8]
    project = by_proposal(table(with_columns(COUNTS, dose=doses)), "ca")
    assert_inertias(project, COUNTS)
    assert_inertias(answered(project, "It is data"), np.column_stack([doses, COUNTS]))


def test_running_numbers_under_another_name_can_be_taken_back():
    project = by_spec(table(with_columns(MEASURED, name=list("abcdefghijkl"), depth=range(12))), "pca")
    assert_variances(project, MEASURED)
    kept = answered(project, "It is data")
    assert_variances(kept, np.column_stack([range(12), MEASURED]))
    assert questions_of(kept) == []


def test_a_factor_in_front_is_an_answer_and_an_id_is_not():
    answers = survey().replace({"a": "1", "b": "2", "c": "3"})
    answers.insert(0, "sex", ["f", "m"] * 40)
    wanted = cadesk.analyse(answers, "mca").to_dict()["eigenvalues"]
    for text in (answers.to_csv(index=False), answers.to_csv(index_label="lfdn")):
        for project in (by_spec(table(text), "mca"), by_proposal(table(text))):
            np.testing.assert_allclose(result_of(project).eigenvalues, wanted)


def test_a_spec_has_the_last_word():
    read = table(with_columns(MEASURED, ID=range(101, 113)))
    with_id = np.column_stack([range(12), MEASURED])
    assert_variances(by_spec(read, "pca", variables=["ID", "x", "y", "z"]), with_id)
    assert_variances(by_spec(read, "pca", labels=[]), with_id)
    assert_variances(by_spec(read, "pca", left_out_rows=["101"]), MEASURED[1:])
    assert_variances(by_spec(read, "pca", left_out_rows=["1"]), MEASURED[1:])


@pytest.mark.parametrize("labels", [TOWNS, range(1, 6)])
def test_covariates_match_by_code_or_by_name(labels):
    covariates = as_text(
        [["Code", "Town", "u", "v"], *zip(range(1, 6), TOWNS, [4, 9, 2, 7, 7], [1, 0, 0, 5, 3], strict=True)]
    )
    project = Project().add_table(table(with_columns(COUNTS, site=labels)))
    spec = {"method": "ca", "row_constraints": [{"kind": "explain", "table": "env"}]}
    project = add_from_spec(project, project.tables[0], spec, lambda _: table(covariates))
    assert labels_of(project, "row_covariates") == ["u", "v"]
