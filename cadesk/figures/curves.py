"""Scores in the order of their categories, or of their variables."""

from collections.abc import Sequence

import numpy as np

from cadesk.engine.arrays import Floats
from cadesk.figures.description import (
    COLUMN_SHAPES,
    SERIES_SHAPES,
    Axis,
    Figure,
    Layer,
    Markers,
    Segments,
    series_look,
)
from cadesk.figures.view import View
from cadesk.results.parts.answers import Answers
from cadesk.results.parts.scale import scores_of
from cadesk.results.parts.score_pair import ScorePair
from cadesk.results.result import Result
from cadesk.tables.categories import Categories, is_missing_key
from cadesk.tables.ordinal_order import merged_order
from cadesk.tables.table import LABEL_JOINER

MAX_CURVES = 24


def _curves(
    categories: Categories,
    lines: Sequence[str],
    steps: Sequence[str],
    y: Floats,
    title: str,
    order: Sequence[str] = (),
    look: int = 0,
) -> tuple[Axis, list[Layer], Floats]:
    """One curve for each of the distinct `lines`, along the distinct `steps`; and each point's place."""
    members = {line: [at for at, own in enumerate(lines) if own == line] for line in dict.fromkeys(lines)}
    order = order or merged_order([[steps[at] for at in own] for own in members.values()])
    step_of = {step: at for at, step in enumerate(order)}
    xy: Floats = np.column_stack(
        [[step_of[step] for step in steps] if any(lines) else np.arange(len(steps)), y]
    )
    layers: list[Layer] = []
    for number, (line, own) in enumerate(members.items()):
        chosen = np.array(sorted((at for at in own if not np.isnan(y[at])), key=lambda at: xy[at, 0]), int)
        names, is_crowded = categories.take(chosen), len(members) > MAX_CURVES
        ink, shape = series_look(
            0 if is_crowded else number if line else look,
            COLUMN_SHAPES if categories.owners else SERIES_SHAPES,
        )
        joined = xy[
            [
                at
                for at in chosen
                if not is_missing_key(categories.keys[at]) or line == categories.parts[at][-1]
            ]
        ]
        tips = [f"{label}\n{score:.3f}" for label, score in zip(names.labels, y[chosen], strict=True)]
        sizes = np.full(len(chosen), 1.0 if len(order) <= 30 and not is_crowded else 0.6)
        layers += [
            Segments(joined[:-1], joined[1:], ink, faint=is_crowded),
            Markers(
                "" if is_crowded else line,
                xy[chosen],
                ink,
                shape,
                keys=names.keys,
                sizes=sizes,
                tip=tips.__getitem__,
            ),
        ]
    ticks = [(float(at), step) for at, step in enumerate(order if any(lines) else steps)]
    return Axis(title, ticks, (-0.5, len(ticks) - 0.5)), layers, xy


def score_curves(result: Result, view: View, side: int) -> Figure:
    """Scores in category order. Of variables coded together, the last runs along x; the rest form lines."""
    axis, points = view.axes(result)[0], result.active[side]
    categories = points.categories
    lines = [LABEL_JOINER.join(part[:-1]) for part in categories.parts]
    if lines and len(set(lines)) <= MAX_CURVES:
        steps, title = [part[-1] for part in categories.parts], categories.variables[-1]
    else:
        lines, steps, title = [""] * len(categories), list(categories.labels), points.title
    x, layers, _ = _curves(categories, lines, steps, points.standard[:, axis], title, look=side)
    return Figure(x, Axis(f"Standard score, axis {axis + 1}"), tuple(layers))


def runs_across(view: View, result: Result) -> str:
    """Many variables with the same few categories are most likely times."""
    variables, names = (
        len(set(part)) for part in zip(*result.points["columns"].categories.parts, strict=True)
    )
    return view.across or (
        "variables"
        if variables > max(2 * names, 12)
        and not (result.part(Answers) and result.required(Answers).ranks is not None)
        else "categories"
    )


def quantifications(result: Result, view: View) -> Figure:
    axis, points = view.axes(result)[0], result.points["columns"]
    variables, names = zip(*points.categories.parts, strict=True)
    y = points.principal[:, axis]
    if runs_across(view, result) == "variables":
        x, layers, _ = _curves(points.categories, names, variables, y, "", list(dict.fromkeys(variables)))
    else:
        x, layers, _ = _curves(points.categories, variables, names, y, "Category")
    return Figure(x, Axis(f"Quantification, axis {axis + 1}"), tuple(layers))


def stage_curves(result: Result, view: View) -> Figure:
    component = view.axes(result)[0]
    stages = scores_of(result, "columns")
    is_raw = view.raw_scores or bool(np.isnan(stages.rescaled[:, component]).any())
    scores = stages.standard if is_raw else stages.rescaled
    attributes, names = zip(*stages.categories.parts, strict=True)
    x, layers, xy = _curves(stages.categories, attributes, names, scores[:, component], "Stage")
    caption = []
    if bounds := stages.bounds(is_raw):
        low, high = (np.column_stack([xy[:, 0], bound[:, component]]) for bound in bounds)
        for number, own in enumerate(stages.categories.by_owner().values()):
            known = [at for at in own if not np.isnan(low[at, 1])]
            layers.insert(0, Segments(low[known], high[known], series_look(number)[0]))
        caption.append("Upright lines: 95% bootstrap intervals.")
        if np.isnan(low).any():
            caption.append("Stages without one are too rare.")
    pair = result.part(ScorePair)
    if pair and not component and not is_raw:
        _, others, _ = _curves(stages.categories, attributes, names, pair.category_scores[:, 1], "")
        layers[:0] = [
            Segments(one.start, one.end, one.ink, dashed=True) for one in others if isinstance(one, Segments)
        ]
        caption.append(f"Dashed: {pair.names[1]}.")
    title = "Raw score" if is_raw else "Score, on a scale of 0 to 100 in all"
    if result.axis_count > 1:
        title += f", component {component + 1}"
    return Figure(x, Axis(title), tuple(layers), " ".join(caption))
