"""The names that a user gives to entries of the legend.

An entry's key says what it stands for, so it outlives the renaming of a variable or a category.
Keys are stored in project files. Their parts are joined as those of combined categories are.
"""

from collections.abc import Mapping

from cadesk.base.changes import changed
from cadesk.figures.description import Bars, Figure, Markers
from cadesk.figures.view import View
from cadesk.results.points import Points
from cadesk.results.result import Result


def set_entry(result: Result, points: Points) -> str:
    return next(f"set|{field}" for field, one in result.points.items() if one is points)


def variable_entry(key: str) -> str:
    return f"variable|{key}"


def supplementary_entry(variable_key: str) -> str:
    return f"supplementary|{variable_key}"


def category_entry(key: str) -> str:
    return f"category|{key}"


def shown_names(figure: Figure, view: View) -> dict[str, str]:
    """By a layer's own name, the one that the user gave it."""
    names = dict(view.legend)
    for layer in _in_legend(figure):
        if layer.entry in view.entry_names:
            names[layer.name] = view.entry_names[layer.entry]
    return names


def with_entry_names(view: View, figure: Figure, names: Mapping[str, str]) -> View:
    """`names` gives new names to layers of the figure, by their own."""
    given = {layer.entry: names[layer.name] for layer in _in_legend(figure) if layer.name in names}
    return changed(view, entry_names=view.entry_names | given)


def _in_legend(figure: Figure) -> list[Markers | Bars]:
    return [layer for layer in figure.layers if isinstance(layer, Markers | Bars) and layer.name]
