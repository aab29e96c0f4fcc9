"""The lines and ellipses that help to read a map."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from cadesk.engine.arrays import Floats
from cadesk.engine.describing.hull import convex_hull
from cadesk.figures.description import Ink, Layer, Markers, Outlines, Segments, ellipses
from cadesk.figures.entries import FREE, REGIONS
from cadesk.figures.grouping import have_order
from cadesk.figures.maps.placing import LANE_SHIFT, Placed, place
from cadesk.figures.maps.scalings import SCALINGS
from cadesk.figures.maps.series import SIDE_INKS, SIDE_SHAPES, Series
from cadesk.figures.view import View
from cadesk.results.points import SIDE_NAMES, Loadings
from cadesk.results.result import Result
from cadesk.tables.categories import is_missing_key
from cadesk.tables.texts import taken

# In standard deviations: 95% of a normal cloud, by its dimensions; and the usual concentration ellipse.
_CONFIDENCE_REACH = {2: 2.4477, 1: 1.96}
_CONCENTRATION_REACH = 2.0
_FEW_ARROWS = 30


def links(first: Placed, ours: Sequence[str], second: Placed, ink: Ink) -> Segments:
    """A line from each of the first points to the second set's point with the key given in `ours`.

    Like other lines between points, they are dashed so that they are not taken for the leaders of labels.
    """
    index = second.categories.index
    pairs = np.array([(at, index[name]) for at, name in enumerate(ours) if name in index], int).reshape(-1, 2)
    starts, ends = pairs.T
    ties = (taken(first.categories.keys, starts), taken(second.categories.keys, ends))
    return Segments(first.xy[starts], second.xy[ends], ink=ink, ties=ties, dashed=True)


def ghost(free: Result, now: Placed, view: View, axes: list[int], lanes: list[str]) -> list[Layer]:
    points = free.side(now.points.side)
    before = place(free, points, View(scaling=view.scaling), axes, lanes) if points else None
    if before is None:
        return []
    # Filters hide points, and a link matrix can leave out categories that the free solution has.
    before = before.part(np.flatnonzero(before.categories.mask(now.categories.keys)))
    shift = LANE_SHIFT["ghost"] if len(axes) == 1 else 0
    xy = before.xy * [now.stretch, now.stretch if len(axes) == 2 else 1] + np.array([0, shift])
    count = len(now.shown)
    ties = (now.categories.keys,)
    return [
        Segments(xy, now.xy, ink=Ink.MUTED, entry=FREE, ties=ties, dashed=True),
        Markers(
            "Without constraints",
            xy,
            entry=FREE,
            ties=ties,
            ink=Ink.MUTED,
            shape=SIDE_SHAPES[now.points.side],
            sizes=np.full(count, 0.75),
            opacity=np.full(count, 0.7),
            tip=lambda at: f"{before.categories.labels[at]}, without constraints",
        ),
    ]


def arrows(series: Series, view: View, axis_count: int) -> list[Layer]:
    points = series.placed.points
    xy = series.placed.xy
    is_asked = points.role == "active" and view.arrows == SIDE_NAMES[points.side]
    if not (is_asked or points.role == "arrow" or isinstance(points, Loadings)):
        return []
    origin = np.zeros_like(xy) if axis_count == 2 else xy * (0, 1)  # one axis: each stays in its lane
    return [
        Segments(
            origin,
            xy,
            **series.layer,
            ties=(series.placed.categories.keys,),
            arrows=True,
            dashed=points.role == "supplementary",
            width=1.4 if len(xy) <= _FEW_ARROWS else 1.0,
        )
    ]


def projections(placed: list[Placed], key: str) -> list[Layer]:
    """The line through the origin and a point, with the other side's points dropped onto it."""
    for chosen in placed:
        through = chosen.xy[chosen.categories.mask([key])]
        others = next((one for one in placed if one.points.side != chosen.points.side), None)
        if through.any() and others:
            direction = through[0] / np.linalg.norm(through[0])
            along = others.xy @ direction
            ends = np.array([along.min(initial=0), max(along.max(initial=0), through[0] @ direction)]) * 1.08
            line = np.outer(ends, direction)
            return [
                Segments(line[:1], line[1:], ink=SIDE_INKS[chosen.points.side]),
                Segments(
                    others.xy,
                    np.outer(along, direction),
                    ink=SIDE_INKS[others.points.side],
                    ties=(others.categories.keys,),
                    dashed=True,
                ),
            ]
    return []


def category_lines(one: Placed, series: list[Series], result: Result) -> tuple[list[Layer], int]:
    """Each variable's categories joined in their order, and the number of variables that have none."""
    categories = one.categories
    series_of_owner = {owner: part for part in series[::-1] for owner in part.placed.categories.owners}
    lines: dict[bytes, Layer] = {}  # variables on one scale share one line
    unordered = 0
    for owner, own in categories.by_owner().items():
        answers = [at for at in own if not is_missing_key(categories.keys[at])]
        keys = [categories.keys[at] for at in answers]
        if not have_order(result, keys, [categories.parts[at][1] for at in answers]):
            unordered += 1
            continue
        xy = one.xy[answers]
        line = Segments(xy[:-1], xy[1:], **series_of_owner[owner].layer, ties=(keys[:-1], keys[1:]))
        lines[np.round(xy, 9).tobytes()] = line
    return list(lines.values()), unordered


def concentration(series: Series) -> list[Layer]:
    one = series.placed
    if len(one.shown) < 3 or one.points.weights is None:
        return []
    covariance = np.cov(one.xy.T, aweights=one.points.weights[one.shown], ddof=0)[None]
    outline = ellipses(_centre(one), covariance, _CONCENTRATION_REACH, series.ink, filled=False)
    return [replace(outline, **series.layer)]


def _centre(one: Placed) -> Floats:
    """The weighted mean (1, 2)."""
    weights = None if one.points.weights is None else one.points.weights[one.shown]
    return np.average(one.xy, axis=0, weights=weights)[None]


def hull(series: Series) -> list[Layer]:
    corners = convex_hull(series.placed.xy)
    return [Outlines(corners[None], **series.layer)] if len(corners) > 1 else []


def spider(series: Series) -> list[Layer]:
    one = series.placed
    centres = np.broadcast_to(_centre(one), one.xy.shape)
    return [Segments(centres, one.xy, **series.layer, ties=(one.categories.keys,), faint=True)]


def confidence(series: Series, result: Result, view: View, axes: list[int]) -> list[Layer]:
    one = series.placed
    points = series.placed.points
    if points.spread is None or max(axes) >= points.spread.shape[1]:
        return []
    factor = one.stretch * result.singular_values[axes] ** (SCALINGS[view.scaling].powers[points.side] - 1)
    # Tied points would pile their ellipses up into a blot.
    distinct = np.unique(np.round(one.xy, 9), axis=0, return_index=True)[1]
    distinct = distinct[~np.isnan(points.spread[one.shown[distinct]]).any(axis=(1, 2))]
    xy = one.xy[distinct]
    rows = one.shown[distinct]
    spread = points.spread[rows][:, axes][:, :, axes] * np.outer(factor, factor)
    if view.scaling == "contribution" and points.side == 1 and points.weights is not None:
        spread = spread * points.weights[rows, None, None]
    if len(axes) == 1:
        variances = spread[:, 0, 0]
        spread = np.zeros((len(xy), 2, 2))
        spread[:, 0, 0] = variances
        spread[:, 1, 1] = 0.04**2  # a thickness, in lanes
    regions = replace(
        ellipses(xy, spread, _CONFIDENCE_REACH[len(axes)], series.ink),
        entry=REGIONS,
        within=(series.entry, *series.within),
        is_group=series.is_group,
        ties=(taken(one.categories.keys, distinct),),
    )
    return [regions]
