"""Scores in the order of their categories, or of their variables."""

from collections.abc import Callable, Sequence

import numpy as np

from cadesk.engine.arrays import Floats, Ints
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
from cadesk.figures.entries import category_entry, set_entry, variable_entry
from cadesk.figures.grouping import have_order
from cadesk.figures.view import View
from cadesk.results.parts.answers import Answers
from cadesk.results.parts.scale import scores_of
from cadesk.results.parts.score_pair import ScorePair
from cadesk.results.result import Result
from cadesk.tables.categories import Categories, is_missing_key
from cadesk.tables.ordinal_order import merged_order
from cadesk.tables.table import LABEL_JOINER

MAX_CURVES = 24
_MANY_STEPS = 30


def _curves(
    categories: Categories,
    y: Floats,
    *,
    lines: Sequence[str],
    steps: Sequence[str],
    entry: Callable[[int], str],
    title: str = "",
    order: Sequence[str] = (),
    is_joined: Callable[[Ints], bool] = lambda _: True,
    look: int = 0,
) -> tuple[Axis, list[Layer], Floats]:
    """One curve for each of the distinct `lines`, along the distinct `steps`; and each point's place.

    `entry` gives a curve's key in the legend from the position of its first point. `is_joined` says from
    the positions of its points whether a line runs through them.
    """
    members: dict[str, list[int]] = {}
    for at, line in enumerate(lines):
        members.setdefault(line, []).append(at)
    order = order or merged_order([[steps[at] for at in own] for own in members.values()])
    if any(lines):
        step_of = {step: at for at, step in enumerate(order)}
        xy = np.column_stack([[step_of[step] for step in steps], y])
        ticks = [(float(at), step) for at, step in enumerate(order)]
    else:
        xy = np.column_stack([np.arange(len(steps)), y])
        ticks = [(float(at), step) for at, step in enumerate(steps)]
    is_crowded = len(members) > MAX_CURVES
    size = 0.6 if is_crowded or len(order) > _MANY_STEPS else 1.0
    shapes = COLUMN_SHAPES if categories.owners else SERIES_SHAPES
    layers: list[Layer] = []
    for number, (line, own) in enumerate(members.items()):
        known = [at for at in own if not np.isnan(y[at])]
        chosen = np.array(sorted(known, key=lambda at: xy[at, 0]), int)
        if is_crowded:
            ink, shape = series_look(0, shapes)
        else:
            ink, shape = series_look(number if line else look, shapes)
        on_line = np.array([at for at in chosen if _is_on_line(categories, at, line)], int)
        joined = xy[on_line if is_joined(on_line) else on_line[:0]]
        names = categories.take(chosen)
        tips = [f"{label}\n{score:.3f}" for label, score in zip(names.labels, y[chosen], strict=True)]
        points = Markers(
            "" if is_crowded else line,
            xy[chosen],
            entry=entry(own[0]),
            ink=ink,
            shape=shape,
            keys=names.keys,
            sizes=np.full(len(chosen), size),
            tip=tips.__getitem__,
        )
        layers += [Segments(joined[:-1], joined[1:], ink=ink, entry=points.entry, faint=is_crowded), points]
    return Axis(title, ticks=ticks, limits=(-0.5, len(ticks) - 0.5)), layers, xy


def _is_on_line(categories: Categories, at: int, line: str) -> bool:
    """Missing answers have no place in an order, but a line can run through those of several variables."""
    return not is_missing_key(categories.keys[at]) or line == categories.parts[at][-1]


def _joining(result: Result, view: View, keys: Sequence[str], steps: Sequence[str]) -> Callable[[Ints], bool]:
    """Unless the user has chosen, a line runs only along steps that have an order."""

    def is_joined(chosen: Ints) -> bool:
        if view.join_scores is not None:
            return view.join_scores
        return have_order(result, [keys[at] for at in chosen], [steps[at] for at in chosen])

    return is_joined


def _variable_curves(
    categories: Categories, y: Floats, title: str, is_joined: Callable[[Ints], bool] = lambda _: True
) -> tuple[Axis, list[Layer], Floats]:
    """A curve for each variable, along its categories."""
    variables, names = zip(*categories.parts, strict=True)
    return _curves(
        categories,
        y,
        lines=variables,
        steps=names,
        entry=lambda at: variable_entry(categories.owners[at]),
        is_joined=is_joined,
        title=title,
    )


def _category_curves(
    categories: Categories, y: Floats, is_joined: Callable[[Ints], bool]
) -> tuple[Axis, list[Layer], Floats]:
    """A curve for each category that the variables share, along those variables."""
    variables, names = zip(*categories.parts, strict=True)
    return _curves(
        categories,
        y,
        lines=names,
        steps=variables,
        entry=lambda at: category_entry(categories.keys[at]),
        order=list(dict.fromkeys(variables)),
        is_joined=is_joined,
    )


def score_curves(result: Result, view: View, side: int) -> Figure:
    """Scores in category order. Of variables coded together, the last runs along x; the rest form lines."""
    axis = view.axes(result)[0]
    points = result.active[side]
    categories = points.categories
    lines = [LABEL_JOINER.join(part[:-1]) for part in categories.parts]
    if lines and len(set(lines)) <= MAX_CURVES:
        steps = [part[-1] for part in categories.parts]
        title = categories.variables[-1]
    else:
        lines = [""] * len(categories)
        steps = list(categories.labels)
        title = points.title

    def entry(at: int) -> str:
        if not lines[at]:
            return set_entry(result, points)
        key = categories.keys[at]
        leading, _, _ = key.rpartition("|")  # rows with nested labels have plain keys
        return category_entry(leading or key)

    y = points.standard[:, axis]
    x, layers, _ = _curves(
        categories,
        y,
        lines=lines,
        steps=steps,
        entry=entry,
        title=title,
        is_joined=_joining(result, view, categories.keys, steps),
        look=side,
    )
    return Figure(x, Axis(f"Standard score, axis {axis + 1}"), layers=tuple(layers))


def runs_across(view: View, result: Result) -> str:
    """Many variables with the same few categories are most likely times."""
    if view.across:
        return view.across
    answers = result.part(Answers)
    if answers and answers.ranks is not None:
        return "categories"
    variables, names = zip(*result.points["columns"].categories.parts, strict=True)
    are_times = len(set(variables)) > max(2 * len(set(names)), 12)
    return "variables" if are_times else "categories"


def quantifications(result: Result, view: View) -> Figure:
    axis = view.axes(result)[0]
    points = result.points["columns"]
    y = points.principal[:, axis]
    categories = points.categories
    variables, names = zip(*categories.parts, strict=True)
    if runs_across(view, result) == "variables":
        x, layers, _ = _category_curves(categories, y, _joining(result, view, categories.owners, variables))
    else:
        x, layers, _ = _variable_curves(
            categories, y, "Category", _joining(result, view, categories.keys, names)
        )
    return Figure(x, Axis(f"Quantification, axis {axis + 1}"), layers=tuple(layers))


def stage_curves(result: Result, view: View) -> Figure:
    component = view.axes(result)[0]
    stages = scores_of(result, "columns")
    is_raw = view.raw_scores or bool(np.isnan(stages.rescaled[:, component]).any())
    scores = stages.standard if is_raw else stages.rescaled
    x, layers, xy = _variable_curves(stages.categories, scores[:, component], "Stage")
    caption = []
    if bounds := stages.bounds(is_raw):
        low, high = (np.column_stack([xy[:, 0], bound[:, component]]) for bound in bounds)
        for number, (owner, own) in enumerate(stages.categories.by_owner().items()):
            known = [at for at in own if not np.isnan(low[at, 1])]
            ink, _ = series_look(number)
            layers.insert(0, Segments(low[known], high[known], ink=ink, entry=variable_entry(owner)))
        caption.append("Upright lines: 95% bootstrap intervals.")
        if np.isnan(low).any():
            caption.append("Stages without one are too rare.")
    pair = result.part(ScorePair)
    if pair and not component and not is_raw:
        _, others, _ = _variable_curves(stages.categories, pair.category_scores[:, 1], "")
        layers[:0] = [
            Segments(one.start, one.end, ink=one.ink, entry=one.entry, dashed=True)
            for one in others
            if isinstance(one, Segments)
        ]
        caption.append(f"Dashed: {pair.names[1]}.")
    title = "Raw score" if is_raw else "Score, on a scale of 0 to 100 in all"
    if result.axis_count > 1:
        title += f", component {component + 1}"
    return Figure(x, Axis(title), layers=tuple(layers), caption=" ".join(caption))
