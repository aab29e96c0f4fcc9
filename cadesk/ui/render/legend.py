"""The legend: in lines above the plot, or in a box where the user has dragged it."""

from PySide6.QtCore import QLineF, QPointF, QRectF, QSizeF
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen

from cadesk.base.records import record
from cadesk.figures.description import Bars, Colour, Figure, Heat, Ink, Markers
from cadesk.figures.entries import is_heading
from cadesk.figures.looks import Shape
from cadesk.ui.render import marks
from cadesk.ui.render.frame import MARGIN, Frame, write
from cadesk.ui.render.heat import heat_limit
from cadesk.ui.render.spots import Role, Spot
from cadesk.ui.render.style import Style
from cadesk.ui.widgets.eliding import shortened

LINE_SPACING = 1.3
_WIDEST_IN_LINES = 22
_PADDING = 5


@record(kw_only=True)
class _Entry:
    name: str
    shape: Shape
    ink: Colour
    key: str = ""
    hollow: bool = False
    section: int = 0  # counts the headings, for those that stand under one


def _entries(figure: Figure) -> list[_Entry]:
    """One for each layer, with the muted ones last, and then each heading with what it heads."""
    entries: dict[str, _Entry] = {}
    headings: list[Markers | Bars] = []
    for layer in figure.layers if figure.has_legend else ():
        if isinstance(layer, Heat):
            limit = heat_limit(layer)
            entries["low"] = _Entry(name=f"−{limit:.1f}", shape="square", ink=Ink.ROWS)
            entries["high"] = _Entry(name=f"+{limit:.1f}", shape="square", ink=Ink.COLUMNS)
        elif isinstance(layer, Markers | Bars) and layer.name:
            if is_heading(layer.entry):
                headings.append(layer)
            is_headed = bool(headings) and layer.within == headings[-1].within
            entry = _Entry(
                section=len(headings) if is_headed else 0,
                name=figure.legend.get(layer.name, layer.name),
                shape=layer.shape if isinstance(layer, Markers) else "square",
                ink=layer.ink,
                key=layer.entry,
                hollow=isinstance(layer, Markers) and layer.hollow,
            )
            entries.setdefault(f"{layer.entry} {layer.name} {entry.section}", entry)
    found = sorted(entries.values(), key=lambda entry: (entry.section, entry.ink is Ink.MUTED))
    is_self_evident = len(found) == 1 and found[0].shape == "none"
    return [] if is_self_evident else found


class Legend:
    def __init__(self, figure: Figure, style: Style, page: QRectF) -> None:
        self._style = style
        self._place = figure.legend_place
        self._metrics = QFontMetricsF(style.font)
        self._line = LINE_SPACING * self._metrics.height()
        self._indent = 3.5 * style.radius + 2
        self._room = page.width() - 2 * MARGIN - 3 * self._line
        self._lines: list[list[_Entry]] = []
        used = self._room
        for entry in _entries(figure):
            if self._place or is_heading(entry.key) or used + self._width(entry) > self._room:
                self._lines.append([])
                used = 0
            self._lines[-1].append(entry)
            used += self._width(entry) + self._line / 2

    @property
    def lines_above(self) -> int:
        return 0 if self._place else len(self._lines)

    def box(self, frame: Frame) -> QRectF | None:
        """Of a legend that was dragged. It stays within the frame."""
        if not (self._place and self._lines):
            return None
        width = max(self._width(entry) for (entry,) in self._lines) + 2 * _PADDING
        size = QSizeF(width, self._line * len(self._lines) + _PADDING)
        rect = frame.rect
        left = min(rect.left() + self._place[0] * rect.width(), rect.right() - size.width() - 2)
        top = min(rect.top() + self._place[1] * rect.height(), rect.bottom() - size.height() - 2)
        return QRectF(QPointF(max(left, rect.left() + 2), max(top, rect.top() + 2)), size)

    def paint(self, painter: QPainter, frame: Frame) -> list[Spot]:
        painter.setFont(self._style.font)
        box = self.box(frame)
        if box:
            backing = QColor(self._style.background)
            backing.setAlphaF(0.9)
            painter.setPen(QPen(self._style.rule, 1))
            painter.setBrush(backing)
            painter.drawRect(box)
        top = box.top() + _PADDING / 2 if box else frame.rect.top() - self._line * (len(self._lines) + 0.1)
        spots = []
        for number, entries in enumerate(self._lines):
            length = sum(map(self._width, entries)) + self._line / 2 * (len(entries) - 1)
            left = box.left() + _PADDING if box else frame.rect.right() - length
            for entry in entries:
                rect = QRectF(left, top + number * self._line, self._width(entry), self._line)
                self._paint_entry(painter, entry, rect)
                spots.append(Spot(role=Role.ENTRY, rect=rect, text=entry.name, key=entry.key))
                left = rect.right() + self._line / 2
        return spots

    def _text(self, entry: _Entry) -> str:
        room = min(_WIDEST_IN_LINES * self._metrics.height(), self._room - self._indent - 2)
        return shortened(entry.name, self._metrics, room)

    def _width(self, entry: _Entry) -> float:
        indent = 0 if is_heading(entry.key) else self._indent
        return indent + self._metrics.horizontalAdvance(self._text(entry))

    def _paint_entry(self, painter: QPainter, entry: _Entry, rect: QRectF) -> None:
        style = self._style
        colour = style.colour(entry.ink)
        y = rect.center().y()
        if is_heading(entry.key):
            painter.setPen(style.text)
            write(painter, self._text(entry), rect.left(), y, align=0)
            return
        if entry.shape == "none":
            arrow = QLineF(rect.left() - 2, y, rect.left() + self._indent - 4, y)
            marks.paint_lines(painter, [arrow], QPen(colour, 1.2), are_arrows=True)
        else:
            x = rect.left() + 1.5 * style.radius
            marks.paint_shape(painter, entry.shape, x, y, style.radius, colour, entry.hollow)
        painter.setPen(style.text)
        write(painter, self._text(entry), rect.left() + self._indent, y, align=0)
