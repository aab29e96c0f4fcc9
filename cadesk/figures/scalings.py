"""The ways to put rows and columns in one map, each named by what it does."""

import re
from dataclasses import dataclass

import numpy as np

from cadesk.engine.arrays import Floats
from cadesk.results.geometry import Scaling
from cadesk.results.points import Points
from cadesk.results.result import Result


@dataclass(frozen=True)
class MapScaling:
    """`powers` of the singular values stretch the standard coordinates of rows and of columns."""

    title: str
    powers: tuple[float, float]
    reading: str


SCALINGS: dict[Scaling, MapScaling] = {
    "principal": MapScaling(
        "Both principal",
        (1, 1),
        "Read distances among rows or among columns, not between a row and a column.",
    ),
    "row_principal": MapScaling(
        "Row principal",
        (1, 0),
        "Read distances among rows, and their projections on the columns’ directions.",
    ),
    "column_principal": MapScaling(
        "Column principal",
        (0, 1),
        "Read distances among columns, and their projections on the rows’ directions.",
    ),
    "square_root": MapScaling(
        "Square root on both",
        (0.5, 0.5),
        "Read projections of rows on columns or the reverse, not distances.",
    ),
    "contribution": MapScaling(
        "Contribution biplot", (1, 0), "Read distances among rows; the columns farthest out contribute most."
    ),
}


def coordinates(result: Result, points: Points, scaling: Scaling, axes: list[int]) -> Floats | None:
    """None for columns without mass in the contribution biplot, where they have no place."""
    place = np.empty((len(points.standard), len(axes)), order="F")  # a column at a time is far faster
    for own, axis in zip(place.T, axes, strict=True):
        stretch = result.singular_values[axis] ** SCALINGS[scaling].powers[points.side]
        np.multiply(points.standard[:, axis], stretch, out=own)
    if scaling != "contribution" or points.side == 0:
        return place
    return None if points.weights is None else place * np.sqrt(points.weights)[:, None]


def reading(result: Result, scaling: Scaling) -> str:
    """What may be read in a map, with rows and columns called what they are in this result."""
    text = f"{SCALINGS[scaling].title}. {SCALINGS[scaling].reading}"
    if not result.active[-1].categories.owners:
        return text
    for word, name in (("columns", "categories"), ("column", "category"), ("row", "case")):
        text = re.sub(rf"\b{word}", name, text).replace(word.title(), name.title())
    return text


def axis_title(result: Result, axis: int) -> str:
    text = f"{result.words.axis} {axis + 1}: {result.percent[axis]:.1f}% of total {result.words.amount}"
    if (
        result.fit.is_constrained
        and result.fit.kept_inertia
        and result.geometry.axes_add_up
        and len(result.eigenvalues) > 1
    ):
        of_what = "residual" if result.fit.is_residual else "constrained"
        text += f", {100 * result.eigenvalues[axis] / result.fit.kept_inertia:.1f}% of {of_what}"
    return text
