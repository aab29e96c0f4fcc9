"""A figure as a picture for a file or the clipboard."""

from dataclasses import dataclass

from PySide6.QtCore import QBuffer, QMarginsF, QRectF, QSize, QSizeF
from PySide6.QtGui import QImage, QPageSize, QPainter, QPdfWriter
from PySide6.QtSvg import QSvgGenerator

from cadesk.base.messages import InputError
from cadesk.figures.description import Figure
from cadesk.figures.view import View
from cadesk.ui.render.painting import Drawn, Zoom, paint_figure
from cadesk.ui.render.style import PIXELS_PER_INCH, figure_style

MM_PER_INCH = 25.4
MAX_PIXELS = 100_000_000


@dataclass(frozen=True, kw_only=True)
class Picture:
    """A figure at a physical size. Exports are always on white, whatever the window's theme."""

    figure: Figure
    view: View
    width_mm: float = 170
    height_mm: float = 120
    dpi: int = 300
    zoom: Zoom | None = None

    @property
    def page(self) -> QRectF:
        width = self.width_mm * PIXELS_PER_INCH / MM_PER_INCH
        height = self.height_mm * PIXELS_PER_INCH / MM_PER_INCH
        return QRectF(0, 0, width, height)

    def paint(self, painter: QPainter) -> Drawn:
        return paint_figure(painter, self.figure, self.page, figure_style(self.view), self.zoom)

    def unplaced_labels(self) -> int:
        image = QImage(1, 1, QImage.Format.Format_RGB32)
        with QPainter(image) as painter:
            return self.paint(painter).unplaced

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
        if extension == ".png":
            if not self.image().save(buffer, "PNG"):  # type: ignore[call-overload]
                raise InputError("The picture could not be made. Lower the resolution, or use SVG or PDF.")
        elif extension == ".svg":
            generator = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)
            generator.setOutputDevice(buffer)
            generator.setResolution(PIXELS_PER_INCH)
            generator.setSize(QSize(round(self.page.width()), round(self.page.height())))
            generator.setViewBox(self.page)
            generator.setTitle(self.figure.title or "Figure")
            with QPainter(generator) as painter:
                self.paint(painter)
        else:
            writer = QPdfWriter(buffer)
            size = QSizeF(self.width_mm, self.height_mm)
            writer.setPageSize(
                QPageSize(size, QPageSize.Unit.Millimeter, "", QPageSize.SizeMatchPolicy.ExactMatch)
            )
            writer.setPageMargins(QMarginsF())
            writer.setResolution(PIXELS_PER_INCH)
            with QPainter(writer) as painter:
                self.paint(painter)
        return bytes(buffer.data().data())


def open_buffer() -> QBuffer:
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    return buffer
