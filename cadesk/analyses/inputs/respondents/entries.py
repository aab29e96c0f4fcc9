"""What each line of the table adds to each category of a side."""

from collections.abc import Sequence

import numpy as np

from cadesk.analyses.base.crossing import Coding, Cross
from cadesk.analyses.inputs.respondents.sides import CROSS_TABULATE, crossed_variables, shared_answers
from cadesk.base.changes import changed
from cadesk.base.messages import Fix, InputError, Note, Question, listed, quoted
from cadesk.base.records import record
from cadesk.engine.arrays import Floats, Ints, Mask
from cadesk.tables.categories import combined_categories
from cadesk.tables.checks import MAX_VALUE, cell_error, check_cells
from cadesk.tables.column import NO_TEXT, Column
from cadesk.tables.numbers import format_number
from cadesk.tables.ordinal_order import usual_order
from cadesk.tables.recognition.answer_lists import SEPARATORS
from cadesk.tables.recognition.tick_boxes import (
    cells_with,
    given_answers,
    holds_ticks,
    unclear_cells,
    usual_ticks,
)
from cadesk.tables.table import Table

MAX_ENTRIES = 20_000_000


@record(kw_only=True)
class Entries:
    """For each entry: its line, the position of its variable, its category, and its amount.

    Ticks and numbers have no `codes`: their variable says where they go. An unknown number is NaN.
    """

    lines: Ints
    variables: Ints
    codes: Ints | None = None
    amounts: Floats | None = None


def check_entries(count: int) -> None:
    if count > MAX_ENTRIES:
        raise InputError(
            f"This cross-tabulation has {count:,} answers to add up, past the limit of {MAX_ENTRIES:,}. "
            "Use fewer variables, or filter the cases.",
            CROSS_TABULATE,
        )


class EntryReader:
    """Reads the `used` lines of a table for a cross. What it assumes goes into `notes`."""

    def __init__(self, cross: Cross, table: Table, used: Mask) -> None:
        self._cross = cross
        self._table = table
        self._used = used
        self._lines = np.flatnonzero(used)
        self.notes: list[Note] = []

    def memberships(self, keys: Sequence[str], coding: Coding) -> Entries:
        """The categories that each line is in."""
        variables = crossed_variables(self._table, keys)
        if coding == "cases":
            return Entries(lines=self._lines, variables=np.zeros_like(self._lines), codes=self._lines)
        if coding == "ticks":
            return self._ticks(variables)
        if coding == "answers":
            return self._answers(variables)
        sets = [variables] if coding == "nested" else [[variable] for variable in variables]
        lines = []
        codes = []
        start = 0
        for together in sets:
            own, categories = combined_categories(self._table, together)
            lines.append(np.flatnonzero(self._used & (own != NO_TEXT)))
            codes.append(start + own[lines[-1]].astype(np.int64))
            start += len(categories)
        return _joined(lines, codes)

    def _ticks(self, variables: list[Column]) -> Entries:
        stated = self._stated_ticks(variables)
        for variable in () if stated else variables:
            unclear = unclear_cells(variable) & self._used
            if unclear.any():
                raise self._unclear_tick(variable, unclear)
        answers = [stated or usual_ticks(variable) for variable in variables]
        lines = [
            np.flatnonzero(self._used & cells_with(variable, own))
            for variable, own in zip(variables, answers, strict=True)
        ]
        words = list(dict.fromkeys(answer for own in answers for answer in own))
        if words:
            self.notes.append(Note(f"Counted as a tick: {listed(words)}."))
        return _joined(lines)

    def _stated_ticks(self, variables: list[Column]) -> list[str]:
        """By label, so that an answer counts in every column."""
        keys = set(self._cross.ticked)
        levels = (pair for variable in variables for pair in zip(*variable.levels()[1:], strict=True))
        return list(dict.fromkeys(label for key, label in levels if key in keys)) if keys else []

    def _unclear_tick(self, variable: Column, unclear: Mask) -> InputError:
        _, keys, labels = variable.levels()
        candidates = given_answers(variable) if variable.level_count == 2 else usual_ticks(variable)
        fixes = []
        for answer in candidates:
            cross = changed(self._cross, ticked=(keys[labels.index(answer)],))
            fixes.append(Fix(f"{quoted(answer)} is a tick", {"cross": cross}))
        return cell_error(
            self._table,
            [variable],
            unclear[:, None],
            "{text} is not plainly a tick or a no. Which answers count as ticks?",
            *fixes,
            CROSS_TABULATE,
            hint="List them under “ticked” in “cross”.",
            kind=Question,
        )

    def _answers(self, variables: list[Column]) -> Entries:
        from scipy.sparse import csr_array

        answers = shared_answers(tuple(variables), self._cross.separator)
        if answers.separator:
            name = SEPARATORS.get(answers.separator, quoted(answers.separator)).lower()
            self.notes.append(Note(f"The answers in a cell are parted at each {name}."))
        lines: list[Ints] = []
        codes = []
        for variable in variables:
            if variable.is_numeric and self._cross.separator != "":
                cause = (
                    "{text} was read as one number. If it lists answers, put “;” between them in the file."
                )
                check_cells(self._table, [variable], self._lines, (variable.numbers % 1 > 0, cause))
            level_codes, _, labels = variable.levels()
            lists = [sorted(set(answers.within.get(label, ()))) for label in labels]
            starts = np.cumsum([0, *map(len, lists)])
            members = np.array([answer for one in lists for answer in one], int)
            shape = len(lists), len(answers.categories)
            by_level = csr_array((np.ones(len(members), bool), members, starts), shape=shape)
            answered = np.flatnonzero(self._used & ~variable.is_empty)
            check_entries(sum(map(len, lines)) + int(np.diff(starts)[level_codes[answered]].sum()))
            places, own = by_level[level_codes[answered]].nonzero()
            lines.append(answered[places])
            codes.append(own)
        return _joined(lines, codes)

    def numbers(self, keys: Sequence[str]) -> Entries:
        """An entry for every line and variable."""
        variables = crossed_variables(self._table, keys)
        check_entries(len(self._lines) * len(variables))
        values = self._values(variables)
        if "doubled" not in self._cross.codings:
            self._check(
                variables, values < 0, "{text} is negative, and a table to be mapped cannot hold that."
            )
        return Entries(
            lines=np.tile(self._lines, len(variables)),
            variables=np.repeat(np.arange(len(variables)), len(self._lines)),
            amounts=values[self._lines].ravel("F"),
        )

    def doubled(self, keys: Sequence[str]) -> tuple[Entries, Floats]:
        """How far each rating lies above the bottom of the scale, and how far below its top."""
        entries = self.numbers(keys)
        variables = crossed_variables(self._table, keys)
        values = self._values(variables)
        low, high = self._scale(values)
        self._check(variables, (values < low) | (values > high[:, None]), "{text} is outside the scale.")
        assert entries.amounts is not None
        above = Entries(lines=entries.lines, variables=entries.variables, amounts=entries.amounts - low)
        return above, high[entries.lines] - entries.amounts

    def _scale(self, values: Floats) -> tuple[float, Floats]:
        """Its bottom, and its top for each line."""
        if self._cross.out_of:
            (base,) = crossed_variables(self._table, [self._cross.out_of])
            unknown = np.isnan(base.numbers)[:, None]
            self._check([base], unknown, "this needs the number that the row’s counts are out of.")
            return 0.0, base.numbers
        if self._cross.scale:
            low, high = self._cross.scale
        else:
            known = values[~np.isnan(values)]
            if not len(known) or known.min() == known.max():
                raise InputError("The ratings are all the same, or empty.", CROSS_TABULATE)
            low, high = float(known.min()), float(known.max())
            ends = f"{format_number(low)} to {format_number(high)}"
            self.notes.append(Note(f"The scale is taken to run from {ends}, as the ratings do."))
        return low, np.full(len(values), high)

    def _values(self, variables: list[Column]) -> Floats:
        """(lines, variables). Ticks are 1 and 0, and the steps of a scale in words are 1, 2, 3…"""
        are_words = not any(variable.holds_numbers for variable in variables)
        if all(map(holds_ticks, variables)) and (are_words or "doubled" in self._cross.codings):
            return np.column_stack([_as_ones(variable) for variable in variables])
        steps = _steps(variables) if are_words else None
        if steps:
            note = Note(f"The answers are scored 1 to {len(steps)}: {' < '.join(steps)}.")
            self.notes += [] if note in self.notes else [note]
            return np.column_stack([_scored(variable, steps) for variable in variables])
        self._check(variables, np.column_stack([one.is_invalid for one in variables]), "{not_a_number}.")
        values = self._table.matrix(variables)
        self._check(variables, np.abs(values) > MAX_VALUE, "{text} is too large to compute with.")
        return values

    def _check(self, variables: list[Column], faulty: Mask, cause: str) -> None:
        check_cells(self._table, variables, self._lines, (faulty, cause))


def _joined(lines: Sequence[Ints], codes: Sequence[Ints] = ()) -> Entries:
    """From the lines, and any codes, of each variable."""
    variables = np.repeat(np.arange(len(lines)), list(map(len, lines)))
    return Entries(
        lines=np.concatenate(lines), variables=variables, codes=np.concatenate(codes) if codes else None
    )


def _as_ones(variable: Column) -> Floats:
    """Where a no has a word of its own, an empty cell is unknown."""
    ticks = usual_ticks(variable)
    ones = cells_with(variable, ticks).astype(float)
    has_no = len(given_answers(variable)) > len(ticks)
    return np.where(variable.is_empty, np.nan, ones) if has_no else ones


def _steps(variables: list[Column]) -> list[str] | None:
    """The answers from lowest to highest, if their order was chosen or is a familiar one."""
    runs = [given_answers(variable) for variable in variables]
    fullest = max(runs, key=len)
    if all(variable.is_ordered for variable in variables):
        return fullest if all(set(run) <= set(fullest) for run in runs) else None
    return usual_order(list(dict.fromkeys(answer for run in runs for answer in run)))


def _scored(variable: Column, steps: list[str]) -> Floats:
    """A variable whose order was reversed is scored from the other end."""
    codes, _, labels = variable.levels()
    places = [steps.index(answer) for answer in given_answers(variable)]
    if variable.is_ordered and places == sorted(places, reverse=True) and len(places) > 1:
        steps = steps[::-1]
    scores = [steps.index(label) + 1 if label in steps else np.nan for label in labels]
    return np.where(variable.is_empty, np.nan, np.append(scores, np.nan)[codes])
