"""The options of the figures."""

from collections.abc import Callable

from cadesk.analyses.base.options import AxisChoice, Choice, Count, Option, ResultChoice, Toggle
from cadesk.figures.grouping import NOTHING, OWN_GROUPS, group_names, grouping_titles, numeric_variables
from cadesk.figures.maps.families import possible_ways, way_of_colouring
from cadesk.figures.maps.map import is_square, joins_pairs
from cadesk.figures.maps.scalings import SCALINGS, scaling_title
from cadesk.figures.maps.space import shows_stems, three_axes
from cadesk.figures.plots.curves import runs_across
from cadesk.figures.view import View
from cadesk.results.parts.answers import Answers
from cadesk.results.parts.groups import CLUSTERS, groupings
from cadesk.results.result import Result


def _when(condition: Callable[[Result], object]) -> Callable[[View, Result | None], bool]:
    return lambda _view, result: result is not None and bool(condition(result))


def _variable_count(result: Result) -> int:
    return len(set(result.active[-1].categories.owners))


def _groupings(result: Result) -> list[tuple[object, str]]:
    others = [(key, title) for key, title in grouping_titles(result).items() if key != CLUSTERS]
    if CLUSTERS in groupings(result):
        return [(None, "Clusters"), (NOTHING, "Nothing"), *others]
    return [(None, "Nothing"), *others]


def _own_groups(view: View) -> list[tuple[object, str]]:
    return [(OWN_GROUPS, "Your groups")] if group_names(view.points) else []


def _can_group(view: View, result: Result | None) -> bool:
    return result is not None and bool(grouping_titles(result) or group_names(view.points))


def _is_grouped(view: View, result: Result | None) -> bool:
    return result is not None and view.is_grouped(result)


def _ways_of_colouring(result: Result) -> list[tuple[object, str]]:
    titles = {"variable": "Variable", "set": "Set of variables", "answer": "Answer"}
    return [(way, titles[way]) for way in possible_ways(result)]


def _star_variables(result: Result) -> list[tuple[object, str]]:
    choices: list[tuple[object, str]] = [(None, "All variables")]
    if answers := result.part(Answers):
        choices += zip(answers.variables.keys, answers.variables.labels, strict=True)
    return choices


def _scalings(result: Result) -> list[tuple[object, str]]:
    return [(key, scaling_title(result, key)) for key in SCALINGS if key in result.geometry.scalings]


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
# The list of layers chooses labels. This brings them back in a view that has them all switched off.
LABELS = Toggle(key="labels", label="Show labels", shown=lambda view, _: not view.labels)
GROUPS = ResultChoice(
    key="group_by",
    label="Colour by",
    tip="A variable of this table, or of another table whose rows have the same labels as these points.",
    choices=_groupings,
    further=_own_groups,
    shown=_can_group,
)
JOIN_SCORES = Choice(
    key="join_scores",
    label="Lines",
    choices=((None, "Along ordered categories"), (True, "Always"), (False, "Never")),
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
_AROUND_GROUPS = (
    Toggle(key="hulls", label="Draw a hull around each group", shown=_is_grouped),
    Toggle(
        key="ellipses",
        label="Draw an ellipse around each group",
        tip="Concentration ellipses, at two standard deviations.",
        shown=_is_grouped,
    ),
    Toggle(key="spiders", label="Join each group to its centre", tip="A spider diagram.", shown=_is_grouped),
)
_ENCODINGS = (
    ResultChoice(
        key="shape_by",
        label="Shape by",
        tip="A variable with up to ten categories, or a number in five classes.",
        choices=lambda result: [(None, "Nothing"), *grouping_titles(result).items()],
        further=_own_groups,
        shown=_can_group,
        is_minor=True,
    ),
    ResultChoice(
        key="size_by",
        label="Size by",
        choices=lambda result: [
            (None, "Nothing"),
            *((key, variable.full_title) for key, variable in numeric_variables(result).items()),
        ],
        shown=_when(numeric_variables),
        is_minor=True,
    ),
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
        tip="Hide points shown worse. The sites of a triplot stay.",
        least=0,
        most=100,
        suffix="%",
        is_minor=True,
    ),
    Count(
        key="min_contribution",
        label="Least contribution",
        tip="Hide points that contribute less to the axes shown. The sites of a triplot stay.",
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
    GROUPS,
    *_AROUND_GROUPS,
    ResultChoice(
        key="colour_categories",
        label="Categories by",
        tip="What the colours of the categories tell apart. Variables with like names form a set.",
        choices=_ways_of_colouring,
        in_effect=way_of_colouring,
        shown=lambda view, result: (
            result is not None
            and len(possible_ways(result)) > 1
            and view.colour_variables
            and not _is_grouped(view, result)
        ),
    ),
    Toggle(
        key="join_categories",
        label="Join each variable’s categories",
        tip="Only where they have an order. The Variables tab can give them one.",
        shown=_when(_variable_count),
    ),
    Toggle(
        key="join_pairs",
        label="Join each row to its own column",
        shown=_when(is_square),
        in_effect=joins_pairs,
    ),
    *_ENCODINGS,
    Toggle(key="colour_variables", label="Colour the categories", shown=_when(possible_ways), is_minor=True),
    LABELS,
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
    GROUPS,
    *_AROUND_GROUPS,
    Toggle(
        key="standard_scores",
        label="Standardise the scores",
        tip="Unstandardised scores keep the distances between cases.",
    ),
    *_ENCODINGS,
    LABELS,
    *_FILTERS,
)
SPACE: tuple[Option, ...] = (
    AxisChoice(key="x_axis", label="Across"),
    AxisChoice(key="y_axis", label="Up", in_effect=lambda view, result: three_axes(view, result)[1] + 1),
    AxisChoice(
        key="z_axis", label="In depth", in_effect=lambda view, result: three_axes(view, result)[2] + 1
    ),
    Count(key="azimuth", label="Turn", tip="Or drag the plot sideways.", least=-180, most=180, suffix="°"),
    Count(key="elevation", label="Tilt", tip="Or drag the plot up or down.", least=-90, most=90, suffix="°"),
    GROUPS,
    Toggle(key="stems", label="Join points to the floor", in_effect=shows_stems),
    LABELS,
    *_FILTERS,
)
TRIANGLE: tuple[Option, ...] = (
    Toggle(
        key="stretch_triangle",
        label="Stretch to chi-square distances",
        tip="Rare corners move outwards. But for its rotation, this is the map.",
    ),
    GROUPS,
    LABELS,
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
    JOIN_SCORES,
)
STAGES: tuple[Option, ...] = (COMPONENT, Toggle(key="raw_scores", label="Raw scores, not 0 to 100"))
