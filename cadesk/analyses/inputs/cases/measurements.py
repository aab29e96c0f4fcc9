"""A table of measurements, centred and scaled."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import compress
from typing import Literal

import numpy as np

from cadesk.analyses.inputs.abundances import AbundanceSpec, look_like_abundances, prepared
from cadesk.analyses.inputs.cases.selection import EDIT_VARIABLES, Cases, cases_in_words
from cadesk.analyses.inputs.cases.spec import CaseSpec
from cadesk.analyses.inputs.surplus import Surplus, certain_lines, in_measurements, surplus_notes
from cadesk.base.messages import Fix, InputError, NoDataYet, Note, counted, listed
from cadesk.base.records import record
from cadesk.engine.arrays import Floats, Ints, Mask
from cadesk.engine.measurements.pca import centre_columns
from cadesk.tables.categories import Categories, column_categories
from cadesk.tables.checks import MAX_VALUE, check_cells
from cadesk.tables.column import Column
from cadesk.tables.recognition.row_names import labels_of_counts, labels_of_matrix, labels_of_measurements
from cadesk.tables.recognition.truth import holds_truth, truth_fix
from cadesk.tables.table import Table

EMPTY_AS_ZERO = Fix("Empty cells are zeros", {"empty_cells": "zero"})
_FEW_GAPS = 0.05
_HIGHEST_RATING = 10


class NumberSpec(CaseSpec, frozen=True, kw_only=True):
    standardise: bool = True
    score_categories: bool = False
    missing: Literal["drop", "mean"] = "drop"
    triangle: Literal["lower", "upper", "mean"] | None = None
    empty_cells: Literal["zero"] | None = None
    totals: Literal["detect", "keep"] = "detect"


@record(kw_only=True)
class Measurements:
    """`values` are those of the active cases after any transformation, centred and divided by `scale`."""

    cases: Cases
    columns: list[Column]
    values: Floats
    mass: Floats
    mean: Floats
    scale: Floats
    notes: list[Note]
    constant_columns: list[Column]
    are_abundances: bool

    @property
    def variables(self) -> Categories:
        return column_categories(self.cases.table, self.columns)


def label_positions(table: Table, is_matrix: bool, are_counts: bool = False) -> list[int]:
    if is_matrix:
        return labels_of_matrix(table)
    return labels_of_counts(table) if are_counts else labels_of_measurements(table)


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


def numeric_columns(
    table: Table, columns: Sequence[Column], notes: list[Note], category_fixes: tuple[Fix, ...] = ()
) -> list[Column]:
    blank = [column for column in columns if column.is_empty.all()]
    words = [column for column in columns if column not in blank and not column.holds_numbers]
    fixes: tuple[Fix, ...] = (truth_fix(words),) if any(map(holds_truth, words)) else ()
    fixes += category_fixes if words else ()
    if blank:
        notes.append(Note(f"Left out for holding no values: {listed(map(table.column_label, blank))}."))
    if words:
        names = listed(map(table.column_label, words))
        notes.append(Note(f"Left out for holding categories, not numbers: {names}.", fixes))
    kept = [column for column in columns if column not in blank and column not in words]
    if not kept and words and category_fixes:
        raise InputError(
            "The columns hold categories, not numbers.", *fixes, EDIT_VARIABLES, hint="Set “levels”."
        )
    if not kept:
        raise NoDataYet("This analysis needs columns of numbers.", *fixes, EDIT_VARIABLES)
    return kept


def with_zeros(values: Floats, notes: list[Note]) -> Floats:
    """For a table in which an empty cell says that there was none."""
    is_empty = np.isnan(values)
    if is_empty.any():
        notes.append(Note(f"Empty cells are counted as zero: {int(is_empty.sum()):,}."))
    return np.where(is_empty, 0.0, values)


def without_surplus(
    spec: NumberSpec, cases: Cases, columns: Sequence[Column], found: Sequence[Surplus]
) -> tuple[Cases, Mask, Mask]:
    """The cases less the rows that repeat others, with notes; and the rows and the columns that stay."""
    if not found:
        return cases, np.ones(len(cases.active), bool), np.ones(len(columns), bool)
    table = cases.table
    sides = (cases.named(cases.active), column_categories(table, columns))

    def leaving_out(side: int, chosen: Mask) -> dict[str, object]:
        keys = sides[side].take(chosen).keys
        if side == 0:
            return {"left_out_rows": (*spec.left_out_rows, *keys)}
        variables = spec.variables or [column.key for column in table.data_columns]
        return {"variables": tuple(key for key in variables if key not in keys)}

    rows_kept = ~certain_lines(found, 0, len(cases.active))
    columns_kept = ~certain_lines(found, 1, len(columns))
    notes = (*cases.notes, *surplus_notes(found, sides, leaving_out))
    cases = replace(cases, active=cases.active[rows_kept], weights=cases.weights[rows_kept], notes=notes)
    return cases, rows_kept, columns_kept


def scored(column: Column) -> Column:
    """Its categories as 1, 2, 3…"""
    missing = column.missing_levels
    scores = np.append(np.where(missing, np.nan, np.cumsum(~missing)), np.nan)
    return Column(column.id, column.name, scores[column.levels()[0]])


def _with_scores(
    spec: NumberSpec,
    table: Table,
    columns: Sequence[Column],
    notes: list[Note],
    category_fixes: tuple[Fix, ...],
) -> list[Column]:
    """Ordered categories are scored or left out, as the spec says."""
    ordered = [column for column in columns if column.is_ordered and not column.holds_numbers]
    if not ordered:
        return list(columns)
    names = listed(map(table.column_label, ordered))
    if spec.score_categories:
        notes.append(Note(f"Scored 1, 2, 3… in the order of their categories: {names}."))
        return [scored(column) if column in ordered else column for column in columns]
    fix = Fix("Score them 1, 2, 3…", {"score_categories": True})
    if not any(column.holds_numbers for column in columns):
        raise InputError(
            f"{names} hold ordered categories, not numbers.",
            fix,
            *category_fixes,
            hint="Set “score_categories”.",
        )
    notes.append(
        Note(f"Left out for holding ordered categories, not numbers: {names}.", (fix, *category_fixes))
    )
    return [column for column in columns if column not in ordered]


def _without_gaps(spec: NumberSpec, cases: Cases, values: Floats, keeps_blank: bool) -> tuple[Cases, Floats]:
    """Without the cases that empty cells rule out."""
    is_empty = np.isnan(values)
    dropped = np.asarray(is_empty.any(axis=1) if spec.missing == "drop" else is_empty.all(axis=1))
    if not dropped.any() or (keeps_blank and spec.missing != "drop"):
        return cases, values
    fixes = [Fix("Fill with means", {"missing": "mean"})] if spec.missing == "drop" else []
    are_counts = not ((values <= 0).any() or np.nan_to_num(values % 1).any())  # with no zero written
    are_ratings = is_empty.mean() < _FEW_GAPS and not (values > _HIGHEST_RATING).any()
    if are_counts and not are_ratings:
        fixes.append(EMPTY_AS_ZERO)
    if (~dropped).sum() < 2:
        raise NoDataYet(
            f"This analysis needs 2 cases or more, and has {int((~dropped).sum())}. "
            f"Left out for an empty cell: {cases_in_words(cases.table, cases.active[dropped])}.",
            *fixes,
            hint="Set “missing” to “mean”, or “empty_cells” to “zero”.",
        )
    return cases.without(dropped, "for an empty cell", *fixes), values[~dropped]


def read_measurements(
    spec: NumberSpec,
    cases: Cases,
    columns: Sequence[Column],
    *,
    abundances: AbundanceSpec | None = None,
    category_fixes: tuple[Fix, ...] = (),
    keeps_blank_cases: bool = False,
) -> Measurements:
    """`category_fixes` are offered for the columns of categories that are left out."""
    table = cases.table
    notes: list[Note] = []
    columns = numeric_columns(
        table, _with_scores(spec, table, columns, notes, category_fixes), notes, category_fixes
    )
    values = numbers_of(table, columns, cases.active)
    if spec.totals == "detect":
        found = in_measurements(values, cases.named(cases.active), column_categories(table, columns))
        cases, kept, _ = without_surplus(spec, cases, columns, found)
        values = values if kept.all() else values[kept]
    if spec.empty_cells == "zero":
        values = with_zeros(values, notes)
    cases, values = _without_gaps(spec, cases, values, keeps_blank_cases)
    cases.require(2)
    are_abundances = look_like_abundances(values)
    if abundances:
        ready = prepared(abundances, values, column_categories(table, columns))
        values = ready.values
        columns = list(compress(columns, ready.is_kept))
        notes += ready.notes
    gap_count = int(np.isnan(values).sum())
    if gap_count:
        notes.append(Note(f"Filled in with their variable’s mean: {counted(gap_count, 'empty cell')}."))
    mass = cases.weights / cases.weights.sum()
    mean, spread = centre_columns(values, mass)
    if not spread.any():
        raise InputError("Every variable is constant, so there is nothing to map.")
    varies = spread > 0
    constant = list(compress(columns, ~varies))
    if constant:
        notes.append(Note(f"Left out for being constant: {listed(map(table.column_label, constant))}."))
        columns = list(compress(columns, varies))
        values = values[:, varies]
        mean = mean[varies]
        spread = spread[varies]
    scale = spread if spec.standardise else np.ones(len(spread))
    values /= scale
    return Measurements(
        cases=cases,
        columns=columns,
        values=values,
        mass=mass,
        mean=mean,
        scale=scale,
        notes=[*cases.notes, *notes],
        constant_columns=constant,
        are_abundances=are_abundances,
    )
