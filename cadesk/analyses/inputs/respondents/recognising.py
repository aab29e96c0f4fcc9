"""The tables of mentions that a file of respondents can give, found from its names and cells."""

import re
from collections.abc import Iterator, Sequence
from itertools import combinations, groupby

import numpy as np

from cadesk.analyses.base.crossing import Coding, Cross, Keys
from cadesk.analyses.inputs.respondents.sides import grid_names, shared_answers
from cadesk.base.changes import changed
from cadesk.base.messages import counted
from cadesk.base.records import record
from cadesk.tables.column import Column
from cadesk.tables.recognition.answer_lists import holds_lists
from cadesk.tables.recognition.grids import grid_splitter, largest_grid, stem_of
from cadesk.tables.recognition.tick_boxes import given_answers, holds_ticks, own_word, resembles_ticks
from cadesk.tables.table import Table

_RESPONDENT = re.compile(
    r"(respondent|resp|response|participant|panel+ist|person|subject|case|user|customer|befragter?)"
    r"[ _.]?(id|no|nr|number)?|id|pid|uuid|serial|record|lfdn"
)
_WAVE = re.compile(r"(survey[ _.]?)?(wave|welle|vague|ola|year|quarter|month|period|round|time[ _.]?point)")
_WEIGHT = re.compile(r"((final|case|person)[ _.]?)?(weight|wt|wgt|wght|gewicht|poids|peso)")
_SURVEY_WEIGHT = re.compile(
    r"(sampl(e|ing)|survey|design|analysis|population|post-?stratification|raking|rim)[ _.]?(weight|wt|wgt)s?"
    r"|[pd]weight|anweight|pspwght|perwt|weighting( factor)?|gewichtung(sfaktor)?|pond[eé]ration"
)
_LEAST_RESPONDENTS = 10
_LEAST_TICKS = 3
_MOST_WAVES = 24
_MOST_GROUPS = 300
_MOST_CODES = 12
_MOST_COLUMNS = 5000
_MOST_SLOTS = 50


@record(kw_only=True)
class Found:
    """`is_sure` means that the table is of little use in any other way."""

    title: str
    cross: Cross
    is_sure: bool


def _named(table: Table, pattern: re.Pattern[str]) -> Iterator[Column]:
    return (column for column in table.columns if pattern.fullmatch(column.name.casefold()))


def wave_column(table: Table) -> Column | None:
    return next((one for one in _named(table, _WAVE) if 1 < one.level_count <= _MOST_WAVES), None)


def weight_column(table: Table) -> Column | None:
    """One that is called a survey's weight; or just a weight, which may be in kilos unless it averages 1."""
    for column in table.columns:
        names = column.name.casefold(), column.description.casefold()
        is_sure = any(map(_SURVEY_WEIGHT.fullmatch, names))
        if not (column.is_numeric and (is_sure or any(map(_WEIGHT.fullmatch, names)))):
            continue
        known = column.numbers[~np.isnan(column.numbers)]
        if len(known) and 0 <= known.min() < known.max() and (is_sure or 0.5 < known.mean() < 2):
            return column
    return None


def respondent_column(table: Table) -> Column | None:
    """One that names respondents who have several lines each."""
    for column in _named(table, _RESPONDENT):
        if _LEAST_RESPONDENTS <= column.level_count < (~column.is_empty).sum():
            return column
    return None


def tables_of_mentions(table: Table) -> list[Found]:
    """The surest first."""
    if table.height < _LEAST_RESPONDENTS or len(table.columns) > _MOST_COLUMNS:
        return []
    respondent = respondent_column(table)
    others = (respondent, wave_column(table), weight_column(table))
    columns = [column for column in table.columns if column not in others and not column.is_derived]
    ticks = [column for column in columns if resembles_ticks(column)]
    lists = [column for column in columns if holds_lists(column)]
    # A last mention that few gave holds one word among blanks, as a column of ticks does.
    slots = _slots([column for column in columns if column not in lists])
    taken = {*ticks, *lists, *slots}
    ticks = [column for column in ticks if column not in slots]
    groups = [column for column in columns if column not in taken and _holds_groups(table, column)]
    found = list(_grids(table, ticks, lists))
    if groups:
        group = _likeliest_group(groups, respondent, wave_column(table))
        is_long = respondent is not None and _varies_within(group, respondent)
        in_grid = {key for one in found for key in one.cross.columns}
        for run in _runs(table, [column for column in ticks if column.key not in in_grid]):
            title = counted(len(run), "column") + " of ticks"
            found.append(_against(table, group, run, "ticks", title, is_long or _has_only_ticks(run)))
        for column in lists:
            if column.key not in in_grid:
                title = f"the answers in {table.column_label(column)}"
                found.append(_against(table, group, [column], "answers", title, is_long or len(columns) == 2))
        if slots:
            title = f"the answers in {counted(len(slots), 'column')}"
            found.append(_against(table, group, slots, "answers", title, is_long))
        found += _one_line_each(table, groups, respondent) if len(columns) == len(groups) else []
    key = respondent.key if respondent else None
    found = [
        Found(title=one.title, cross=changed(one.cross, respondent=key), is_sure=one.is_sure) for one in found
    ]
    return sorted(found, key=lambda one: not one.is_sure)


def counts_by_wave(table: Table) -> Cross | None:
    """For tables of counts that stand one below the other, with a column that names the wave."""
    wave = wave_column(table)
    words = [column for column in table.columns if column is not wave and not column.holds_numbers]
    numbers = [column for column in table.columns if column is not wave and column.holds_numbers]
    if wave is None or len(words) != 1 or not numbers or any((one.numbers < 0).any() for one in numbers):
        return None
    is_repeated = 1 < words[0].level_count <= 0.6 * table.height
    if not (is_repeated and len(numbers) > 1 and _are_distinct_together([wave, words[0]])):
        return None
    return Cross(rows=_keys(words), columns=_keys(numbers), columns_as="counts")


def _keys(columns: Sequence[Column]) -> Keys:
    return tuple(column.key for column in columns)


def _against(
    table: Table, group: Column, columns: list[Column], coding: Coding, title: str, is_sure: bool
) -> Found:
    cross = Cross(rows=(group.key,), columns=_keys(columns), columns_as=coding)
    return Found(title=f"{table.column_label(group)} by {title}", cross=cross, is_sure=is_sure)


def _holds_groups(table: Table, column: Column) -> bool:
    """Numbers can be codes, but those seldom start at 0 as counts do."""
    if column.is_numeric and ((column.numbers < 1).any() or (column.numbers % 1 > 0).any()):
        return False
    most = _MOST_CODES if column.is_numeric else _MOST_GROUPS
    return 1 < column.level_count <= min(most, table.height / 2)


def _are_distinct_together(columns: Sequence[Column]) -> bool:
    codes = np.column_stack([column.levels()[0] for column in columns])
    return len(np.unique(codes, axis=0)) == len(codes)


def _varies_within(column: Column, respondent: Column) -> bool:
    pairs = respondent.levels()[0].astype(np.int64) * (column.level_count + 1) + column.levels()[0]
    return len(np.unique(pairs)) > 1.5 * respondent.level_count


def _likeliest_group(groups: list[Column], respondent: Column | None, wave: Column | None) -> Column:
    """What each of a respondent's lines is about; or else the first with enough categories for a map."""
    for column in groups:
        naming = list(filter(None, (respondent, column, wave)))
        if respondent and _varies_within(column, respondent) and _are_distinct_together(naming):
            return column
    return min(groups, key=lambda column: (column.level_count < 3, column.is_numeric))


def _runs(table: Table, ticks: list[Column]) -> list[list[Column]]:
    """Neighbouring columns whose names start alike, the longest run first."""
    runs = []
    for _, pairs in groupby(enumerate(ticks), key=lambda pair: table.position(pair[1]) - pair[0]):
        run = _trimmed([column for _, column in pairs])
        questions = [list(own) for _, own in groupby(run, key=lambda column: stem_of(column.name))]
        runs += questions if max(map(len, questions), default=0) >= _LEAST_TICKS else [run]
    return sorted(filter(_are_options, runs), key=len, reverse=True)


def _trimmed(run: list[Column]) -> list[Column]:
    """At its ends, a column that is the same for everyone is more likely about the interview."""
    varied = [at for at, column in enumerate(run) if column.level_count > 1 or holds_ticks(column)]
    return run[varied[0] : varied[-1] + 1] if varied else []


def _are_ticks(columns: list[Column]) -> bool:
    """Counts of rare things resemble ticks too, so among numbers most must be nothing but 0 and 1."""
    filled = [column for column in columns if column.level_count]
    clear = [column for column in filled if holds_ticks(column) or not column.is_numeric]
    return len(clear) > 0.75 * len(filled)


def _are_options(run: list[Column]) -> bool:
    """An option's own word is in no other column. One that is in several is just an answer to them all."""
    words = list(filter(None, map(own_word, run)))
    return len(run) >= _LEAST_TICKS and _are_ticks(run) and len(set(words)) == len(words)


def _has_only_ticks(run: list[Column]) -> bool:
    """Then those who did not tick gave no answer, and multiple correspondence analysis has nothing to map."""
    return all(len(given_answers(column)) <= 1 for column in run)


def _grids(table: Table, ticks: list[Column], lists: list[Column]) -> Iterator[Found]:
    """Ticks under names with two parts; or a column for each attribute that lists the brands."""
    described = largest_grid([column.description for column in ticks])
    named = largest_grid([column.name for column in ticks])
    grid = [ticks[at] for at in max(described, named, key=len)]
    texts = grid_names(table, grid)
    names = tuple(texts[column.key] for column in grid)
    splitter = grid_splitter(names)
    if splitter and _are_ticks(grid):
        starts, ends = map(set, zip(*filter(None, map(splitter, names)), strict=True))
        # Q1_1 to Q3_4 may as well be three questions of four options each, and Bead A to Pot F are types.
        has_words = not all(part[-1].isdecimal() or len(part) == 1 for part in ends)
        yield Found(
            title=f"A grid of ticks, {len(ends)} by {len(starts)}",
            cross=Cross(rows_as="name_ends", columns=_keys(grid), columns_as="ticks"),
            is_sure=has_words and len(grid) >= 6,
        )
    options = [set(shared_answers((column,), None).categories.labels) for column in lists]
    alike = [column for column, own in zip(lists, options, strict=True) if _overlap(own, options[0])]
    if len(alike) > 1:
        yield Found(
            title=f"{counted(len(alike), 'question')} by the answers listed",
            cross=Cross(rows_as="names", columns=_keys(alike), columns_as="answers"),
            is_sure=len(alike) > 2,
        )


def _overlap(first: set[str], second: set[str]) -> bool:
    return 2 * len(first & second) > max(len(first), len(second))


def _slots(columns: list[Column]) -> list[Column]:
    """First, second and third mentions: neighbours with the same answers, which no case gives twice."""
    best: list[Column] = []
    run: list[Column] = []
    for column in columns:
        if not (run and _follows(run, column)):
            run = []
        if run or 2 < column.level_count <= _MOST_GROUPS:
            run = [*run, column]
        if len(run) > max(len(best), 1):
            best = run
    # If everyone fills every column, these are rankings or separate questions.
    return best if best and (best[-1].is_empty & ~best[0].is_empty).any() else []


def _follows(run: list[Column], column: Column) -> bool:
    """A later mention is given only after the earlier one. The last ones may have very few answers."""
    if not 0 < column.level_count <= _MOST_GROUPS or len(run) >= _MOST_SLOTS:
        return False
    known = {answer for earlier in run for answer in given_answers(earlier)}
    own = set(given_answers(column))
    if 2 * len(own & known) < len(own) or (run[-1].is_empty & ~column.is_empty).any():
        return False
    answered = np.flatnonzero(~column.is_empty)[:500].tolist()
    repeats = any(earlier.text(row) == column.text(row) for earlier in run for row in answered)
    return (len(run) > 1 or len(answered) >= _LEAST_RESPONDENTS) and not repeats


def _one_line_each(table: Table, groups: list[Column], respondent: Column | None) -> list[Found]:
    """A line for each mention, which names the respondent, the brand and the attribute."""
    if respondent is None or not 2 <= len(groups) <= 6:
        return []
    varying = [column for column in groups if not column.is_numeric and _varies_within(column, respondent)]
    return [
        Found(
            title=f"{table.column_label(first)} by {table.column_label(second)}",
            cross=Cross(rows=(first.key,), columns=(second.key,)),
            is_sure=len(varying) == 2,
        )
        for first, second in combinations(varying[:3], 2)
    ]
