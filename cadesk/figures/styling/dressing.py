"""A figure with all of the user's changes to its marks, and a caption that owns up to what they hide."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from cadesk.base.messages import counted, joined
from cadesk.figures.description import Figure, Ink, Listed, Markers
from cadesk.figures.entries import PATHS
from cadesk.figures.styling.layers import (
    USUAL_LABEL_COUNT,
    is_hidden,
    listed_layers,
    shown_names,
    styled_layers,
)
from cadesk.figures.styling.points import path_lines, takes_point_looks, with_point_looks, without_points
from cadesk.figures.view import View
from cadesk.tables.texts import MAX_LISTED, among


def dressed(figure: Figure, view: View) -> Figure:
    looks = view.points if takes_point_looks(figure) else {}
    layers = [layer for layer in figure.layers if not is_hidden(layer, view)]
    hidden_keys = {key for key, look in looks.items() if look.hidden}
    hidden_points = {
        layer.keys[at]
        for layer in (layers if hidden_keys else ())
        if isinstance(layer, Markers)
        for at in among(layer.keys, hidden_keys).nonzero()[0].tolist()
    }
    layers = without_points(layers, hidden_points, _keys_of_hidden_layers(figure, view))
    listed = listed_layers(figure, view)
    if paths := list(path_lines(layers, view.paths if figure.axes else ())):
        look = view.layer(PATHS)
        listed += (
            Listed(entry=PATHS, name="Paths", ink=look.colour or Ink.SIXTH, is_shown=look.shown is not False),
        )
        layers = [*(path for path in paths if not is_hidden(path, view)), *layers]
    layers = with_point_looks(styled_layers(layers, view), looks)
    return replace(
        figure,
        layers=tuple(layers),
        listed=listed,
        caption=" ".join([figure.caption, *_choices(listed, view, len(hidden_points))]).lstrip(),
        highlighted={key for key, look in looks.items() if look.highlighted},
        legend=shown_names(figure, view),
        has_legend=view.has_legend,
    )


def _choices(listed: Sequence[Listed], view: View, hidden_count: int) -> Iterator[str]:
    hidden = [line.name for line in listed if line.shape and view.layer(line.entry).shown is False]
    if hidden_count:
        hidden.append(counted(hidden_count, "chosen point"))
    if hidden:
        yield f"Not shown: {joined(hidden)}."
    for line in listed:
        look = view.layer(line.entry)
        if line.is_shown and look.labels == "important":
            yield f"Labelled in {line.name}: the {look.label_count or USUAL_LABEL_COUNT} most important."
        elif line.is_shown and look.labels == "chosen":
            yield f"Labelled in {line.name}: chosen points."


def _keys_of_hidden_layers(figure: Figure, view: View) -> set[str]:
    """Those that no other layer shows. Nothing is tied to the points of a cloud."""
    markers = [one for one in figure.layers if isinstance(one, Markers) and len(one.keys) <= MAX_LISTED]
    keys = {key for layer in markers if is_hidden(layer, view) for key in layer.keys}
    for layer in markers if keys else ():
        if not is_hidden(layer, view):
            keys.difference_update(layer.keys)
    return keys
