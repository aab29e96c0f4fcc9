"""The few numbers behind scores that follow a trend or a design: a slope, or the effect of each column."""

from collections.abc import Iterator, Sequence

import numpy as np

from cadesk.analyses.constraints.kinds import Design, Link, Trend, axis_of
from cadesk.analyses.constraints.restriction import Restriction, Stated
from cadesk.engine.arrays import Floats, Ints
from cadesk.engine.reduced_scores import centred_powers, effects, reduced_scores
from cadesk.results.parts.axis_table import AxisTable

_POWERS = {2: "quadratic effect", 3: "cubic effect"}
_CAPTION = (
    "The scores follow from these numbers alone. A curve is taken about its middle. "
    "A blank is a term that adds nothing, or that does not hold on that axis."
)

# A term's constraint, piece and number, which tell apart terms of the same name.
_Place = tuple[int, int, int]


def reduced_tables(restriction: Restriction, scores: Floats, side: str = "") -> list[AxisTable]:
    """One table for `scores` (categories, axes), or none. `side` is “row” or “column” where there are two."""
    names: dict[_Place, str] = {}
    values: dict[_Place, Floats] = {}
    for axes, stated in _axes_alike(restriction, scores.shape[1]):
        for place, name, found in _terms(restriction, stated, scores[:, axes]):
            names[place] = name
            values.setdefault(place, np.full(scores.shape[1], np.nan))[axes] = found
    if not names:
        return []
    places = sorted(names)
    table = AxisTable(
        field=f"{side}_reduced_scores" if side else "reduced_scores",
        title=f"{side.title()} slopes and effects" if side else "Slopes and effects",
        labels=[names[place] for place in places],
        values=np.array([values[place] for place in places]),
        caption=_CAPTION,
    )
    return [table]


def _axes_alike(restriction: Restriction, count: int) -> Iterator[tuple[list[int], list[Stated]]]:
    """Axes (from 0) that have the same constraints, and those constraints."""
    named = {axis_of(one.constraint) for one in restriction.stated}
    others = [axis for axis in range(count) if axis + 1 not in named]
    if others:
        yield others, restriction.on_axis(None)
    for axis in range(count):
        if axis + 1 in named:
            yield [axis], restriction.on_axis(axis + 1)


def _terms(
    restriction: Restriction, stated: Sequence[Stated], scores: Floats
) -> Iterator[tuple[_Place, str, Floats]]:
    shaping = [one for one in stated if isinstance(one.constraint, Trend | Design | Link)]
    if not shaping:
        return
    groups = restriction.tie_groups(stated)
    for one in shaping:
        for number, piece in enumerate(one.pieces):
            assert isinstance(piece, Trend | Design | Link)
            positions = restriction.positions(piece)
            if not len(positions):
                continue
            subject = one.words
            if len(one.pieces) > 1:
                subject = restriction.categories.parts[positions[0]][0]
            names, found = _reduced(restriction, piece, groups, scores[positions])
            for term, (name, on_axes) in enumerate(zip(names, found, strict=True)):
                yield (restriction.stated.index(one), number, term), f"{name} ({subject})", on_axes


def _reduced(
    restriction: Restriction, piece: Trend | Design | Link, groups: Ints, scores: Floats
) -> tuple[list[str], Floats]:
    is_active = restriction.is_active(piece)
    if isinstance(piece, Trend):
        design = centred_powers(restriction.trend_positions(piece, groups)[is_active], piece.degree)
        slope = "Slope per step" if piece.positions is None else "Slope per unit"
        powers = [_POWERS.get(power, f"effect of power {power}") for power in range(2, piece.degree + 1)]
        names = ["Score at the middle", slope, *(name.capitalize() for name in powers)]
        return names[: 1 + design.shape[1]], effects(design, scores)
    design = np.array(piece.matrix)[is_active]
    numbers = range(1, design.shape[1] + 1)
    if isinstance(piece, Link):
        return [f"Common level {number}" for number in numbers], reduced_scores(design, scores)
    return ["Constant", *(f"Effect of column {number}" for number in numbers)], effects(design, scores)
