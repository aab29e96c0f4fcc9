"""The colours and shapes on offer, with small pictures of them."""

from PySide6.QtCore import QLineF, Qt
from PySide6.QtGui import QColor, QIcon, QPainter, QPen, QPixmap
from PySide6.QtWidgets import QColorDialog, QWidget

from cadesk.figures.looks import Shape
from cadesk.ui.render.marks import paint_lines, paint_shape

COLOURS = {
    "#0068a5": "Blue",
    "#c44e00": "Orange",
    "#007a5a": "Green",
    "#a8487f": "Pink",
    "#8a6d00": "Olive",
    "#5b3fb0": "Violet",
    "#c01020": "Red",
    "#008a9e": "Turquoise",
    "#000000": "Black",
    "#8c8c8c": "Grey",
}
SHAPES: dict[Shape, str] = {
    "circle": "Circle",
    "triangle": "Triangle",
    "square": "Square",
    "diamond": "Diamond",
    "down": "Wedge",
    "plus": "Cross",
    "none": "Label only",
}
_SIDE = 16
_DENSITY = 2


def swatch(
    colour: QColor, shape: Shape | None = "square", hollow: bool = False, paper: QColor | None = None
) -> QIcon:
    """Points of no shape are the tips of arrows, and a layer without points is drawn in lines."""
    pixmap = QPixmap(_DENSITY * _SIDE, _DENSITY * _SIDE)
    pixmap.setDevicePixelRatio(_DENSITY)
    pixmap.fill(paper or Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if shape is None or shape == "none":
            paint_lines(
                painter, [QLineF(2, _SIDE - 4, _SIDE - 2, 4)], QPen(colour, 1.3), are_arrows=bool(shape)
            )
        else:
            paint_shape(painter, shape, _SIDE / 2, _SIDE / 2, 4.6, colour, hollow)
    icon = QIcon(pixmap)
    icon.addPixmap(pixmap, QIcon.Mode.Selected)  # or Qt would tint it
    return icon


def ask_for_colour(parent: QWidget, now: str | None) -> str | None:
    colour = QColorDialog.getColor(QColor(now or "#0068a5"), parent, "Colour")
    return colour.name() if colour.isValid() else None
