"""The variable that Weight Cases named when a .sav file was saved. pyreadstat does not pass it on."""

import itertools
import struct

_LAYOUT_AT = 64
WEIGHT_AT = 76
_VARIABLES_AT = 176
_VARIABLE_RECORD = 2
_RECORD_SIZE = 32
_NUMERIC = 0


def byte_order(data: bytes) -> str:
    return "<" if data[_LAYOUT_AT] in (2, 3) else ">"


def weight_position(data: bytes) -> int | None:
    """Its position among the variables of numbers."""
    (weight,) = struct.unpack_from(f"{byte_order(data)}i", data, WEIGHT_AT)
    records = numeric_records(data) if weight else []
    return records.index(weight) if weight in records else None


def numeric_records(data: bytes) -> list[int]:
    """The number (from 1) of each numeric variable's record. A text has one for every eight characters."""
    order = byte_order(data)
    at = _VARIABLES_AT
    found = []
    for number in itertools.count(1):
        if struct.unpack_from(f"{order}i", data, at) != (_VARIABLE_RECORD,):
            break
        _, kind, has_label, missing_count = struct.unpack_from(f"{order}4i", data, at)
        if kind == _NUMERIC:
            found.append(number)
        at += _RECORD_SIZE
        if has_label:
            (length,) = struct.unpack_from(f"{order}i", data, at)
            at += 4 + (length + 3) // 4 * 4  # padded to whole words
        at += 8 * abs(missing_count)
    return found
