"""A figure as a picture for a file or the clipboard."""

import re

from PySide6.QtCore import QBuffer, QMarginsF, QRectF, QSize, QSizeF
from PySide6.QtGui import QImage, QImageWriter, QPageSize, QPainter, QPdfWriter
from PySide6.QtSvg import QSvgGenerator

from cadesk.base.messages import InputError
from cadesk.base.records import record
from cadesk.figures.description import Figure
from cadesk.figures.view import View
from cadesk.ui.render.painting import Drawn, Zoom, paint_figure
from cadesk.ui.render.style import PIXELS_PER_INCH, figure_style

MM_PER_INCH = 25.4
MAX_PIXELS = 100_000_000
_PIXEL_FORMATS = {".png": b"png", ".tiff": b"tiff", ".tif": b"tiff"}
_LZW = 1  # the lossless compression that journals ask for
_SVG_FONT = re.compile(rb'font-family="([^"]*)"')  # a quotation mark in a user's text is written &quot;
_FIXED_WIDTH = re.compile(rb"mono|courier|consol", re.I)
_WITH_SERIFS = re.compile(rb"(?<!sans[ -])serif|times|roman|georgia|garamond|palatino|cambria", re.I)


@record(kw_only=True)
class Picture:
    """A figure at a physical size. Exports are always on white, whatever the window's theme."""

    figure: Figure
    view: View
    width_mm: float = 170
    height_mm: float = 120
    dpi: int = 300
    zoom: Zoom | None = None

    @classmethod
    def on_its_page(cls, figure: Figure, view: View, zoom: Zoom | None = None) -> "Picture":
        """At the size and resolution that the view has for it."""
        return cls(
            figure=figure,
            view=view,
            width_mm=view.width_mm,
            height_mm=view.height_mm,
            dpi=view.dpi,
            zoom=zoom,
        )

    @property
    def page(self) -> QRectF:
        width = self.width_mm * PIXELS_PER_INCH / MM_PER_INCH
        height = self.height_mm * PIXELS_PER_INCH / MM_PER_INCH
        return QRectF(0, 0, width, height)

    def paint(self, painter: QPainter) -> Drawn:
        return paint_figure(painter, self.figure, self.page, figure_style(self.view), self.zoom)

    def drawn(self) -> Drawn:
        image = QImage(1, 1, QImage.Format.Format_RGB32)
        with QPainter(image) as painter:
            return self.paint(painter)

    def image(self) -> QImage:
        scale = self.dpi / PIXELS_PER_INCH
        size = (self.page.size() * scale).toSize()
        if size.width() * size.height() > MAX_PIXELS:
            raise InputError(
                "That picture would have over 100 million pixels. Lower the resolution, or use SVG or PDF."
            )
        image = QImage(size, QImage.Format.Format_RGB32)
        if image.isNull():
            raise InputError("There is not enough memory for that picture. Lower the resolution.")
        image.fill("white")
        with QPainter(image) as painter:
            painter.scale(scale, scale)
            self.paint(painter)
        image.setDotsPerMeterX(round(self.dpi / MM_PER_INCH * 1000))
        image.setDotsPerMeterY(image.dotsPerMeterX())
        return image

    def encoded(self, extension: str) -> bytes:
        buffer = open_buffer()
        if extension in _PIXEL_FORMATS:
            self._write_pixels(buffer, _PIXEL_FORMATS[extension])
        elif extension == ".svg":
            self._write_svg(buffer)
        else:
            self._write_pdf(buffer)
        written = bytes(buffer.data().data())
        return _SVG_FONT.sub(_with_fallback_fonts, written) if extension == ".svg" else written

    def _write_pixels(self, buffer: QBuffer, kind: bytes) -> None:
        writer = QImageWriter(buffer, kind)
        if kind == b"tiff":
            writer.setCompression(_LZW)
        if not writer.write(self.image()):
            raise InputError("The picture could not be made. Lower the resolution, or use SVG or PDF.")

    def _write_svg(self, buffer: QBuffer) -> None:
        generator = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)
        generator.setOutputDevice(buffer)
        generator.setResolution(PIXELS_PER_INCH)
        generator.setSize(QSize(round(self.page.width()), round(self.page.height())))
        generator.setViewBox(self.page)
        generator.setTitle(self.figure.title or "Figure")
        with QPainter(generator) as painter:
            self.paint(painter)

    def _write_pdf(self, buffer: QBuffer) -> None:
        writer = QPdfWriter(buffer)
        size = QSizeF(self.width_mm, self.height_mm)
        writer.setPageSize(
            QPageSize(size, QPageSize.Unit.Millimeter, "", QPageSize.SizeMatchPolicy.ExactMatch)
        )
        writer.setPageMargins(QMarginsF())
        writer.setResolution(PIXELS_PER_INCH)
        with QPainter(writer) as painter:
            self.paint(painter)


def _with_fallback_fonts(attribute: re.Match[bytes]) -> bytes:
    """The reader's machine may lack the font, and would then take any."""
    family = attribute[1].replace(b"'", b"")
    if _FIXED_WIDTH.search(family):
        others = b"'Courier New', monospace"
    elif _WITH_SERIFS.search(family):
        others = b"'Times New Roman', Times, serif"
    else:
        others = b"Arial, Helvetica, sans-serif"
    return b"font-family=\"'%s', %s\"" % (family, others)


def open_buffer() -> QBuffer:
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    return buffer
