"""Writing figures and reports. It needs Qt to draw, but no window and no display."""

import base64
import os
import sys
from dataclasses import replace
from pathlib import Path
from typing import BinaryIO

from PySide6.QtCore import QMarginsF, QRectF, Qt, QUrl
from PySide6.QtGui import (
    QAbstractTextDocumentLayout,
    QFont,
    QGuiApplication,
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
from cadesk.base.messages import InputError
from cadesk.base.progress import Progress, no_progress
from cadesk.figures.catalogue import figure_kinds
from cadesk.figures.view import View
from cadesk.formats.writing.text_tables import csv_bytes, table_rows, write_table_csv
from cadesk.formats.writing.workbook import workbook_bytes
from cadesk.reports.report import Report
from cadesk.tables.table import Table
from cadesk.ui.render.picture import MM_PER_INCH, Picture, open_buffer
from cadesk.ui.render.style import PIXELS_PER_INCH

_REPORT_WIDTH = 600
_MARGIN_MM = 20


def _pictures(report: Report, view: View) -> dict[str, Picture]:
    """Each carries its title, which a page break then cannot part from it."""
    pictures = {}
    for kind in figure_kinds(report.result):
        figure = kind.figure(report.result, view)
        titled = replace(figure, title=figure.title or kind.title)
        height = 125 if figure.equal_units else min(max(90, 60 + 4.5 * len(figure.y.ticks or ())), 220)
        pictures[kind.title] = Picture(figure=titled, view=view, height_mm=height, dpi=192)
    return pictures


def report_html(report: Report, view: View) -> bytes:
    addresses = {
        title: "data:image/svg+xml;base64," + base64.b64encode(picture.encoded(".svg")).decode()
        for title, picture in _pictures(report, view).items()
    }
    return report.html(addresses, round(_REPORT_WIDTH * 1.2)).encode()


def print_report(report: Report, view: View, device: QPagedPaintDevice) -> None:
    document = QTextDocument()
    addresses = {}
    ruler = QImage(1, 1, QImage.Format.Format_RGB32)  # so that no screen's resolution sizes the text
    ruler.setDotsPerMeterX(round(PIXELS_PER_INCH / MM_PER_INCH * 1000))
    ruler.setDotsPerMeterY(ruler.dotsPerMeterX())
    document.documentLayout().setPaintDevice(ruler)
    document.setUseDesignMetrics(True)
    for at, (title, picture) in enumerate(_pictures(report, view).items()):
        addresses[title] = f"figure:{at}"
        document.addResource(
            QTextDocument.ResourceType.ImageResource, QUrl(addresses[title]), picture.image()
        )
    document.setHtml(report.html(addresses, _REPORT_WIDTH))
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
    """The block itself, or if it starts a table, the second row under the column names."""
    table = QTextCursor(block).currentTable()
    return table.cellAt(min(2, table.rows() - 1), 0).firstCursorPosition().block() if table else block


def report_pdf(report: Report, view: View, paper: QPageLayout | None = None) -> bytes:
    buffer = open_buffer()
    writer = QPdfWriter(buffer)
    writer.setTitle(report.name)
    a4 = QPageLayout(QPageSize(QPageSize.PageSizeId.A4), QPageLayout.Orientation.Portrait, QMarginsF())
    writer.setPageLayout(a4 if paper is None else paper)
    print_report(report, view, writer)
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


def export_headless(report: Report, view: View, path: Path) -> None:
    """What `--export` writes for the path's extension. A picture is of the first figure, the map."""
    extension = path.suffix.lower()
    if extension in (".csv", ".xlsx"):
        write_file(path, csv_bytes(report.point_rows()) if extension == ".csv" else report.workbook())
        return
    if QGuiApplication.instance() is None:
        if sys.platform.startswith("linux"):  # elsewhere the offscreen plugin finds no fonts
            os.environ["QT_QPA_PLATFORM"] = "offscreen"
        QGuiApplication([])
    if extension == ".html":
        write_file(path, report_html(report, view))
    elif kinds := figure_kinds(report.result):
        write_file(path, Picture.on_its_page(kinds[0].figure(report.result, view), view).encoded(extension))
    else:
        raise InputError("This result has nothing to draw.")
