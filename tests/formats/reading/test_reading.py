import contextlib
import io
import zipfile

import pandas as pd
import pyreadstat
import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from cadesk import InputError
from cadesk.formats.reading.clipboard import paste
from cadesk.formats.reading.reader import read_table, read_text
from cadesk.formats.reading.source import ReadOptions
from cadesk.tables.table import blank_table
from tests.support import cells, table

WANTED = [["", "Café", "2021"], ["NA", "1200.5", "5"], ["01", "5", "15"], ["Zürich", "2", "0.25"]]
PLAIN = ",Café,2021\nNA,1200.5,5\n01,5,15\nZürich,2,0.25\n"


@pytest.fixture
def read(tmp_path):
    def read(data, **options):
        (tmp_path / "table.xls").write_bytes(data)
        return read_table(tmp_path / "table.xls", ReadOptions(**options)).table

    return read


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252", "mac_roman"]
)
@pytest.mark.parametrize(
    "text",
    [
        PLAIN,
        PLAIN.replace("\n", "\r"),
        PLAIN.replace(",", "\t").replace("\n", "\r\n"),
        PLAIN.replace(",", ";").replace(".", ",").replace("1200", "1.200"),
        PLAIN.replace("1200.5", '" 1,200.5 "').replace("NA", " NA "),
        PLAIN.replace("\n", ",\n"),
        "sep=|\n" + PLAIN.replace(",", "|"),
        PLAIN[1:].replace(",", " "),
        "Table 1: Drinks,,\n,,\n" + PLAIN + ",,\nSource: a survey,,\n",
    ],
)
def test_resavings_give_the_same_table(read, text, encoding):
    assert cells(read(text.encode(encoding))) == WANTED


def test_a_header_with_a_blank_name_is_still_the_header():
    assert cells(table("r,x,,z\nA,1,2,3\nB,4,5,6\nC,7,8,1"))[:2] == [
        ["r", "x", "", "z"],
        ["A", "1", "2", "3"],
    ]


def test_merged_headers_and_outer_labels_are_spread():
    read = table(",,Men,,Women,\nLand,Town,old,young,old,young\nN,a,1,2,3,4\n,b,5,6,7,8\nS,a,9,1,2,3")
    assert [column.name for column in read.data_columns] == [
        "Men / old",
        "Men / young",
        "Women / old",
        "Women / young",
    ]
    assert read.row_labels == ["N / a", "N / b", "S / a"]


def test_a_factor_beside_unique_labels_is_data():
    read = table("site,use,a,b\nP,hay,1,2\nQ,hay,3,4\nR,pasture,5,7")
    assert (read.row_labels, read.data_columns[0].name) == (["P", "Q", "R"], "use")


def test_case_data_keep_codes_apart_and_keep_a_sparse_last_case():
    read = table("code,pain,region\n01,None,NA\n1,Mild,EU\n01,Mild,EU\n001,,")
    assert (read.label_columns, read.columns[0].texts()) == ([], ["01", "1", "01", "001"])


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "nothing in it"),
        (bytes(range(256)), "binary"),
        (b"PK\x03\x04 broken", "damaged"),
        (b"$FL2 broken", "damaged"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "password"),
        (b",x,y\nA,1,2\nB,1,200,3\nC,1,2\nD,3,3", "Line 3 has 4 fields"),
        (b',x,y\nA,1,2\n"B,1,2\nC,1,2', "Line 3 opens a quotation mark"),
        (b";x;y\nA;1.200;2\nB;1;2", "1.2 or 1200"),
        (PLAIN.encode() + b"\xff,1,2", "Line 5 is not valid utf-8"),
    ],
)
def test_what_cannot_be_read_surely_gets_a_message(read, data, message):
    with pytest.raises(InputError, match=message):
        read(data)


def workbook(*sheets):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream) as book:
        for placed in sheets:
            sheet = book.add_worksheet()
            for (row, column), values in placed.items():
                sheet.write_row(row, column, values)
    return stream.getvalue()


def test_a_workbook_is_read_past_its_cover_and_title(read):
    rows = {
        (1, 1): ["Drinks"],
        (3, 2): ["Café", 2021],
        (4, 1): ["NA", 1200.5, 5],
        (5, 1): ["01", 5, "15"],
        (6, 1): ["Zürich", 2, 0.25],
    }
    data = workbook({(0, 0): ["Cover"]}, rows)
    assert cells(read(data)) == WANTED
    assert cells(read(data, sheet="Sheet2", cell_range="B4:D6")) == WANTED[:3]
    with pytest.raises(InputError, match="no sheet “Data”"):
        read(data, sheet="Data")


def test_a_stray_far_off_cell_is_refused_before_it_is_allocated(read):
    data = workbook({(0, 0): ["a", "b"], (1_000_000, 16_000): [1]})
    assert zipfile.is_zipfile(io.BytesIO(data))
    with pytest.raises(InputError, match="limit"):
        read(data)


def test_spss_labels_order_and_missing_codes(read, tmp_path):
    pyreadstat.write_sav(
        pd.DataFrame({"q": [3.0, 1, 9, 2], "age": [30.5, 999, 41, 20]}),
        tmp_path / "a.sav",
        column_labels=["Question", "Age"],
        variable_value_labels={"q": {1: "low", 2: "medium", 3: "high", 9: "refused"}},
        missing_ranges={"q": [9], "age": [999]},
    )
    question, age = read((tmp_path / "a.sav").read_bytes()).columns
    assert ([c.label for c in question.categories], question.description) == (
        ["low", "medium", "high", "refused"],
        "Question",
    )
    assert (question.is_empty.tolist(), age.is_empty.tolist()) == (
        [False, False, True, False],
        [False, True, False, False],
    )
    assert (age.is_numeric, age.text(1), age.is_invalid.any()) == (True, "999", False)


@settings(max_examples=500)
@given(st.text('ab1,;."\t\n %', max_size=50))
def test_any_text_gives_a_table_or_a_message(text):
    with contextlib.suppress(InputError):
        read = read_text(text, "fuzz").table
        assert {len(column) for column in read.columns} == {read.height}
    with contextlib.suppress(InputError):
        pasted = paste(blank_table("fuzz"), text, 0, 1, 1, 1)
        assert {len(column) for column in pasted.columns} == {pasted.height}


@pytest.mark.parametrize("cursor", [(-1, 0), (0, 0), (0, 1)])
@pytest.mark.parametrize("start", [blank_table("t"), table("q,u,v\nP,9,9\nQ,9,9")])
def test_a_labelled_block_lands_on_the_labels(start, cursor):
    assert cells(paste(start, "\tx\ty\nA\t1,5\t2\nB\t3\t4\n", *cursor, 1, 1)) == [
        ["", "x", "y"],
        ["A", "1.5", "2"],
        ["B", "3", "4"],
    ]


def test_one_labelled_row_lands_on_its_label():
    assert cells(paste(table("q,u,v\nP,9,9\nQ,9,9"), "R\t1\t2", 1, 1, 1, 1))[2] == ["R", "1", "2"]


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("a,10,20,30\nb,3,2,5\nc,7,9,4", "read as column names"),
        ("s,Year,x,y\nM,2019,1,2\nM,2020,3,4\nF,2019,5,6", "“Year”"),
    ],
)
def test_a_doubtful_layout_gets_a_note(text, named):
    assert named in table(text).notes[0]


def test_bare_numbers_land_on_the_numbers_and_grow_the_table():
    pasted = paste(table("q,u,v\nP,9,9\nQ,9,9"), "1\t2\t3\n4\t5\t6\n7\t8\t0", -1, 0, 1, 1)
    assert cells(pasted) == [
        ["q", "u", "v", ""],
        ["P", "1", "2", "3"],
        ["Q", "4", "5", "6"],
        ["", "7", "8", "0"],
    ]
