"""Tying a spec that is written with labels to the stable keys of its table."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from cadesk.analyses.arrival import (
    MATRIX_SETTINGS,
    arriving_matrix,
    file_weight,
    labelled_for,
    weight_of,
    weighting,
    with_needed_numbers,
    without_codes,
)
from cadesk.analyses.base.method import Method, Spec, TableFinder
from cadesk.analyses.constraints.binding import bind_constraints
from cadesk.analyses.inputs.cases.measurements import NumberSpec
from cadesk.analyses.inputs.cases.spec import CaseSpec
from cadesk.analyses.registry import method_of
from cadesk.analyses.sites.linked import with_covariates_left_out
from cadesk.analyses.specs.decoding import decode_spec, plain_values
from cadesk.base.changes import changed_by_name
from cadesk.base.messages import InputError
from cadesk.tables.categories import column_categories, row_categories
from cadesk.tables.recognition.row_names import with_chosen_labels
from cadesk.tables.recognition.truth import with_truth_as_numbers
from cadesk.tables.table import Table

_KEYS_OF_CASES = (
    "input", "distance", "weight", "filter", "missing", "empty_cells", "supplementary_rows",
    "supplementary_variables", "levels", "sets",
)  # fmt: skip
_COLUMN_FIELDS = (
    "variables", "supplementary_variables", "supplementary_numbers", "category_order", "attribute_weights",
    "left_out_columns", "supplementary_columns", "subset_columns", "levels",
)  # fmt: skip


def bind_spec(
    raw: Mapping[str, Any], table: Table, find_table: TableFinder, has_labels: bool
) -> tuple[Spec, Table]:
    """A public spec, written with labels, as a spec of stable keys; and the table with its label columns.

    With `has_labels`, the table's label columns are no guess, and stay unless the spec names others.
    """
    spec = decode_spec({key: value for key, value in raw.items() if key != "labels"})
    method = method_of(spec)
    has_labels = has_labels and bool(table.label_columns)
    spec, table = _with_matrix_recognised(raw, spec, table, has_labels)
    named = _named_columns(spec)
    if "labels" in raw:
        table = with_chosen_labels(table, _label_positions(raw["labels"], table))
    elif not has_labels:
        table = _labelled_by_guess(method, spec, table, named)
    spared = [*getattr(spec, "filter", ()), *getattr(spec, "supplementary_variables", ())]
    spared += getattr(spec, "levels", ())
    spec, table = method.arranged(spec, with_needed_numbers(method, spec, table, spared))
    weight = file_weight(table)
    if weight and weight.name not in named and not _states_weight(raw):
        spec = changed_by_name(spec, weighting(spec, weight.name))
    spec = method.bind(spec, table, find_table)
    table = _with_weight_as_numbers(spec, table)
    if _takes_all_columns(raw):
        spec = without_codes(method, spec, table, named)
    for side in method.sides(spec, table):
        spec = changed_by_name(
            spec, {side.field: bind_constraints(getattr(spec, side.field), side, find_table)}
        )
    return with_covariates_left_out(method, spec, table), table


def _with_matrix_recognised(
    raw: Mapping[str, Any], spec: Spec, table: Table, has_labels: bool
) -> tuple[Spec, Table]:
    """Unless the spec says what the table holds, or has a key that only cases can have."""
    if not isinstance(spec, NumberSpec) or not raw.keys().isdisjoint(_KEYS_OF_CASES):
        return spec, table
    kind = arriving_matrix(table, has_labels)
    # Covariances are too like other square tables, and get a question.
    if kind == "covariances" or (spec.method, kind) not in MATRIX_SETTINGS:
        return spec, table
    note = f"The table is square, and is read as a matrix of {kind}."
    return changed_by_name(spec, MATRIX_SETTINGS[spec.method, kind]), replace(
        table, notes=(*table.notes, note)
    )


def _named_columns(spec: Spec) -> set[str]:
    """The columns that a spec, still written with labels, gives a part in the analysis."""
    named = {name for field in _COLUMN_FIELDS for name in getattr(spec, field, None) or ()}
    weight = weight_of(spec)
    return named if weight is None else named | {weight}


def _label_positions(given: Any, table: Table) -> list[int]:
    names = plain_values(given, list[str])
    if not isinstance(names, list) or not all(isinstance(name, str) for name in names):
        raise InputError("In the spec, “labels” must be a list of column names.")
    columns = column_categories(table, table.columns)
    return [columns.index[columns.key(name, "“labels”")] for name in names]


def _labelled_by_guess(method: Method[Any], spec: Spec, table: Table, named: set[str]) -> Table:
    labelled = labelled_for(method, spec, table, named)
    rows = [row for field in ("left_out_rows", "supplementary_rows") for row in getattr(spec, field, ())]
    are_numbers = isinstance(spec, CaseSpec) and rows and all(map(str.isdecimal, rows))
    if are_numbers and not all(map(row_categories(labelled).has_label, rows)):
        return with_chosen_labels(table, [])  # the spec goes by the numbers of the rows
    return labelled


def _with_weight_as_numbers(spec: Spec, table: Table) -> Table:
    weight = weight_of(spec)
    return with_truth_as_numbers(table, [weight]) if weight else table


def _takes_all_columns(raw: Mapping[str, Any]) -> bool:
    """Whether the spec leaves it to cadesk which columns are data."""
    has_no_labels = "labels" in raw and not len(raw["labels"])
    return raw.get("variables") is None and raw.get("totals") != "keep" and not has_no_labels


def _states_weight(raw: Mapping[str, Any]) -> bool:
    """Also by `null`, which asks for none."""
    return "weight" in raw or "weight" in (raw.get("cross") or {})
