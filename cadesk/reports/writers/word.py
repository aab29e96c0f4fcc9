"""A Word document, with Word's own styles, so that its navigation and numbering work."""

import io
from collections import Counter
from collections.abc import Sequence
from xml.sax.saxutils import escape

import docx
from docx.document import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Mm, Pt, RGBColor
from docx.text.paragraph import Paragraph as WordParagraph

from cadesk.base.progress import Progress
from cadesk.formats.writing.page_tables import PAGE_WIDTH, TextTable, strips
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
from cadesk.reports.writers.office import FONT, INK, TEXT_WIDTH_MM, saved, xml_safe

_A4_MM = (210, 297)
_LETTER_MM = (215.9, 279.4)
_MARGIN_MM = 22
_POINTS_PER_PIXEL = 0.75
_TABLE_TEXT = "Table Text"
_TABLE_NOTE = "Table Note"
_UNBROKEN_ROWS = 20  # a table of up to this many stays on one page
_W = nsdecls("w")
# By style: the size, and the space before and after, in points.
_TYPE = {
    "Normal": (10.5, 0, 6),
    "Title": (22, 0, 12),
    "Heading 1": (15, 18, 6),
    "Heading 2": (12, 12, 4),
    "Heading 3": (10.5, 10, 3),
    "Caption": (9.5, 12, 4),
    _TABLE_TEXT: (9, 1.5, 1.5),
    _TABLE_NOTE: (8.5, 4, 6),
}


def word_document(
    title: str, blocks: Sequence[PageBlock], progress: Progress, is_letter: bool = False
) -> bytes:
    document = docx.Document()
    _set_up_page(document, _LETTER_MM if is_letter else _A4_MM)
    _set_up_styles(document)
    numbers: Counter[str] = Counter()
    for at, block in enumerate(blocks):
        progress(at / len(blocks))
        _add(document, block, numbers)
    return saved(document, title)


def _set_up_page(document: Document, size_mm: tuple[float, float]) -> None:
    section = document.sections[0]
    section.page_width = Mm(size_mm[0])
    section.page_height = Mm(size_mm[1])
    section.left_margin = section.right_margin = Mm((size_mm[0] - TEXT_WIDTH_MM) / 2)
    section.top_margin = section.bottom_margin = Mm(_MARGIN_MM)
    footer = section.footer.paragraphs[0]
    footer.alignment = WD_ALIGN_PARAGRAPH.RIGHT
    _add_field(footer, "PAGE", 1)
    # The template is Word 2013's, which newer ones would open in their compatibility mode.
    for setting in document.settings.element.iter(qn("w:compatSetting")):
        if setting.get(qn("w:name")) == "compatibilityMode":
            setting.set(qn("w:val"), "15")


def _set_up_styles(document: Document) -> None:
    styles = document.styles
    for name in (_TABLE_TEXT, _TABLE_NOTE):
        styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH).base_style = styles["Normal"]
    for name, (size, before, after) in _TYPE.items():
        style = styles[name]
        for fonts in style.element.xpath("w:rPr/w:rFonts"):  # a theme's font would overrule the name
            fonts.getparent().remove(fonts)
        style.font.name = FONT
        style.font.size = Pt(size)
        style.paragraph_format.space_before = Pt(before)
        style.paragraph_format.space_after = Pt(after)
        if name.startswith(("Title", "Heading", "Caption")):
            style.font.color.rgb = RGBColor.from_string(INK)
    styles[_TABLE_TEXT].paragraph_format.line_spacing = 1.0


def _add(document: Document, block: PageBlock, numbers: Counter[str]) -> None:
    match block:
        case Title():
            document.add_paragraph(xml_safe(block.text), "Title")
        case Heading():
            heading = document.add_heading(xml_safe(block.text), block.level)
            if block.opens_analysis:
                heading.paragraph_format.page_break_before = numbers["Analysis"] > 0
                numbers["Analysis"] += 1
        case Lead():
            paragraph = document.add_paragraph()
            paragraph.paragraph_format.keep_with_next = True
            paragraph.add_run(xml_safe(block.text), "Strong")
        case Paragraph():
            document.add_paragraph(xml_safe(block.text))
        case Bullets():
            lead = document.add_paragraph(xml_safe(f"{block.lead}:")).paragraph_format
            lead.keep_with_next = True
            lead.space_after = Pt(2)
            for item in block.items:
                document.add_paragraph(xml_safe(item), "List Bullet")
        case Caption():
            document.add_paragraph(xml_safe(block.text), _TABLE_NOTE)
        case TableTitle():
            _add_caption(document, "Table", block.text, numbers)
        case Picture():
            _add_caption(document, "Figure", block.title, numbers)
            picture = document.add_picture(io.BytesIO(block.png), width=Pt(block.width * _POINTS_PER_PIXEL))
            picture._inline.docPr.set("descr", xml_safe(block.title))
        case TextTable():
            for at, strip in enumerate(strips(block)):
                if at:
                    document.add_paragraph(style=_TABLE_TEXT)  # or Word would join the two
                document.element.body.sectPr.addprevious(parse_xml(_table(strip)))


def _add_caption(document: Document, kind: str, text: str, numbers: Counter[str]) -> None:
    numbers[kind] += 1
    caption = document.add_paragraph(f"{kind} ", "Caption")
    caption.paragraph_format.keep_with_next = True
    _add_field(caption, f"SEQ {kind} \\* ARABIC", numbers[kind])
    caption.add_run(xml_safe(f". {text}"))


def _add_field(paragraph: WordParagraph, instruction: str, value: int) -> None:
    field = f'<w:fldSimple {_W} w:instr="{instruction}"><w:r><w:t>{value}</w:t></w:r></w:fldSimple>'
    paragraph._p.append(parse_xml(field))


def _table(table: TextTable) -> str:
    """As XML, since python-docx takes seconds over a few thousand cells."""
    widths = _column_widths(table)
    rules = "".join(f'<w:{side} w:val="single" w:sz="8" w:color="444444"/>' for side in ("top", "bottom"))
    margins = "".join(f'<w:{side} w:w="60" w:type="dxa"/>' for side in ("left", "right"))
    properties = (
        f'<w:tblW w:w="{sum(widths)}" w:type="dxa"/><w:tblBorders>{rules}</w:tblBorders>'
        f'<w:tblLayout w:type="fixed"/><w:tblCellMar>{margins}</w:tblCellMar>'
    )
    grid = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
    under_header = '<w:tcBorders><w:bottom w:val="single" w:sz="4" w:color="444444"/></w:tcBorders>'
    header = [
        _cell(
            text,
            width,
            is_right=at > 0,
            is_bold=True,
            keeps=True,
            more=f'{under_header}<w:vAlign w:val="bottom"/>',
        )
        for at, (text, width) in enumerate(zip(table.header, widths, strict=True))
    ]
    lines = [f"<w:tr><w:trPr><w:cantSplit/><w:tblHeader/></w:trPr>{''.join(header)}</w:tr>"]
    has_groups = table.has_groups
    for number, row in enumerate(table.rows, 1):
        keeps = number < len(table.rows) and (len(table.rows) <= _UNBROKEN_ROWS or number == 1)
        if len(row) < len(widths):
            span = f'<w:gridSpan w:val="{len(widths)}"/>'
            cells = [_cell(row[0], sum(widths), is_bold=True, keeps=True, more=span)]
        else:
            cells = [_cell(row[0], widths[0], is_indented=has_groups, keeps=keeps)]
            cells += [
                _cell(text, width, is_right=True, keeps=keeps)
                for text, width in zip(row[1:], widths[1:], strict=True)
            ]
        lines.append(f"<w:tr><w:trPr><w:cantSplit/></w:trPr>{''.join(cells)}</w:tr>")
    return f"<w:tbl {_W}><w:tblPr>{properties}</w:tblPr><w:tblGrid>{grid}</w:tblGrid>{''.join(lines)}</w:tbl>"


def _column_widths(table: TextTable) -> list[int]:
    """In twips. A narrow table gets some air, but is not stretched until its rows are hard to follow."""
    needed = table.widths
    digit = Mm(TEXT_WIDTH_MM).twips / PAGE_WIDTH
    stretch = min(PAGE_WIDTH / sum(needed), 1.5)
    return [int(width * stretch * digit) for width in needed]


def _cell(
    text: str,
    width: int,
    *,
    keeps: bool,
    is_right: bool = False,
    is_bold: bool = False,
    is_indented: bool = False,
    more: str = "",
) -> str:
    """`keeps` holds it on the page of the next row."""
    layout = ['<w:pStyle w:val="TableText"/>']
    if keeps:
        layout.append("<w:keepNext/>")
    if is_indented:
        layout.append('<w:ind w:left="140"/>')
    if is_right:
        layout.append('<w:jc w:val="right"/>')
    weight = "<w:rPr><w:b/></w:rPr>" if is_bold else ""
    run = f'<w:r>{weight}<w:t xml:space="preserve">{escape(xml_safe(text))}</w:t></w:r>'
    paragraph = f"<w:p><w:pPr>{''.join(layout)}</w:pPr>{run}</w:p>"
    return f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/>{more}</w:tcPr>{paragraph}</w:tc>'
