"""The cells of a sheet that hold an error, or a formula with no result. calamine gives both as blanks."""

import io
import re
import struct
import zipfile
from collections.abc import Iterator
from xml.etree import ElementTree

from cadesk.formats.reading.workbook.biff import sheet_errors
from cadesk.formats.reading.workbook.extents import column_number
from cadesk.formats.reading.workbook.markup import attributes_of, elements_named, local_name, occurs, unpacked
from cadesk.formats.reading.workbook.xlsx import sheet_member
from cadesk.tables.table import check_size

# By (row, column) from 0: the error's text, or UNCALCULATED.
Faults = dict[tuple[int, int], str]
UNCALCULATED = ""

_SOME_ERROR = "#ERROR"
# Each starts with a fixed letter, which makes a search many times as fast.
_ERROR_CELL = re.compile(rb"""t=["']e["']""")
_FORMULA = re.compile(rb"f(?<=[<:]f)[ >/]")


def may_be_faulty(xlsx_sheet: bytes) -> bool:
    return occurs(_ERROR_CELL, xlsx_sheet) or occurs(_FORMULA, xlsx_sheet)


def find_faults(data: bytes, sheet: str, position: int) -> Faults:
    """Raises RuntimeError if the workbook's structure is broken."""
    try:
        if not data.startswith(b"PK"):
            return sheet_errors(data, position)
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if "content.xml" in archive.namelist():
                return _ods_faults(unpacked(archive, "content.xml"), sheet)
            return _xlsx_faults(archive, sheet) if "xl/workbook.xml" in archive.namelist() else {}
    except (ElementTree.ParseError, struct.error, LookupError, ValueError) as error:
        raise RuntimeError(error) from None


def _xlsx_faults(archive: zipfile.ZipFile, sheet: str) -> Faults:
    book = archive.read("xl/workbook.xml")
    xml = unpacked(archive, sheet_member(archive, sheet))
    faults: Faults = {}
    results: dict[tuple[int, int], str] = {}
    for place, cell in _xlsx_cells(xml):
        parts = {local_name(part.tag): part.text or "" for part in cell}
        if cell.get("t") == "e":
            faults[place] = parts.get("v") or _SOME_ERROR
        elif "f" in parts and (parts.get("v") or "is" in parts or (cell.get("t") == "str" and "v" in parts)):
            results[place] = parts.get("v", "")
        elif "f" in parts:
            faults[place] = UNCALCULATED
    # Libraries that cannot calculate write 0 for every result, and ask the spreadsheet to do it on opening.
    asks = any(one.get("fullCalcOnLoad") in ("1", "true") for one in elements_named(book, "calcPr"))
    if asks and set(results.values()) == {"0"} and not any(faults.values()):
        faults |= dict.fromkeys(results, UNCALCULATED)
    return faults


def _xlsx_cells(xml: bytes) -> Iterator[tuple[tuple[int, int], ElementTree.Element]]:
    row = 0
    for _, element in ElementTree.iterparse(io.BytesIO(xml)):
        if local_name(element.tag) == "row":
            row = int(element.get("r", row + 1))
            column = 0
            for cell in element:
                column = column_number(cell.get("r", "").rstrip("0123456789")) or column + 1
                yield (row - 1, column - 1), cell
            element.clear()


def _ods_faults(xml: bytes, sheet: str) -> Faults:
    faults: Faults = {}
    if b":formula=" not in xml and b'"error"' not in xml:
        return faults
    name = None
    row = 0
    for event, element in ElementTree.iterparse(io.BytesIO(xml), ("start", "end")):
        tag = local_name(element.tag)
        if (event, tag) == ("start", "table"):
            name = attributes_of(element).get("name")
            row = 0
        elif (event, tag) == ("end", "table-row"):
            height = int(attributes_of(element).get("number-rows-repeated", 1))
            found = _ods_row_faults(element) if name == sheet else ()
            for columns, text in found:
                check_size(row + height, columns.stop)
                faults.update({(row + down, column): text for down in range(height) for column in columns})
            row += height
            element.clear()
    return faults


def _ods_row_faults(row: ElementTree.Element) -> Iterator[tuple[range, str]]:
    columns = range(0)
    for cell in row:
        attributes = attributes_of(cell)
        columns = range(columns.stop, columns.stop + int(attributes.get("number-columns-repeated", 1)))
        shown = [text for part in cell if local_name(part.tag) == "p" for text in part.itertext()]
        if ("value-type", "error") in ((local_name(key), value) for key, value in cell.attrib.items()):
            yield columns, "".join(shown) or _SOME_ERROR
        elif "formula" in attributes and "value-type" not in attributes and not len(cell):
            yield columns, UNCALCULATED
