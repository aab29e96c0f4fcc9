import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cadesk import InputError
from cadesk.tables.editing import edits, search
from cadesk.tables.numbers import AmbiguousNumbers, detect_decimal, format_number, parse_number
from tests.support import cells, table

SMALL = ",x,y\nB,1,20\nA,3,\nC,1O,5\n"


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1,5", 1.5),
        ("0,125", 0.125),
        ("1.234", 1.234),
        ("1 234,5", 1234.5),
        ("1,234.5", 1234.5),
        ("−2e3", -2000),
        ("12 %", 12),
    ],
)
def test_typed_numbers(text, value):
    assert parse_number(text) == value


@pytest.mark.parametrize("text", ["1O", "1,234", "nan", "inf", "1e999", "1_000", "1,2,3", ""])
def test_what_is_not_surely_a_number_is_none(text):
    assert math.isnan(parse_number(text))


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_a_number_reads_back_exactly(value):
    assert parse_number(format_number(value)) == value


def test_one_decimal_mark_for_all_cells():
    assert (
        detect_decimal(["2,000", "0,5"]),
        detect_decimal(["2,000", "0.5"]),
        detect_decimal(["2.000", "1.000.000"]),
    ) == (",", ".", ",")
    with pytest.raises(AmbiguousNumbers, match="2000 or 2"):
        detect_decimal(["2,000", "1,500"])


def test_typos_and_gaps_survive_transposing_twice():
    start = table(SMALL)
    back = edits.transpose(edits.transpose(start))
    assert cells(back) == cells(start)
    assert back.row_keys == start.row_keys
    assert back.columns[1].is_invalid.tolist() == [False, False, True]


def test_sorting_is_by_value_with_empty_cells_last():
    assert edits.sort_rows(table(SMALL), 2).row_labels == ["C", "B", "A"]
    assert edits.sort_rows(table(SMALL), 2, descending=True).row_labels == ["B", "C", "A"]


def test_merging_adds_up_and_never_swallows_a_typo_or_a_gap():
    assert cells(edits.merge_rows(table(SMALL), [0, 1]))[1] == ["B + A", "4", ""]
    assert cells(edits.merge_columns(table(",x,y,z\nA,1,2,4\nB,0,5,1"), [1, 3])) == [
        ["", "x + z", "y"],
        ["A", "5", "2"],
        ["B", "1", "5"],
    ]
    with pytest.raises(InputError, match="“1O”"):
        edits.merge_rows(table(SMALL), [0, 2])


def test_replacing_renames_a_category_or_merges_two():
    start = table("a,b\nyes,u\nno,u\nYes,v\nyes,v")
    exact = {"match_case": True, "whole_cell": True}
    renamed, count = search.replace_all(start, search.search_pattern("no", **exact), r"\1 never")
    assert (count, renamed.columns[0].levels()[1]) == (1, start.columns[0].levels()[1])
    assert renamed.columns[0].text(1) == r"\1 never"
    merged, _ = search.replace_all(start, search.search_pattern("Yes", **exact), "yes")
    assert len(np.unique(merged.columns[0].codes)) == 2


def test_a_table_past_the_limit_is_refused():
    with pytest.raises(InputError, match="limit"):
        edits.grown(table(SMALL), 10**9, 3)
