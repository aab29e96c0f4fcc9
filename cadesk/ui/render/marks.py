"""Drawing each kind of layer."""

from collections.abc import Collection
from functools import lru_cache

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QFontMetricsF, QImage, QPainter, QPen, QPixmap, QPolygonF
from PySide6.QtWidgets import QWidget

from cadesk.engine.arrays import Floats, Ints
from cadesk.figures.description import Bars, Markers, Outlines, Segments
from cadesk.figures.looks import Shape
from cadesk.tables.texts import among
from cadesk.ui.render.frame import Frame, write
from cadesk.ui.render.style import Style

# Past these, shapes and lines could not be told apart anyway, and drawing them would make panning lag.
MAX_SHAPES = 3000
MAX_LINES = 20_000
MAX_OUTLINES = 1000
_LEAST_STAMPED = 500
_SHORTEST_LINE = 0.01  # in pixels
_QUIET = 0.45  # the opacity of points that were not important enough for a label
_CLOUD_CHUNK = 1 << 16  # small arrays are reused, where large ones cost fresh memory
CLOUD_CELL = 2

_PLUS_HALF = ((-0.4, -1.2), (0.4, -1.2), (0.4, -0.4), (1.2, -0.4), (1.2, 0.4), (0.4, 0.4))
_PLUS = (*_PLUS_HALF, *((-x, -y) for x, y in _PLUS_HALF))
_OUTLINES = {
    "triangle": ((0, -1.3), (1.2, 0.85), (-1.2, 0.85)),
    "square": ((-0.9, -0.9), (0.9, -0.9), (0.9, 0.9), (-0.9, 0.9)),
    "diamond": ((0, -1.2), (1.2, 0), (0, 1.2), (-1.2, 0)),
    "down": ((0, 1.3), (1.2, -0.85), (-1.2, -0.85)),
    "plus": _PLUS,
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
            painter.drawPolygon(_outline(shape, radius).translated(x, y))


@lru_cache(maxsize=64)
def _outline(shape: Shape, radius: float) -> QPolygonF:
    return QPolygonF([QPointF(radius * dx, radius * dy) for dx, dy in _OUTLINES[shape]])


def radii(layer: Markers, style: Style, chosen: Ints | slice = slice(None)) -> Floats:
    if layer.sizes is None:
        return np.broadcast_to(style.radius, len(layer.xy))[chosen]
    return style.radius * layer.sizes[chosen]


def paint_halos(
    painter: QPainter, layer: Markers, frame: Frame, style: Style, keys: Collection[str], width: float
) -> None:
    if keys and layer.keys:
        chosen = np.flatnonzero(among(layer.keys, keys))
        pixels = frame.to_pixels(layer.xy[chosen])
        places = np.column_stack([pixels, radii(layer, style, chosen) + width])[frame.holds(pixels)]
        _paint_shapes(
            painter, "circle", places[:MAX_SHAPES].tolist(), style.colour(layer.ink, 0.3), hollow=False
        )


def paint_markers(
    painter: QPainter, layer: Markers, frame: Frame, style: Style, prominent: Collection[int] | None = None
) -> None:
    """With `prominent` points, the others are drawn faintly."""
    if layer.shape == "none":
        return
    if len(layer.xy) > MAX_SHAPES:
        counts = _density(layer.xy, frame)
        if counts.sum() > MAX_SHAPES:
            _paint_cloud(painter, counts, frame, style.colour(layer.ink))
            return
    pixels = frame.to_pixels(layer.xy)
    visible = np.flatnonzero(frame.holds(pixels))
    places = np.column_stack([pixels[visible], radii(layer, style, visible)])
    opacity = np.ones(len(visible)) if layer.opacity is None else layer.opacity[visible]
    if prominent is not None:
        opacity = np.where(np.isin(visible, list(prominent)), opacity, np.minimum(opacity, _QUIET))
    opacity = opacity.round(2)
    for level in np.unique(opacity).tolist():
        own = places[opacity == level]
        colour = style.colour(layer.ink, level)
        is_crowd_on_screen = len(own) > _LEAST_STAMPED and isinstance(painter.device(), QWidget)
        if is_crowd_on_screen and not np.ptp(own[:, 2]) and not painter.transform().isScaling():
            _stamp(painter, layer, own[:, :2], float(own[0, 2]), colour)
        else:
            _paint_shapes(painter, layer.shape, own.tolist(), colour, layer.hollow)


def _stamp(painter: QPainter, layer: Markers, pixels: Floats, radius: float, colour: QColor) -> None:
    """Copies of one picture, at the nearest pixel. That is several times faster than smoothing each shape."""
    half = int(1.3 * radius) + 2
    density = painter.device().devicePixelRatioF()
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
        x, y = places.T
        if not is_visible.all():
            x, y = x[is_visible], y[is_visible]
        column = ((x - rect.left()) * (1 / CLOUD_CELL)).astype(np.intp)
        row = ((y - rect.top()) * (1 / CLOUD_CELL)).astype(np.intp)
        counts += np.bincount(row * width + column, minlength=len(counts))
    return counts.reshape(height, width)


def _paint_cloud(painter: QPainter, counts: Ints, frame: Frame, colour: QColor) -> None:
    """A picture of how densely the points lie, whose cost does not grow with their number."""
    rect = frame.rect
    height, width = counts.shape
    strength = np.log(np.arange(1, max(counts.max(), 3) + 1))
    alpha = np.append(0, 110 + 145 * strength / strength[-1]).astype(np.uint32)
    pixels = ((alpha << 24) | (colour.rgb() & 0xFFFFFF))[counts]
    image = QImage(pixels.data, width, height, 4 * width, QImage.Format.Format_ARGB32)
    painter.drawImage(QRectF(rect.left(), rect.top(), width * CLOUD_CELL, height * CLOUD_CELL), image.copy())


def paint_segments(painter: QPainter, layer: Segments, frame: Frame, style: Style) -> None:
    if len(layer.start) > MAX_LINES:
        return
    if layer.faint:
        colour = style.colour(layer.ink, max(0.45 - len(layer.start) / 2000, 0.15))
    else:
        colour = style.colour(layer.ink, 0.75 if layer.width <= 1 else 1)
    pen = QPen(
        colour,
        layer.width * min(style.radius / 4, 1.5),
        Qt.PenStyle.DashLine if layer.dashed else Qt.PenStyle.SolidLine,
    )
    start = frame.to_pixels(layer.start)
    end = frame.to_pixels(layer.end)
    # Qt writes a dashed line without length as a faulty path in a PDF.
    lines = np.hstack([start, end])[np.abs(end - start).max(axis=1, initial=0) > _SHORTEST_LINE].tolist()
    paint_lines(painter, [QLineF(*line) for line in lines], pen, layer.arrows and len(lines) <= MAX_SHAPES)


def paint_lines(painter: QPainter, lines: list[QLineF], pen: QPen, are_arrows: bool) -> None:
    painter.setPen(pen)
    painter.drawLines(lines)
    if not are_arrows:
        return
    painter.setPen(QPen(pen.color(), 1.0))
    painter.setBrush(pen.color())
    head = 3.5 + 3.5 * pen.widthF()
    for line in lines:
        if line.length() > head:
            back = (line.p1() - line.p2()) * (head / line.length())
            across = QPointF(-back.y(), back.x()) * 0.3
            painter.drawPolygon(QPolygonF([line.p2(), line.p2() + back + across, line.p2() + back - across]))


def paint_outlines(painter: QPainter, layer: Outlines, frame: Frame, style: Style) -> None:
    if layer.filled:
        painter.setPen(QPen(style.colour(layer.ink, 0.45), 0.8))
        painter.setBrush(QBrush(style.colour(layer.ink, 0.1)))
    else:
        painter.setPen(QPen(style.colour(layer.ink, 0.9), 1.3))
        painter.setBrush(Qt.BrushStyle.NoBrush)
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
            write(painter, text, rect.right() + 5, rect.center().y(), align=0)
        elif not lying and metrics.horizontalAdvance(text) < 1.35 * rect.width():
            write(painter, text, rect.center().x(), rect.top() - 0.6 * metrics.height())
