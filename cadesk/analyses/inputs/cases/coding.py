"""Variables of categories, coded as the columns of an indicator matrix."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from cadesk.analyses.inputs.cases.selection import EDIT_VARIABLES, Cases
from cadesk.base.destinations import BinVariable
from cadesk.base.messages import Fix, Note, Question, listed, quoted
from cadesk.engine.arrays import Floats, Ints
from cadesk.engine.indicator import Indicator
from cadesk.tables.categories import Categories, column_categories, missing_key
from cadesk.tables.column import NO_TEXT, Column, small_codes
from cadesk.tables.editing.variables import set_missing, spelling_notes
from cadesk.tables.table import Table

MISSING = "(missing)"
MAX_LEVELS = 2000
# A column that looks like an identifier or a measurement gets a question; past this, a refusal.
MAX_DOUBTFUL_LEVELS = 200
MANY_VALUES = 20
FEW_VALUES = 9  # a scale of five in half steps
_MOST_COMPARED_LEVELS = 9  # up to here, comparing bytes is faster than a tally


@dataclass(frozen=True)
class Coding:
    """`places[j]` takes a level of variable j to its category or −1. Its last entry is for empty cells."""

    columns: Sequence[Column]
    variables: Categories
    categories: Categories
    places: Sequence[Ints]
    totals: Floats
    notes: tuple[Note, ...] = ()

    @cached_property
    def owners(self) -> Ints:
        return np.array([self.variables.index[owner] for owner in self.categories.owners], int)

    def indicator(self, rows: Ints) -> Indicator:
        codes = np.empty(
            (len(self.columns), len(rows)), small_codes(np.zeros(0, int), len(self.categories)).dtype
        )
        for at, (column, place) in enumerate(zip(self.columns, self.places, strict=True)):
            levels = column.levels()[0]
            codes[at] = place.astype(codes.dtype).take(levels if len(rows) == len(levels) else levels[rows])
        return Indicator(codes, len(self.categories))

    def unseen(self, rows: Ints) -> list[tuple[int, str]]:
        """The answers in these rows that no active case gave, each with its row."""
        found = []
        for name, column, place in zip(self.variables.labels, self.columns, self.places, strict=True):
            codes, _, labels = column.levels()
            lost = rows[(place[codes[rows]] < 0) & ~column.is_empty[rows]]
            found += [(row, f"{name}={labels[codes[row]]}") for row in lost.tolist()]
        return found


def answer_categories(entries: Sequence[tuple[str, str, str, str]], table: Table) -> Categories:
    """From each category's key, its variable's key and name, and its own name."""
    return Categories(
        [key for key, _, _, _ in entries],
        [f"{variable}={name}" for _, _, variable, name in entries],
        parts=[(variable, name) for _, _, variable, name in entries],
        variables=("Variable", "Category"),
        retired=table.retired,
        owners=[owner for _, owner, _, _ in entries],
    )


def _entries(table: Table, column: Column) -> list[tuple[str, str, str, str]]:
    """One for each level, and a last for the missing answers."""
    _, keys, labels = column.levels()
    name = table.column_label(column)
    return [
        (key, column.key, name, label)
        for key, label in zip([*keys, missing_key(column)], [*labels, MISSING], strict=True)
    ]


def every_category(table: Table) -> Categories:
    """What a constraint can name, whether or not it takes part."""
    columns = [column for column in table.data_columns if column.level_count <= MAX_LEVELS]
    return answer_categories([entry for column in columns for entry in _entries(table, column)], table)


def is_measurement(column: Column) -> bool:
    count = column.level_count
    has_fractions = (
        count > FEW_VALUES
        and column.values is not None
        and bool((np.nan_to_num(column.values[:1000]) % 1).any())
    )
    return (column.is_numeric and count > MANY_VALUES) or has_fractions


def doubts(table: Table, columns: Sequence[Column], on_one_scale: Collection[str]) -> list[Note]:
    """Questions about columns that are unlikely to be categories. Raises before a large one is coded."""
    notes = []
    for column in columns:
        count, name = column.level_count, quoted(table.column_label(column))
        fixes = [EDIT_VARIABLES]
        if is_measurement(column):
            text = (
                f"{name} has {count:,} different numbers, and each would be a category. "
                "Is it a measurement or an identifier?"
            )
            fixes.insert(0, Fix("Bin it…", opens=BinVariable(column.key)))
        elif count >= 8 and (count == table.height or (count > MANY_VALUES and 2 * count > table.height)):
            text = f"{name} has {count:,} different values in {table.height:,} cases. Is it an identifier?"
        elif count > MAX_LEVELS:
            text = f"{name} has {count:,} categories, and a variable may have {MAX_LEVELS:,}."
        else:
            continue
        others = tuple(other.key for other in columns if other is not column)
        fixes.insert(0, Fix("Leave it out", {"variables": others}))
        if count > (MAX_LEVELS if column.key in on_one_scale else MAX_DOUBTFUL_LEVELS):
            raise Question(text, *fixes, hint="Leave it out of “variables”, or name it in “labels”.")
        notes += [] if column.key in on_one_scale else [Note(text, tuple(fixes))]
    return notes


def _made_missing(labels: dict[str, list[str]], table: Table) -> Table:
    for key, own in labels.items():
        table = set_missing(table, key, own, is_missing=True)
    return table


def missing_question(coding: Coding, is_suspect: Callable[[str], bool], taken_as: str) -> list[Note]:
    found: dict[str, list[str]] = {}
    for owner, (_, name) in zip(coding.categories.owners, coding.categories.parts, strict=True):
        if is_suspect(name):
            found.setdefault(owner, []).append(name)
    names = listed(dict.fromkeys(name for own in found.values() for name in own))
    fix = Fix("Count as missing", mend=partial(_made_missing, found))
    text = f"These are taken as {taken_as}: {names}. Are they missing answers?"
    return [Note(text, (fix,))] if found else []


def _level_sums(levels: Ints, count: int, weights: Floats | None) -> Floats:
    """The weight of each level, and last that of the empty cells."""
    if weights is None and count <= _MOST_COMPARED_LEVELS:
        return np.array([np.count_nonzero(levels == level) for level in (*range(count - 1), NO_TEXT)])
    return np.roll(np.bincount(levels + np.intp(1), weights, count), -1)


def code_answers(cases: Cases, columns: Sequence[Column], missing_is_category: bool) -> Coding:
    table, places, totals, coded = cases.table, [], [], []
    entries: list[tuple[str, str, str, str]] = []
    unused: list[str] = []
    empty: list[str] = []
    is_weighted, is_everyone = (cases.weights != 1).any(), len(cases.active) == table.height
    for column in columns:
        levels, own = column.levels()[0], _entries(table, column)
        levels = levels if is_everyone else levels[cases.active]
        sums = _level_sums(levels, len(own), cases.weights if is_weighted else None)
        is_missing = np.append(column.missing_levels, True)
        sums[-1] = sums[is_missing].sum()
        is_kept = (sums > 0) & ~is_missing
        if not is_kept.any():
            empty.append(table.column_label(column))
            continue
        unused += [f"{own[at][2]}={own[at][3]}" for at in np.flatnonzero(~is_kept & ~is_missing)]
        is_kept[-1] = missing_is_category and sums[-1] > 0
        place = np.where(is_kept, len(entries) + np.cumsum(is_kept) - 1, -1)
        place[is_missing] = place[-1]
        entries += [own[at] for at in np.flatnonzero(is_kept)]
        coded.append(column)
        places.append(place)
        totals += sums[is_kept].tolist()
    notes = spelling_notes(table, columns)
    for labels, reason in (
        (empty, "Left out for holding no answers"),
        (unused, "Dropped, because no active case chose them"),
    ):
        notes += [Note(f"{reason}: {listed(labels)}.")] if labels else []
    categories = answer_categories(entries, table)
    return Coding(
        coded, column_categories(table, coded), categories, places, np.array(totals, float), tuple(notes)
    )
