"""What the declarations of the methods for cases have in common."""

from collections.abc import Collection, Mapping
from typing import Any, ClassVar, TypeVar

from cadesk.analyses.base.method import (
    LEFT_OUT,
    SUPPLEMENTARY,
    Method,
    TableFinder,
    listed_roles,
    with_listed_role,
)
from cadesk.analyses.base.options import Editor
from cadesk.analyses.base.weights import require_weight, weight_kind_option
from cadesk.analyses.inputs.cases.spec import AnswerSpec, CaseSpec
from cadesk.analyses.inputs.filtering import bound_filter
from cadesk.base.changes import changed, changed_by_name
from cadesk.base.messages import InputError, counted, listed, quoted
from cadesk.tables.categories import Categories, column_categories, row_categories
from cadesk.tables.editing.variables import order_categories
from cadesk.tables.recognition.row_names import labels_of_answers
from cadesk.tables.table import Table

WEIGHT = "weight"
SUPPLEMENTARY_OR_LEFT_OUT = {SUPPLEMENTARY: "supplementary_rows", LEFT_OUT: "left_out_rows"}
CaseSpecT = TypeVar("CaseSpecT", bound=CaseSpec)
AnswerSpecT = TypeVar("AnswerSpecT", bound=AnswerSpec)

FILTER = Editor(
    key="filter",
    label="Cases",
    tip="Keep only the cases with certain answers, or with numbers in a range.",
    summary=lambda spec: f"Filtered by {counted(len(spec.filter), 'variable')}…" if spec.filter else "All…",
)
WEIGHT_KIND = weight_kind_option(lambda spec: spec.weight)
VARIABLES = Editor(
    key="variables",
    label="Variables",
    tip="Roles, categories and their order.",
    summary=lambda spec: "Roles and categories…",
)


def _levels(table: Table, key: str) -> Categories:
    column = table.column(key)
    assert column is not None
    return Categories(*column.levels()[1:])


class CaseMethod(Method[CaseSpecT]):
    """`row_roles` and `column_roles` map a role to the spec key that lists who has it."""

    row_roles: ClassVar[Mapping[str, str]] = {LEFT_OUT: "left_out_rows"}
    column_roles: ClassVar[Mapping[str, str]] = {}

    def bind(self, spec: CaseSpecT, table: Table, find_table: TableFinder) -> CaseSpecT:
        variables = column_categories(table, table.data_columns)
        changes: dict[str, Any] = {}
        for side, fields in (
            (row_categories(table), self.row_roles.values()),
            (variables, ("variables", *self.column_roles.values())),
        ):
            for field in fields:
                if labels := getattr(spec, field):
                    changes[field] = tuple(dict.fromkeys(side.key(label, f"“{field}”") for label in labels))
        require_weight(spec.weight_kind, spec.weight)
        if spec.weight is not None:
            changes["weight"] = variables.key(spec.weight, "“weight”")
        changes["filter"] = bound_filter(spec.filter, table)
        return changed_by_name(spec, changes)

    def roles(self, spec: CaseSpecT, table: Table) -> dict[str, str]:
        chosen = None if spec.variables is None else set(spec.variables)
        found = {c.key: LEFT_OUT for c in table.data_columns if chosen is not None and c.key not in chosen}
        found |= listed_roles(spec, self.column_roles)
        if spec.weight:
            found[spec.weight] = WEIGHT
        return found | listed_roles(spec, self.row_roles)

    def used_columns(self, spec: CaseSpecT, table: Table) -> set[str]:
        return super().used_columns(spec, table) | set(spec.filter)

    def with_role(self, spec: CaseSpecT, table: Table, keys: Collection[str], role: str | None) -> CaseSpecT:
        rows = row_categories(table)
        rows = rows.take(rows.mask(keys))
        columns = [column.key for column in table.data_columns if column.key in keys]
        if (len(rows) and role not in (None, *self.row_roles)) or (
            columns and role not in (None, *self.variable_roles)
        ):
            noun = "case" if len(rows) else "variable"
            raise InputError(f"In this analysis, a {noun} cannot be made {role}.")
        if role == WEIGHT and len(columns) > 1:
            raise InputError("Only one variable can be the weight.")
        spec = with_listed_role(spec, self.row_roles, rows.keys, role)
        if not columns:
            return spec
        everything = [column.key for column in table.data_columns]
        chosen = set(everything if spec.variables is None else spec.variables)
        chosen = chosen - set(columns) if role == LEFT_OUT else chosen | set(columns)
        weight = spec.weight
        if role == WEIGHT:
            weight = columns[0]
        elif weight in columns:
            weight = None
        if spec.weight not in (weight, *columns):  # the old weight must not turn into a variable unseen
            chosen.discard(spec.weight)
        variables = (
            None if chosen.issuperset(everything) else tuple(key for key in everything if key in chosen)
        )
        weight_kind = spec.weight_kind if weight == spec.weight else None
        spec = changed(spec, variables=variables, weight=weight, weight_kind=weight_kind)
        return with_listed_role(spec, self.column_roles, columns, role)


class AnswerMethod(CaseMethod[AnswerSpecT]):
    constraint_fields = ("constraints",)

    def label_positions(self, spec: AnswerSpecT, table: Table) -> list[int]:
        return labels_of_answers(table)

    def arranged(self, spec: AnswerSpecT, table: Table) -> tuple[AnswerSpecT, Table]:
        for name, labels in spec.category_order.items():
            key = column_categories(table, table.data_columns).key(name, "“category_order”")
            levels = _levels(table, key)
            column = table.column(key)
            assert column is not None
            named = [label for label in labels if levels.has_label(label)]
            lacking = [label for label in levels.take(~column.missing_levels).labels if label not in labels]
            if lacking:
                raise InputError(f"In “category_order”, the list for {quoted(name)} lacks {listed(lacking)}.")
            if len(set(labels)) < len(labels):
                raise InputError(f"In “category_order”, the list for {quoted(name)} names a category twice.")
            table = order_categories(table, key, named)
        return changed(spec, category_order={}), table
