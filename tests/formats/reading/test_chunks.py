import io
import tracemalloc

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cadesk.formats.reading import cells as coded
from cadesk.formats.reading.reader import read_table, read_text
from cadesk.formats.reading.source import ReadOptions
from cadesk.formats.reading.text.delimited import write_rows
from cadesk.formats.writing.text_tables import csv_bytes, table_rows, write_table_csv
from cadesk.tables.numbers import parse_many, parse_number
from cadesk.tables.table import table_from_texts
from tests.support import cells

TEXTS = st.sampled_from(["", "1", "2.5", "10", "1e3", "x", "X", " x", "a 10", "a 9", "NA", "=1", 'q,"\nr'])
GIVEN = ReadOptions(separator=",", decimal=".", header_row=1, label_columns=1)


def described(table):
    return (
        cells(table),
        table.next_id,
        [(c.id, c.is_numeric, c.is_label, c.categories) for c in table.columns],
    )


@given(st.lists(st.tuples(TEXTS, TEXTS, st.sampled_from("123")), min_size=1, max_size=30), st.integers(1, 9))
def test_steps_of_any_size_give_the_table_that_typing_gives(rows, size):
    with pytest.MonkeyPatch.context() as patch:
        for name in ("STEP", "_BLOCK_CELLS", "_MOST_REMEMBERED"):
            patch.setattr(coded, name, size)
        read = read_text(write_rows([("k", "m", "n"), *rows], ","), "t", GIVEN).table
    assert described(read) == described(
        table_from_texts("t", "kmn", list(zip(*rows, strict=True)), decimal=".")
    )
    stream = io.BytesIO()
    write_table_csv(read, stream)
    assert stream.getvalue() == csv_bytes(table_rows(read))


@given(st.lists(st.text("019.,e+- _", max_size=5), max_size=4), st.sampled_from(".,"))
def test_numbers_in_bulk_are_the_numbers_one_by_one(texts, decimal):
    np.testing.assert_array_equal(parse_many(texts, decimal), [parse_number(text, decimal) for text in texts])


@pytest.fixture
def survey(tmp_path):
    answers = np.random.default_rng(0).choice(["never", "rarely", "often"], (20_000, 30)).tolist()
    (tmp_path / "survey.csv").write_text(write_rows([[f"q{at}" for at in range(30)], *answers], ","))
    return tmp_path / "survey.csv"


def test_a_survey_costs_a_few_bytes_a_cell_and_comes_back_the_same(survey):
    shares = []
    tracemalloc.start()
    table = read_table(survey, progress=shares.append).table
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 8 * table.height * len(table.columns)
    assert (shares == sorted(shares), len(set(shares)) > 30) == (True, True)
    stream = io.BytesIO()
    write_table_csv(table, stream)
    assert stream.getvalue().decode("utf-8-sig") == survey.read_text()


def test_progress_can_stop_the_reading(survey):
    def cancel(share):
        if share > 0.1:
            raise KeyError(share)

    with pytest.raises(KeyError) as stopped:
        read_table(survey, progress=cancel)
    assert stopped.value.args[0] < 0.2


def test_an_accent_far_down_a_file_settles_its_encoding(survey):
    survey.write_bytes(survey.read_bytes() + ",".join(["Иногда"] * 30).encode("cp1251"))
    assert read_table(survey).table.columns[0].text(20_000) == "Иногда"
