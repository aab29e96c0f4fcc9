"""Which points of a map look alike: their colours, shapes and labels."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from cadesk.engine.arrays import Ints
from cadesk.figures.description import (
    COLUMN_SHAPES,
    ROW_SHAPES,
    SERIES_SHAPES,
    Ink,
    Shape,
    series_look,
)
from cadesk.figures.legend import category_entry, set_entry, supplementary_entry, variable_entry
from cadesk.figures.maps.placing import Placed
from cadesk.figures.view import View
from cadesk.results.parts.groups import Grouping
from cadesk.results.points import MAX_NAMED_CASES, Loadings, PointRole, Points
from cadesk.results.result import Result
from cadesk.tables.categories import Categories

SIDE_INKS = (Ink.ROWS, Ink.COLUMNS)
SIDE_SHAPES: tuple[Shape, Shape] = ("circle", "triangle")
MAX_MERGED_POINTS = 5000
MAX_COLOURED_VARIABLES = 12
_ROLE_SHAPES: dict[PointRole, Shape] = {"arrow": "none", "centroid": "square", "projected": "diamond"}


@dataclass(frozen=True, kw_only=True)
class Series:
    """Points that look alike. `is_group` marks one of the groups that the view colours by."""

    name: str
    entry: str  # its key in the legend
    placed: Placed
    ink: Ink
    shape: Shape
    labels: Sequence[str] = ()
    is_group: bool = False

    def part(self, chosen: Ints, *, name: str, entry: str, ink: Ink, shape: Shape) -> "Series":
        labels = [self.labels[at] for at in chosen] if self.labels else ()
        return Series(
            name=name, entry=entry, placed=self.placed.part(chosen), ink=ink, shape=shape, labels=labels
        )


def _spot_label(categories: Categories, together: list[int], variables: int, is_usual: bool) -> str:
    """`is_usual` means that most spots span several variables, which then goes without saying."""
    if categories.owners and len(together) > 1:
        owners = list(dict.fromkeys(categories.parts[at][0] for at in together))
        names = list(dict.fromkeys(categories.parts[at][1] for at in together))
        if len(owners) == 1 and len(names) <= 4:
            return f"{owners[0]}={', '.join(names)}"
        if len(names) == 1 and is_usual:
            return names[0]
        if len(names) == 1 and len(owners) == variables:
            return f"{names[0]} (all variables)"
        if len(names) == 1:
            between = " … " if len(owners) > 2 else ", "
            return f"{names[0]} ({owners[0]}{between}{owners[-1]})"
    labels = [categories.labels[at] for at in together[:4]]
    return ", ".join(labels) if len(together) <= 4 else f"{labels[0]} and {len(together) - 1} more"


def _labels(one: Placed) -> Sequence[str]:
    """Points on one spot share one label, which the first of them carries."""
    categories = one.categories
    if not 1 < len(categories) <= MAX_MERGED_POINTS:
        return categories.labels
    spots = one.spots
    merged = [""] * len(categories)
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
    """A set of points, split up by whatever the view colours it by."""
    points = one.points
    whole = _whole_series(one, result, view)
    if points.role == "supplementary":
        return _by_supplementary_variable(whole)
    if points.role != "active":
        return [whole]
    if grouping := view.grouping(result, points.side):
        found = _by_group(whole, grouping)
    elif points.side == 1 and colours_variables(result, view):
        found = _by_variable(whole)
    else:
        return [whole]
    return [series for series in found if len(series.placed.shown)]


def _whole_series(one: Placed, result: Result, view: View) -> Series:
    points = one.points
    is_crowd = points.are_cases and len(one.shown) > MAX_NAMED_CASES // 4
    is_named = view.labels and points.role != "projected" and not is_crowd
    shape = _ROLE_SHAPES.get(points.role, SIDE_SHAPES[points.side])
    return Series(
        name=points.title,
        entry=set_entry(result, points),
        placed=one,
        ink=_ink(points, result, view),
        shape="none" if isinstance(points, Loadings) else shape,
        labels=_labels(one) if is_named else (),
    )


def _ink(points: Points, result: Result, view: View) -> Ink:
    """Where colours tell groups or variables apart, the other points keep out of their way."""
    if colours_variables(result, view) or view.grouping(result, 0) or view.grouping(result, 1):
        return Ink.MUTED if points.side == 0 and points.role == "active" else Ink.SIXTH
    return Ink.THIRD if points.role in ("arrow", "centroid") else SIDE_INKS[points.side]


def _by_supplementary_variable(whole: Series) -> list[Series]:
    categories = whole.placed.categories
    by_owner = categories.by_owner()
    if not 1 < len(by_owner) <= len(SERIES_SHAPES):
        return [whole]
    found = []
    for (owner, own), shape in zip(by_owner.items(), SERIES_SHAPES, strict=False):
        variable, _ = categories.parts[own[0]]
        name = f"{variable} (supplementary)"
        found.append(
            whole.part(np.array(own), name=name, entry=supplementary_entry(owner), ink=whole.ink, shape=shape)
        )
    return found


def _by_group(whole: Series, grouping: Grouping) -> list[Series]:
    codes = grouping.codes()[whole.placed.shown]
    shapes = COLUMN_SHAPES if grouping.side else ROW_SHAPES
    found = []
    for at, (key, name) in enumerate(zip(grouping.keys, grouping.labels, strict=True)):
        ink, shape = series_look(at, shapes)
        group = whole.part(
            np.flatnonzero(codes == at), name=name, entry=category_entry(key), ink=ink, shape=shape
        )
        found.append(replace(group, is_group=True))
    missing = np.flatnonzero(codes < 0)
    return [*found, whole.part(missing, name="(missing)", entry="missing", ink=Ink.MUTED, shape="circle")]


def _by_variable(whole: Series) -> list[Series]:
    owners = np.array(whole.placed.categories.owners, object)
    for together in whole.placed.spots:
        if len(set(owners[together])) > 1:
            owners[together] = ""
    categories = whole.placed.points.categories  # hidden ones too, so that a filter changes no colour
    found = []
    for at, (owner, own) in enumerate(categories.by_owner().items()):
        variable, _ = categories.parts[own[0]]
        ink, shape = series_look(at, COLUMN_SHAPES)
        chosen = np.flatnonzero(owners == owner)
        found.append(whole.part(chosen, name=variable, entry=variable_entry(owner), ink=ink, shape=shape))
    shared = np.flatnonzero(owners == "")
    return [
        *found,
        whole.part(shared, name="Shared by variables", entry="shared", ink=Ink.SIXTH, shape="circle"),
    ]
