"""Telling tables and analyses of one name apart by a number."""

import itertools
import re
from collections.abc import Iterable


def unnumbered(name: str) -> str:
    return re.sub(r" \(\d{1,2}\)$", "", name)


def unused_name(name: str, taken: Iterable[str]) -> str:
    names = set(taken)
    numbered = (f"{unnumbered(name)} ({number})" for number in itertools.count(2))
    return next(candidate for candidate in itertools.chain([name], numbered) if candidate not in names)
