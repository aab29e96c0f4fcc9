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
    ids, retired = new.new_ids(), dict(new.retired)

    def followed(old_ids: list[int], before: Sequence[str], after: Sequence[str]) -> list[int]:
        moved = [at for at in range(len(after)) if at >= len(before) or before[at] != after[at]]
        vacated = {before[at]: old_ids[at] for at in moved if at < len(before) and before[at]}
        found = {at: vacated.pop(after[at]) for at in moved if after[at] in vacated}
        result, taken = list(old_ids), set(found.values())
        for at in moved:
            is_lost = old_ids[at] in taken or (is_replacement and at < len(before) and before[at])
            result[at] = found[at] if at in found else next(ids) if is_lost else old_ids[at]
        lost = set(old_ids) - set(result)
        retired.update(
            {str(key): label for label, key in list(vacated.items())[:MAX_RETIRED_AT_ONCE] if key in lost}
        )
        return result

    row_ids, rows = new.row_ids, _relabelled_rows(old, new)
    if len(rows):
        row_ids = row_ids.copy()
        before, after = old.typed_labels(rows[rows < old.height]), new.typed_labels(rows)
        row_ids[rows] = followed(row_ids[rows].tolist(), before, after)
        row_ids = new.row_ids if np.array_equal(row_ids, new.row_ids) else row_ids
    names = [[column.name for column in table.data_columns] for table in (old, new)]
    column_ids = iter(followed([column.id for column in new.data_columns], *names))
    columns = [
        one if one.is_label or (own := next(column_ids)) == one.id else replace(one, id=own)
        for one in new.columns
    ]
    return replace(new, row_ids=row_ids, retired=retired).with_columns(columns, ids)


def positions_by_label(before: Sequence[str], after: Sequence[str]) -> Ints:
    """Where each label stood before, or −1. The second of two alike goes with the second."""
    first: dict[str, int] = {}
    next_alike = np.empty(len(before), np.int64)
    for at in reversed(range(len(before))):
        next_alike[at], first[before[at]] = first.get(before[at], -1), at
    positions = np.full(len(after), -1)
    for at, label in enumerate(after):
        if (found := first.get(label, -1)) >= 0:
            positions[at], first[label] = found, next_alike[found]
    return positions
