"""A column as a variable of a statistical file: numbers with labels on them, or text."""

import io
import itertools
import os
from collections.abc import Mapping
from dataclasses import field
from pathlib import Path
from typing import Literal

import numpy as np

from cadesk.base.messages import InputError
from cadesk.base.records import record
from cadesk.engine.arrays import Floats
from cadesk.formats.reading.reader import read_bytes
from cadesk.formats.reading.statistical.spss_and_stata import is_spss, is_stata
from cadesk.tables.column import Column
from cadesk.tables.numbers import format_number, parse_number
from cadesk.tables.spelling import cell_text
from cadesk.tables.table import Table

MAX_LABELLED = 1000
_STATISTICAL = (".sav", ".zsav", ".dta")

# By label.
Codes = Mapping[str, float]


@record(kw_only=True)
class Coded:
    """`cells` are numbers, with NaN for empty, or texts. `missing` lists the codes that are no answer."""

    cells: Floats | list[str]
    measure: Literal["nominal", "ordinal", "scale"]
    labels: Mapping[float, str] = field(default_factory=dict)
    missing: tuple[float, ...] = ()


def has_lost_codes(table: Table) -> bool:
    """Whether it came from a statistical file that is no longer there."""
    path = Path(table.source.path if table.source else "")
    return path.suffix.lower() in _STATISTICAL and not os.path.isfile(path)


def source_codes(table: Table) -> dict[str, Codes | None]:
    """By variable, the codes in the table's source file, or None for text. A table keeps only labels."""
    import pyreadstat

    if table.source is None or Path(table.source.path).suffix.lower() not in _STATISTICAL:
        return {}
    try:
        data = read_bytes(Path(table.source.path))
        if not (is_spss(data) or is_stata(data)):
            return {}
        read = pyreadstat.read_sav if is_spss(data) else pyreadstat.read_dta
        _, meta = read(io.BytesIO(data), metadataonly=True, output_format="dict")
    except (InputError, UnicodeError, pyreadstat.ReadstatError, pyreadstat.PyreadstatError):
        return {}
    return {
        name: None if kind == "string" else _by_label(meta.variable_value_labels.get(name, {}))
        for name, kind in meta.readstat_variable_types.items()
    }


def _by_label(labels: Mapping[object, str]) -> Codes:
    """The reader tells two codes with one label apart by adding the code."""
    numbered = {
        float(code): cell_text(text) for code, text in labels.items() if isinstance(code, int | float)
    }
    told_apart = {f"{text} ({cell_text(code)})": code for code, text in numbered.items()}
    return told_apart | {text: code for code, text in numbered.items()}


def coded(column: Column, known: Codes | None) -> Coded:
    """A column of numbers with a typo in it goes out as text, so that nothing is lost.

    Identifiers that the source held as numbers stay numbers, or the two files could not be merged by them.
    """
    if column.is_label and known == {} and not column.is_invalid.any():
        return Coded(cells=column.numbers, measure="nominal")
    known = known or {}
    if column.is_numeric and not column.is_invalid.any():
        return _measurement(column, known)
    if column.is_label or column.is_numeric or len(column.categories) > MAX_LABELLED:
        return Coded(cells=column.texts(), measure="nominal")
    codes = _category_codes(column, known)
    pairs = list(zip(codes, column.categories, strict=True))
    return Coded(
        cells=np.append(codes, np.nan)[column.codes],
        measure="ordinal" if column.is_ordered else "nominal",
        labels={code: one.label for code, one in pairs if one.label != format_number(code)},
        missing=tuple(code for code, one in pairs if one.is_missing),
    )


def _measurement(column: Column, known: Codes) -> Coded:
    """A missing code stays if it is a number that no valid cell has. Others, such as NA, become empty."""
    cells = column.numbers.copy()
    labels = {}
    missing = []
    for at, category in enumerate(column.categories):
        code = known.get(category.label, parse_number(category.label))
        if category.is_missing and not np.isnan(code) and code not in column.numbers:
            cells[column.codes == at] = code
            missing.append(code)
            if category.label in known:
                labels[code] = category.label
    return Coded(cells=cells, measure="scale", labels=labels, missing=tuple(missing))


def _category_codes(column: Column, known: Codes) -> list[float]:
    """Those of the source, or the labels themselves if they are numbers. Else 1, 2, 3…, the missing last."""
    categories = column.categories
    codes = [np.nan] * len(categories)
    if known or column.holds_numbers:
        codes = [known.get(one.label, parse_number(one.label)) for one in categories]
    given = [code for code in codes if not np.isnan(code)]
    if len(set(given)) < len(given):  # such as 08 and 8
        codes = [np.nan] * len(categories)
        given = []
    fresh = itertools.count(int(max([0, *given, *known.values()])) + 1)
    for at in sorted(range(len(categories)), key=lambda at: categories[at].is_missing):
        if np.isnan(codes[at]):
            codes[at] = float(next(fresh))
    return codes
