"""Writing figures and reports. It needs Qt to draw, but no window and no display."""

import base64
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import BinaryIO

from PySide6.QtCore import QLocale, QMarginsF, QRectF, Qt, QUrl
from PySide6.QtGui import (
    QAbstractTextDocumentLayout,
    QFont,
    QImage,
    QPagedPaintDevice,
    QPageLayout,
    QPageSize,
    QPainter,
    QPalette,
    QPdfWriter,
    QTextBlock,
    QTextCursor,
    QTextDocument,
    QTextFormat,
    QTextOption,
)

from cadesk.base.atomic import atomic_write
from cadesk.base.changes import changed
from cadesk.base.progress import Progress, no_progress
from cadesk.figures.description import Figure
from cadesk.figures.view import View
from cadesk.formats.writing.text_tables import table_rows, write_table_csv
from cadesk.formats.writing.workbook import workbook_bytes
from cadesk.reports import blocks
from cadesk.reports.contents import Contents
from cadesk.reports.pages import figure_items, page_blocks
from cadesk.reports.report import Report
from cadesk.reports.writers.office import FONT as OFFICE_FONT
from cadesk.reports.writers.office import TEXT_WIDTH_MM
from cadesk.reports.writers.slide_plan import BODY_HEIGHT, BODY_WIDTH
from cadesk.reports.writers.web_page import web_page
from cadesk.tables.table import Table
from cadesk.ui.render.picture import MM_PER_INCH, Picture, open_buffer
from cadesk.ui.render.style import PIXELS_PER_INCH
from cadesk.ui.render.tracing import traced

_TALLEST_MM = 210
_WORD_DPI = 300
_PRINTED_DPI = 192
_SCREEN_ENLARGEMENT = 1.2
_MARGIN_MM = 20
_OFFICE = (".docx", ".pptx")
_POINTS_PER_INCH = 72
_SLIDE_ENLARGEMENT = 4 / 3  # labels of 9 points become 12


def _pictures(report: Report, contents: Contents, extension: str) -> Iterator[tuple[str, Picture]]:
    """Each with its title, at the size for this kind of file."""
    view = report.view
    if extension in _OFFICE and not view.font_family:
        view = changed(view, font_family=OFFICE_FONT)
    for item, kind in figure_items(report.result).items():
        if not contents.has(item):
            continue
        figure = kind.figure(report.result, view)
        title = figure.title or kind.title
        # In Office files the title is a caption. On a page it is drawn, so that no break can part the two.
        figure = replace(figure, title="" if extension in _OFFICE else title)
        if extension == ".pptx":
            yield title, _on_slide(figure, view)
        else:
            yield title, _on_page(figure, view, _WORD_DPI if extension == ".docx" else _PRINTED_DPI)


def _on_page(figure: Figure, view: View, dpi: int) -> Picture:
    """A map keeps the page that the user laid it out on. A chart is as tall as its lines need."""
    if not figure.equal_units:
        height = min(max(90, 60 + 4.5 * len(figure.y.ticks or ())), _TALLEST_MM)
        return Picture(figure=figure, view=view, width_mm=TEXT_WIDTH_MM, height_mm=height, dpi=dpi)
    picture = Picture.on_its_page(figure, view)
    return replace(picture, dpi=round(dpi * _width_mm(picture) / picture.width_mm))


def _width_mm(picture: Picture) -> float:
    """At which it fits between the margins."""
    return min(picture.width_mm, TEXT_WIDTH_MM, _TALLEST_MM * picture.width_mm / picture.height_mm)


def _in_pixels(millimetres: float) -> int:
    return round(millimetres * PIXELS_PER_INCH / MM_PER_INCH)


def _on_slide(figure: Figure, view: View) -> Picture:
    """A page that is enlarged to fill the slide, so that labels keep their places and grow with it."""
    width = BODY_WIDTH * MM_PER_INCH / _POINTS_PER_INCH / _SLIDE_ENLARGEMENT
    return Picture(figure=figure, view=view, width_mm=width, height_mm=width * BODY_HEIGHT / BODY_WIDTH)


def _drawn(title: str, picture: Picture, extension: str) -> blocks.Picture:
    if extension == ".pptx":
        return blocks.Picture(title=title, drawing=traced(picture, _SLIDE_ENLARGEMENT))
    if extension == ".docx":
        return blocks.Picture(title=title, png=picture.encoded(".png"), width=_in_pixels(_width_mm(picture)))
    address = "data:image/svg+xml;base64," + base64.b64encode(picture.encoded(".svg")).decode()
    return blocks.Picture(
        title=title, address=address, width=_in_pixels(_SCREEN_ENLARGEMENT * _width_mm(picture))
    )


def report_writer(
    title: str, reports: Sequence[Report], contents: Contents, extension: str
) -> Callable[[Progress], bytes]:
    """All drawing is done at once, since it has to stay on this thread. The rest can go to any."""
    if extension == ".pdf":
        pdf = report_pdf(title, reports, contents)
        return lambda _: pdf
    illustrated = [
        (report, [_drawn(*titled, extension) for titled in _pictures(report, contents, extension)])
        for report in reports
    ]
    is_letter = QLocale.system().territory() in (QLocale.Country.UnitedStates, QLocale.Country.Canada)

    def write(progress: Progress) -> bytes:
        chosen = page_blocks(title, illustrated, contents)
        if extension == ".docx":
            from cadesk.reports.writers.word import word_document

            return word_document(title, chosen, progress, is_letter)
        if extension == ".pptx":
            from cadesk.reports.writers.slides import presentation

            return presentation(title, chosen, progress)
        return web_page(title, chosen).encode()

    return write


def _printable(title: str, reports: Sequence[Report], contents: Contents, document: QTextDocument) -> str:
    """The page, whose pictures are added to the document."""
    illustrated = []
    for number, report in enumerate(reports):
        pictures = []
        for at, (name, picture) in enumerate(_pictures(report, contents, ".pdf")):
            address = f"figure:{number}-{at}"
            document.addResource(QTextDocument.ResourceType.ImageResource, QUrl(address), picture.image())
            pictures.append(blocks.Picture(title=name, address=address, width=_in_pixels(_width_mm(picture))))
        illustrated.append((report, pictures))
    return web_page(title, page_blocks(title, illustrated, contents))


def print_report(
    title: str, reports: Sequence[Report], contents: Contents, device: QPagedPaintDevice
) -> None:
    document = QTextDocument()
    ruler = QImage(1, 1, QImage.Format.Format_RGB32)  # so that no screen's resolution sizes the text
    ruler.setDotsPerMeterX(round(PIXELS_PER_INCH / MM_PER_INCH * 1000))
    ruler.setDotsPerMeterY(ruler.dotsPerMeterX())
    document.documentLayout().setPaintDevice(ruler)
    document.setUseDesignMetrics(True)
    document.setHtml(_printable(title, reports, contents, document))
    layout = device.pageLayout()
    scale = device.logicalDpiX() / PIXELS_PER_INCH
    paper = layout.fullRect(QPageLayout.Unit.Inch).size() * PIXELS_PER_INCH
    margin = _MARGIN_MM * PIXELS_PER_INCH / MM_PER_INCH
    page = paper.shrunkBy(QMarginsF(margin, margin, margin, margin))
    frame = document.rootFrame().frameFormat()
    frame.setMargin(0)  # the web page's own, within the paper's
    document.rootFrame().setFrameFormat(frame)
    document.setPageSize(page)
    _break_words_only_to_fit(document)
    keep_headings_with_their_text(document)
    unprintable = layout.margins(QPageLayout.Unit.Inch) * PIXELS_PER_INCH
    with QPainter(device) as painter:
        painter.scale(scale, scale)
        painter.translate(margin - unprintable.left(), margin - unprintable.top())
        for number in range(document.pageCount()):
            if number:
                device.newPage()
            _paint_page(painter, document, number)


def _break_words_only_to_fit(document: QTextDocument) -> None:
    breaking = document.defaultTextOption()
    whole = document.defaultTextOption()
    whole.setWrapMode(QTextOption.WrapMode.WordWrap)
    width = document.size().width()
    document.setDefaultTextOption(whole)
    if document.size().width() > width:
        document.setDefaultTextOption(breaking)


def _paint_page(painter: QPainter, document: QTextDocument, number: int) -> None:
    page = document.pageSize()
    font = QFont(document.defaultFont())
    context = QAbstractTextDocumentLayout.PaintContext()
    context.clip = QRectF(0, number * page.height(), page.width(), page.height())
    context.palette.setColor(QPalette.ColorRole.Text, "black")  # whatever the window's theme
    painter.save()
    painter.translate(0, -context.clip.top())
    painter.setClipRect(context.clip)
    document.documentLayout().draw(painter, context)
    painter.restore()
    font.setPixelSize(12)
    painter.setFont(font)
    painter.drawText(
        QRectF(0, page.height() + 12, page.width(), 20), Qt.AlignmentFlag.AlignRight, str(number + 1)
    )


def keep_headings_with_their_text(document: QTextDocument) -> None:
    """Qt knows no such rule, so a heading or a table's first row at the foot of a page gets a break."""
    layout = document.documentLayout()
    height = document.pageSize().height()
    starts_page = QTextFormat.PageBreakFlag.PageBreak_AlwaysBefore

    def page_of(block: QTextBlock) -> int:
        document.pageCount()  # completes the layout, which is lazy
        top = layout.blockBoundingRect(block).top()
        lines = block.layout()
        return int((top + (lines.lineAt(0).y() if lines.lineCount() else 0) + 1) // height)

    block = document.begin()
    while block.isValid():
        cursor = QTextCursor(block)
        if table := cursor.currentTable():
            if page_of(block) != page_of(_first_content(block)):
                table_format = table.format()
                table_format.setPageBreakPolicy(starts_page)
                table.setFormat(table_format)
            block = table.lastCursorPosition().block()
        elif block.blockFormat().headingLevel() and page_of(block) != page_of(_first_content(block.next())):
            block_format = block.blockFormat()
            block_format.setPageBreakPolicy(starts_page)
            cursor.setBlockFormat(block_format)
        block = block.next()


def _first_content(block: QTextBlock) -> QTextBlock:
    """The first block that is no heading; or if that starts a table, its second row of figures."""
    while block.blockFormat().headingLevel() and block.next().isValid():
        block = block.next()
    table = QTextCursor(block).currentTable()
    return table.cellAt(min(2, table.rows() - 1), 0).firstCursorPosition().block() if table else block


def report_pdf(
    title: str, reports: Sequence[Report], contents: Contents, paper: QPageLayout | None = None
) -> bytes:
    buffer = open_buffer()
    writer = QPdfWriter(buffer)
    writer.setTitle(title)
    a4 = QPageLayout(QPageSize(QPageSize.PageSizeId.A4), QPageLayout.Orientation.Portrait, QMarginsF())
    writer.setPageLayout(a4 if paper is None else paper)
    print_report(title, reports, contents, writer)
    return bytes(buffer.data().data())


def write_file(path: Path, data: bytes) -> None:
    with atomic_write(path) as stream:
        stream.write(data)


def write_table(table: Table, extension: str, stream: BinaryIO, progress: Progress = no_progress) -> None:
    """A data table as CSV or as a workbook."""
    if extension == ".csv":
        write_table_csv(table, stream, progress)
    else:
        stream.write(workbook_bytes({"Data": table_rows(table)}, progress))
