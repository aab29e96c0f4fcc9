"""Finding and replacing text. Places are those of the editor's grid, whose row 0 holds the column names."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from cadesk.base.records import record
from cadesk.engine.arrays import Ints, Mask
from cadesk.tables.column import NO_TEXT, Column
from cadesk.tables.editing.edits import rename_columns, set_cells
from cadesk.tables.table import Table


@record(kw_only=True)
class Found:
    """The place of a match, which is `number` of `count`."""

    row: int
    column: int
    number: int
    count: int


def search_pattern(text: str, *, match_case: bool, whole_cell: bool) -> re.Pattern[str]:
    escaped = re.escape(text)
    return re.compile(rf"\A{escaped}\Z" if whole_cell else escaped, 0 if match_case else re.IGNORECASE)


def _matches(column: Column, pattern: re.Pattern[str]) -> Mask:
    codes, _, labels = column.levels()
    return np.array([*(bool(pattern.search(label)) for label in labels), False])[codes]


def next_match(table: Table, pattern: re.Pattern[str], row: int, column: int) -> Found | None:
    """The first after this place, line by line, going round from the end."""
    first = []
    later = []
    passed = 0
    count = 0
    for at, one in enumerate(table.columns):
        rows = np.flatnonzero(np.append(bool(pattern.search(one.name)), _matches(one, pattern)))
        behind = int(np.searchsorted(rows, row + (at <= column)))
        first += [(int(found), at) for found in rows[:1]]
        later += [(int(found), at) for found in rows[behind : behind + 1]]
        passed += behind
        count += len(rows)
    if not count:
        return None
    row, column = min(later or first)
    return Found(row=row, column=column, number=passed % count + 1, count=count)


def replace_all(table: Table, pattern: re.Pattern[str], replacement: str) -> tuple[Table, int]:
    """The table with every match replaced, and the number of cells and names that changed."""

    def rewritten(text: str) -> str:
        return pattern.sub(lambda _: replacement, text)

    names = {at: rewritten(c.name) for at, c in enumerate(table.columns) if c.name and pattern.search(c.name)}
    cells: dict[int, tuple[Ints, Sequence[str]]] = {}
    changed = len(names)
    for at, column in enumerate(table.columns):
        rows = np.flatnonzero(_matches(column, pattern))
        if not len(rows):
            continue
        changed += len(rows)
        labels = [rewritten(label).strip() for label in column.packed.labels]
        is_renaming = not column.is_numeric and "" not in labels and len(set(labels)) == len(labels)
        if is_renaming and column.codes is not None and (column.codes[rows] != NO_TEXT).all():
            # Categories that stay distinct keep their ids, and with them their constraints.
            renamed = replace(column.packed, labels=tuple(labels))
            table = table.with_column(replace(column, categories=renamed))
        else:
            cells[at] = (rows, column.texts_at(rows, rewritten))
    return set_cells(rename_columns(table, names), cells), changed
