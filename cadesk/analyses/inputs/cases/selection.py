"""Deciding which cases and variables take part, and saying why the others do not."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import cached_property, partial

import numpy as np

from cadesk.analyses.base.weights import WeightKind, weight_notes, weights_are_counts
from cadesk.analyses.constraints.sentences import variable_name
from cadesk.analyses.inputs.cases.spec import CaseSpec
from cadesk.analyses.inputs.filtering import filtered
from cadesk.base.destinations import EditKey
from cadesk.base.messages import Fix, InputError, NoDataYet, Note, counted, listed, quoted
from cadesk.base.records import record
from cadesk.engine.answers.indicator import Indicator
from cadesk.engine.arrays import Floats, Ints, Mask
from cadesk.engine.weights import effective_size, squared_masses
from cadesk.results.parts.groups import MAX_GROUPS, Grouping, Groupings
from cadesk.results.points import MAX_NAMED_CASES
from cadesk.results.result import Statistic
from cadesk.tables.categories import Categories, row_categories
from cadesk.tables.checks import check_cells
from cadesk.tables.column import Column
from cadesk.tables.table import Table

MAX_WEIGHT = 1e15
EDIT_VARIABLES = Fix("Variables…", opens=EditKey("variables"))
_NAMED_NUMBERS = 30


@record(kw_only=True)
class Cases:
    """`active` and `supplementary` are positions in the table. `weights` belong to the active ones."""

    table: Table
    active: Ints
    supplementary: Ints
    weights: Floats
    notes: tuple[Note, ...]
    weight_name: str = ""
    weight_kind: WeightKind | None = None  # as stated

    @cached_property
    def are_counts(self) -> bool:
        """Whether a weight is a number of cases."""
        return not self.weight_name or weights_are_counts(self.weight_kind, self.weights)

    @property
    def effective_size(self) -> float:
        return effective_size(self.weights, self.are_counts)

    def category_sizes(self, indicator: Indicator) -> Floats:
        """The effective number of active cases in each category."""
        squares = squared_masses(self.weights, self.weights, self.are_counts)
        sums = indicator.sums(np.column_stack([self.weights, squares]))
        return sums[:, 0] ** 2 / sums[:, 1]

    def weight_notes(self) -> list[Note]:
        return weight_notes(self.weight_kind, self.weight_name, self.weights) if self.weight_name else []

    def statistics(self, plural: str) -> list[Statistic]:
        statistics = [Statistic("total", f"Total weight of the {plural}", float(self.weights.sum()))]
        if not self.are_counts:
            statistics.append(
                Statistic("effective_size", f"Effective number of {plural}", self.effective_size)
            )
        return statistics

    def named(self, rows: Ints) -> Categories:
        return row_categories(self.table).take(rows)

    def in_words(self, noun: str) -> str:
        number = counted(len(self.active), noun)
        return f"{number} weighted by {self.weight_name}" if self.weight_name else number

    @property
    def are_many(self) -> bool:
        return len(self.active) > (MAX_NAMED_CASES if self.table.label_columns else _NAMED_NUMBERS)

    def without(self, dropped: Mask, reason: str, *fixes: Fix) -> "Cases":
        """Without these of the active cases."""
        if not dropped.any():
            return self
        note = Note(f"Left out {reason}: {cases_in_words(self.table, self.active[dropped])}.", fixes)
        return replace(
            self, active=self.active[~dropped], weights=self.weights[~dropped], notes=(*self.notes, note)
        )

    def require(self, least: int) -> None:
        if len(self.active) < least:
            reasons = " ".join(note.text for note in self.notes)
            raise NoDataYet(
                f"This analysis needs {least} cases or more, and has {len(self.active)}. {reasons}".strip()
            )

    def groupings(self) -> Groupings:
        """The variables with few enough categories to colour the cases by."""
        found = {}
        for column in self.table.columns:
            if 1 < column.level_count <= MAX_GROUPS and column.level_count < len(self.active):
                codes = partial(known_codes, column, self.active)
                _, keys, labels = column.levels()
                found[column.key] = Grouping(
                    title=self.table.column_label(column),
                    side=0,
                    keys=keys,
                    labels=labels,
                    codes=codes,
                    is_derived=column.is_derived,
                )
        return Groupings(found)


def cases_in_words(table: Table, rows: Ints) -> str:
    return f"{counted(len(rows), 'case')} ({listed(row_categories(table).take(rows).labels)})"


def known_codes(column: Column, rows: Ints) -> Ints:
    """The level of each of these cells, or −1 if it is empty or a missing code."""
    codes = column.levels()[0]
    codes = codes if len(rows) == len(codes) else codes[rows]
    missing = column.missing_levels
    return np.where(np.append(missing, True)[codes], -1, codes) if missing.any() else codes


def columns_of(table: Table, keys: Collection[str]) -> list[Column]:
    """Those that are still in the table, and hold data."""
    return [column for key in keys if (column := table.column(key)) is not None and not column.is_label]


def active_variables(spec: CaseSpec, table: Table, other_roles: Collection[str] = ()) -> list[Column]:
    chosen = table.data_columns if spec.variables is None else columns_of(table, spec.variables)
    return [
        column
        for column in chosen
        if column.key not in other_roles and column.key != spec.weight and (column.name or column.level_count)
    ]


def case_rows(table: Table) -> Mask:
    """Where rows go by number, a blank one before the last is a case that gave no answer."""
    filled = ~table.blank_rows
    return filled if table.label_columns else np.logical_or.accumulate(filled[::-1])[::-1]


def select_cases(spec: CaseSpec, table: Table, supplementary_rows: Sequence[str] = ()) -> Cases:
    rows = row_categories(table)
    notes = []
    is_used = case_rows(table)
    left_out = rows.mask(spec.left_out_rows)
    if left_out.any():
        notes.append(Note(f"Left out as you asked: {cases_in_words(table, np.flatnonzero(left_out))}."))
        is_used &= ~left_out
    passes, about_filter = filtered(table, spec.filter, lambda other: {"filter": other})
    is_used &= passes
    notes += about_filter
    is_supplementary = rows.mask(supplementary_rows) & is_used
    active = np.flatnonzero(is_used & ~is_supplementary)
    weights = _weights(spec.weight, table, active) if spec.weight else np.ones(len(active))
    cases = Cases(
        table=table,
        active=active,
        supplementary=np.flatnonzero(is_supplementary),
        weights=weights,
        notes=tuple(notes),
        weight_name=variable_name(table, spec.weight) if spec.weight else "",
        weight_kind=spec.weight_kind,
    )
    return cases.without(~(weights > 0), "for a weight that is zero or empty")


def _weights(key: str, table: Table, rows: Ints) -> Floats:
    column = table.column(key)
    if column is None:
        raise InputError(
            f"The weight {quoted(variable_name(table, key))} has been deleted.",
            Fix("Use no weights", {"weight": None}),
        )
    check_cells(
        table,
        [column],
        rows,
        (column.is_invalid, "{not_a_number}, so it cannot be a weight."),
        (column.numbers < 0, "the weight {text} is negative."),
        (column.numbers > MAX_WEIGHT, "the weight {text} is too large."),
    )
    return column.numbers[rows]
