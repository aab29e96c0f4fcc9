"""Three axes at once, as a parallel projection that can be turned."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from cadesk.base.changes import changed
from cadesk.engine.arrays import Floats
from cadesk.engine.describing.projection import parallel_projection
from cadesk.figures.description import Axis, Figure, Ink, Layer, Listed, Markers, Need, Range, Segments
from cadesk.figures.maps import captions, guides
from cadesk.figures.maps.coinciding import named_once
from cadesk.figures.maps.map import listed_sets
from cadesk.figures.maps.markers import set_markers
from cadesk.figures.maps.placing import Placed, place, with_arrows_stretched
from cadesk.figures.maps.scalings import SCALINGS
from cadesk.figures.maps.series import Series, series_of
from cadesk.figures.view import View
from cadesk.results.geometry import Scaling
from cadesk.results.headline import share
from cadesk.results.points import Loadings
from cadesk.results.result import Result

MAX_UNASKED_STEMS = 80
MAX_STEMS = 3000
_AXES = "axes in space"
_FLOOR = "floor"
_FLOOR_LINES = 8  # at most, along the longest axis
_OVERHANG = 1.12  # of an axis, beyond its furthest point
_MARGIN = 0.06  # for labels
_ON_FLOOR = np.array([1, 0, 1])


def three_axes(view: View, result: Result) -> list[int]:
    """Across, up and in depth (from 0). An axis that was chosen twice gives way to the first unused one."""
    count = result.shown.axis_count
    wanted = [min(number, count) - 1 for number in (view.x_axis, view.y_axis, view.z_axis)]
    unused = (axis for axis in range(count) if axis not in wanted)
    return [next(unused) if axis in wanted[:at] else axis for at, axis in enumerate(wanted)]


def shows_stems(view: View, result: Result) -> bool:
    count = sum(len(points.categories) for points in result.points.values() if view.shows(result, points))
    return count <= MAX_UNASKED_STEMS if view.stems is None else view.stems


def space_figure(result: Result, view: View) -> Figure:
    result = result.shown
    view = _scaled(view, result)
    axes = three_axes(view, result)
    sets = [points for points in result.points.values() if view.shows(result, points)]
    placed = list(filter(None, (place(result, points, view, axes, []) for points in sets)))
    placed, stretch = with_arrows_stretched(placed, len(axes))
    low, high = _extent(placed)
    step = _round_step((high - low).max())
    has_stems = shows_stems(view, result) and sum(len(one.shown) for one in placed) <= MAX_STEMS
    lines: list[Layer] = [_floor(low, high, step)]
    markers: list[Layer] = []
    parts: list[Series] = []
    sentences = [_how_to_read(result, view, axes, step, has_stems)]
    for one in placed:
        own = series_of(one, result, view)
        parts += [series for series in own if series.within]
        markers += set_markers(one, own, view, axes, result)
        sentences += captions.encodings(one, view, result)
        for series in own:
            lines += guides.arrows(series, view, axis_count=2)
            if has_stems:
                lines.append(_stems(series))
    sentences += captions.remarks(result, view, placed, stretch)
    projection = parallel_projection(view.azimuth, view.elevation)
    layers = (*lines, *_axis_lines(result, view, axes, low, high), *named_once(markers, result, view))
    x, y = _limits(layers, view.elevation)
    return Figure(
        Axis(ticks=[], limits=x),
        Axis(ticks=[], limits=y),
        layers=tuple(_projected(layer, projection) for layer in layers),
        caption=" ".join(dict.fromkeys(sentences)),
        label_order="contribution",
        equal_units=True,
        listed=(
            *(line for line in listed_sets(result, view, parts) if line.shape),
            Listed(entry=_AXES, name="Axes", ink=Ink.SIXTH),
            Listed(entry=_FLOOR, name="Floor", ink=Ink.MUTED),
        ),
    )


def _scaled(view: View, result: Result) -> View:
    """In the scaling of the result's flat map, which has the confidence regions to itself."""
    scaling: Scaling = view.scaling
    if isinstance(result.active[-1], Loadings):
        scaling = "column_principal" if view.standard_scores else "row_principal"
    elif scaling not in result.geometry.scalings:
        scaling = result.geometry.scalings[0]
    return changed(view, scaling=scaling, confidence=False)


def _how_to_read(result: Result, view: View, axes: list[int], step: float, has_stems: bool) -> str:
    sentences = []
    if len(result.geometry.scalings) > 1 and not isinstance(result.active[-1], Loadings):
        scaling = SCALINGS[view.scaling]
        sentences.append(f"{scaling.case_title if result.active[-1].categories.owners else scaling.title}.")
    if result.geometry.axes_add_up and not np.isnan(result.percent[axes]).any():
        held = share(float(result.eigenvalues[axes].sum()), result.geometry.total)
        sentences.append(f"The three axes hold {held} of the total {result.words.amount}.")
    sentences.append(f"The floor’s lines are {step:g} apart.")
    if has_stems:
        sentences.append("Upright lines join the points to the floor.")
    return " ".join(sentences)


def _extent(placed: list[Placed]) -> tuple[Floats, Floats]:
    """The corners (3,) of a box around the points and the origin, in which every axis has some length."""
    lows = [one.xy.min(axis=0, initial=0) for one in placed]
    highs = [one.xy.max(axis=0, initial=0) for one in placed]
    low = np.min([np.zeros(3), *lows], axis=0)
    high = np.max([np.zeros(3), *highs], axis=0)
    longest = (high - low).max() or 1
    return low * _OVERHANG, np.maximum(high * _OVERHANG, longest / 8)


def _round_step(length: float) -> float:
    rough = length / _FLOOR_LINES
    power = 10.0 ** np.floor(np.log10(rough))
    return float(next(power * factor for factor in (1, 2, 5, 10) if power * factor >= rough))


def _floor(low: Floats, high: Floats, step: float) -> Segments:
    """A grid in the plane of the axes across and in depth."""
    starts = []
    ends = []
    for along in (0, 2):
        multiples = step * np.arange(np.ceil(low[along] / step), np.floor(high[along] / step) + 1)
        for position in (low[along], *multiples, high[along]):
            is_along = np.arange(3) == along
            starts.append(np.where(is_along, position, low * _ON_FLOOR))
            ends.append(np.where(is_along, position, high * _ON_FLOOR))
    return Segments(np.array(starts), np.array(ends), ink=Ink.MUTED, entry=_FLOOR, faint=True)


def _stems(series: Series) -> Segments:
    places = series.placed.xy
    ties = (series.placed.categories.keys,)
    return Segments(places * _ON_FLOOR, places, **series.layer, ties=ties, faint=True)


def _axis_lines(result: Result, view: View, axes: list[int], low: Floats, high: Floats) -> Iterator[Layer]:
    names = [view.axis_names.get(axis) or f"{result.words.axis} {axis + 1}" for axis in axes]
    labels = [
        name if np.isnan(percent) else f"{name} ({percent:.1f}%)"
        for name, percent in zip(names, result.percent[axes], strict=True)
    ]
    tips = np.diag(high)
    yield Segments(np.diag(low), tips, ink=Ink.SIXTH, entry=_AXES, arrows=True, width=0.8)
    yield Markers("", tips, ink=Ink.SIXTH, entry=_AXES, shape="none", labels=labels, need=Need.INSISTED)


def _projected(layer: Layer, projection: Floats) -> Layer:
    if isinstance(layer, Segments):
        return replace(layer, start=layer.start @ projection, end=layer.end @ projection)
    assert isinstance(layer, Markers)
    return replace(layer, xy=layer.xy.reshape(-1, 3) @ projection)


def _limits(layers: Sequence[Layer], elevation: float) -> tuple[Range, Range]:
    """Around the circles that the marks sweep out, so that turning them sideways keeps their size."""
    ends = [end for layer in layers if isinstance(layer, Segments) for end in (layer.start, layer.end)]
    places = [layer.xy.reshape(-1, 3) for layer in layers if isinstance(layer, Markers)]
    offsets = np.vstack([*ends, *places])
    radii = np.hypot(offsets[:, 0], offsets[:, 2])
    tilt = np.radians(elevation)
    heights = offsets[:, 1] * np.cos(tilt)
    swings = radii * abs(np.sin(tilt))
    bottom = (heights - swings).min()
    top = (heights + swings).max()
    margin = _MARGIN * max(top - bottom, radii.max())
    reach = radii.max() + margin
    return (float(-reach), float(reach)), (float(bottom - margin), float(top + margin))
