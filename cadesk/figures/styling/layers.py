"""A figure with its layers shown, labelled and styled as the user has chosen."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

import numpy as np

from cadesk.base.changes import changed
from cadesk.engine.arrays import Floats, Ints
from cadesk.figures.description import Bars, Figure, Heat, Layer, Listed, Mark, Markers, Need, Typeface
from cadesk.figures.entries import is_heading
from cadesk.figures.looks import LayerLook
from cadesk.figures.view import View

USUAL_LABEL_COUNT = 10


def listed_layers(figure: Figure, view: View) -> tuple[Listed, ...]:
    """Hidden ones too, with the names and looks that the user gave them."""
    found = []
    for line in figure.listed or _own_layers(figure):
        own = view.layer(line.entry)
        found.append(
            replace(
                line,
                name=view.entry_names.get(line.entry) or view.legend.get(line.name, line.name),
                ink=own.colour or line.ink,
                shape=own.shape or line.shape,
                is_shown=line.is_shown and own.shown is not False,
            )
        )
    return tuple(found)


def _own_layers(figure: Figure) -> Iterator[Listed]:
    """Of a figure that does not list them itself."""
    seen = {""}
    for layer in figure.layers:
        if not isinstance(layer, Markers | Bars) or layer.entry in seen or is_heading(layer.entry):
            continue
        seen.add(layer.entry)
        if isinstance(layer, Bars):
            yield Listed(entry=layer.entry, name=layer.name or "Bars", ink=layer.ink)
        else:
            name = layer.name or "Points"
            yield Listed(entry=layer.entry, name=name, ink=layer.ink, shape=layer.shape, hollow=layer.hollow)


def shown_names(figure: Figure, view: View) -> dict[str, str]:
    """By a layer's own name, the one that the user gave it."""
    names = dict(view.legend)
    for layer in figure.layers:
        if isinstance(layer, Markers | Bars) and layer.name and layer.entry in view.entry_names:
            names[layer.name] = view.entry_names[layer.entry]
    return names


def is_hidden(layer: Layer, view: View) -> bool:
    if isinstance(layer, Heat):
        return False
    return any(view.layer(entry).shown is False for entry in (layer.entry, *layer.within))


def look_of(mark: Mark, view: View) -> LayerLook:
    """Its own, over those of the layers that hold it."""
    looks = [view.layer(entry) for entry in (mark.entry, *mark.within)]
    if mark.is_group and mark.within:
        looks[-1] = changed(looks[-1], colour=None, shape=None)
    found = LayerLook()
    for look in reversed(looks):
        found = look.over(found)
    return found


def styled_layers(layers: list[Layer], view: View) -> list[Layer]:
    if not view.layers:
        return layers
    important = _most_important(layers, view)
    styled: list[Layer] = []
    for at, layer in enumerate(layers):
        if isinstance(layer, Heat):
            styled.append(layer)
            continue
        look = look_of(layer, view)
        if isinstance(layer, Markers):
            layer = _styled_markers(layer, look, important.get(at))
        styled.append(replace(layer, ink=look.colour or layer.ink))
    return styled


def _styled_markers(markers: Markers, look: LayerLook, important: Ints | None) -> Markers:
    need = markers.need
    if look.labels == "all":
        need = Need.ASKED
    elif look.labels in ("none", "chosen"):
        need = Need.NONE
    elif important is not None:
        need = np.zeros(len(markers.xy), int)
        need[important] = Need.ASKED
    return replace(
        markers,
        need=need,
        shape=look.shape or markers.shape,
        sizes=resized(markers, look.size),
        typeface=Typeface(family=look.font_family, size=look.font_size, italic=bool(look.italic)),
    )


def resized(markers: Markers, percent: int | None) -> Floats | None:
    if percent is None:
        return markers.sizes
    return (np.ones(len(markers.xy)) if markers.sizes is None else markers.sizes) * (percent / 100)


def _most_important(layers: list[Layer], view: View) -> dict[int, Ints]:
    """By a layer's position, its points among the most important of the set whose look asks for that."""
    sets: dict[str, dict[int, Markers]] = {}
    for at, layer in enumerate(layers):
        if isinstance(layer, Markers) and layer.labels:
            deciding = next((entry for entry in (layer.entry, *layer.within) if view.layer(entry).labels), "")
            if view.layer(deciding).labels == "important":
                sets.setdefault(deciding, {})[at] = layer
    found: dict[int, Ints] = {}
    for entry, members in sets.items():
        owners = np.concatenate([np.full(len(one.xy), at) for at, one in members.items()])
        positions = np.concatenate([np.arange(len(one.xy)) for one in members.values()])
        importance = np.concatenate([one.importance for one in members.values()])
        ranked = np.argsort(-importance, kind="stable")
        named = (at for at in ranked if members[owners[at]].labels[positions[at]])
        best = np.fromiter(islice(named, view.layer(entry).label_count or USUAL_LABEL_COUNT), int)
        found |= {at: positions[best[owners[best] == at]] for at in members}
    return found
