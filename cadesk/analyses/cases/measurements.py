"""A table of measurements, centred and scaled."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from cadesk.analyses.cases.selection import EDIT_VARIABLES, Cases
from cadesk.analyses.cases.spec import CaseSpec
from cadesk.engine.arrays import Floats, Ints
from cadesk.tables.categories import Categories, column_categories
from cadesk.tables.checks import MAX_VALUE, check_cells
from cadesk.tables.column import Column
from cadesk.tables.messages import Fix, InputError, NoDataYet, Note, counted, listed
from cadesk.tables.table import Table


class NumberSpec(CaseSpec, frozen=True, kw_only=True):
    standardise: bool = True
    score_categories: bool = False
    missing: Literal["drop", "mean"] = "drop"
    triangle: Literal["lower", "upper", "mean"] | None = None


@dataclass(frozen=True)
class Measurements:
    """`values` are those of the active cases, centred and divided by `scale`."""

    cases: Cases
    columns: list[Column]
    values: Floats
    mass: Floats
    mean: Floats
    scale: Floats
    notes: list[Note]

    @property
    def variables(self) -> Categories:
        return column_categories(self.cases.table, self.columns)


def label_positions(table: Table, is_matrix: bool) -> list[int]:
    """The first column if it holds text, or if a matrix is square without it."""
    if len(table.label_columns) > 1:
        return [table.position(column) for column in table.label_columns]
    first = table.columns[0]
    is_text = 2 * first.is_invalid.sum() > (~first.is_empty).sum()
    return [0] if is_text or (is_matrix and len(table.columns) > table.height) else []


def numbers_of(table: Table, columns: Sequence[Column], rows: Ints) -> Floats:
    """The cells (rows, columns), NaN where empty."""
    values = np.empty((len(columns), len(rows)))
    for at, column in enumerate(columns):
        check_cells(
            table,
            [column],
            rows,
            (column.is_invalid, "{not_a_number}."),
            (np.abs(column.numbers) > MAX_VALUE, "{text} is too large."),
        )
        values[at] = column.numbers[rows]
    return values.T


def numeric_columns(table: Table, columns: Sequence[Column], notes: list[Note]) -> list[Column]:
    for unfit, reason in (
        ([column for column in columns if column.is_empty.all()], "no values"),
        (
            [column for column in columns if not column.is_empty.all() and not column.holds_numbers],
            "categories, not numbers",
        ),
    ):
        if unfit:
            notes.append(Note(f"Left out for holding {reason}: {listed(map(table.column_label, unfit))}."))
            columns = [column for column in columns if column not in unfit]
    if not columns:
        raise NoDataYet("This analysis needs columns of numbers.", EDIT_VARIABLES)
    return list(columns)


def _scored(column: Column) -> Column:
    missing = column.missing_levels
    scores = np.append(np.where(missing, np.nan, np.cumsum(~missing)), np.nan)
    return Column(column.id, column.name, scores[column.levels()[0]])


def read_measurements(spec: NumberSpec, cases: Cases, columns: Sequence[Column]) -> Measurements:
    table, notes = cases.table, list[Note]()
    if ordered := [column for column in columns if column.is_ordered and not column.holds_numbers]:
        names = listed(map(table.column_label, ordered))
        if spec.score_categories:
            columns = [_scored(column) if column in ordered else column for column in columns]
            notes.append(Note(f"Scored 1, 2, 3… in the order of their categories: {names}."))
        else:
            fix = Fix("Score them 1, 2, 3…", {"score_categories": True})
            if not any(column.holds_numbers for column in columns):
                raise InputError(
                    f"{names} hold ordered categories, not numbers.", fix, hint="Set “score_categories”."
                )
            columns = [column for column in columns if column not in ordered]
            notes.append(Note(f"Left out for holding ordered categories, not numbers: {names}.", (fix,)))
    columns = numeric_columns(table, columns, notes)
    values = numbers_of(table, columns, cases.active)
    is_empty = np.isnan(values)
    dropped = is_empty.any(axis=1) if spec.missing == "drop" else is_empty.all(axis=1)
    if dropped.any():
        fixes = [Fix("Fill with means", {"missing": "mean"})] * (spec.missing == "drop")
        cases, values, is_empty = (
            cases.without(dropped, "for an empty cell", *fixes),
            values[~dropped],
            is_empty[~dropped],
        )
    cases.require(2)
    mass, mean, spread = cases.weights / cases.weights.sum(), np.zeros(len(columns)), np.zeros(len(columns))
    for at, (column, known) in enumerate(zip(values.T, ~is_empty.T, strict=True)):
        if known.any():
            start = column[known.argmax()]  # a constant column then comes out as exactly zero
            mean[at] = start + np.average(column[known] - start, weights=mass[known])
        column[:] = np.where(known, column - mean[at], 0)
        spread[at] = np.sqrt(mass @ column**2)
    if is_empty.any():
        notes.append(
            Note(f"Filled in with their variable’s mean: {counted(int(is_empty.sum()), 'empty cell')}.")
        )
    if not spread.any():
        raise InputError("Every variable is constant, so there is nothing to map.")
    if not spread.all():
        constant = [
            table.column_label(column) for column, size in zip(columns, spread, strict=True) if not size
        ]
        notes.append(Note(f"Left out for being constant: {listed(constant)}."))
        columns = [column for column, size in zip(columns, spread, strict=True) if size]
        values, mean, spread = values[:, spread > 0], mean[spread > 0], spread[spread > 0]
    scale = spread if spec.standardise else np.ones(len(spread))
    values /= scale
    return Measurements(cases, columns, values, mass, mean, scale, [*cases.notes, *notes])
