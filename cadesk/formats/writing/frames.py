"""Result tables as DataFrames, indexed as the DataFrames that were analysed."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from cadesk.base.records import record
from cadesk.engine.arrays import Ints
from cadesk.results.sheet import Sheet
from cadesk.tables.table import Table
from cadesk.tables.texts import LazyTexts

_NEW_SUBJECT = "new "  # starts the keys of another table's rows


@record(kw_only=True)
class Given:
    """A table, with the pandas indexes of its rows and of the columns with these keys."""

    table: Table
    index: Any
    columns: Any
    column_keys: Sequence[str]

    def rows_of(self, sheet: Sheet) -> Any:
        """The index of the sheet's lines, if they are rows of this table; else None."""
        positions = _numbers(sheet.keys)  # a DataFrame's rows get their positions as ids
        if not len(positions) or positions.max() >= self.table.height or len(positions) != len(sheet.rows):
            return None
        # The spec may name several tables, and their rows have the same keys.
        if any(sheet.rows[at] != self.table.row_labels[int(positions[at])] for at in (0, -1)):
            return None
        return self.index if np.array_equal(positions, np.arange(len(self.index))) else self.index[positions]

    def columns_named(self, labels: Sequence[str]) -> Any:
        """The index of the columns with these labels; None if any is no such label, or is there twice."""
        if not 0 < len(labels) <= len(self.column_keys):
            return None
        own = [
            self.table.column_label(column)
            for column in filter(None, map(self.table.column, self.column_keys))
        ]
        positions = {label: at for at, label in enumerate(own)}
        if len(positions) < len(own) or not all(label in positions for label in labels):
            return None
        return self.columns[[positions[label] for label in labels]]


def frame_from_sheet(sheet: Sheet, givens: Sequence[Given]) -> Any:
    """The first of `givens` was analysed, and the others were named in the spec."""
    import pandas as pd

    index, columns = _given_indexes(sheet, givens) if givens else (None, None)
    return pd.DataFrame(
        sheet.values,
        pd.Index(list(sheet.script_rows or sheet.rows), name=sheet.corner) if index is None else index,
        list(sheet.columns) if columns is None else columns,
        copy=True,
    )


def _given_indexes(sheet: Sheet, givens: Sequence[Given]) -> tuple[Any, Any]:
    """For the sheet's lines and for its columns; None where these are not the rows or columns of a table."""
    main = givens[0]
    sources = givens[1:] if _is_of_new_subjects(sheet) else [main]
    indexes = (given.rows_of(sheet) for given in sources)
    index = next((found for found in indexes if found is not None), None)
    if index is None and len(sheet.keys) and main.table.column(sheet.keys[0]):
        index = main.columns_named(sheet.rows)
    if index is None:
        return None, None
    columns = main.columns_named(sheet.columns)
    is_square = len(sheet.columns) == len(sheet.rows) and list(sheet.columns) == list(sheet.rows)
    if columns is None and is_square:
        columns = index
    return index, columns


def _is_of_new_subjects(sheet: Sheet) -> bool:
    return bool(len(sheet.keys)) and sheet.keys[0].startswith(_NEW_SUBJECT)


def _numbers(keys: Sequence[str]) -> Ints:
    """None of them, unless all are plain ids."""
    if isinstance(keys, LazyTexts):
        return keys.numbers
    ids = [key.removeprefix(_NEW_SUBJECT) for key in keys]
    return np.array(list(map(int, ids)) if all(map(str.isdecimal, ids)) else [], int)
