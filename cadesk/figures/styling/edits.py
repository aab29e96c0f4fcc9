"""The changes that a user makes to figures. Each gives a new view, and stores nothing that is as usual."""

from collections.abc import Callable, Collection, Mapping
from typing import TypeVar

from cadesk.base.changes import changed
from cadesk.figures.entries import FREE, REGIONS, set_entry
from cadesk.figures.grouping import OWN_GROUPS, group_names
from cadesk.figures.looks import Annotation, LayerLook, PointLook, Position
from cadesk.figures.view import View
from cadesk.results.result import Result

_Key = TypeVar("_Key")
_Value = TypeVar("_Value")


def stored(values: Mapping[_Key, _Value], key: _Key, value: _Value, usual: _Value) -> dict[_Key, _Value]:
    found = {**values, key: value}
    if value == usual:
        del found[key]
    return found


def with_layer(view: View, entry: str, look: LayerLook) -> View:
    return changed(view, layers=stored(view.layers, entry, look, LayerLook()))


def with_layer_shown(view: View, entry: str, is_shown: bool) -> View:
    if entry == FREE:
        return changed(view, ghost=is_shown)
    if entry == REGIONS:
        return changed(view, confidence=is_shown)
    return with_layer(view, entry, changed(view.layer(entry), shown=is_shown))


def with_entry_name(view: View, entry: str, name: str) -> View:
    return changed(view, entry_names=stored(view.entry_names, entry, name, ""))


def with_older_set_names(view: View, result: Result) -> View:
    """Older projects rename a set of points by the title of its table, which the legend may no longer use."""
    renamed = [points for points in result.points.values() if points.title in view.legend]
    older = {set_entry(result, points): view.legend[points.title] for points in renamed}
    return changed(view, entry_names=older | view.entry_names) if older else view


def with_points(view: View, keys: Collection[str], edit: Callable[[PointLook], PointLook]) -> View:
    plain = PointLook()
    looks = view.points | {key: edit(view.points.get(key, plain)) for key in sorted(keys)}
    return changed(view, points={key: look for key, look in looks.items() if look != plain})


def with_group(view: View, keys: Collection[str], name: str | None) -> View:
    """The map is coloured by the user's groups for as long as there are any."""
    view = with_points(view, keys, lambda look: changed(look, group=name))
    if name:
        return changed(view, group_by=OWN_GROUPS)
    is_last = view.group_by == OWN_GROUPS and not group_names(view.points)
    return changed(view, group_by=None) if is_last else view


def with_label_offset(view: View, figure: str, key: str, offset: Position) -> View:
    in_figure = view.label_offsets.get(figure, {}) | {key: offset}
    return changed(view, label_offsets=view.label_offsets | {figure: in_figure})


def with_annotation(view: View, figure: str, old: Annotation | None, new: Annotation | None) -> View:
    """Adds, changes or removes one."""
    annotations = list(view.annotations.get(figure, ()))
    at = annotations.index(old) if old in annotations else len(annotations)
    annotations[at : at + 1] = [new] if new else []
    return changed(view, annotations=stored(view.annotations, figure, tuple(annotations), ()))


def with_axis_ends(view: View, axis: int, low: str, high: str) -> View:
    return changed(view, axis_ends=stored(view.axis_ends, axis, (low, high), ("", "")))


def with_axis_flipped(view: View, axis: int) -> View:
    """The names of its ends, and what was drawn on it, are mirrored with the points."""
    low, high = view.axis_ends.get(axis, ("", ""))
    annotations = {
        figure: tuple(_mirrored(one, axis) for one in own) for figure, own in view.annotations.items()
    }
    flips = tuple(sorted(set(view.flips) ^ {axis}))
    return changed(with_axis_ends(view, axis, high, low), flips=flips, annotations=annotations)


def _mirrored(annotation: Annotation, axis: int) -> Annotation:
    if axis not in annotation.axes:
        return annotation

    def mirrored(place: Position) -> Position:
        x, y = place
        return (-x, y) if annotation.axes[0] == axis else (x, -y)

    return changed(annotation, at=mirrored(annotation.at), tip=annotation.tip and mirrored(annotation.tip))
