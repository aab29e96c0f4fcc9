"""The one routine that draws a figure, whether on screen, in a file or on paper."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen

from cadesk.figures.description import Bars, Figure, Heat, Ink, Markers, Range, Segments, Shape
from cadesk.figures.labels import place_labels
from cadesk.tables.messages import counted
from cadesk.ui.plots import marks
from cadesk.ui.plots.frame import MARGIN, Frame, lay_out, paint_surroundings, shortened, write
from cadesk.ui.plots.style import Style

MAX_LABELS = 200
MAX_LABEL_WIDTH = 340

Zoom = tuple[Range, Range]


@dataclass(frozen=True)
class PlacedLabel:
    key: str
    rect: QRectF
    anchor: QPointF


@dataclass(frozen=True)
class Drawn:
    """Where things ended up, for the mouse to find them."""

    frame: Frame
    labels: list[PlacedLabel]


@dataclass(frozen=True)
class _Entry:
    name: str
    shape: Shape
    colour: QColor
    hollow: bool = False


def paint_figure(
    painter: QPainter,
    figure: Figure,
    page: QRectF,
    style: Style,
    zoom: Zoom | None = None,
    selected: Collection[str] = (),
) -> Drawn:
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.fillRect(page, style.background)
    legend = _legend_lines(figure, style, page.width() - 2 * MARGIN)
    frame = lay_out(figure, page, style, len(legend), zoom)
    is_lanes = figure.y.ticks is not None and any(isinstance(layer, Markers) for layer in figure.layers)
    paint_surroundings(painter, figure, frame, page, style, grid=is_lanes)
    _paint_legend(painter, legend, frame, style)
    painter.save()
    painter.setClipRect(frame.rect)
    for layer in figure.layers:
        match layer:
            case Markers():
                marks.paint_markers(painter, layer, frame, style, selected)
            case Segments():
                marks.paint_segments(painter, layer, frame, style)
            case Bars():
                marks.paint_bars(painter, layer, frame, style, selected, lying=figure.y.ticks is not None)
            case Heat():
                marks.paint_heat(painter, layer, frame, style)
    labels = _paint_labels(painter, figure, frame, style, selected, is_lanes)
    painter.restore()
    return Drawn(frame, labels)


def _legend_lines(figure: Figure, style: Style, width: float) -> list[list[tuple[_Entry, float]]]:
    """Lines of entries, each with the width that it takes."""
    entries: dict[str, _Entry] = {}
    for layer in figure.layers:
        if isinstance(layer, Markers) and layer.name and layer.shape != "none":
            entries.setdefault(
                layer.name, _Entry(layer.name, layer.shape, style.colour(layer.ink), layer.hollow)
            )
        elif isinstance(layer, Bars) and layer.name:
            entries[layer.name] = _Entry(layer.name, "square", style.colour(layer.ink))
        elif isinstance(layer, Heat):
            limit = marks.heat_limit(layer)
            entries["low"] = _Entry(f"−{limit:.1f}", "square", style.colour(Ink.ROWS))
            entries["high"] = _Entry(f"+{limit:.1f}", "square", style.colour(Ink.COLUMNS))
    metrics = QFontMetricsF(style.font)
    lines: list[list[tuple[_Entry, float]]] = []
    used = width
    for entry in sorted(entries.values(), key=lambda entry: entry.colour == style.colour(Ink.MUTED)):
        length = min(metrics.horizontalAdvance(entry.name), MAX_LABEL_WIDTH) + 30
        if used + length > width - 60:
            lines.append([])
            used = 0
        lines[-1].append((entry, length))
        used += length
    return lines


def _paint_legend(
    painter: QPainter, lines: list[list[tuple[_Entry, float]]], frame: Frame, style: Style
) -> None:
    painter.setFont(style.font)
    metrics = QFontMetricsF(style.font)
    for number, entries in enumerate(lines):
        x = frame.rect.right() + 16 - sum(length for _, length in entries)
        y = frame.rect.top() - 1.3 * metrics.height() * (len(lines) - number - 0.4)
        for entry, length in entries:
            marks.paint_shape(painter, entry.shape, x + 4, y, marks.RADIUS, entry.colour, entry.hollow)
            painter.setPen(style.text)
            write(painter, shortened(entry.name, metrics, MAX_LABEL_WIDTH), x + 14, y, 0)
            x += length


def _paint_labels(
    painter: QPainter, figure: Figure, frame: Frame, style: Style, selected: Collection[str], in_lanes: bool
) -> list[PlacedLabel]:
    corner = np.array([frame.rect.left(), frame.rect.top()])
    obstacles, wanted, labelled = [np.zeros((0, 2))], [], 0
    for layer in (layer for layer in figure.layers if isinstance(layer, Markers)):
        pixels = frame.to_pixels(layer.xy)
        visible = np.flatnonzero(frame.holds(pixels))
        if len(visible) <= marks.MAX_SHAPES:  # a cloud has no gaps, so labels go on top of it
            obstacles.append(pixels[visible] - corner)
        if layer.labels:
            labelled += (
                len(visible) - layer.labels.count("")
                if len(visible) > marks.MAX_SHAPES
                else sum(bool(layer.labels[at]) for at in visible.tolist())
            )
            priority = np.ones(len(pixels)) if layer.priority is None else layer.priority.copy()
            if selected or figure.offsets:
                favoured = {*selected, *figure.offsets}
                priority += 10 * np.array([key in favoured for key in layer.keys])
            leading, sizes = (
                visible[np.argsort(-priority[visible], kind="stable")[:MAX_LABELS]],
                marks.radii(layer),
            )
            wanted += [
                (priority[at], layer, at, pixels[at] - corner, sizes[at])
                for at in leading
                if layer.labels[at]
            ]
    if not wanted:
        return []
    wanted = sorted(wanted, key=lambda entry: -entry[0])[:MAX_LABELS]
    metrics = QFontMetricsF(style.font)
    texts = [
        shortened(layer.labels[at], metrics, min(MAX_LABEL_WIDTH, frame.rect.width() / 2.2))
        for _, layer, at, _, _ in wanted
    ]
    boxes = np.array([(metrics.horizontalAdvance(text) + 3, 0.85 * metrics.height()) for text in texts])
    keys = [layer.keys[at] for _, layer, at, _, _ in wanted]
    centres = place_labels(
        np.array([entry[3] for entry in wanted]),
        boxes,
        np.array([entry[4] for entry in wanted]),
        np.vstack(obstacles),
        (frame.rect.width(), frame.rect.height()),
        {number: figure.offsets[key] for number, key in enumerate(keys) if key in figure.offsets},
        None if in_lanes else frame.to_pixels(np.zeros(2))[0] - corner[0],
    )
    _paint_shortfall(painter, labelled - len(centres), frame, style)
    painter.setFont(style.font)
    placed = []
    for number, centre in centres.items():
        _, layer, at, anchor, radius = wanted[number]
        rect = QRectF(*(corner + centre - boxes[number] / 2), *boxes[number])
        label = PlacedLabel(keys[number], rect, QPointF(*(corner + anchor)))
        opacity = 1.0 if layer.opacity is None else float(layer.opacity[at])
        _paint_leader(painter, label, radius, style.colour(layer.ink, 0.5 * opacity))
        painter.setPen(style.colour(layer.ink, opacity))
        write(painter, texts[number], rect.center().x(), rect.center().y())
        placed.append(label)
    return placed


def _paint_shortfall(painter: QPainter, count: int, frame: Frame, style: Style) -> None:
    if count > 0:
        painter.setFont(style.sized(0.85))
        painter.setPen(style.faint_text)
        y = frame.rect.bottom() - 0.7 * QFontMetricsF(painter.font()).height()
        write(painter, f"No room for {counted(count, 'label')}", frame.rect.right() - 5, y, 1)


def _paint_leader(painter: QPainter, label: PlacedLabel, radius: float, colour: QColor) -> None:
    """A label that had to move away from its point is tied to it by a line."""
    rect, anchor = label.rect, label.anchor
    nearest = QPointF(
        min(max(anchor.x(), rect.left()), rect.right()), min(max(anchor.y(), rect.top()), rect.bottom())
    )
    line = QLineF(nearest, anchor)
    if line.length() > 1.5 * max(radius + 3, 7) + 3:
        line.setLength(line.length() - radius - 1)
        painter.setPen(QPen(colour, 0.8))
        painter.drawLine(line)
