"""How an analysis is looked at. Nothing here ever makes it solve again."""

from collections.abc import Callable
from typing import Annotated, Literal

import msgspec

from cadesk.base.changes import changed
from cadesk.results.geometry import Scaling
from cadesk.results.parts.answers import Answers
from cadesk.results.parts.groups import CLUSTERS, Grouping, groupings
from cadesk.results.points import Loadings, Points
from cadesk.results.result import Result

SIDE_NAMES = ("rows", "columns")
MAX_UNASKED_GHOSTS = 30
MAX_UNASKED_ELLIPSES = 20

AxisNumber = Annotated[int, msgspec.Meta(ge=1)]
Percent = Annotated[int, msgspec.Meta(ge=0, le=100)]


class View(msgspec.Struct, frozen=True, kw_only=True, omit_defaults=True):
    """`flips` counts axes from 0, as the result does. `label_offsets` is by figure, then by point."""

    x_axis: AxisNumber = 1
    y_axis: AxisNumber = 2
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
    label_offsets: dict[str, dict[str, tuple[float, float]]] = {}
    title: str = ""  # of the map
    titles: dict[str, str] = {}  # of the other figures
    axis_names: dict[int, str] = {}  # what the user takes each axis (from 0) to mean
    show: Literal["both", "rows", "columns"] | None = None  # None leaves it to the number of cases
    group_by: str | None = None  # None colours by clusters, if there are any
    ellipses: bool = False
    confidence: bool | None = None  # None leaves it to the size of the map
    caption: bool = True
    entry_names: dict[str, str] = {}  # the user's, by the key of an entry in the legend
    legend: dict[str, str] = {}  # the same by the entry's own name, as older projects have them
    colour_variables: bool = True
    join_categories: bool = False
    standard_scores: bool = True
    star_variable: str | None = None
    across: Literal["variables", "categories"] | None = None
    raw_scores: bool = False
    font_family: str = ""
    font_size: Annotated[int, msgspec.Meta(ge=5, le=30)] = 9
    colours: Literal["colour", "alternative", "greyscale"] = "colour"

    def rekeyed(self, new_key: Callable[[str], str]) -> "View":
        """Every field that holds keys of a table belongs here, and none that holds a user's text."""
        return changed(
            self,
            label_offsets={
                figure: {new_key(key): offset for key, offset in offsets.items()}
                for figure, offsets in self.label_offsets.items()
            },
            entry_names={new_key(key): name for key, name in self.entry_names.items()},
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

    def shows(self, result: Result, points: Points) -> bool:
        return self.sides(result) in ("both", SIDE_NAMES[points.side])

    def grouping(self, result: Result, side: int) -> Grouping | None:
        found = groupings(result).get(self.group_by or CLUSTERS)
        return found if found and found.side == side else None

    def shows_confidence(self, result: Result) -> bool:
        count = sum(len(points.categories) for points in result.points.values() if points.spread is not None)
        return count <= MAX_UNASKED_ELLIPSES if self.confidence is None else self.confidence

    def shows_ghost(self, result: Result) -> bool:
        """Whether the solution without constraints is drawn behind."""
        if self.ghost is not None:
            return self.ghost
        count = sum(len(points.categories) for points in result.active if self.shows(result, points))
        has_grey_cases = result.part(Answers) is not None and self.sides(result) != "columns"
        return count <= MAX_UNASKED_GHOSTS and not has_grey_cases

    def axes(self, result: Result) -> list[int]:
        """The one or two axes shown (from 0). Choosing the same one twice gives a one-axis plot."""
        first, second = (min(number, result.shown.axis_count) - 1 for number in (self.x_axis, self.y_axis))
        return [first] if first == second else [first, second]
