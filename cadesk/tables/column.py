"""One column of a table, held as an array."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from cadesk.engine.arrays import Floats, Ints, Mask, frozen
from cadesk.tables.numbers import format_number, is_code, parse_number

# Two points make it a section number, such as 1.10.2.
_LEADING_NUMBER = re.compile(r"[-+−]?(?:[0-9]{1,18}(?:\.[0-9]{1,18}(?![.0-9]))?|\.[0-9]{1,18})")
NO_TEXT = -1


@dataclass(frozen=True)
class Category:
    """`is_missing` marks a code such as 99 or "Refused": it is shown, but analysed as an empty cell."""

    id: int
    label: str
    is_missing: bool = False


@dataclass(frozen=True, eq=False)
class Column:
    """Each cell is a number, a text or empty.

    `values` holds the numbers (NaN elsewhere) and `codes` points into `categories` for the texts
    (NO_TEXT elsewhere). A column of numbers has codes only if there is a typo in it, and a column of
    categories has no values. `declared` means that the kind was chosen and does not follow the cells.
    """

    id: int
    name: str
    values: Floats | None
    codes: Ints | None = None
    categories: tuple[Category, ...] = ()
    is_label: bool = False
    declared: bool = False
    description: str = ""
    is_ordered: bool = False  # the order of the categories was chosen, and is not merely alphabetical
    is_derived: bool = False  # it holds results, so new analyses leave it out

    def __post_init__(self) -> None:
        for array in (self.values, self.codes):
            if array is not None:
                frozen(array)

    def __len__(self) -> int:
        array = self.codes if self.values is None else self.values
        return 0 if array is None else len(array)

    @property
    def key(self) -> str:
        return str(self.id)

    @property
    def is_numeric(self) -> bool:
        return self.values is not None

    @property
    def holds_numbers(self) -> bool:
        """Also when they are kept as categories, as 08 and 09 are."""
        labels = (category.label for category in self.categories if not category.is_missing)
        return self.is_numeric or (
            bool(self.categories) and not any(np.isnan(parse_number(text)) for text in labels)
        )

    @property
    def has_text(self) -> Mask:
        return np.zeros(len(self), bool) if self.codes is None else self.codes != NO_TEXT

    @property
    def is_empty(self) -> Mask:
        """Cells with nothing in them, or a missing code."""
        empty = np.ones(len(self), bool) if self.values is None else np.isnan(self.values)
        if self.codes is not None:
            empty &= np.array([*(category.is_missing for category in self.categories), True])[self.codes]
        return empty

    @cached_property
    def numbers(self) -> Floats:
        """Every cell as a number; NaN where it is empty or is not one."""
        if self.values is not None:
            return self.values
        parsed = [np.nan if c.is_missing else parse_number(c.label) for c in self.categories]
        return frozen(np.array([*parsed, np.nan])[self.codes])

    @property
    def is_invalid(self) -> Mask:
        """Cells that hold something other than a number."""
        return np.isnan(self.numbers) & ~self.is_empty

    def text(self, row: int) -> str:
        if self.codes is not None and self.codes[row] != NO_TEXT:
            return self.categories[self.codes[row]].label
        return "" if self.values is None else format_number(self.values[row])

    def texts(self) -> list[str]:
        codes, _, labels = self.levels()
        return np.array([*labels, ""], dtype=object)[codes].tolist()

    @cached_property
    def _coded(self) -> tuple[Ints, Floats]:
        if self.values is None:
            assert self.codes is not None
            return self.codes, np.zeros(0)
        known = ~np.isnan(self.values)
        distinct, inverse = _ranked(self.values if known.all() else self.values[known])
        codes = small_codes(np.full(len(self), NO_TEXT, np.int8), len(distinct) + len(self.categories))
        if self.codes is not None:
            codes[self.has_text] = self.codes[self.has_text].astype(np.int64) + len(distinct)
        codes[known] = inverse
        return frozen(codes), distinct

    @property
    def level_count(self) -> int:
        """How many levels there are, without the cost of spelling them."""
        return len(self._coded[1]) + len(self.categories)

    def levels(self) -> tuple[Ints, list[str], list[str]]:
        """The column read as categories: a code per cell (NO_TEXT if empty), their keys and their labels."""
        codes, distinct = self._coded
        spelled = [format_number(value) for value in distinct]
        keys = [f"{self.id}={label}" for label in spelled] + [
            str(category.id) for category in self.categories
        ]
        return codes, keys, spelled + [category.label for category in self.categories]

    @property
    def missing_levels(self) -> Mask:
        """Which levels are missing codes."""
        flags = np.array([category.is_missing for category in self.categories], bool)
        return np.append(np.zeros(len(self._coded[1]), bool), flags)

    def take(self, rows: Ints) -> "Column":
        """The cells at these positions; position −1 gives an empty cell."""
        is_new = rows < 0

        def taken(array: np.ndarray | None, empty: float) -> np.ndarray | None:
            if array is None:
                return None
            cells = array[rows] if len(array) else np.empty(len(rows), array.dtype)
            cells[is_new] = empty
            return cells

        return replace(self, values=taken(self.values, np.nan), codes=taken(self.codes, NO_TEXT))


def _ranked(values: Floats) -> tuple[Floats, Ints]:
    """The distinct values, and each value's place among them. Small whole numbers need no sorting."""
    if len(values) and (low := values.min()) > -1000 and values.max() < 30_000:
        whole = values.astype(np.int16)
        if (whole == values).all():
            steps = (whole - int(low)).astype(np.intp)
            occurs = np.bincount(steps) > 0
            return np.flatnonzero(occurs) + low, (np.cumsum(occurs) - 1).astype(np.int16)[steps]
    return np.unique(values, return_inverse=True)


def leading_number(label: str) -> float:
    """The number that a label such as “−2 very bad” starts with, or NaN."""
    found = _LEADING_NUMBER.match(label)
    return float(found[0].replace("−", "-")) if found else np.nan


def natural_key(label: str) -> tuple[object, ...]:
    """Sorts numbers by value, and 'item 2' before 'item 10'."""
    number = parse_number(label, ".")
    if not np.isnan(number):
        return (0, number, label)
    parts = re.split(r"([0-9]{1,18})", label.casefold())
    start = leading_number(label)
    words = [int(part) if position % 2 else part for position, part in enumerate(parts)]
    return (1, np.inf if np.isnan(start) else start, words, label)


def small_codes(codes: Ints, categories: int) -> Ints:
    return codes.astype(np.min_scalar_type(-categories - 1))


def compacted(codes: Ints) -> tuple[Ints, Ints]:
    """The codes that occur, and the cells numbered by those alone."""
    used = np.unique(codes[codes != NO_TEXT])
    return used, small_codes(np.where(codes == NO_TEXT, NO_TEXT, np.searchsorted(used, codes)), len(used))


def _distinct(texts: Sequence[str]) -> tuple[Ints, list[str]]:
    seen: dict[str, int] = {}
    inverse = np.fromiter((seen.setdefault(text, len(seen)) for text in texts), np.int64, len(texts))
    return inverse, [text.strip() for text in seen]


def blank_column(column_id: int, name: str, rows: int, *, is_label: bool = False) -> Column:
    if is_label:
        return Column(column_id, name, None, np.full(rows, NO_TEXT, np.int8), is_label=True)
    return Column(column_id, name, np.full(rows, np.nan))


def write_cells(
    column: Column, rows: Ints, texts: Sequence[str], ids: Iterator[int], decimal: str | None = None
) -> Column:
    """The column with these texts entered. Text that is no number stays as it was written."""
    inverse, distinct = _distinct(texts)
    untouched = np.ones(len(column), bool)
    untouched[rows] = False
    numbers = np.full(len(distinct), np.nan)
    if column.is_numeric or not (column.is_label or column.declared):
        numbers = np.array([parse_number(text, decimal) for text in distinct])
    if not (column.is_label or column.declared):
        column = _with_fitting_kind(column, untouched, distinct, numbers, np.bincount(inverse), ids)
    values = None
    if column.values is not None:
        values = column.values.copy()
        values[rows] = numbers[inverse]
        distinct = [text if np.isnan(number) else "" for text, number in zip(distinct, numbers, strict=True)]
    known = {category.label for category in column.categories}
    added = sorted(set(distinct) - known - {""}, key=natural_key)
    categories = (*column.categories, *(Category(next(ids), label) for label in added))
    code_of = {category.label: code for code, category in enumerate(categories)}
    codes = np.full(len(column), NO_TEXT) if column.codes is None else column.codes.astype(np.int64)
    codes[rows] = np.array([code_of.get(text, NO_TEXT) for text in distinct], dtype=np.int64)[inverse]
    if values is not None and (codes == NO_TEXT).all():
        return replace(column, values=values, codes=None, categories=())
    return replace(column, values=values, codes=small_codes(codes, len(categories)), categories=categories)


def _with_fitting_kind(
    column: Column, untouched: Mask, texts: list[str], numbers: Floats, times: Ints, ids: Iterator[int]
) -> Column:
    """A column is numeric while at least half of what it will hold are numbers, and none is a code."""
    is_number = ~np.isnan(numbers)
    is_word = ~is_number & np.array([bool(text) for text in texts], bool)
    number_count = times[is_number].sum() + (untouched & ~np.isnan(column.numbers)).sum()
    word_count = times[is_word].sum() + (untouched & column.is_invalid).sum()
    has_codes = any(map(is_code, texts)) or any(is_code(category.label) for category in column.categories)
    numeric = bool(number_count >= word_count) and not has_codes
    return column if numeric == column.is_numeric else with_kind(column, numeric, ids)


def with_kind(column: Column, numeric: bool, ids: Iterator[int]) -> Column:
    """The same cells held as numbers or as categories."""
    if numeric == column.is_numeric:
        return column
    if numeric:
        assert column.codes is not None
        typos = np.where(np.isnan(column.numbers), column.codes, np.int8(NO_TEXT))
        kept, recoded = compacted(typos)
        texts = tuple(column.categories[at] for at in kept)
        return replace(column, values=column.numbers, codes=recoded if texts else None, categories=texts)
    codes, _, labels = column.levels()
    # A mended typo leaves an unused category behind.
    used = np.unique(codes[codes != NO_TEXT])
    recode = np.full(len(labels) + 1, NO_TEXT)
    recode[used] = np.arange(len(used))
    missing = {category.label for category in column.categories if category.is_missing}
    categories = tuple(Category(next(ids), labels[code], labels[code] in missing) for code in used)
    return replace(column, values=None, codes=small_codes(recode[codes], len(used)), categories=categories)
