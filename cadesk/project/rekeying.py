"""Keeping analyses on their categories when a column turns from numbers to categories, or back."""

from collections.abc import Mapping
from typing import Any, TypeVar

import msgspec

from cadesk.tables.table import Table

MAX_FOLLOWED_LEVELS = 5000
_Settings = TypeVar("_Settings", bound=msgspec.Struct)


def changed_keys(old: Table, new: Table) -> dict[str, str]:
    """The new key of each level whose key changed. A renamed level is found through its cells."""
    moved = {}
    for column in new.columns if old.row_ids is new.row_ids else ():
        before = old.column(column.key)
        if (
            before is None
            or before.is_numeric == column.is_numeric
            or before.level_count > MAX_FOLLOWED_LEVELS
        ):
            continue
        (old_codes, old_keys, old_labels), (codes, keys, labels) = before.levels(), column.levels()
        key_of = dict(zip(labels, keys, strict=True))
        taken = {key_of[label] for label in old_labels if label in key_of}
        for code, (key, label) in enumerate(zip(old_keys, old_labels, strict=True)):
            if label in key_of:
                moved[key] = key_of[label]
            elif len(now := codes[old_codes == code]) and now[0] >= 0 and keys[now[0]] not in taken:
                moved[key] = keys[now[0]]
                taken.add(moved[key])
    return moved


def rekeyed(settings: _Settings, moved: Mapping[str, str]) -> _Settings:
    def walk(value: Any) -> Any:
        if isinstance(value, str):
            return "|".join(moved.get(part, part) for part in value.split("|"))
        if isinstance(value, list | tuple):
            return [walk(item) for item in value]
        if isinstance(value, dict) and "table" not in value:  # covariates hold another table's keys
            return {walk(key): walk(item) for key, item in value.items()}
        return value

    return msgspec.convert(walk(msgspec.to_builtins(settings)), type(settings))
