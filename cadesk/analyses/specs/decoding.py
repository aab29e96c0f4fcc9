"""Reading a spec from plain values, with a message that names any fault."""

import datetime
import difflib
import re
from collections.abc import Mapping
from types import UnionType
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints

import msgspec

from cadesk.analyses.base.method import Spec
from cadesk.analyses.registry import METHODS
from cadesk.base.messages import InputError, listed, quoted
from cadesk.tables.spelling import label_text

_LABEL_TYPES = (int, float, tuple, datetime.date)


def decode_spec(raw: Mapping[str, Any]) -> Spec:
    name = raw.get("method")
    if not isinstance(name, str) or name not in METHODS:
        found = "has no “method”" if name is None else f"has the unknown method {quoted(str(name))}"
        raise InputError(f"The spec {found}. This version offers {listed(METHODS)}.")
    spec_type = METHODS[name].spec_type
    try:
        return msgspec.convert(plain_values(raw, spec_type), spec_type)
    except msgspec.ValidationError as error:
        raise InputError(_explain(str(error), spec_type.__struct_fields__)) from None


def plain_values(value: Any, wanted: Any = None) -> Any:
    """Arrays become lists, and a number, a date or True stands for the label that is written so."""
    value = value.tolist() if hasattr(value, "tolist") else value
    if get_origin(wanted) in (UnionType, Union):
        wanted = _fitting_member(value, get_args(wanted))
    inner = get_args(wanted)
    if wanted is str and isinstance(value, _LABEL_TYPES):
        return label_text(value)
    if isinstance(value, Mapping):
        fields = get_type_hints(wanted) if hasattr(wanted, "__struct_fields__") else {}
        item_type = inner[-1] if inner else None
        return {
            plain_values(key, str): plain_values(item, fields.get(key, item_type))
            for key, item in value.items()
        }
    if isinstance(value, list | tuple | range):
        return [plain_values(item, inner[0] if inner else None) for item in value]
    return value


def _fitting_member(value: Any, members: tuple[Any, ...]) -> Any:
    """The type in a union that this value is meant as."""
    for member in members:
        tag = member.__struct_config__.tag if hasattr(member, "__struct_config__") else None
        is_other_kind = tag is not None and not (isinstance(value, Mapping) and value.get("kind") == tag)
        if not (member is type(None) or get_origin(member) is Literal or is_other_kind):
            return member
    return None


def _explain(complaint: str, keys: tuple[str, ...]) -> str:
    cause, _, path = complaint.partition(" - at `$.")
    place = f"In {path.rstrip('`')}, the spec" if path else "The spec"
    if unknown := re.fullmatch(r"Object contains unknown field `(.*)`", cause, re.S):
        similar = [] if path else difflib.get_close_matches(unknown[1], keys, 1)
        advice = f" Did you mean {quoted(similar[0])}?" if similar else ""
        return f"{place} has the unknown key {quoted(unknown[1])}.{advice}"
    return f"{place} is not valid: {cause[0].lower()}{cause[1:].replace('`', '').replace('enum ', '')}."
