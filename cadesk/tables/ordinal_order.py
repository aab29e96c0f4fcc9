"""The order of categories that are the steps of a scale."""

import math
import re
from collections.abc import Sequence
from itertools import pairwise

from cadesk.tables.column import Column
from cadesk.tables.graded_words import graded_order
from cadesk.tables.natural_order import leading_number

_RATING_SCALES = tuple(
    scale.split(",")
    for scale in (
        "none,very low,low,medium,middle,mid,moderate,average,high,very high",
        "absent,none,slight,mild,moderate,marked,severe,very severe,present",
        "never,almost never,rarely,seldom,occasionally,sometimes,often,frequently,usually,very often,always",
        "strongly disagree,disagree,somewhat disagree,neutral,neither,neither agree nor disagree,undecided,"
        "somewhat agree,agree,strongly agree",
        "very dissatisfied,dissatisfied,neutral,satisfied,very satisfied",
        "very poor,very bad,poor,bad,fair,average,good,very good,excellent",
        "very small,small,medium,large,very large",
        "early,middle,late",
        "no,maybe,partly,yes",
        "false,true",
    )
)


def usual_order(labels: Sequence[str]) -> list[str] | None:
    """The labels from lowest to highest, if all are words of one familiar rating scale."""
    for scale in _RATING_SCALES:
        if all(label.casefold() in scale for label in labels):
            return sorted(labels, key=lambda label: scale.index(label.casefold()))
    return graded_order(labels)


def has_meant_order(column: Column, labels: Sequence[str]) -> bool:
    return column.is_ordered or is_spelled_out(labels)


def is_spelled_out(labels: Sequence[str]) -> bool:
    """Whether rising numbers or successive letters give the labels this order."""
    starts = [leading_number(label) for label in labels]
    if not any(map(math.isnan, starts)):
        return starts == sorted(starts)
    if len({re.sub(r"\d+$", "#", label) for label in labels}) == 1:
        return True
    # A, B, C is an order. H, L, M and A, B, O are not.
    is_lettered = len({re.sub(r"\b\w$", "#", label) for label in labels}) == 1
    return is_lettered and all(ord(after[-1]) - ord(before[-1]) == 1 for before, after in pairwise(labels))


def merged_order(runs: Sequence[Sequence[str]]) -> list[str]:
    """The names of several scales in one order, each new one after its predecessor."""
    merged: list[str] = []
    for run in sorted(dict.fromkeys(map(tuple, runs)), key=len, reverse=True):
        at = next((merged.index(name) for name in run if name in merged), len(merged))
        for name in run:
            if name not in merged:
                merged.insert(at, name)
            at = merged.index(name) + 1
    return merged


def is_placeholder(label: str) -> bool:
    """What programs write where a value is lacking."""
    return bool(re.fullmatch(r"<?n/?a>?|nan|null|\.|#[a-z/0]+[!?]|#n/a", label, re.I))


def is_no_answer(label: str) -> bool:
    words = r"do(n.?t| not) know|dk|no (answer|opinion)|refused|not applicable|missing|unknown"
    return is_placeholder(label) or bool(re.fullmatch(words, label, re.I))
