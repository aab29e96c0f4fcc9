"""Drawing the title, the axes' titles, the names of their ends, and the caption."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QPainter

from cadesk.figures.description import Axis, Figure
from cadesk.ui.render.frame import (
    MARGIN,
    WRAPPED,
    Y_TITLE_SHARE,
    caption_height,
    ends_room,
    text_height,
    write,
)
from cadesk.ui.render.spots import Role, Spot
from cadesk.ui.render.style import Style
from cadesk.ui.widgets.eliding import shortened

_CENTRED = Qt.TextFlag.TextWordWrap | Qt.AlignmentFlag.AlignHCenter


def paint_titles(
    painter: QPainter, figure: Figure, rect: QRectF, page: QRectF, style: Style, bottom: float
) -> list[Spot]:
    """`rect` is the frame's, and `bottom` where the caption begins."""
    painter.setPen(style.text)
    painter.setFont(style.font)
    spots = _paint_across(painter, figure.x, rect, style, bottom)
    spots += _paint_upright(painter, figure.y, rect, page, style)
    font = style.sized(1.2, bold=True)
    painter.setFont(font)
    box = QRectF(rect.left(), MARGIN, rect.width(), text_height(figure.title, font, rect.width()))
    painter.drawText(box, WRAPPED | Qt.TextFlag.TextDontClip, figure.title)
    return [*spots, Spot(role=Role.TITLE, rect=box, text=figure.title)]


def _paint_across(painter: QPainter, axis: Axis, rect: QRectF, style: Style, bottom: float) -> list[Spot]:
    height = text_height(axis.title, style.font, rect.width())
    title = QRectF(rect.left(), bottom - height - 2, rect.width(), height)
    painter.drawText(title, _CENTRED | Qt.TextFlag.TextDontClip, axis.title)
    room = ends_room(axis, style)
    ends = QRectF(rect.left(), title.top() - room - 2, rect.width(), room)
    _paint_ends(painter, axis, ends, style)
    return [Spot(role=Role.X_TITLE, rect=title, text=axis.title), Spot(role=Role.AXIS_ENDS, rect=ends)]


def _paint_upright(painter: QPainter, axis: Axis, rect: QRectF, page: QRectF, style: Style) -> list[Spot]:
    room = Y_TITLE_SHARE * page.height()
    length = min(QFontMetricsF(style.font).horizontalAdvance(axis.title), room)
    height = text_height(axis.title, style.font, room)
    middle = max(rect.center().y(), length / 2 + 2)
    painter.save()
    painter.rotate(-90)  # what was up is now to the right
    painter.drawText(QRectF(-middle - room / 2, MARGIN, room, rect.left()), _CENTRED, axis.title)
    _paint_ends(
        painter, axis, QRectF(-rect.bottom(), MARGIN + height, rect.height(), ends_room(axis, style)), style
    )
    painter.restore()
    title = QRectF(MARGIN, middle - length / 2, height, length)
    ends = QRectF(title.right(), rect.top(), ends_room(axis, style), rect.height())
    return [Spot(role=Role.Y_TITLE, rect=title, text=axis.title), Spot(role=Role.AXIS_ENDS, rect=ends)]


def _paint_ends(painter: QPainter, axis: Axis, box: QRectF, style: Style) -> None:
    low, high = axis.ends
    metrics = QFontMetricsF(style.font)
    room = box.width() / (2 if low and high else 1) - 2 * metrics.height()
    if low:
        write(painter, f"← {shortened(low, metrics, room)}", box.left(), box.center().y(), align=0)
    if high:
        write(painter, f"{shortened(high, metrics, room)} →", box.right(), box.center().y(), align=1)


def caption_top(caption: str, page: QRectF, style: Style) -> float:
    return page.bottom() - MARGIN - caption_height(caption, page, style)


def paint_caption(painter: QPainter, caption: str, page: QRectF, style: Style, top: float) -> None:
    painter.setFont(style.sized(0.92))
    painter.setPen(style.faint_text)
    box = QRectF(MARGIN, top + 2, page.width() - 2 * MARGIN, page.bottom() - top)
    painter.drawText(box, WRAPPED | Qt.TextFlag.TextDontClip, caption)
