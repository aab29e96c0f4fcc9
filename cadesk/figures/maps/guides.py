"""The lines and ellipses that help to read a map."""

from collections.abc import Sequence

import numpy as np

from cadesk.figures.description import Ink, Layer, Markers, Segments, ellipses
from cadesk.figures.maps.placing import LANE_SHIFT, Placed, place
from cadesk.figures.maps.scalings import SCALINGS
from cadesk.figures.maps.series import SIDE_INKS, SIDE_SHAPES, Series
from cadesk.figures.view import SIDE_NAMES, View
from cadesk.results.points import Loadings
from cadesk.results.result import Result
from cadesk.tables.categories import is_missing_key

# In standard deviations: 95% of a normal cloud, by its dimensions; and the usual concentration ellipse.
_CONFIDENCE_REACH = {2: 2.4477, 1: 1.96}
_CONCENTRATION_REACH = 2.0


def links(first: Placed, ours: Sequence[str], second: Placed, ink: Ink) -> Segments:
    """A line from each of the first points to the second set's point with the key given in `ours`."""
    index = second.categories.index
    pairs = np.array([(at, index[name]) for at, name in enumerate(ours) if name in index], int).reshape(-1, 2)
    return Segments(first.xy[pairs[:, 0]], second.xy[pairs[:, 1]], ink=ink)


def ghost(free: Result, now: Placed, view: View, axes: list[int], lanes: list[str]) -> list[Layer]:
    points = free.side(now.points.side)
    before = place(free, points, View(scaling=view.scaling), axes, lanes) if points else None
    if before is None:
        return []
    # A link matrix can leave out categories that the free solution has.
    if len(before.shown) != len(now.points.categories):
        before = before.part(np.flatnonzero(before.categories.mask(now.points.categories.keys)))
    before = before.part(now.shown)
    shift = LANE_SHIFT["ghost"] if len(axes) == 1 else 0
    xy = before.xy + np.array([0, shift])
    count = len(now.shown)
    return [
        Segments(xy, now.xy, ink=Ink.MUTED),
        Markers(
            "Without constraints",
            xy,
            entry="free",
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
    return [Segments(origin, xy, ink=series.ink, arrows=True, dashed=points.role == "supplementary")]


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
                    others.xy, np.outer(along, direction), ink=SIDE_INKS[others.points.side], dashed=True
                ),
            ]
    return []


def category_lines(one: Placed, series: list[Series]) -> list[Layer]:
    """Each variable's categories, joined in their order."""
    ink_of = {owner: part.ink for part in series[::-1] for owner in part.placed.categories.owners}
    lines: dict[bytes, Layer] = {}  # variables on one scale share one line
    for owner, own in one.categories.by_owner().items():
        xy = one.xy[[at for at in own if not is_missing_key(one.categories.keys[at])]]
        lines[np.round(xy, 9).tobytes()] = Segments(xy[:-1], xy[1:], ink=ink_of[owner])
    return list(lines.values())


def concentration(series: Series) -> list[Layer]:
    one = series.placed
    if len(one.shown) < 3 or one.points.weights is None:
        return []
    mass = one.points.weights[one.shown]
    covariance = np.cov(one.xy.T, aweights=mass, ddof=0)[None]
    centre = np.average(one.xy, axis=0, weights=mass)[None]
    return [ellipses(centre, covariance, _CONCENTRATION_REACH, series.ink, filled=False)]


def confidence(series: Series, result: Result, view: View, axes: list[int]) -> list[Layer]:
    one = series.placed
    points = series.placed.points
    if points.spread is None or max(axes) >= points.spread.shape[1]:
        return []
    factor = result.singular_values[axes] ** (SCALINGS[view.scaling].powers[points.side] - 1)
    # Tied points would pile their ellipses up into a blot.
    distinct = np.unique(np.round(one.xy, 9), axis=0, return_index=True)[1]
    xy = one.xy[distinct]
    rows = one.shown[distinct]
    spread = points.spread[rows][:, axes][:, :, axes] * np.outer(factor, factor)
    if view.scaling == "contribution" and points.side == 1 and points.weights is not None:
        spread = spread * points.weights[rows, None, None]
    if len(axes) == 2:
        return [ellipses(xy, spread, _CONFIDENCE_REACH[2], series.ink)]
    lying = np.zeros((len(xy), 2, 2))
    lying[:, 0, 0] = spread[:, 0, 0]
    lying[:, 1, 1] = 0.04**2  # a thickness, in lanes
    return [ellipses(xy, lying, _CONFIDENCE_REACH[1], series.ink)]
