"""The list of methods, and reading a spec for one of them."""

import difflib
import re
from collections.abc import Mapping
from dataclasses import replace
from types import UnionType
from typing import Any, get_args, get_origin, get_type_hints

import msgspec

from cadesk.analyses.ca.method import CorrespondenceAnalysis
from cadesk.analyses.constraints.binding import bind_constraints
from cadesk.analyses.mca.method import MultipleCorrespondenceAnalysis
from cadesk.analyses.mds.method import DistanceScaling
from cadesk.analyses.method import Method, Spec, TableFinder, changed
from cadesk.analyses.pca.method import PrincipalComponents
from cadesk.analyses.scaling.method import OptimalScaling
from cadesk.tables.categories import column_categories
from cadesk.tables.checks import numbers_as_labels
from cadesk.tables.edits import with_label_columns
from cadesk.tables.messages import InputError, listed, quoted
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
    """Arrays become lists, and a whole number stands for the label that is written so."""
    value = value.tolist() if hasattr(value, "tolist") else value
    inner = get_args(wanted)
    if get_origin(wanted) is UnionType and len(inner) == 2 and inner[1] is type(None):
        return _plain(value, inner[0])
    if isinstance(value, Mapping):
        fields = get_type_hints(wanted) if hasattr(wanted, "__struct_fields__") else {}
        return {
            key: _plain(item, fields.get(key, inner[-1] if inner else None)) for key, item in value.items()
        }
    if isinstance(value, list | tuple | range):
        return [_plain(item, inner[0] if inner else None) for item in value]
    return str(value) if wanted is str and type(value) is int else value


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
    positions = [table.position(column) for column in table.label_columns if has_labels]
    positions = positions or method.label_positions(spec, table)
    if "labels" in raw:
        names = raw["labels"]
        if not isinstance(names, list | tuple) or not all(isinstance(name, str) for name in names):
            raise InputError("In the spec, “labels” must be a list of column names.")
        columns = column_categories(table, table.columns)
        positions = [columns.index[columns.key(name, "“labels”")] for name in names]
    else:
        taken = [table.columns[at] for at in positions if table.columns[at].is_numeric]
        table = replace(table, notes=(*table.notes, *(numbers_as_labels(column.name) for column in taken)))
    freed = {numbers_as_labels(c.name) for c in table.label_columns if table.position(c) not in positions}
    table = replace(table, notes=tuple(note for note in table.notes if note not in freed))
    spec, table = method.arranged(spec, with_label_columns(table, positions))
    spec = method.bind(spec, table, find_table)
    for side in method.sides(spec, table):
        spec = changed(spec, **{side.field: bind_constraints(getattr(spec, side.field), side, find_table)})
    return spec, table
