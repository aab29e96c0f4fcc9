"""The sheets of an ods workbook, surveyed before calamine sees them.

calamine reads every sheet on opening, and ends the process if one does not fit in memory.
So it gets a copy in which all sheets but one are empty.
"""

import io
import re
import zipfile
from xml.etree import ElementTree

from cadesk.base.records import record
from cadesk.formats.reading.source import Appearance
from cadesk.formats.reading.workbook.extents import Extent
from cadesk.formats.reading.workbook.markup import attribute, unpacked

_CONTENT = "content.xml"
_KEPT_MEMBERS = ("mimetype", "META-INF/manifest.xml")
_ATTRIBUTES = rb"""(?:\s(?:[^>"']|"[^"]*"|'[^']*')*?)?"""
_TABLE = re.compile(rb"<table:table" + _ATTRIBUTES + rb"(/?)>")
_NAME = re.compile(rb"""\stable:name=("[^"]*"|'[^']*')""")
_LINE = re.compile(rb"<table:table-(row|column)(?:\s[^>]*)?/?>")
_CELL = re.compile(rb"""<table:(?:covered-)?table-cell\b((?:[^>"]+|"[^"]*")*+)>""")
_FILLED = re.compile(rb"office:(?:\w+-)?value|table:formula")


@record(kw_only=True)
class OdsSheet:
    """Its rows lie from `start` to `stop` in the XML."""

    start: int
    stop: int
    extent: Extent
    appearance: Appearance


class OdsBook:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        self._xml = unpacked(archive, _CONTENT)
        self._spans: list[tuple[int, int]] = []
        self.sheets: dict[str, OdsSheet] = {}
        for tag in _TABLE.finditer(self._xml):
            if self._spans and tag.start() < self._spans[-1][1]:
                continue
            stop = tag.end() if tag[1] else self._xml.index(b"</table:table>", tag.end())
            self._spans.append((tag.end(), stop))
            name = _NAME.search(tag[0])
            if name:
                text = ElementTree.fromstring(b"<a name=" + name[1] + b"/>").attrib["name"]
                self.sheets[text] = _survey(self._xml, tag.end(), stop)

    def with_only(self, name: str | None) -> io.BytesIO:
        """A workbook in which every other sheet is empty."""
        kept = self.sheets[name].start if name is not None else None
        stream = io.BytesIO()
        with zipfile.ZipFile(stream, "w") as copy:
            for member in _KEPT_MEMBERS:
                copy.writestr(member, self._archive.read(member))
            with copy.open(_CONTENT, "w") as content:
                xml = memoryview(self._xml)
                written = 0
                for start, stop in self._spans:
                    content.write(xml[written : stop if start == kept else start])
                    written = stop
                content.write(xml[written:])
        stream.seek(0)
        return stream


def _survey(xml: bytes, start: int, stop: int) -> OdsSheet:
    hidden: dict[bytes, list[range]] = {b"row": [], b"column": []}
    counted = {b"row": 0, b"column": 0}
    merged: list[tuple[range, range]] = []
    extent = Extent()
    lines = [(line[1], line[0], line.end()) for line in _LINE.finditer(xml, start, stop)]
    for at, (kind, tag, inside) in enumerate(lines):
        first = counted[kind]
        counted[kind] += _count(tag, b"number-%ss-repeated" % kind)
        if attribute(tag, b"table:visibility") in (b"collapse", b"filter"):
            hidden[kind].append(range(first, counted[kind]))
        if kind == b"row":
            end = lines[at + 1][2] if at + 1 < len(lines) else stop
            width, filled = _survey_row(xml[inside:end], first, merged)
            if filled:
                total = extent.filled + filled * (counted[kind] - first)
                extent = Extent(counted[kind], max(extent.columns, width), total)
    return OdsSheet(
        start=start,
        stop=stop,
        extent=extent,
        appearance=Appearance(hidden[b"row"], hidden[b"column"], merged),
    )


def _survey_row(xml: bytes, row: int, merged: list[tuple[range, range]]) -> tuple[int, int]:
    """The last column with a value, and the number of values. Merged cells are added to the list."""
    column = 0
    width = 0
    filled = 0
    for tag in _CELL.findall(xml):
        count = 1
        if b"table:number-" in tag:
            count = _count(tag, b"number-columns-repeated")
            rows = range(row, row + _count(tag, b"number-rows-spanned"))
            columns = range(column, column + _count(tag, b"number-columns-spanned"))
            if len(rows) * len(columns) > 1:
                merged.append((rows, columns))
        column += count
        if _FILLED.search(tag):
            width = column
            filled += count
    return width, filled


def _count(tag: bytes, name: bytes) -> int:
    return max(int(attribute(tag, b"table:" + name) or 1), 1)
