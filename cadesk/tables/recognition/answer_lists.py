"""Cells that list several answers, such as “Tea, Milk”."""

import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

from cadesk.tables.column import Column
from cadesk.tables.recognition.tick_boxes import given_answers

SEPARATORS = {";": "Semicolon", ",": "Comma", "|": "Bar", "\n": "New line", "/": "Slash", " ": "Space"}
MAX_LISTS = 50_000
_SAMPLED_LISTS = 2000
_MOST_OPTIONS = 200


def _pieces(text: str, separator: str) -> list[str]:
    """A separator within brackets is part of an answer: “Juice (apple, orange)”."""
    pieces = re.split(rf"{re.escape(separator)}(?![^(]*\))", text) if ")" in text else text.split(separator)
    return [piece.strip() for piece in pieces if piece.strip()]


def split_answers(lists: Sequence[str], separator: str | None) -> list[list[str]]:
    """The answers in each of these texts.

    Forms join answers with commas though an answer may hold one too. So two pieces that only ever come
    together, in that order, are one answer.
    """
    if not separator:
        return [[text] for text in lists]
    split = [_pieces(text, separator) for text in lists]
    if separator != ",":
        return split
    following: dict[str, set[str]] = defaultdict(set)
    preceding: dict[str, set[str]] = defaultdict(set)
    for pieces in split:
        for first, second in pairwise(["", *pieces, ""]):
            following[first].add(second)
            preceding[second].add(first)
    joined = []
    for pieces in split:
        answers = pieces[:1]
        for first, second in pairwise(pieces):
            is_one = following[first] == {second} and preceding[second] == {first}
            if is_one and not (first.isdecimal() and second.isdecimal()):
                answers[-1] += f", {second}"
            else:
                answers.append(second)
        joined.append(answers)
    return joined


def list_separator(lists: Sequence[str]) -> str | None:
    """What parts the answers, if these texts are lists. “Paris, France” is none: France never comes first."""
    sample = lists[:_SAMPLED_LISTS]
    for separator in SEPARATORS:
        split = split_answers(sample, separator)
        several = [answers for answers in split if len(answers) > 1]
        options = {answer for answers in split for answer in answers}
        # Spaces and slashes are in many a single answer, so there the options must be few beside the lists.
        if separator in " /" and len(options) >= len(sample):
            continue
        if separator == " " and not all(option.isdecimal() for option in options):
            continue
        leading = {answers[0] for answers in split if answers}
        free = [answers for answers in several if leading.intersection(answers[1:])]
        if several and 2 * len(free) >= len(several) and len(options) <= _MOST_OPTIONS:
            return separator
    return None


def holds_lists(column: Column) -> bool:
    if not 2 < len(column.categories) <= MAX_LISTS:
        return False
    answers = given_answers(column)
    separator = list_separator(answers)
    if separator in (None, "/"):  # dates, and cases between two categories, have slashes too
        return False
    return sum(separator in answer for answer in answers) > 1
