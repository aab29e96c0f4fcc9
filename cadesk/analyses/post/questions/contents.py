"""Does the table hold what the analysis takes it to hold?"""

from collections.abc import Iterator

import numpy as np

from cadesk.analyses.arrival import MATRIX_SETTINGS, is_matrix
from cadesk.analyses.inputs.cases.coding import MANY_VALUES
from cadesk.analyses.inputs.cases.measurements import NumberSpec
from cadesk.analyses.inputs.cases.spec import AnswerSpec
from cadesk.analyses.inputs.counts.spec import CountSpec
from cadesk.analyses.post.questions.asking import Subject, question, settling
from cadesk.base.messages import Fix, Note, quoted
from cadesk.tables.column import NO_TEXT, Column
from cadesk.tables.recognition.matrices import MatrixKind, matrix_kind, square_part

_METHOD_FOR: dict[MatrixKind, str] = {"distances": "mds", "correlations": "pca", "covariances": "pca"}
_SAMPLED_ROWS = 1000
_LEAST_SPECIES = 5
_LEAST_EMPTY_SHARE = 0.25
_LEAST_CASES = 12


def about_contents(subject: Subject) -> Iterator[Note]:
    yield from _about_matrix(subject)
    if isinstance(subject.spec, AnswerSpec):
        yield from _about_abundances(subject)
        yield from _about_first_case(subject)


def _about_matrix(subject: Subject) -> Iterator[Note]:
    spec = subject.spec
    if is_matrix(spec) or not subject.is_open("matrix") or not subject.active_columns:
        return
    kind = matrix_kind(subject.table)
    is_whole = kind is not None
    if not is_whole:
        part = square_part(subject.table)
        kind = None if part is subject.table else matrix_kind(part)
    if kind is None or (isinstance(spec, CountSpec) and (kind == "covariances" or spec.presumes_square())):
        return
    method = spec.method if (spec.method, kind) in MATRIX_SETTINGS else _METHOD_FOR[kind]
    taken_as = "counts" if isinstance(spec, CountSpec) else "cases"
    changes: dict[str, object] = dict(MATRIX_SETTINGS[method, kind])
    if isinstance(spec, NumberSpec):
        changes["variables"] = None
    if is_whole:
        start = "This table looks"
        reading = Fix(f"They are {kind}", changes, method=method)
    else:
        start = "Without the lines that only one side has, this table looks"
        reading = Fix(f"Keep only the {kind}", changes, mend=square_part, method=method)
    yield question(
        f"{start} like a matrix of {kind}, but is analysed as {taken_as}. Which is it?",
        reading,
        settling(f"They are {taken_as}", "matrix"),
    )


def _about_abundances(subject: Subject) -> Iterator[Note]:
    """A list of species by sites often has no zeros, and then looks like a survey with many gaps."""
    columns = subject.active_columns
    if len(columns) < _LEAST_SPECIES or not subject.is_open("abundances"):
        return
    if not all(column.is_numeric and column.codes is None for column in columns):
        return
    values = np.array([column.numbers[:_SAMPLED_ROWS] for column in columns])
    known = values[~np.isnan(values)]
    if len(known) > (1 - _LEAST_EMPTY_SHARE) * values.size or (known <= 0).any() or (known % 1).any():
        return
    yield question(
        f"{1 - len(known) / values.size:.0%} of the cells are empty, and are read as missing answers. "
        "Are these abundances or counts, where an empty cell means none?",
        Fix("They are abundances", {"empty_cells": "zero"}, method="ca"),
        settling("They are answers", "abundances"),
    )


def _about_first_case(subject: Subject) -> Iterator[Note]:
    """A second row of headings that reading could not be sure of, or that came with a DataFrame."""
    table = subject.table
    if table.height < _LEAST_CASES:
        return
    key = table.row_keys[0]
    columns = [column for column in subject.active_columns if column.level_count <= MANY_VALUES]
    if len(columns) < 2 or key in subject.roles or not subject.is_open(f"case {key}"):
        return
    if not all(_starts_with_lone_word(column) for column in columns):
        return
    yield question(
        f"Nobody else gives the answers in the first row, such as {quoted(columns[0].text(0))}. "
        "Is it a case, or a second row of headings?",
        Fix("Leave it out", subject.giving_role([key])),
        settling("It is a case", f"case {key}"),
    )


def _starts_with_lone_word(column: Column) -> bool:
    codes = column.codes
    if codes is None or codes[0] == NO_TEXT or column.packed.is_missing[codes[0]]:
        return False
    return not (codes[1:_SAMPLED_ROWS] == codes[0]).any()
