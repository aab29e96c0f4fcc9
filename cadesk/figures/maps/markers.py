"""The markers of a set of points: their shapes, sizes, opacity, tips, and which are labelled first."""

from dataclasses import replace
from functools import partial

import numpy as np

from cadesk.engine.arrays import Floats, ratio
from cadesk.figures.description import COLUMN_SHAPES, ROW_SHAPES, Ink, Markers, Need
from cadesk.figures.entries import heading_entry, set_entry
from cadesk.figures.grouping import grouping_by, numeric_variables
from cadesk.figures.maps.naming import MAX_MERGED_POINTS
from cadesk.figures.maps.placing import Placed, contribution, quality
from cadesk.figures.maps.series import Series, is_crowd, is_laid_over
from cadesk.figures.view import View
from cadesk.results.parts.groups import Grouping
from cadesk.results.parts.point_facts import PointVariable, short_number
from cadesk.results.points import Loadings
from cadesk.results.result import Result

_MANY_CASES = 300
_MANY_POINTS = 80
_MOST_ASKED = 30
_MOST_INSISTED_ARROWS = 15
_RECEDING = 0.6  # an opacity
_NOWHERE = np.zeros((0, 2))


def set_markers(
    whole: Placed, series: list[Series], view: View, axes: list[int], result: Result
) -> list[Markers]:
    """The markers of one set of points, with any further entries that their legend needs."""
    points = whole.points
    need = _label_need(whole, view)
    priority = _label_priority(whole, axes, result)
    sizes = _sizes(whole, view, result)
    opacity = _opacity(whole, view, axes, result)
    shaping = shape_grouping(whole, view, result)
    if shaping and not has_enough_shapes(shaping):
        shaping = None
    within = (set_entry(result, points),)
    layers = []
    if any(one.is_group for one in series):
        layers += _heading(view.group_by, view.grouping(result, points.side), within)
    for one in series:
        own = slice(None) if one.placed is whole else np.searchsorted(whole.shown, one.placed.shown)
        markers = Markers(
            one.name,
            one.placed.xy,
            **one.layer,
            shape=one.shape,
            hollow=points.role in ("supplementary", "projected"),
            keys=one.placed.categories.keys,
            labels=one.labels,
            need=need,
            sizes=None if sizes is None else sizes[own],
            opacity=None if opacity is None else opacity[own],
            priority=None if priority is None else priority[own],
            tip=partial(_tip, one, axes, result),
        )
        layers += _shaped(markers, one.placed, shaping) if shaping else [markers]
    if shaping:
        layers += _heading(view.shape_by, shaping, within)
        layers += [replace(entry, within=within) for entry in _shape_entries(shaping)]
    return layers


def _heading(key: str | None, grouping: Grouping | None, within: tuple[str, ...]) -> list[Markers]:
    """A journal's figure has no caption of ours to say what the groups are groups of."""
    if not (key and grouping and grouping.title):
        return []
    name = f"{grouping.title}:"
    return [Markers(name, _NOWHERE, entry=heading_entry(key), within=within, ink=Ink.SIXTH, shape="none")]


def shape_grouping(whole: Placed, view: View, result: Result) -> Grouping | None:
    points = whole.points
    if not view.shape_by or points.role != "active" or isinstance(points, Loadings):
        return None
    return grouping_by(view.shape_by, result, points.side, view.points)


def has_enough_shapes(grouping: Grouping) -> bool:
    return len(grouping.keys) <= 2 * len(ROW_SHAPES)


def _with_shape(markers: Markers, grouping: Grouping, code: int) -> Markers:
    """Once the shapes run out, they come again hollow."""
    shapes = COLUMN_SHAPES if grouping.side else ROW_SHAPES
    lap, place = divmod(code, len(shapes))
    return replace(markers, shape=shapes[place], hollow=lap > 0)


def _shaped(markers: Markers, placed: Placed, grouping: Grouping) -> list[Markers]:
    """The legend's entry for the colour, and the points in a part for each shape."""
    codes = grouping.codes()[placed.shown]
    plain = _with_shape(markers.take(np.zeros(0, int)), grouping, 0)
    parts = [plain]
    for code in np.unique(codes).tolist():
        part = replace(markers.take(np.flatnonzero(codes == code)), name="")
        if code < 0:
            parts.append(replace(part, shape="circle", hollow=True, sizes=np.full(len(part.xy), 0.45)))
        else:
            parts.append(_with_shape(part, grouping, code))
    return parts


def _shape_entries(grouping: Grouping) -> list[Markers]:
    codes = grouping.codes()
    return [
        _with_shape(Markers(label, _NOWHERE, entry=f"shape|{key}", ink=Ink.SIXTH), grouping, code)
        for code, (key, label) in enumerate(zip(grouping.keys, grouping.labels, strict=True))
        if (codes == code).any()
    ]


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


def _label_need(whole: Placed, view: View) -> Need:
    points = whole.points
    if not view.labels or points.role == "projected" or is_crowd(whole):
        return Need.NONE
    if points.role == "arrow" and len(whole.shown) <= _MOST_INSISTED_ARROWS:
        return Need.INSISTED  # an arrow without a name says nothing
    return Need.ASKED if is_laid_over(points) and len(whole.shown) <= _MOST_ASKED else Need.IF_IMPORTANT


def _label_priority(whole: Placed, axes: list[int], result: Result) -> Floats:
    """An active point's is its contribution. Others count by how far out they lie, and for less."""
    priority = contribution(result, whole.points, axes, whole.shown)
    if priority is None:
        squares = (whole.xy[:, : len(axes)] ** 2).sum(axis=1)
        priority = ratio(squares, squares.sum(), 0) * (0.25 if whole.points.role == "supplementary" else 2)
    if len(whole.shown) > MAX_MERGED_POINTS or is_crowd(whole):
        return priority
    for together in whole.spots:
        if len(together) > 1:  # a shared label speaks for all on its spot
            priority[together[0]] = priority[together].sum()
    return priority


def size_variable(whole: Placed, view: View, result: Result) -> PointVariable | None:
    variable = numeric_variables(result).get(view.size_by) if view.size_by else None
    if variable is None or whole.points.role != "active" or variable.side != whole.points.side:
        return None
    return None if np.isnan(variable.numbers).all() else variable


def size_sentence(variable: PointVariable) -> str:
    numbers = variable.numbers
    low = short_number(float(np.nanmin(numbers)))
    high = short_number(float(np.nanmax(numbers)))
    unknown = "; it is unknown for the smallest dots" if np.isnan(numbers).any() else ""
    return f"Size: {variable.title}, from {low} to {high}{unknown}."


def _sizes(whole: Placed, view: View, result: Result) -> Floats | None:
    points = whole.points
    if variable := size_variable(whole, view, result):
        numbers = variable.numbers
        above_least = numbers - np.nanmin(numbers)
        areas = above_least[whole.shown] / (np.nanmax(above_least) or 1)
        return np.where(np.isnan(areas), 0.25, np.sqrt(0.3 + 5.5 * areas))
    if view.size_by_mass and points.mass is not None:
        return np.maximum(2.2 * np.sqrt(points.mass[whole.shown] / points.mass.max()), 0.4)
    if len(points.categories) >= _MANY_CASES:
        return np.broadcast_to(0.55 if points.are_cases else 0.7, len(whole.shown))
    if points.are_cases or len(points.categories) > _MANY_POINTS or points.role == "supplementary":
        return np.broadcast_to(0.8, len(whole.shown))
    return None


def _recedes(placed: Placed, view: View, result: Result) -> bool:
    """Supplementary points do, and so does a plain crowd behind other points."""
    points = placed.points
    if points.role == "supplementary":
        return not isinstance(points, Loadings)
    return is_crowd(placed) and len(result.active) > 1 and not view.grouping(result, points.side)


def _opacity(placed: Placed, view: View, axes: list[int], result: Result) -> Floats | None:
    if not view.fade:
        return np.broadcast_to(_RECEDING, len(placed.shown)) if _recedes(placed, view, result) else None
    everyone = np.arange(len(placed.points.categories))
    if view.fade == "quality":
        strength = quality(placed.points, axes, everyone)
    else:
        shares = contribution(result, placed.points, axes, everyone)
        strength = None if shares is None else ratio(shares, shares.max(), 0)
    if strength is None:
        return None
    return 0.2 + 0.8 * np.clip(strength[placed.shown], 0, 1)
