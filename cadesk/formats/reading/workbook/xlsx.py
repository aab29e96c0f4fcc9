"""What calamine does not tell of an xlsx sheet: its size before it is read, and its hidden lines."""

import re
import zipfile

from cadesk.formats.reading.source import Appearance
from cadesk.formats.reading.workbook.extents import Extent, column_number
from cadesk.formats.reading.workbook.markup import attribute, elements_named, occurs

_FILLED_CELL = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]{1,3})(\d+)"[^>]*(?<!/)>')
_STATED_END = re.compile(rb'dimension ref="\w+:([A-Z]{1,3})([0-9]{1,7})"')
_HEAD_BYTES = 4096
_HIDDEN = re.compile(rb"""hidden=["'][1t]""")
_LINE = re.compile(rb"<(?:\w+:)?(row|col)\s[^>]*>")


def sheet_member(archive: zipfile.ZipFile, sheet: str) -> str:
    """The name of the sheet's part of the archive."""
    sheets = elements_named(archive.read("xl/workbook.xml"), "sheet")
    link = {one["name"]: one["id"] for one in sheets}[sheet]
    links = elements_named(archive.read("xl/_rels/workbook.xml.rels"), "Relationship")
    target = {one["Id"]: one["Target"] for one in links}[link].removeprefix("/").removeprefix("xl/")
    return {path.lower(): path for path in archive.namelist()}[f"xl/{target}".lower()]


def extent_of(xml: bytes) -> Extent:
    letters = set()
    rows = 0
    filled = 0
    for cell in _FILLED_CELL.finditer(xml):
        letters.add(cell[1])
        rows = max(rows, int(cell[2]))
        filled += 1
    return Extent(rows, max((column_number(one.decode()) for one in letters), default=0), filled)


def is_surely_small(xml: bytes) -> bool:
    """Whether the sheet states a small extent and keeps within it. Far quicker than `extent_of`."""
    stated = _STATED_END.search(xml, 0, _HEAD_BYTES)
    if not stated:
        return False
    letters = stated[1].decode()
    digits = stated[2].decode()
    within = _up_to(letters, "A", "Z") + _up_to(digits, "0", "9")
    beyond = re.compile(f'r="(?!{within}")[A-Z]+[0-9]+"'.encode())
    return Extent(int(digits), column_number(letters)).is_small and not occurs(beyond, xml)


def _up_to(last: str, lowest: str, highest: str) -> str:
    """A pattern for the rows' numbers, or the columns' letters, as far as `last`."""
    sign = f"[{lowest}-{highest}]"
    shorter = [f"{sign}{{1,{len(last) - 1}}}"] if len(last) > 1 else []
    earlier = [
        f"{last[:at]}[{lowest}-{chr(ord(own) - 1)}]{sign}{{{len(last) - at - 1}}}"
        for at, own in enumerate(last)
        if own != lowest
    ]
    return f"(?:{'|'.join([*shorter, *earlier, last])})"


def hidden_lines(xml: bytes) -> Appearance:
    if not occurs(_HIDDEN, xml):
        return Appearance()
    rows: list[range] = []
    columns: list[range] = []
    row = 0
    for line in _LINE.finditer(xml):
        tag = line[0]
        if line[1] == b"row":
            row = int(attribute(tag, b"r") or row + 1)
            if _HIDDEN.search(tag):
                rows.append(range(row - 1, row))
        elif _HIDDEN.search(tag):
            columns.append(range(int(attribute(tag, b"min")) - 1, int(attribute(tag, b"max"))))
    return Appearance(hidden_rows=rows, hidden_columns=columns)
