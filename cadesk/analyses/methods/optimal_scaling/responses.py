"""The subjects' stages on each attribute, given as categories or as probabilities."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property, partial
from itertools import compress

import numpy as np

from cadesk.analyses.inputs.cases.coding import (
    MISSING,
    Answer,
    Coding,
    answer_categories,
    code_answers,
    doubts,
    missing_question,
)
from cadesk.analyses.inputs.cases.selection import EDIT_VARIABLES, Cases, active_variables, select_cases
from cadesk.analyses.methods.optimal_scaling.spec import ScalingSpec
from cadesk.base.destinations import EditKey
from cadesk.base.messages import Fix, InputError, NoDataYet, Note, Question, joined, listed, quoted
from cadesk.base.records import record
from cadesk.engine.answers.indicator import Indicator
from cadesk.engine.arrays import Floats, Ints, Mask
from cadesk.tables.categories import Categories, column_categories, is_missing_key
from cadesk.tables.checks import cell_error, check_cells, invalid_cells
from cadesk.tables.column import Column
from cadesk.tables.editing.variables import order_categories
from cadesk.tables.ordinal_order import has_meant_order, is_no_answer, usual_order
from cadesk.tables.table import Table

MAX_CATEGORIES = 500
# Thirds typed as 0.33 add up to 0.99.
SUM_TOLERANCE = 0.0101


@record(kw_only=True)
class Responses:
    cases: Cases
    attributes: Categories
    categories: Categories
    indicator: Indicator
    notes: tuple[Note, ...]

    @cached_property
    def owners(self) -> Ints:
        return np.array([self.attributes.index[owner] for owner in self.categories.owners])

    @cached_property
    def is_stage(self) -> Mask:
        """Not so for a category of missing observations."""
        return _are_stages(self.categories)

    def observed(self, indicator: Indicator) -> Floats:
        """How many attributes each subject has a stage of."""
        if self.is_stage.all():
            return indicator.answered()
        return indicator.scores(self.is_stage[:, None] * 1.0)[:, 0]

    def indicator_of(self, table: Table, rows: Ints) -> tuple[Indicator, list[tuple[int, str]]]:
        """The responses in any table that has columns of the same names. Also the unknown ones."""
        columns = column_categories(table, table.columns)
        where = f"To score {quoted(table.name)}, the scale"

        def column(label: str) -> Column:
            return table.columns[columns.index[columns.key(label, where)]]

        if self.indicator.shares is not None:
            return _probabilities(table, list(map(column, self.categories.labels)), self.categories, rows), []
        found = list(map(column, self.attributes.labels))
        places = self._places(found)
        coding = Coding(
            columns=found,
            variables=self.attributes,
            categories=self.categories,
            places=places,
            totals=np.zeros(0),
        )
        return coding.indicator(rows), coding.unseen(rows)

    def _places(self, columns: Sequence[Column]) -> list[Ints]:
        """For each attribute's column, the category of each level or −1; and last that of empty cells."""
        exact = {part: at for at, part in enumerate(self.categories.parts)}
        # A stage still matches in another letter case, or after it was merged into “A + B”.
        loose = {
            (name, piece.casefold()): at
            for at, (name, label) in enumerate(self.categories.parts)
            for piece in label.split(" + ")
        }
        loose |= {(name, label.casefold()): at for at, (name, label) in enumerate(self.categories.parts)}
        places = []
        for name, column in zip(self.attributes.labels, columns, strict=True):
            _, _, labels = column.levels()
            found = [exact.get((name, label), loose.get((name, label.casefold()), -1)) for label in labels]
            place = np.array([*found, -1])
            if (name, MISSING) in exact:
                place[np.append(column.missing_levels, True)] = exact[name, MISSING]
            places.append(place)
        return places


def _are_stages(categories: Categories) -> Mask:
    return np.array([not is_missing_key(key) for key in categories.keys], bool)


def look_like_probabilities(columns: Sequence[Column]) -> bool:
    return len(columns) > 3 and all("=" in column.name for column in columns)


def probability_categories(table: Table, columns: Sequence[Column]) -> tuple[Categories, Categories]:
    """The categories of columns named attribute=category, attribute by attribute; and the attributes."""
    entries = []
    for column in columns:
        if "=" in column.name:
            attribute, name = (part.strip() for part in column.name.split("=", 1))
            entries.append(
                Answer(key=column.key, owner=f"attribute {attribute}", variable=attribute, name=name)
            )
    attributes = {entry.owner: entry.variable for entry in entries}
    entries.sort(key=lambda entry: list(attributes).index(entry.owner))
    return answer_categories(entries, table), Categories(list(attributes), list(attributes.values()))


def read_responses(spec: ScalingSpec, table: Table) -> Responses:
    columns = active_variables(spec, table)
    cases = select_cases(spec, table, spec.supplementary_rows)
    cases.require(2)
    read: Callable[[Cases, list[Column]], Responses]
    if spec.input == "categories":
        read = partial(_from_categories, missing_is_category=spec.missing == "category")
    elif spec.missing == "category":
        raise InputError(
            "With probabilities, a missing attribute cannot have a score of its own.",
            Fix("Use the other attributes", {"missing": "reweight"}),
        )
    else:
        read = _from_probabilities
    responses = read(cases, columns)
    is_observed = responses.observed(responses.indicator) > 0
    if not is_observed.all():
        responses = read(cases.without(~is_observed, "for having no observation"), columns)
    return responses


def _check_size(attributes: Categories, categories: Categories) -> None:
    if len(attributes) < 2:
        raise NoDataYet(
            "A scale needs two or more attributes, each with two or more categories.", EDIT_VARIABLES
        )
    if len(categories) > MAX_CATEGORIES:
        raise InputError(
            f"The attributes have {len(categories):,} categories, and a scale may have {MAX_CATEGORIES}.",
            EDIT_VARIABLES,
        )


def _from_categories(cases: Cases, columns: list[Column], missing_is_category: bool) -> Responses:
    table = cases.table
    if look_like_probabilities(columns):
        fix = Fix("They are probabilities", {"input": "probabilities"})
        raise Question(
            "The columns are named like attribute=category. Are they probabilities?", fix, hint="Set “input”."
        )
    notes = doubts(table, columns, ())
    coding = code_answers(cases, columns, missing_is_category)
    is_constant = np.bincount(coding.owners[_are_stages(coding.categories)]) < 2
    if is_constant.any():
        names = listed(coding.variables.take(is_constant).labels)
        notes.append(Note(f"Left out for having one category: {names}."))
        varying = list(compress(coding.columns, ~is_constant))
        coding = code_answers(cases, varying, missing_is_category)
    _check_size(coding.variables, coding.categories)
    stages = replace(coding, categories=coding.categories.take(_are_stages(coding.categories)))
    notes += [
        *coding.notes,
        *missing_question(stages, is_no_answer, "stages of the scale"),
        *_order_notes(stages),
    ]
    return Responses(
        cases=cases,
        attributes=coding.variables,
        categories=coding.categories,
        indicator=coding.indicator(cases.active),
        notes=tuple(notes),
    )


def _ordered(orders: dict[str, list[str]], table: Table) -> Table:
    for key, labels in orders.items():
        table = order_categories(table, key, labels)
    return table


def _order_notes(coding: Coding) -> list[Note]:
    stages = {
        owner: [coding.categories.parts[at][1] for at in own]
        for owner, own in coding.categories.by_owner().items()
    }
    doubtful = {
        column.key: stages[column.key]
        for column in coding.columns
        if not has_meant_order(column, stages[column.key])
        and usual_order(stages[column.key]) != stages[column.key]
    }
    if not doubtful:
        return []
    usual = {key: order for key, labels in doubtful.items() if (order := usual_order(labels))}
    fixes = [
        Fix("Order them…", opens=EditKey("variables")),
        Fix("It is right", mend=partial(_ordered, doubtful)),
    ]
    if usual:
        example = next(iter(usual.values()))
        fixes.insert(0, Fix(f"Use {example[0]} … {example[-1]}", mend=partial(_ordered, usual)))
    orders = "; ".join(list(dict.fromkeys(" < ".join(labels) for labels in doubtful.values()))[:3])
    names = listed(map(coding.variables.label, doubtful))
    return [
        Note(
            f"The categories of {names} are in alphabetical order only: {orders}. Is that their order?",
            tuple(fixes),
            is_question=True,
        )
    ]


def _from_probabilities(cases: Cases, columns: list[Column]) -> Responses:
    table = cases.table
    if unnamed := [table.column_label(column) for column in columns if "=" not in column.name]:
        raise InputError(
            f"Columns of probabilities are named attribute=category, but not {listed(unnamed)}.",
            EDIT_VARIABLES,
        )
    categories, attributes = probability_categories(table, columns)
    _check_size(attributes, categories)
    in_order = [column for key in categories.keys if (column := table.column(key))]
    indicator = _probabilities(table, in_order, categories, cases.active)
    assert indicator.shares is not None
    is_unused = indicator.shares.sum(axis=1) == 0
    if is_unused.any():
        unused = categories.take(is_unused)
        kept = _from_probabilities(cases, [column for column in columns if column.key not in unused.index])
        return replace(kept, notes=(Note(f"Dropped, because no subject has them: {listed(unused.labels)}."),))
    if single := [attributes.label(owner) for owner, own in categories.by_owner().items() if len(own) < 2]:
        raise InputError(
            f"An attribute needs two or more categories, unlike {joined(map(quoted, single))}.",
            EDIT_VARIABLES,
        )
    return Responses(cases=cases, attributes=attributes, categories=categories, indicator=indicator, notes=())


def _probabilities(table: Table, columns: list[Column], categories: Categories, rows: Ints) -> Indicator:
    """An attribute with no entry is missing. Beside other entries, an empty cell is 0."""
    is_used = np.isin(np.arange(table.height), rows)[:, None]
    values = table.matrix(columns)
    check_cells(
        table,
        columns,
        rows,
        (invalid_cells(table, columns), "{not_a_number}."),
        ((values < 0) | (values > 1), "{text} is not a probability between 0 and 1."),
    )
    shares: Floats = np.nan_to_num(values)
    for own in categories.by_owner().values():
        sums = shares[:, own].sum(axis=1, keepdims=True)
        is_given = ~np.isnan(values[:, own]).all(axis=1, keepdims=True)
        faulty = is_used & is_given & (np.abs(sums - 1) > SUM_TOLERANCE)
        if faulty.any():
            name = quoted(categories.parts[own[0]][0]).replace("{", "{{").replace("}", "}}")
            cause = f"the probabilities of {name} add up to {sums[faulty][0]:.4g}, not to 1."
            raise cell_error(table, [columns[own[0]]], faulty, cause)
        shares[:, own] /= np.where(sums > 0, sums, 1)
    codes = np.broadcast_to(np.arange(len(columns))[:, None], (len(columns), len(rows)))
    return Indicator(codes, len(columns), shares[rows].T)
