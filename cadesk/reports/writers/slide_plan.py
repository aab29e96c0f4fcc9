"""What goes on each slide: a picture, a part of a table, or as many lines as fit."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from cadesk.formats.writing.page_tables import TextTable, strips
from cadesk.reports.blocks import (
    Bullets,
    Caption,
    Heading,
    Lead,
    PageBlock,
    Paragraph,
    Picture,
    TableTitle,
    Title,
)

# In points.
WIDTH = 960
HEIGHT = 540
MARGIN = 48
BODY_TOP = 96
BODY_WIDTH = WIDTH - 2 * MARGIN
BODY_HEIGHT = HEIGHT - BODY_TOP - 24

MAX_LINES = 14
MAX_TABLE_LINES = 14
_LETTERS_IN_LINE = 95
_DIGITS_IN_LINE = 112


class Line(NamedTuple):
    text: str
    level: int = 0
    is_heading: bool = False

    @property
    def height(self) -> int:
        return max(math.ceil(len(self.text) / _LETTERS_IN_LINE), 1)


@dataclass(kw_only=True)
class Slide:
    """One with nothing but its title opens the whole, or a part. `note` goes under a table."""

    title: str
    lines: list[Line] = field(default_factory=list)
    picture: Picture | None = None
    table: TextTable | None = None
    widths: Sequence[int] = ()  # of the whole table’s columns, so that its parts look alike
    note: str = ""


def planned_slides(blocks: Sequence[PageBlock]) -> list[Slide]:
    """The lead sentence is the title of the picture that follows it."""
    slides: list[Slide] = []
    title = ""
    lead = ""
    for at, block in enumerate(blocks):
        match block:
            case Title() | Heading(opens_analysis=True):
                slides.append(Slide(title=block.text))
                title = block.text
            case Heading(is_within_topic=False) | TableTitle():
                title = block.text
            case Lead() if isinstance(blocks[min(at + 1, len(blocks) - 1)], Picture):
                lead = block.text
            case Picture():
                slides.append(Slide(title=lead or block.title, picture=block))
                lead = ""
            case TextTable():
                for strip in strips(block, _DIGITS_IN_LINE):
                    slides += [Slide(title=title, table=part, widths=strip.widths) for part in _parts(strip)]
            case Caption():
                slides[-1].note = f"{slides[-1].note} {block.text}".strip()
            case _:
                _flow(slides, title, _lines(block), _kept_together(blocks[at:]))
    return [_with_own_title(slide) for slide in slides]


def _with_own_title(slide: Slide) -> Slide:
    """A slide of one passage goes by its heading."""
    if [at for at, line in enumerate(slide.lines) if line.is_heading] == [0] and len(slide.lines) > 1:
        return Slide(title=slide.lines[0].text, lines=slide.lines[1:])
    return slide


def _lines(block: PageBlock) -> list[Line]:
    match block:
        case Heading() | Lead():
            return [Line(block.text, is_heading=True)]
        case Paragraph():
            return [Line(block.text)] if block.text.strip() else []
        case Bullets():
            return [Line(block.lead), *(Line(item, level=1) for item in block.items)]
    return []


def _kept_together(blocks: Sequence[PageBlock]) -> int:
    """The height of the first block; or of a heading with all its text."""
    height = sum(line.height for line in _lines(blocks[0]))
    for block in blocks[1:] if isinstance(blocks[0], Heading) else ():
        if not isinstance(block, Paragraph | Bullets):
            break
        height += sum(line.height for line in _lines(block))
    return height


def _flow(slides: list[Slide], title: str, lines: list[Line], needed: int) -> None:
    last = slides[-1]
    used = sum(line.height for line in last.lines)
    if used and last.title == title and (used + needed <= MAX_LINES or last.lines[-1].is_heading):
        last.lines += lines
    elif lines:
        slides.append(Slide(title=title, lines=lines))


def _parts(table: TextTable) -> Iterator[TextTable]:
    """Of about the same length. A group that goes on has its heading again."""
    label_width = table.widths[0]
    heights = [math.ceil(len(row[0]) / label_width) if len(row) > 1 and row[0] else 1 for row in table.rows]
    count = max(math.ceil(sum(heights) / (MAX_TABLE_LINES - 1)), 1)
    room = math.ceil(sum(heights) / count) + 1
    rows: list[Sequence[str]] = []
    group: list[Sequence[str]] = []
    used = 0
    for row, height in zip(table.rows, heights, strict=True):
        is_heading = len(row) < len(table.header)
        if rows and used + height + is_heading > room:
            yield TextTable(table.header, rows)
            rows = [] if is_heading else [*group]
            used = len(rows)
        if is_heading:
            group = [row]
        rows.append(row)
        used += height
    yield TextTable(table.header, rows)
