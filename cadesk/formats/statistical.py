"""SPSS and Stata files, with their labels, category order and missing codes."""

import io
import itertools
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from cadesk.engine.arrays import Progress, no_progress
from cadesk.formats.workbook import cell_text
from cadesk.tables.category import Category
from cadesk.tables.column import NO_TEXT, Column, small_codes
from cadesk.tables.messages import InputError, listed
from cadesk.tables.ordering import natural_key
from cadesk.tables.table import Table, check_size

_CELLS_AT_ONCE = 2_000_000
_READING_SHARE = 0.8


def is_spss(data: bytes) -> bool:
    return data.startswith((b"$FL2", b"$FL3"))


def is_stata(data: bytes) -> bool:
    is_old_format = len(data) > 4 and 104 <= data[0] <= 115 and data[1] in (1, 2) and data[2] == 1
    return data.startswith(b"<stata_dta>") or is_old_format


class _Yielding(io.BytesIO):
    """pyreadstat holds the GIL throughout, but a `read` written in Python lets the window have turns."""

    def read(self, size: int | None = -1) -> bytes:
        return super().read(size)


def _cells(data: bytes, progress: Progress) -> tuple[dict[str, list[np.ndarray]], Any]:
    """The cells by variable, and the metadata. Read in runs, since pyreadstat makes an object of each."""
    import pyreadstat

    read = partial(pyreadstat.read_sav if is_spss(data) else pyreadstat.read_dta, output_format="dict")
    parts: dict[str, list[np.ndarray]] = {}
    try:
        _, meta = read(_Yielding(data), metadataonly=True)
        height, letters = meta.number_rows or 0, dict[str, list[str]]()
        check_size(height, meta.number_columns)
        step = max(_CELLS_AT_ONCE // max(meta.number_columns, 1), 1) if height else 0  # 0 reads all
        for start in range(0, height or 1, step or 1):
            progress(_READING_SHARE * start / (height or 1))
            values, meta = read(_Yielding(data), user_missing=True, row_offset=start, row_limit=step)
            for variable in list(values):
                cells = values.pop(variable)
                is_numbers = set(map(type, cells)) <= {float, int, type(None)}
                parts.setdefault(variable, []).append(np.array(cells, float if is_numbers else object))
                letters.setdefault(variable, []).extend(meta.missing_user_values.get(variable, []))
    except (pyreadstat.ReadstatError, pyreadstat.PyreadstatError, UnicodeError, OverflowError) as error:
        raise InputError(f"This {'SPSS' if is_spss(data) else 'Stata'} file is damaged ({error}).") from None
    meta.missing_user_values = letters
    return parts, meta


def read_statistical(data: bytes, name: str, progress: Progress = no_progress) -> Table:
    # Value labels come last, and pyreadstat does not mind if they are lost.
    if data.startswith(b"<stata_dta>") and b"</stata_dta>" not in data:
        raise InputError("This Stata file is damaged (its end is missing).")
    parts, meta = _cells(data, progress)
    if not parts:
        raise InputError("This file holds no variables.")
    height, width = sum(map(len, next(iter(parts.values())))), len(parts)
    ids = itertools.count(height)
    columns: list[Column] = []
    for variable in list(parts):
        progress(_READING_SHARE + (1 - _READING_SHARE) * len(columns) / width)
        cells, rows = np.concatenate(parts.pop(variable)), np.arange(height)
        if cells.dtype != object:
            cells, rows = np.unique(cells, return_inverse=True)
        columns.append(_column(variable, cells.tolist(), meta, ids).take(rows))
    with_codes = [column.name for column in columns if any(c.is_missing for c in column.categories)]
    notes = (f"The file declares missing codes for {listed(with_codes)}; they count as empty.",) * bool(
        with_codes
    )
    return Table("", name, np.arange(height), tuple(columns), next(ids), notes=notes)


def _column(name: str, cells: list[Any], meta: Any, ids: Iterator[int]) -> Column:
    labels = meta.variable_value_labels.get(name, {})
    ranges = meta.missing_ranges.get(name, [])
    letters = meta.missing_user_values.get(name, [])  # Stata's .a to .z

    def is_missing(value: Any) -> bool:
        in_range = (r["lo"] <= value <= r["hi"] for r in ranges if isinstance(value, type(r["lo"]) | int))
        return value in letters or any(in_range)

    present = {value for value in set(cells) if cell_text(value)}
    valid = {value for value in present if not is_missing(value)}
    # A measurement often has labels for its missing codes or its ends only.
    is_labelled = any(value in labels for value in valid) and (len(valid) <= 20 or valid <= set(labels))
    is_numeric = not is_labelled and all(isinstance(value, int | float) for value in valid)
    coded = sorted(
        present - valid if is_numeric else present, key=lambda value: natural_key(cell_text(value))
    )
    texts = [str(labels.get(v, "")).strip() or ("." if v in letters else "") + cell_text(v) for v in coded]
    # Two codes with one label are still two categories.
    texts = [
        f"{t} ({cell_text(v)})" if v in labels and texts.count(t) > 1 else t
        for t, v in zip(texts, coded, strict=True)
    ]
    categories: dict[str, Category] = {}
    for text, value in zip(texts, coded, strict=True):
        categories.setdefault(text, Category(next(ids), text, is_missing(value)))
    position = {text: at for at, text in enumerate(categories)}
    code_of = {value: position[text] for text, value in zip(texts, coded, strict=True)}
    codes = small_codes(np.array([code_of.get(value, NO_TEXT) for value in cells], np.int64), len(categories))
    values = None
    if is_numeric:
        values = np.array([value if value in valid else np.nan for value in cells], float)
        if meta.readstat_variable_types.get(name) == "float":  # 5.1 in four bytes is not 5.0999999046
            values = values.astype(np.float32).astype(str).astype(float)
    return Column(
        next(ids),
        name,
        values,
        None if is_numeric and not categories else codes,
        tuple(categories.values()),
        declared=True,
        is_ordered=is_labelled,
        description=meta.column_names_to_labels.get(name) or "",
    )
