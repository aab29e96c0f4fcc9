"""How the points of a map look: their colours, shapes, labels and tips."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from cadesk.engine.arrays import Ints, ratio
from cadesk.figures.description import (
    COLUMN_SHAPES,
    ROW_SHAPES,
    SERIES_SHAPES,
    Ink,
    Markers,
    Shape,
    series_look,
)
from cadesk.figures.placing import Placed, contribution, quality
from cadesk.figures.view import View
from cadesk.results.points import MAX_NAMED_CASES, Loadings, PointRole
from cadesk.results.result import Result
from cadesk.tables.categories import Categories

SIDE_INKS = (Ink.ROWS, Ink.COLUMNS)
SIDE_SHAPES: tuple[Shape, Shape] = ("circle", "triangle")
MAX_MERGED_POINTS = 5000
MAX_COLOURED_VARIABLES = 12
_ROLE_SHAPES: dict[PointRole, Shape] = {"arrow": "none", "centroid": "square", "projected": "diamond"}


@dataclass(frozen=True)
class Series:
    """Points that look alike. `is_group` marks one of the groups that the view colours by."""

    name: str
    placed: Placed
    ink: Ink
    shape: Shape
    labels: Sequence[str] = ()
    is_group: bool = False


def _spot_label(categories: Categories, together: list[int], variables: int, is_usual: bool) -> str:
    """`is_usual` means that most spots span several variables, which then goes without saying."""
    if categories.owners and len(together) > 1:
        owners, names = (
            list(dict.fromkeys(categories.parts[at][part] for at in together)) for part in (0, 1)
        )
        if len(owners) == 1 and len(names) <= 4:
            return f"{owners[0]}={', '.join(names)}"
        if len(names) == 1 and is_usual:
            return names[0]
        if len(names) == 1:
            where = (
                "all variables"
                if len(owners) == variables
                else (" … " if len(owners) > 2 else ", ").join((owners[0], owners[-1]))
            )
            return f"{names[0]} ({where})"
    labels = [categories.labels[at] for at in together[:4]]
    return ", ".join(labels) if len(together) <= 4 else f"{labels[0]} and {len(together) - 1} more"


def _labels(one: Placed) -> Sequence[str]:
    """Points on one spot share one label, which the first of them carries."""
    categories = one.categories
    if not 1 < len(categories) <= MAX_MERGED_POINTS:
        return categories.labels
    spots, merged = one.spots, [""] * len(categories)
    is_one_scale = bool(categories.owners) and len(spots) == len({name for _, name in categories.parts})
    variables = len(set(categories.owners))
    for together in spots:
        merged[together[0]] = _spot_label(categories, together, variables, is_one_scale)
    return merged


def colours_variables(result: Result, view: View) -> bool:
    owners = set(result.active[-1].categories.owners)
    is_grouped = view.grouping(result, 0) or view.grouping(result, 1)
    return view.colour_variables and 1 < len(owners) <= MAX_COLOURED_VARIABLES and not is_grouped


def series_of(one: Placed, result: Result, view: View) -> list[Series]:
    points, side = one.points, one.points.side
    is_named = (
        view.labels
        and points.role != "projected"
        and not (points.are_cases and len(one.shown) > MAX_NAMED_CASES // 4)
    )
    labels = _labels(one) if is_named else ()
    is_coloured = (
        colours_variables(result, view) or view.grouping(result, 1 - side) or view.grouping(result, side)
    )
    ink = (
        (Ink.MUTED if side == 0 and points.role == "active" else Ink.SIXTH)
        if is_coloured
        else SIDE_INKS[side]
    )
    if points.role in ("arrow", "centroid") and not is_coloured:
        ink = Ink.THIRD
    whole = Series(
        points.title,
        one,
        ink,
        "none" if isinstance(points, Loadings) else _ROLE_SHAPES.get(points.role, SIDE_SHAPES[side]),
        labels,
    )

    def part(name: str, chosen: Ints, ink: Ink, shape: Shape, is_group: bool = False) -> Series:
        return Series(
            name, one.part(chosen), ink, shape, [labels[at] for at in chosen] if labels else (), is_group
        )

    if points.role == "supplementary" and 1 < len(runs := one.categories.by_owner()) <= len(SERIES_SHAPES):
        titles = (f"{one.categories.parts[own[0]][0]} (supplementary)" for own in runs.values())
        return list(map(part, titles, map(np.array, runs.values()), [ink] * len(runs), SERIES_SHAPES))
    if points.role != "active":
        return [whole]
    if grouping := view.grouping(result, side):
        codes = grouping.codes()[one.shown]
        found = [
            part(
                name,
                np.flatnonzero(codes == at),
                *series_look(at, COLUMN_SHAPES if side else ROW_SHAPES),
                True,
            )
            for at, name in enumerate(grouping.labels)
        ]
        found.append(part("(missing)", np.flatnonzero(codes < 0), Ink.MUTED, "circle"))
    elif side == 1 and colours_variables(result, view):
        owners = np.array(one.categories.owners, object)
        for together in one.spots:
            owners[together] = owners[together] if len(set(owners[together])) == 1 else ""
        names = {
            owner: points.categories.parts[own[0]][0] for owner, own in points.categories.by_owner().items()
        }
        found = [
            part(name, np.flatnonzero(owners == owner), *series_look(at, COLUMN_SHAPES))
            for at, (owner, name) in enumerate(names.items())
        ]
        found.append(part("Shared by variables", np.flatnonzero(owners == ""), Ink.SIXTH, "circle"))
    else:
        return [whole]
    return [series for series in found if len(series.placed.shown)]


def markers(series: Series, view: View, axes: list[int], result: Result) -> Markers:
    one = series.placed
    points, shown = one.points, one.shown

    def tip(at: int) -> str:
        row = shown[at : at + 1]
        lines = [points.categories.labels[row[0]], series.name]
        lines += [
            f"{result.words.axis} {axis + 1}: {one.xy[at, number]:.3f}"
            for number, axis in enumerate(axes)
            if not isinstance(points, Loadings)
        ]
        lines += [
            f"Loading {axis + 1}: {points.principal[row[0], axis]:.3f}"
            for axis in axes
            if isinstance(points, Loadings)
        ]
        mass = None if points.mass is None else points.mass[row]
        for name, values in (
            ("Mass", mass),
            ("Quality", quality(points, axes, row)),
            ("Contribution", contribution(result, points, axes, row)),
        ):
            lines += [] if values is None else [f"{name}: {values[0]:.3f}"]
        return "\n".join(lines)

    hollow = points.role in ("supplementary", "projected")
    layer = Markers(
        series.name, one.xy, series.ink, series.shape, hollow, one.categories.keys, series.labels, tip=tip
    )
    if series.labels:
        priority = contribution(result, points, axes, shown)
        if (
            priority is not None and len(shown) <= MAX_MERGED_POINTS
        ):  # a shared label speaks for all on its spot
            for together in one.spots:
                priority[together[0]] = priority[together].sum() + (len(together) > 1)
        layer = replace(layer, priority=priority)
    if points.are_cases:
        layer = replace(
            layer, sizes=np.broadcast_to(0.8 if len(points.categories) < 300 else 0.55, len(shown))
        )
    if view.size_by_mass and points.mass is not None:
        layer = replace(layer, sizes=np.maximum(2.2 * np.sqrt(points.mass[shown] / points.mass.max()), 0.4))
    if view.fade:
        everyone = np.arange(len(points.categories))
        fading = (
            quality(points, axes, everyone)
            if view.fade == "quality"
            else contribution(result, points, axes, everyone)
        )
        if fading is not None:
            fading = fading if view.fade == "quality" else ratio(fading, fading.max(), 0)
            layer = replace(layer, opacity=0.2 + 0.8 * np.clip(fading[shown], 0, 1))
    return layer
