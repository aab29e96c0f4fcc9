"""Which columns only identify the rows. Files, pasted text and DataFrames are all judged here."""

import re
from enum import IntEnum
from functools import lru_cache

import numpy as np

from cadesk.engine.arrays import Floats
from cadesk.tables.column import Column
from cadesk.tables.numbers import parse_number
from cadesk.tables.recognition.totals import named_as_totals
from cadesk.tables.table import MAX_COLUMNS, Table

_SAMPLED_ROWS = 200
_COMPARED_COLUMNS = 12
_MOST_CODES = 3  # that stand before the names of the rows
# Fewer rows than this can rise, or be all different, by chance.
_MANY_ROWS = 8
_CODE_NAME = re.compile(
    r"\b(id|ids|identifier|code|c[oó]digo|codice|kennziffer|schlüssel|serial|fips|zip|postcode|plz)$"
    r"|^(id|code|c[oó]digo)\b|^(case|resp|respondent|subject|sample|site|plot|user|obs|hh|p|geo)id$"
    r"|^(idno|seqn|lfdn|casenum|rownames?|unnamed 0)$"
)
_UNIT = (
    r"(case|respondent|subject|participant|person|patient|pupil|student|household|record|row|obs|"
    r"observation|object|item|unit|sample|specimen|site|plot|station|quadrat|relev[eé]|transect|grave|"
    r"context|label|group|index|fall|probe|proband|lfd)"
)
_NUMBER = r"(no|nr|num|number|nummer|num[eé]ro)"
_TIME = r"year|jahr|ann[eé]e|a[nñ]o|date|wave"
_UNIT_NAME = re.compile(rf"{_UNIT}( ?{_NUMBER})?|{_NUMBER}|{_TIME}")
_YES = ("yes", "si", "sí", "sì")
_MOTHUR = ["label", "Group", "numOtus"]


class Evidence(IntEnum):
    """How much speaks for a column being an identifier. From LIKELY on, it is not analysed unasked."""

    NONE = 0
    WEAK = 1
    LIKELY = 2
    SURE = 3


def evidence(table: Table, column: Column) -> Evidence:
    """Goes by the column's name, its place and its first cells."""
    if _is_mothur(table) and column.name in _MOTHUR:
        return Evidence.SURE
    if not _is_of_numbers(column):
        return _text_evidence(table, column)
    numbers = _first_numbers(column)
    numbers = numbers[~np.isnan(numbers)]
    # A row of totals has no code, or a word in its place.
    if len(numbers) < max(min(table.height, _SAMPLED_ROWS) * 0.7, 2) or (numbers < 0).any():
        return Evidence.NONE
    position = table.position(column)
    if position == 0:
        strength = _first_column_evidence(table, column, numbers)
    else:
        strength = _later_column_evidence(table, column, numbers)
    may_precede_names = position < _MOST_CODES and not holds_words(table.columns[0])
    names = _names_before_numbers(table) if may_precede_names else None
    if names is not None and position < table.position(names):
        is_code = strength or not column.is_numeric or (np.diff(numbers) >= 0).all()
        return max(strength, Evidence.LIKELY if is_code else Evidence.WEAK)
    return strength


def code_columns(table: Table) -> dict[Column, Evidence]:
    """The columns among the data that may be identifiers."""
    leading = table.data_columns[: _MOST_CODES + 1]
    candidates = [
        column
        for column in table.data_columns
        if not column.is_derived and (column in leading or _starts_by_counting(column) or _is_code(column))
    ]
    found = {column: evidence(table, column) for column in candidates}
    if found.get(table.columns[0]) == Evidence.WEAK and not table.label_columns:
        # That was weighed when the labels were chosen.
        del found[table.columns[0]]
    return {column: strength for column, strength in found.items() if strength}


def unanalysed_codes(table: Table) -> list[Column]:
    """Those that a new analysis leaves out."""
    return [column for column, strength in code_columns(table).items() if strength >= Evidence.LIKELY]


def names_each_row(table: Table, column: Column) -> bool:
    """Unlike a factor, such as sex or region, whose values come again."""
    return column.level_count > max(0.9 * (table.height - column.is_empty.sum()), 1)


def holds_words(column: Column) -> bool:
    return bool(len(column)) and not _is_of_numbers(column)


def naming_column(table: Table) -> Column | None:
    """The one column that names the rows best, if any clearly does."""
    if len(table.columns) < 2 or (len(table.label_columns) > 1 and not _is_mothur(table)):
        return None
    if _is_mothur(table):
        return table.columns[1]
    first = table.columns[0]
    if holds_words(first):
        is_name = table.height > 2 and not first.is_ordered and names_each_row(table, first)
        return first if is_name else None
    names = _names_before_numbers(table)
    if names is not None:
        return names
    strength = evidence(table, first)
    if strength and names_each_row(table, first):  # a doubt about it is for the analysis to weigh
        return first if strength >= Evidence.LIKELY else None
    words = [column for column in table.columns[1:] if not column.is_numeric]
    is_sole = len(words) == 1 and len(table.columns) > 2 and _are_names(table, words[0])
    return words[0] if is_sole else None


def _are_names(table: Table, column: Column) -> bool:
    is_distinct = table.height > 2 and column.level_count == table.height
    return is_distinct and not column.is_ordered and holds_words(column)


def _names_before_numbers(table: Table) -> Column | None:
    """Statistics offices start each row with codes, then give its name, and then only numbers."""
    for position, column in enumerate(table.columns[: _MOST_CODES + 1]):
        if holds_words(column):
            following = table.columns[position + 1 :]
            is_last = len(following) > 1 and all(other.is_numeric for other in following)
            return column if is_last and _are_names(table, column) else None
        if np.nan_to_num(_first_numbers(column) % 1).any():
            break
    return None


def _is_mothur(table: Table) -> bool:
    """A “shared” file starts with the cut-off, the sample and the number of OTUs."""
    names = [column.name for column in table.columns[:4]]
    return _MOTHUR in (names[:3], names[1:])


def _first_column_evidence(table: Table, column: Column, numbers: Floats) -> Evidence:
    others = _other_numbers(table, column)
    is_named = _is_code(column) or _is_unit(table, column) or _is_blank_corner(table, column)
    if (numbers % 1).any():  # doses or depths, beside counts
        is_apart = len(others) > 1 and not np.nan_to_num(others % 1).any()
        return Evidence.WEAK if is_named or (is_apart and _are_distinct(numbers)) else Evidence.NONE
    if not _are_distinct(numbers):
        return Evidence.WEAK if is_named else Evidence.NONE
    if column.codes is not None and named_as_totals([column.text(len(column) - 1)]).any():
        return Evidence.SURE
    is_sorted = len(numbers) > 2 and (_rise(numbers) or _rise(-numbers))
    is_unlike = not _is_within(numbers, others)
    if is_named:
        is_numbering = is_sorted or _rise(numbers) or _count_up(np.sort(numbers))
        return Evidence.SURE if is_numbering or is_unlike or not column.name else Evidence.LIKELY
    if _are_serial(numbers):
        return Evidence.LIKELY
    if _is_ranking(numbers, others):
        return Evidence.NONE
    return Evidence.WEAK if is_sorted or is_unlike else Evidence.NONE


def _later_column_evidence(table: Table, column: Column, numbers: Floats) -> Evidence:
    if (numbers % 1).any():
        return Evidence.NONE
    is_long = len(numbers) >= _MANY_ROWS
    if not _are_distinct(numbers):  # such as the number of the survey itself
        is_constant = is_long and numbers.min() == numbers.max() > 1
        return Evidence.SURE if is_constant and _is_code(column) else Evidence.NONE
    if is_long and table.position(column) == 1 and _is_row_numbering(table.columns[0]):
        strength = _first_column_evidence(table, column, numbers)
        if strength >= Evidence.LIKELY and column.name and not _is_time(column):
            return strength
    is_leading = column is table.data_columns[0]
    is_unlike = not _is_within(numbers, _other_numbers(table, column))
    if _is_code(column) or _is_unit(table, column):
        return _named_evidence(column, numbers, is_leading, is_unlike)
    if not column.is_numeric and numbers.max() > 100:  # written with leading zeros
        return Evidence.LIKELY
    if _is_ranking(numbers, _other_numbers(table, column)):
        return Evidence.NONE
    if _are_serial(numbers):
        return Evidence.LIKELY if is_leading else Evidence.WEAK
    is_suspect = len(numbers) > 4 and (_count_up(numbers) or (is_unlike and _rise(numbers)))
    return Evidence.WEAK if is_leading and is_suspect else Evidence.NONE


def _named_evidence(column: Column, numbers: Floats, is_leading: bool, is_unlike: bool) -> Evidence:
    """A name alone is too little after the first column: ID is also Idaho, and patients can be counted."""
    is_code = _is_code(column)
    is_long = len(numbers) >= _MANY_ROWS
    if _are_serial(numbers) or (len(numbers) > 3 and _count_up(numbers)):
        return Evidence.SURE if (is_leading or is_code) and not _is_time(column) else Evidence.LIKELY
    if is_unlike and is_code and is_leading:
        return Evidence.SURE
    if is_unlike and ((is_code and (is_long or _rise(numbers))) or (is_leading and _rise(numbers))):
        return Evidence.LIKELY
    return Evidence.WEAK if is_leading and (is_code or is_long) else Evidence.NONE


def _text_evidence(table: Table, column: Column) -> Evidence:
    if column.is_ordered or table.height < 3 or column.level_count < table.height:
        return Evidence.NONE
    if table.height >= _MANY_ROWS and _is_code(column):
        return Evidence.SURE
    following = table.columns[table.position(column) + 1 :]
    preceding = table.columns[1 : table.position(column)]
    is_in_stub = column is _names_before_numbers(table) or not any(other.is_numeric for other in preceding)
    is_before_numbers = len(following) > 1 and all(other.is_numeric for other in following)
    return Evidence.SURE if is_in_stub and is_before_numbers else Evidence.NONE


def _words(name: str) -> str:
    """“SampleID”, “sample_id” and “Sample ID.” are all “sample id”."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name.replace("#", " no "))
    return " ".join(re.findall(r"[^\W_]+", spaced)).lower()


def _is_code(column: Column) -> bool:
    return _is_code_name(column.name)


@lru_cache(maxsize=MAX_COLUMNS)  # each solution asks about every name again
def _is_code_name(name: str) -> bool:
    return bool(_CODE_NAME.search(_words(name)))


def _is_unit(table: Table, column: Column) -> bool:
    name = _words(column.name)
    if name == "no" and any(_words(other.name) in _YES for other in table.columns):
        return False
    return bool(_UNIT_NAME.fullmatch(name))


def _is_time(column: Column) -> bool:
    return bool(re.fullmatch(_TIME, _words(column.name)))


def _is_row_numbering(column: Column) -> bool:
    """As R and pandas put it before the table's own first column."""
    return column.is_label and not column.name and _is_of_numbers(column)


def _is_blank_corner(table: Table, column: Column) -> bool:
    return not column.name and any(other.name for other in table.columns)


def _is_of_numbers(column: Column) -> bool:
    if column.is_numeric:
        return True
    count = min(len(column), _SAMPLED_ROWS)
    filled = sum(bool(column.text(row)) for row in range(count))
    return bool(2 * np.count_nonzero(~np.isnan(_first_numbers(column))) > filled)


def _first_numbers(column: Column) -> Floats:
    """Without parsing every one of a million labels."""
    if column.values is not None:
        return column.values[:_SAMPLED_ROWS]
    return np.array([parse_number(column.text(row)) for row in range(min(len(column), _SAMPLED_ROWS))])


def _other_numbers(table: Table, column: Column) -> Floats:
    """The first cells (columns, rows) of some other columns of numbers."""
    nearby = table.columns[: _COMPARED_COLUMNS + 1]
    return np.array([_first_numbers(one) for one in nearby if one.is_numeric and one is not column])


def _starts_by_counting(column: Column) -> bool:
    values = column.values
    if values is None or len(values) < 3:
        return False
    first, second, third = values[:3].tolist()
    return bool(first + 1 == second and second + 1 == third)


def _are_distinct(numbers: Floats) -> bool:
    return len(np.unique(numbers)) == len(numbers)


def _rise(numbers: Floats) -> bool:
    return bool((np.diff(numbers) > 0).all())


def _count_up(numbers: Floats) -> bool:
    """Cases may have been taken out, which leaves some gaps."""
    return len(numbers) > 2 and _rise(numbers) and bool((np.diff(numbers) == 1).mean() > 0.6)


def _are_serial(numbers: Floats) -> bool:
    """Running numbers, or long ones that go up more evenly than amounts do."""
    if len(numbers) >= _MANY_ROWS and _count_up(numbers):
        return True
    if len(numbers) < 4 or numbers[0] < 1000 or not _rise(numbers):
        return False
    return _count_up(numbers) or len(np.unique(np.diff(numbers))) == 1


def _is_within(numbers: Floats, others: Floats) -> bool:
    """Whether these are of the same size as the numbers beside them."""
    known = others[~np.isnan(others)]
    return bool(len(known) and known.min() / 2 <= np.median(numbers) <= 2 * known.max())


def _is_ranking(numbers: Floats, others: Floats) -> bool:
    """Whether most other columns hold the same numbers in another order."""
    alike = sum(np.array_equal(np.sort(other), np.sort(numbers)) for other in others)
    return 2 * alike > len(others)
