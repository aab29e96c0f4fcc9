"""The kinds of figure. Each says from the result alone whether it applies, and which options it has."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from cadesk.analyses.options import AxisChoice, Choice, Count, Option, Toggle
from cadesk.analyses.result import Result
from cadesk.figures import charts
from cadesk.figures.description import Figure
from cadesk.figures.map import is_square, joins_pairs, map_figure
from cadesk.figures.scalings import SCALINGS
from cadesk.figures.view import View


@dataclass(frozen=True)
class FigureKind:
    """`key` is stored in project files; `title` is for people."""

    key: str
    title: str
    applies: Callable[[Result], bool]
    build: Callable[[Result, View], Figure]
    options: tuple[Option, ...] = ()
    has_title: bool = False

    def figure(self, result: Result, view: View) -> Figure:
        """`result` must already carry the view's flips."""
        title = view.title if self.has_title else ""
        return replace(self.build(result, view), title=title, offsets=view.label_offsets.get(self.key, {}))


def _has_axes(result: Result) -> bool:
    return result.axis_count > 0


def _is_modelled(result: Result) -> bool:
    return _has_axes(result) and result.cells is not None and result.cells.model != "independence"


def _when(condition: Callable[[Result], object]) -> Callable[[View, Result | None], bool]:
    return lambda _view, result: result is not None and bool(condition(result))


_ONE_AXIS = AxisChoice(key="x_axis", label="Axis")
_TWO_AXES = (
    AxisChoice(key="x_axis", label="Across"),
    AxisChoice(
        key="y_axis",
        label="Up",
        tip="Choose the same axis twice for a one-axis plot.",
        shown=_when(lambda result: result.axis_count > 1),
    ),
)
_MAP_OPTIONS = (
    *_TWO_AXES,
    Choice(
        key="scaling",
        label="Scaling",
        tip="“Symmetric” means Both principal in R, but Square root on both in SPSS and Stata.",
        choices=tuple((key, scaling.title) for key, scaling in SCALINGS.items()),
    ),
    Toggle(
        key="ghost",
        label="Show the free solution behind",
        in_effect=View.shows_ghost,
        shown=_when(lambda r: r.free and not r.fit.is_residual),
    ),
    Toggle(
        key="projected",
        label="Show where the data put points",
        tip="Scores projected from the data (weighted averages), beside the constrained ones.",
        shown=_when(lambda result: any(points.role == "projected" for points in result.points.values())),
    ),
    Toggle(
        key="join_pairs",
        label="Join each row to its own column",
        shown=_when(is_square),
        in_effect=joins_pairs,
    ),
    Toggle(key="labels", label="Show labels"),
    Toggle(key="size_by_mass", label="Size points by mass"),
    Choice(
        key="arrows", label="Arrows", choices=((None, "None"), ("rows", "To rows"), ("columns", "To columns"))
    ),
    Choice(
        key="fade",
        label="Fade by",
        tip="Quality is the sum of cos² over the axes shown.",
        choices=((None, "Nothing"), ("quality", "Quality"), ("contribution", "Contribution")),
    ),
    Count(
        key="min_quality",
        label="Least quality",
        tip="Hide points shown worse.",
        least=0,
        most=100,
        suffix="%",
    ),
    Count(
        key="min_contribution",
        label="Least contribution",
        tip="Hide points that contribute less to the axes shown.",
        least=0,
        most=100,
        suffix="%",
    ),
)

FIGURES = (
    FigureKind("map", "Map", _has_axes, map_figure, _MAP_OPTIONS, has_title=True),
    FigureKind("scree", "Scree", _has_axes, charts.scree),
    FigureKind("split", "Split", lambda r: bool(r.split and r.total_inertia), charts.inertia_split),
    FigureKind("contributions", "Contributions", _has_axes, charts.contributions, (_ONE_AXIS,)),
    FigureKind("row_scores", "Row scores", _has_axes, partial(charts.score_curves, side=0), (_ONE_AXIS,)),
    FigureKind(
        "column_scores", "Column scores", _has_axes, partial(charts.score_curves, side=1), (_ONE_AXIS,)
    ),
    FigureKind("residuals", "Residuals", lambda result: result.cells is not None, charts.residuals),
    FigureKind("centroids", "Centroids", _is_modelled, charts.centroids, _TWO_AXES),
)


def figure_kinds(result: Result) -> list[FigureKind]:
    return [kind for kind in FIGURES if kind.applies(result)]
