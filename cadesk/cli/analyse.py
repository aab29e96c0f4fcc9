"""`cadesk analyse`: from a table or a project to its result, with no window."""

import argparse
import errno
import json
import os
import sys
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from cadesk.analyses.pipeline import is_up_to_date, resample, solve_fully
from cadesk.analyses.registry import DEFAULT_METHOD, METHODS
from cadesk.base.atomic import atomic_write
from cadesk.base.messages import InputError, Note, listed, quoted
from cadesk.formats.reading.reader import read_bytes, read_table
from cadesk.formats.reading.source import ReadOptions
from cadesk.formats.reading.text.encoding import decode
from cadesk.formats.writing.statistical.spss_and_stata import STATISTICAL_FORMATS, statistical_bytes
from cadesk.project.assembly import add_from_spec
from cadesk.project.file import is_project, load_project, save_project
from cadesk.project.project import Analysis, Project
from cadesk.project.reporting import report_of
from cadesk.project.scored_table import weight_of, with_scores
from cadesk.reports.report import Report
from cadesk.results.as_json import as_json
from cadesk.tables.table import Source, Table

EXPORT_EXTENSIONS = (
    ".html",
    ".xlsx",
    ".csv",
    ".svg",
    ".pdf",
    ".png",
    ".tiff",
    ".tif",
    ".docx",
    ".pptx",
    ".sav",
    ".dta",
)
MAX_SPEC_BYTES = 50_000_000

_SEPARATOR_NAMES = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";"}


def _print_result(text: str) -> None:
    """The reader may have stopped, as `head` and `more` do. Windows calls that an invalid argument."""
    try:
        print(text, flush=True)
    except OSError as error:
        if error.errno not in (errno.EPIPE, errno.EINVAL):
            raise
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "cadesk analyse", description="Analyse a table or a project, with no window."
    )
    parser.add_argument("file", type=Path, metavar="FILE", help="a table or a project")
    what = parser.add_mutually_exclusive_group()
    what.add_argument("--method", help=f"one of: {', '.join(METHODS)} (default {DEFAULT_METHOD.name})")
    what.add_argument("--spec", type=Path, metavar="SPEC.json", help="the analysis in full")
    parser.add_argument("--analysis", metavar="NAME", help="which analysis of a project (default the first)")
    parser.add_argument("--json", action="store_true", help="print the whole result as JSON")
    parser.add_argument(
        "--export", type=Path, action="append", default=[], metavar="OUT", help=" ".join(EXPORT_EXTENSIONS)
    )
    parser.add_argument("--save", type=Path, metavar="OUT.cadesk", help="save a project")
    reading = parser.add_argument_group("reading a table (each is detected when left out)")
    reading.add_argument("--sheet", metavar="NAME")
    reading.add_argument("--range", dest="cell_range", metavar="B4:F20")
    reading.add_argument("--encoding")
    reading.add_argument(
        "--separator", type=lambda word: _SEPARATOR_NAMES.get(word, word), help="a character, or tab"
    )
    reading.add_argument("--decimal", choices=(".", ","), metavar="MARK", help="a point or a comma")
    reading.add_argument("--header-row", type=int, metavar="N", help="counted from 1; 0 for none")
    reading.add_argument(
        "--skip-rows", type=int, metavar="N", help="rows under the header that are no data, such as units"
    )
    return parser


def _read_spec(path: Path) -> dict[str, Any]:
    try:
        text, _, _ = decode(read_bytes(path, MAX_SPEC_BYTES), None)
        raw = json.loads(text.lstrip("\ufeff"))
    except (json.JSONDecodeError, RecursionError) as error:
        raise InputError(f"The spec {quoted(path.name)} is not valid JSON: {error}.") from None
    if not isinstance(raw, dict):
        raise InputError(f"The spec {quoted(path.name)} must be a JSON object.")
    return raw


def _pick(project: Project, name: str | None) -> Analysis | None:
    named = [analysis for analysis in project.analyses if name in (None, analysis.name)]
    if name is not None and not named:
        names = listed(analysis.name for analysis in project.analyses) or "none"
        raise InputError(f"There is no analysis {quoted(name)}. The file has {names}.")
    return named[0] if named else None


def _prepare(options: argparse.Namespace) -> tuple[Project, Analysis]:
    sheets: tuple[str, ...] = ()
    if is_project(options.file):
        project = load_project(options.file)
    else:
        given = ReadOptions(**{key: getattr(options, key, None) for key in ReadOptions.__struct_fields__})
        reading = read_table(options.file, given)
        project = Project().add_table(reading.table)
        sheets = reading.sheets.names
    analysis = _pick(project, options.analysis)
    if analysis and not (options.spec or options.method):
        return project, analysis
    if not project.tables:
        raise InputError(f"{quoted(options.file.name)} holds no table.")
    raw = _read_spec(options.spec) if options.spec else {"method": options.method or DEFAULT_METHOD.name}
    table = project.tables_by_id[analysis.table] if analysis else project.tables[0]
    project = add_from_spec(project, table, raw, partial(_named_table, options.file, sheets))
    assert project.analysis
    return project, project.analysis


def _named_table(file: Path, sheets: Sequence[str], name: str) -> Table:
    """A table that the spec names: a file, or else one of the sheets of the workbook being analysed."""
    if name in sheets and not os.path.isfile(name):
        return replace(read_table(file, ReadOptions(sheet=name)).table, name=name)
    return read_table(Path(name)).table


def _check_outputs(options: argparse.Namespace) -> None:
    for path in options.export:
        if path.suffix.lower() not in EXPORT_EXTENSIONS:
            raise InputError(
                f"Cannot export to {quoted(path.name)}: use one of {', '.join(EXPORT_EXTENSIONS)}."
            )
    overwrites = list(options.export)
    if options.save and not is_project(options.file):
        overwrites.append(options.save)
    if any(path.resolve() == options.file.resolve() for path in overwrites):
        raise InputError(f"{quoted(options.file.name)} is the input; writing to it would destroy the data.")


def _export(report: Report, analysis: Analysis, path: Path, file: Path) -> None:
    if path.suffix.lower() not in STATISTICAL_FORMATS:
        from cadesk.ui.render.headless import export_headless

        export_headless(report, path)
        return
    table, _ = with_scores(report.context.table, analysis, report.result)
    if table.source is None:  # the input has the codes of the categories
        table = replace(table, source=Source(str(file)))
    with atomic_write(path) as stream:
        stream.write(statistical_bytes(table, path.suffix.lower(), weight_of(table, analysis)))


def run(words: Sequence[str]) -> int:
    options = _parser().parse_args(words)
    _check_outputs(options)
    project, analysis = _prepare(options)
    spec = analysis.spec
    context = project.context(analysis)
    solved = solve_fully(spec, context, with_free=bool(options.export))
    # A project's resampling waits to be asked for, as in the window; a spec that names it has asked.
    is_asked = options.spec or not is_project(options.file)
    if is_asked and not (analysis.resampled and is_up_to_date(analysis.resampled, spec, solved)):
        analysis = replace(analysis, resampled=resample(spec, context, solved))
        project = project.with_analysis(analysis)
    report = report_of(project, analysis, solved)
    for path in options.export:
        _export(report, analysis, path, options.file)
    if options.save:
        save_project(project, options.save)
    if options.json:
        noted = replace(report.result, notes=(*map(Note, context.table.notes), *report.result.notes))
        _print_result(json.dumps(as_json(noted), ensure_ascii=False, allow_nan=False))
    else:
        _print_result(report.text())
    return 0
