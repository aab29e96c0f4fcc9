"""What undo keeps of a table: only what cannot be taken from the table that replaced it."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from cadesk.base.records import record
from cadesk.engine.arrays import Ints
from cadesk.tables.column import Column
from cadesk.tables.table import Table


@record
class _Patch:
    rows: Ints
    old: np.ndarray

    @staticmethod
    def between(old: np.ndarray | None, new: np.ndarray | None) -> "_Patch | np.ndarray | None":
        """The differing cells, or the old array itself when that is no larger."""
        if old is None or new is None:
            return old
        rows = np.flatnonzero(old != new)
        if old.dtype.kind == "f":
            rows = rows[~(np.isnan(old[rows]) & np.isnan(new[rows]))]
        return _Patch(rows, old[rows]) if 16 * len(rows) < old.nbytes else old


def _restored(patch: _Patch | np.ndarray | None, new: np.ndarray | None) -> np.ndarray | None:
    if not isinstance(patch, _Patch):
        return patch
    assert new is not None
    old = new.astype(patch.old.dtype)
    old[patch.rows] = patch.old
    return old


@record
class _ColumnDelta:
    shell: Column
    values: _Patch | np.ndarray | None
    codes: _Patch | np.ndarray | None


class TableDelta:
    """Rebuilds `old` from `new`. A cell edit costs that cell, and a sort one order of rows."""

    def __init__(self, old: Table, new: Table) -> None:
        self._rows_differ = old.row_ids is not new.row_ids
        self._shell = replace(old, columns=())
        self._columns: list[_ColumnDelta | Column | str] = []
        aligned = self._alignment(new)
        for column in old.columns:
            current = new.column(column.key)
            if current is None:
                self._columns.append(column)
            elif current is column:
                self._columns.append(column.key)
            else:
                current = aligned(current)
                delta = _ColumnDelta(
                    shell=replace(column, values=None, codes=None),
                    values=_Patch.between(column.values, current.values),
                    codes=_Patch.between(column.codes, current.codes),
                )
                self._columns.append(delta)

    @property
    def is_bulky(self) -> bool:
        """Whether restoring passes over several columns."""
        return self._rows_differ or sum(isinstance(one, _ColumnDelta) for one in self._columns) > 2

    def _alignment(self, new: Table) -> Callable[[Column], Column]:
        """What puts the cells of a new column in the old rows."""
        old_ids = self._shell.row_ids
        if not self._rows_differ:
            return lambda column: column
        if np.array_equal(old_ids, new.row_ids[: len(old_ids)]):
            return lambda column: column.resized(len(old_ids))
        source = _sources(old_ids, new.row_ids)
        return lambda column: column.take(source)

    def restore(self, new: Table) -> Table:
        aligned = self._alignment(new)

        def column(entry: _ColumnDelta | Column | str) -> Column:
            if isinstance(entry, Column):
                return entry
            current = new.column(entry if isinstance(entry, str) else entry.shell.key)
            assert current is not None
            if isinstance(entry, str):
                return current
            current = aligned(current)
            values = _restored(entry.values, current.values)
            codes = _restored(entry.codes, current.codes)
            return replace(entry.shell, values=values, codes=codes)

        return replace(self._shell, columns=tuple(map(column, self._columns)))


def _sources(old_ids: Ints, new_ids: Ints) -> Ints:
    """Where each old row stands among the new ones, or −1."""
    _, in_old, in_new = np.intersect1d(old_ids, new_ids, assume_unique=True, return_indices=True)
    sources = np.full(len(old_ids), -1)
    sources[in_old] = in_new
    return sources
