"""Shortening a label to the room that it has."""

import re

from PySide6.QtCore import Qt
from PySide6.QtGui import QFontMetricsF

_ANSWER_SHARE = 0.8


def shortened(text: str, metrics: QFontMetricsF, width: float) -> str:
    """In variable=category the variable gives way first, since the category tells its points apart."""
    text = " ".join(text.split())
    width = width + 1
    if metrics.horizontalAdvance(text) <= width:
        return text
    parts = re.fullmatch(r"([^=]*[^= ])(=[^= ].*)", text)
    if parts is None:
        return metrics.elidedText(text, Qt.TextElideMode.ElideMiddle, width)
    variable, category = parts.groups()
    room = max(_ANSWER_SHARE * width, width - metrics.horizontalAdvance(variable))
    category = metrics.elidedText(category, Qt.TextElideMode.ElideRight, room)
    rest = width - metrics.horizontalAdvance(category) + 0.1
    return metrics.elidedText(variable, Qt.TextElideMode.ElideRight, rest) + category
