"""What a new analysis takes from its table unasked. Window, command line and API all start here."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

from cadesk.analyses.base.method import LEFT_OUT, Method, Spec
from cadesk.analyses.inputs.cases.measurements import NumberSpec
from cadesk.analyses.inputs.cases.spec import CaseSpec
from cadesk.analyses.inputs.counts.spec import CountSpec
from cadesk.base.changes import changed
from cadesk.tables.column import Column
from cadesk.tables.editing.edits import with_label_columns
from cadesk.tables.recognition.identifiers import unanalysed_codes
from cadesk.tables.recognition.matrices import MatrixKind, matrix_kind
from cadesk.tables.recognition.row_names import labels_of_matrix, with_guessed_labels
from cadesk.tables.recognition.ticks import with_ticks_counted
from cadesk.tables.recognition.truth import holds_truth, with_truth_as_numbers
from cadesk.tables.table import Table

# By method and kind of matrix, the settings that read it as one.
MATRIX_SETTINGS: dict[tuple[str, MatrixKind | None], dict[str, str]] = {
    ("pca", "correlations"): {"input": "correlations"},
    ("pca", "covariances"): {"input": "covariances"},
    ("mds", "correlations"): {"distance": "correlations"},
    ("mds", "distances"): {"distance": "given"},
}


def is_matrix(spec: Spec) -> bool:
    """Whether the spec reads its table as a matrix."""
    return getattr(spec, "distance", None) == "similarities" or any(
        method == spec.method and all(getattr(spec, key) == value for key, value in settings.items())
        for (method, _), settings in MATRIX_SETTINGS.items()
    )


def arriving_matrix(table: Table, has_labels: bool) -> MatrixKind | None:
    """The kind of matrix that this is, once its first column is read as suits a matrix."""
    if has_labels or not 0 <= len(table.columns) - table.height <= 1:
        return matrix_kind(table)
    return matrix_kind(with_label_columns(table, labels_of_matrix(table)))


def labelled_for(method: Method[Any], spec: Spec, table: Table, variables: Collection[str] = ()) -> Table:
    """The table with the label columns that suit the spec. Columns named in `variables` stay data."""
    positions = [at for at in method.label_positions(spec, table) if table.columns[at].name not in variables]
    labelled = with_guessed_labels(table, positions, expects_labels=method.reads_counts(spec))
    is_settled = is_matrix(spec) or table.columns[0].name in variables or not reads_lines(spec)
    return replace(labelled, marks=table.marks) if is_settled else labelled


def reads_lines(spec: Spec) -> bool:
    """Whether the table's columns enter the analysis as they are, and are not cross-tabulated."""
    return not (isinstance(spec, CountSpec) and spec.cross)


def with_needed_numbers(method: Method[Any], spec: Spec, table: Table, spared: Collection[str] = ()) -> Table:
    """Where the analysis needs numbers, ticks and TRUE become 1. `spared` names columns that stay."""
    if not (method.reads_counts(spec) or isinstance(spec, NumberSpec)):
        return table
    table = with_ticks_counted(table, spared)
    keys = {column.key for column in table.columns if holds_truth(column) and column.name not in spared}
    return with_truth_as_numbers(table, keys) if keys else table


def without_codes(method: Method[Any], spec: Spec, table: Table, named: Collection[str] = ()) -> Spec:
    """The spec with identifiers left out, unless it has `named` them for some part."""
    if is_matrix(spec) or not reads_lines(spec):
        return spec
    codes = [column.key for column in unanalysed_codes(table) if column.name not in named]
    return method.with_role(spec, table, codes, LEFT_OUT) if codes else spec


def file_weight(table: Table) -> Column | None:
    """The variable by which the file says that its cases are weighted."""
    return next((column for column in table.marked_columns("weight") if not column.is_label), None)


def weight_of(spec: Spec) -> str | None:
    if isinstance(spec, CountSpec):
        return spec.cross.weight if spec.cross else None
    return spec.weight if isinstance(spec, CaseSpec) else None


def weighting(spec: Spec, weight: str) -> dict[str, object]:
    """The changes that weight the cases by a column, named as the spec names columns. None if it cannot."""
    if weight_of(spec) is not None or is_matrix(spec):
        return {}
    if isinstance(spec, CaseSpec):
        return {"weight": weight}
    if isinstance(spec, CountSpec) and spec.cross and weight not in spec.cross.variables:
        return {"cross": changed(spec.cross, weight=weight)}
    return {}
