import struct

import numpy as np
import pandas as pd
import pyreadstat
import pytest

from cadesk import InputError
from cadesk.formats.reading.reader import read_table
from cadesk.formats.reading.source import ReadOptions
from tests.formats.reading.ways_in import (
    answered,
    assert_inertias,
    assert_variances,
    by_proposal,
    by_spec,
    labels_of,
    questions_of,
    result_of,
)
from tests.support import labelled

COUNTS = np.array([[31, 8, 17], [12, 40, 9], [7, 15, 52], [26, 22, 11]])
RATINGS = pd.DataFrame(np.random.default_rng(4).choice([1.0, 2, 4, 5], (40, 3)), columns=["a", "b", "c"])
STEPS = {1: "Awful", 2: "Weak", 3: "So-so", 4: "Nice", 5: "Superb"}
CROSS = {"rows": ["town"], "columns": ["vote"]}


@pytest.fixture
def path(tmp_path):
    return tmp_path / "a.sav"


def saved(path, frame, **settings):
    pyreadstat.write_sav(frame, path, **settings)
    return read_table(path).table


@pytest.fixture
def weighted(path):
    """A text of 20 characters takes three records of the header, so the weight is the sixth."""
    frame = labelled(COUNTS).stack().rename_axis(["town", "vote"]).reset_index(name="freq")
    frame.insert(1, "remark", "x" * 20)
    pyreadstat.write_sav(
        frame.assign(wave=1.0), path, column_labels={"town": "Where"}, missing_ranges={"town": ["?"]}
    )
    data = bytearray(path.read_bytes())
    struct.pack_into("<i", data, 76, 6)
    path.write_bytes(data)
    return read_table(path).table


def test_weight_cases_holds_unless_the_spec_says_otherwise(weighted):
    project = by_spec(weighted, cross=CROSS)
    assert_inertias(project, COUNTS)
    assert "weighted by “freq”, as the file says" in result_of(project).notes[0].text
    assert_inertias(by_spec(weighted, cross=CROSS, weight_kind="counts"), COUNTS)
    unweighted = by_spec(weighted, cross={**CROSS, "weight": None})
    assert result_of(unweighted).geometry.total == 0
    assert_inertias(answered(unweighted, "Weight them"), COUNTS)
    assert questions_of(answered(unweighted, "Do not")) == []


def test_the_weight_is_no_variable(weighted):
    for project in (by_spec(weighted, "mca"), by_proposal(weighted)):
        assert project.table.column(project.analysis.spec.weight).name == "freq"
        assert not any(label.startswith("freq") for label in labels_of(project, "columns"))


@pytest.mark.parametrize("place", [0, 3])
def test_the_case_id_makes_no_axis(path, place):
    frame = RATINGS.copy()
    frame.insert(place, "CASEID", np.arange(40) * 3.0 + 1001)
    read = saved(path, frame)
    assert_variances(by_spec(read, "pca"), RATINGS)
    for project in (by_spec(read, "mca"), by_proposal(read)):
        assert len(labels_of(project, "columns")) == 12


def test_a_step_that_nobody_chose_keeps_the_others_apart(path):
    read = saved(path, RATINGS, variable_value_labels=dict.fromkeys("abc", STEPS))
    assert_variances(by_spec(read, "pca", score_categories=True), RATINGS)
    trend = {"kind": "trend", "degree": 1}
    for project in (
        by_spec(read, "mca", constraints=[trend]),
        by_spec(read, cross={"rows": ["b"], "columns": ["a"]}, column_constraints=[trend]),
    ):
        steps = np.diff(result_of(project).points["columns"].standard[:4, 0])
        np.testing.assert_allclose(steps / steps[0], [1, 2, 1])


@pytest.mark.parametrize("level", ["scale", "ordinal", "unknown"])
def test_a_scale_with_labels_on_its_ends_keeps_its_numbers(path, level):
    labels = {name: {1: "Never", 5: "Always"} for name in "abc"}
    read = saved(path, RATINGS, variable_value_labels=labels, variable_measure=dict.fromkeys("abc", level))
    assert read.columns[0].is_numeric == (level == "scale")
    assert_variances(by_spec(read, "pca", score_categories=True), RATINGS)


def test_an_amount_labelled_as_no_answer_is_missing(path):
    frame = pd.DataFrame({"age": [*range(20, 50), 999.0], "q": 1.0})
    assert (
        saved(path, frame, variable_value_labels={"age": {999: "No answer"}}).columns[0].is_empty.sum() == 1
    )


def test_a_nominal_variable_is_not_scored_where_the_levels_were_set(path):
    labels = {"a": STEPS, "b": STEPS, "c": {1: "North", 2: "South", 4: "East", 5: "West"}}
    levels = {"a": "ordinal", "b": "ordinal", "c": "nominal"}
    read = saved(path, RATINGS, variable_value_labels=labels, variable_measure=levels)
    assert_variances(by_spec(read, "pca", score_categories=True), RATINGS[["a", "b"]])


def test_nominal_numbers_are_asked_about(path):
    project = by_spec(saved(path, RATINGS, variable_measure={"c": "nominal"}), "pca")
    assert "calls “c” nominal" in questions_of(project)[0].text
    assert_variances(answered(project, "Leave out"), RATINGS[["a", "b"]])
    assert questions_of(answered(project, "They are amounts")) == []


@pytest.mark.parametrize(
    ("encoding", "word"), [("cp1251", "Иногда"), ("mac_roman", "Crèmes"), ("latin-1", "Crèmes")]
)
def test_the_encoding_can_be_overruled(path, encoding, word):
    pyreadstat.write_sav(RATINGS, path, variable_value_labels={"a": {**STEPS, 1: "XXXXXX"}})
    path.write_bytes(path.read_bytes().replace(b"XXXXXX", word.encode(encoding)))
    with pytest.raises(InputError, match="--encoding"):
        read_table(path)
    assert read_table(path, ReadOptions(encoding=encoding)).table.columns[0].categories[0].label == word
    with pytest.raises(InputError, match="“klingon” is not a known encoding"):
        read_table(path, ReadOptions(encoding="klingon"))
