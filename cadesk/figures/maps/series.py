"""Which points of a map look alike: their colours, shapes and labels."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from cadesk.base.records import record
from cadesk.engine.arrays import Ints
from cadesk.figures.description import (
    COLUMN_SHAPES,
    GRADED_INKS,
    ROW_SHAPES,
    SERIES_SHAPES,
    Ink,
    series_look,
)
from cadesk.figures.entries import category_entry, set_entry, supplementary_entry
from cadesk.figures.looks import Shape
from cadesk.figures.maps.families import Family, Way, families, way_of_colouring
from cadesk.figures.maps.naming import spot_labels
from cadesk.figures.maps.placing import Placed
from cadesk.figures.maps.set_names import set_name
from cadesk.figures.view import View
from cadesk.results.parts.groups import Grouping
from cadesk.results.points import MAX_NAMED_CASES, Loadings, PointRole, Points
from cadesk.results.result import Result
from cadesk.tables.texts import taken

SIDE_INKS = (Ink.ROWS, Ink.COLUMNS)
SIDE_SHAPES: tuple[Shape, Shape] = ("circle", "triangle")
_ROLE_SHAPES: dict[PointRole, Shape] = {"arrow": "none", "centroid": "square", "projected": "diamond"}
_SHARED = Family("shared", "Shared by variables")


@record(kw_only=True)
class Series:
    """Points that look alike. `is_group` marks one of the groups that the view colours by."""

    name: str
    entry: str  # its key in the legend
    placed: Placed
    ink: Ink
    shape: Shape
    labels: Sequence[str] = ()
    within: tuple[str, ...] = ()
    is_group: bool = False

    @property
    def layer(self) -> dict[str, Any]:
        """The fields that put a mark into this series' layer."""
        return {"ink": self.ink, "entry": self.entry, "within": self.within, "is_group": self.is_group}

    def part(self, chosen: Ints, *, name: str, entry: str, ink: Ink, shape: Shape) -> "Series":
        return Series(
            name=name,
            entry=entry,
            placed=self.placed.part(chosen),
            ink=ink,
            shape=shape,
            labels=self.labels and taken(self.labels, chosen),
            within=(self.entry,),
        )


def is_crowd(one: Placed) -> bool:
    """Cases that are not read one by one."""
    return one.points.are_cases and len(one.shown) > MAX_NAMED_CASES // 4


def is_laid_over(points: Points) -> bool:
    """Arrows and centres, which describe the map more than they are part of it."""
    return points.role in ("arrow", "centroid") or isinstance(points, Loadings)


def series_of(one: Placed, result: Result, view: View) -> list[Series]:
    """A set of points, split up by whatever the view colours it by."""
    points = one.points
    has_families = points is result.active[-1] and not view.is_grouped(result)
    way = way_of_colouring(view, result) if has_families else None
    whole = Series(
        name=set_name(result, points),
        entry=set_entry(result, points),
        placed=one,
        ink=set_ink(points, result, view),
        shape=set_shape(points),
        labels=one.categories.labels
        if is_crowd(one)
        else spot_labels(result, one, colour_tells_answer=way == "answer"),
    )
    if points.role == "supplementary":
        return _by_supplementary_variable(whole)
    if points.role != "active":
        return [whole]
    if grouping := view.grouping(result, points.side):
        found = _by_group(whole, grouping)
    elif way:
        found = _by_family(whole, way)
    else:
        return [whole]
    return [series for series in found if len(series.placed.shown)]


def set_shape(points: Points) -> Shape:
    return "none" if isinstance(points, Loadings) else _ROLE_SHAPES.get(points.role, SIDE_SHAPES[points.side])


def set_ink(points: Points, result: Result, view: View) -> Ink:
    """Where colours tell groups or variables apart, the other points keep out of their way."""
    if view.is_grouped(result):
        is_plain = points.role == "active" and not points.categories.owners and not is_laid_over(points)
        return Ink.MUTED if is_plain else Ink.SIXTH
    if way_of_colouring(view, result):
        return Ink.MUTED if points.side == 0 and points.role == "active" else Ink.SIXTH
    if points is result.points.get("categories"):  # they shape the map, unlike other centres
        return Ink.FOURTH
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
    grades = np.linspace(0, len(GRADED_INKS) - 1, len(grouping.keys)).round().astype(int)
    found = []
    for at, (key, name) in enumerate(zip(grouping.keys, grouping.labels, strict=True)):
        ink, shape = (GRADED_INKS[grades[at]], shapes[0]) if grouping.is_graded else series_look(at, shapes)
        group = whole.part(
            np.flatnonzero(codes == at),
            name=name,
            entry=category_entry(key),
            ink=ink,
            shape="none" if whole.shape == "none" else shape,
        )
        found.append(replace(group, is_group=True))
    rest = whole.part(
        np.flatnonzero(codes < 0),
        name="(missing)" if grouping.title else "Others",
        entry=f"missing|side {grouping.side}" if grouping.side else "missing",
        ink=Ink.MUTED,
        shape=whole.shape,
    )
    return [*found, rest]


def _by_family(whole: Series, way: Way) -> list[Series]:
    everyone = families(whole.placed.points.categories, way)  # hidden ones too: a filter changes no colour
    own = [everyone[at] for at in whole.placed.shown]
    for together in whole.placed.spots:
        if len({own[at] for at in together}) > 1:
            for at in together:
                own[at] = _SHARED
    looks = {family: series_look(at, COLUMN_SHAPES) for at, family in enumerate(dict.fromkeys(everyone))}
    looks[_SHARED] = (Ink.SIXTH, "circle")
    found = []
    for family, (ink, shape) in looks.items():
        chosen = np.array([at for at, one in enumerate(own) if one == family], int)
        found.append(whole.part(chosen, name=family.name, entry=family.entry, ink=ink, shape=shape))
    return found
