"""A table's variables as a design for the categories of a side. Another table's rows are matched by label."""

import math
from collections.abc import Iterable
from dataclasses import replace
from itertools import product

import numpy as np

from cadesk.analyses.constraints.kinds import Covariates, Keys
from cadesk.analyses.constraints.sentences import variable_name
from cadesk.base.messages import Cell, InputError, Note, listed, quoted
from cadesk.base.records import record
from cadesk.engine.arrays import Floats, Ints, Mask
from cadesk.engine.regression import standard_scores
from cadesk.tables.categories import Categories, row_categories
from cadesk.tables.column import Column
from cadesk.tables.numbers import why_not_a_number
from cadesk.tables.table import Table

MAX_TERM_COLUMNS = 2000
_MAY_MEAN_MISSING = ("na", "n/a", "nan", "null", "?", ".", "-")


@record(kw_only=True)
class Term:
    """A covariate or an interaction, as columns (categories, k) with a label each.

    A factor has one 0/1 column for every level; a number is standardised.
    """

    name: str
    labels: list[str]
    columns: Floats
    is_factor: bool
    variables: frozenset[str] = frozenset()  # by name


class MissingCovariate(InputError):
    """`keys` are the categories that lack a value, unless that is all of them."""

    def __init__(self, message: str, categories: Categories, lacking: Mask, cell: Cell | None = None) -> None:
        super().__init__(message, cell=cell)
        self.keys = () if lacking.all() else tuple(categories.take(lacking).keys)


def covariate_terms(
    constraint: Covariates,
    table: Table,
    categories: Categories,
    everyone: Categories,
    mass: Floats,
    is_own: bool = False,
) -> tuple[list[Term], list[Note]]:
    """`is_own` means the table that is analysed."""
    rows = _rows_of_all(table, categories, is_own)
    notes = [] if is_own else _unused_notes(table, everyone)
    wanted: list[Keys] = [(key,) for key in constraint.variables] + list(constraint.interactions)
    keys = dict.fromkeys(key for term in wanted for key in term)
    _require_values(table, keys, rows, categories)
    variables = {key: _variable(table, key, rows, categories) for key in keys}
    terms = [_term([variables[key] for key in term], mass) for term in wanted]
    factors = [variable for variable in variables.values() if variable.is_factor]
    for factor in factors:
        for label in factor.labels:
            if label.removeprefix(f"{factor.name}: ").casefold() in _MAY_MEAN_MISSING:
                notes.append(Note(f"{quoted(label)} is taken as a level like any other, not as missing."))
    return terms, notes


def known_values(table: Table, key: str, categories: Categories, is_own: bool) -> tuple[Term, Mask]:
    """A variable as it is, for those of the categories that have a value; and which these are."""
    rows = _match(table, categories, is_own)
    known = ~_source(table, key).take(rows).is_empty
    if not known.any():
        raise InputError(
            f"In {quoted(table.name)}, {quoted(variable_name(table, key))} has no value for any of "
            f"{listed(categories.labels)}. Rows are matched by label."
        )
    return _variable(table, key, rows[known], categories.take(known)), known


def group_codes(table: Table, keys: Keys, categories: Categories, is_own: bool) -> Ints:
    """For each category, the number (from 0) of its combination of these variables' values."""
    rows = _rows_of_all(table, categories, is_own)
    _require_values(table, keys, rows, categories)
    codes = np.column_stack([_source(table, key).levels()[0][rows] for key in keys])
    return np.unique(codes, axis=0, return_inverse=True)[1].ravel()


def as_contrasts(term: Term) -> Term:
    """Without its first level, a factor's coefficients are differences from that level."""
    if not term.is_factor:
        return term
    return replace(term, labels=term.labels[1:], columns=term.columns[:, 1:])


def _match(table: Table, categories: Categories, is_own: bool) -> Ints:
    """The row of each category, or −1."""
    theirs = row_categories(table)
    if is_own and all(key in theirs.index for key in categories.keys):
        return np.array([theirs.index[key] for key in categories.keys])
    name = quoted(table.name)
    if not table.label_columns:
        raise InputError(f"The table {name} has no column of labels to match its covariates by.")
    wanted = set(categories.labels)
    if repeated := [label for label in theirs.repeated_labels if label in wanted]:
        raise InputError(f"The table {name} has more than one row for {listed(repeated)}.")
    row_of = {label: row for row, label in enumerate(theirs.labels)}
    return np.array([row_of.get(label, -1) for label in categories.labels])


def _rows_of_all(table: Table, categories: Categories, is_own: bool) -> Ints:
    rows = _match(table, categories, is_own)
    if (rows < 0).any():
        missing = listed(categories.take(rows < 0).labels)
        message = f"The table {quoted(table.name)} has no row for {missing}. Covariates are matched by label."
        raise MissingCovariate(message, categories, rows < 0)
    return rows


def _unused_notes(table: Table, everyone: Categories) -> list[Note]:
    unused = [
        label
        for label, blank in zip(table.row_labels, table.blank_rows, strict=True)
        if not (blank or everyone.has_label(label))
    ]
    return (
        [Note(f"In {quoted(table.name)}, nothing in the analysis matches {listed(unused)}.")]
        if unused
        else []
    )


def _source(table: Table, key: str) -> Column:
    source = table.column(key)
    if source is None:
        name = quoted(variable_name(table, key))
        raise InputError(f"The covariate {name} has been deleted from {quoted(table.name)}.")
    return source


def _where(table: Table, key: str) -> str:
    return f"In {quoted(table.name)}, the covariate {quoted(variable_name(table, key))}"


def _require_values(table: Table, keys: Iterable[str], rows: Ints, categories: Categories) -> None:
    for key in keys:
        source = _source(table, key)
        is_empty = source.is_empty[rows]
        if is_empty.any():
            message = f"{_where(table, key)} has no value for {listed(categories.take(is_empty).labels)}."
            raise MissingCovariate(message, categories, is_empty, table.cell(rows[is_empty.argmax()], source))


def _variable(table: Table, key: str, rows: Ints, categories: Categories) -> Term:
    name = variable_name(table, key)
    source = _source(table, key)
    column = source.take(rows)
    if not column.is_numeric:
        return _factor(name, column)
    if column.is_invalid.any():
        at = int(column.is_invalid.argmax())
        raise InputError(
            f"{_where(table, key)} is numeric, but for {quoted(categories.labels[at])}, "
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
