"""An x or a tick for “present”, which stands for 1 wherever numbers are needed."""

from collections.abc import Collection
from dataclasses import replace
from functools import partial

import numpy as np

from cadesk.base.messages import Fix
from cadesk.tables.column import Column
from cadesk.tables.table import Table

_TICKS = frozenset("xX×+*•●✓✔√☑✅")
_ABSENCES = frozenset("0-–—.·")
_VARIANT_SELECTOR = "\ufe0f"  # follows a tick that was typed as an emoji


def is_tick(text: str) -> bool:
    return text.removesuffix(_VARIANT_SELECTOR) in _TICKS


def holds_ticks(column: Column) -> bool:
    """Whether it has ticks, and beside them only blanks, zeros and dashes."""
    if column.is_label or not column.categories or column.level_count > len(_TICKS | _ABSENCES):
        return False
    labels = column.levels()[2]
    return any(map(is_tick, labels)) and all(is_tick(label) or label in _ABSENCES for label in labels)


def is_table_of_ticks(table: Table) -> bool:
    """Among counts, an x more often hides a number, so ticks must be what most columns hold."""
    ticked = sum(map(holds_ticks, table.data_columns))
    return ticked > 0 and 2 * ticked > sum(column.level_count > 0 for column in table.data_columns)


def ticks_as_ones(column: Column) -> Column:
    """A column of ticks becomes ones and zeros. Any other keeps all but its ticks."""
    if column.codes is None or column.is_label:
        return column
    is_ticked = np.array([*map(is_tick, column.packed.labels), False])[column.codes]
    if holds_ticks(column):
        return replace(column, values=is_ticked * 1.0, codes=None, categories=())
    if column.values is None or not is_ticked[column.has_text].all():
        return column
    return replace(column, values=np.where(is_ticked, 1.0, column.values), codes=None, categories=())


def with_ticks_as_ones(table: Table, keys: Collection[str]) -> Table:
    return table.with_columns(
        ticks_as_ones(column) if column.key in keys else column for column in table.columns
    )


def with_ticks_counted(table: Table, spared: Collection[str] = ()) -> Table:
    """A table of ticks as ones and zeros, with a note. `spared` names columns that stay."""
    if not is_table_of_ticks(table):
        return table
    keys = {column.key for column in table.columns if holds_ticks(column) and column.name not in spared}
    note = "Each x or tick is counted as 1, and the other cells of those columns as 0."
    return replace(with_ticks_as_ones(table, keys), notes=(*table.notes, note))


def ticks_fix(columns: Collection[Column]) -> Fix:
    keys = {column.key for column in columns}
    return Fix("Count each x or tick as 1", mend=partial(with_ticks_as_ones, keys=keys))
