"""Plots of one number against another."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np

from cadesk.engine.arrays import Floats, Ints, ratio
from cadesk.figures.description import Axis, Figure, Ink, Layer, Markers, Segments, ellipses
from cadesk.figures.entries import set_entry
from cadesk.figures.looks import Shape
from cadesk.figures.maps.placing import Placed
from cadesk.figures.maps.scalings import solution_axis
from cadesk.figures.maps.series import series_of
from cadesk.figures.plots.charts import ranked_bars
from cadesk.figures.view import View
from cadesk.results.parts.answers import Answers
from cadesk.results.parts.axis_table import axis_table
from cadesk.results.parts.distances import Distances
from cadesk.results.parts.overlay import SPREAD, Overlay
from cadesk.results.parts.rotation import PatternLoadings
from cadesk.results.parts.scale import scores_of
from cadesk.results.parts.score_pair import ScorePair
from cadesk.results.points import SIDE_NAMES, Loadings, Points
from cadesk.results.result import Result
from cadesk.tables.categories import Categories

MAX_MATRIX_AXES = 4
MAX_DRAWN_PAIRS = 50_000
MAX_MATRIX_POINTS = 20_000


def _dots(
    names: Categories,
    xy: Floats,
    *,
    ink: Ink,
    shape: Shape = "circle",
    labelled: bool = False,
    name: str = "",
    entry: str = "",
) -> Markers:
    return Markers(
        name,
        xy,
        entry=entry,
        ink=ink,
        shape=shape,
        keys=names.keys,
        labels=names.labels if labelled else (),
        sizes=None if labelled else np.full(len(xy), 0.65),
        tip=lambda at: f"{names.labels[at]}\n{xy[at, 0]:.3f}, {xy[at, 1]:.3f}",
    )


def _plane(values: Floats, axes: Sequence[int]) -> Floats:
    """One axis is drawn along a line."""
    return values[:, axes] if len(axes) == 2 else np.column_stack([values[:, axes[0]], np.zeros(len(values))])


def _on_axes(result: Result, axes: Sequence[int], layers: Sequence[Layer], caption: str) -> Figure:
    y = solution_axis(result, axes[1]) if len(axes) == 2 else Axis(ticks=[])
    return Figure(solution_axis(result, axes[0]), y, layers=tuple(layers), caption=caption, equal_units=True)


def has_correlations(result: Result) -> bool:
    return any(isinstance(points, Loadings) or points.role == "arrow" for points in result.points.values())


def correlation_circle(result: Result, view: View) -> Figure:
    result = result.shown
    axes = view.axes(result)
    layers: list[Layer] = [ellipses(np.zeros((1, 2)), np.eye(2)[None], 1, Ink.MUTED, filled=False)]
    for points in result.points.values():
        if isinstance(points, Loadings) and points.squared_distance is not None:
            covariances = points.structure if isinstance(points, PatternLoadings) else points.principal
            xy = _plane(ratio(covariances, np.sqrt(points.squared_distance)[:, None], 0), axes)
        elif points.role == "arrow":
            xy = _plane(points.standard, axes)
        else:
            continue
        ink = Ink.COLUMNS if points.role == "active" else Ink.THIRD
        layers += [
            Segments(
                0 * xy,
                xy,
                ink=ink,
                entry=set_entry(result, points),
                ties=(points.categories.keys,),
                arrows=True,
                dashed=points.role == "supplementary",
            ),
            _dots(
                points.categories,
                xy,
                name=points.title,
                entry=set_entry(result, points),
                ink=ink,
                shape="none",
                labelled=view.labels,
            ),
        ]
    caption = "Correlations with the axes. A variable near the circle is well shown."
    if isinstance(result.active[-1], PatternLoadings):
        caption = "Correlations with the axes. These are correlated too, so an arrow can pass the circle."
    figure = _on_axes(result, axes, layers, caption)
    # Rotated loadings often fill one quarter, which then gets the room.
    lowest = np.vstack([layer.xy for layer in layers if isinstance(layer, Markers)]).min(axis=0)
    x, y = (
        replace(axis, limits=(-1.08 if low < -0.2 else -0.25, 1.08))
        for axis, low in zip((figure.x, figure.y), lowest, strict=True)
    )
    return replace(figure, x=x, y=y)


def variable_measures(result: Result, view: View, field: str, measure: str) -> Figure:
    """The variables by one of the result's tables, whose entries are called `measure`."""
    table = axis_table(result, field)
    axes = view.axes(result)
    names = Categories(table.keys, table.labels)
    if len(axes) == 1:
        return ranked_bars(
            names,
            table.values[:, axes[0]],
            title=f"{measure} on axis {axes[0] + 1}",
            caption=table.caption,
            digits=2,
        )
    xy = table.values[:, axes]
    layers = (
        Segments(0 * xy, xy, ink=Ink.MUTED, ties=(names.keys,), faint=True),
        _dots(names, xy, entry="variables", ink=Ink.COLUMNS, shape="triangle", labelled=True),
    )
    x, y = (Axis(f"{measure} on axis {axis + 1}") for axis in axes)
    return Figure(x, y, layers=layers, caption=table.caption)


def rank_points(result: Result, view: View) -> Figure:
    objects, categories = result.active
    axis = view.axes(result)[0]
    answers = result.required(Answers)
    assert answers.ranks is not None
    ranks = [categories.categories.parts[at][1] for at in answers.ranks]
    # Every judge has the same ranks, so an answer's place among its judge's categories is its rank.
    order = np.argsort((answers.chosen % len(ranks)).mean(axis=0), kind="stable")
    xy = np.column_stack([categories.principal[answers.ranks, axis], objects.standard[order, axis]])
    names = objects.categories.take(order)
    names = replace(
        names, labels=[f"{label} ({rank})" for label, rank in zip(names.labels, ranks, strict=True)]
    )
    span = np.array([xy[:, 0].min(), xy[:, 0].max()])
    ends = np.column_stack([span, np.polyval(np.polyfit(xy[:, 0], xy[:, 1], 1), span)])
    return Figure(
        Axis(f"Rank point, axis {axis + 1}"),
        Axis("Object score"),
        layers=(Segments(ends[:1], ends[1:], ink=Ink.MUTED), _dots(names, xy, ink=Ink.ROWS, labelled=True)),
        caption="Each object against the point of its place by mean rank, with the fitted line: "
        f"r = {np.corrcoef(xy.T)[0, 1]:.3f}.",
    )


def scatter_matrix(result: Result, view: View) -> Figure:
    """Every pair of the first axes, in panels that share one unit."""
    result = result.shown
    count = min(result.axis_count, MAX_MATRIX_AXES)
    sets = [points for points in result.active if view.sides(result) in ("both", SIDE_NAMES[points.side])]
    sets = [points for points in sets if not isinstance(points, Loadings)] or sets
    low = np.min([points.principal[:, :count].min(axis=0, initial=0) for points in sets], axis=0)
    high = np.max([points.principal[:, :count].max(axis=0, initial=0) for points in sets], axis=0)
    gap = 0.05 * (high - low).max()
    low, high = low - gap, high + gap
    ends = np.cumsum(high - low + gap)
    # Each panel's origin.
    across = ends - high
    up = -ends - low
    layers: list[Layer] = []
    for x, y in combinations(range(count), 2):
        origin = np.array([across[x], up[y]])
        box = origin + np.array([[low[x], low[y]], [high[x], low[y]], [high[x], high[y]], [low[x], high[y]]])
        starts = origin + np.diag([low[x], low[y]])  # of the panel's own two axes
        stops = origin + np.diag([high[x], high[y]])
        layers += [
            Segments(box, np.roll(box, 1, 0), ink=Ink.MUTED),
            Segments(starts, stops, ink=Ink.MUTED, faint=True),
        ]
        for points in sets:
            layers += _panel_points(points, [x, y], origin, result, view)
    titles = [f"{result.words.axis} {axis + 1}" for axis in range(count)]
    return Figure(
        Axis(ticks=list(zip(across[:-1], titles, strict=False)), limits=(0, ends[-2] + gap)),
        Axis(ticks=list(zip(up[1:], titles[1:], strict=True)), limits=(-ends[-1] - gap, -ends[0])),
        layers=tuple(layers),
        caption="Principal coordinates, in one unit throughout.",
        equal_units=True,
    )


def _panel_points(
    points: Points, axes: list[int], origin: Floats, result: Result, view: View
) -> Iterator[Markers]:
    shown = _thinned(len(points.categories), MAX_MATRIX_POINTS)
    placed = Placed(points, shown, origin + points.principal[shown][:, axes])
    for series in series_of(placed, result, view):
        names = series.placed.categories
        shape = "triangle" if series.shape == "none" else series.shape
        dots = _dots(
            names, series.placed.xy, name=series.name, entry=series.entry, ink=series.ink, shape=shape
        )
        yield replace(dots, **series.layer, tip=names.labels.__getitem__)


def _thinned(count: int, most: int) -> Ints:
    return np.arange(0, count, 1 + count // most)


def overlay(result: Result, view: View) -> Figure:
    match = result.required(Overlay)
    axes = list(dict.fromkeys(min(axis, match.ours.shape[1] - 1) for axis in view.axes(result)))
    ours = _plane(match.ours, axes)
    theirs = _plane(match.theirs, axes)
    their_dots = _dots(
        match.points, theirs, name=match.name, entry="compared", ink=Ink.COLUMNS, shape="triangle"
    )
    our_dots = _dots(match.points, ours, name=match.own_name, entry="own", ink=Ink.ROWS, labelled=view.labels)
    layers = (
        Segments(ours, theirs, ink=Ink.MUTED, entry="compared", ties=(match.points.keys,), dashed=True),
        replace(their_dots, sizes=None, hollow=True),
        replace(our_dots, sizes=None),
    )
    how = "turned, shifted and stretched" if match.is_stretched else "turned"
    return _on_axes(
        result.shown,
        axes,
        layers,
        f"Procrustes fit: {match.name} was {how} to match. Congruence {match.congruence:.3f}. {SPREAD}",
    )


def shepard(result: Result, _view: View) -> Figure:
    distances = result.required(Distances)
    shown = _thinned(len(distances.given), MAX_DRAWN_PAIRS)
    given = distances.given[shown]
    targets = distances.targets[shown]
    xy = np.column_stack([given, distances.fitted[shown]])
    order = np.lexsort((targets, given))
    corners = order[np.unique(np.linspace(0, len(order) - 1, 1000).astype(int))]
    line = np.column_stack([given, targets])[corners]
    labels = result.active[0].categories.labels
    # Pairs run along the upper triangle; each object's start here.
    starts = np.cumsum([0, *range(len(labels) - 1, 0, -1)])

    def tip(at: int) -> str:
        first = int(np.searchsorted(starts, shown[at], "right")) - 1
        second = first + 1 + int(shown[at] - starts[first])
        return f"{labels[first]} – {labels[second]}\nGiven {xy[at, 0]:.4g}, on the map {xy[at, 1]:.4g}"

    layers = (
        Markers("", xy, ink=Ink.ROWS, sizes=np.full(len(xy), 0.6), tip=tip),
        Segments(line[:-1], line[1:], ink=Ink.COLUMNS),
    )
    return Figure(
        Axis("Given distance"),
        Axis("Distance on the map"),
        layers=layers,
        caption="One point for each pair. A perfect map would put them all on the line.",
    )


def stress_shares(result: Result, _view: View) -> Figure:
    objects = result.active[0]
    assert objects.stress_shares is not None
    return ranked_bars(
        objects.categories,
        100 * objects.stress_shares,
        title="% of the stress",
        caption="The objects that the map shows worst.",
        digits=1,
    )


def disagreement(result: Result, view: View) -> Figure:
    subjects = scores_of(result, "rows")
    component = view.axes(result)[0]
    assert subjects.disagreement is not None
    xy = np.column_stack([subjects.standard[:, component], subjects.disagreement[:, component]])
    layers = (_dots(subjects.categories, xy, ink=Ink.ROWS),)
    return Figure(
        Axis("Subject’s score"),
        Axis("Disagreement"),
        layers=layers,
        caption="Subjects high up have attributes that tell different stories.",
    )


def two_scales(result: Result, _view: View, of_scores: bool) -> Figure:
    pair = result.required(ScorePair)
    xy = pair.rescaled if of_scores else pair.disagreement
    is_moved = np.zeros(len(xy), bool)
    if pair.reversals is not None:
        is_moved = pair.reversals > max(float(np.quantile(pair.reversals, 0.9)), 0)
    steady = _dots(
        pair.subjects.take(~is_moved), xy[~is_moved], name="Subjects", entry="subjects", ink=Ink.ROWS
    )
    moved = _dots(
        pair.subjects.take(is_moved),
        xy[is_moved],
        name="Change places most",
        entry="moved",
        ink=Ink.COLUMNS,
        shape="triangle",
    )
    measure = "Score" if of_scores else "Disagreement"
    x, y = (Axis(f"{measure}: {name}") for name in pair.names)
    layers = tuple(dots for dots in (steady, moved) if len(dots.xy))
    return Figure(x, y, layers=layers, caption=f"The scores correlate at {pair.correlation:.3f}.")
