"""The markers of a series on a map: their sizes, opacity, tips, and which are labelled first."""

from functools import partial

import numpy as np

from cadesk.engine.arrays import Floats, ratio
from cadesk.figures.description import Markers
from cadesk.figures.maps.placing import Placed, contribution, quality
from cadesk.figures.maps.series import MAX_MERGED_POINTS, Series
from cadesk.figures.view import View
from cadesk.results.points import Loadings
from cadesk.results.result import Result

_MANY_CASES = 300


def markers(series: Series, view: View, axes: list[int], result: Result) -> Markers:
    placed = series.placed
    return Markers(
        series.name,
        placed.xy,
        entry=series.entry,
        ink=series.ink,
        shape=series.shape,
        hollow=placed.points.role in ("supplementary", "projected"),
        keys=placed.categories.keys,
        labels=series.labels,
        sizes=_sizes(placed, view),
        opacity=_opacity(placed, view, axes, result),
        priority=_label_priority(placed, axes, result) if series.labels else None,
        tip=partial(_tip, series, axes, result),
    )


def _tip(series: Series, axes: list[int], result: Result, at: int) -> str:
    placed = series.placed
    points = placed.points
    rows = placed.shown[at : at + 1]
    lines = [points.categories.labels[rows[0]], series.name]
    for number, axis in enumerate(axes):
        if isinstance(points, Loadings):
            lines.append(f"Loading {axis + 1}: {points.principal[rows[0], axis]:.3f}")
        else:
            lines.append(f"{result.words.axis} {axis + 1}: {placed.xy[at, number]:.3f}")
    measures = {
        "Mass": None if points.mass is None else points.mass[rows],
        "Quality": quality(points, axes, rows),
        "Contribution": contribution(result, points, axes, rows),
    }
    lines += [f"{name}: {values[0]:.3f}" for name, values in measures.items() if values is not None]
    return "\n".join(lines)


def _label_priority(placed: Placed, axes: list[int], result: Result) -> Floats | None:
    priority = contribution(result, placed.points, axes, placed.shown)
    if priority is None or len(placed.shown) > MAX_MERGED_POINTS:
        return priority
    for together in placed.spots:
        if len(together) > 1:  # a shared label speaks for all on its spot, and goes before any single one
            priority[together[0]] = priority[together].sum() + 1
    return priority


def _sizes(placed: Placed, view: View) -> Floats | None:
    points = placed.points
    if view.size_by_mass and points.mass is not None:
        return np.maximum(2.2 * np.sqrt(points.mass[placed.shown] / points.mass.max()), 0.4)
    if points.are_cases:
        size = 0.8 if len(points.categories) < _MANY_CASES else 0.55
        return np.broadcast_to(size, len(placed.shown))
    return None


def _opacity(placed: Placed, view: View, axes: list[int], result: Result) -> Floats | None:
    if not view.fade:
        return None
    everyone = np.arange(len(placed.points.categories))
    if view.fade == "quality":
        strength = quality(placed.points, axes, everyone)
    else:
        shares = contribution(result, placed.points, axes, everyone)
        strength = None if shares is None else ratio(shares, shares.max(), 0)
    if strength is None:
        return None
    return 0.2 + 0.8 * np.clip(strength[placed.shown], 0, 1)
