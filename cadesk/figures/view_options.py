"""The options of the figures."""

from collections.abc import Callable

from cadesk.analyses.base.options import AxisChoice, Choice, Count, Option, ResultChoice, Toggle
from cadesk.figures.maps.map import is_square, joins_pairs
from cadesk.figures.maps.scalings import SCALINGS
from cadesk.figures.maps.series import MAX_COLOURED_VARIABLES
from cadesk.figures.plots.curves import runs_across
from cadesk.figures.view import View
from cadesk.results.parts.answers import Answers
from cadesk.results.parts.free import free_solution
from cadesk.results.parts.groups import CLUSTERS, groupings
from cadesk.results.parts.resampling import has_regions
from cadesk.results.result import Result


def _when(condition: Callable[[Result], object]) -> Callable[[View, Result | None], bool]:
    return lambda _view, result: result is not None and bool(condition(result))


def _variable_count(result: Result) -> int:
    return len(set(result.active[-1].categories.owners))


def _groupings(result: Result) -> list[tuple[object, str]]:
    others = [(key, grouping.title) for key, grouping in groupings(result).items() if key != CLUSTERS]
    if CLUSTERS in groupings(result):
        return [(None, "Clusters"), ("nothing", "Nothing"), *others]
    return [(None, "Nothing"), *others]


def _star_variables(result: Result) -> list[tuple[object, str]]:
    choices: list[tuple[object, str]] = [(None, "All variables")]
    if answers := result.part(Answers):
        choices += zip(answers.variables.keys, answers.variables.labels, strict=True)
    return choices


def _scalings(result: Result) -> list[tuple[object, str]]:
    has_cases = _variable_count(result) > 0
    return [
        (key, one.case_title if has_cases else one.title)
        for key, one in SCALINGS.items()
        if key in result.geometry.scalings
    ]


ONE_AXIS = AxisChoice(key="x_axis", label="Axis")
COMPONENT = AxisChoice(
    key="x_axis", label="Component", flips=False, shown=_when(lambda result: result.axis_count > 1)
)
TWO_AXES = (
    AxisChoice(key="x_axis", label="Across"),
    AxisChoice(
        key="y_axis",
        label="Up",
        tip="Choose the same axis twice for a one-axis plot.",
        shown=_when(lambda result: result.axis_count > 1),
    ),
)
LABELS = Toggle(key="labels", label="Show labels")
GROUPS = ResultChoice(
    key="group_by", label="Colour by", choices=_groupings, shown=_when(lambda result: groupings(result))
)
SIDES = ResultChoice(
    key="show",
    label="Points",
    choices=lambda result: [
        ("both", "Both"),
        *zip(("rows", "columns"), (p.title for p in result.active), strict=False),
    ],
    in_effect=View.sides,
    shown=_when(lambda result: len(result.active) > 1),
)
_ELLIPSES = Toggle(
    key="ellipses",
    label="Draw an ellipse around each group",
    tip="Concentration ellipses, at two standard deviations.",
    shown=lambda view, result: result is not None and (view.group_by or CLUSTERS) in groupings(result),
)
_FILTERS = (
    Choice(
        key="fade",
        label="Fade by",
        tip="Quality is the sum of cos² over the axes shown.",
        choices=((None, "Nothing"), ("quality", "Quality"), ("contribution", "Contribution")),
        is_minor=True,
    ),
    Count(
        key="min_quality",
        label="Least quality",
        tip="Hide points shown worse.",
        least=0,
        most=100,
        suffix="%",
        is_minor=True,
    ),
    Count(
        key="min_contribution",
        label="Least contribution",
        tip="Hide points that contribute less to the axes shown.",
        least=0,
        most=100,
        suffix="%",
        is_minor=True,
    ),
)
MAP: tuple[Option, ...] = (
    *TWO_AXES,
    ResultChoice(
        key="scaling",
        label="Scaling",
        tip="“Symmetric” means Both principal in R, but Square root on both in SPSS and Stata.",
        choices=_scalings,
        shown=_when(lambda result: len(result.geometry.scalings) > 1),
    ),
    SIDES,
    GROUPS,
    _ELLIPSES,
    Toggle(
        key="confidence",
        in_effect=View.shows_confidence,
        label="Show confidence regions",
        shown=_when(has_regions),
    ),
    Toggle(key="join_categories", label="Join each variable’s categories", shown=_when(_variable_count)),
    Toggle(
        key="ghost",
        label="Show the free solution behind",
        in_effect=View.shows_ghost,
        shown=_when(lambda r: free_solution(r) and not r.fit.is_residual),
    ),
    Toggle(
        key="join_pairs",
        label="Join each row to its own column",
        shown=_when(is_square),
        in_effect=joins_pairs,
    ),
    Toggle(
        key="projected",
        label="Show where the data put points",
        tip="Scores projected from the data (weighted averages), beside the constrained ones.",
        shown=_when(lambda result: any(points.role == "projected" for points in result.points.values())),
        is_minor=True,
    ),
    Toggle(
        key="colour_variables",
        label="Colour categories by variable",
        shown=_when(lambda r: 1 < _variable_count(r) <= MAX_COLOURED_VARIABLES),
        is_minor=True,
    ),
    Toggle(key="labels", label="Show labels", is_minor=True),
    Toggle(
        key="size_by_mass",
        shown=_when(lambda r: any(p.mass is not None and p.mass.min() < p.mass.max() for p in r.described)),
        label="Size points by mass",
        is_minor=True,
    ),
    ResultChoice(
        key="arrows",
        label="Arrows",
        choices=lambda result: [
            (None, "None"),
            *zip(("rows", "columns"), (f"To {p.title.lower()}" for p in result.active), strict=False),
        ],
        is_minor=True,
    ),
    *_FILTERS,
)
BIPLOT: tuple[Option, ...] = (
    *TWO_AXES,
    SIDES,
    GROUPS,
    _ELLIPSES,
    Toggle(
        key="standard_scores",
        label="Standardise the scores",
        tip="Unstandardised scores keep the distances between cases.",
    ),
    LABELS,
    *_FILTERS,
)
STARS: tuple[Option, ...] = (
    *TWO_AXES,
    ResultChoice(
        key="star_variable",
        label="Lines to",
        choices=_star_variables,
    ),
    LABELS,
)
QUANTIFICATIONS: tuple[Option, ...] = (
    ONE_AXIS,
    ResultChoice(
        key="across",
        label="Across",
        choices=lambda _: [("categories", "Categories"), ("variables", "Variables, or time")],
        in_effect=runs_across,
    ),
)
STAGES: tuple[Option, ...] = (COMPONENT, Toggle(key="raw_scores", label="Raw scores, not 0 to 100"))
