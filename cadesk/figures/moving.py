"""A figure on its way from one solution to the next."""

from dataclasses import replace

import numpy as np

from cadesk.engine.arrays import Floats
from cadesk.figures.description import Figure, Layer, Markers, Segments

MAX_MOVING_POINTS = 2000


def on_the_way(before: Figure, after: Figure, share: float) -> Figure:
    """`after`, with its points a `share` of the way from where `before` had them. New points are in place."""
    old = _places(before)
    new = _places(after)
    still_to_go = {key: (1 - share) * (old[key] - new[key]) for key in new.keys() & old.keys()}

    def shifts(keys: list[str]) -> Floats:
        return np.array([still_to_go.get(key, (0, 0)) for key in keys]).reshape(-1, 2)

    layers: list[Layer] = []
    for layer in after.layers:
        if isinstance(layer, Markers) and 0 < len(layer.keys) <= MAX_MOVING_POINTS:
            layer = replace(layer, xy=layer.xy + shifts(list(layer.keys)))
        elif isinstance(layer, Segments) and layer.ties:
            if len(layer.ties) == 2:
                layer = replace(layer, start=layer.start + shifts(list(layer.ties[0])))
            layer = replace(layer, end=layer.end + shifts(list(layer.ties[-1])))
        layers.append(layer)
    x, y = (1 - share) * np.array(before.ranges) + share * np.array(after.ranges)
    return replace(
        after,
        layers=tuple(layers),
        x=replace(after.x, limits=(x[0], x[1])),
        y=replace(after.y, limits=(y[0], y[1])),
    )


def have_same_labels(before: Figure, after: Figure) -> bool:
    """Whether each layer has the same points, by the same names."""

    def names(layer: Layer) -> object:
        if not isinstance(layer, Markers):
            return type(layer)
        if len(layer.keys) > MAX_MOVING_POINTS:
            return len(layer.xy)
        return len(layer.xy), list(layer.keys), list(layer.labels)

    return list(map(names, before.layers)) == list(map(names, after.layers))


def _places(figure: Figure) -> dict[str, Floats]:
    return {
        key: place
        for layer in figure.layers
        if isinstance(layer, Markers) and len(layer.keys) <= MAX_MOVING_POINTS
        for key, place in zip(layer.keys, layer.xy, strict=False)
    }
