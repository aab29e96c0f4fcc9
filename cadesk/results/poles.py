"""What makes each end of the axes, and which points they do not show."""

import numpy as np

from cadesk.base.messages import counted
from cadesk.engine.arrays import Mask
from cadesk.results.headline import share
from cadesk.results.names import axis_name
from cadesk.results.parts.cells import Cells
from cadesk.results.parts.rotation import Rotation, rotated_title
from cadesk.results.points import Loadings, Points
from cadesk.results.reading.labels import in_a_list
from cadesk.results.reading.sentence import Sentence
from cadesk.results.result import Result

POOR_QUALITY = 0.3
MAX_AXES_DESCRIBED = 6
MAX_NAMED = 4
SLIGHT_END = 0.2  # of an axis; such an end is only everyone else
NOTABLY_FILLED = 0.1
RANKED_DECIMALS = 10  # beyond them, equal shares differ from one computer to the next
_ENDS = {-1: "negative", 1: "positive"}

# By side, the positions of the points that are named.
Pole = dict[int, list[int]]


def sheet_of(result: Result, points: Points) -> str:
    """The title of the table of some points that are drawn."""
    return rotated_title(points) if result.part(Rotation) else points.title


def described_axes(result: Result) -> int:
    return min(result.dimensions, MAX_AXES_DESCRIBED)


def is_correction(result: Result, axis: int) -> bool:
    shown = result.shown
    return not shown.geometry.axes_add_up and _covariance(shown, axis) < -1e-9


def ends_in_words(result: Result, axis: int) -> list[Sentence]:
    shown = result.shown
    name = axis_name(result, axis)
    if is_correction(result, axis):
        return [Sentence(f"{name} only corrects the earlier axes, and runs against the table itself.")]
    held = share(shown.eigenvalues[axis], shown.geometry.total)
    pieces = [Sentence(f"It holds {held} of the {shown.words.amount}.", sheet=_axes_sheet(result))]
    ends = []
    for sign, end in _ENDS.items():
        pole = _pole(shown, axis, sign)
        sets = [points for points in shown.described if pole[points.side]]
        if sets:
            named = " with ".join(_in_words(points, pole[points.side]) for points in sets)
            keys = [points.categories.keys[at] for points in sets for at in pole[points.side]]
            ends.append(f"its {end} end is made by {named}")
            lines = [in_a_list([points.categories.labels[at] for at in pole[points.side]]) for points in sets]
            lead = f"{end.title()} end"
            text = f"{lead}: {', with '.join(lines)}."
            pieces.append(Sentence(text, keys=keys, sheet=sheet_of(result, sets[0]), lead=lead, items=lines))
        else:
            pieces += _diffuse_end(shown, axis, sign, sheet_of(result, shown.described[-1]))
    sentences = [Sentence(f"{name.removesuffix(',')} ({held}): {'; '.join(ends)}.", pieces=tuple(pieces))]
    filled = _share_of_filled_cells(shown, axis)
    if filled > NOTABLY_FILLED:
        text = f"{name} owes {filled:.0%} of its strength to cells that were filled in, not observed."
        sentences.append(Sentence(text, sheet="Completed table"))
    return sentences


def _diffuse_end(result: Result, axis: int, sign: int, sheet: str) -> list[Sentence]:
    """No point does its equal share for it. Variables that load a little the other way make no end."""
    points = result.described[-1]
    contribution = points.contribution
    if contribution is None or isinstance(points, Loadings):
        return []
    shares = np.where(sign * points.standard[:, axis] > 0, contribution[:, axis], 0)
    leading = np.argsort(-shares.round(RANKED_DECIMALS), kind="stable")[: MAX_NAMED - 1]
    named = points.categories.take(leading[shares[leading] > 1e-9])
    text = f"No one point makes the {_ENDS[sign]} end. Most is done by {in_a_list(named.labels)}."
    return [Sentence(text, keys=named.keys, sheet=sheet)] if len(named) else []


def _axes_sheet(result: Result) -> str:
    return "Rotated axes" if result.part(Rotation) else result.words.axes


def chief_points(result: Result, sign: int, count: int) -> list[tuple[Points, int]]:
    """The few that do most for one end of axis 1, from each side in turn. Variables speak for their cases."""
    shown = result.shown
    pole = _pole(shown, 0, sign)
    sets = shown.described
    if isinstance(sets[-1], Loadings) or sets[-1].categories.owners:
        sets = sets[-1:]
    if _share_of_end(sets[-1], sign) < SLIGHT_END:
        return []
    ranked = [(rank, points, at) for points in sets for rank, at in enumerate(pole[points.side])]
    by_label: dict[str, tuple[Points, int]] = {}  # a square table may have one label on both sides
    for _, points, at in sorted(ranked, key=lambda one: one[0]):
        by_label.setdefault(points.categories.labels[at], (points, at))
    return list(by_label.values())[:count]


def _share_of_end(points: Points, sign: int) -> float:
    """Of axis 1."""
    contribution = points.contribution
    return 0.0 if contribution is None else float(contribution[sign * points.standard[:, 0] > 0, 0].sum())


def _in_words(points: Points, positions: list[int]) -> str:
    return f"{in_a_list([points.categories.labels[at] for at in positions])} ({points.title.lower()})"


def _leaders(points: Points, axis: int, sign: int) -> list[tuple[float, int, int]]:
    """Those at one end that contribute an equal share or more: the share, the side and the position."""
    contribution = points.contribution
    if contribution is None:
        return []
    shares = contribution[:, axis]
    is_leading = (shares >= (1 - 1e-9) / len(shares)) & (sign * points.standard[:, axis] > 0)
    shares = shares.round(RANKED_DECIMALS)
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


def poorly_shown(result: Result) -> list[Sentence]:
    """A point that makes an axis matters to the map, however much of it lies elsewhere."""
    axes = [axis for axis in range(described_axes(result)) if not is_correction(result, axis)]
    poles = [_pole(result.shown, axis, sign) for axis in axes for sign in _ENDS]
    labels: list[str] = []
    keys: list[str] = []
    sheet = ""
    for points in result.described:
        cos2 = points.judged_cos2
        if cos2 is None:
            continue
        is_poor = cos2[:, : result.dimensions].sum(axis=1) < POOR_QUALITY
        is_poor[[at for pole in poles for at in pole[points.side]]] = False
        if is_poor.any():
            poor = points.categories.take(is_poor)
            labels += poor.labels
            keys += poor.keys
            sheet = sheet or points.title
    if not labels:
        return []
    kept = counted(result.dimensions, "axis", "axes")
    text = f"Too poorly shown by {kept} to interpret (quality under {POOR_QUALITY}): {in_a_list(labels)}."
    return [Sentence(text, keys=keys, sheet=sheet)]
