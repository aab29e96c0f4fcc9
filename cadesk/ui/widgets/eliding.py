"""Shortening a label to the room that it has."""

import re

from PySide6.QtCore import Qt
from PySide6.QtGui import QFontMetricsF

_ANSWER_SHARE = 0.8


def shortened(text: str, metrics: QFontMetricsF, width: float) -> str:
    """In variable=category the variable gives way first, since the category tells its points apart."""
    text, width = " ".join(text.split()), width + 1
    if metrics.horizontalAdvance(text) <= width:
        return text
    if not (parts := re.fullmatch(r"([^=]*[^= ])(=[^= ].*)", text)):
        return metrics.elidedText(text, Qt.TextElideMode.ElideMiddle, width)
    room = max(_ANSWER_SHARE * width, width - metrics.horizontalAdvance(parts[1]))
    answer = metrics.elidedText(parts[2], Qt.TextElideMode.ElideRight, room)
    rest = width - metrics.horizontalAdvance(answer) + 0.1
    return metrics.elidedText(parts[1], Qt.TextElideMode.ElideRight, rest) + answer
