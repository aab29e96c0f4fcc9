"""The one routine that draws a figure, whether on screen, in a file or on paper."""

from collections.abc import Collection
from dataclasses import dataclass

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from cadesk.figures.description import Bars, Figure, Heat, Ink, Markers, Outlines, Range, Segments, Shape
from cadesk.ui.render import marks
from cadesk.ui.render.frame import MARGIN, Frame, lay_out, paint_surroundings, write
from cadesk.ui.render.heat import heat_limit, paint_heat
from cadesk.ui.render.labelling import MAX_LABEL_WIDTH, PlacedLabel, paint_labels
from cadesk.ui.render.style import Style
from cadesk.ui.widgets.eliding import shortened

Zoom = tuple[Range, Range]


@dataclass(frozen=True)
class Drawn:
    """Where things ended up, for the mouse to find them."""

    frame: Frame
    labels: list[PlacedLabel]
    unplaced: int = 0  # labels that found no room


@dataclass(frozen=True, kw_only=True)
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
    is_lanes = (
        figure.y.ticks is not None
        and not figure.equal_units
        and any(isinstance(layer, Markers) for layer in figure.layers)
    )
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
            case Outlines():
                marks.paint_outlines(painter, layer, frame, style)
            case Bars():
                marks.paint_bars(painter, layer, frame, style, selected, lying=figure.y.ticks is not None)
            case Heat():
                paint_heat(painter, layer, frame, style)
    labels, unplaced = paint_labels(painter, figure, frame, style, selected, is_lanes)
    painter.restore()
    return Drawn(frame, labels, unplaced)


def _legend_entries(figure: Figure, style: Style) -> list[_Entry]:
    """One for each name, with the muted ones last."""
    entries: dict[str, _Entry] = {}
    for layer in figure.layers:
        if isinstance(layer, Markers) and layer.name and layer.shape != "none":
            name = figure.legend.get(layer.name, layer.name)
            entry = _Entry(name=name, shape=layer.shape, colour=style.colour(layer.ink), hollow=layer.hollow)
            entries.setdefault(layer.name, entry)
        elif isinstance(layer, Bars) and layer.name:
            name = figure.legend.get(layer.name, layer.name)
            entries[layer.name] = _Entry(name=name, shape="square", colour=style.colour(layer.ink))
        elif isinstance(layer, Heat):
            limit = heat_limit(layer)
            entries["low"] = _Entry(name=f"−{limit:.1f}", shape="square", colour=style.colour(Ink.ROWS))
            entries["high"] = _Entry(name=f"+{limit:.1f}", shape="square", colour=style.colour(Ink.COLUMNS))
    return sorted(entries.values(), key=lambda entry: entry.colour == style.colour(Ink.MUTED))


def _legend_lines(figure: Figure, style: Style, width: float) -> list[list[tuple[_Entry, float]]]:
    """Lines of entries, each with the width that it takes."""
    metrics = QFontMetricsF(style.font)
    lines: list[list[tuple[_Entry, float]]] = []
    used = width
    for entry in _legend_entries(figure, style):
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
            write(painter, shortened(entry.name, metrics, MAX_LABEL_WIDTH), x + 14, y, align=0)
            x += length
