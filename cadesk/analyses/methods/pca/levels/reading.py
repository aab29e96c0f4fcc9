"""The numbers and the answers of the active cases."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from cadesk.analyses.inputs.cases.coding import Coding, code_answers, doubts, missing_question
from cadesk.analyses.inputs.cases.measurements import Measurements
from cadesk.analyses.inputs.cases.selection import EDIT_VARIABLES, Cases, select_cases
from cadesk.analyses.methods.pca.levels.choosing import analysed_columns, category_fixes, level_in_effect
from cadesk.analyses.methods.pca.levels.orders import about_orders
from cadesk.analyses.methods.pca.reading import read_numbers
from cadesk.analyses.methods.pca.spec import PcaSpec
from cadesk.base.messages import Fix, InputError, Note, counted, listed
from cadesk.base.records import record
from cadesk.engine.arrays import Floats, Ints, Mask
from cadesk.engine.levels.columns import MixedColumns
from cadesk.tables.categories import Categories, column_categories
from cadesk.tables.column import Column
from cadesk.tables.ordinal_order import is_no_answer
from cadesk.tables.table import Table

MAX_COLUMNS = 3000
_KEEP_CASES = (
    Fix("Give them the mean", {"missing": "mean"}),
    Fix("Make missing a category", {"missing": "category"}),
)


@record(kw_only=True)
class MixedData:
    """The variables are those of the `numbers`, and then those of the `coding`."""

    cases: Cases
    numbers: Measurements | None
    coding: Coding
    notes: list[Note]

    @property
    def number_columns(self) -> list[Column]:
        return self.numbers.columns if self.numbers else []

    @cached_property
    def variables(self) -> Categories:
        return column_categories(self.cases.table, [*self.number_columns, *self.coding.columns])

    @cached_property
    def table_order(self) -> Ints:
        """The variables as the table has them."""
        positions = {column.key: at for at, column in enumerate(self.cases.table.columns)}
        return np.argsort([positions[key] for key in self.variables.keys])

    @cached_property
    def mass(self) -> Floats:
        return self.cases.weights / self.cases.weights.sum()

    @cached_property
    def columns(self) -> MixedColumns:
        count = len(self.number_columns)
        return MixedColumns(
            numbers=self.numbers.values if self.numbers else np.zeros((len(self.mass), 0)),
            answers=self.coding.indicator(self.cases.active),
            owners=np.concatenate([np.arange(count), count + self.coding.owners]),
        )


def read_mixed(spec: PcaSpec, table: Table) -> MixedData:
    columns = analysed_columns(spec, table)
    categorical = [column for column in columns if spec.level(column.key) != "numeric"]
    numeric = [column for column in columns if spec.level(column.key) == "numeric"]
    notes = doubts(table, categorical, (), beside=numeric)
    if len(numeric) + sum(column.level_count for column in categorical) > MAX_COLUMNS:
        raise InputError(
            f"With levels or sets, the numbers and the categories together may be {MAX_COLUMNS:,}.",
            EDIT_VARIABLES,
        )
    cases = _with_answers(spec, select_cases(spec, table, spec.supplementary_rows), categorical, numeric)
    numbers = None
    if not categorical or any(_gives_numbers(spec, column) for column in numeric):
        numbers = read_numbers(spec, cases, has_answers=bool(categorical))
        cases = numbers.cases
    notes += numbers.notes if numbers else [*cases.notes, *_without_level(spec, table, numeric)]
    coding, constant = _varying_answers(spec, cases, categorical)
    notes += [*coding.notes, *constant, *_about_gaps(spec, cases, coding)]
    ordinal = [column for column in coding.columns if spec.level(column.key) == "ordinal"]
    notes = [*about_orders(table, ordinal), *_about_steps(coding, ordinal), *notes]
    if not (numbers or coding.columns):
        raise InputError("Every variable is constant, so there is nothing to map.")
    return MixedData(cases=cases, numbers=numbers, coding=coding, notes=notes)


def _gives_numbers(spec: PcaSpec, column: Column) -> bool:
    return level_in_effect(spec, column) is not None and (~column.missing_levels).sum() > 1


def _without_level(spec: PcaSpec, table: Table, columns: Sequence[Column]) -> list[Note]:
    if not columns:
        return []
    names = listed(map(table.column_label, columns))
    text = f"Left out for having neither numbers that vary nor a level: {names}."
    return [Note(text, category_fixes(spec, table))]


def _with_answers(
    spec: PcaSpec, cases: Cases, categorical: Sequence[Column], numeric: Sequence[Column]
) -> Cases:
    """Without the cases that a missing answer rules out, and with them any that lack a number."""
    answers = _gaps(cases, categorical)
    if not answers.any():
        cases.require(2)
        return cases
    numbers = _gaps(cases, [column for column in numeric if _gives_numbers(spec, column)])
    if spec.empty_cells == "zero":
        numbers[:] = False
    gaps = np.vstack([answers, numbers])
    if spec.missing != "drop":
        cases = cases.without(np.asarray(gaps.all(axis=0)), "for giving no answer")
    elif (~gaps.any(axis=0)).sum() < 2:
        raise InputError(
            "Fewer than two cases have no empty cell.",
            *_KEEP_CASES,
            hint="Set “missing” to “mean” or “category”.",
        )
    else:
        cases = cases.without(np.asarray(gaps.any(axis=0)), "for an empty cell", *_KEEP_CASES)
    cases.require(2)
    return cases


def _gaps(cases: Cases, columns: Sequence[Column]) -> Mask:
    """(variables, cases), for the variables that hold anything."""
    every = (column.is_empty for column in columns)
    gaps = [one if len(one) == len(cases.active) else one[cases.active] for one in every]
    return np.array([one for one in gaps if not one.all()], bool).reshape(-1, len(cases.active))


def _varying_answers(spec: PcaSpec, cases: Cases, columns: Sequence[Column]) -> tuple[Coding, list[Note]]:
    is_category = spec.missing == "category"
    coding = code_answers(cases, columns, is_category)
    is_constant = np.bincount(coding.owners, minlength=len(coding.columns)) < 2
    if not is_constant.any():
        return coding, []
    constant = coding.variables.take(is_constant)
    varying = [column for column in columns if column.key not in constant.keys]
    note = Note(f"Left out for being constant: {listed(constant.labels)}.")
    return code_answers(cases, varying, is_category), [note]


def _about_gaps(spec: PcaSpec, cases: Cases, coding: Coding) -> list[Note]:
    count = int(_gaps(cases, coding.columns).sum()) if spec.missing == "mean" else 0
    return [Note(f"Given their variable’s mean score: {counted(count, 'missing answer')}.")] if count else []


def _about_steps(coding: Coding, ordinal: Sequence[Column]) -> list[Note]:
    """“Don’t know” is no step of a scale."""
    is_ordinal = np.isin(coding.categories.owners, [column.key for column in ordinal])
    steps = replace(coding, categories=coding.categories.take(is_ordinal))
    return missing_question(steps, is_no_answer, "steps of an ordered scale") if ordinal else []
