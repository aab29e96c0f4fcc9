"""How an analysis is looked at. Nothing here ever makes it solve again."""

from typing import Annotated, Literal

import msgspec

from cadesk.analyses.result import Result

MAX_UNASKED_GHOSTS = 30

AxisNumber = Annotated[int, msgspec.Meta(ge=1)]
Percent = Annotated[int, msgspec.Meta(ge=0, le=100)]
Scaling = Literal["principal", "row_principal", "column_principal", "square_root", "contribution"]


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
    title: str = ""
    font_family: str = ""
    font_size: Annotated[int, msgspec.Meta(ge=5, le=30)] = 9
    colours: Literal["colour", "alternative", "greyscale"] = "colour"

    def shows_ghost(self, result: Result) -> bool:
        is_sparse = sum(len(points.categories) for points in result.active) <= MAX_UNASKED_GHOSTS
        return is_sparse if self.ghost is None else self.ghost

    def axes(self, result: Result) -> list[int]:
        """The one or two axes shown (from 0). Choosing the same one twice gives a one-axis plot."""
        first, second = (min(number, result.axis_count) - 1 for number in (self.x_axis, self.y_axis))
        return [first] if first == second else [first, second]
