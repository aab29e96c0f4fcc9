"""The texts and arrows that a user has drawn on a figure."""

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, QSizeF
from PySide6.QtGui import QFontMetricsF, QPainter, QPen

from cadesk.figures.description import Figure
from cadesk.figures.looks import Position
from cadesk.ui.render import marks
from cadesk.ui.render.frame import Frame, write
from cadesk.ui.render.spots import Role, Spot
from cadesk.ui.render.style import Style

_HANDLE = QSizeF(14, 14)
_HANDLES_ALONG_AN_ARROW = 30


def _pixel(place: Position, frame: Frame) -> QPointF:
    return QPointF(*frame.to_pixels(np.array(place)))


def _around(centre: QPointF, size: QSizeF) -> QRectF:
    return QRectF(centre - QPointF(size.width(), size.height()) / 2, size)


def drawn_arrows(figure: Figure, frame: Frame) -> list[QLineF]:
    return [QLineF(_pixel(one.at, frame), _pixel(one.tip, frame)) for one in figure.annotations if one.tip]


def annotation_spots(figure: Figure, frame: Frame, style: Style) -> list[Spot]:
    """An arrow is held by its tip, or anywhere along its shaft."""
    metrics = QFontMetricsF(style.font)
    spots = []
    for one in figure.annotations:
        start = _pixel(one.at, frame)
        if one.tip is None:
            rect = _around(start, QSizeF(metrics.horizontalAdvance(one.text) + 6, metrics.height()))
            spots.append(Spot(role=Role.ANNOTATION, rect=rect, text=one.text, annotation=one))
            continue
        shaft = QLineF(start, _pixel(one.tip, frame))
        spots.append(Spot(role=Role.ARROW_TIP, rect=_around(shaft.p2(), _HANDLE), annotation=one))
        for share in np.linspace(0, 1, _HANDLES_ALONG_AN_ARROW).tolist():
            spots.append(
                Spot(role=Role.ANNOTATION, rect=_around(shaft.pointAt(share), _HANDLE), annotation=one)
            )
    return spots


def paint_annotations(painter: QPainter, figure: Figure, frame: Frame, style: Style) -> None:
    if arrows := drawn_arrows(figure, frame):
        marks.paint_lines(painter, arrows, QPen(style.text, 1.6), are_arrows=True)
    painter.setFont(style.font)
    painter.setPen(style.text)
    for one in figure.annotations:
        if one.text:
            centre = _pixel(one.at, frame)
            write(painter, one.text, centre.x(), centre.y())
