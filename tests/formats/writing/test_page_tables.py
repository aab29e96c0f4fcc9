"""Tables on a page: how they are split, and how they are rounded."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from cadesk.formats.writing.page_tables import PAGE_WIDTH, TextTable, sheet_html, sheet_texts, strips
from cadesk.results.sheet import AUTO_DIGITS, Sheet


@given(st.lists(st.text("ab ", max_size=80), min_size=2, max_size=40), st.integers(0, 200))
def test_strips_fit_the_page_and_hold_every_cell_once(header, label_length):
    row = ["x" * label_length, *(str(1.5**at) for at in range(1, len(header)))]
    parts = list(strips(TextTable(header, [row])))
    assert all(sum(part.widths) <= PAGE_WIDTH for part in parts)
    assert [cell for part in parts for cell in part.rows[0][1:]] == row[1:]
    assert {part.rows[0][0] for part in parts} == {row[0]}


def test_decimals_leave_counts_percentages_and_small_numbers_alone():
    values = np.array([[12, 45.678, 0.12345, 0.00012, 0.00003, 3.14159]])
    sheet = Sheet("", ["a"], list("nPcipm"), values, digits=[0, 1, 3, 5, AUTO_DIGITS, AUTO_DIGITS])
    assert sheet_texts(sheet, 1, 2).rows == [["a", "12", "45.7", "0.12", "0.00012", "<\u00a00.001", "3.14"]]


def test_a_wide_table_is_copied_for_word_in_strips():
    sheet = Sheet("", ["<a>"], [f"Column {at}" for at in range(20)], np.ones((1, 20)))
    copied = sheet_html(sheet)
    assert copied.count("<table") == copied.count("&lt;a&gt;") == 2
