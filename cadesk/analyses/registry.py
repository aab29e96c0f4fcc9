"""The list of methods, and reading a spec for one of them."""

import datetime
import difflib
import re
from collections.abc import Mapping
from dataclasses import replace
from types import UnionType
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints

import msgspec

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
from cadesk.analyses.methods.ca.method import CorrespondenceAnalysis
from cadesk.analyses.methods.mca.method import MultipleCorrespondenceAnalysis
from cadesk.analyses.methods.mds.method import DistanceScaling
from cadesk.analyses.methods.optimal_scaling.method import OptimalScaling
from cadesk.analyses.methods.pca.method import PrincipalComponents
from cadesk.analyses.sites.linked import with_covariates_left_out
from cadesk.base.changes import changed_by_name
from cadesk.base.messages import InputError, listed, quoted
from cadesk.tables.categories import column_categories, row_categories
from cadesk.tables.recognition.row_names import with_chosen_labels
from cadesk.tables.recognition.truth import with_truth_as_numbers
from cadesk.tables.spelling import label_text
from cadesk.tables.table import Table

METHODS: dict[str, Method[Any]] = {
    method.name: method
    for method in (
        CorrespondenceAnalysis(),
        MultipleCorrespondenceAnalysis(),
        OptimalScaling(),
        PrincipalComponents(),
        DistanceScaling(),
    )
}
DEFAULT_METHOD = next(iter(METHODS.values()))

_LABEL_TYPES = (int, float, tuple, datetime.date)
_KEYS_OF_CASES = (
    "input", "distance", "weight", "filter", "missing", "empty_cells", "supplementary_rows",
    "supplementary_variables", "levels", "sets",
)  # fmt: skip
_COLUMN_FIELDS = (
    "variables", "supplementary_variables", "supplementary_numbers", "category_order", "attribute_weights",
    "left_out_columns", "supplementary_columns", "subset_columns", "levels",
)  # fmt: skip


def method_of(spec: Spec) -> Method[Any]:
    return METHODS[spec.method]


def decode_spec(raw: Mapping[str, Any]) -> Spec:
    name = raw.get("method")
    if not isinstance(name, str) or name not in METHODS:
        found = "has no “method”" if name is None else f"has the unknown method {quoted(str(name))}"
        raise InputError(f"The spec {found}. This version offers {listed(METHODS)}.")
    spec_type = METHODS[name].spec_type
    try:
        return msgspec.convert(_plain(raw, spec_type), spec_type)
    except msgspec.ValidationError as error:
        raise InputError(_explain(str(error), spec_type.__struct_fields__)) from None


def _plain(value: Any, wanted: Any = None) -> Any:
    """Arrays become lists, and a number, a date or True stands for the label that is written so."""
    value = value.tolist() if hasattr(value, "tolist") else value
    if get_origin(wanted) in (UnionType, Union):
        wanted = _fitting_member(value, get_args(wanted))
    inner = get_args(wanted)
    if wanted is str and isinstance(value, _LABEL_TYPES):
        return label_text(value)
    if isinstance(value, Mapping):
        fields = get_type_hints(wanted) if hasattr(wanted, "__struct_fields__") else {}
        item_type = inner[-1] if inner else None
        return {_plain(key, str): _plain(item, fields.get(key, item_type)) for key, item in value.items()}
    if isinstance(value, list | tuple | range):
        return [_plain(item, inner[0] if inner else None) for item in value]
    return value


def _fitting_member(value: Any, members: tuple[Any, ...]) -> Any:
    """The type in a union that this value is meant as."""
    for member in members:
        tag = member.__struct_config__.tag if hasattr(member, "__struct_config__") else None
        is_other_kind = tag is not None and not (isinstance(value, Mapping) and value.get("kind") == tag)
        if not (member is type(None) or get_origin(member) is Literal or is_other_kind):
            return member
    return None


def _explain(complaint: str, keys: tuple[str, ...]) -> str:
    cause, _, path = complaint.partition(" - at `$.")
    place = f"In {path.rstrip('`')}, the spec" if path else "The spec"
    if unknown := re.fullmatch(r"Object contains unknown field `(.*)`", cause, re.S):
        similar = [] if path else difflib.get_close_matches(unknown[1], keys, 1)
        advice = f" Did you mean {quoted(similar[0])}?" if similar else ""
        return f"{place} has the unknown key {quoted(unknown[1])}.{advice}"
    return f"{place} is not valid: {cause[0].lower()}{cause[1:].replace('`', '').replace('enum ', '')}."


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
    names = _plain(given, list[str])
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
