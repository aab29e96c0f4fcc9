"""Numbers as people write them."""

import contextlib
import math
import re
from collections.abc import Iterable, Sequence
from typing import Literal

import numpy as np

from cadesk.base.messages import InputError, quoted
from cadesk.engine.arrays import Floats

DecimalMark = Literal[".", ","]

_SPACES = " \u00a0\u202f\u2009'’"


def _pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    whole = rf"(?:[1-9]\d{{0,2}}(?:[{thousands}{_SPACES}]\d{{3}})+|\d+)"
    return re.compile(rf"[+-]?(?:{whole}(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:[eE][+-]?\d+)?", re.ASCII)


_PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_PLAIN = {
    ".": str.maketrans("", "", "," + _SPACES),
    ",": str.maketrans(",", ".", "." + _SPACES),
}
_TO_ASCII = str.maketrans("−０１２３４５６７８９．，％", "-0123456789.,%")
_LEADING_ZERO = re.compile(r"0\d+")
_SECTION = re.compile(r"\d+(\.(0|[1-9]\d?))?")
_TENTH_SECTION = re.compile(r"\d+\.[123]0")
_MISSING_MARKS = frozenset(("na", "n/a", "<na>", "nan", "null", "."))
_PLAIN_RUN = {mark: re.compile(rf"[0-9eE+{mark}-]*") for mark in ".,"}
_DECISIVE_LEAD = 1000


class AmbiguousNumbers(InputError):
    def __init__(self, example: str) -> None:
        self.readings = {mark: format_number(parse_number(example, mark)) for mark in (".", ",")}
        super().__init__(
            f"{quoted(example)} may mean {self.readings['.']} or {self.readings[',']}, "
            "and no other number settles it.",
            hint="Give the decimal mark with --decimal.",
        )


def parse_number(text: str, decimal: str | None = None) -> float:
    """The finite number that `text` spells, else NaN.

    With no decimal mark given, as in a typed cell, either serves; but 1,234 is refused as ambiguous.
    """
    if text[:1].isalpha():  # most labels, at no cost
        return math.nan
    if decimal is None:
        point, comma = parse_number(text, "."), parse_number(text, ",")
        if math.isnan(point):
            return comma
        return math.nan if "," in text and not math.isnan(comma) else point
    if not text.isascii():
        text = text.translate(_TO_ASCII)
    text = text.strip().removesuffix("%").rstrip()
    if not _PATTERNS[decimal].fullmatch(text):
        return math.nan
    value = float(text.translate(_PLAIN[decimal]))
    return value if math.isfinite(value) else math.nan


def parse_many(texts: Sequence[str], decimal: str) -> Floats:
    """`parse_number` of each text, and several times faster if all are plainly written."""
    if _PLAIN_RUN[decimal].fullmatch("".join(texts)):
        with contextlib.suppress(ValueError):
            values = np.array([float(text.replace(",", ".") or "nan") for text in texts])
            return np.where(np.isinf(values), np.nan, values)
    return np.array([parse_number(text, decimal) for text in texts])


def format_number(value: float) -> str:
    """The shortest text that reads back as the same number."""
    return "" if math.isnan(value) else repr(float(value) + 0.0).removesuffix(".0")


def has_code(texts: Iterable[str]) -> bool:
    """01 is a label: as a number it could not be told from 1."""
    return any(map(_LEADING_ZERO.fullmatch, texts))


def are_sections(texts: Sequence[str]) -> bool:
    """Whether these are codes such as 1.1, 1.2 … 1.10, two of which would be the same number."""
    if not all(_SECTION.fullmatch(text) for text in texts if text[:1].isdigit()):
        return False
    known = set(texts)
    return any(text[:-1] in known for text in filter(_TENTH_SECTION.fullmatch, texts))


def is_missing_mark(text: str) -> bool:
    """What R, pandas, SAS and databases write in place of a number."""
    return text.lower() in _MISSING_MARKS


def why_not_a_number(text: str) -> str:
    point, comma = parse_number(text, "."), parse_number(text, ",")
    if not (math.isnan(point) or math.isnan(comma)):
        return f"{quoted(text)} may mean {format_number(point)} or {format_number(comma)}: type one of these"
    return f"{quoted(text)} is not a number"


def parse_numbers(words: Sequence[str]) -> tuple[float, ...]:
    """Raises InputError at the first word that is not a number."""
    numbers = tuple(map(parse_number, words))
    for word, number in zip(words, numbers, strict=True):
        if math.isnan(number):
            raise InputError(f"{why_not_a_number(word)}.")
    return numbers


def detect_decimal(texts: Iterable[str], presumed: DecimalMark | None = None) -> DecimalMark:
    """One decimal mark for all these cells. `presumed` decides when no cell does."""
    votes = {".": 0, ",": 0}
    ambiguous = ""
    for text in texts:
        if "," not in text and "." not in text:
            continue
        point, comma = (not math.isnan(parse_number(text, mark)) for mark in ".,")
        if point and comma:
            ambiguous = ambiguous or text
        elif point or comma:
            votes["." if point else ","] += 1
            if abs(votes["."] - votes[","]) > _DECISIVE_LEAD:
                break
    if any(votes.values()):
        return "," if votes[","] > votes["."] else "."
    if presumed or not ambiguous:
        return presumed or "."
    raise AmbiguousNumbers(ambiguous)
