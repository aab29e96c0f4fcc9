"""Drawing each kind of layer."""

from collections.abc import Collection
from functools import lru_cache

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QFontMetricsF, QImage, QPainter, QPen, QPixmap, QPolygonF
from PySide6.QtWidgets import QWidget

from cadesk.engine.arrays import Floats, Ints
from cadesk.figures.description import Bars, Heat, Ink, Markers, Outlines, Segments, Shape
from cadesk.tables.texts import among
from cadesk.ui.render.frame import Frame, write
from cadesk.ui.render.style import Style

RADIUS = 4.0
# Past these, shapes and lines could not be told apart anyway, and drawing them would make panning lag.
MAX_SHAPES = 3000
MAX_LINES = 20_000
MAX_OUTLINES = 1000
_LEAST_STAMPED = 500
_CLOUD_CHUNK = 1 << 16  # small arrays are reused, where large ones cost fresh memory
CLOUD_CELL = 2
MAX_VECTOR_CELLS = 2500

_OUTLINES = {
    "triangle": ((0, -1.3), (1.2, 0.85), (-1.2, 0.85)),
    "square": ((-0.9, -0.9), (0.9, -0.9), (0.9, 0.9), (-0.9, 0.9)),
    "diamond": ((0, -1.2), (1.2, 0), (0, 1.2), (-1.2, 0)),
}


def paint_shape(
    painter: QPainter, shape: Shape, x: float, y: float, radius: float, colour: QColor, hollow: bool
) -> None:
    _paint_shapes(painter, shape, [[x, y, radius]], colour, hollow)


def _paint_shapes(
    painter: QPainter, shape: Shape, places: list[list[float]], colour: QColor, hollow: bool
) -> None:
    """`places` holds the x, y and radius of each."""
    painter.setPen(QPen(colour, 1.3) if hollow else Qt.PenStyle.NoPen)
    painter.setBrush(Qt.BrushStyle.NoBrush if hollow else QBrush(colour))
    for x, y, radius in places:
        if shape == "circle":
            painter.drawEllipse(QPointF(x, y), radius, radius)
        elif shape != "none":
            painter.drawConvexPolygon(_outline(shape, radius).translated(x, y))


@lru_cache(maxsize=64)
def _outline(shape: Shape, radius: float) -> QPolygonF:
    return QPolygonF([QPointF(radius * dx, radius * dy) for dx, dy in _OUTLINES[shape]])


def radii(layer: Markers, chosen: Ints | slice = slice(None)) -> Floats:
    return (
        np.broadcast_to(RADIUS, len(layer.xy))[chosen]
        if layer.sizes is None
        else RADIUS * layer.sizes[chosen]
    )


def paint_markers(
    painter: QPainter, layer: Markers, frame: Frame, style: Style, selected: Collection[str]
) -> None:
    if selected and layer.keys:
        chosen, halo = np.flatnonzero(among(layer.keys, selected)), style.colour(layer.ink, 0.3)
        pixels = frame.to_pixels(layer.xy[chosen])
        places = np.column_stack([pixels, radii(layer, chosen) + 6])[frame.holds(pixels)]
        _paint_shapes(painter, "circle", places[:MAX_SHAPES].tolist(), halo, hollow=False)
    if len(layer.xy) > MAX_SHAPES and (counts := _density(layer.xy, frame)).sum() > MAX_SHAPES:
        _paint_cloud(painter, counts, frame, style.colour(layer.ink))
        return
    pixels, sizes = frame.to_pixels(layer.xy), radii(layer)
    visible = np.flatnonzero(frame.holds(pixels))
    is_crowd_on_screen = len(visible) > _LEAST_STAMPED and isinstance(painter.device(), QWidget)
    if layer.opacity is None and is_crowd_on_screen and not np.ptp(sizes):
        _stamp(painter, layer, pixels[visible], float(sizes[0]), style.colour(layer.ink))
        return
    if layer.opacity is None:
        _paint_shapes(
            painter,
            layer.shape,
            np.column_stack([pixels[visible], sizes[visible]]).tolist(),
            style.colour(layer.ink),
            layer.hollow,
        )
        return
    for at in visible.tolist():
        colour = style.colour(layer.ink, float(layer.opacity[at]))
        paint_shape(painter, layer.shape, pixels[at, 0], pixels[at, 1], sizes[at], colour, layer.hollow)


def _stamp(painter: QPainter, layer: Markers, pixels: Floats, radius: float, colour: QColor) -> None:
    """Copies of one picture, at the nearest pixel. That is several times faster than smoothing each shape."""
    half, density = int(1.3 * radius) + 2, painter.device().devicePixelRatioF()
    stamp = QPixmap(round(2 * half * density), round(2 * half * density))
    stamp.setDevicePixelRatio(density)
    stamp.fill(Qt.GlobalColor.transparent)
    with QPainter(stamp) as own:
        own.setRenderHint(QPainter.RenderHint.Antialiasing)
        paint_shape(own, layer.shape, half, half, radius, colour, layer.hollow)
    for x, y in (np.rint(pixels).astype(int) - half).tolist():
        painter.drawPixmap(x, y, stamp)


def _density(xy: Floats, frame: Frame) -> Ints:
    """How many points lie in each cell of the frame, as (down, across)."""
    rect = frame.rect
    width, height = int(rect.width() / CLOUD_CELL) + 1, int(rect.height() / CLOUD_CELL) + 1
    counts = np.zeros(width * height, np.intp)
    for start in range(0, len(xy), _CLOUD_CHUNK):
        places = frame.to_pixels(xy[start : start + _CLOUD_CHUNK])
        is_visible = frame.holds(places)
        x, y = (
            (((own if is_visible.all() else own[is_visible]) - edge) * (1 / CLOUD_CELL)).astype(np.intp)
            for own, edge in zip(places.T, (rect.left(), rect.top()), strict=True)
        )
        counts += np.bincount(y * width + x, minlength=len(counts))
    return counts.reshape(height, width)


def _paint_cloud(painter: QPainter, counts: Ints, frame: Frame, colour: QColor) -> None:
    """A picture of how densely the points lie, whose cost does not grow with their number."""
    rect, (height, width) = frame.rect, counts.shape
    strength = np.log(np.arange(1, max(counts.max(), 3) + 1))
    alpha = np.append(0, 110 + 145 * strength / strength[-1]).astype(np.uint32)
    pixels = ((alpha << 24) | (colour.rgb() & 0xFFFFFF))[counts]
    image = QImage(pixels.data, width, height, 4 * width, QImage.Format.Format_ARGB32)
    painter.drawImage(QRectF(rect.left(), rect.top(), width * CLOUD_CELL, height * CLOUD_CELL), image.copy())


def paint_segments(painter: QPainter, layer: Segments, frame: Frame, style: Style) -> None:
    if len(layer.start) > MAX_LINES:
        return
    colour = style.colour(layer.ink, max(0.45 - len(layer.start) / 2000, 0.15) if layer.faint else 0.75)
    painter.setPen(QPen(colour, 1.0, Qt.PenStyle.DashLine if layer.dashed else Qt.PenStyle.SolidLine))
    painter.setBrush(colour)
    starts, ends = frame.to_pixels(layer.start), frame.to_pixels(layer.end)
    painter.drawLines([QLineF(*line) for line in np.hstack([starts, ends]).tolist()])
    painter.setPen(QPen(colour, 1.0))
    for start, end in zip(starts, ends, strict=True) if layer.arrows and len(starts) <= MAX_SHAPES else ():
        if (length := np.linalg.norm(end - start)) > 8:
            along = (end - start) / length
            across = 2.6 * np.array([-along[1], along[0]])
            painter.drawPolygon(
                QPolygonF([QPointF(*p) for p in (end, end - 9 * along + across, end - 9 * along - across)])
            )


def paint_outlines(painter: QPainter, layer: Outlines, frame: Frame, style: Style) -> None:
    painter.setPen(QPen(style.colour(layer.ink, 0.45 if layer.filled else 0.9), 0.8 if layer.filled else 1.3))
    painter.setBrush(QBrush(style.colour(layer.ink, 0.1)) if layer.filled else Qt.BrushStyle.NoBrush)
    for corners in layer.corners[:MAX_OUTLINES]:
        painter.drawPolygon(QPolygonF([QPointF(*corner) for corner in frame.to_pixels(corners).tolist()]))


def bar_rects(layer: Bars, frame: Frame) -> list[QRectF]:
    corners = frame.to_pixels(layer.boxes.reshape(-1, 2)).reshape(-1, 4)
    return [QRectF(QPointF(left, top), QPointF(right, bottom)) for left, bottom, right, top in corners]


def paint_bars(
    painter: QPainter, layer: Bars, frame: Frame, style: Style, selected: Collection[str], lying: bool
) -> None:
    painter.setFont(style.sized(0.92))
    metrics = QFontMetricsF(painter.font())
    for at, rect in enumerate(bar_rects(layer, frame)):
        painter.setPen(
            QPen(style.text, 2) if layer.keys and layer.keys[at] in selected else Qt.PenStyle.NoPen
        )
        painter.setBrush(style.colour(layer.ink))
        painter.drawRect(rect)
        painter.setPen(style.text)
        text = layer.texts[at] if layer.texts else ""
        if lying and rect.height() > 0.5 * metrics.height():
            write(painter, text, rect.right() + 5, rect.center().y(), 0)
        elif not lying and metrics.horizontalAdvance(text) < 1.35 * rect.width():
            write(painter, text, rect.center().x(), rect.top() - 0.6 * metrics.height())


def heat_limit(layer: Heat) -> float:
    """The residual that gets the full colour. At least 2, so that noise never looks strong."""
    return max(float(np.nanmax(np.abs(layer.values), initial=0)), 2.0)


def heat_colours(values: Floats, limit: float, style: Style) -> np.ndarray:
    """RGB (…, 3): the columns' ink for positive values, the rows' for negative, the background for 0."""
    low, middle, high = (
        np.array([colour.red(), colour.green(), colour.blue()], np.float32)
        for colour in (style.colour(Ink.ROWS), style.background, style.colour(Ink.COLUMNS))
    )
    strength = np.nan_to_num(values / limit).astype(np.float32)[..., None]
    return (middle + np.abs(strength) * (np.where(strength > 0, high, low) - middle)).astype(np.uint8)


def paint_heat(painter: QPainter, layer: Heat, frame: Frame, style: Style) -> None:
    height, width = layer.values.shape
    (left, top), (right, bottom) = frame.to_pixels(np.array([[-0.5, 0.5], [width - 0.5, 0.5 - height]]))
    if layer.values.size > MAX_VECTOR_CELLS:
        values = layer.values[:: 1 + height // 1500, :: 1 + width // 1500]
        colours = np.ascontiguousarray(heat_colours(values, heat_limit(layer), style))
        colours[np.isnan(values)] = 148
        image = QImage(
            colours.data, values.shape[1], len(values), 3 * values.shape[1], QImage.Format.Format_RGB888
        )
        painter.drawImage(QRectF(left, top, right - left, bottom - top), image.copy())
        return
    colours, across, down = (
        heat_colours(layer.values, heat_limit(layer), style),
        (right - left) / width,
        (bottom - top) / height,
    )
    painter.setFont(style.sized(0.92))
    metrics = QFontMetricsF(painter.font())
    has_room = across > metrics.horizontalAdvance("−00.0") and down > 0.9 * metrics.height()
    for (row, column), value in np.ndenumerate(layer.values):
        cell, colour = (
            QRectF(left + column * across, top + row * down, across, down),
            QColor(*colours[row, column].tolist()),
        )
        painter.fillRect(cell.adjusted(0.5, 0.5, -0.5, -0.5), colour)
        if np.isnan(value):
            painter.setPen(QPen(style.colour(Ink.MUTED), 1))
            painter.fillRect(cell.adjusted(0.5, 0.5, -0.5, -0.5), style.colour(Ink.MUTED, 0.25))
            arm = min(across, down, 14) / 4
            for slope in (QPointF(arm, arm), QPointF(arm, -arm)):
                painter.drawLine(cell.center() - slope, cell.center() + slope)
        elif has_room:
            painter.setPen(
                QColor(
                    "white"
                    if 0.3 * colour.red() + 0.59 * colour.green() + 0.11 * colour.blue() < 135
                    else "black"
                )
            )
            write(
                painter,
                f"{round(value, 1) + 0.0:.1f}".replace("-", "−"),
                cell.center().x(),
                cell.center().y(),
            )
