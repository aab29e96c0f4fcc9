"""Variables of categories, coded as the columns of an indicator matrix."""

from collections.abc import Callable, Collection, Sequence
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from cadesk.analyses.inputs.cases.selection import EDIT_VARIABLES, Cases
from cadesk.base.destinations import BinVariable
from cadesk.base.messages import Fix, Note, Question, listed, quoted
from cadesk.base.records import record
from cadesk.engine.answers.indicator import Indicator
from cadesk.engine.arrays import Floats, Ints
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


@record(kw_only=True)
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
        code_type = small_codes(np.zeros(0, int), len(self.categories)).dtype
        codes = np.empty((len(self.columns), len(rows)), code_type)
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


class Answer(NamedTuple):
    """A category's key and name, with the key (`owner`) and the name of its variable."""

    key: str
    owner: str
    variable: str
    name: str

    @property
    def label(self) -> str:
        return f"{self.variable}={self.name}"


def answer_categories(entries: Sequence[Answer], table: Table) -> Categories:
    return Categories(
        keys=[entry.key for entry in entries],
        labels=[entry.label for entry in entries],
        parts=[(entry.variable, entry.name) for entry in entries],
        variables=("Variable", "Category"),
        retired=table.retired,
        owners=[entry.owner for entry in entries],
    )


def _entries(table: Table, column: Column) -> list[Answer]:
    """One for each level, and a last for the missing answers."""
    _, keys, labels = column.levels()
    owner = column.key
    name = table.column_label(column)
    return [
        Answer(key=key, owner=owner, variable=name, name=label)
        for key, label in zip([*keys, missing_key(column)], [*labels, MISSING], strict=True)
    ]


def every_category(table: Table, among: Sequence[Column] | None = None) -> Categories:
    """What a constraint can name, whether or not it takes part."""
    among = table.data_columns if among is None else among
    columns = [column for column in among if column.level_count <= MAX_LEVELS]
    return answer_categories([entry for column in columns for entry in _entries(table, column)], table)


def is_measurement(column: Column) -> bool:
    count = column.level_count
    has_fractions = (
        count > FEW_VALUES
        and column.values is not None
        and bool((np.nan_to_num(column.values[:1000]) % 1).any())
    )
    return (column.is_numeric and count > MANY_VALUES) or has_fractions


def doubts(
    table: Table, columns: Sequence[Column], on_one_scale: Collection[str], beside: Sequence[Column] = ()
) -> list[Note]:
    """Questions about columns that are unlikely to be categories. Raises before a large one is coded.

    Any other variables that stay when one is left out are `beside` them.
    """
    notes = []
    for column in columns:
        count = column.level_count
        name = quoted(table.column_label(column))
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
        others = tuple(other.key for other in (*columns, *beside) if other is not column)
        fixes.insert(0, Fix("Leave it out", {"variables": others}))
        if count > (MAX_LEVELS if column.key in on_one_scale else MAX_DOUBTFUL_LEVELS):
            raise Question(text, *fixes, hint="Leave it out of “variables”, or name it in “labels”.")
        if column.key not in on_one_scale:
            notes.append(Note(text, tuple(fixes)))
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
    table = cases.table
    places = []
    totals = []
    coded = []
    entries: list[Answer] = []
    unused: list[str] = []
    empty: list[str] = []
    is_weighted = (cases.weights != 1).any()
    is_everyone = len(cases.active) == table.height
    for column in columns:
        levels = column.levels()[0]
        own = _entries(table, column)
        levels = levels if is_everyone else levels[cases.active]
        sums = _level_sums(levels, len(own), cases.weights if is_weighted else None)
        is_missing = np.append(column.missing_levels, True)
        sums[-1] = sums[is_missing].sum()
        is_kept = (sums > 0) & ~is_missing
        if not is_kept.any():
            empty.append(table.column_label(column))
            continue
        unused += [own[at].label for at in np.flatnonzero(~is_kept & ~is_missing)]
        is_kept[-1] = missing_is_category and sums[-1] > 0
        place = np.where(is_kept, len(entries) + np.cumsum(is_kept) - 1, -1)
        place[is_missing] = place[-1]
        entries += [own[at] for at in np.flatnonzero(is_kept)]
        coded.append(column)
        places.append(place)
        totals += sums[is_kept].tolist()
    notes = spelling_notes(table, columns)
    if empty:
        notes.append(Note(f"Left out for holding no answers: {listed(empty)}."))
    if unused:
        notes.append(Note(f"Dropped, because no active case chose them: {listed(unused)}."))
    categories = answer_categories(entries, table)
    return Coding(
        columns=coded,
        variables=column_categories(table, coded),
        categories=categories,
        places=places,
        totals=np.array(totals, float),
        notes=tuple(notes),
    )
