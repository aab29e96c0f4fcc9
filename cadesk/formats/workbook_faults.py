"""The cells of a sheet that hold an error, or a formula with no result. calamine gives both as blanks."""

import io
import re
import struct
import zipfile
from collections.abc import Iterator
from xml.etree import ElementTree

from cadesk.formats.biff import sheet_errors
from cadesk.tables.table import check_size

# By (row, column) from 0: the error's text, or UNCALCULATED.
Faults = dict[tuple[int, int], str]
UNCALCULATED = ""

_SOME_ERROR = "#ERROR"
_MAY_BE_FAULTY = re.compile(rb"""t=["']e["']|[<:]f[ >/]""")
_PIECE = 1 << 17


def column_number(letters: str) -> int:
    number = 0
    for letter in letters.upper():
        number = 26 * number + ord(letter) - ord("A") + 1
    return number


def cell_name(row: int, column: int) -> str:
    letters, number = "", column + 1
    while number:
        number, letter = divmod(number - 1, 26)
        letters = chr(ord("A") + letter) + letters
    return f"{letters}{row + 1}"


def find_faults(data: bytes, sheet: str, position: int) -> Faults:
    """Raises RuntimeError if the workbook's structure is broken."""
    try:
        if not data.startswith(b"PK"):
            return sheet_errors(data, position)
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if "content.xml" in archive.namelist():
                return _ods_faults(archive.read("content.xml"), sheet)
            return _xlsx_faults(archive, sheet) if "xl/workbook.xml" in archive.namelist() else {}
    except (ElementTree.ParseError, struct.error, LookupError, ValueError) as error:
        raise RuntimeError(error) from None


def _local(name: str) -> str:
    return name.rpartition("}")[2]


def _attributes(element: ElementTree.Element) -> dict[str, str]:
    return {_local(key): value for key, value in element.attrib.items()}


def _named(xml: bytes, tag: str) -> Iterator[dict[str, str]]:
    return (_attributes(one) for one in ElementTree.fromstring(xml).iter() if _local(one.tag) == tag)


def _xlsx_faults(archive: zipfile.ZipFile, sheet: str) -> Faults:
    book = archive.read("xl/workbook.xml")
    link = {one["name"]: one["id"] for one in _named(book, "sheet")}[sheet]
    links = _named(archive.read("xl/_rels/workbook.xml.rels"), "Relationship")
    target = {one["Id"]: one["Target"] for one in links}[link].removeprefix("/").removeprefix("xl/")
    paths = {path.lower(): path for path in archive.namelist()}
    xml = archive.read(paths[f"xl/{target}".lower()])
    # One search of a large sheet would hold the GIL for seconds. The pieces overlap by more than a match.
    if not any(_MAY_BE_FAULTY.search(xml, at, at + _PIECE + 8) for at in range(0, len(xml), _PIECE)):
        return {}
    faults: Faults = {}
    results: dict[tuple[int, int], str] = {}
    for place, cell in _xlsx_cells(xml):
        parts = {_local(part.tag): part.text or "" for part in cell}
        if cell.get("t") == "e":
            faults[place] = parts.get("v") or _SOME_ERROR
        elif "f" in parts and (parts.get("v") or "is" in parts or (cell.get("t") == "str" and "v" in parts)):
            results[place] = parts.get("v", "")
        elif "f" in parts:
            faults[place] = UNCALCULATED
    # Libraries that cannot calculate write 0 for every result, and ask the spreadsheet to do it on opening.
    asks = any(one.get("fullCalcOnLoad") in ("1", "true") for one in _named(book, "calcPr"))
    if asks and set(results.values()) == {"0"} and not any(faults.values()):
        faults |= dict.fromkeys(results, UNCALCULATED)
    return faults


def _xlsx_cells(xml: bytes) -> Iterator[tuple[tuple[int, int], ElementTree.Element]]:
    row = 0
    for _, element in ElementTree.iterparse(io.BytesIO(xml)):
        if _local(element.tag) == "row":
            row, column = int(element.get("r", row + 1)), 0
            for cell in element:
                column = column_number(cell.get("r", "").rstrip("0123456789")) or column + 1
                yield (row - 1, column - 1), cell
            element.clear()


def _ods_faults(xml: bytes, sheet: str) -> Faults:
    faults: Faults = {}
    if b":formula=" not in xml and b'"error"' not in xml:
        return faults
    name, row = None, 0
    for event, element in ElementTree.iterparse(io.BytesIO(xml), ("start", "end")):
        tag = _local(element.tag)
        if (event, tag) == ("start", "table"):
            name, row = _attributes(element).get("name"), 0
        elif (event, tag) == ("end", "table-row"):
            height = int(_attributes(element).get("number-rows-repeated", 1))
            for columns, text in _ods_row_faults(element) if name == sheet else ():
                check_size(row + height, columns.stop)
                faults.update({(row + down, column): text for down in range(height) for column in columns})
            row += height
            element.clear()
    return faults


def _ods_row_faults(row: ElementTree.Element) -> Iterator[tuple[range, str]]:
    columns = range(0)
    for cell in row:
        attributes = _attributes(cell)
        columns = range(columns.stop, columns.stop + int(attributes.get("number-columns-repeated", 1)))
        shown = [text for part in cell if _local(part.tag) == "p" for text in part.itertext()]
        if ("value-type", "error") in ((_local(key), value) for key, value in cell.attrib.items()):
            yield columns, "".join(shown) or _SOME_ERROR
        elif "formula" in attributes and "value-type" not in attributes and not len(cell):
            yield columns, UNCALCULATED
