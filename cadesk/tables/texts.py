"""Keys and labels of very many rows, each made only when it is read."""

import unicodedata
from collections.abc import Callable, Collection, Iterator, Sequence
from itertools import chain
from typing import Any

import numpy as np

from cadesk.engine.arrays import Ints, Mask

# Up to here a list is cheap to make, and faster to read.
MAX_LISTED = 20_000


class LazyTexts(Sequence[str]):
    def __init__(self, numbers: Ints, spell: Callable[[int], str]) -> None:
        self.numbers = numbers
        self.spell = spell

    def __len__(self) -> int:
        return len(self.numbers)

    def __getitem__(self, at: Any) -> Any:
        if isinstance(at, slice):
            return list(map(self.spell, self.numbers[at].tolist()))
        return self.spell(int(self.numbers[at]))

    def __iter__(self) -> Iterator[str]:
        starts = range(0, len(self), MAX_LISTED)
        return chain.from_iterable(self[start : start + MAX_LISTED] for start in starts)


def composed(text: str) -> str:
    """An accented letter can be stored as one character or as two, and looks the same either way."""
    return text if text.isascii() else unicodedata.normalize("NFC", text)


def spelled(numbers: Ints, spell: Callable[[int], str]) -> Sequence[str]:
    texts = LazyTexts(numbers, spell)
    return texts if len(numbers) > MAX_LISTED else texts[:]


def taken(texts: Sequence[str], chosen: Mask | Ints) -> Sequence[str]:
    if isinstance(texts, LazyTexts):
        return spelled(texts.numbers[chosen], texts.spell)
    return [texts[at] for at in np.arange(len(texts))[chosen].tolist()]


def among(keys: Sequence[str], chosen: Collection[str]) -> Mask:
    """Which keys are chosen. Lazy keys are row ids, so they are compared as numbers."""
    if not chosen:
        return np.zeros(len(keys), bool)
    if isinstance(keys, LazyTexts):
        return np.isin(keys.numbers, [int(key) for key in chosen if key.isdecimal()])
    wanted = frozenset(chosen)
    return np.fromiter(map(wanted.__contains__, keys), bool, len(keys))


def repeated(text: str, times: int) -> Sequence[str]:
    return LazyTexts(np.zeros(times, np.int8), lambda _: text)
