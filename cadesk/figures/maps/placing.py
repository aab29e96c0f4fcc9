"""Where each set of points stands on a map, and which of them are shown."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from cadesk.base.records import record
from cadesk.engine.arrays import Floats, Ints
from cadesk.figures.maps.scalings import coordinates
from cadesk.figures.maps.set_names import set_name
from cadesk.figures.maps.triplots import is_triplot
from cadesk.figures.view import View
from cadesk.results.parts.cells import Cells
from cadesk.results.points import Loadings, Points
from cadesk.results.result import Result
from cadesk.tables.categories import Categories

# In a one-axis plot, how far from its side's lane each kind of point runs.
LANE_SHIFT = {"ghost": 0.32, "projected": -0.3}


@record
class Placed:
    """The points of a set that pass the filters, at `xy`. Arrows have been lengthened by `stretch`."""

    points: Points
    shown: Ints
    xy: Floats
    stretch: float = 1.0

    @cached_property
    def categories(self) -> Categories:
        everyone = self.points.categories
        return everyone if len(self.shown) == len(everyone) else everyone.take(self.shown)

    @cached_property
    def spots(self) -> list[list[int]]:
        """The points that lie on each spot, as tied ones do."""
        spots: dict[bytes, list[int]] = {}
        for at, spot in enumerate(np.round(self.xy / (np.abs(self.xy).max(initial=0) or 1), 7) + 0.0):
            spots.setdefault(spot.tobytes(), []).append(at)
        return list(spots.values())

    def part(self, chosen: Ints) -> "Placed":
        return Placed(self.points, self.shown[chosen], self.xy.T.take(chosen, axis=1).T, self.stretch)


def lane_of(result: Result, points: Points) -> str:
    if points.role in ("arrow", "centroid"):
        return "Covariates" if result.part(Cells) else points.title
    return set_name(result, result.side(points.side) or points)


def quality(points: Points, axes: Sequence[int], rows: Ints) -> Floats | None:
    """The sum of cos² over the axes shown."""
    if points.adjusted_cos2 is not None:
        return np.nansum(points.adjusted_cos2[rows][:, axes], axis=1)
    if points.squared_distance is None:
        return None
    chosen = replace(
        points, principal=points.principal[rows][:, axes], squared_distance=points.squared_distance[rows]
    )
    return np.nansum(chosen.cos2, axis=1)  # type: ignore[arg-type]


def contribution(result: Result, points: Points, axes: Sequence[int], rows: Ints) -> Floats | None:
    """Each point's share of the inertia of the axes shown."""
    if points.weights is None or result.geometry.lengths is not None:
        return None
    if points.shares is None:
        shares: Floats = points.weights[rows, None] * points.standard[rows] ** 2
    else:
        shares = points.shares[rows]
    return shares[:, axes] @ (result.eigenvalues[axes] / result.eigenvalues[axes].sum())


def place(result: Result, points: Points, view: View, axes: list[int], lanes: list[str]) -> Placed | None:
    if points.role == "arrow":
        xy: Floats | None = points.standard[:, axes]
    else:
        xy = coordinates(result, points, view.scaling, axes)
    if xy is None:
        return None
    if len(axes) == 1:
        lane = LANE_SHIFT.get(points.role, 0) - lanes.index(lane_of(result, points))
        xy = np.column_stack([xy, np.full(len(xy), lane)])
    placed = Placed(points, np.arange(len(xy)), xy)
    if isinstance(points, Loadings) and points.is_drawn is not None:
        placed = placed.part(np.flatnonzero(points.is_drawn))
    if points.side == 0 and is_triplot(result):  # it is the species that crowd such a map
        return placed
    if view.min_quality:
        placed = _at_least(placed, quality(points, axes, placed.shown), view.min_quality)
    if view.min_contribution:
        placed = _at_least(placed, contribution(result, points, axes, placed.shown), view.min_contribution)
    return placed


def _at_least(placed: Placed, shares: Floats | None, percent: int) -> Placed:
    if shares is None:
        return placed
    return placed.part(np.flatnonzero(shares >= percent / 100 - 1e-12))


def with_arrows_stretched(placed: list[Placed], axis_count: int) -> tuple[list[Placed], float]:
    """A correlation of 1, or the longest loading, reaches as far as the farthest active point."""

    def reach(sets: list[Placed]) -> float:
        return max((float(np.abs(one.xy[:, :axis_count]).max(initial=0)) for one in sets), default=0.0)

    def is_arrows(one: Placed) -> bool:
        return one.points.role == "arrow" or isinstance(one.points, Loadings)

    if not any(is_arrows(one) and len(one.shown) for one in placed):
        return placed, 1.0
    farthest = reach([one for one in placed if one.points.role == "active" and not is_arrows(one)])
    longest = reach([one for one in placed if isinstance(one.points, Loadings)]) or 1

    def factor(length: float) -> float:
        return float(f"{farthest / length:.2g}") or 1.0  # two digits, since the caption states it

    def stretched(one: Placed) -> Placed:
        by = factor(longest if isinstance(one.points, Loadings) else 1)
        return replace(one, xy=one.xy * ([by, 1] if axis_count == 1 else by), stretch=by)

    return [stretched(one) if is_arrows(one) else one for one in placed], factor(longest)
