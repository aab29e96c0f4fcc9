"""One column of a table, held as an array."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import KW_ONLY, replace
from functools import cached_property
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from cadesk.base.records import record
from cadesk.engine.arrays import Floats, Ints, Mask, frozen
from cadesk.tables.category import MAX_UNPACKED, Category, Packed, chained, new_categories, packed
from cadesk.tables.natural_order import natural_key
from cadesk.tables.numbers import are_sections, format_number, has_code, is_missing_mark, parse_number
from cadesk.tables.texts import LazyTexts, composed, spelled

NO_TEXT = -1
_Number = TypeVar("_Number", bound=np.number[Any])


@record(eq=False)
class Column:
    """Each cell is a number, a text or empty.

    `values` holds the numbers (NaN elsewhere) and `codes` points into `categories` for the texts
    (NO_TEXT elsewhere). A column of numbers has codes only if there is a typo in it, and a column of
    categories has no values. `declared` means that the kind was chosen and does not follow the cells.
    """

    id: int
    name: str
    values: Floats | None
    _: KW_ONLY
    codes: Ints | None = None
    categories: Sequence[Category] = ()
    is_label: bool = False
    declared: bool = False
    description: str = ""
    is_ordered: bool = False  # the order of the categories was chosen, and is not merely alphabetical
    is_derived: bool = False  # it holds results, so new analyses leave it out

    def __post_init__(self) -> None:
        for array in (self.values, self.codes):
            if array is not None:
                frozen(array)
        is_many = len(self.categories) > MAX_UNPACKED
        categories = packed(self.categories) if is_many else tuple(self.categories)
        object.__setattr__(self, "categories", categories)

    @cached_property
    def packed(self) -> Packed:
        return packed(self.categories)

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
        own = self.packed
        return self.is_numeric or (bool(own) and not np.isnan(own.numbers[~own.is_missing]).any())

    @property
    def has_text(self) -> Mask:
        return np.zeros(len(self), bool) if self.codes is None else self.codes != NO_TEXT

    @property
    def is_empty(self) -> Mask:
        """Cells with nothing in them, or a missing code."""
        empty = np.ones(len(self), bool) if self.values is None else np.isnan(self.values)
        if self.codes is not None:
            missing = self.packed.is_missing
            empty &= np.append(missing, True)[self.codes] if missing.any() else self.codes == NO_TEXT
        return empty

    @cached_property
    def numbers(self) -> Floats:
        """Every cell as a number; NaN where it is empty or is not one."""
        if self.values is not None:
            return self.values
        return frozen(np.append(self.packed.numbers, np.nan)[self.codes])

    @property
    def is_invalid(self) -> Mask:
        """Cells that hold something other than a number."""
        return np.isnan(self.numbers) & ~self.is_empty

    def text(self, row: int) -> str:
        if self.codes is not None and self.codes[row] != NO_TEXT:
            return self.categories[self.codes[row]].label
        return "" if self.values is None else format_number(self.values[row])

    def texts_at(self, rows: Ints, rewrite: Callable[[str], str] = str) -> Sequence[str]:
        """For `write_cells`, which then reads each distinct text once."""
        codes, _, labels = self.levels()
        return LazyTexts(codes[rows], lambda code: "" if code == NO_TEXT else rewrite(labels[code]))

    def texts(self) -> list[str]:
        codes, _, labels = self.levels()
        return np.array([*labels, ""], dtype=object)[codes].tolist()

    @cached_property
    def _coded(self) -> tuple[Ints, Floats]:
        if self.values is None:
            assert self.codes is not None
            return self.codes, np.zeros(0)
        known = ~np.isnan(self.values)
        distinct, inverse = ranked(self.values if known.all() else self.values[known])
        codes = small_codes(np.full(len(self), NO_TEXT, np.int8), len(distinct) + len(self.categories))
        if self.codes is not None:
            codes[self.has_text] = self.codes[self.has_text].astype(np.int64) + len(distinct)
        codes[known] = inverse
        return frozen(codes), distinct

    @property
    def level_count(self) -> int:
        """How many levels there are, without the cost of spelling them."""
        return len(self._coded[1]) + len(self.categories)

    def levels(self) -> tuple[Ints, Sequence[str], Sequence[str]]:
        """The column read as categories: a code per cell (NO_TEXT if empty), their keys and their labels."""
        codes, distinct = self._coded
        keys = spelled(self.packed.ids, str)
        labels = self.packed.labels
        if not len(distinct):
            return codes, keys, labels
        numbers = [format_number(value) for value in distinct.tolist()]
        return codes, [*(f"{self.id}={number}" for number in numbers), *keys], [*numbers, *labels]

    @property
    def missing_levels(self) -> Mask:
        """Which levels are missing codes."""
        return np.append(np.zeros(len(self._coded[1]), bool), self.packed.is_missing)

    def resized(self, height: int) -> "Column":
        """Cut short, or with empty cells added."""

        def fitted(array: np.ndarray | None, empty: float) -> np.ndarray | None:
            if array is None:
                return None
            if height <= len(array):
                return array[:height]
            return np.append(array, np.full(height - len(array), empty, array.dtype))

        return replace(self, values=fitted(self.values, np.nan), codes=fitted(self.codes, NO_TEXT))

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


def ranked(values: NDArray[_Number]) -> tuple[NDArray[_Number], Ints]:
    """The distinct values, and each value's place among them. Small whole numbers need no sorting."""
    low = values.min() if len(values) else -np.inf
    if low > -1000 and values.max() < 30_000:
        whole = values.astype(np.int16)
        if (whole == values).all():
            steps = (whole - int(low)).astype(np.intp)
            occurs = np.bincount(steps) > 0
            distinct = (np.flatnonzero(occurs) + low).astype(values.dtype)
            return distinct, (np.cumsum(occurs) - 1).astype(np.int16)[steps]
    return np.unique(values, return_inverse=True)


def small_codes(codes: Ints, categories: int) -> Ints:
    return codes.astype(np.min_scalar_type(-categories - 1))


def compacted(codes: Ints) -> tuple[Ints, Ints]:
    """The codes that occur, and the cells numbered by those alone."""
    used = np.unique(codes[codes != NO_TEXT])
    return used, small_codes(np.where(codes == NO_TEXT, NO_TEXT, np.searchsorted(used, codes)), len(used))


def _distinct(texts: Sequence[str]) -> tuple[Ints, list[str]]:
    if isinstance(texts, LazyTexts):
        numbers, inverse = ranked(texts.numbers)
        return inverse, [composed(texts.spell(int(number)).strip()) for number in numbers]
    seen: dict[str, int] = {}
    inverse = np.fromiter((seen.setdefault(text, len(seen)) for text in texts), np.int64, len(texts))
    return inverse, [composed(text.strip()) for text in seen]


def blank_column(column_id: int, name: str, rows: int, *, is_label: bool = False) -> Column:
    if is_label:
        return Column(column_id, name, None, codes=np.full(rows, NO_TEXT, np.int8), is_label=True)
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
    code_of = column.packed.positions(distinct)
    added = sorted(set(distinct) - code_of.keys() - {""}, key=natural_key)
    code_of |= {label: code for code, label in enumerate(added, len(column.categories))}
    fresh = new_categories(added, ids)
    categories = chained([column.packed, fresh if values is None else fresh.with_marks_missing()])
    before = np.full(len(column), NO_TEXT, np.int8) if column.codes is None else column.codes
    codes = small_codes(before, len(categories))
    codes[rows] = np.array([code_of.get(text, NO_TEXT) for text in distinct], codes.dtype)[inverse]
    if values is not None and (codes == NO_TEXT).all():
        return replace(column, values=values, codes=None, categories=())
    return replace(column, values=values, codes=codes, categories=categories)


def _with_fitting_kind(
    column: Column, untouched: Mask, texts: list[str], numbers: Floats, times: Ints, ids: Iterator[int]
) -> Column:
    """A column is numeric while at least half of what it will hold are numbers, and none is a code."""
    is_number = ~np.isnan(numbers)
    is_word = ~is_number & np.array([bool(text) for text in texts], bool)
    if column.values is None:  # `numbers` would stay in memory, at eight times the size of the codes
        has_number = np.append(~np.isnan(column.packed.numbers), False)[column.codes]
    else:
        has_number = ~np.isnan(column.values)
    number_count = times[is_number].sum() + np.count_nonzero(untouched & has_number)
    if number_count:
        is_word &= ~np.array([is_missing_mark(text) for text in texts], bool)
    word_count = times[is_word].sum() + np.count_nonzero(untouched & ~has_number & ~column.is_empty)
    numeric = bool(number_count >= word_count) and not any(
        has_code(labels) or are_sections(labels) for labels in (texts, column.packed.labels)
    )
    if numeric == column.is_numeric:
        return column
    column = with_kind(column, numeric, ids)
    return replace(column, categories=column.packed.with_marks_missing()) if numeric else column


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
