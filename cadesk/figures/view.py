"""How an analysis is looked at. Nothing here ever makes it solve again."""

from collections.abc import Callable
from typing import Annotated, Literal

import msgspec

from cadesk.base.changes import changed
from cadesk.figures.entries import set_entry
from cadesk.figures.grouping import grouping_by
from cadesk.figures.looks import Annotation, FontSize, LayerLook, PointLook, Position
from cadesk.results.geometry import Scaling
from cadesk.results.parts.answers import Answers
from cadesk.results.parts.groups import Grouping
from cadesk.results.points import SIDE_NAMES, Loadings, Points
from cadesk.results.result import Result

MAX_UNASKED_GHOSTS = 30
MAX_UNASKED_ELLIPSES = 20

AxisNumber = Annotated[int, msgspec.Meta(ge=1)]
Percent = Annotated[int, msgspec.Meta(ge=0, le=100)]
Millimetres = Annotated[int, msgspec.Meta(ge=40, le=1000)]
_PLAIN_LAYER = LayerLook()


class View(msgspec.Struct, frozen=True, kw_only=True, omit_defaults=True):
    """Axes count from 0 as the result's do, except in `x_axis` and `y_axis`."""

    x_axis: AxisNumber = 1
    y_axis: AxisNumber = 2
    z_axis: AxisNumber = 3  # in depth, in the view in three dimensions
    azimuth: Annotated[int, msgspec.Meta(ge=-180, le=180)] = -30
    elevation: Annotated[int, msgspec.Meta(ge=-90, le=90)] = 20
    stems: bool | None = None  # None leaves it to the number of points
    stretch_triangle: bool = False
    flips: tuple[int, ...] = ()
    scaling: Scaling = "principal"
    size_by_mass: bool = False
    fade: Literal["quality", "contribution"] | None = None
    min_quality: Percent = 0
    min_contribution: Percent = 0
    arrows: Literal["rows", "columns"] | None = None
    project_on: str | None = None
    ghost: bool | None = None  # None leaves it to the size of the map
    projected: bool = False
    join_pairs: bool | None = None  # None leaves it to the table
    labels: bool = True
    label_offsets: dict[str, dict[str, Position]] = {}  # by figure, then by point
    title: str = ""  # of the map
    titles: dict[str, str] = {}  # of the other figures
    axis_names: dict[int, str] = {}  # what the user takes each axis (from 0) to mean
    cluster_names: dict[str, str] = {}  # the user's, by the key of a typical member
    axis_ends: dict[int, tuple[str, str]] = {}  # names for the low and the high end, as they are shown
    axis_titles: dict[str, dict[str, str]] = {}  # by figure, then by axis
    layers: dict[str, LayerLook] = {}
    points: dict[str, PointLook] = {}
    paths: tuple[tuple[str, ...], ...] = ()  # points that are joined in order
    annotations: dict[str, tuple[Annotation, ...]] = {}  # by figure
    show: Literal["both", "rows", "columns"] | None = None  # None leaves it to the number of cases
    group_by: str | None = None  # None colours by clusters, if there are any
    shape_by: str | None = None
    size_by: str | None = None
    ellipses: bool = False
    hulls: bool = False
    spiders: bool = False
    confidence: bool | None = None  # None leaves it to the size of the map
    caption: bool = True
    entry_names: dict[str, str] = {}  # the user's, by the key of an entry in the legend
    legend: dict[str, str] = {}  # the same by the entry's own name, as older projects have them
    legend_places: dict[str, Position] = {}  # by figure
    has_legend: bool = True
    colour_variables: bool = True
    colour_categories: Literal["variable", "set", "answer"] | None = None  # None leaves it to their number
    join_scores: bool | None = None  # None joins those whose categories have an order
    join_categories: bool = False
    standard_scores: bool = True
    star_variable: str | None = None
    across: Literal["variables", "categories"] | None = None
    raw_scores: bool = False
    seriation: Literal["bertin", "battleship", "heat"] = "bertin"
    font_family: str = ""
    font_size: FontSize = 9
    colours: Literal["colour", "alternative", "greyscale"] = "colour"
    width_mm: Millimetres = 170
    height_mm: Millimetres = 120
    dpi: Annotated[int, msgspec.Meta(ge=72, le=1200)] = 300

    def rekeyed(self, new_key: Callable[[str], str]) -> "View":
        """Every field that holds keys of a table belongs here, and none that holds a user's text."""
        return changed(
            self,
            label_offsets={
                figure: {new_key(key): offset for key, offset in offsets.items()}
                for figure, offsets in self.label_offsets.items()
            },
            entry_names={new_key(key): name for key, name in self.entry_names.items()},
            cluster_names={new_key(key): name for key, name in self.cluster_names.items()},
            layers={new_key(key): look for key, look in self.layers.items()},
            points={new_key(key): look for key, look in self.points.items()},
            paths=tuple(tuple(map(new_key, path)) for path in self.paths),
            shape_by=self.shape_by and new_key(self.shape_by),
            size_by=self.size_by and new_key(self.size_by),
            project_on=self.project_on and new_key(self.project_on),
            group_by=self.group_by and new_key(self.group_by),
            star_variable=self.star_variable and new_key(self.star_variable),
        )

    def sides(self, result: Result) -> str:
        """A crowd of cases would bury the categories, so it waits to be asked for."""
        if len(result.active) < 2:
            return "both"
        if self.show:
            return self.show
        rows, columns = result.active
        if rows.are_cases and not isinstance(columns, Loadings) and not self.grouping(result, 0):
            return "columns"
        return "both"

    def layer(self, entry: str) -> LayerLook:
        return self.layers.get(entry, _PLAIN_LAYER)

    def shows(self, result: Result, points: Points) -> bool:
        chosen = self.layer(set_entry(result, points)).shown
        if chosen is not None:
            return chosen
        if points.role == "projected" and not self.projected:
            return False
        return self.sides(result) in ("both", SIDE_NAMES[points.side])

    def grouping(self, result: Result, side: int) -> Grouping | None:
        """What the active points of a side are coloured by."""
        return grouping_by(self.group_by, result, side, self.points)

    def is_grouped(self, result: Result) -> bool:
        return bool(self.grouping(result, 0) or self.grouping(result, 1))

    def shows_confidence(self, result: Result) -> bool:
        count = sum(len(points.categories) for points in result.points.values() if points.spread is not None)
        return count <= MAX_UNASKED_ELLIPSES if self.confidence is None else self.confidence

    def shows_ghost(self, result: Result) -> bool:
        """Whether the solution without constraints is drawn behind."""
        if self.ghost is not None:
            return self.ghost
        count = sum(len(points.categories) for points in result.active if self.shows(result, points))
        has_grey_cases = result.part(Answers) is not None and self.shows(result, result.active[0])
        return count <= MAX_UNASKED_GHOSTS and not has_grey_cases

    def axes(self, result: Result) -> list[int]:
        """The one or two axes shown (from 0). Choosing the same one twice gives a one-axis plot."""
        first, second = (min(number, result.shown.axis_count) - 1 for number in (self.x_axis, self.y_axis))
        return [first] if first == second else [first, second]
