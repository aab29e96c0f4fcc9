"""SPSS and Stata files, with their labels, category order and missing codes."""

import codecs
import contextlib
import io
import itertools
import re
from functools import partial
from typing import Any

import numpy as np

from cadesk.base.messages import InputError, listed, quoted
from cadesk.base.progress import Progress, no_progress
from cadesk.engine.arrays import Ints
from cadesk.formats.reading.statistical.spss_weight import weight_position
from cadesk.formats.reading.statistical.value_labels import Variable, coded_column, variables_of
from cadesk.formats.reading.text.encoding import WrongEncoding
from cadesk.tables.column import Column, ranked
from cadesk.tables.table import Mark, Table, check_size

_CELLS_AT_ONCE = 2_000_000
_ROWS_IN_CACHE = 1024
_READING_SHARE = 0.8
_NUMBER_STORAGES = ("double", "float", "int8", "int16", "int32")
_ICONV_NAMES = {"utf-8-sig": "UTF-8", "mac-roman": "MACINTOSH"}


def is_spss(data: bytes) -> bool:
    return data.startswith((b"$FL2", b"$FL3"))


def is_stata(data: bytes) -> bool:
    is_old_format = len(data) > 4 and 104 <= data[0] <= 115 and data[1] in (1, 2) and data[2] == 1
    return data.startswith(b"<stata_dta>") or is_old_format


class _Yielding(io.BytesIO):
    """pyreadstat holds the GIL throughout, but a `read` written in Python lets the window have turns."""

    def read(self, size: int | None = -1) -> bytes:
        return super().read(size)


def _as_array(cells: list[Any], storage: str) -> np.ndarray:
    if storage in _NUMBER_STORAGES:
        with contextlib.suppress(TypeError, ValueError):  # dates, and Stata's missing codes .a to .z
            return np.fromiter(cells, float, len(cells))
    return np.array(cells, object)


def _as_arrays(values: dict[str, list[Any]], storages: dict[str, str]) -> dict[str, np.ndarray]:
    """Empties the lists. Their objects lie in memory row by row, so a few rows at a time is quickest."""
    pieces: dict[str, list[np.ndarray]] = {variable: [] for variable in values}
    height = max(map(len, values.values()), default=0)
    for start in reversed(range(0, height or 1, _ROWS_IN_CACHE)):
        for variable, cells in values.items():
            pieces[variable].append(_as_array(cells[start:], storages[variable]))
            del cells[start:]
    return {variable: np.concatenate(own[::-1]) for variable, own in pieces.items()}


def _cells(data: bytes, encoding: str | None, progress: Progress) -> tuple[dict[str, list[np.ndarray]], Any]:
    """The cells by variable, and the metadata. Read in runs, since pyreadstat makes an object of each."""
    import pyreadstat

    read = partial(
        pyreadstat.read_sav if is_spss(data) else pyreadstat.read_dta,
        output_format="dict",
        encoding=encoding and _iconv_name(encoding),
    )
    parts: dict[str, list[np.ndarray]] = {}
    try:
        _, meta = read(_Yielding(data), metadataonly=True)
        height = meta.number_rows or 0
        letters: dict[str, list[str]] = {}
        check_size(height, meta.number_columns)
        step = max(_CELLS_AT_ONCE // max(meta.number_columns, 1), 1) if height else 0  # 0 reads all
        for start in range(0, height or 1, step or 1):
            progress(_READING_SHARE * start / (height or 1))
            values, meta = read(_Yielding(data), user_missing=True, row_offset=start, row_limit=step)
            for variable, cells in _as_arrays(values, meta.readstat_variable_types).items():
                parts.setdefault(variable, []).append(cells)
                letters.setdefault(variable, []).extend(meta.missing_user_values.get(variable, []))
    except (pyreadstat.ReadstatError, pyreadstat.PyreadstatError, UnicodeError, OverflowError) as error:
        # pyreadstat has one kind of error for everything.
        if isinstance(error, UnicodeError) or re.search("encoding|character set", str(error)):
            stated = encoding or "the encoding that it states"
            raise WrongEncoding(f"Its texts cannot be read in {stated}.") from None
        raise InputError(f"This {'SPSS' if is_spss(data) else 'Stata'} file is damaged ({error}).") from None
    meta.missing_user_values = letters
    return parts, meta


def read_statistical(
    data: bytes, name: str, progress: Progress = no_progress, encoding: str | None = None
) -> Table:
    """`encoding` overrules the one that the file states."""
    # Value labels come last, and pyreadstat does not mind if they are lost.
    if data.startswith(b"<stata_dta>") and b"</stata_dta>" not in data:
        raise InputError("This Stata file is damaged (its end is missing).")
    parts, meta = _cells(data, encoding, progress)
    if not parts:
        raise InputError("This file holds no variables.")
    height = sum(map(len, next(iter(parts.values()))))
    variables = variables_of(meta, parts)
    ids = itertools.count(height)
    columns: list[Column] = []
    for variable in variables:
        progress(_READING_SHARE + (1 - _READING_SHARE) * len(columns) / len(variables))
        cells = np.concatenate(parts.pop(variable.name))
        rows: Ints = np.arange(height)
        if cells.dtype != object:
            cells, rows = ranked(cells)
        columns.append(coded_column(variable, cells.tolist(), ids).take(rows))
    with_codes = [column.name for column in columns if column.packed.is_missing.any()]
    notes = [f"The file declares missing codes for {listed(with_codes)}; they count as empty."]
    marks = (
        *_weight_marks(data, variables, columns),
        *_nominal_marks(variables, columns),
        *_ordinal_marks(variables, columns),
    )
    return Table(
        id="",
        name=name,
        row_ids=np.arange(height),
        columns=tuple(columns),
        next_id=next(ids),
        notes=tuple(notes if with_codes else ()),
        marks=marks,
    )


def _weight_marks(data: bytes, variables: list[Variable], columns: list[Column]) -> list[Mark]:
    position = weight_position(data) if is_spss(data) else None
    if position is None:
        return []
    numeric = [
        column for variable, column in zip(variables, columns, strict=True) if variable.storage != "string"
    ]
    return [Mark("weight", columns=(column.id,)) for column in numeric[position : position + 1]]


def _nominal_marks(variables: list[Variable], columns: list[Column]) -> list[Mark]:
    """Two categories can be scored in either order, so only those with more are marked."""
    ids = tuple(
        column.id
        for variable, column in zip(variables, columns, strict=True)
        if variable.level == "nominal" and variable.storage != "string" and (~column.missing_levels).sum() > 2
    )
    return [Mark("nominal", columns=ids)] if ids else []


def _ordinal_marks(variables: list[Variable], columns: list[Column]) -> list[Mark]:
    """Labelled categories say so themselves, by being ordered."""
    ids = tuple(
        column.id
        for variable, column in zip(variables, columns, strict=True)
        if variable.level == "ordinal" and not column.is_ordered
    )
    return [Mark("ordinal", columns=ids)] if ids else []


def _iconv_name(encoding: str) -> str:
    try:
        name = codecs.lookup(encoding).name
    except (LookupError, ValueError):
        raise InputError(f"{quoted(encoding)} is not a known encoding.") from None
    return _ICONV_NAMES.get(name, name.upper().replace("_", "-").replace("ISO8859", "ISO-8859"))


def stated_encoding(data: bytes) -> str | None:
    """Of a file that has been read without fault. Stata's states none."""
    import pyreadstat

    if not is_spss(data):
        return None
    name: str = pyreadstat.read_sav(_Yielding(data), metadataonly=True, output_format="dict")[1].file_encoding
    try:
        return codecs.lookup(name or "utf-8").name
    except LookupError:
        return name
