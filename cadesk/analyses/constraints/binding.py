"""Turning the labels of a public spec's constraints into stable keys, and checking their shape."""

import math
from collections.abc import Sequence
from functools import partial

from cadesk.analyses.base.method import Side, TableFinder
from cadesk.analyses.constraints.kinds import (
    AsFirst,
    Constraint,
    Correlated,
    Covariates,
    Equation,
    Explain,
    FixedEnds,
    Matrix,
    Order,
    Partial,
    SameScale,
    SameScore,
    Trend,
    Uncorrelated,
    kind_name,
    members,
    rekeyed,
)
from cadesk.analyses.constraints.pieces import answers
from cadesk.base.changes import changed
from cadesk.base.messages import InputError, counted, quoted
from cadesk.tables.categories import column_categories
from cadesk.tables.recognition.identifiers import Evidence, code_columns


def bind_constraints(
    constraints: Sequence[Constraint], side: Side, find_table: TableFinder
) -> tuple[Constraint, ...]:
    bound = []
    for number, constraint in enumerate(constraints, 1):
        where = f"Constraint {number} of {side.field}"
        kind = kind_name(type(constraint))
        if isinstance(constraint, SameScore) and kind not in side.kinds:
            raise InputError(f"{where} is of the kind {quoted(kind)}, which needs a square table of counts.")
        if kind not in side.kinds:
            raise InputError(f"{where} is of the kind {quoted(kind)}, which this method does not take.")
        if isinstance(constraint, Covariates):
            constraint = _bind_covariates(constraint, find_table, where)
        elif isinstance(constraint, SameScale) and side.variables is not None:
            keys = tuple(side.variables.key(name, where) for name in constraint.variables)
            constraint = changed(constraint, variables=keys)
        elif isinstance(constraint, Trend | Order) and not constraint.categories and side.variables:
            constraint = changed(constraint, categories=answers(side.active()), within=True)
        elif isinstance(constraint, Trend | Matrix) and not constraint.categories:
            constraint = changed(constraint, categories=tuple(side.active().keys))
        else:
            constraint = rekeyed(constraint, partial(side.categories.key, where=where))
        if fault := shape_fault(constraint):
            raise InputError(f"{where} {fault}.")
        bound.append(constraint)
    return tuple(bound)


def _bind_covariates(constraint: Explain | Partial, find_table: TableFinder, where: str) -> Constraint:
    table = find_table(constraint.table)
    columns = column_categories(table, table.data_columns)

    def keys(names: Sequence[str]) -> tuple[str, ...]:
        return tuple(columns.key(name, where) for name in names)

    is_stated = constraint.variables or constraint.interactions
    if not (is_stated or constraint.table):
        raise InputError(f"{where} needs “table”, or the “variables” of this table that are covariates.")
    codes = [column.key for column, strength in code_columns(table).items() if strength == Evidence.SURE]
    everything = tuple(key for key in columns.keys if key not in codes) or tuple(columns.keys)
    return changed(
        constraint,
        table=table.id,
        variables=keys(constraint.variables) if is_stated else everything,
        interactions=tuple(map(keys, constraint.interactions)),
    )


def shape_fault(constraint: Constraint) -> str:
    """What makes a constraint meaningless whatever the data, or the empty string."""
    keys = members(constraint)
    numbers: list[float] = []
    if isinstance(constraint, Covariates):
        if not all(constraint.interactions):
            return "has an interaction of no variables"
        return "" if constraint.variables or constraint.interactions else "names no covariate"
    if isinstance(constraint, Uncorrelated | Correlated | AsFirst) and constraint.dimension == 1:
        return "refers to the first component, so it cannot hold on that one"
    if isinstance(constraint, SameScore) and constraint.dimension:
        return "holds on every axis, so it takes no “dimension”"
    if isinstance(constraint, FixedEnds | SameScore | Uncorrelated | Correlated):
        return ""
    if isinstance(constraint, SameScale):
        return "" if constraint.variables else "names no variable"
    if not keys:
        return "names no category"
    if len(set(keys)) < len(keys):
        return "names a category twice"
    if isinstance(constraint, Equation):
        numbers = [*constraint.terms.values(), constraint.value]
    if isinstance(constraint, Trend) and constraint.positions is not None:
        numbers = list(constraint.positions)
        if len(numbers) != len(keys):
            return (
                f"has {counted(len(numbers), 'position')} for {counted(len(keys), 'category', 'categories')}"
            )
    if isinstance(constraint, Matrix):
        numbers = [number for row in constraint.matrix for number in row]
        if len(constraint.matrix) != len(keys):
            return (
                f"needs one matrix row for each of {len(keys)} categories, but has {len(constraint.matrix)}"
            )
        if len({len(row) for row in constraint.matrix}) > 1 or not numbers:
            return "has matrix rows that are empty or differ in length"
    return "" if all(map(math.isfinite, numbers)) else "holds a number that is not finite"
