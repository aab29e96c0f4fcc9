"""The titles that a user gives to axes. Their percentages go on following the data."""

import re
from dataclasses import replace

from cadesk.figures.description import Axis
from cadesk.figures.view import View

_PERCENTAGE = re.compile(r"(?<![\d.])\d+\.\d%")
_STAND_IN = re.compile(r"\{%(\d)\}")


def as_stored(text: str, usual_title: str) -> str:
    """With {%1} in the place of the usual title's first percentage, and so on."""
    percentages = _PERCENTAGE.findall(usual_title)

    def stand_in(found: re.Match[str]) -> str:
        return f"{{%{percentages.index(found[0]) + 1}}}" if found[0] in percentages else found[0]

    return _PERCENTAGE.sub(stand_in, text)


def _as_shown(stored: str, usual_title: str) -> str:
    percentages = dict(enumerate(_PERCENTAGE.findall(usual_title), 1))
    return _STAND_IN.sub(lambda found: percentages.get(int(found[1]), "–"), stored)


def titled_axis(axis: Axis, stored: str | None, view: View) -> Axis:
    title = axis.title
    if stored is not None:
        title = _as_shown(stored, axis.title)
    elif axis.number is not None and (name := view.axis_names.get(axis.number)):
        title = f"{name} – {axis.title}"
    ends = axis.ends if axis.number is None else view.axis_ends.get(axis.number, axis.ends)
    return replace(axis, title=title, ends=ends)
