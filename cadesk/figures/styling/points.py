"""A figure's layers with single points hidden, labelled, restyled or joined as the user has chosen."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from cadesk.base.changes import changed
from cadesk.engine.arrays import Floats, Mask
from cadesk.figures.description import Figure, Ink, Layer, Markers, Need, Outlines, Segments
from cadesk.figures.entries import PATHS
from cadesk.figures.looks import PointLook
from cadesk.figures.styling.layers import resized
from cadesk.tables.texts import among, taken

_PLAIN = PointLook()
_HIGHLIGHTED_SIZE = 130


def takes_point_looks(figure: Figure) -> bool:
    """On an axis of categories, each point is one of a row that would make no sense without it."""
    return not figure.x.ticks


def without_points(layers: list[Layer], keys: Collection[str], also_lines_of: Collection[str]) -> list[Layer]:
    """What is tied to a point goes with it, also if that went with a whole layer (`also_lines_of`)."""
    if not (keys or also_lines_of):
        return layers
    gone = {*keys, *also_lines_of}
    left: list[Layer] = []
    for layer in layers:
        if isinstance(layer, Markers | Segments | Outlines):
            masks = [among(tied, gone) for tied in layer.ties]
            if isinstance(layer, Markers) and layer.keys:
                masks.append(among(layer.keys, keys))
            if any(mask.any() for mask in masks):
                layer = layer.take(np.flatnonzero(~np.any(masks, axis=0)))
        left.append(layer)
    return left


def with_point_looks(layers: list[Layer], looks: Mapping[str, PointLook]) -> list[Layer]:
    """Points with looks of their own are drawn last, each as a layer that the legend does not list."""
    visible = {key: changed(look, group=None) for key, look in looks.items()}
    visible = {key: look for key, look in visible.items() if look != _PLAIN}
    if not visible:
        return layers
    plain: list[Layer] = []
    own: list[Layer] = []
    for layer in layers:
        if isinstance(layer, Markers) and (is_own := among(layer.keys, visible)).any():
            plain.append(layer.take(np.flatnonzero(~is_own)))
            own += _restyled_markers(layer, is_own, visible)
        elif isinstance(layer, Segments) and layer.arrows and layer.ties:
            is_own = among(layer.ties[0], visible)
            plain.append(layer.take(np.flatnonzero(~is_own)))
            own += _restyled_arrows(layer, is_own, visible)
        else:
            plain.append(layer)
    return plain + own


def _restyled_markers(markers: Markers, is_own: Mask, looks: Mapping[str, PointLook]) -> Iterator[Markers]:
    alike: dict[PointLook, list[int]] = {}
    for at in np.flatnonzero(is_own).tolist():
        alike.setdefault(looks[markers.keys[at]], []).append(at)
    for look, chosen in alike.items():
        part = markers.take(np.array(chosen))
        need = part.need
        if look.labelled is False:
            need = Need.NONE
        elif look.labelled or look.highlighted:
            need = Need.INSISTED
        yield replace(
            part,
            name="",
            ink=look.colour or part.ink,
            shape=look.shape or part.shape,
            labels=[look.text] * len(chosen) if look.text else part.labels,
            need=need,
            typeface=replace(part.typeface, bold=look.highlighted),
            sizes=resized(part, look.size or (_HIGHLIGHTED_SIZE if look.highlighted else None)),
            opacity=None if look.highlighted else part.opacity,
        )


def _restyled_arrows(arrows: Segments, is_own: Mask, looks: Mapping[str, PointLook]) -> Iterator[Segments]:
    for at in np.flatnonzero(is_own).tolist():
        look = looks[arrows.ties[0][at]]
        width = arrows.width * (look.size or 100) / 100 * (1.6 if look.highlighted else 1)
        yield replace(arrows.take(np.array([at])), ink=look.colour or arrows.ink, width=width)


def path_lines(layers: list[Layer], paths: Sequence[Sequence[str]]) -> Iterator[Segments]:
    """Through those of each path's points that are drawn, with an arrowhead at the end."""
    wanted = {key for path in paths for key in path}
    place_of: dict[str, Floats] = {}
    for layer in layers if wanted else ():
        if isinstance(layer, Markers):
            chosen = np.flatnonzero(among(layer.keys, wanted))
            place_of = dict(zip(taken(layer.keys, chosen), layer.xy[chosen], strict=True)) | place_of
    for path in paths:
        xy = np.array([place_of[key] for key in path if key in place_of])
        if len(xy) > 1:
            yield Segments(xy[:-2], xy[1:-1], ink=Ink.SIXTH, entry=PATHS, width=1.3)
            yield Segments(xy[-2:-1], xy[-1:], ink=Ink.SIXTH, entry=PATHS, width=1.3, arrows=True)
