"""Constraints in words."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from cadesk.analyses.base.method import Context, Method, Side, Spec
from cadesk.analyses.constraints.equations import write_equation
from cadesk.analyses.constraints.kinds import (
    AsFirst,
    Constraint,
    Correlated,
    Covariates,
    Equal,
    Equation,
    Explain,
    FixedEnds,
    Keys,
    Link,
    Matrix,
    NullSpace,
    Order,
    SameScale,
    SameScore,
    Trend,
    Uncorrelated,
    axis_of,
    members,
)
from cadesk.analyses.constraints.pieces import answers
from cadesk.base.messages import counted, joined, quoted
from cadesk.tables.categories import Categories
from cadesk.tables.numbers import format_number
from cadesk.tables.table import Table

_CURVES = {1: "a straight line", 2: "a parabola", 3: "a cubic curve"}
_MOST_NAMED = 10


def sentence(constraint: Constraint, side: Side, tables: Mapping[str, Table]) -> str:
    axis = axis_of(constraint)
    statement = _statement(constraint, side, tables)
    if side.shares_labels and members(constraint):
        statement = f"{side.title}: {statement}"
    return f"{statement}, on {side.axis_noun} {axis}" if axis else statement


def side_labels(side: Side, labels: Sequence[str]) -> Sequence[str]:
    """With the side's name, where the other side has such labels too."""
    if not side.shares_labels:
        return labels
    noun = "column" if side.points else "row"
    return [f"{label} ({noun})" for label in labels]


def sentences(method: Method[Any], spec: Spec, context: Context) -> list[str]:
    """Every constraint that is switched on."""
    if not any(getattr(spec, field) for field in method.constraint_fields):
        return []
    return [
        sentence(constraint, side, context.tables)
        for side in method.sides(spec, context.table)
        for constraint in getattr(spec, side.field)
        if constraint.enabled
    ]


def _statement(constraint: Constraint, side: Side, tables: Mapping[str, Table]) -> str:
    labels = [side.categories.label(key) for key in members(constraint)]
    match constraint:
        case Equal(within=True) if side.categories.owners:
            known = side.categories.take(side.categories.mask(constraint.categories))
            names = list(dict.fromkeys(name for _, name in known.parts))
            return f"{_chain(names, ' = ')} in {_variables(known, side)}"
        case Equal():
            return _namesakes(constraint.categories, side) or _chain(labels, " = ")
        case Trend(within=True) | Order(within=True):
            shape = _shape(constraint) if isinstance(constraint, Trend) else "in order"
            return f"{_each_variable(constraint.categories, side)}: {shape}"
        case SameScale():
            assert side.variables is not None
            names = [side.variables.label(key) for key in constraint.variables]
            return f"One scale for {_run(constraint.variables, names, side.variables)}"
        case SameScore():
            return "One score as row and as column"
        case FixedEnds():
            return "Each attribute starts at 0 and gives an equal share at its end"
        case Uncorrelated():
            return "Uncorrelated with the first component"
        case Correlated():
            return "May correlate with the earlier components"
        case AsFirst():
            return f"{_run(constraint.categories, labels, side.categories)} as on the first component"
        case Link():
            levels = counted(len(constraint.matrix[0]), "common level")
            return f"{_run(constraint.categories, labels, side.categories)} linked to {levels}"
        case Order():
            return _chain(labels, " ≤ ")
        case Equation():
            return write_equation(constraint, side.categories.label)
        case Trend():
            return f"{_run(constraint.categories, labels, side.categories)} {_shape(constraint)}"
        case Covariates():
            verb = "explained by" if isinstance(constraint, Explain) else "cleared of"
            return f"{side.title} {verb} {_covariates(constraint, tables.get(constraint.table))}"
        case Matrix():
            count = len(constraint.matrix[0])
            named = _run(constraint.categories, labels, side.categories)
            if isinstance(constraint, NullSpace):
                return f"{named} obey {counted(count, 'equation')}"
            return f"{named} follow a design of {counted(count, 'column')}"


def _chain(labels: list[str], link: str) -> str:
    if len(labels) <= _MOST_NAMED:
        return link.join(labels)
    return f"{link.join([*labels[:3], '…', labels[-1]])} ({len(labels):,} categories)"


def _run(keys: Keys, labels: list[str], everyone: Categories) -> str:
    """'A to F' only while the table still has them in that order, with nothing in between."""
    places = [everyone.index.get(key, -2) for key in keys]
    if len(keys) > 2 and places == list(range(places[0], places[0] + len(keys))):
        return f"{labels[0]} to {labels[-1]}"
    return _chain(labels, ", ")


def _namesakes(keys: Keys, side: Side) -> str:
    """A short sentence for a tie of one answer across many variables."""
    everyone = side.categories
    if len(keys) < 4 or not everyone.owners or not all(key in everyone.index for key in keys):
        return ""
    names = {everyone.parts[everyone.index[key]][1] for key in keys}
    return f"{quoted(names.pop())} shares one score in {len(keys):,} variables" if len(names) == 1 else ""


def _each_variable(keys: Keys, side: Side) -> str:
    everyone = side.categories
    chosen = everyone.take(everyone.mask(keys))
    if not chosen.owners:
        return "Within each variable"
    is_whole = set(keys).issuperset(answers(everyone.take(np.isin(everyone.owners, chosen.owners))))
    return f"{'Categories' if is_whole else 'Chosen categories'} of {_variables(chosen, side)}"


def _variables(categories: Categories, side: Side) -> str:
    assert side.variables is not None
    owners = tuple(dict.fromkeys(categories.owners))
    names = _run(owners, [side.variables.label(key) for key in owners], side.variables)
    return f"each of {names}" if len(owners) > 1 else names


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
