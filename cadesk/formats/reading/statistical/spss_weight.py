"""The variable that Weight Cases named when a .sav file was saved. pyreadstat does not pass it on."""

import struct

_LAYOUT_AT = 64
_WEIGHT_AT = 76
_VARIABLES_AT = 176
_VARIABLE_RECORD = 2
_RECORD_SIZE = 32
_NUMERIC = 0


def weight_position(data: bytes) -> int | None:
    """Its position among the variables of numbers.

    The header counts records, of which a text variable has one for every eight characters.
    """
    order = "<" if data[_LAYOUT_AT] in (2, 3) else ">"
    (weight,) = struct.unpack_from(f"{order}i", data, _WEIGHT_AT)
    at = _VARIABLES_AT
    numeric_count = 0
    for number in range(1, weight + 1):
        record, kind, has_label, missing_count = struct.unpack_from(f"{order}4i", data, at)
        if record != _VARIABLE_RECORD:
            return None
        if number == weight and kind == _NUMERIC:
            return numeric_count
        numeric_count += kind == _NUMERIC
        at += _RECORD_SIZE
        if has_label:
            (length,) = struct.unpack_from(f"{order}i", data, at)
            at += 4 + (length + 3) // 4 * 4  # padded to whole words
        at += 8 * abs(missing_count)
    return None
