"""The points of one side of an analysis: stable keys for the spec, labels for people."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from cadesk.engine.arrays import Ints, Mask
from cadesk.tables.column import NO_TEXT, Column
from cadesk.tables.messages import InputError, listed, quoted
from cadesk.tables.table import LABEL_JOINER, Table


@dataclass(frozen=True)
class Categories:
    """`parts` splits each label by variable when several are coded together."""

    keys: Sequence[str]
    labels: Sequence[str]
    parts: Sequence[tuple[str, ...]] = ()
    variables: tuple[str, ...] = ()
    retired: Mapping[str, str] = field(default_factory=dict)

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
        return self.retired.get(key, "(deleted)")

    def has_label(self, label: str) -> bool:
        return label in self._key_of

    def key(self, label: str, where: str) -> str:
        """The one category with this label. `where` names the place that asked for it."""
        label = label.strip()
        if label not in self._key_of:
            raise InputError(f"{where} names {quoted(label)}, which is not among {listed(self.labels)}.")
        if self._label_counts[label] > 1:
            raise InputError(f"{where} names {quoted(label)}, but several have that label. Rename them.")
        return self._key_of[label]

    def mask(self, keys: Iterable[str]) -> Mask:
        chosen = np.zeros(len(self), bool)
        chosen[[self.index[key] for key in keys if key in self.index]] = True
        return chosen

    def take(self, chosen: Mask | Ints) -> "Categories":
        positions = np.arange(len(self))[chosen].tolist()
        return replace(
            self,
            keys=[self.keys[at] for at in positions],
            labels=[self.labels[at] for at in positions],
            parts=[self.parts[at] for at in positions] if self.parts else (),
        )


def row_categories(table: Table) -> Categories:
    naming = table.label_columns
    parts = list(zip(*(column.texts() for column in naming), strict=True)) if len(naming) > 1 else ()
    variables = tuple(column.name for column in naming)
    return Categories(table.row_keys, table.row_labels, parts, variables, table.retired)


def column_categories(table: Table, columns: Sequence[Column]) -> Categories:
    return Categories(
        [c.key for c in columns], [table.column_label(c) for c in columns], retired=table.retired
    )


def combined_categories(table: Table, columns: Sequence[Column]) -> tuple[Ints, Categories]:
    """Each row's combination of these variables (NO_TEXT if one is empty), and those that occur."""
    levels = [column.levels() for column in columns]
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
    prefixes = [f"{table.column_label(column)} " if column.is_numeric else "" for column in columns]
    categories = Categories(
        ["|".join(keys[codes[row]] for codes, keys, _ in levels) for row in examples],
        [LABEL_JOINER.join(part) for part in parts],
        [tuple(map(str.__add__, prefixes, part)) for part in parts] if len(columns) > 1 else (),
        tuple(map(table.column_label, columns)),
        {str(category.id): category.label for column in columns for category in column.categories},
    )
    everyone = np.full(table.height, NO_TEXT)
    everyone[complete] = combined
    return everyone, categories
