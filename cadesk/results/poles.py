"""What makes each end of the axes, and which points they do not show."""

import numpy as np

from cadesk.base.messages import counted, listed
from cadesk.engine.arrays import Mask
from cadesk.results.headline import share
from cadesk.results.parts.cells import Cells
from cadesk.results.points import Points
from cadesk.results.result import Result

POOR_QUALITY = 0.3
MAX_AXES_DESCRIBED = 4
MAX_NAMED = 4
NOTABLY_FILLED = 0.1
_ENDS = {-1: "negative", 1: "positive"}

# By side, the positions of the points that are named.
Pole = dict[int, list[int]]


def axes_in_words(result: Result) -> list[str]:
    shown = result.shown
    lines = []
    named: Pole = {points.side: [] for points in shown.described}
    for axis in range(min(result.dimensions, MAX_AXES_DESCRIBED)):
        name = f"{shown.words.axis} {axis + 1}"
        if not shown.geometry.axes_add_up and _covariance(shown, axis) < -1e-9:
            lines.append(f"{name} only corrects the earlier axes, and runs against the table itself.")
            continue
        ends = []
        for sign, end in _ENDS.items():
            pole = _pole(shown, axis, sign)
            for side, positions in pole.items():
                named[side] += positions
            sets = [_in_words(points, pole[points.side]) for points in shown.described if pole[points.side]]
            if sets:
                ends.append(f"its {end} end is made by {' with '.join(sets)}")
        lines.append(f"{name} ({share(shown.eigenvalues[axis], shown.geometry.total)}): {'; '.join(ends)}.")
        filled = _share_of_filled_cells(shown, axis)
        if filled > NOTABLY_FILLED:
            lines.append(
                f"{name} owes {filled:.0%} of its strength to cells that were filled in, not observed."
            )
    return [*lines, _poorly_shown(result, named)]


def _in_words(points: Points, positions: list[int]) -> str:
    return f"{listed([points.categories.labels[at] for at in positions])} ({points.title.lower()})"


def _leaders(points: Points, axis: int, sign: int) -> list[tuple[float, int, int]]:
    """Those at one end that contribute an equal share or more: the share, the side and the position."""
    contribution = points.contribution
    assert contribution is not None
    shares = contribution[:, axis]
    is_leading = (shares >= (1 - 1e-9) / len(shares)) & (sign * points.standard[:, axis] > 0)
    order = np.argsort(-np.where(is_leading, shares, -1), kind="stable")[: 5 * MAX_NAMED]
    return [(shares[at], points.side, at) for at in order[is_leading[order]]]


def _pole(result: Result, axis: int, sign: int) -> Pole:
    """The largest contributors. No row is named with a column if their cell is excluded."""
    leaders = [one for points in result.described for one in _leaders(points, axis, sign)]
    cells = result.part(Cells)
    pole: Pole = {0: [], 1: []}
    for _, side, at in sorted(leaders, key=lambda one: -one[0]):
        crossings = (pole[0], at) if side else (at, pole[1])
        if len(pole[side]) < MAX_NAMED and (cells is None or cells.included[crossings].all()):
            pole[side].append(at)
    return {points.side: pole[points.side] for points in result.described}


def _covariance(result: Result, axis: int, among: Mask | bool = True) -> float:
    """Of the row and column scores in a table of counts, or the part of it that some cells give."""
    cells = result.part(Cells)
    if cells is None:
        return np.nan
    rows, columns = (points.standard[:, axis] for points in result.active)
    return float(rows @ np.where(among, cells.completed - cells.expected, 0) @ columns) / cells.total


def _share_of_filled_cells(result: Result, axis: int) -> float:
    """Only a reconstitution gives such cells a residual."""
    cells = result.part(Cells)
    if cells is None or cells.included.all():
        return 0.0
    return _covariance(result, axis, ~cells.included) / result.singular_values[axis]


def _poorly_shown(result: Result, named: Pole) -> str:
    """A point that makes an axis matters to the map, however much of it lies elsewhere."""
    labels: list[str] = []
    for points in result.described:
        cos2 = points.judged_cos2
        if cos2 is not None:
            is_poor = cos2[:, : result.dimensions].sum(axis=1) < POOR_QUALITY
            is_poor[named[points.side]] = False
            labels += points.categories.take(is_poor).labels
    if not labels:
        return ""
    axes = counted(result.dimensions, "axis", "axes")
    return f"Too poorly shown by {axes} to interpret (quality under {POOR_QUALITY}): {listed(labels)}."
