"""The profiles of a table with three columns, or three rows, in their triangle (Borg & Groenen, 24.2)."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from cadesk.base.changes import changed
from cadesk.engine.arrays import Floats
from cadesk.engine.describing.projection import triangle_corners
from cadesk.figures.description import Axis, Figure, Ink, Layer, Listed, Markers, Need, Segments
from cadesk.figures.maps import captions
from cadesk.figures.maps.map import listed_sets
from cadesk.figures.maps.markers import set_markers
from cadesk.figures.maps.placing import Placed
from cadesk.figures.maps.series import series_of
from cadesk.figures.view import View
from cadesk.results.parts.cells import Cells
from cadesk.results.points import Points
from cadesk.results.result import Result

GRID_SHARES = (0.2, 0.4, 0.6, 0.8)
_GRID = "grid"
_MEAN = "mean profile"


def has_triangle(result: Result) -> bool:
    """Not of a subset, whose shares do not add up to 1."""
    cells = result.part(Cells)
    if cells is None or not result.axis_count or 3 not in cells.completed.shape:
        return False
    return bool(np.isclose(cells.completed.sum(), cells.total))


def triangle(result: Result, view: View) -> Figure:
    cells = result.required(Cells)
    has_three_columns = cells.completed.shape[1] == 3
    inside, outside = result.active if has_three_columns else result.active[::-1]
    counts = cells.completed if has_three_columns else cells.completed.T
    profiles = counts / counts.sum(axis=1, keepdims=True)
    mean = counts.sum(axis=0) / counts.sum()
    corners = triangle_corners(1 / mean if view.stretch_triangle else np.ones(3))
    corners = corners - mean @ corners
    view = changed(view, show="both", fade=None)
    axes = list(range(min(result.axis_count, 2)))
    layers = list(_grid(corners))
    sentences = [_how_to_read(view, is_filled=not cells.included.all())]
    parts = []
    for points, shares in ((inside, profiles), (outside, np.eye(3))):
        placed = Placed(points, np.arange(len(shares)), shares @ corners)
        own = series_of(placed, result, view)
        parts += [series for series in own if series.within]
        sentences += captions.encodings(placed, view, result)
        for markers in set_markers(placed, own, view, axes, result):
            markers = replace(markers, tip=partial(_tip, markers, points, shares, outside))
            is_insisted = points is outside and view.labels
            layers.append(replace(markers, need=Need.INSISTED) if is_insisted else markers)
    tip = _shares_in_words("Mean profile", mean, outside)
    layers.append(
        Markers("Mean profile", np.zeros((1, 2)), ink=Ink.SIXTH, entry=_MEAN, shape="plus", tip=lambda _: tip)
    )
    active = replace(
        result, points={name: one for name, one in result.points.items() if one.role == "active"}
    )
    return Figure(
        Axis(ticks=[]),
        Axis(ticks=[]),
        layers=tuple(layers),
        caption=" ".join(dict.fromkeys(sentences)),
        label_order="contribution",
        equal_units=True,
        listed=(
            *(line for line in listed_sets(active, view, parts) if line.shape),
            Listed(entry=_MEAN, name="Mean profile", ink=Ink.SIXTH, shape="plus"),
            Listed(entry=_GRID, name="Grid", ink=Ink.MUTED),
        ),
    )


def _how_to_read(view: View, is_filled: bool) -> str:
    sentences = [
        "A point’s share of a corner is 100% there and 0 on the opposite side, with a line every 20%."
    ]
    if view.stretch_triangle:
        sentences.append("The sides are stretched so that distances are chi-square distances.")
    if is_filled:
        sentences.append("Excluded cells count as in the completed table.")
    return " ".join(sentences)


def _grid(corners: Floats) -> Iterator[Layer]:
    following = np.roll(corners, 1, axis=0)
    preceding = np.roll(corners, 2, axis=0)
    starts = np.vstack([share * corners + (1 - share) * following for share in GRID_SHARES])
    ends = np.vstack([share * corners + (1 - share) * preceding for share in GRID_SHARES])
    yield Segments(starts, ends, ink=Ink.MUTED, entry=_GRID, faint=True)
    yield Segments(corners, following, ink=Ink.MUTED)


def _tip(markers: Markers, points: Points, shares: Floats, corners: Points, at: int) -> str:
    position = points.categories.index[markers.keys[at]]
    return _shares_in_words(points.categories.labels[position], shares[position], corners)


def _shares_in_words(name: str, shares: Floats, corners: Points) -> str:
    lines = (f"{label}: {share:.1%}" for label, share in zip(corners.categories.labels, shares, strict=True))
    return "\n".join([name, *lines])
