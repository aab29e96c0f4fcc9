"""A label's text, broken into lines and measured."""

import re

from PySide6.QtGui import QFont, QFontMetricsF

from cadesk.base.records import record
from cadesk.figures.description import Typeface
from cadesk.ui.render.style import Style
from cadesk.ui.widgets.eliding import shortened

MAX_LINES = 3
LINE_SHARE = 0.88  # of a font's height, which has more space in it than a label needs
_WRAPS_AT_LINES = 11  # a width, in heights of a line
_WORD = re.compile(r".+?(?:[ =_/]+|\.(?=[^\W\d])|$)")  # Odour.before.shaking is three words


@record(kw_only=True)
class LabelText:
    lines: tuple[str, ...]
    font: QFont
    width: float
    line_height: float

    @property
    def height(self) -> float:
        return self.line_height * len(self.lines)


class Typesetter:
    """For the labels of a frame that is `room` wide."""

    def __init__(self, style: Style, room: float) -> None:
        self._style = style
        self._room = room
        self._fonts: dict[Typeface, tuple[QFont, QFontMetricsF]] = {}

    def set(self, text: str, typeface: Typeface) -> LabelText:
        if typeface not in self._fonts:
            font = self._style.label_font(typeface)
            self._fonts[typeface] = font, QFontMetricsF(font)
        font, metrics = self._fonts[typeface]
        lines: tuple[str, ...] = (" ".join(text.split()),)
        width = metrics.horizontalAdvance(lines[0])
        wraps_at = min(_WRAPS_AT_LINES * metrics.height(), 0.45 * self._room)
        if width > wraps_at:
            lines = _wrapped(lines[0], metrics, wraps_at, widest=min(1.7 * wraps_at, 0.6 * self._room))
            width = max(map(metrics.horizontalAdvance, lines))
        return LabelText(lines=lines, font=font, width=width + 1, line_height=LINE_SHARE * metrics.height())


def _wrapped(text: str, metrics: QFontMetricsF, wraps_at: float, widest: float) -> tuple[str, ...]:
    """In as few lines as it takes, of about equal length. What needs too many is shortened first."""
    text = shortened(text, metrics, (MAX_LINES - 0.5) * widest)
    length = metrics.horizontalAdvance(text)
    even = length / min(-(-length // wraps_at), MAX_LINES)
    lines = [""]
    for word in _WORD.findall(text):
        overshoots = metrics.horizontalAdvance(lines[-1]) + metrics.horizontalAdvance(word) / 2 > even
        if lines[-1] and overshoots and len(lines) < MAX_LINES:
            lines.append("")
        lines[-1] += word
    return tuple(shortened(line, metrics, widest) for line in lines)
