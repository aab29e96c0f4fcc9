"""Drawing the labels that have found a place, and naming selected points that have none."""

from collections.abc import Collection

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen

from cadesk.figures.description import Figure, Ink, Layer, Markers, Outlines, Segments
from cadesk.tables.texts import among
from cadesk.ui.render.frame import Frame, write
from cadesk.ui.render.labelling import Labelling, PlacedLabel
from cadesk.ui.render.style import Style
from cadesk.ui.widgets.eliding import shortened

MAX_CALLOUTS = 8


def paint_labels(painter: QPainter, figure: Figure, frame: Frame, labelling: Labelling, style: Style) -> None:
    painter.setPen(QPen(style.leader, 0.7))
    painter.drawLines([label.leader for label in labelling.labels if label.leader is not None])
    has_lines = any(map(_is_not_avoided, figure.layers))
    is_busy = has_lines or labelling.has_backdrop or figure.has_lanes
    x, y = frame.to_pixels(np.zeros(2))
    backing = QColor(style.background)
    backing.setAlphaF(0.8)
    for label in labelling.labels:
        layer = figure.layers[label.layer]
        assert isinstance(layer, Markers)
        rect = label.rect
        is_on_axis = rect.left() < x < rect.right() or rect.top() < y < rect.bottom()
        if is_busy or is_on_axis or layer.shape == "none":
            painter.fillRect(rect, backing)
        # Text needs more contrast than its marker.
        opacity = 1.0 if layer.opacity is None else (1 + float(layer.opacity[label.at])) / 2
        painter.setPen(style.faint_text if layer.ink is Ink.MUTED else style.colour(layer.ink, opacity))
        _write_lines(painter, label)


def _is_not_avoided(layer: Layer) -> bool:
    return isinstance(layer, Outlines) or (isinstance(layer, Segments) and not layer.arrows)


def _write_lines(painter: QPainter, label: PlacedLabel) -> None:
    """Several lines are flush with the side that faces their point."""
    rect = label.rect
    painter.setFont(label.text.font)
    align = 0.5
    if label.anchor.x() < rect.left() + rect.width() / 4:
        align = 0
    elif label.anchor.x() > rect.right() - rect.width() / 4:
        align = 1
    for number, line in enumerate(label.text.lines):
        y = rect.top() + (number + 0.5) * label.text.line_height
        write(painter, line, rect.left() + align * rect.width(), y, align)


def paint_callouts(
    painter: QPainter,
    figure: Figure,
    frame: Frame,
    style: Style,
    labelling: Labelling,
    selected: Collection[str],
) -> None:
    """They lie over everything, so that selecting never moves a label."""
    nameless = (
        set(selected) - {label.key for label in labelling.labels} if len(selected) <= MAX_CALLOUTS else ()
    )
    metrics = QFontMetricsF(style.font)
    painter.setFont(style.font)
    for layer in figure.layers if nameless else ():
        if not (isinstance(layer, Markers) and layer.labels):
            continue
        for at in np.flatnonzero(among(layer.keys, nameless)).tolist():
            x, y = frame.to_pixels(layer.xy[at])
            text = shortened(layer.labels[at], metrics, frame.rect.width() / 2)
            if not (text and frame.rect.contains(x, y)):
                continue
            box = QRectF(
                x + 12, y - metrics.height() - 10, metrics.horizontalAdvance(text) + 10, metrics.height() + 4
            )
            if box.right() > frame.rect.right():
                box.moveRight(x - 12)
            if box.top() < frame.rect.top():
                box.moveTop(y + 6)
            painter.setPen(QPen(style.colour(layer.ink), 1))
            painter.setBrush(style.background)
            painter.drawRoundedRect(box, 3, 3)
            painter.setPen(style.text)
            write(painter, text, box.center().x(), box.center().y())
