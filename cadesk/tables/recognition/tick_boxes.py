"""Columns of ticks, as survey programs write the answers to “tick all that apply”."""

from collections.abc import Collection

import numpy as np

from cadesk.engine.arrays import Mask
from cadesk.tables.column import Column
from cadesk.tables.numbers import is_missing_mark
from cadesk.tables.recognition.ticks import is_tick

_YES = frozenset((
    "1", "y", "yes", "true", "on", "selected", "checked", "ticked", "chosen", "mentioned",
    "quoted", "ja", "j", "genannt", "ausgewählt", "oui", "cité", "si", "sí", "sì", "sim", "tak", "да",
))  # fmt: skip
_NO = frozenset((
    "0", "-", "–", "☐", "n", "no", "false", "off", "not selected", "unselected", "unchecked", "not checked",
    "not ticked", "not chosen", "not mentioned", "not quoted", "nein", "nicht genannt", "nicht gewählt",
    "non", "non cité", "não", "nee", "nej", "nie", "нет",
))  # fmt: skip
_MOST_ANSWERS = 50
_MOST_WITH_TYPOS = 6
_MOST_UNCLEAR = 0.25


def says_yes(answer: str) -> bool:
    return answer.casefold() in _YES or is_tick(answer)


def says_no(answer: str) -> bool:
    return answer.casefold() in _NO or answer.startswith("NO TO:") or is_missing_mark(answer)


def given_answers(column: Column) -> list[str]:
    """The labels of the levels that are not missing codes."""
    labels = column.levels()[2]
    return [label for label, is_missing in zip(labels, column.missing_levels, strict=True) if not is_missing]


def own_word(column: Column) -> str | None:
    """The option's own text or code, where a ticked cell holds that and any other nothing or 0."""
    if column.level_count > _MOST_ANSWERS:
        return None
    answers = given_answers(column)
    words = [answer for answer in answers if not says_no(answer)]
    # Beside a plain “No”, one other answer could as well be “Don’t know”.
    has_plain_no = any(answer.casefold() in _NO - {"0", "-", "–"} for answer in answers)
    if len(words) != 1 or says_yes(words[0]) or has_plain_no:
        return None
    return words[0]


def usual_ticks(column: Column) -> list[str]:
    """The answers in this column that are plainly ticks."""
    word = own_word(column)
    return [word] if word else list(filter(says_yes, given_answers(column)))


def cells_with(column: Column, answers: Collection[str]) -> Mask:
    codes, _, labels = column.levels()
    is_wanted = np.array([label in answers for label in labels], bool) & ~column.missing_levels
    return np.append(is_wanted, False)[codes]


def unclear_cells(column: Column) -> Mask:
    """Those that hold neither a tick nor a no."""
    ticks = usual_ticks(column)
    unclear = {answer for answer in given_answers(column) if answer not in ticks and not says_no(answer)}
    return cells_with(column, unclear)


def holds_ticks(column: Column) -> bool:
    """Whether it looks like one option of a question. A column that is the same throughout does not."""
    if column.is_derived or not 0 < column.level_count <= 4:
        return False
    ticks = usual_ticks(column)
    answers = given_answers(column)
    if not all(answer in ticks or says_no(answer) for answer in answers):
        return False
    if column.is_numeric and own_word(column) and "0" in answers:
        return False  # a count that happens to be 0 or 3
    return not cells_with(column, ticks).all()


def resembles_ticks(column: Column) -> bool:
    """Also an option that nobody or everybody ticked, and one with a few typos or “Don’t know”s."""
    if column.is_derived or column.level_count > _MOST_WITH_TYPOS:
        return False
    if holds_ticks(column) or not column.level_count:
        return True
    answers = given_answers(column)
    return any(map(says_yes, answers)) and bool(unclear_cells(column).mean() <= _MOST_UNCLEAR)
