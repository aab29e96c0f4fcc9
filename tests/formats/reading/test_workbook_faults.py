import io
import struct
import zipfile

import pytest
import xlsxwriter

from cadesk.formats.reading.reader import read_table
from cadesk.formats.reading.workbook.biff import sheet_errors
from cadesk.formats.reading.workbook.faults import UNCALCULATED, find_faults
from tests.support import cells


def read_with_formulas(path, *results):
    with xlsxwriter.Workbook(path) as book:
        book.add_worksheet("Cover").write_formula("A1", "=1/0", None, "#DIV/0!")
        sheet = book.add_worksheet("Data")
        for row, values in enumerate([["", "x", "y"], ["A", 1], ["B", 3], ["C", 5, 6]]):
            sheet.write_row(row, 0, values)
        for row, result in enumerate(results, 1):
            sheet.write_formula(row, 2, "=B2*2", None, result)
    return read_table(path).table


def test_an_error_cell_shows_its_error(tmp_path):
    table = read_with_formulas(tmp_path / "a.xlsx", "#N/A", 0)
    assert [row[2] for row in cells(table)] == ["y", "#N/A", "0", "6"]
    assert table.columns[2].is_invalid.tolist() == [True, False, False]
    assert table.notes[1:] == ("The sheet has errors in place of values: C2 (#N/A).",)


@pytest.mark.parametrize("result", ["", 0])
def test_formulas_without_results_are_empty_and_named(tmp_path, result):
    table = read_with_formulas(tmp_path / "a.xlsx", result, result)
    assert [row[2] for row in cells(table)] == ["y", "", "", "6"]
    assert "without their results are read as empty: C2 and C3" in table.notes[1]


def test_ods_faults_are_placed_past_repeated_rows_and_columns():
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr(
            "content.xml",
            '<d xmlns:t="t" xmlns:o="o" xmlns:c="c"><t:table t:name="Data">'
            '<t:table-row t:number-rows-repeated="2"/>'
            '<t:table-row><t:table-cell t:number-columns-repeated="3"/>'
            '<t:table-cell o:value-type="string" c:value-type="error"><t:p>#REF!</t:p></t:table-cell>'
            '<t:table-cell t:formula="of:=1"/><t:table-cell t:formula="of:=1" o:value-type="float"/>'
            "</t:table-row></t:table></d>",
        )
    assert find_faults(stream.getvalue(), "Data", 0) == {(2, 3): "#REF!", (2, 4): UNCALCULATED}


def test_xls_errors_are_found_in_constants_and_formulas():
    def part(*records):
        return b"".join(
            struct.pack("<HH", kind, len(body)) + body for kind, body in ((0x809, b""), *records, (0x0A, b""))
        )

    book = part((0x85, struct.pack("<I", 16))) + part(
        (0x205, struct.pack("<3H2B", 1, 2, 0, 42, 1)),
        (0x205, struct.pack("<3H2B", 1, 3, 0, 1, 0)),
        (0x06, struct.pack("<3H6BH", 4, 0, 0, 2, 0, 7, 0, 0, 0, 0xFFFF)),
    )
    header = bytes(30) + struct.pack("<H16x8i", 9, 1, 0, 4096, -2, 0, -2, 0, 0).ljust(482, b"\xff")
    following = struct.pack("<10i", -3, -2, *range(3, 10), -2).ljust(512, b"\xff")
    directory = bytes(128) + "Workbook".encode("utf-16-le").ljust(116, b"\0") + struct.pack("<2i", 2, 4096)
    data = header + following + directory.ljust(512, b"\0") + book.ljust(4096, b"\0")
    assert sheet_errors(data, 0) == {(1, 2): "#N/A", (4, 0): "#DIV/0!"}
