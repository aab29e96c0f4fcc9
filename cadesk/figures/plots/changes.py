"""The map of changes between waves or groups, and their ranking."""

from functools import partial

import numpy as np

from cadesk.engine.arrays import Floats, Ints, Mask, ratio
from cadesk.figures.description import Axis, Bars, Figure, Ink, Layer, Markers, Need, Segments
from cadesk.figures.entries import set_entry
from cadesk.figures.maps.scalings import coordinates, solution_axis
from cadesk.figures.maps.series import SIDE_INKS, SIDE_SHAPES
from cadesk.figures.maps.set_names import set_name
from cadesk.figures.plots.charts import MAX_BARS, lying_bars
from cadesk.figures.view import View
from cadesk.results.parts.changes import Changes, Moves
from cadesk.results.result import Result
from cadesk.results.sheet import rounded

_MANY_POINTS = 60
_WITHIN_CHANCE = "within chance"


def _tip(changes: Changes, side: int, points: Ints, at: int) -> str:
    moves = changes.sides[side]
    point = int(points[at])
    lines = [
        moves.categories.labels[point],
        f"Moved {moves.distance[point]:.3f}: {changes.direction(side, point)}",
    ]
    if not np.isnan(moves.adjusted[point]):
        lines.append(f"p, for all points: {rounded(moves.adjusted[point])}")
    return "\n".join(lines)


def _is_stressed(changes: Changes, moves: Moves) -> Mask:
    """Without tests, no change is played down."""
    return moves.is_sure if changes.tested_count else np.ones(len(moves.distance), bool)


def change_map(result: Result, view: View) -> Figure:
    changes = result.required(Changes)
    axes = view.axes(result)
    layers: list[Layer] = []
    lanes_used = 0
    for side, moves in enumerate(changes.sides):
        if not view.shows(result, result.active[side]):
            continue
        path = np.array([coordinates(result, points, view.scaling, axes) for points in moves.places])
        if len(axes) == 1:  # arrows along one line would hide each other
            lanes = -(lanes_used + np.argsort(np.argsort(-path[-1, :, 0])))
            path = np.dstack([path, np.broadcast_to(lanes, path.shape[:2])])
            lanes_used += len(lanes)
        layers += _paths(result, side, path, view.labels)
    layers.sort(key=lambda layer: isinstance(layer, Markers))
    sentences = [f"Arrows run {changes.span}, on the map of {changes.map_of}."]
    if len(changes.groups) > 2:
        sentences.append("They pass through the others in turn.")
    if not changes.tested_count:
        sentences.append("They are not tested.")
    elif any(moves.is_sure.any() for moves in changes.sides):
        sentences.append("Grey ones are within chance, or too rare to test.")
    else:
        sentences.append("None is beyond chance.")
    sentences.append("An arrow shows only the part of a change that lies on these axes.")
    return Figure(
        solution_axis(result, axes[0]),
        solution_axis(result, axes[1]) if len(axes) == 2 else Axis(ticks=[]),
        layers=tuple(layers),
        caption=" ".join(sentences),
        label_order="their change",
        equal_units=len(axes) == 2,
    )


def _paths(result: Result, side: int, path: Floats, is_labelled: bool) -> list[Layer]:
    """`path` is (groups, points, 2). A point stands where its arrow starts, so that it hides no head."""
    changes = result.required(Changes)
    entry = set_entry(result, result.active[side])
    moves = changes.sides[side]
    is_stressed = _is_stressed(changes, moves)
    is_crowded = sum(len(one.distance) for one in changes.sides) > _MANY_POINTS
    layers: list[Layer] = []
    for is_strong in (False, True):
        chosen = is_stressed == is_strong
        if not chosen.any():
            continue
        for step in range(1, len(path)):
            arrows = Segments(
                path[step - 1, chosen],
                path[step, chosen],
                ink=SIDE_INKS[side] if is_strong else Ink.MUTED,
                entry=entry if is_strong else _WITHIN_CHANCE,
                ties=(moves.categories.take(chosen).keys,),
                arrows=step == len(path) - 1,
                faint=is_crowded and not is_strong,
                width=1.6 if is_strong and changes.tested_count else 1.0,
            )
            layers.append(arrows)
    # In a crowd, the name of a point that stayed would be read as that of an arrow that ends there.
    has_sure = any(one.is_sure.any() for one in changes.sides)
    needs = np.where(moves.is_sure, Need.ASKED, Need.NONE if is_crowded and has_sure else Need.IF_IMPORTANT)
    markers = Markers(
        f"{set_name(result, result.active[side])} in {changes.groups[0]}",
        path[0],
        entry=entry,
        ink=SIDE_INKS[side],
        shape=SIDE_SHAPES[side],
        keys=moves.categories.keys,
        labels=moves.categories.labels,
        need=needs if is_labelled else Need.NONE,
        sizes=np.where(is_stressed, 1.0, 0.7),
        opacity=np.where(is_stressed, 1.0, 0.5) if is_crowded else None,
        priority=moves.is_sure + ratio(moves.distance**2, (moves.distance**2).sum(), 0),
        tip=partial(_tip, changes, side, np.arange(path.shape[1])),
    )
    return [*layers, markers]


def ranked_changes(result: Result, view: View) -> Figure:
    changes = result.required(Changes)
    shown = [side for side in (0, 1) if view.shows(result, result.active[side])] or [0, 1]
    layers: list[Layer] = []
    ticks: list[tuple[float, str]] = []
    top = 0.0
    for side in shown:
        moves = changes.sides[side]
        is_stressed = _is_stressed(changes, moves)
        leading = _leading(moves, is_stressed, MAX_BARS // len(shown))
        lanes = top - np.arange(len(leading))
        top = lanes[-1] - 1.6
        ticks += zip(lanes, moves.categories.take(leading).labels, strict=True)
        kinds = (
            (True, set_name(result, result.active[side]), SIDE_INKS[side]),
            (False, "Within chance", Ink.MUTED),
        )
        for wanted, name, ink in kinds:
            chosen = is_stressed[leading] == wanted
            points = leading[chosen]
            if len(points):
                bars = Bars(
                    name,
                    lying_bars(lanes[chosen], moves.distance[points]),
                    entry=set_entry(result, result.active[side]) if wanted else _WITHIN_CHANCE,
                    ink=ink,
                    keys=moves.categories.take(points).keys,
                    texts=[f"{value:.3f}" for value in moves.distance[points]],
                    tip=partial(_tip, changes, side, points),
                )
                layers.append(bars)
    caption = f"How far each profile moved {changes.span}, on all axes."
    count = sum(len(changes.sides[side].distance) for side in shown)
    if len(ticks) < count:
        which = "beyond chance or largest" if changes.tested_count else "largest"
        caption += f" Shown: {len(ticks)} of {count:,}, those that are {which}."
    longest = max(changes.sides[side].distance.max() for side in shown)
    return Figure(
        Axis("χ² distance moved", limits=(0, 1.15 * longest or 1)),
        Axis(ticks=ticks, limits=(top + 0.8, 0.8)),
        layers=tuple(layers),
        caption=caption,
    )


def _leading(moves: Moves, is_stressed: Mask, most: int) -> Ints:
    """Those that get a bar, by size. Rare points move far by chance, and must not crowd out the others."""
    chosen = np.lexsort((-moves.distance, ~is_stressed))[:most]
    return chosen[np.argsort(-moves.distance[chosen], kind="stable")]
