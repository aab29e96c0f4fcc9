"""Keeping analyses on their categories when a column turns from numbers to categories, or back."""

from collections.abc import Mapping
from typing import Any, TypeVar

import msgspec

from cadesk.tables.column import Column
from cadesk.tables.table import Table

MAX_FOLLOWED_LEVELS = 5000
_Settings = TypeVar("_Settings", bound=msgspec.Struct)


def changed_keys(old: Table, new: Table) -> dict[str, str]:
    """The new key of each level whose key changed."""
    moved: dict[str, str] = {}
    if old.row_ids is not new.row_ids:
        return moved
    for column in new.columns:
        before = old.column(column.key)
        if before is None or before.is_numeric == column.is_numeric:
            continue
        if before.level_count <= MAX_FOLLOWED_LEVELS:
            moved |= _followed_levels(before, column)
    return moved


def _followed_levels(old: Column, new: Column) -> dict[str, str]:
    """A level is found by its label, or if it was renamed, through its cells."""
    old_codes, old_keys, old_labels = old.levels()
    codes, keys, labels = new.levels()
    key_of = dict(zip(labels, keys, strict=True))
    taken = {key_of[label] for label in old_labels if label in key_of}
    moved = {}
    for code, (key, label) in enumerate(zip(old_keys, old_labels, strict=True)):
        if label in key_of:
            moved[key] = key_of[label]
            continue
        cells = codes[old_codes == code]
        if len(cells) and cells[0] >= 0 and keys[cells[0]] not in taken:
            moved[key] = keys[cells[0]]
            taken.add(moved[key])
    return moved


def new_key(moved: Mapping[str, str], key: str) -> str:
    """Also of categories coded together."""
    return "|".join(moved.get(part, part) for part in key.split("|"))


def rekeyed(settings: _Settings, moved: Mapping[str, str]) -> _Settings:
    """Any text that reads as a moved key is taken for one, so this is not for a view, which has titles."""

    def walk(value: Any) -> Any:
        if isinstance(value, str):
            return new_key(moved, value)
        if isinstance(value, list | tuple):
            return [walk(item) for item in value]
        if isinstance(value, dict) and "table" not in value:  # covariates hold another table's keys
            return {walk(key): walk(item) for key, item in value.items()}
        return value

    return msgspec.convert(walk(msgspec.to_builtins(settings)), type(settings))
