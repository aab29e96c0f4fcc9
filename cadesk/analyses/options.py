"""The kinds of option that a method or a figure can declare. The options panel is built from these."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, Any

import msgspec

from cadesk.analyses.result import Result


def _always(_settings: Any, _result: Result | None) -> bool:
    return True


@dataclass(frozen=True, kw_only=True)
class Option:
    """`key` is a field of the spec or view. `label` is in plain words; `tip` has the textbook term."""

    key: str
    label: str
    tip: str = ""
    shown: Callable[[Any, Result | None], bool] = _always


@dataclass(frozen=True, kw_only=True)
class Choice(Option):
    choices: tuple[tuple[object, str], ...]


@dataclass(frozen=True, kw_only=True)
class Count(Option):
    least: int
    most: int
    suffix: str = ""


@dataclass(frozen=True, kw_only=True)
class Toggle(Option):
    """`in_effect` says what holds while the value is None."""

    in_effect: Callable[[Any, Result], bool] | None = None


@dataclass(frozen=True, kw_only=True)
class Subset(Option):
    """Some of the categories of a side, or None for all."""

    side: int


class Cross(msgspec.Struct, frozen=True, forbid_unknown_fields=True, omit_defaults=True):
    rows: Annotated[tuple[str, ...], msgspec.Meta(min_length=1)]
    columns: Annotated[tuple[str, ...], msgspec.Meta(min_length=1)]
    weight: str | None = None


@dataclass(frozen=True, kw_only=True)
class Crossing(Option):
    """A Cross, or None for a table that already holds counts."""


@dataclass(frozen=True, kw_only=True)
class LinkedTable(Option):
    """The id of another table of the project."""


@dataclass(frozen=True, kw_only=True)
class AxisChoice(Option):
    """One of the result's axes (from 1), with a button to flip it."""
