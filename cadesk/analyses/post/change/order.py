"""The order in which waves are taken to follow each other, until the user says otherwise."""

import re
from collections.abc import Iterable, Sequence

import numpy as np

from cadesk.analyses.inputs.respondents.recognising import wave_column
from cadesk.tables.column import Column
from cadesk.tables.natural_order import natural_key
from cadesk.tables.table import Table


def _are_numbered(names: Sequence[str]) -> bool:
    """As “Wave 1” and “Wave 2” are. By their spelling, Autumn would precede Spring, and Q1 2024 Q4 2023."""
    pieces = [re.split(r"(\d+)", name.casefold()) for name in names]
    if len(set(map(len, pieces))) > 1:
        return False
    differing = [at for at, alike in enumerate(zip(*pieces, strict=True)) if len(set(alike)) > 1]
    return len(differing) == 1 and differing[0] % 2 == 1


def tables_in_order(tables: Iterable[Table]) -> list[Table]:
    """By the numbers in their names, or else as they are given."""
    given = list(tables)
    if _are_numbered([table.name for table in given]):
        return sorted(given, key=lambda table: natural_key(table.name))
    return given


def group_names(table: Table, column: Column) -> dict[str, str]:
    """By key, the levels that have cases. Waves without numbers or a chosen order run as in the file."""
    codes, keys, labels = column.levels()
    as_read = np.argsort(table.row_ids, kind="stable")
    levels, first = np.unique(codes[as_read][~column.is_empty[as_read]], return_index=True)
    has_order = column.holds_numbers or column.is_ordered or _are_numbered([labels[at] for at in levels])
    if not has_order and column is wave_column(table):
        levels = levels[np.argsort(first)]
    name = table.column_label(column)
    # A bare number says nothing without its variable.
    return {
        keys[at]: f"{name} {labels[at]}" if labels[at].isdecimal() else labels[at] for at in levels.tolist()
    }
