"""Styles: the part of a view that suits any analysis, such as its page, type and colours."""

from cadesk.base.changes import changed, changed_by_name
from cadesk.figures.entries import suits_any_table
from cadesk.figures.looks import LayerLook
from cadesk.figures.view import View

_FIELDS = ("width_mm", "height_mm", "dpi", "font_family", "font_size", "colours", "caption", "has_legend")

# Each sets these fields alone, so that a size and greyscale can be combined.
PRESETS: dict[str, dict[str, object]] = {
    "One column": {"width_mm": 85, "height_mm": 90, "font_size": 7, "dpi": 600},
    "Two columns": {"width_mm": 170, "height_mm": 120, "font_size": 9, "dpi": 300},
    "Slide": {"width_mm": 300, "height_mm": 160, "font_size": 14, "dpi": 150},
    "Greyscale": {"colours": "greyscale"},
}


def with_preset(view: View, name: str) -> View:
    return changed_by_name(view, PRESETS[name])


def with_style(view: View, style: View) -> View:
    """Which layers show is a matter of the analysis, so that stays."""
    layers = {entry: look for entry, look in view.layers.items() if not suits_any_table(entry)}
    for entry in filter(suits_any_table, view.layers | style.layers):
        layers[entry] = changed(style.layer(entry), shown=view.layer(entry).shown)
    layers = {entry: look for entry, look in layers.items() if look != LayerLook()}
    return changed(changed_by_name(view, {name: getattr(style, name) for name in _FIELDS}), layers=layers)
