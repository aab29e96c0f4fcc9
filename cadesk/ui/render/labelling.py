"""Choosing which points get a label, and drawing those."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen

from cadesk.engine.arrays import Floats
from cadesk.figures.description import Figure, Ink, Markers, Segments
from cadesk.figures.labels.placement import place_labels
from cadesk.tables.texts import among
from cadesk.ui.render import marks
from cadesk.ui.render.frame import Frame, write
from cadesk.ui.render.style import Style
from cadesk.ui.widgets.eliding import shortened

MAX_LABELS = 200
MAX_AVOIDED_ARROWS = 40
MAX_LABEL_WIDTH = 340


@dataclass(frozen=True)
class PlacedLabel:
    key: str
    rect: QRectF
    anchor: QPointF


@dataclass(frozen=True, kw_only=True)
class _Wanted:
    priority: float
    layer: Markers
    at: int
    anchor: Floats  # within the frame
    radius: float

    @property
    def opacity(self) -> float:
        return 1.0 if self.layer.opacity is None else float(self.layer.opacity[self.at])


def _choose(figure: Figure, frame: Frame, selected: Collection[str]) -> tuple[list[_Wanted], int, Floats]:
    """The labels to try, best first; how many there are in all; and the points that they must avoid."""
    corner = np.array([frame.rect.left(), frame.rect.top()])
    obstacles = [np.zeros((0, 2))]
    wanted = []
    count = 0
    for layer in figure.layers:
        if isinstance(layer, Segments) and layer.arrows and len(layer.start) <= MAX_AVOIDED_ARROWS:
            shafts = np.linspace(layer.start, layer.end, 40).reshape(-1, 2)
            obstacles.append(frame.to_pixels(shafts) - corner)
        if not isinstance(layer, Markers) or (len(layer.xy) > marks.MAX_SHAPES and not layer.labels):
            continue
        pixels = frame.to_pixels(layer.xy)
        visible = np.flatnonzero(frame.holds(pixels))
        if len(visible) <= marks.MAX_SHAPES:  # a cloud has no gaps, so labels go on top of it
            obstacles.append(pixels[visible] - corner)
            visible = np.array([at for at in visible.tolist() if layer.labels and layer.labels[at]], int)
        count += len(visible)
        priority = np.ones(len(pixels)) if layer.priority is None else layer.priority
        if layer.labels and (selected or figure.offsets):
            priority = priority + 10 * among(layer.keys, {*selected, *figure.offsets})
        if len(visible) > MAX_LABELS:
            visible = np.sort(visible[np.argpartition(-priority[visible], MAX_LABELS)[:MAX_LABELS]])
        sizes = marks.radii(layer)
        wanted += [
            _Wanted(priority=priority[at], layer=layer, at=at, anchor=pixels[at] - corner, radius=sizes[at])
            for at in visible.tolist()
            if layer.labels[at]
        ]
    return sorted(wanted, key=lambda one: -one.priority)[:MAX_LABELS], count, np.vstack(obstacles)


def paint_labels(
    painter: QPainter, figure: Figure, frame: Frame, style: Style, selected: Collection[str], in_lanes: bool
) -> tuple[list[PlacedLabel], int]:
    """The labels drawn, and how many found no room."""
    wanted, count, obstacles = _choose(figure, frame, selected)
    if not wanted:
        return [], 0
    corner = np.array([frame.rect.left(), frame.rect.top()])
    metrics = QFontMetricsF(style.font)
    room = min(MAX_LABEL_WIDTH, max(frame.rect.width() / 2.2, min(frame.rect.width() * 0.7, 160)))
    texts = [shortened(one.layer.labels[one.at], metrics, room) for one in wanted]
    boxes = np.array([(metrics.horizontalAdvance(text) + 3, 0.85 * metrics.height()) for text in texts])
    keys = [one.layer.keys[one.at] for one in wanted]
    centres = place_labels(
        np.array([one.anchor for one in wanted]),
        boxes,
        np.array([one.radius for one in wanted]),
        obstacles,
        (frame.rect.width(), frame.rect.height()),
        {number: figure.offsets[key] for number, key in enumerate(keys) if key in figure.offsets},
        None if in_lanes else frame.to_pixels(np.zeros(2))[0] - corner[0],
    )
    painter.setFont(style.font)
    placed = []
    backing = QColor(style.background)
    backing.setAlphaF(0.8)
    for number, centre in centres.items():
        one = wanted[number]
        rect = QRectF(*(corner + centre - boxes[number] / 2), *boxes[number])
        placed.append(PlacedLabel(keys[number], rect, QPointF(*(corner + one.anchor))))
        _paint_leader(painter, placed[-1], one.radius, style.colour(one.layer.ink, 0.75 * one.opacity))
    for number, label in zip(centres, placed, strict=True):  # last, so that no leader strikes one through
        one = wanted[number]
        middle = label.rect.center()
        painter.fillRect(label.rect, backing)
        painter.setPen(
            style.faint_text if one.layer.ink is Ink.MUTED else style.colour(one.layer.ink, one.opacity)
        )
        write(painter, texts[number], middle.x(), middle.y())
    return placed, count - len(centres)


def _paint_leader(painter: QPainter, label: PlacedLabel, radius: float, colour: QColor) -> None:
    """A label that had to move away from its point is tied to it by a line."""
    rect = label.rect
    anchor = label.anchor
    nearest = QPointF(
        min(max(anchor.x(), rect.left()), rect.right()), min(max(anchor.y(), rect.top()), rect.bottom())
    )
    line = QLineF(nearest, anchor)
    if line.length() > 1.5 * max(radius + 3, 7) + 3:
        line.setLength(line.length() - radius - 1)
        painter.setPen(QPen(colour, 0.8))
        painter.drawLine(line)
