"""The scores of the categories, the loadings with categories along them, and what the scores gain."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from cadesk.analyses.base.options import ResultChoice
from cadesk.engine.arrays import Floats, Ints
from cadesk.figures.description import (
    COLUMN_SHAPES,
    Axis,
    Bars,
    Figure,
    Ink,
    Layer,
    Markers,
    Need,
    Segments,
    Shape,
    series_look,
)
from cadesk.figures.entries import category_entry, variable_entry
from cadesk.figures.maps.scalings import solution_axis
from cadesk.figures.plots.charts import lying_bars
from cadesk.figures.view import View
from cadesk.results.parts.quantifications import Quantifications
from cadesk.results.result import Result
from cadesk.tables.categories import Categories, is_missing_key
from cadesk.tables.ordinal_order import merged_order

MAX_LANES = 30
MAX_COLOURED = 12
MAX_SHARED_ANSWERS = 8
_STACKED = 0.2  # in lanes


def _scored_variables(result: Result) -> list[tuple[object, str]]:
    part = result.part(Quantifications)
    chosen = part.variables.take(part.is_transformed) if part else Categories((), ())
    return [(None, "All variables"), *zip(chosen.keys, chosen.labels, strict=True)]


VARIABLE = ResultChoice(key="star_variable", label="Show", choices=_scored_variables)


def has_scores(result: Result) -> bool:
    part = result.part(Quantifications)
    return part is not None and bool(part.has_score.any())


def _scored(part: Quantifications, view: View) -> dict[str, Ints]:
    """By key, the categories of each variable that is shown."""
    found = {key: np.array(own) for key, own in part.categories.by_owner().items() if part.has_score[own[0]]}
    return {view.star_variable: found[view.star_variable]} if view.star_variable in found else found


def _tied(part: Quantifications, own: Ints) -> list[list[int]]:
    """The positions among `own` that have each score."""
    together: dict[float, list[int]] = {}
    for at, score in enumerate(np.round(part.scores[own], 7).tolist()):
        together.setdefault(score, []).append(at)
    return list(together.values())


def _category_markers(
    part: Quantifications,
    own: Ints,
    xy: Floats,
    *,
    ink: Ink,
    shape: Shape,
    name: str = "",
    labelled: bool = True,
) -> Markers:
    """Categories with one score share a label."""
    categories = part.categories.take(own)
    labels = [""] * len(own)
    for tied in _tied(part, own):
        labels[tied[0]] = ", ".join(categories.parts[at][1] for at in tied)

    def tip(at: int) -> str:
        chosen_by = f"{part.shares[own[at]]:.1%} of the cases"
        return f"{categories.labels[at]}\nScore {part.scores[own[at]]:.3f}\n{chosen_by}"

    return Markers(
        name,
        xy,
        entry=variable_entry(categories.owners[0]) if name else "categories",
        ink=ink,
        shape=shape,
        keys=categories.keys,
        labels=labels if labelled else (),
        need=Need.ASKED,
        sizes=np.full(len(own), 0.8),
        tip=tip,
    )


def transformations(result: Result, view: View) -> Figure:
    part = result.required(Quantifications)
    lanes = _lanes(part, _scored(part, view))
    if len(lanes) == 1:
        return _one_transformation(part, *lanes.popitem())
    drawn = list(lanes.values())[:MAX_LANES]
    ends = np.array(
        [(part.scores[own].min(), part.scores[own].max(), -lane) for lane, own in enumerate(drawn)]
    )
    layers: list[Layer] = [Segments(ends[:, [0, 2]], ends[:, [1, 2]], ink=Ink.MUTED, faint=True)]
    answers = merged_order([[part.categories.parts[at][1] for at in own] for own in drawn])
    if len(answers) <= MAX_SHARED_ANSWERS:
        layers += _by_answer(part, drawn, answers)
    else:
        for lane, own in enumerate(drawn):
            xy = np.column_stack([part.scores[own], np.full(len(own), -lane)])
            layers.append(_category_markers(part, own, xy, ink=Ink.COLUMNS, shape="circle"))
    ticks = [(-float(lane), name) for lane, name in enumerate(list(lanes)[:MAX_LANES])]
    caption = (
        "Each category at its score. Those that lie close hardly differ, and those with one score are tied."
    )
    if len(lanes) > MAX_LANES:
        caption += f" The first {MAX_LANES} of {len(lanes):,} variables."
    return Figure(
        Axis("Score"),
        Axis(ticks=ticks, limits=(0.3 - len(ticks), 0.8)),
        layers=tuple(layers),
        caption=caption,
    )


def _by_answer(part: Quantifications, lanes: list[Ints], answers: list[str]) -> Iterator[Markers]:
    """Where the variables have the same answers, a legend says more than labels. Tied ones are stacked."""
    places: dict[str, dict[int, float]] = {answer: {} for answer in answers}
    for lane, own in enumerate(lanes):
        for tied in _tied(part, own):
            heights = _STACKED * (np.arange(len(tied)) - (len(tied) - 1) / 2) - lane
            for at, height in zip(own[tied].tolist(), heights, strict=True):
                places[part.categories.parts[at][1]][at] = height
    for number, (answer, heights_of) in enumerate(places.items()):
        own = np.array(list(heights_of))
        xy = np.column_stack([part.scores[own], list(heights_of.values())])
        ink, shape = series_look(number)
        markers = _category_markers(part, own, xy, ink=ink, shape=shape, name=answer, labelled=False)
        yield replace(markers, entry=category_entry(markers.keys[0]))


def _lanes(part: Quantifications, shown: dict[str, Ints]) -> dict[str, Ints]:
    """By name. Variables on one scale share a lane."""
    alike: dict[tuple[tuple[str, float], ...], list[str]] = {}
    for key, own in shown.items():
        scale = tuple((part.categories.parts[at][1], round(float(part.scores[at]), 7)) for at in own)
        alike.setdefault(scale, []).append(key)
    lanes = {}
    for first, *others in alike.values():
        name = part.variables.label(first)
        lanes[f"{name} and {len(others)} more" if others else name] = shown[first]
    return lanes


def _one_transformation(part: Quantifications, title: str, own: Ints) -> Figure:
    categories = part.categories.take(own)
    steps = np.arange(float(len(own)))
    is_step = np.array([not is_missing_key(one) for one in categories.keys])
    xy = np.column_stack([steps, part.scores[own]])
    plain = np.column_stack([steps, part.linear[own]])[is_step]
    layers = (
        Segments(plain[:-1], plain[1:], ink=Ink.MUTED, dashed=True),
        Segments(xy[is_step][:-1], xy[is_step][1:], ink=Ink.COLUMNS),
        _category_markers(part, own, xy, ink=Ink.COLUMNS, shape="circle", labelled=False),
    )
    ticks = [(step, name) for step, (_, name) in zip(steps, categories.parts, strict=True)]
    return Figure(
        Axis(title, ticks=ticks, limits=(-0.5, len(own) - 0.5)),
        Axis("Score"),
        layers=layers,
        caption="The score that each category was given. Dashed: its plain score.",
    )


def category_lines(result: Result, view: View) -> Figure:
    """Each ordinal or nominal variable as a line in the direction of its loadings."""
    part = result.required(Quantifications)
    result = result.shown
    axes = view.axes(result)
    shown = _scored(part, view)
    positions = part.positions(result)[:, axes]
    if len(axes) == 1:
        lane_of = {key: lane for lane, key in enumerate(shown)}
        positions = np.column_stack([positions, [-lane_of.get(owner, 0) for owner in part.categories.owners]])
        ticks = [(-float(lane), part.variables.label(key)) for key, lane in lane_of.items()]
        y = Axis(ticks=ticks, limits=(0.3 - len(ticks), 0.8))
    else:
        y = solution_axis(result, axes[1])
    layers: list[Layer] = []
    for number, (key, own) in enumerate(shown.items()):
        is_coloured = len(shown) <= MAX_COLOURED
        ink, shape = series_look(number if is_coloured else 1, COLUMN_SHAPES)
        xy = positions[own]
        low, high = xy[[part.scores[own].argmin(), part.scores[own].argmax()], None]
        name = part.variables.label(key)
        is_named = view.labels and len(shown) <= MAX_COLOURED
        layers += [
            Segments(low, high, ink=ink),
            _category_markers(
                part, own, xy, ink=ink, shape=shape, name=name if is_coloured else "", labelled=is_named
            ),
        ]
        if not is_coloured and view.labels:
            layers.append(
                Markers("", high, entry="categories", ink=ink, shape="none", keys=[key], labels=[name])
            )
    return Figure(
        solution_axis(result, axes[0]),
        y,
        layers=tuple(layers),
        caption="Each variable runs in the direction of its loadings, with its categories at their scores. "
        "The longer the line, the more the axes hold of it.",
        equal_units=len(axes) == 2,
    )


def gains(result: Result, _view: View) -> Figure:
    part = result.required(Quantifications)
    held, linear = (100 * shares for shares in part.held(result.dimensions))
    order = np.argsort(linear - held, kind="stable")[:MAX_LANES]
    names = part.variables.take(order)
    lanes = -np.arange(float(len(order)))
    held = held[order]
    linear = linear[order]
    changes = lying_bars(lanes, np.maximum(held, linear))
    changes[:, 0] = np.minimum(held, linear)
    texts = [
        f"{now:.0f}% ({now - before:+.1f})".replace("-", "−")
        for now, before in zip(held, linear, strict=True)
    ]
    layers = [
        Bars(
            "Held either way", lying_bars(lanes, changes[:, 0]), entry="both", ink=Ink.MUTED, keys=names.keys
        )
    ]
    for name, ink, is_own in (("Gained", Ink.ROWS, held >= linear), ("Lost", Ink.COLUMNS, held < linear)):
        if is_own.any():
            own_texts = [texts[at] for at in np.flatnonzero(is_own)]
            keys = names.take(is_own).keys
            layers.append(
                Bars(name, changes[is_own], entry=name.lower(), ink=ink, keys=keys, texts=own_texts)
            )
    caption = "What the axes kept hold of each variable, with the scores found against plain scores."
    if len(order) < len(part.variables):
        caption += f" The {len(order)} of {len(part.variables):,} that gain most."
    return Figure(
        Axis("% of the variable’s variance", limits=(0, 1.22 * changes[:, 2].max())),
        Axis(ticks=list(zip(lanes, names.labels, strict=True)), limits=(lanes[-1] - 0.8, 0.8)),
        layers=tuple(layers),
        caption=caption,
    )
