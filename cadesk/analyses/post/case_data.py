"""Which variables describe the cases of a solution, and whether as categories or as numbers."""

from functools import partial

import numpy as np

from cadesk.analyses.base.method import LEFT_OUT, Spec
from cadesk.analyses.base.weights import weights_are_counts
from cadesk.analyses.inputs.cases.coding import MAX_DOUBTFUL_LEVELS, is_measurement
from cadesk.analyses.inputs.cases.selection import known_codes
from cadesk.analyses.inputs.cases.spec import CaseSpec
from cadesk.analyses.registry import method_of
from cadesk.analyses.sites.linked import own_covariates
from cadesk.results.parts.case_data import CaseData, Variable, VariableRole
from cadesk.results.parts.groups import MAX_GROUPS
from cadesk.results.points import Loadings
from cadesk.results.result import Result
from cadesk.tables.column import Column
from cadesk.tables.recognition.twins import twins
from cadesk.tables.table import Table


def with_case_data(spec: Spec, table: Table, result: Result) -> Result:
    cases = result.side(0)
    if not isinstance(spec, CaseSpec) or cases is None or cases.table_rows is None or cases.mass is None:
        return result
    variables = _variables(spec, table, result)
    if not any(variable.role == "active" for variable in variables):
        return result
    rows = cases.table_rows
    weight = table.column(spec.weight) if spec.weight else None
    weights = np.broadcast_to(1.0, len(rows)) if weight is None else weight.numbers[rows]
    are_counts = weight is None or weights_are_counts(spec.weight_kind, weights)
    return result.with_parts(CaseData(variables=variables, rows=rows, weights=weights, are_counts=are_counts))


def _variables(spec: CaseSpec, table: Table, result: Result) -> list[Variable]:
    roles = method_of(spec).roles(spec, table)
    in_categories = {owner for points in result.points.values() for owner in points.categories.owners}
    mapped = result.side(1)
    # A method can drop a variable by itself, as one that is constant.
    taken_up = in_categories | set(mapped.categories.keys if isinstance(mapped, Loadings) else ())
    covariates = own_covariates(spec, table)
    found = []
    for column in table.data_columns:
        if column.key == spec.weight or column in table.marked_columns("weight"):
            continue
        role: VariableRole = "supplementary" if column.key in roles else "active"
        is_taken_up = column.key in taken_up if mapped else column.holds_numbers
        if roles.get(column.key) == LEFT_OUT or (role == "active" and not is_taken_up):
            role = "left out"
        if role == "supplementary" and (column.is_derived or column.key in covariates):
            role = "left out"  # it is not independent of the axes, so it must get no p
        is_number = column.holds_numbers and column.key not in in_categories
        if role == "left out":
            is_number = column.is_numeric and is_measurement(column)
            has_few_levels = 1 < column.level_count <= MAX_GROUPS
            if column.is_derived or not (has_few_levels or is_number) or _could_be_identifier(column):
                continue
        if is_number or column.level_count <= MAX_DOUBTFUL_LEVELS:
            codes = None if is_number else partial(known_codes, column)
            found.append(Variable(label=table.column_label(column), column=column, role=role, codes=codes))
    return _without_repeats(found)


def _without_repeats(variables: list[Variable]) -> list[Variable]:
    """One that was left out adds nothing to a description if it only repeats another."""
    left_out = [one.column for one in variables if one.codes and one.role == "left out"]
    if not left_out:
        return variables
    used = [one.column for one in variables if one.codes and one.role != "left out"]
    repeats = {column for _, column in twins([*used, *left_out])}
    return [one for one in variables if one.role != "left out" or one.column not in repeats]


def _could_be_identifier(column: Column) -> bool:
    """Its mean would say nothing."""
    has_fractions = column.is_numeric and bool((np.nan_to_num(column.numbers[:1000]) % 1).any())
    return 2 * column.level_count > len(column) and not has_fractions
