"""Forming sets of variables."""

import itertools
import re
from collections.abc import Sequence

from cadesk.analyses.constraints.kinds import Keys
from cadesk.tables.categories import Categories


def sets_in_runs(keys: Sequence[str], lengths: Sequence[int]) -> list[Keys]:
    """Consecutive variables, in runs whose lengths repeat."""
    every_start = itertools.accumulate(itertools.cycle(lengths), initial=0)
    starts = list(itertools.takewhile(lambda at: at < len(keys), every_start))
    return [tuple(keys[start:end]) for start, end in itertools.pairwise([*starts, len(keys)])]


def _stem(label: str) -> str:
    """A name without its last number, or else without its last word."""
    stem, count = re.subn(r"\d+(?=\D*$)", "", label)
    stem = stem if count else re.sub(r"[ _.-][^ _.-]+$", "", label)
    return re.sub(r"[ _.-]+((r|rater|judge|copy|lag)[ _.-]*)?$", "", stem, flags=re.I) or stem


def sets_by_name(variables: Categories) -> dict[str, Keys]:
    found: dict[str, Keys] = {}
    for key, label in zip(variables.keys, variables.labels, strict=True):
        found[_stem(label)] = (*found.get(_stem(label), ()), key)
    return found


def common_start(names: list[str]) -> str:
    agreeing = itertools.takewhile(lambda letters: len(set(letters)) == 1, zip(*names, strict=False))
    return "".join(letters[0] for letters in agreeing).strip(" _.-")
