"""A table as an SPSS or Stata file, with its labels, its missing codes and, for SPSS, its weight."""

import string
import struct
import tempfile
from collections.abc import Container, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from cadesk.base.messages import InputError, quoted
from cadesk.base.progress import Progress, no_progress
from cadesk.formats.reading.statistical.spss_weight import WEIGHT_AT, byte_order, numeric_records
from cadesk.formats.writing.statistical.coding import Coded, coded, source_codes
from cadesk.formats.writing.statistical.names import SPSS, STATA, cut, variable_names
from cadesk.tables.column import Column
from cadesk.tables.table import Table

STATISTICAL_FORMATS = {".sav": "SPSS", ".dta": "Stata"}
_MOST_SPSS_CODES = 3
_LARGEST_STATA_CODE = 2_147_483_620
_FILE_LABEL_LENGTH = 64


def statistical_bytes(
    table: Table, extension: str, weight_key: str | None = None, progress: Progress = no_progress
) -> bytes:
    import pyreadstat

    rules = SPSS if extension == ".sav" else STATA
    known = source_codes(table)
    table = table.with_columns([_named_as_in_source(column, known) for column in table.columns])
    names = variable_names((column.name for column in table.columns), rules)
    variables: dict[str, Coded] = {}
    labels = {}
    for name, column in zip(names, table.columns, strict=True):
        progress(0.5 * len(variables) / len(names))
        variables[name] = coded(column, known.get(column.name))
        if label := column.description or (column.name if column.name != name else ""):
            labels[name] = cut(label, rules.label_length)
    write = _write_spss if extension == ".sav" else _write_stata
    with tempfile.TemporaryDirectory() as folder:  # pyreadstat writes only to a path
        path = Path(folder, f"data{extension}")
        try:
            write(variables, path, file_label=cut(table.name, _FILE_LABEL_LENGTH), column_labels=labels)
        except (pyreadstat.ReadstatError, pyreadstat.PyreadstatError) as error:
            kind = STATISTICAL_FORMATS[extension]
            raise InputError(f"{quoted(table.name)} could not be written for {kind} ({error}).") from None
        data = path.read_bytes()
    numeric_keys = [
        column.key
        for column, one in zip(table.columns, variables.values(), strict=True)
        if not isinstance(one.cells, list)
    ]
    if extension == ".sav" and weight_key in numeric_keys:
        return _weighted(data, numeric_keys.index(weight_key))
    return data


def _named_as_in_source(column: Column, source_names: Container[str]) -> Column:
    """Labels that stand in for names on the map are labels again, so that the user's syntax still runs."""
    if column.name not in source_names and column.description in source_names:
        return replace(column, name=column.description, description=column.name)
    return column


def _write_spss(variables: Mapping[str, Coded], path: Path, **more: Any) -> None:
    import pandas as pd
    import pyreadstat

    cells = {name: one.cells for name, one in variables.items()}
    missing: dict[str, list[Any]] = {}
    for name, one in variables.items():
        if len(one.missing) > _MOST_SPSS_CODES:
            cells[name], missing[name] = _with_missing_range(one)
        elif one.missing:
            missing[name] = list(one.missing)
    pyreadstat.write_sav(
        pd.DataFrame(cells),
        path,
        variable_value_labels={
            name: {code: cut(text, SPSS.value_label_length) for code, text in one.labels.items()}
            for name, one in variables.items()
            if one.labels
        },
        missing_ranges=missing,
        variable_measure={name: one.measure for name, one in variables.items()},
        variable_format={name: "F8.0" for name, one in variables.items() if _is_whole(one)},
        **more,
    )


def _is_whole(variable: Coded) -> bool:
    if isinstance(variable.cells, list):
        return False
    numbers = np.nan_to_num(variable.cells)
    return not (numbers % 1).any() and bool(np.abs(numbers).max(initial=0) < 1e7)


def _with_missing_range(variable: Coded) -> tuple[Any, list[Any]]:
    """SPSS declares three codes, or a range. If that would take in answers, the codes become empty cells."""
    cells = np.asarray(variable.cells, float)
    low = min(variable.missing)
    high = max(variable.missing)
    is_missing = np.isin(cells, variable.missing)
    if ((cells >= low) & (cells <= high) & ~is_missing).any():
        return np.where(is_missing, np.nan, cells), list(variable.missing[:_MOST_SPSS_CODES])
    return cells, [{"lo": low, "hi": high}]


def _write_stata(variables: Mapping[str, Coded], path: Path, **more: Any) -> None:
    """Stata's missing codes are .a to .z, and its labels go on whole numbers only."""
    import pandas as pd
    import pyreadstat

    cells: dict[str, Any] = {}
    labels: dict[str, dict[Any, str]] = {}
    letters = {}
    for name, one in variables.items():
        letter_of = dict(zip(one.missing, string.ascii_lowercase, strict=False))
        cells[name] = _with_letters(one, letter_of) if one.missing else one.cells
        own: dict[Any, str] = {
            letter: one.labels.get(code, f"{code:g}") for code, letter in letter_of.items()
        }
        for code, text in one.labels.items():
            if code not in one.missing and code == int(code) and abs(code) <= _LARGEST_STATA_CODE:
                own[int(code)] = cut(text, STATA.value_label_length)
        if own:
            labels[name] = own
        if letter_of:
            letters[name] = list(letter_of.values())
    pyreadstat.write_dta(
        pd.DataFrame(cells),
        path,
        version=14,
        variable_value_labels=labels,
        missing_user_values=letters,
        **more,
    )


def _with_letters(variable: Coded, letter_of: Mapping[float, str]) -> np.ndarray:
    numbers = np.asarray(variable.cells, float)
    cells = np.where(np.isin(numbers, variable.missing), np.nan, numbers).astype(object)
    for code, letter in letter_of.items():
        cells[numbers == code] = letter
    return cells


def _weighted(data: bytes, position: int) -> bytes:
    """With Weight Cases set to the variable at this position among those of numbers."""
    changed = bytearray(data)
    struct.pack_into(f"{byte_order(data)}i", changed, WEIGHT_AT, numeric_records(data)[position])
    return bytes(changed)
