"""Constraints in words."""

from collections.abc import Mapping

from cadesk.analyses.constraints.equations import write_equation
from cadesk.analyses.constraints.kinds import (
    Constraint,
    Covariates,
    Equal,
    Equation,
    Explain,
    Keys,
    Matrix,
    NullSpace,
    Order,
    Trend,
    axis_of,
    members,
)
from cadesk.analyses.method import Side
from cadesk.tables.messages import counted, joined
from cadesk.tables.numbers import format_number
from cadesk.tables.table import Table

_CURVES = {1: "a straight line", 2: "a parabola", 3: "a cubic curve"}
_MOST_NAMED = 10


def sentence(constraint: Constraint, side: Side, tables: Mapping[str, Table]) -> str:
    axis = axis_of(constraint)
    return _statement(constraint, side, tables) + (f", on axis {axis}" if axis else "")


def _statement(constraint: Constraint, side: Side, tables: Mapping[str, Table]) -> str:
    labels = [side.categories.label(key) for key in members(constraint)]
    match constraint:
        case Equal():
            return _chain(labels, " = ")
        case Order():
            return _chain(labels, " ≤ ")
        case Equation():
            return write_equation(constraint, side.categories.label)
        case Trend():
            return f"{_run(constraint.categories, labels, side)} {_shape(constraint)}"
        case Covariates():
            verb = "explained by" if isinstance(constraint, Explain) else "cleared of"
            return f"{side.title} {verb} {_covariates(constraint, tables.get(constraint.table))}"
        case Matrix():
            count = len(constraint.matrix[0])
            if isinstance(constraint, NullSpace):
                return f"{_run(constraint.categories, labels, side)} obey {counted(count, 'equation')}"
            return (
                f"{_run(constraint.categories, labels, side)} follow a design of {counted(count, 'column')}"
            )


def _chain(labels: list[str], link: str) -> str:
    if len(labels) <= _MOST_NAMED:
        return link.join(labels)
    return f"{link.join([*labels[:3], '…', labels[-1]])} ({len(labels):,} categories)"


def _run(keys: Keys, labels: list[str], side: Side) -> str:
    """'A to F' only while the table still has them in that order, with nothing in between."""
    places = [side.categories.index.get(key, -2) for key in keys]
    if len(keys) > 2 and places == list(range(places[0], places[0] + len(keys))):
        return f"{labels[0]} to {labels[-1]}"
    return _chain(labels, ", ")


def _shape(trend: Trend) -> str:
    curve = _CURVES.get(trend.degree, f"a polynomial of degree {trend.degree}")
    if trend.positions is None:
        return "evenly spaced" if trend.degree == 1 else f"on {curve}"
    positions = _chain([format_number(position) for position in trend.positions], ", ")
    return f"spaced as {positions}" if trend.degree == 1 else f"on {curve} at {positions}"


def _covariates(constraint: Covariates, table: Table | None) -> str:
    if table is None:
        return "a deleted table"
    terms = [(key,) for key in constraint.variables] + list(constraint.interactions)
    return joined(" × ".join(variable_name(table, key) for key in term) for term in terms)


def variable_name(table: Table, key: str) -> str:
    column = table.column(key)
    return table.retired.get(key, "(deleted)") if column is None else table.column_label(column)
