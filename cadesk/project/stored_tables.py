"""A table in a project file: its entry in the manifest, and its own members."""

import zipfile
from collections.abc import Sequence
from typing import Annotated

import msgspec
import numpy as np

from cadesk.project.archive import MAX_ID, MAX_JSON_BYTES, TooLarge, read_array, read_member, require
from cadesk.tables.category import Category, Packed, chained
from cadesk.tables.column import NO_TEXT, Column
from cadesk.tables.table import Mark, Source, Table, check_size


class _StoredColumn(msgspec.Struct, kw_only=True, omit_defaults=True):
    id: int
    name: str
    has_values: bool
    has_codes: bool
    categories: list[tuple[int, str, bool]] = []
    is_label: bool = False
    declared: bool = False
    description: str = ""
    is_ordered: bool = False
    is_derived: bool = False
    category_parts: int = 0


class _StoredCategories(msgspec.Struct):
    """Part of a long list. Coding a million labels in one go would stall the window."""

    ids: list[Annotated[int, msgspec.Meta(ge=0, lt=MAX_ID)]]
    labels: tuple[str, ...]
    missing: list[bool]


class StoredTable(msgspec.Struct, kw_only=True, omit_defaults=True):
    id: str
    name: str
    next_id: int
    columns: list[_StoredColumn]
    retired: dict[str, str] = {}
    notes: tuple[str, ...] = ()
    labels_note: str = ""
    source: Source | None = None
    marks: tuple[Mark, ...] = ()
    answered: tuple[str, ...] = ()


def _part_count(column: Column) -> int:
    return column.categories.part_count if isinstance(column.categories, Packed) else 0


def _stored_column(column: Column) -> _StoredColumn:
    parts = _part_count(column)
    return _StoredColumn(
        id=column.id,
        name=column.name,
        has_values=column.values is not None,
        has_codes=column.codes is not None,
        categories=[] if parts else [(one.id, one.label, one.is_missing) for one in column.categories],
        is_label=column.is_label,
        declared=column.declared,
        description=column.description,
        is_ordered=column.is_ordered,
        is_derived=column.is_derived,
        category_parts=parts,
    )


def stored_table(table: Table) -> StoredTable:
    return StoredTable(
        id=table.id,
        name=table.name,
        next_id=table.next_id,
        columns=[_stored_column(column) for column in table.columns],
        retired=dict(table.retired),
        notes=table.notes,
        labels_note=table.labels_note,
        source=table.source,
        marks=table.marks,
        answered=table.answered,
    )


def write_members(table: Table, archive: zipfile.ZipFile) -> None:
    arrays: dict[str, np.ndarray] = {"rows": table.row_ids}
    for column in table.columns:
        parts = {f"{column.id}.values": column.values, f"{column.id}.codes": column.codes}
        arrays |= {name: array for name, array in parts.items() if array is not None}
        for number, part in enumerate(column.packed.parts() if _part_count(column) else ()):
            stored = _StoredCategories(part.ids.tolist(), part.labels, part.is_missing.tolist())
            archive.writestr(f"{table.id}/{column.id}.categories.{number}.json", msgspec.json.encode(stored))
    for name, array in arrays.items():
        with archive.open(f"{table.id}/{name}.npy", "w") as member:
            np.lib.format.write_array(member, array, version=(1, 0), allow_pickle=False)


def _categories(column: _StoredColumn, archive: zipfile.ZipFile, name: str) -> Sequence[Category]:
    if not column.category_parts:
        require(all(0 <= one[0] < MAX_ID for one in column.categories), "bad ids")
        return [Category(*one) for one in column.categories]
    parts = []
    size = 0
    for number in range(column.category_parts):
        member = f"{name}.categories.{number}.json"
        size += archive.getinfo(member).file_size
        if size > MAX_JSON_BYTES:
            raise TooLarge
        part = msgspec.json.decode(read_member(archive, member), type=_StoredCategories)
        require(len(part.ids) == len(part.labels) == len(part.missing), f"{member} has the wrong length")
        parts.append(Packed(np.array(part.ids, np.int64), part.labels, np.array(part.missing, bool)))
    return chained(parts)


def _column(stored: _StoredColumn, archive: zipfile.ZipFile, name: str, height: int) -> Column:
    values = None
    if stored.has_values:
        values = read_array(archive, f"{name}.values", "f").astype(float, copy=False)
    codes = read_array(archive, f"{name}.codes", "i") if stored.has_codes else None
    categories = _categories(stored, archive, name)
    lengths = {len(array) for array in (values, codes) if array is not None}
    require(lengths == {height}, f"{name} has the wrong length")
    if codes is not None:
        require(((codes >= NO_TEXT) & (codes < len(categories))).all(), f"{name} has unknown codes")
    if values is not None:
        require(not np.isinf(values).any(), f"{name} holds an infinite value")
    return Column(
        stored.id,
        stored.name,
        values,
        codes=codes,
        categories=categories,
        is_label=stored.is_label,
        declared=stored.declared,
        description=stored.description,
        is_ordered=stored.is_ordered,
        is_derived=stored.is_derived,
    )


def read_table(stored: StoredTable, archive: zipfile.ZipFile) -> Table:
    row_ids = read_array(archive, f"{stored.id}/rows", "i").astype(np.int64)
    check_size(len(row_ids), len(stored.columns))
    columns = [_column(one, archive, f"{stored.id}/{one.id}", len(row_ids)) for one in stored.columns]
    require(columns and all(0 <= column.id < MAX_ID for column in columns), "bad ids")
    ids = np.sort(np.append(row_ids, [column.id for column in columns]))
    require(np.diff(ids).all() and 0 <= ids[0] <= ids[-1] < stored.next_id < MAX_ID, "bad ids")
    require(all(0 <= one < MAX_ID for mark in stored.marks for one in mark.rows + mark.columns), "bad ids")
    return Table(
        id=stored.id,
        name=stored.name,
        row_ids=row_ids,
        columns=tuple(columns),
        next_id=stored.next_id,
        retired=stored.retired,
        notes=stored.notes,
        labels_note=stored.labels_note,
        source=stored.source,
        marks=stored.marks,
        answered=stored.answered,
    )
