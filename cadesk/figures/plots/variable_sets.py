"""What each set of variables gives to the axes, and where it would put the cases."""

import numpy as np

from cadesk.base.messages import counted
from cadesk.engine.arrays import Floats, Ints
from cadesk.figures.description import (
    Axis,
    Bars,
    Figure,
    Ink,
    Layer,
    Markers,
    Segments,
    series_look,
)
from cadesk.figures.maps.scalings import solution_axis
from cadesk.figures.plots.charts import lying_bars
from cadesk.figures.view import View
from cadesk.results.parts.variable_sets import MAX_PARTIAL_CASES, VariableSets
from cadesk.results.result import Result

MAX_SHARED_AXES = 8
MAX_SPREAD_CASES = 12


def has_partial_points(result: Result) -> bool:
    return (
        result.part(VariableSets) is not None and len(result.points["rows"].categories) <= MAX_PARTIAL_CASES
    )


def set_shares(result: Result, _view: View) -> Figure:
    """For each axis, a bar for each set."""
    sets = result.required(VariableSets)
    count = len(sets.names)
    axes = np.arange(min(result.dimensions, MAX_SHARED_AXES))
    is_balanced = sets.weights is not None
    percent = 100 * (sets.shares if is_balanced else sets.fits)[:, axes]
    tops = -(count + 1.0) * axes
    layers = tuple(
        Bars(
            name,
            lying_bars(tops - at, percent[at]),
            entry=key,
            ink=series_look(at)[0],
            texts=[f"{value:.0f}%" for value in percent[at]],
        )
        for at, (key, name) in enumerate(zip(sets.names.keys, sets.names.labels, strict=True))
    )
    ticks = [(top - (count - 1) / 2, f"Axis {axis + 1}") for axis, top in zip(axes, tops, strict=True)]
    caption = "How much of each axis a set reproduces by itself (R²). An axis is common to those near 100%."
    if is_balanced:
        caption = "Each set’s share of each axis. An axis is common to the sets if the shares are alike."
    return Figure(
        Axis("% of the axis", limits=(0, 1.12 * percent.max())),
        Axis(ticks=ticks, limits=(tops[-1] - count + 0.2, 0.8)),
        layers=layers,
        caption=caption,
    )


def partial_points(result: Result, view: View) -> Figure:
    sets = result.required(VariableSets)
    cases = result.points["rows"]
    axes = [min(axis, result.axis_count - 1) for axis in view.axes(result)]
    partial = sets.partial_scores()[:, :, axes] * result.singular_values[axes]
    centres = cases.principal[:, axes]
    spreads = ((partial - centres) ** 2).sum(axis=(0, 2))
    shown = np.argsort(-spreads, kind="stable")[:MAX_SPREAD_CASES]
    names = cases.categories.take(shown)
    layers: list[Layer] = []
    if len(axes) == 1:
        lanes = -np.arange(float(len(shown)))
        y = Axis(ticks=list(zip(lanes, names.labels, strict=True)), limits=(lanes[-1] - 0.7, 0.7))
    else:
        y = solution_axis(result, axes[1])
        layers += _other_cases(result, centres, shown)

    def on_plot(scores: Floats) -> Floats:
        return scores[shown] if len(axes) == 2 else np.column_stack([scores[shown], lanes])

    for at, (key, name) in enumerate(zip(sets.names.keys, sets.names.labels, strict=True)):
        ink, shape = series_look(at)
        tips = [f"{label}\nBy {name}" for label in names.labels]
        xy = on_plot(partial[at])
        sizes = np.full(len(xy), 0.7)
        layers += [
            Segments(on_plot(centres), xy, ink=ink, faint=True),
            Markers(
                name, xy, entry=key, ink=ink, shape=shape, hollow=True, sizes=sizes, tip=tips.__getitem__
            ),
        ]
    labels = names.labels if view.labels and len(axes) == 2 else ()
    tip = names.labels.__getitem__
    layers.append(
        Markers(
            "By all sets",
            on_plot(centres),
            entry="all",
            ink=Ink.SIXTH,
            keys=names.keys,
            labels=labels,
            tip=tip,
        )
    )
    caption = "Lines run from a case to where each set alone would put it."
    if len(shown) < len(centres):
        caption += f" They are drawn for the {counted(len(shown), 'case')} on which the sets differ most."
    if result.shown is not result:
        caption += " The axes are not rotated."
    return Figure(
        solution_axis(result, axes[0]),
        y,
        layers=tuple(layers),
        caption=caption,
        equal_units=len(axes) == 2,
    )


def _other_cases(result: Result, centres: Floats, shown: Ints) -> list[Layer]:
    others = np.setdiff1d(np.arange(len(centres)), shown)
    if not len(others):
        return []
    names = result.points["rows"].categories.take(others)
    sizes = np.full(len(others), 0.5)
    tip = names.labels.__getitem__
    return [
        Markers(
            "Other cases",
            centres[others],
            entry="others",
            ink=Ink.MUTED,
            keys=names.keys,
            sizes=sizes,
            tip=tip,
        )
    ]
