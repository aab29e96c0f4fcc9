"""Which ids the rows and columns get when new contents replace them. Constraints hold on to ids."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from cadesk.engine.arrays import Ints
from cadesk.tables.editing.edits import MAX_RETIRED_AT_ONCE
from cadesk.tables.table import Mark, Table


def with_fresh_ids(table: Table, first: int) -> Table:
    """For contents that replace another table's: no old constraint may land on them by accident."""
    columns = tuple(
        replace(c, id=c.id + first, categories=replace(c.packed, ids=c.packed.ids + first))
        for c in table.columns
    )
    marks = renumbered(table.marks, lambda one: one + first)
    return replace(
        table, row_ids=table.row_ids + first, columns=columns, next_id=table.next_id + first, marks=marks
    )


def renumbered(marks: Sequence[Mark], new_id: Callable[[int], int]) -> tuple[Mark, ...]:
    return tuple(
        Mark(mark.kind, tuple(map(new_id, mark.rows)), tuple(map(new_id, mark.columns))) for mark in marks
    )


def _relabelled_rows(old: Table, new: Table) -> Ints:
    """The added rows, and any whose label may differ. Writing cells keeps the codes of the old labels."""
    differs = np.arange(new.height) >= old.height
    for before, after in zip(old.label_columns, new.label_columns, strict=True):
        for was, now in ((before.codes, after.codes), (before.values, after.values)):
            if was is not now:
                differs[: old.height] |= was is None or now is None or was != now[: old.height]
    return np.flatnonzero(differs)


def with_ids_following_labels(old: Table, new: Table, is_replacement: bool) -> Table:
    """After labels were written over others, an id goes where its label went, and its constraints with it.

    A label that is new renames its line; unless the cells were replaced too, which makes it another line.
    """
    ids = new.new_ids()
    retired = dict(new.retired)

    def followed(old_ids: list[int], before: Sequence[str], after: Sequence[str]) -> list[int]:
        moved = [at for at in range(len(after)) if at >= len(before) or before[at] != after[at]]
        vacated = {before[at]: old_ids[at] for at in moved if at < len(before) and before[at]}
        found = {at: vacated.pop(after[at]) for at in moved if after[at] in vacated}
        result = list(old_ids)
        taken = set(found.values())
        for at in moved:
            is_replaced = is_replacement and at < len(before) and before[at]
            if at in found:
                result[at] = found[at]
            elif old_ids[at] in taken or is_replaced:
                result[at] = next(ids)
        lost = set(old_ids) - set(result)
        retired.update(
            {str(key): label for label, key in list(vacated.items())[:MAX_RETIRED_AT_ONCE] if key in lost}
        )
        return result

    row_ids = new.row_ids
    rows = _relabelled_rows(old, new)
    if len(rows):
        row_ids = row_ids.copy()
        before = old.typed_labels(rows[rows < old.height])
        after = new.typed_labels(rows)
        row_ids[rows] = followed(row_ids[rows].tolist(), before, after)
        if np.array_equal(row_ids, new.row_ids):
            row_ids = new.row_ids  # the same array tells undo that no row moved
    names = [[column.name for column in table.data_columns] for table in (old, new)]
    column_ids = iter(followed([column.id for column in new.data_columns], *names))
    columns = []
    for column in new.columns:
        own = column.id if column.is_label else next(column_ids)
        columns.append(column if own == column.id else replace(column, id=own))
    return replace(new, row_ids=row_ids, retired=retired).with_columns(columns, ids)


def positions_by_label(before: Sequence[str], after: Sequence[str]) -> Ints:
    """Where each label stood before, or −1. The second of two alike goes with the second."""
    first: dict[str, int] = {}
    next_alike = np.empty(len(before), np.int64)
    for at in reversed(range(len(before))):
        next_alike[at] = first.get(before[at], -1)
        first[before[at]] = at
    positions = np.full(len(after), -1)
    for at, label in enumerate(after):
        found = first.get(label, -1)
        if found >= 0:
            positions[at] = found
            first[label] = next_alike[found]
    return positions
