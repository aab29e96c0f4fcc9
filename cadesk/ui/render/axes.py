"""Drawing the axes: their ticks, their rules and the frame."""

import math

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QPainter, QPen

from cadesk.figures.description import Axis, Figure, Range
from cadesk.ui.render.frame import SLANT, Frame, widest_tick, write
from cadesk.ui.render.style import Style
from cadesk.ui.widgets.eliding import shortened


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


def paint_axes(
    painter: QPainter, figure: Figure, frame: Frame, page: QRectF, style: Style, grid: bool
) -> None:
    """With `grid`, a rule runs along each category of the y axis."""
    painter.setFont(style.font)
    painter.setBrush(Qt.BrushStyle.NoBrush)
    _paint_x_ticks(painter, figure, frame, page, style)
    _paint_y_ticks(painter, figure, frame, page, style, grid)
    painter.setPen(QPen(style.rule, 1))
    painter.drawRect(frame.rect)


def _paint_x_ticks(painter: QPainter, figure: Figure, frame: Frame, page: QRectF, style: Style) -> None:
    rect = frame.rect
    metrics = QFontMetricsF(style.font)
    line = metrics.height()
    rule = QPen(style.rule, 1)
    faint = QPen(style.faint_text, 1)
    upright = min(
        widest_tick(figure.x, metrics), max(rect.width() / (frame.x[1] - frame.x[0]) - 6, 1.5 * line)
    )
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
            write(painter, shortened(text, metrics, min(page.height() / 3, (x - 4) / SLANT)), 0, 0, align=1)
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
