"""Each quick way through a large file gives what the plain way gives."""

import io

import numpy as np
import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from cadesk.base.messages import InputError
from cadesk.formats.reading.cells import Coder
from cadesk.formats.reading.source import ReadOptions
from cadesk.formats.reading.text import delimited, splitting
from cadesk.formats.reading.workbook import xlsx
from cadesk.formats.reading.workbook.extents import cell_name
from cadesk.formats.reading.workbook.sheet_cells import workbook_grid
from cadesk.tables import natural_order
from cadesk.tables.spelling import cell_text

STEMS = st.sampled_from(["", "a", "agree so", "neither agree nor", "x" * 47, "x" * 48, "é" * 24])
WORDS = st.builds(str.__add__, STEMS, st.text("ab 1\0\xa0\ufeff'=", max_size=2))
QUOTED = st.text('a,;\t"\r\n ', max_size=4).map(lambda text: '"' + text.replace('"', '""') + '"')
NOISE = st.text('a,;"\r\n ', max_size=4)


@st.composite
def files(draw):
    separator = draw(st.sampled_from(",,;\t §"))
    fields = draw(st.lists(WORDS | QUOTED, min_size=1, max_size=6)) + draw(st.lists(NOISE, max_size=1))
    line = st.lists(st.sampled_from(fields), min_size=1, max_size=4).map(separator.join)
    ends = st.sampled_from(draw(st.sampled_from([["\n"], ["\r\n"], ["\n", "\r\n", "\r", ""]])))
    return "".join(draw(st.lists(st.builds(str.__add__, line, ends), min_size=4, max_size=30))), separator


def outcome(text, separator):
    try:
        grid = delimited.text_grid(text, ReadOptions(separator=separator))
    except InputError as error:
        return str(error)
    return grid.cells[:].tolist(), grid.lengths.tolist()


@settings(max_examples=300, deadline=None)
@given(files(), st.integers(1, 150), st.sampled_from([1, 3, 16]))
def test_lines_split_in_bulk_are_the_lines_that_the_parser_gives(file, block, slot_bits):
    parsed = outcome(*file)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(delimited, "_BLOCK", block)
        patch.setattr(splitting, "_SLOT_BITS", slot_bits)  # so that fields share slots
        assert outcome(*file) == parsed


@pytest.mark.parametrize("lines", ["a,b\nb,a\n", "a,b\r\nb,a\r\n", '"a","b,\n"""\n"b,\n""","a"\n'])
def test_ordinary_lines_are_split_in_bulk(lines):
    splitter = splitting.Splitter(",", Coder(str))
    for _ in range(2):
        codes, lengths = splitter.split(lines)
        assert (codes.tolist(), lengths.tolist()) == ([1, 2, 2, 1], [2, 2])


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        ('"open,b\nc,d\n', "Line 60001 opens a quotation"),
        ("x" * 131_073 + ",b\n", "Line 60001 has a field of over"),
        ("x," * 2_200_000 + "\n", "over four million characters"),
    ],
    ids=["quotation", "field", "line"],
)
def test_a_fault_far_down_is_placed(fault, message):
    assert message in outcome("yes,no\n" * 60_000 + fault, ",")


@given(
    st.sampled_from(["", "R", "case ", "e", "-", "1.", "a1-"]),
    st.lists(st.text("0129", min_size=1, max_size=17), min_size=2, max_size=8),
    st.lists(st.sampled_from(["r5", "R", "R1.5", "7"]), max_size=1),
)
def test_serial_numbers_sort_as_any_labels_do(stem, numbers, others):
    labels = [stem + number for number in numbers] + others
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(natural_order, "_STEP", 1)
        order = natural_order.natural_order(labels)
    assert [labels[at] for at in order] == sorted(labels, key=natural_order.natural_key)


@given(st.tuples(st.integers(0, 1500), st.integers(0, 800)), st.data())
def test_a_stated_extent_is_trusted_only_if_every_cell_is_within_it(end, data):
    row, column = (data.draw(st.integers(0, 2 * last + 1) | st.just(last)) for last in end)
    xml = f'<dimension ref="A1:{cell_name(*end)}"/><row r="9999"><c r="{cell_name(row, column)}"><v>1</v></c>'
    found = xlsx.extent_of(xml.encode())
    assert xlsx.is_surely_small(xml.encode()) == (found.rows <= end[0] + 1 and found.columns <= end[1] + 1)


def test_a_large_stated_extent_is_not_trusted():
    assert not xlsx.is_surely_small(b'<dimension ref="A1:XFD1048576"/><c r="A1"><v>1</v></c>')


VALUES = st.sampled_from([True, False, 1.0, 0.0, 2.5, "1", "TRUE", " a", "a", "7,25"])


@settings(max_examples=30, deadline=None)
@given(st.lists(st.tuples(VALUES, VALUES), min_size=1, max_size=8))
def test_values_spelled_once_are_the_values_spelled_one_by_one(rows):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for at, row in enumerate(rows):
            sheet.write_row(at, 0, row)
    mark = "," if any("7,25" in row for row in rows) else "."
    expected = [[cell_text(value).replace(".", mark) for value in row] for row in rows]
    np.testing.assert_array_equal(workbook_grid(stream.getvalue(), ReadOptions()).cells[:], expected)
