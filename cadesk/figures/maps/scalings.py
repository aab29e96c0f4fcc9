"""The ways to put rows and columns in one map, each named by what it does."""

import numpy as np

from cadesk.base.records import record
from cadesk.engine.arrays import Floats
from cadesk.figures.description import Axis
from cadesk.figures.maps.triplots import is_triplot
from cadesk.results.geometry import Scaling
from cadesk.results.points import Points
from cadesk.results.result import Result


@record(kw_only=True)
class MapScaling:
    """`powers` of the singular values stretch the standard coordinates of rows and of columns.

    A power of 1 gives principal coordinates. The `case_` texts are for maps of cases and categories.
    """

    powers: tuple[float, float]
    title: str
    reading: str
    case_title: str
    case_reading: str


SCALINGS: dict[Scaling, MapScaling] = {
    "principal": MapScaling(
        powers=(1, 1),
        title="Both principal",
        reading="Read distances among rows or among columns, not between a row and a column.",
        case_title="Both principal",
        case_reading="Read distances among cases or among categories, not between a case and a category.",
    ),
    "row_principal": MapScaling(
        powers=(1, 0),
        title="Row principal",
        reading="Read distances among rows, and their projections on the columns’ directions.",
        case_title="Case principal",
        case_reading="Read distances among cases, and their projections on the categories’ directions.",
    ),
    "column_principal": MapScaling(
        powers=(0, 1),
        title="Column principal",
        reading="Read distances among columns, and their projections on the rows’ directions.",
        case_title="Category principal",
        case_reading="Read distances among categories, and their projections on the cases’ directions.",
    ),
    "square_root": MapScaling(
        powers=(0.5, 0.5),
        title="Square root on both",
        reading="Read projections of rows on columns or the reverse, not distances.",
        case_title="Square root on both",
        case_reading="Read projections of cases on categories or the reverse, not distances.",
    ),
    "contribution": MapScaling(
        powers=(1, 0),
        title="Contribution biplot",
        reading="Read distances among rows; the columns farthest out contribute most.",
        case_title="Contribution biplot",
        case_reading="Read distances among cases; the categories farthest out contribute most.",
    ),
}
# By the numbers that Canoco and vegan give them, which ecological journals ask for.
_SITE_TITLES: dict[Scaling, str] = {
    "row_principal": "Scaling 1 (rows)",
    "column_principal": "Scaling 2 (columns)",
    "square_root": "Scaling 3 (both)",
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
    words = SCALINGS[scaling]
    text = words.case_reading if result.active[-1].categories.owners else words.reading
    return f"{scaling_title(result, scaling)}. {text}"


def scaling_title(result: Result, scaling: Scaling) -> str:
    if result.active[-1].categories.owners:
        return SCALINGS[scaling].case_title
    if is_triplot(result) and scaling in _SITE_TITLES:
        return _SITE_TITLES[scaling]
    return SCALINGS[scaling].title


def axis_title(result: Result, axis: int) -> str:
    if result.geometry.lengths is not None:
        return f"{result.words.axis} {axis + 1}: detrended, {result.geometry.lengths[axis]:.1f} SD long"
    text = f"{result.words.axis} {axis + 1}: {result.percent[axis]:.1f}% of total {result.words.amount}"
    if (
        result.fit.is_constrained
        and result.fit.kept_inertia
        and not np.isclose(result.fit.kept_inertia, result.geometry.total or 0, atol=0)
        and result.geometry.axes_add_up
        and len(result.eigenvalues) > 1
    ):
        of_what = "residual" if result.fit.is_residual else "constrained"
        text += f", {100 * result.eigenvalues[axis] / result.fit.kept_inertia:.1f}% of {of_what}"
    return text


def solution_axis(result: Result, axis: int) -> Axis:
    return Axis(axis_title(result, axis), number=axis)
