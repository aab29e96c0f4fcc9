"""The .cadesk file: a zip of JSON and .npy arrays. docs/file-format.md describes it."""

import io
import zipfile
import zlib
from collections.abc import Sequence
from pathlib import Path
from tokenize import TokenError
from typing import Annotated, Any

import msgspec
import numpy as np

from cadesk.analyses.constraints.binding import shape_fault
from cadesk.analyses.details import Resampled
from cadesk.analyses.registry import METHODS, decode_spec, method_of
from cadesk.figures.view import View
from cadesk.formats.atomic import atomic_write
from cadesk.project.project import Analysis, Project
from cadesk.tables.category import Category, Packed, chained
from cadesk.tables.column import NO_TEXT, Column
from cadesk.tables.messages import InputError, quoted
from cadesk.tables.table import Source, Table, check_size
from cadesk.version import __version__

EXTENSION = ".cadesk"
FORMAT_VERSION = 3
MAX_UNPACKED_BYTES = 2_000_000_000
MAX_MANIFEST_BYTES = 300_000_000
MAX_ID = 2**53

_MANIFEST = "project.json"


class _StoredColumn(msgspec.Struct, omit_defaults=True):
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


class _StoredTable(msgspec.Struct, omit_defaults=True):
    id: str
    name: str
    next_id: int
    columns: list[_StoredColumn]
    retired: dict[str, str] = {}
    notes: tuple[str, ...] = ()
    source: Source | None = None


class _StoredAnalysis(msgspec.Struct, omit_defaults=True):
    id: str
    name: str
    table: str
    spec: Any
    view: View
    notes: str
    resampled: Resampled | None = None


class _Header(msgspec.Struct):
    format: str
    version: int
    written_by: str


class _Manifest(_Header):
    tables: list[_StoredTable]
    analyses: list[_StoredAnalysis]
    selected: str
    next_id: int


class _TooNew(Exception):
    pass


class _TooLarge(Exception):
    pass


def is_project(path: Path) -> bool:
    """By content, so that a renamed project opens; by extension, so that a damaged one is called that."""
    if path.suffix.lower() == EXTENSION:
        return True
    try:
        with zipfile.ZipFile(path) as archive:
            return _MANIFEST in archive.namelist()
    except (OSError, ValueError, NotImplementedError, zipfile.BadZipFile):
        return False


def save_project(project: Project, path: Path) -> None:
    manifest = _Manifest(
        "cadesk",
        FORMAT_VERSION,
        __version__,
        [_stored_table(table) for table in project.tables],
        [
            _StoredAnalysis(a.id, a.name, a.table, a.spec, a.view, a.notes, a.resampled)
            for a in project.analyses
        ],
        project.selected,
        project.next_id,
    )
    with (
        atomic_write(path) as stream,
        zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
    ):
        archive.writestr(_MANIFEST, msgspec.json.encode(manifest))
        for table in project.tables:
            arrays = {"rows": table.row_ids}
            for column in table.columns:
                parts = {f"{column.id}.values": column.values, f"{column.id}.codes": column.codes}
                arrays |= {name: array for name, array in parts.items() if array is not None}
                for number, part in enumerate(_category_parts(column)):
                    stored = _StoredCategories(part.ids.tolist(), part.labels, part.is_missing.tolist())
                    archive.writestr(
                        f"{table.id}/{column.id}.categories.{number}.json", msgspec.json.encode(stored)
                    )
            for name, array in arrays.items():
                with archive.open(f"{table.id}/{name}.npy", "w") as member:
                    np.lib.format.write_array(member, array, version=(1, 0), allow_pickle=False)


def _category_parts(column: Column) -> list[Packed]:
    return list(column.categories.parts()) if isinstance(column.categories, Packed) else []


def _stored_table(table: Table) -> _StoredTable:
    columns = [
        _StoredColumn(
            column.id,
            column.name,
            column.values is not None,
            column.codes is not None,
            [] if parts else [(one.id, one.label, one.is_missing) for one in column.categories],
            column.is_label,
            column.declared,
            column.description,
            column.is_ordered,
            column.is_derived,
            len(parts),
        )
        for column, parts in zip(table.columns, map(_category_parts, table.columns), strict=True)
    ]
    return _StoredTable(
        table.id, table.name, table.next_id, columns, dict(table.retired), table.notes, table.source
    )


def load_project(path: Path) -> Project:
    name = quoted(path.name)
    try:
        stream = path.open("rb")
    except OSError as error:
        raise InputError(f"{name} could not be opened: {error.strerror}.") from None
    try:
        with stream, zipfile.ZipFile(stream) as archive:
            return _project(archive)
    except _TooNew as error:
        raise InputError(f"{name} was saved by a newer cadesk ({error}). Update cadesk to open it.") from None
    except _TooLarge:
        raise InputError(f"{name} unpacks to more than any project can hold, so it was not opened.") from None
    # Whatever a damaged byte makes of it: the zip, zlib, JSON and .npy readers each have their own errors.
    except (zipfile.BadZipFile, zlib.error, KeyError, ValueError, EOFError, OSError, RuntimeError) as error:
        raise InputError(f"{name} is damaged, or is not a cadesk project ({error}).") from None


def _require(condition: object, complaint: str) -> None:
    if not condition:
        raise ValueError(complaint)


def _member(archive: zipfile.ZipFile, name: str) -> bytes:
    """zipfile keeps to the stated size only when asked for a length, and only for these two methods."""
    entry = archive.getinfo(name)
    _require(entry.compress_type in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED), "unknown compression")
    with archive.open(entry) as member:
        return member.read(entry.file_size + 1)


def _project(archive: zipfile.ZipFile) -> Project:
    unpacked = sum(entry.file_size for entry in archive.infolist())
    if unpacked > MAX_UNPACKED_BYTES or archive.getinfo(_MANIFEST).file_size > MAX_MANIFEST_BYTES:
        raise _TooLarge
    text = _member(archive, _MANIFEST)
    header = msgspec.json.decode(text, type=_Header)
    _require(header.format == "cadesk", "another program's file")
    if header.version > FORMAT_VERSION:
        raise _TooNew(header.written_by[:20])
    manifest = msgspec.json.decode(text, type=_Manifest)
    tables = tuple(_table(stored, archive) for stored in manifest.tables)
    analyses = tuple(_analysis(stored, header) for stored in manifest.analyses)
    ids = [table.id for table in tables] + [analysis.id for analysis in analyses]
    _require(len(set(ids)) == len(ids), "an id is used twice")
    _require(all(0 < int(one[1:]) < manifest.next_id < MAX_ID for one in ids), "bad ids")
    _require(
        {analysis.table for analysis in analyses} <= {table.id for table in tables}, "a table is missing"
    )
    return Project(
        tables,
        analyses,
        manifest.selected if manifest.selected in ids else "".join(ids[:1]),
        manifest.next_id,
    )


def _analysis(stored: _StoredAnalysis, header: _Header) -> Analysis:
    _require(isinstance(stored.spec, dict), "a spec is not an object")
    if isinstance(method := stored.spec.get("method"), str) and method not in METHODS:
        raise _TooNew(header.written_by[:20])
    spec = decode_spec(stored.spec)
    for field in method_of(spec).constraint_fields:
        _require(not any(map(shape_fault, getattr(spec, field))), "a constraint is malformed")
    return Analysis(stored.id, stored.name, stored.table, spec, stored.view, stored.notes, stored.resampled)


def _array(archive: zipfile.ZipFile, name: str, kind: str) -> np.ndarray:
    """The length comes from the bytes that are there, so a false header cannot make it allocate."""
    data = _member(archive, f"{name}.npy")
    stream = io.BytesIO(data)
    _require(np.lib.format.read_magic(stream) == (1, 0), f"{name} has an unknown layout")
    try:
        shape, _, dtype = np.lib.format.read_array_header_1_0(stream)
    except (SyntaxError, TypeError, TokenError):
        raise ValueError(f"{name} has a damaged header") from None
    _require(dtype.kind == kind, f"{name} has the wrong type")
    array = np.frombuffer(data, dtype, offset=stream.tell())
    _require(array.shape == shape, f"{name} has the wrong length")
    return array


def _categories(column: _StoredColumn, archive: zipfile.ZipFile, name: str) -> Sequence[Category]:
    if not column.category_parts:
        _require(all(0 <= one[0] < MAX_ID for one in column.categories), "bad ids")
        return [Category(*one) for one in column.categories]
    parts, size = [], 0
    for number in range(column.category_parts):
        member = f"{name}.categories.{number}.json"
        if (size := size + archive.getinfo(member).file_size) > MAX_MANIFEST_BYTES:
            raise _TooLarge
        part = msgspec.json.decode(_member(archive, member), type=_StoredCategories)
        _require(len(part.ids) == len(part.labels) == len(part.missing), f"{member} has the wrong length")
        parts.append(Packed(np.array(part.ids, np.int64), part.labels, np.array(part.missing, bool)))
    return chained(parts)


def _table(stored: _StoredTable, archive: zipfile.ZipFile) -> Table:
    row_ids = _array(archive, f"{stored.id}/rows", "i").astype(np.int64)
    check_size(len(row_ids), len(stored.columns))
    columns = []
    for column in stored.columns:
        name = f"{stored.id}/{column.id}"
        values = (
            _array(archive, f"{name}.values", "f").astype(float, copy=False) if column.has_values else None
        )
        codes = _array(archive, f"{name}.codes", "i") if column.has_codes else None
        categories = _categories(column, archive, name)
        lengths = {len(array) for array in (values, codes) if array is not None}
        _require(lengths == {len(row_ids)}, f"{name} has the wrong length")
        _require(
            codes is None or ((codes >= NO_TEXT) & (codes < len(categories))).all(),
            f"{name} has unknown codes",
        )
        _require(values is None or not np.isinf(values).any(), f"{name} holds an infinite value")
        columns.append(
            Column(
                column.id,
                column.name,
                values,
                codes,
                categories,
                column.is_label,
                column.declared,
                column.description,
                column.is_ordered,
                column.is_derived,
            )
        )
    _require(columns and all(0 <= column.id < MAX_ID for column in columns), "bad ids")
    ids = np.sort(np.append(row_ids, [column.id for column in columns]))
    _require(np.diff(ids).all() and 0 <= ids[0] <= ids[-1] < stored.next_id < MAX_ID, "bad ids")
    return Table(
        stored.id,
        stored.name,
        row_ids,
        tuple(columns),
        stored.next_id,
        stored.retired,
        stored.notes,
        stored.source,
    )
