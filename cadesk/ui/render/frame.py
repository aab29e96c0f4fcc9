"""Where the plot lies on its page, and what surrounds it: axes, titles and the caption."""

import math
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QPainter, QPen

from cadesk.engine.arrays import Floats
from cadesk.figures.description import Axis, Figure, Range
from cadesk.ui.render.style import Style
from cadesk.ui.widgets.eliding import shortened

MARGIN = 8
_WRAPPED = Qt.TextFlag.TextWordWrap | Qt.AlignmentFlag.AlignLeft
_CENTRED = Qt.TextFlag.TextWordWrap | Qt.AlignmentFlag.AlignHCenter
_Y_TITLE_SHARE = 0.85  # of the page’s height
_SLANT = math.sqrt(0.5)


@dataclass(frozen=True, kw_only=True)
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
        return self.x[0] + across * (self.x[1] - self.x[0]), self.y[0] + up * (self.y[1] - self.y[0])

    def holds(self, pixels: Floats) -> np.ndarray:
        rect = self.rect
        x, y = pixels.T
        return (x >= rect.left()) & (x <= rect.right()) & (y >= rect.top()) & (y <= rect.bottom())


def write(painter: QPainter, text: str, x: float, y: float, align: float = 0.5) -> None:
    """One line, centred on y. `align` is 0 to start at x, 1 to end there."""
    metrics = QFontMetricsF(painter.font())
    baseline = y + (metrics.ascent() - metrics.descent()) / 2
    painter.drawText(QPointF(x - align * metrics.horizontalAdvance(text), baseline), text)


def _text_height(text: str, font: QFont, width: float) -> float:
    if not text:
        return 0.0
    return QFontMetricsF(font).boundingRect(QRectF(0, 0, width, 1e4), _WRAPPED, text).height()


def _title_room(text: str, font: QFont, width: float, gap: float) -> float:
    return _text_height(text, font, width) + gap if text else 0.0


def _around_middle(span: Range, length: float) -> Range:
    low, high = span
    return (low + high - length) / 2, (low + high + length) / 2


def _caption_height(figure: Figure, page: QRectF, style: Style) -> float:
    return _text_height(figure.caption, style.sized(0.92), page.width() - 2 * MARGIN)


def _widest(axis: Axis, metrics: QFontMetricsF) -> float:
    labels = sorted((label for _, label in axis.ticks or ()), key=len)[-20:]
    return max(map(metrics.horizontalAdvance, labels), default=0)


def lay_out(
    figure: Figure, page: QRectF, style: Style, legend_lines: int, zoom: tuple[Range, Range] | None
) -> Frame:
    metrics = QFontMetricsF(style.font)
    line = metrics.height()
    x, y = zoom or figure.ranges
    if figure.y.ticks is None:
        tick_width = metrics.horizontalAdvance("−0.000")
    else:
        tick_width = min(_widest(figure.y, metrics), page.width() / 3)
    y_title = _title_room(figure.y.title, style.font, _Y_TITLE_SHARE * page.height(), gap=0.3 * line)
    left = MARGIN + 6 + tick_width + y_title
    width = max(page.width() - left - 2 * MARGIN, 20)
    title = _title_room(figure.title, style.sized(1.2, bold=True), width, gap=0.6 * line)
    top = MARGIN + title + 1.3 * line * legend_lines
    widest = _widest(figure.x, metrics)
    slanted = widest > 3 * line / 2 and min(widest + 6, page.height() / 3) > width / (x[1] - x[0])
    below = min(widest, page.height() / 3) * _SLANT + line if slanted else line
    x_title = _title_room(figure.x.title, style.font, width, gap=0.3 * line)
    bottom = MARGIN + 6 + below + x_title + _caption_height(figure, page, style)
    rect = QRectF(left, top, width, max(page.height() - top - bottom, 20))
    if figure.equal_units:
        unit = max((x[1] - x[0]) / rect.width(), (y[1] - y[0]) / rect.height())
        x = _around_middle(x, unit * rect.width())
        y = _around_middle(y, unit * rect.height())
    return Frame(rect=rect, x=x, y=y, slanted=slanted)


def _number_ticks(span: Range, pixels: float, spacing: float) -> list[tuple[float, str]]:
    rough = (span[1] - span[0]) * min(spacing / pixels, 0.2)
    power = 10 ** math.floor(math.log10(rough))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= rough * (1 - 1e-9))
    digits = max(0, -math.floor(math.log10(step) + 1e-9))
    ticks = []
    for count in range(math.ceil(span[0] / step), math.floor(span[1] / step) + 1):
        value = step * count + 0.0  # the sum turns −0 into 0
        text = f"{value:.{digits}f}" if digits < 4 and abs(value) < 1e6 else f"{value:.3g}"
        ticks.append((value, text.replace("-", "−")))
    return ticks


def _ticks(axis: Axis, span: Range, pixels: float, spacing: float, room: float) -> list[tuple[float, str]]:
    """Categories that are closer than `room` pixels are thinned out."""
    if axis.ticks is None:
        return _number_ticks(span, pixels, spacing)
    every = max(1, math.ceil(room * (span[1] - span[0]) / pixels))
    return [tick for tick in axis.ticks[::every] if span[0] <= tick[0] <= span[1]]


def paint_surroundings(
    painter: QPainter, figure: Figure, frame: Frame, page: QRectF, style: Style, grid: bool
) -> None:
    """With `grid`, a rule runs along each category of the y axis."""
    painter.setFont(style.font)
    painter.setBrush(Qt.BrushStyle.NoBrush)
    _paint_x_ticks(painter, figure, frame, page, style)
    _paint_y_ticks(painter, figure, frame, page, style, grid)
    painter.setPen(QPen(style.rule, 1))
    painter.drawRect(frame.rect)
    _paint_titles(painter, figure, frame.rect, page, style)


def _paint_x_ticks(painter: QPainter, figure: Figure, frame: Frame, page: QRectF, style: Style) -> None:
    rect = frame.rect
    metrics = QFontMetricsF(style.font)
    line = metrics.height()
    rule = QPen(style.rule, 1)
    faint = QPen(style.faint_text, 1)
    upright = min(_widest(figure.x, metrics), max(rect.width() / (frame.x[1] - frame.x[0]) - 6, 1.5 * line))
    room = line * 1.1 if frame.slanted else upright + 4
    for value, text in _ticks(figure.x, frame.x, rect.width(), spacing=4 * line, room=room):
        x = frame.to_pixels(np.array([value, 0]))[0]
        painter.setPen(rule)
        is_origin = figure.x.ticks is None and not value
        painter.drawLine(
            QPointF(x, rect.top() if is_origin else rect.bottom()), QPointF(x, rect.bottom() + 3)
        )
        painter.setPen(faint if figure.x.ticks is None else QPen(style.text))
        if frame.slanted:
            painter.save()
            painter.translate(x, rect.bottom() + 8)
            painter.rotate(-45)
            write(painter, shortened(text, metrics, min(page.height() / 3, (x - 4) / _SLANT)), 0, 0, align=1)
            painter.restore()
        else:
            shown = text if figure.x.ticks is None else shortened(text, metrics, upright)
            write(painter, shown, x, rect.bottom() + 4 + line / 2)


def _paint_y_ticks(
    painter: QPainter, figure: Figure, frame: Frame, page: QRectF, style: Style, grid: bool
) -> None:
    rect = frame.rect
    metrics = QFontMetricsF(style.font)
    line = metrics.height()
    rule = QPen(style.rule, 1)
    faint = QPen(style.faint_text, 1)
    spacing = (4 if figure.equal_units else 2.5) * line
    for value, text in _ticks(figure.y, frame.y, rect.height(), spacing=spacing, room=line * 0.85):
        y = frame.to_pixels(np.array([0, value]))[1]
        painter.setPen(rule)
        is_ruled = not value if figure.y.ticks is None else grid
        painter.drawLine(QPointF(rect.left() - 3, y), QPointF(rect.right() if is_ruled else rect.left(), y))
        painter.setPen(faint if figure.y.ticks is None else QPen(style.text))
        write(painter, shortened(text, metrics, page.width() / 3), rect.left() - 6, y, align=1)


def _paint_titles(painter: QPainter, figure: Figure, rect: QRectF, page: QRectF, style: Style) -> None:
    """Titles wrap; they are never cut."""
    caption = _caption_height(figure, page, style)
    below = _text_height(figure.x.title, style.font, rect.width())
    painter.setPen(style.text)
    painter.drawText(
        QRectF(rect.left(), page.bottom() - MARGIN - caption - below - 2, rect.width(), 2 * below),
        _CENTRED,
        figure.x.title,
    )
    painter.save()
    room = _Y_TITLE_SHARE * page.height()
    length = min(QFontMetricsF(style.font).horizontalAdvance(figure.y.title), room)
    painter.translate(MARGIN, max(rect.center().y(), length / 2 + 2))
    painter.rotate(-90)
    painter.drawText(QRectF(-room / 2, 0, room, rect.left()), _CENTRED, figure.y.title)
    painter.restore()
    painter.setFont(style.sized(1.2, bold=True))
    painter.drawText(QRectF(rect.left(), MARGIN, rect.width(), rect.top()), _WRAPPED, figure.title)
    painter.setFont(style.sized(0.92))
    painter.setPen(style.faint_text)
    box = QRectF(MARGIN, page.bottom() - MARGIN - caption + 2, page.width() - 2 * MARGIN, caption + MARGIN)
    painter.drawText(box, _WRAPPED | Qt.TextFlag.TextDontClip, figure.caption)
