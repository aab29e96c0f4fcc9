"""Where the plot lies on its page, with room for its axes, titles and caption."""

import math

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QPainter

from cadesk.base.records import record
from cadesk.engine.arrays import Floats
from cadesk.figures.description import Axis, Figure, Range
from cadesk.ui.render.style import Style

MARGIN = 8
WRAPPED = Qt.TextFlag.TextWordWrap | Qt.AlignmentFlag.AlignLeft
Y_TITLE_SHARE = 0.85  # of the page’s height
SLANT = math.sqrt(0.5)


@record(kw_only=True)
class Frame:
    rect: QRectF
    x: Range
    y: Range
    slanted: bool = False  # the labels of the x axis do not fit side by side

    def to_pixels(self, xy: Floats) -> Floats:
        scale = (self.rect.width() / (self.x[1] - self.x[0]), -self.rect.height() / (self.y[1] - self.y[0]))
        shift = (self.rect.left() - self.x[0] * scale[0], self.rect.bottom() - self.y[0] * scale[1])
        pixels = np.empty(np.shape(xy), order="F")  # a column at a time is several times faster
        for at in (0, 1):
            np.multiply(xy[..., at], scale[at], out=pixels[..., at])
            pixels[..., at] += shift[at]
        return pixels

    def to_data(self, point: QPointF) -> tuple[float, float]:
        across = (point.x() - self.rect.left()) / self.rect.width()
        up = (self.rect.bottom() - point.y()) / self.rect.height()
        x = self.x[0] + across * (self.x[1] - self.x[0])
        return float(x), float(self.y[0] + up * (self.y[1] - self.y[0]))

    def nearest_within(self, point: QPointF) -> QPointF:
        rect = self.rect
        x = min(max(point.x(), rect.left()), rect.right())
        return QPointF(x, min(max(point.y(), rect.top()), rect.bottom()))

    def holds(self, pixels: Floats) -> np.ndarray:
        rect = self.rect
        x, y = pixels.T
        return (x >= rect.left()) & (x <= rect.right()) & (y >= rect.top()) & (y <= rect.bottom())


def write(painter: QPainter, text: str, x: float, y: float, align: float = 0.5) -> None:
    """One line, centred on y. `align` is 0 to start at x, 1 to end there."""
    metrics = QFontMetricsF(painter.font())
    baseline = y + (metrics.ascent() - metrics.descent()) / 2
    painter.drawText(QPointF(x - align * metrics.horizontalAdvance(text), baseline), text)


def text_height(text: str, font: QFont, width: float) -> float:
    if not text:
        return 0.0
    return QFontMetricsF(font).boundingRect(QRectF(0, 0, width, 1e4), WRAPPED, text).height()


def _title_room(text: str, font: QFont, width: float, gap: float) -> float:
    return text_height(text, font, width) + gap if text else 0.0


def _around_middle(span: Range, length: float) -> Range:
    low, high = span
    return (low + high - length) / 2, (low + high + length) / 2


def caption_height(caption: str, page: QRectF, style: Style) -> float:
    return text_height(caption, style.sized(0.92), page.width() - 2 * MARGIN)


def widest_tick(axis: Axis, metrics: QFontMetricsF) -> float:
    labels = sorted((label for _, label in axis.ticks or ()), key=len)[-20:]
    return max(map(metrics.horizontalAdvance, labels), default=0)


def _longest_number(span: Range) -> str:
    """At least as long as any tick's, without knowing how many there will be."""
    largest = max(abs(span[0]), abs(span[1]), 1)
    decimals = max(0, math.ceil(-math.log10((span[1] - span[0]) / 12)))
    if decimals > 3 or largest >= 1e6:
        return "−0.00e−00"
    return f"−{10 ** int(math.log10(largest)):.{max(decimals, 1)}f}"


def ends_room(axis: Axis, style: Style) -> float:
    """For the names of its ends."""
    return 1.2 * QFontMetricsF(style.font).height() if any(axis.ends) else 0.0


def lay_out(
    figure: Figure,
    page: QRectF,
    style: Style,
    *,
    legend_lines: int,
    caption: str,
    zoom: tuple[Range, Range] | None,
) -> Frame:
    metrics = QFontMetricsF(style.font)
    line = metrics.height()
    x, y = zoom or figure.ranges
    if figure.y.ticks is None:
        tick_width = metrics.horizontalAdvance(_longest_number(y))
    else:
        tick_width = min(widest_tick(figure.y, metrics), page.width() / 3)
    y_title = _title_room(figure.y.title, style.font, Y_TITLE_SHARE * page.height(), gap=0.3 * line)
    left = MARGIN + 6 + tick_width + y_title + ends_room(figure.y, style)
    width = max(page.width() - left - 2 * MARGIN, 20)
    title = _title_room(figure.title, style.sized(1.2, bold=True), width, gap=0.6 * line)
    top = MARGIN + title + 1.3 * line * legend_lines
    widest = widest_tick(figure.x, metrics)
    slanted = widest > 3 * line / 2 and min(widest + 6, page.height() / 3) > width / (x[1] - x[0])
    below = min(widest, page.height() / 3) * SLANT + line if slanted else line
    x_title = _title_room(figure.x.title, style.font, width, gap=0.3 * line)
    bottom = MARGIN + 6 + below + ends_room(figure.x, style) + x_title + caption_height(caption, page, style)
    rect = QRectF(left, top, width, max(page.height() - top - bottom, 20))
    if figure.equal_units:
        unit = max((x[1] - x[0]) / rect.width(), (y[1] - y[0]) / rect.height())
        x = _around_middle(x, unit * rect.width())
        y = _around_middle(y, unit * rect.height())
    return Frame(rect=rect, x=x, y=y, slanted=slanted)
