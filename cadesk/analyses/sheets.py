"""The result tables that any method has."""

from functools import partial

import numpy as np

from cadesk.analyses.details import CLUSTERS, Match, ScorePair, Test
from cadesk.analyses.result import AxisTable, Points, Result
from cadesk.analyses.sheet import AUTO_DIGITS, Sheet, SheetMaker, column_sheet
from cadesk.engine.arrays import Floats, ratio
from cadesk.engine.clustering import centroids

TESTS, RESAMPLED_TESTS, INTERVALS = "Tests", "Resampled tests", "Intervals"
_NAMED = {
    "scores": ("Score", 3),
    "rescaled": ("On 0–100", 1),
    "disagreement": ("Disagreement", 4),
    "scores_low": ("Score, 2.5%", 3),
    "scores_high": ("Score, 97.5%", 3),
    "rescaled_low": ("On 0–100, 2.5%", 1),
    "rescaled_high": ("On 0–100, 97.5%", 1),
}
OPTIMISTIC = "A constraint chosen after seeing the data makes its test optimistic."


def common_sheets(result: Result) -> dict[str, SheetMaker]:
    sheets: dict[str, SheetMaker] = {
        "Summary": partial(_summary, result),
        result.words.axes: partial(_axes, result),
    }
    sheets |= {points.title: partial(_points, result, points) for points in result.points.values()}
    sheets |= {table.title: partial(_axis_table, result, table) for table in result.tables.values()}
    sheets |= result.sheets
    if rotated := result.rotated:
        sheets["Rotated axes"] = partial(_axes, rotated)
        sheets |= {
            f"Rotated {points.title.lower()}": partial(_points, rotated, points)
            for points in rotated.points.values()
        }
    if result.split:
        sheets["Inertia split"] = partial(_split, result)
    if quick := result.tests:
        sheets[TESTS] = lambda: _tests(result, quick.tests(), quick.caption, shows_draws=True)
    if result.resampled and result.resampled.tests:
        sheets[RESAMPLED_TESTS] = partial(_tests, result, result.resampled.tests, result.resampled.notes[0])
    if result.resampled and result.resampled.intervals:
        sheets[INTERVALS] = partial(_intervals, result.points["columns"], " ".join(result.resampled.notes))
    if CLUSTERS in result.groups:
        sheets["Cluster centres"] = partial(_cluster_centres, result)
        sheets["Clusters"] = partial(_clusters, result)
    if result.match:
        sheets["Overlay"] = partial(_match, result.match)
    if result.pair:
        sheets["Two scales"] = partial(_pair, result.pair)
    return sheets


def first_sheet(result: Result) -> str:
    """The title of the table that a reader most likely wants."""
    if result.is_scale:
        return next(iter(result.sheets))
    title = result.described[-1 if result.answers or result.rotated else 0].title
    return f"Rotated {title.lower()}" if result.rotated else title


def _summary(result: Result) -> Sheet:
    lines = {} if result.is_scale else {f"Total {result.words.amount}": result.total_inertia}
    lines |= {line.title: line.value for line in result.statistics if not np.isnan(line.value)}
    if result.fit.is_constrained:
        lines |= {} if result.is_scale else {"Inertia in this solution": result.fit.kept_inertia}
        lines["Free parameters"] = result.fit.parameters
    return column_sheet("Statistic", list(lines), {"Value": (list(lines.values()), AUTO_DIGITS)})


def _axes(result: Result) -> Sheet:
    numbers, amount = [str(axis + 1) for axis in range(len(result.eigenvalues))], result.words.amount
    if result.is_scale:
        caption = (
            "Agreement is the share of the variance of the attributes’ scores that lies between subjects."
        )
        disagreement = (result.fields["disagreement"], AUTO_DIGITS)
        columns = {"Agreement %": (result.percent, 1), "Disagreement": disagreement}
        return column_sheet(result.words.axis, numbers, columns, caption=caption)
    columns = {"Singular value": (np.sqrt(result.eigenvalues), 3)}
    if not np.isnan(result.fields.get("singular_value_sd", np.nan)).all():
        columns["Its SD"] = (result.fields["singular_value_sd"], 3)
    columns[amount[0].upper() + amount[1:]] = (result.eigenvalues, 5)
    columns[f"% of total {amount}"] = (result.percent, 1)
    if result.fit.axes is None:
        columns["Cumulative %"] = (np.cumsum(result.percent), 1)
        if result.fit.is_constrained:
            of_what = "residual" if result.fit.is_residual else "constrained"
            columns[f"% of {of_what} {amount}"] = (
                100 * ratio(result.eigenvalues, result.fit.kept_inertia),
                1,
            )
    return column_sheet(result.words.axis, numbers, columns)


def _points(result: Result, points: Points) -> Sheet:
    kept = result.dimensions
    columns: dict[str, tuple[Floats, int]] = {}

    def per_axis(title: str, values: Floats | None, digits: int = 3) -> None:
        if values is not None:
            columns.update({f"{title} {axis + 1}": (values[:, axis], digits) for axis in range(kept)})

    for name, values in points.named.items():
        title, digits = _NAMED[name]
        if kept > 1:
            per_axis(f"{title}, component", values, digits)
        else:
            columns[title] = (values[:, 0], digits)
    if not points.named:
        columns |= _measures(result, points)
        if points.are_vectors:
            per_axis("Loading", points.principal)
        elif points.role == "arrow":
            per_axis("Correlation with axis", points.standard)
        else:
            per_axis("Standard", points.standard)
            per_axis("Principal", points.principal)
        per_axis("Contribution", points.contribution)
        per_axis("cos²", points.cos2)
        per_axis("Adjusted cos²", points.adjusted_cos2)
        per_axis("Test value", points.test_values, 2)
        if points.spread is not None:
            for axis, variance in enumerate(points.spread.diagonal(axis1=1, axis2=2).T[:kept]):
                columns[f"Bootstrap SD {axis + 1}"] = (np.sqrt(variance), 3)
    categories = points.categories
    return column_sheet(
        points.title, categories.labels, columns, keys=categories.keys, row_parts=categories.parts
    )


def _measures(result: Result, points: Points) -> dict[str, tuple[Floats, int]]:
    columns = {}
    is_weighed = points.mass is not None and not points.are_vectors
    if points.mass is not None and is_weighed:
        columns["Mass"] = (points.mass, 3 if points.mass.max() > 0.01 else AUTO_DIGITS)
    if points.squared_distance is not None and (cos2 := points.judged_cos2) is not None:
        columns["SD" if points.are_vectors else "Distance"] = (np.sqrt(points.squared_distance), 3)
        if points.mass is not None and is_weighed:
            columns["Inertia"] = (points.mass * points.squared_distance, 5)
        columns["Quality"] = (cos2[:, : result.dimensions].sum(axis=1), 3)
    if result.distances:
        columns["% of stress"] = (100 * result.distances.stress_shares, 1)
    return columns


def _axis_table(result: Result, table: AxisTable) -> Sheet:
    axes = [f"Axis {axis + 1}" for axis in range(result.dimensions)]
    return Sheet(
        table.title,
        table.labels,
        axes,
        table.values[:, : result.dimensions],
        keys=table.keys,
        caption=table.caption,
    )


def _split(result: Result) -> Sheet:
    inertias = np.array([part.inertia for part in result.split])
    columns = {
        "Inertia": (inertias, 5),
        "% of total inertia": (100 * ratio(inertias, result.total_inertia), 1),
        "df": (np.array([part.df for part in result.split], float), 0),
    }
    return column_sheet("Part", [part.title for part in result.split], columns)


def _tests(result: Result, tests: tuple[Test, ...], caption: str, shows_draws: bool = False) -> Sheet:
    values = np.array([(test.statistic, test.df, test.p_value) for test in tests], float)
    columns = {"Statistic": (values[:, 0], 3), "df": (values[:, 1], 0), "p": (values[:, 2], AUTO_DIGITS)}
    if np.isnan(values[:, 1]).all():
        del columns["df"]
    if shows_draws and any(test.draws for test in tests):
        columns["Draws"] = (np.array([test.draws or np.nan for test in tests]), 0)
    caption = f"{caption} {OPTIMISTIC}" if result.fit.is_constrained else caption
    return column_sheet("Test", [test.name for test in tests], columns, caption=caption)


def _intervals(points: Points, caption: str) -> Sheet:
    columns = {}
    for component in range(points.standard.shape[1]):
        for title, name in (("On 0–100", "rescaled"), ("From", "rescaled_low"), ("To", "rescaled_high")):
            columns[title + f" ({component + 1})" * bool(component)] = (points.named[name][:, component], 1)
    return column_sheet(
        "Category", points.categories.labels, columns, keys=points.categories.keys, caption=caption
    )


def _cluster_centres(result: Result) -> Sheet:
    grouping = result.groups[CLUSTERS]
    points, codes = result.side(grouping.side), grouping.codes()
    assert points is not None and points.mass is not None
    centres, mass = centroids(
        points.principal[:, : result.dimensions], points.mass, codes, len(grouping.labels)
    )
    columns = {"Size": (np.bincount(codes), 0), "% of mass": (100 * mass / mass.sum(), 1)}
    columns |= {f"Axis {axis + 1}": (values, 3) for axis, values in enumerate(centres.T)}
    return column_sheet(
        "Cluster",
        grouping.labels,
        columns,
        caption="The summary in plain words says what is typical of each.",
    )


def _clusters(result: Result) -> Sheet:
    grouping = result.groups[CLUSTERS]
    points = result.side(grouping.side)
    assert points is not None
    columns = {"Cluster": (grouping.codes() + 1, 0)}
    return column_sheet(points.title, points.categories.labels, columns, keys=points.categories.keys)


def _match(match: Match) -> Sheet:
    squares = ((match.ours - match.theirs) ** 2).sum(axis=1)
    columns = {"Residual": (np.sqrt(squares), 3), "% of misfit": (100 * ratio(squares, squares.sum()), 1)}
    for title, place in (("Here", match.ours), ("Fitted", match.theirs)):
        columns |= {f"{title} {axis + 1}": (values, 3) for axis, values in enumerate(place.T)}
    caption = f"{match.name}, fitted to this solution. Congruence {match.congruence:.3f}."
    return column_sheet("Point", match.points.labels, columns, keys=match.points.keys, caption=caption)


def _pair(pair: ScorePair) -> Sheet:
    columns = {} if pair.reversals is None else {"Changes places with": (pair.reversals, 0)}
    for title, values, digits in (("Score", pair.scores, 3), ("Disagreement", pair.disagreement, 4)):
        columns |= {f"{title}: {name}": (values[:, at], digits) for at, name in enumerate(pair.names)}
    caption = f"Correlation {pair.correlation:.3f}. Sort by the first column to see whose order they reverse."
    return column_sheet("Subject", pair.subjects.labels, columns, keys=pair.subjects.keys, caption=caption)
