"""A category that stands at one place as a row and as a column needs one label."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from cadesk.figures.description import Layer, Markers
from cadesk.figures.styling.layers import look_of
from cadesk.figures.view import View
from cadesk.results.parts.cells import Cells
from cadesk.results.result import Result


def named_once(layers: Sequence[Layer], result: Result, view: View) -> list[Layer]:
    """Layers whose labels the user has chosen keep them all."""
    cells = result.part(Cells)
    if cells is None or cells.diagonal is None or not result.fit.is_constrained:
        return list(layers)
    seen: set[tuple[frozenset[str], bytes]] = set()
    named: list[Layer] = []
    for layer in layers:
        if isinstance(layer, Markers) and layer.labels and look_of(layer, view).labels is None:
            labels = []
            for label, place in zip(layer.labels, layer.xy.round(9) + 0.0, strict=True):
                # Tied categories share a label, in the order of their own side.
                spot = (frozenset(label.casefold().split(", ")), place.tobytes())
                labels.append("" if spot in seen else label)
                seen.add(spot)
            layer = replace(layer, labels=labels)
        named.append(layer)
    return named


def have_one_place(result: Result, view: View) -> bool:
    """Whether each row of a square table lies on its own column, in the axes shown."""
    cells = result.part(Cells)
    if cells is None or cells.diagonal is None or not result.fit.is_constrained:
        return False
    rows, columns = result.active
    partner = dict(cells.diagonal.cells)
    own = [columns.categories.index.get(partner.get(key, ""), -1) for key in rows.categories.keys]
    axes = view.axes(result)
    return min(own) >= 0 and np.allclose(rows.principal[:, axes], columns.principal[own][:, axes])
