"""Drawing a table of residuals as coloured cells."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QFontMetricsF, QImage, QPainter, QPen

from cadesk.engine.arrays import Floats
from cadesk.figures.description import Heat, Ink
from cadesk.ui.render.frame import Frame, write
from cadesk.ui.render.style import Style

MAX_VECTOR_CELLS = 2500
_MAX_IMAGE_SIDE = 1500
_EXCLUDED_GREY = 148


def heat_limit(layer: Heat) -> float:
    """The residual that gets the full colour. At least 2, so that noise never looks strong."""
    return max(float(np.nanmax(np.abs(layer.values), initial=0)), 2.0)


def _rgb(colour: QColor) -> np.ndarray:
    return np.array([colour.red(), colour.green(), colour.blue()], np.float32)


def _colours(values: Floats, limit: float, style: Style) -> np.ndarray:
    """RGB (…, 3): the columns' ink for positive values, the rows' for negative, the background for 0."""
    low = _rgb(style.colour(Ink.ROWS))
    middle = _rgb(style.background)
    high = _rgb(style.colour(Ink.COLUMNS))
    strength = np.nan_to_num(values / limit).astype(np.float32)[..., None]
    return (middle + np.abs(strength) * (np.where(strength > 0, high, low) - middle)).astype(np.uint8)


def paint_heat(painter: QPainter, layer: Heat, frame: Frame, style: Style) -> None:
    height, width = layer.values.shape
    (left, top), (right, bottom) = frame.to_pixels(np.array([[-0.5, 0.5], [width - 0.5, 0.5 - height]]))
    area = QRectF(left, top, right - left, bottom - top)
    if layer.values.size > MAX_VECTOR_CELLS:
        _paint_as_image(painter, layer, area, style)
    else:
        _paint_cells(painter, layer, area, style)


def _paint_as_image(painter: QPainter, layer: Heat, area: QRectF, style: Style) -> None:
    row_step, column_step = (1 + size // _MAX_IMAGE_SIDE for size in layer.values.shape)
    values = layer.values[::row_step, ::column_step]
    colours = np.ascontiguousarray(_colours(values, heat_limit(layer), style))
    colours[np.isnan(values)] = _EXCLUDED_GREY
    height, width = values.shape
    image = QImage(colours.data, width, height, 3 * width, QImage.Format.Format_RGB888)
    painter.drawImage(area, image.copy())


def _paint_cells(painter: QPainter, layer: Heat, area: QRectF, style: Style) -> None:
    colours = _colours(layer.values, heat_limit(layer), style)
    height, width = layer.values.shape
    across = area.width() / width
    down = area.height() / height
    painter.setFont(style.sized(0.92))
    metrics = QFontMetricsF(painter.font())
    has_room = across > metrics.horizontalAdvance("−00.0") and down > 0.9 * metrics.height()
    for (row, column), value in np.ndenumerate(layer.values):
        cell = QRectF(area.left() + column * across, area.top() + row * down, across, down)
        colour = QColor(*colours[row, column].tolist())
        painter.fillRect(cell.adjusted(0.5, 0.5, -0.5, -0.5), colour)
        if np.isnan(value):
            _cross_out(painter, cell, style)
        elif has_room:
            painter.setPen(_legible_on(colour))
            text = f"{round(value, 1) + 0.0:.1f}".replace("-", "−")  # the sum turns −0 into 0
            write(painter, text, cell.center().x(), cell.center().y())


def _cross_out(painter: QPainter, cell: QRectF, style: Style) -> None:
    painter.setPen(QPen(style.colour(Ink.MUTED), 1))
    painter.fillRect(cell.adjusted(0.5, 0.5, -0.5, -0.5), style.colour(Ink.MUTED, 0.25))
    arm = min(cell.width(), cell.height(), 14) / 4
    for slope in (QPointF(arm, arm), QPointF(arm, -arm)):
        painter.drawLine(cell.center() - slope, cell.center() + slope)


def _legible_on(colour: QColor) -> QColor:
    luma = 0.3 * colour.red() + 0.59 * colour.green() + 0.11 * colour.blue()
    return QColor("white" if luma < 135 else "black")
