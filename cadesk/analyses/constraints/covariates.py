"""Another table's variables as a design for the categories of a side, matched by label."""

import math
from dataclasses import dataclass
from itertools import product

import numpy as np

from cadesk.analyses.constraints.kinds import Covariates, Keys
from cadesk.analyses.constraints.sentences import variable_name
from cadesk.base.messages import InputError, Note, listed, quoted
from cadesk.engine.arrays import Floats, Ints
from cadesk.engine.regression import standard_scores
from cadesk.tables.categories import Categories, row_categories
from cadesk.tables.column import Column
from cadesk.tables.numbers import why_not_a_number
from cadesk.tables.table import Table

MAX_TERM_COLUMNS = 2000
_MAY_MEAN_MISSING = ("na", "n/a", "nan", "null", "?", ".", "-")


@dataclass(frozen=True, kw_only=True)
class Term:
    """A covariate or an interaction, as columns (categories, k) with a label each.

    A factor has one 0/1 column for every level; a number is standardised.
    """

    name: str
    labels: list[str]
    columns: Floats
    is_factor: bool
    variables: frozenset[str] = frozenset()  # by name


def covariate_terms(
    constraint: Covariates, table: Table, categories: Categories, everyone: Categories, mass: Floats
) -> tuple[list[Term], list[Note]]:
    rows, notes = _match(table, categories, everyone)
    wanted: list[Keys] = [(key,) for key in constraint.variables] + list(constraint.interactions)
    variables = {key: _variable(table, key, rows, categories) for term in wanted for key in term}
    terms = [_term([variables[key] for key in term], mass) for term in wanted]
    factors = [variable for variable in variables.values() if variable.is_factor]
    for factor in factors:
        for label in factor.labels:
            if label.removeprefix(f"{factor.name}: ").casefold() in _MAY_MEAN_MISSING:
                notes.append(Note(f"{quoted(label)} is taken as a level like any other, not as missing."))
    return terms, notes


def _match(table: Table, categories: Categories, everyone: Categories) -> tuple[Ints, list[Note]]:
    name = quoted(table.name)
    if not table.label_columns:
        raise InputError(f"The table {name} has no column of labels to match its covariates by.")
    theirs = row_categories(table)
    if missing := [label for label in categories.labels if not theirs.has_label(label)]:
        raise InputError(
            f"The table {name} has no row for {listed(missing)}. Covariates are matched by label."
        )
    wanted = set(categories.labels)
    if repeated := [label for label in theirs.repeated_labels if label in wanted]:
        raise InputError(f"The table {name} has more than one row for {listed(repeated)}.")
    rows = np.array([theirs.index[theirs.key(label, name)] for label in categories.labels])
    unused = [
        label
        for label, blank in zip(theirs.labels, table.blank_rows, strict=True)
        if not (blank or everyone.has_label(label))
    ]
    notes = [Note(f"In {name}, nothing in the analysis matches {listed(unused)}.")] if unused else []
    return rows, notes


def _variable(table: Table, key: str, rows: Ints, categories: Categories) -> Term:
    name = variable_name(table, key)
    source = table.column(key)
    if source is None:
        raise InputError(f"The covariate {quoted(name)} has been deleted from {quoted(table.name)}.")
    column = source.take(rows)
    where = f"In {quoted(table.name)}, the covariate {quoted(name)}"
    if column.is_empty.any():
        lacking = listed(categories.take(column.is_empty).labels)
        cell = table.cell(rows[column.is_empty.argmax()], source)
        raise InputError(f"{where} has no value for {lacking}.", cell=cell)
    if not column.is_numeric:
        return _factor(name, column)
    if column.is_invalid.any():
        at = int(column.is_invalid.argmax())
        raise InputError(
            f"{where} is numeric, but for {quoted(categories.labels[at])}, "
            f"{why_not_a_number(column.text(at))}.",
            cell=table.cell(rows[at], source),
        )
    return Term(name=name, labels=[name], columns=column.numbers[:, None], is_factor=False)


def _factor(name: str, column: Column) -> Term:
    codes, _, labels = column.levels()
    used = np.unique(codes)
    _check_width(name, len(used))
    return Term(
        name=name,
        labels=[f"{name}: {labels[code]}" for code in used],
        columns=(codes[:, None] == used) * 1.0,
        is_factor=True,
    )


def _check_width(name: str, width: int) -> None:
    if width > MAX_TERM_COLUMNS:
        raise InputError(f"{quoted(name)} has {width:,} levels; a covariate may have {MAX_TERM_COLUMNS:,}.")


def _term(variables: list[Term], mass: Floats) -> Term:
    name = " × ".join(variable.name for variable in variables)
    _check_width(name, math.prod(len(variable.labels) for variable in variables))
    labels = [" × ".join(parts) for parts in product(*(variable.labels for variable in variables))]
    columns: Floats = np.ones((len(mass), 1))
    for variable in variables:
        # A product of numbers as they come would depend on where each has its zero.
        values = variable.columns if variable.is_factor else standard_scores(variable.columns, mass)
        columns = (columns[:, :, None] * values[:, None, :]).reshape(len(mass), -1)
    occurs = np.flatnonzero(columns.any(axis=0) | (len(labels) == 1))
    labels = [labels[at] for at in occurs]
    columns = columns[:, occurs]
    is_factor = all(variable.is_factor for variable in variables)
    columns = columns if is_factor else standard_scores(columns, mass)
    return Term(
        name=name,
        labels=labels,
        columns=columns,
        is_factor=is_factor,
        variables=frozenset(variable.name for variable in variables),
    )
