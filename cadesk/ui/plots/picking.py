"""What lies under the mouse."""

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPolygonF

from cadesk.analyses.base.method import CellKey
from cadesk.base.records import record
from cadesk.figures.description import Bars, Figure, Heat, Markers
from cadesk.ui.render.frame import Frame
from cadesk.ui.render.marks import bar_rects

REACH = 9


@record
class Hit:
    """`keys` holds every point on the spot, since tied points lie on top of each other."""

    tip: str
    keys: tuple[str, ...] = ()
    cell: CellKey | None = None


def hit_at(figure: Figure, frame: Frame, point: QPointF, only_layer: int | None = None) -> Hit | None:
    if not frame.rect.contains(point):
        return None
    best = None
    nearest = float(REACH)
    for layer in figure.layers if only_layer is None else [figure.layers[only_layer]]:
        if isinstance(layer, Markers) and len(layer.xy):
            distance = np.hypot(*(frame.to_pixels(layer.xy) - (point.x(), point.y())).T)
            at = int(distance.argmin())
            if distance[at] <= nearest:
                together = np.flatnonzero(distance <= distance[at] + 1e-6).tolist()
                keys = tuple(layer.keys[one] for one in together) if layer.keys else ()
                tips = [layer.tip(one) for one in together[:3]] if layer.tip else []
                best = Hit("\n\n".join(tips), keys)
                nearest = float(distance[at])
        elif isinstance(layer, Bars):
            for at, rect in enumerate(bar_rects(layer, frame)):
                if rect.adjusted(-1, -2, 4, 1).contains(point):
                    return Hit(layer.tip(at) if layer.tip else "", tuple(layer.keys[at : at + 1]))
        elif isinstance(layer, Heat):
            x, y = frame.to_data(point)
            row, column = round(-y), round(x)
            if 0 <= row < len(layer.row_keys) and 0 <= column < len(layer.column_keys):
                cell = layer.row_keys[row], layer.column_keys[column]
                return Hit(layer.tip(row * len(layer.column_keys) + column), cell=cell)
    return best


def keys_within(figure: Figure, frame: Frame, lasso: QPolygonF) -> set[str]:
    keys = set()
    bounds = Frame(rect=lasso.boundingRect(), x=frame.x, y=frame.y)
    for layer in figure.layers:
        if isinstance(layer, Markers) and layer.keys:
            pixels = frame.to_pixels(layer.xy)
            for at in np.flatnonzero(bounds.holds(pixels)).tolist():
                if lasso.containsPoint(QPointF(*pixels[at]), Qt.FillRule.OddEvenFill):
                    keys.add(layer.keys[at])
    return keys
