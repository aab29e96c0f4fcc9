"""The map: two axes at equal units, or one axis with a lane for each side."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from cadesk.analyses.result import PointRole, Points, Result
from cadesk.engine.arrays import Floats, Ints, ratio
from cadesk.figures.description import Axis, Figure, Ink, Layer, Markers, Segments, Shape
from cadesk.figures.scalings import SCALINGS, axis_title, coordinates
from cadesk.figures.view import View

_SIDE_INKS = (Ink.ROWS, Ink.COLUMNS)
_SIDE_SHAPES: tuple[Shape, Shape] = ("circle", "triangle")
_ROLE_SHAPES: dict[PointRole, Shape] = {"arrow": "none", "centroid": "square", "projected": "diamond"}
# In a one-axis plot, how far from its side's lane each kind of point runs.
_LANE_SHIFT = {"ghost": 0.32, "projected": -0.3}
MAX_MERGED_POINTS = 5000


@dataclass(frozen=True)
class _Placed:
    """The points of a set that pass the filters, at `xy`."""

    points: Points
    shown: Ints
    xy: Floats

    @property
    def keys(self) -> list[str]:
        return [self.points.categories.keys[at] for at in self.shown]

    @property
    def labels(self) -> list[str]:
        return [self.points.categories.labels[at] for at in self.shown]


def is_square(result: Result) -> bool:
    return result.cells is not None and result.cells.diagonal is not None


def joins_pairs(view: View, result: Result) -> bool:
    """Unasked, only where rows and columns are plainly the same categories, as in a migration table."""
    cells = result.cells
    if cells is None or cells.diagonal is None:
        return False
    if view.join_pairs is not None:
        return view.join_pairs
    return cells.diagonal.by_label or not cells.included.diagonal().any()


def map_figure(result: Result, view: View) -> Figure:
    axes = view.axes(result)
    sets = [points for points in result.points.values() if points.role != "projected" or view.projected]
    lanes = list(dict.fromkeys(_lane(points) for points in sets))
    placed = [one for points in sets if (one := _place(result, points, view, axes, lanes))]
    placed = _with_arrows_stretched(placed, len(axes))
    layers: list[Layer] = []
    caption = [f"{SCALINGS[view.scaling].title}. {SCALINGS[view.scaling].reading}"]
    if (
        view.shows_ghost(result)
        and result.free
        and max(axes) < result.free.axis_count
        and not result.fit.is_residual
    ):
        layers += _ghost(result.free, placed, view, axes, lanes)
    if result.cells and result.cells.diagonal and joins_pairs(view, result):
        partner = dict(result.cells.diagonal.cells)
        layers.append(
            _links(placed[0], [partner.get(key, "") for key in placed[0].keys], placed[1], Ink.MUTED)
        )
    for one in placed:
        layers += _guides(one, placed, view, len(axes))
    if len(axes) == 2:
        layers += _projections(placed, view.project_on)
    layers += [_markers(one, view, axes, result) for one in placed]
    if any(one.points.role == "arrow" for one in placed):
        caption.append("Covariate arrows are correlations with the axes, all stretched alike.")
    if len(placed) < len(sets):
        caption.append("Columns without mass have no place in this scaling.")
    x = Axis(axis_title(result, axes[0]))
    if len(axes) == 2:
        return Figure(
            x, Axis(axis_title(result, axes[1])), tuple(layers), " ".join(caption), equal_units=True
        )
    y = Axis(ticks=[(-float(at), lane) for at, lane in enumerate(lanes)], limits=(0.45 - len(lanes), 0.65))
    return Figure(x, y, tuple(layers), " ".join(caption))


def _lane(points: Points) -> str:
    return "Covariates" if points.role in ("arrow", "centroid") else ("Rows", "Columns")[points.side]


def _share(values: Floats | None, axes: Sequence[int], weights: Floats | None = None) -> Floats | None:
    if values is None:
        return None
    return np.nan_to_num(values[:, axes].sum(axis=1) if weights is None else values[:, axes] @ weights)


def _contribution(result: Result, points: Points, axes: list[int]) -> Floats | None:
    """Each point's share of the inertia of the axes shown."""
    return _share(points.contribution, axes, result.eigenvalues[axes] / result.eigenvalues[axes].sum())


def _place(result: Result, points: Points, view: View, axes: list[int], lanes: list[str]) -> _Placed | None:
    place = points.standard if points.role == "arrow" else coordinates(result, points, view.scaling)
    if place is None:
        return None
    keep = np.ones(len(place), bool)
    for measure, least in (
        (_share(points.cos2, axes), view.min_quality),
        (_contribution(result, points, axes), view.min_contribution),
    ):
        if measure is not None:
            keep &= measure >= least / 100 - 1e-12
    xy = place[keep][:, axes]
    if len(axes) == 1:
        lane = _LANE_SHIFT.get(points.role, 0) - lanes.index(_lane(points))
        xy = np.column_stack([xy, np.full(len(xy), lane)])
    return _Placed(points, np.flatnonzero(keep), xy)


def _with_arrows_stretched(placed: list[_Placed], axis_count: int) -> list[_Placed]:
    """A correlation of 1 reaches as far as the farthest active point."""
    reach = max(
        np.abs(one.xy[:, :axis_count]).max(initial=0) for one in placed if one.points.role == "active"
    )
    stretch = np.array([reach or 1, (reach or 1) if axis_count == 2 else 1])
    return [_Placed(o.points, o.shown, o.xy * stretch) if o.points.role == "arrow" else o for o in placed]


def _links(first: _Placed, ours: Sequence[str], second: _Placed, ink: Ink) -> Segments:
    """A line from each of the first points to the second set's point with the key given in `ours`."""
    index = {name: at for at, name in enumerate(second.keys)}
    pairs = np.array([(at, index[name]) for at, name in enumerate(ours) if name in index], int).reshape(-1, 2)
    return Segments(first.xy[pairs[:, 0]], second.xy[pairs[:, 1]], ink)


def _ghost(free: Result, placed: list[_Placed], view: View, axes: list[int], lanes: list[str]) -> list[Layer]:
    layers: list[Layer] = []
    for points, now in zip(free.active, placed, strict=False):
        before = _place(free, points, View(scaling=view.scaling), axes, lanes)
        assert before is not None
        shift = (0, _LANE_SHIFT["ghost"] if len(axes) == 1 else 0)
        before = _Placed(points, now.shown, before.xy[now.shown] + shift)
        labels = before.labels
        layers += [
            Segments(before.xy, now.xy, Ink.MUTED),
            Markers(
                "Without constraints",
                before.xy,
                Ink.MUTED,
                _SIDE_SHAPES[points.side],
                sizes=np.full(len(labels), 0.75),
                opacity=np.full(len(labels), 0.7),
                tip=lambda at, labels=labels: f"{labels[at]}, without constraints",  # type: ignore[misc]
            ),
        ]
    return layers


def _guides(one: _Placed, placed: list[_Placed], view: View, axis_count: int) -> list[Layer]:
    points = one.points
    if points.role == "projected":
        own = placed[points.side]
        return [_links(own, own.keys, one, _SIDE_INKS[points.side])]
    is_asked = points.role == "active" and view.arrows == ("rows", "columns")[points.side]
    if points.role != "arrow" and not is_asked:
        return []
    origin = one.xy * (0, 0 if axis_count == 2 else 1)
    return [Segments(origin, one.xy, _SIDE_INKS[points.side] if is_asked else Ink.THIRD, arrows=True)]


def _projections(placed: list[_Placed], key: str | None) -> list[Layer]:
    """The line through the origin and a point, with the other side's points dropped onto it."""
    chosen = next((one for one in placed if key is not None and key in one.keys), None)
    if chosen is None or key is None:
        return []
    through = chosen.xy[chosen.keys.index(key)]
    if not through.any():
        return []
    direction = through / np.linalg.norm(through)
    others = placed[1 - chosen.points.side]
    along = others.xy @ direction
    ends = np.array([min(along.min(initial=0), 0), max(along.max(initial=0), through @ direction)]) * 1.08
    line = np.outer(ends, direction)
    return [
        Segments(line[:1], line[1:], _SIDE_INKS[chosen.points.side]),
        Segments(others.xy, np.outer(along, direction), _SIDE_INKS[others.points.side], dashed=True),
    ]


def _merged_labels(xy: Floats, labels: list[str]) -> list[str]:
    """Points on one spot share one label, which the first of them carries."""
    if not 1 < len(labels) <= MAX_MERGED_POINTS:
        return labels
    spots: dict[bytes, list[int]] = {}
    for at, spot in enumerate(np.round(xy / (np.abs(xy).max() or 1), 7) + 0.0):
        spots.setdefault(spot.tobytes(), []).append(at)
    merged = [""] * len(labels)
    for together in spots.values():
        names = [labels[at] for at in together[:4]]
        merged[together[0]] = (
            ", ".join(names) if len(together) <= 4 else f"{names[0]} and {len(together) - 1} more"
        )
    return merged


def _markers(one: _Placed, view: View, axes: list[int], result: Result) -> Markers:
    points, shown = one.points, one.shown
    quality, contribution = _share(points.cos2, axes), _contribution(result, points, axes)
    fading = {"quality": quality, "contribution": contribution, None: None}[view.fade]
    if fading is not None and view.fade == "contribution":
        fading = ratio(fading, fading.max(), 0)
    sizes = None
    if view.size_by_mass and points.mass is not None:
        sizes = np.maximum(2.2 * np.sqrt(points.mass[shown] / points.mass.max()), 0.4)

    def tip(at: int) -> str:
        row = shown[at]
        lines = [points.categories.labels[row], points.title]
        lines += [f"Axis {axis + 1}: {one.xy[at, number]:.3f}" for number, axis in enumerate(axes)]
        for name, values in (("Mass", points.mass), ("Quality", quality), ("Contribution", contribution)):
            lines += [] if values is None else [f"{name}: {values[row]:.3f}"]
        return "\n".join(lines)

    is_covariate = points.role in ("arrow", "centroid")
    return Markers(
        points.title,
        one.xy,
        Ink.THIRD if is_covariate else _SIDE_INKS[points.side],
        _ROLE_SHAPES.get(points.role, _SIDE_SHAPES[points.side]),
        hollow=points.role in ("supplementary", "projected"),
        keys=one.keys,
        labels=_merged_labels(one.xy, one.labels) if view.labels and points.role != "projected" else (),
        sizes=sizes,
        opacity=None if fading is None else 0.2 + 0.8 * np.clip(fading[shown], 0, 1),
        priority=np.ones(len(shown)) if contribution is None else contribution[shown],
        tip=tip,
    )
