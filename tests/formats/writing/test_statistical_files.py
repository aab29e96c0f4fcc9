"""SPSS and Stata files that cadesk writes, read back by pyreadstat and by cadesk."""

import io

import numpy as np
import pyreadstat
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cadesk.base.progress import no_progress
from cadesk.formats.reading.origin import read_with_source
from cadesk.formats.reading.source import ReadOptions
from cadesk.formats.reading.statistical.spss_and_stata import read_statistical
from cadesk.formats.writing.statistical.coding import has_lost_codes
from cadesk.formats.writing.statistical.spss_and_stata import statistical_bytes
from cadesk.tables.editing.variables import set_missing
from cadesk.tables.table import table_from_texts
from tests.support import cells
from tests.surveys import REFUSED, shoppers, write_sav

READERS = {".sav": pyreadstat.read_sav, ".dta": pyreadstat.read_dta}
both = pytest.mark.parametrize("extension", READERS)


def read(table, extension):
    return READERS[extension](io.BytesIO(statistical_bytes(table, extension)), user_missing=True)


@pytest.fixture
def survey(tmp_path):
    return read_with_source(
        write_sav(shoppers(200)[0], tmp_path / "in.sav"), ReadOptions(), no_progress
    ).table


@both
def test_a_survey_comes_back_with_its_cells_labels_and_missing_codes(survey, extension):
    again = read_statistical(statistical_bytes(survey, extension), "again")
    assert cells(again) == cells(survey)
    assert [column.description for column in again.columns] == [one.description for one in survey.columns]
    assert [one.label for one in again.columns[4].categories if one.is_missing] == ["Refused"]


def test_categories_keep_the_codes_of_their_file_while_it_is_there(survey, tmp_path):
    data, meta = read(survey, ".sav")
    assert data.equals(shoppers(200)[0])
    assert meta.missing_ranges == {"brands": [{"lo": REFUSED, "hi": REFUSED}]}
    assert not has_lost_codes(survey)
    (tmp_path / "in.sav").unlink()
    assert has_lost_codes(survey)
    assert read(survey, ".sav")[1].variable_value_labels["sex"] == {1: "Man", 2: "Woman"}


def test_weight_cases_is_set_even_after_a_long_text():
    table = table_from_texts("t", ["name", "x", "w"], [["a" * 300, "b"], ["1", "2"], ["0.5", "1.5"]])
    again = read_statistical(statistical_bytes(table, ".sav", table.columns[2].key), "again")
    assert [column.name for column in again.marked_columns("weight")] == ["w"]


@both
@settings(max_examples=25)
@given(st.lists(st.text(min_size=1, max_size=90), min_size=1, max_size=4))
def test_any_names_can_be_written(extension, names):
    names = [*names, "with", "WITH", "2 a", "Größe", "str5", "x²"]
    data, _ = read(table_from_texts("t", names, [["1", "2"]] * len(names), labels=()), extension)
    assert data.shape == (2, len(names))
    assert "Größe" in data.columns


@both
def test_a_changed_name_is_kept_as_the_label_and_a_typo_as_text(extension):
    table = table_from_texts("t", ["How old?", "kg"], [["20", "NA", "31"], ["1.5", "2..5", "3"]], labels=())
    data, meta = read(table, extension)
    assert meta.column_names_to_labels["How_old"] == "How old?"
    np.testing.assert_array_equal(data["How_old"], [20, np.nan, 31])
    assert list(data["kg"]) == ["1.5", "2..5", "3"]


@both
@pytest.mark.parametrize("missing", [["b", "c", "d", "e"], ["2", "3", "4", "6"]])
def test_many_missing_codes_never_turn_into_answers(extension, missing):
    texts = list("abcdef") if "b" in missing else ["01", "2", "3", "4", "5", "6"]
    table = table_from_texts("t", ["q"], [texts], labels=())
    table = set_missing(table, table.columns[0].key, missing, is_missing=True)
    again = read_statistical(statistical_bytes(table, extension), "again")
    assert list(again.columns[0].is_empty) == [text in missing for text in texts]
