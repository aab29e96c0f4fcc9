"""The natural order of labels: numbers by value, and “item 2” before “item 10”."""

import math
import re
from collections.abc import Callable, Sequence

import numpy as np

from cadesk.base.progress import let_others_run
from cadesk.engine.arrays import Ints
from cadesk.tables.numbers import parse_number

# Two points make it a section number, such as 1.10.2.
_LEADING_NUMBER = re.compile(r"[-+−]?(?:[0-9]{1,18}(?:\.[0-9]{1,18}(?![.0-9]))?|\.[0-9]{1,18})")
_DIGITS = re.compile(r"[0-9]{1,18}")
_STEM = re.compile(r"([A-Za-z][A-Za-z _#-]*)?")
_STEP = 4096


def leading_number(label: str) -> float:
    """The number that a label such as “−2 very bad” starts with, or NaN."""
    found = _LEADING_NUMBER.match(label)
    return float(found[0].replace("−", "-")) if found else np.nan


def _by_length(run: re.Match[str]) -> str:
    """Led by a control character that rises with their count, digits sort by value, and before any letter."""
    digits = run[0].lstrip("0")
    return chr(2 + len(digits)) + digits


def natural_key(label: str) -> tuple[bool, float, str]:
    """Whether it holds words, the number that it is or starts with, and its text."""
    number = parse_number(label, ".")
    if not math.isnan(number):
        return False, number, label
    start = leading_number(label)
    words = _DIGITS.sub(_by_length, label.casefold())
    return True, math.inf if math.isnan(start) else start, f"{words}\x01{label}"


def _serial_numbers(labels: Sequence[str], step: Callable[[], None]) -> Ints | None:
    """The numbers of ids such as R1, R2, R3, if all the labels are like that."""
    stem = labels[0].rstrip("0123456789")
    if not _STEM.fullmatch(stem):
        return None
    serial = re.compile(re.escape(stem) + "[0-9]{1,15}")
    numbers = np.empty(len(labels), np.int64)
    for start in range(0, len(labels), _STEP):
        step()
        let_others_run()
        part = labels[start : start + _STEP]
        if not all(map(serial.fullmatch, part)):
            return None
        numbers[start : start + _STEP] = [int(label.removeprefix(stem)) for label in part]
    return numbers


def natural_order(labels: Sequence[str], step: Callable[[], None] = lambda: None) -> Ints:
    """The positions that sort `labels`. On a million, `sorted` would hold the GIL for seconds."""
    serials = _serial_numbers(labels, step) if len(labels) > _STEP else None
    if serials is not None:
        order = np.argsort(serials)
        if np.diff(serials[order]).all():
            return order
    keys = [np.empty(len(labels), kind) for kind in (bool, float, np.dtypes.StringDType())]
    for start in range(0, len(labels), _STEP):
        step()
        let_others_run()
        part = slice(start, start + _STEP)
        for key, values in zip(keys, zip(*map(natural_key, labels[part]), strict=True), strict=True):
            key[part] = values
    has_words, numbers, texts = keys
    order = np.argsort(texts, kind="stable")
    return order[np.lexsort((numbers[order], has_words[order]))]
