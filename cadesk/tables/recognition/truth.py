"""Columns of TRUE and FALSE, which stand for 1 and 0 wherever numbers are needed."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from functools import partial

import numpy as np

from cadesk.base.messages import Fix
from cadesk.tables.column import Column
from cadesk.tables.table import Table

_VALUES = {"true": 1.0, "false": 0.0, "na": np.nan}


def holds_truth(column: Column) -> bool:
    if column.is_numeric or column.is_label or len(column.categories) > len(_VALUES):
        return False
    labels = {label.lower() for label in column.packed.labels}
    return labels <= _VALUES.keys() and bool(labels - {"na"})


def as_ones_and_zeros(column: Column) -> Column:
    values = [np.nan if one.is_missing else _VALUES[one.label.lower()] for one in column.categories]
    return replace(column, values=np.array([*values, np.nan])[column.codes], codes=None, categories=())


def with_truth_as_numbers(table: Table, keys: Collection[str]) -> Table:
    return table.with_columns(
        as_ones_and_zeros(column) if column.key in keys and holds_truth(column) else column
        for column in table.columns
    )


def truth_fix(columns: Iterable[Column]) -> Fix:
    keys = {column.key for column in columns}
    return Fix("Count TRUE as 1, FALSE as 0", mend=partial(with_truth_as_numbers, keys=keys))
