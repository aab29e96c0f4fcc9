"""The .cadesk file: a zip of JSON and .npy arrays. docs/dev/file-format.md describes it."""

import zipfile
import zlib
from pathlib import Path
from typing import Any

import msgspec

from cadesk.analyses.constraints.binding import shape_fault
from cadesk.analyses.registry import METHODS, method_of
from cadesk.analyses.specs.decoding import decode_spec
from cadesk.base.atomic import atomic_write
from cadesk.base.messages import InputError, quoted
from cadesk.figures.view import View
from cadesk.project.archive import MAX_ID, MAX_JSON_BYTES, TooLarge, read_member, require
from cadesk.project.migration import migrated
from cadesk.project.project import Analysis, Project
from cadesk.project.stored_tables import StoredTable, read_table, stored_table, write_members
from cadesk.results.parts.resampling import Resampled
from cadesk.version import __version__

EXTENSION = ".cadesk"
FORMAT_VERSION = 4
MAX_UNPACKED_BYTES = 2_000_000_000

_MANIFEST = "project.json"


class _StoredAnalysis(msgspec.Struct, kw_only=True, omit_defaults=True):
    id: str
    name: str
    table: str
    spec: Any
    view: View
    notes: str
    is_named: bool = False
    resampled: Resampled | None = None
    score_columns: dict[str, str] = {}


class _Header(msgspec.Struct, kw_only=True):
    format: str
    version: int
    written_by: str


class _Manifest(_Header, kw_only=True):
    tables: list[StoredTable]
    analyses: list[_StoredAnalysis]
    selected: str
    next_id: int


class _TooNew(Exception):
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
        format="cadesk",
        version=FORMAT_VERSION,
        written_by=__version__,
        tables=[stored_table(table) for table in project.tables],
        analyses=[_stored_analysis(analysis) for analysis in project.analyses],
        selected=project.selected,
        next_id=project.next_id,
    )
    with (
        atomic_write(path) as stream,
        zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
    ):
        archive.writestr(_MANIFEST, msgspec.json.encode(manifest))
        for table in project.tables:
            write_members(table, archive)


def _stored_analysis(analysis: Analysis) -> _StoredAnalysis:
    return _StoredAnalysis(
        id=analysis.id,
        name=analysis.name,
        table=analysis.table,
        spec=analysis.spec,
        view=analysis.view,
        notes=analysis.notes,
        is_named=analysis.is_named,
        resampled=analysis.resampled,
        score_columns=analysis.score_columns,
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
    except TooLarge:
        raise InputError(f"{name} unpacks to more than any project can hold, so it was not opened.") from None
    # Whatever a damaged byte makes of it: the zip, zlib, JSON and .npy readers each have their own errors.
    except (zipfile.BadZipFile, zlib.error, KeyError, ValueError, EOFError, OSError, RuntimeError) as error:
        raise InputError(f"{name} is damaged, or is not a cadesk project ({error}).") from None


def _project(archive: zipfile.ZipFile) -> Project:
    unpacked = sum(entry.file_size for entry in archive.infolist())
    if unpacked > MAX_UNPACKED_BYTES or archive.getinfo(_MANIFEST).file_size > MAX_JSON_BYTES:
        raise TooLarge
    text = read_member(archive, _MANIFEST)
    header = msgspec.json.decode(text, type=_Header)
    require(header.format == "cadesk", "another program's file")
    if header.version > FORMAT_VERSION:
        raise _TooNew(header.written_by[:20])
    manifest = msgspec.json.decode(text, type=_Manifest)
    tables = tuple(read_table(stored, archive) for stored in manifest.tables)
    analyses = tuple(_analysis(stored, header) for stored in manifest.analyses)
    ids = [table.id for table in tables] + [analysis.id for analysis in analyses]
    require(len(set(ids)) == len(ids), "an id is used twice")
    require(all(0 < int(one[1:]) < manifest.next_id < MAX_ID for one in ids), "bad ids")
    require({analysis.table for analysis in analyses} <= {table.id for table in tables}, "a table is missing")
    selected = manifest.selected
    if selected not in ids:
        selected = ids[0] if ids else ""
    project = Project(tables=tables, analyses=analyses, selected=selected, next_id=manifest.next_id)
    return migrated(project, header.version)


def _analysis(stored: _StoredAnalysis, header: _Header) -> Analysis:
    require(isinstance(stored.spec, dict), "a spec is not an object")
    method = stored.spec.get("method")
    if isinstance(method, str) and method not in METHODS:
        raise _TooNew(header.written_by[:20])
    spec = decode_spec(stored.spec)
    for field in method_of(spec).constraint_fields:
        require(not any(map(shape_fault, getattr(spec, field))), "a constraint is malformed")
    return Analysis(
        id=stored.id,
        name=stored.name,
        table=stored.table,
        spec=spec,
        view=stored.view,
        notes=stored.notes,
        is_named=stored.is_named,
        resampled=stored.resampled,
        score_columns=stored.score_columns,
    )
