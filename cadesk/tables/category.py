"""A category, and a column's list of them. A million identifiers must not cost a million objects."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np

from cadesk.base.records import record
from cadesk.engine.arrays import Floats, Ints, Mask, frozen
from cadesk.tables.numbers import is_missing_mark, parse_number

MAX_UNPACKED = 1000
_STEP = 20_000


@record
class Category:
    """`is_missing` marks a code such as 99 or "Refused": it is shown, but analysed as an empty cell."""

    id: int
    label: str
    is_missing: bool = False


@record(eq=False)
class Packed(Sequence[Category]):
    """Categories held field by field."""

    ids: Ints
    labels: tuple[str, ...]
    is_missing: Mask

    def __post_init__(self) -> None:
        frozen(self.ids)
        frozen(self.is_missing)

    def __len__(self) -> int:
        return len(self.labels)

    def __getitem__(self, at: Any) -> Any:
        if isinstance(at, slice):
            return Packed(self.ids[at], self.labels[at], self.is_missing[at])
        return Category(int(self.ids[at]), self.labels[at], bool(self.is_missing[at]))

    def __iter__(self) -> Iterator[Category]:
        for part in self.parts():
            yield from map(Category, part.ids.tolist(), part.labels, part.is_missing.tolist())

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Packed)
            and self.labels == other.labels
            and np.array_equal(self.ids, other.ids)
            and np.array_equal(self.is_missing, other.is_missing)
        )

    def parts(self) -> Iterator["Packed"]:
        """Runs so short that work on one does not stall the window."""
        return (self[start : start + _STEP] for start in range(0, len(self), _STEP))

    @property
    def part_count(self) -> int:
        return len(range(0, len(self), _STEP))

    def positions(self, labels: Collection[str]) -> dict[str, int]:
        """Where those of `labels` stand that are here."""
        wanted = set(labels) - {""}
        if not wanted or wanted.isdisjoint(self.labels):
            return {}
        return {label: at for at, label in enumerate(self.labels) if label in wanted}

    def with_marks_missing(self) -> "Packed":
        """For the texts in a column of numbers, where NA is no typo."""
        is_mark = np.fromiter(map(is_missing_mark, self.labels), bool, len(self))
        return replace(self, is_missing=self.is_missing | is_mark)

    @cached_property
    def numbers(self) -> Floats:
        """What each label spells; NaN if that is no number, or a missing code."""
        parsed = [parse_number(label) for label in self.labels]
        return frozen(np.where(self.is_missing, np.nan, parsed))


def packed(categories: Sequence[Category]) -> Packed:
    if isinstance(categories, Packed):
        return categories
    return Packed(
        np.array([one.id for one in categories], np.int64),
        tuple(one.label for one in categories),
        np.array([one.is_missing for one in categories], bool),
    )


def chained(parts: Sequence[Packed]) -> Packed:
    filled = [part for part in parts if part]
    if len(filled) < 2:
        return filled[0] if filled else packed(())
    labels = [part.labels for part in filled]
    return Packed(
        np.concatenate([part.ids for part in filled]),
        labels[0] + tuple(chain.from_iterable(labels[1:])),
        np.concatenate([part.is_missing for part in filled]),
    )


def new_categories(labels: Iterable[str], ids: Iterator[int]) -> Packed:
    texts = tuple(labels)
    starts = range(0, len(texts) + 1, _STEP)
    drawn = [np.fromiter(ids, np.int64, min(_STEP, len(texts) - start)) for start in starts]
    return Packed(np.concatenate(drawn), texts, np.zeros(len(texts), bool))
