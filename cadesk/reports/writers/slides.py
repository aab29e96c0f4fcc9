"""A PowerPoint presentation. Titles and text are in placeholders, so another design can be applied."""

import math
import re
from collections.abc import Sequence
from typing import Any

from pptx import Presentation
from pptx.dml.color import RGBColor
from pptx.enum.text import MSO_ANCHOR, MSO_AUTO_SIZE, PP_ALIGN
from pptx.opc.constants import RELATIONSHIP_TYPE
from pptx.oxml import parse_xml
from pptx.oxml.ns import nsdecls
from pptx.util import Pt

from cadesk.base.progress import Progress
from cadesk.formats.writing.page_tables import TextTable
from cadesk.reports.blocks import PageBlock
from cadesk.reports.writers.office import FONT, INK, saved, xml_safe
from cadesk.reports.writers.slide_plan import (
    BODY_HEIGHT,
    BODY_TOP,
    BODY_WIDTH,
    HEIGHT,
    MARGIN,
    MAX_LINES,
    WIDTH,
    Line,
    Slide,
    planned_slides,
)
from cadesk.reports.writers.slide_shapes import add_drawing

# In points.
_TEXT_SIZE = 18
_TABLE_SIZE = 13
_ROW_HEIGHT = 23
_NOTE_HEIGHT = 40
_WIDEST_DIGIT = 12
_LETTER = 9  # of a heading, with its share of the margins
_LINE = 16
# The template's layouts.
_OPENING = 0
_TEXT = 1
_TITLE_ONLY = 5
_LIGHT_TABLE = "{3B4B98B0-60AC-42C2-AFA5-B58CD77FA1E5}"


def presentation(title: str, blocks: Sequence[PageBlock], progress: Progress) -> bytes:
    deck = Presentation()
    _widen(deck)
    _style(deck.slide_master)
    plan = planned_slides(blocks)
    for at, slide in enumerate(plan):
        progress(at / len(plan))
        _add_slide(deck, slide)
    return saved(deck, title)


def _widen(deck: Any) -> None:
    """The template is 4 : 3."""
    stretch = Pt(WIDTH) / deck.slide_width
    deck.slide_width = Pt(WIDTH)
    deck.slide_height = Pt(HEIGHT)
    deck.element.sldSz.attrib.pop("type", None)
    for sheet in (deck.slide_master, *deck.slide_layouts):
        for place in sheet.element.xpath(".//p:sp//a:xfrm"):
            place.off.x = round(place.off.x * stretch)
            place.ext.cx = round(place.ext.cx * stretch)


def _style(master: Any) -> None:
    title, body, *_ = master.placeholders
    _move(title, top=20, height=BODY_TOP - 26)
    _move(body, top=BODY_TOP, height=BODY_HEIGHT)
    for level in master.element.xpath(".//p:titleStyle/a:lvl1pPr"):
        level.set("algn", "l")
    for font in master.element.xpath(".//p:titleStyle//a:defRPr"):
        font.set("sz", "2400")
        font.set("b", "1")
        font.solidFill[0].set("val", "tx2")
    for font in master.element.xpath(".//p:bodyStyle//a:defRPr"):
        font.set("sz", str(100 * _TEXT_SIZE))
    theme = master.part.part_related_by(RELATIONSHIP_TYPE.THEME)
    in_our_font = theme.blob.replace(b'<a:latin typeface="Calibri"', f'<a:latin typeface="{FONT}"'.encode())
    theme._blob = re.sub(rb'(?<=<a:dk2><a:srgbClr val=")\w+', INK.encode(), in_our_font)


def _move(shape: Any, *, top: float, height: float) -> None:
    shape.left = Pt(MARGIN)
    shape.top = Pt(top)
    shape.width = Pt(BODY_WIDTH)
    shape.height = Pt(height)


def _add_slide(deck: Any, plan: Slide) -> None:
    layout = _TITLE_ONLY if plan.picture or plan.table else _OPENING
    slide = deck.slides.add_slide(deck.slide_layouts[_TEXT if plan.lines else layout])
    slide.shapes.title.text = xml_safe(plan.title)
    if plan.lines:
        _write(slide.placeholders[1].text_frame, plan.lines)
    elif plan.picture and plan.picture.drawing:
        drawing = plan.picture.drawing
        add_drawing(slide, drawing, plan.picture.title, left=(WIDTH - drawing.width) / 2, top=BODY_TOP)
    elif plan.table:
        _add_table(slide, plan.table, plan.widths)
        _add_note(slide, plan.note)
    else:
        slide.shapes.title.text_frame.paragraphs[0].runs[0].font.size = Pt(36)
        subtitle = slide.placeholders[1].element
        subtitle.getparent().remove(subtitle)


def _write(frame: Any, lines: Sequence[Line]) -> None:
    frame.auto_size = MSO_AUTO_SIZE.NONE
    # One paragraph can be longer than a slide. Smaller type gives more lines, and longer ones.
    shrink = min(MAX_LINES / sum(line.height for line in lines), 1) ** 0.5
    for at, line in enumerate(lines):
        paragraph = frame.add_paragraph() if at else frame.paragraphs[0]
        paragraph.level = line.level
        run = paragraph.add_run()
        run.text = xml_safe(line.text)
        if shrink < 1:
            run.font.size = Pt(max(int(_TEXT_SIZE * shrink), 6))
        if line.is_heading:
            run.font.bold = True
            paragraph.space_before = Pt(12)
            properties = paragraph._p.get_or_add_pPr()
            properties.set("marL", "0")
            properties.set("indent", "0")
            properties.append(parse_xml(f"<a:buNone {nsdecls('a')}/>"))


def _add_table(slide: Any, table: TextTable, widths: Sequence[int]) -> None:
    rows = [table.header, *table.rows]
    digit = min(BODY_WIDTH / sum(widths), _WIDEST_DIGIT)
    frame = slide.shapes.add_table(
        len(rows), len(widths), Pt(MARGIN), Pt(BODY_TOP), Pt(digit * sum(widths)), Pt(_ROW_HEIGHT * len(rows))
    )
    grid = frame.table
    frame.element.xpath(".//a:tableStyleId")[0].text = _LIGHT_TABLE
    grid.horz_banding = False
    for column, width in zip(grid.columns, widths, strict=True):
        column.width = Pt(digit * width)
    heading_lines = max(
        math.ceil(len(text) * _LETTER / (digit * width))
        for text, width in zip(table.header, widths, strict=True)
    )
    grid.rows[0].height = Pt(_ROW_HEIGHT + _LINE * max(heading_lines - 1, 0))
    for number, row in enumerate(rows):
        is_heading = not number or len(row) < len(widths)
        if len(row) < len(widths):
            grid.cell(number, 0).merge(grid.cell(number, len(widths) - 1))
        for at in range(len(widths)):
            cell = grid.cell(number, at)
            _fill_cell(cell, row[at] if at < len(row) else "", is_heading, is_right=at > 0)
            if not (at or is_heading) and table.has_groups:
                cell.margin_left = Pt(18)


def _fill_cell(cell: Any, text: str, is_heading: bool, *, is_right: bool) -> None:
    cell.margin_top = cell.margin_bottom = Pt(2)
    cell.vertical_anchor = MSO_ANCHOR.BOTTOM
    paragraph = cell.text_frame.paragraphs[0]
    paragraph.alignment = PP_ALIGN.RIGHT if is_right else PP_ALIGN.LEFT
    run = paragraph.add_run()
    run.text = xml_safe(text) or " "  # an empty cell would be as tall as the default type
    run.font.size = Pt(_TABLE_SIZE)
    run.font.bold = is_heading


def _add_note(slide: Any, note: str) -> None:
    if not note:
        return
    top = BODY_TOP + BODY_HEIGHT - _NOTE_HEIGHT
    frame = slide.shapes.add_textbox(Pt(MARGIN), Pt(top), Pt(BODY_WIDTH), Pt(_NOTE_HEIGHT)).text_frame
    frame.word_wrap = True
    frame.vertical_anchor = MSO_ANCHOR.BOTTOM
    run = frame.paragraphs[0].add_run()
    run.text = xml_safe(note)
    run.font.size = Pt(11)
    run.font.color.rgb = RGBColor.from_string("595959")
