"""Changed copies of specs, views and other frozen records, with every change checked."""

from collections.abc import Mapping
from functools import cache
from typing import TYPE_CHECKING, Any, TypeVar

import msgspec

__all__ = ["changed", "changed_by_name"]

if TYPE_CHECKING:
    # mypy checks the keywords of this one function against a dataclass, and takes a Struct for one.
    from dataclasses import replace as changed
else:
    changed = msgspec.structs.replace

_Record = TypeVar("_Record", bound=msgspec.Struct)


def changed_by_name(record: _Record, changes: Mapping[str, object]) -> _Record:
    """For fields known only at run time, as those of an option or a fix. A wrong one is a TypeError."""
    types = _field_types(type(record))
    for name, value in changes.items():
        if name not in types:
            raise TypeError(f"{type(record).__name__} has no field {name!r}.")
        try:
            msgspec.convert(value, types[name])
        except msgspec.ValidationError as error:
            raise TypeError(f"{type(record).__name__}.{name}: {error}") from None
    return msgspec.structs.replace(record, **changes)


@cache
def _field_types(kind: type[msgspec.Struct]) -> dict[str, Any]:
    return {field.name: field.type for field in msgspec.structs.fields(kind)}
