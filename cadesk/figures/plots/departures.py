"""How far each variable's own centroids lie from the scores that the constraints give it."""

from collections.abc import Sequence

import numpy as np

from cadesk.engine.arrays import Floats, Ints
from cadesk.figures.description import (
    COLUMN_SHAPES,
    Axis,
    Figure,
    Ink,
    Layer,
    Markers,
    Segments,
    series_look,
)
from cadesk.figures.entries import category_entry, variable_entry
from cadesk.figures.looks import Shape
from cadesk.figures.plots.charts import ranked_bars
from cadesk.figures.plots.curves import MAX_CURVES, runs_across
from cadesk.figures.view import View
from cadesk.results.parts.own_centroids import DEPARTURE, OwnCentroids
from cadesk.results.result import Result
from cadesk.tables.categories import Categories, is_missing_key
from cadesk.tables.ordinal_order import merged_order

NAMED_VARIABLES = 3
_MANY_POINTS = 60
_SMALL = 0.7


def departure_bars(result: Result, view: View) -> Figure:
    part = result.required(OwnCentroids)
    axis = view.axes(result)[0]
    title = f"Departure on axis {axis + 1}"
    return ranked_bars(part.variables, part.departures[:, axis], title=title, caption=DEPARTURE, digits=3)


def own_centroids(result: Result, view: View) -> Figure:
    part = result.required(OwnCentroids)
    axis = view.axes(result)[0]
    points = result.points["columns"]
    categories = points.categories
    variables, names = zip(*categories.parts, strict=True)
    is_over_time = runs_across(view, result) == "variables"
    if is_over_time:
        steps = list(dict.fromkeys(variables))
    else:
        steps = merged_order([[names[at] for at in own] for own in categories.by_owner().values()])
    place = {step: at for at, step in enumerate(steps)}
    x = [place[step] for step in (variables if is_over_time else names)]
    constrained = np.column_stack([x, points.principal[:, axis]])
    own = np.column_stack([x, part.centroids[:, axis]])
    if is_over_time:
        layers = _by_category(categories, constrained, own)
        caption = "Lines: the constrained scores. Points: the mean score of each category’s own cases."
    else:
        leading = np.argsort(-part.departures[:, axis], kind="stable")[:NAMED_VARIABLES]
        layers = _by_variable(categories, constrained, own, part.variables.take(leading))
        caption = "Hollow points: the mean score of each category’s own cases."
        if len(part.variables) > NAMED_VARIABLES:
            caption += (
                f" The {NAMED_VARIABLES} variables that depart most are named, and the others are grey."
            )
    ticks = [(float(at), step) for at, step in enumerate(steps)]
    across = Axis("" if is_over_time else "Category", ticks=ticks, limits=(-0.5, len(steps) - 0.5))
    return Figure(across, Axis(f"Quantification, axis {axis + 1}"), layers=tuple(layers), caption=caption)


def _by_category(categories: Categories, constrained: Floats, own: Floats) -> list[Layer]:
    members: dict[str, list[int]] = {}
    for at, (_, name) in enumerate(categories.parts):
        members.setdefault(name, []).append(at)
    is_crowded = len(members) > MAX_CURVES
    layers: list[Layer] = []
    for number, (name, chosen) in enumerate(members.items()):
        look = series_look(0 if is_crowded else number, COLUMN_SHAPES)
        line = constrained[chosen]
        entry = category_entry(categories.keys[chosen[0]])
        dots = _dots(categories, own, np.array(chosen), look, name="" if is_crowded else name, entry=entry)
        layers += [Segments(line[:-1], line[1:], ink=look[0], entry=entry), dots]
    return layers


def _by_variable(categories: Categories, constrained: Floats, own: Floats, named: Categories) -> list[Layer]:
    runs = {owner: np.array(chosen) for owner, chosen in categories.by_owner().items()}
    others = [chosen for owner, chosen in runs.items() if owner not in named.index]
    layers: list[Layer] = []
    if others:
        layers.append(Segments(*_steps(categories, own, others), ink=Ink.MUTED, faint=True))
    for number, (owner, name) in enumerate(zip(named.keys, named.labels, strict=True), 1):
        if owner in runs:
            look = series_look(number, COLUMN_SHAPES)
            entry = variable_entry(owner)
            layers.append(
                Segments(*_steps(categories, own, [runs[owner]]), ink=look[0], entry=entry, dashed=True)
            )
            layers.append(_dots(categories, own, runs[owner], look, name=name, entry=entry))
    # Variables on one scale would draw the same line many times over.
    steps = np.unique(np.hstack(_steps(categories, constrained, list(runs.values()))).round(9), axis=0)
    places = np.unique(constrained.round(9), axis=0)
    layers.append(Segments(steps[:, :2], steps[:, 2:], ink=Ink.ROWS, entry="constrained", width=2))
    layers.append(Markers("Constrained scores", places, entry="constrained", ink=Ink.ROWS))
    return layers


def _steps(categories: Categories, xy: Floats, runs: Sequence[Ints]) -> tuple[Floats, Floats]:
    """The starts and ends of the lines along each run. A missing answer has no place in an order."""
    lines = [xy[[at for at in run if not is_missing_key(categories.keys[at])]] for run in runs]
    lines = [line[np.argsort(line[:, 0])] for line in lines]
    return np.vstack([line[:-1] for line in lines]), np.vstack([line[1:] for line in lines])


def _dots(
    categories: Categories, xy: Floats, chosen: Ints, look: tuple[Ink, Shape], *, name: str, entry: str
) -> Markers:
    own = categories.take(chosen)
    tips = [f"{label}\n{score:.3f}" for label, score in zip(own.labels, xy[chosen, 1], strict=True)]
    ink, shape = look
    return Markers(
        name,
        xy[chosen],
        entry=entry,
        ink=ink,
        shape=shape,
        hollow=True,
        keys=own.keys,
        sizes=np.full(len(chosen), _SMALL) if len(categories) > _MANY_POINTS else None,
        tip=tips.__getitem__,
    )
