"""The kinds of option that a method or a figure can declare. The options panel is built from these."""

from collections.abc import Callable, Sequence
from typing import Any

from cadesk.base.destinations import Destination
from cadesk.base.records import record
from cadesk.results.result import Result


def _always(_settings: Any, _result: Result | None) -> bool:
    return True


@record(kw_only=True)
class Option:
    """`key` is a field of the spec or view. `label` is in plain words; `tip` has the textbook term.

    A minor option is folded away until asked for. `in_effect` says what holds while the value is None.
    """

    key: str
    label: str
    tip: str = ""
    shown: Callable[[Any, Result | None], bool] = _always
    in_effect: Callable[[Any, Result], object] | None = None
    is_minor: bool = False
    reveals: Destination | None = None  # what to open once it has a value


@record(kw_only=True)
class Choice(Option):
    choices: tuple[tuple[object, str], ...]
    is_required: bool = False  # the window will not go on while it is None


@record(kw_only=True)
class Count(Option):
    least: int
    most: int
    suffix: str = ""
    least_means: str = ""
    usual: int = 0  # how many to draw, when resampling is asked for without a number


@record(kw_only=True)
class Toggle(Option):
    pass


@record(kw_only=True)
class Subset(Option):
    """Some of the categories of a side, or None for all."""

    side: int


@record(kw_only=True)
class Crossing(Option):
    """A Cross, or None for a table that already holds counts."""


@record(kw_only=True)
class LinkedTable(Option):
    """The id of another table of the project."""

    nothing: str = "Choose a table"


@record(kw_only=True)
class AxisChoice(Option):
    """One of the result's axes (from 1), with a button to flip it."""

    flips: bool = True


@record(kw_only=True)
class Editor(Option):
    """Something with a dialog or a tab of its own, found by its key. `summary` words the button."""

    summary: Callable[[Any], str]


@record(kw_only=True)
class ResultChoice(Option):
    """A choice among things that the result holds, and any `further` ones that the settings hold."""

    choices: Callable[[Result], Sequence[tuple[object, str]]]
    further: Callable[[Any], Sequence[tuple[object, str]]] = lambda _: ()


@record(kw_only=True)
class OtherAnalysis(Option):
    """The id of another analysis, or the key of one of the method's rivals."""
