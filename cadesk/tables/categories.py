"""The points of one side of an analysis: stable keys for the spec, labels for people."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import KW_ONLY, field, replace
from functools import cached_property, lru_cache

import numpy as np

from cadesk.base.messages import InputError, listed, quoted
from cadesk.base.records import record
from cadesk.engine.arrays import Ints, Mask, frozen
from cadesk.tables.column import NO_TEXT, Column, small_codes
from cadesk.tables.table import LABEL_JOINER, Table
from cadesk.tables.texts import MAX_LISTED, among, composed, taken


@record
class Categories:
    """`parts` splits each label by variable when several are coded together.

    Where the categories of several variables stand side by side, `owners` has the key of each one's
    variable, and `parts` its variable's name and its own.
    """

    keys: Sequence[str]
    labels: Sequence[str]
    _: KW_ONLY
    parts: Sequence[tuple[str, ...]] = ()
    variables: tuple[str, ...] = ()
    retired: Mapping[str, str] = field(default_factory=dict)
    owners: Sequence[str] = ()

    def __len__(self) -> int:
        return len(self.keys)

    @cached_property
    def index(self) -> dict[str, int]:
        return {key: position for position, key in enumerate(self.keys)}

    @cached_property
    def _label_counts(self) -> Counter[str]:
        return Counter(self.labels)

    @cached_property
    def _key_of(self) -> dict[str, str]:
        return dict(zip(self.labels, self.keys, strict=True))

    @property
    def repeated_labels(self) -> list[str]:
        return [label for label, count in self._label_counts.items() if count > 1]

    def label(self, key: str) -> str:
        if key in self.index:
            return self.labels[self.index[key]]
        return self.retired.get(key) or key.partition("=")[2] or "(deleted)"

    def has_label(self, label: str) -> bool:
        return label in self._key_of

    def key(self, label: str, where: str) -> str:
        """The one category with this label. `where` names the place that asked for it."""
        label = label.strip()
        if label not in self._key_of:
            label = composed(label)
        if label not in self._key_of:
            raise InputError(f"{where} names {quoted(label)}, which is not among {listed(self.labels)}.")
        if self._label_counts[label] > 1:
            raise InputError(f"{where} names {quoted(label)}, but several have that label. Rename them.")
        return self._key_of[label]

    def mask(self, keys: Collection[str]) -> Mask:
        return among(self.keys, keys)

    def take(self, chosen: Mask | Ints) -> "Categories":
        if isinstance(chosen, np.ndarray) and chosen.dtype == bool and chosen.all():
            return self
        return replace(
            self,
            keys=taken(self.keys, chosen),
            labels=taken(self.labels, chosen),
            parts=[self.parts[at] for at in np.arange(len(self))[chosen].tolist()] if self.parts else (),
            owners=taken(self.owners, chosen) if self.owners else (),
        )

    def by_owner(self) -> dict[str, list[int]]:
        """The positions of each variable's categories."""
        found: dict[str, list[int]] = {}
        for at, owner in enumerate(self.owners):
            found.setdefault(owner, []).append(at)
        return found


def row_categories(table: Table) -> Categories:
    naming = table.label_columns
    is_nested = len(naming) > 1 and table.height <= MAX_LISTED
    parts = list(zip(*(column.texts() for column in naming), strict=True)) if is_nested else ()
    variables = tuple(column.name for column in naming)
    return Categories(
        table.row_keys, table.row_labels, parts=parts, variables=variables, retired=table.retired
    )


def column_categories(table: Table, columns: Sequence[Column]) -> Categories:
    return Categories(
        [c.key for c in columns], [table.column_label(c) for c in columns], retired=table.retired
    )


def combined_categories(table: Table, columns: Sequence[Column]) -> tuple[Ints, Categories]:
    """Each row's combination of these variables (NO_TEXT if one is empty), and those that occur."""
    return _combined(tuple(columns), tuple(map(table.column_label, columns)))


@lru_cache(maxsize=2)  # the window asks for both sides at each refresh, and columns never change
def _combined(columns: tuple[Column, ...], names: tuple[str, ...]) -> tuple[Ints, Categories]:
    levels = [(codes, list(keys), labels) for codes, keys, labels in map(Column.levels, columns)]
    complete = ~np.any([column.is_empty for column in columns], axis=0)
    combined = np.zeros(int(complete.sum()), np.int64)
    for codes, keys, _ in levels:
        # Renumbering after each variable keeps the product of the level counts from overflowing.
        _, first, combined = np.unique(
            combined * len(keys) + codes[complete], return_index=True, return_inverse=True
        )
    examples = np.flatnonzero(complete)[first].tolist()
    parts = [tuple(labels[codes[row]] for codes, _, labels in levels) for row in examples]
    # In a nested header, a bare number says nothing without its variable.
    prefixes = [f"{name} " if column.is_numeric else "" for name, column in zip(names, columns, strict=True)]
    categories = Categories(
        ["|".join(keys[codes[row]] for codes, keys, _ in levels) for row in examples],
        [LABEL_JOINER.join(part) for part in parts],
        parts=[tuple(map(str.__add__, prefixes, part)) for part in parts] if len(columns) > 1 else (),
        variables=names,
        retired={key: label for _, keys, labels in levels for key, label in zip(keys, labels, strict=True)},
    )
    everyone = np.full(len(complete), NO_TEXT)
    everyone[complete] = combined
    return frozen(small_codes(everyone, len(categories))), categories


def missing_key(column: Column) -> str:
    """The key of a variable's missing answers, taken as a category."""
    return f"{column.key}="


def is_missing_key(key: str) -> bool:
    return key.endswith("=")
