"""Making a table's columns from coded cells: as `write_cells` would, but in short steps and little memory."""

import itertools
from collections.abc import Callable, Iterator

import numpy as np

from cadesk.base.progress import Progress, let_others_run
from cadesk.engine.arrays import Floats, Ints
from cadesk.formats.reading.cells import EMPTY, STEP, Cells
from cadesk.formats.reading.source import Layout
from cadesk.tables.category import Packed, new_categories
from cadesk.tables.column import NO_TEXT, Column, small_codes
from cadesk.tables.natural_order import natural_order
from cadesk.tables.numbers import are_sections, has_code, is_missing_mark, parse_many
from cadesk.tables.table import Table

_Step = Callable[[], None]
_MOST_SECTIONS = 5000


def build_table(name: str, layout: Layout, decimal: str, progress: Progress) -> Table:
    height = len(layout.body)
    ids = itertools.count(height)
    columns: list[Column] = []
    for at in range(len(layout.names)):
        columns.append(_column(layout, at, decimal, ids, lambda: progress(len(columns) / len(layout.names))))
    return Table(id="", name=name, row_ids=np.arange(height), columns=tuple(columns), next_id=next(ids))


def _column(layout: Layout, at: int, decimal: str, ids: Iterator[int], step: _Step) -> Column:
    cells = layout.body
    column_id = next(ids)
    is_label = at < layout.label_columns
    description = layout.descriptions[at] if layout.descriptions else ""
    used, positions = cells.spellings(at)
    is_text = used != EMPTY
    values = None
    if not is_label:
        numbers, holds_codes = _numbers(cells, used, decimal, step)
        is_word = is_text & np.isnan(numbers)
        is_numeric = _is_mostly_numbers(cells, used, numbers, np.bincount(positions, minlength=len(used)))
        if is_numeric and not layout.is_matrix:
            are_codes = holds_codes and not _are_padded_amounts(cells, used, numbers)
            is_numeric = not (are_codes or _holds_sections(cells, used, numbers))
        if is_numeric:
            is_text = is_word
            values = numbers[positions]
    if values is not None and not is_text.any():
        return Column(column_id, layout.names[at], values, description=description)
    recode = np.full(len(used), NO_TEXT)
    recode[is_text], categories = _categories(cells, used[is_text], ids, step)
    if values is not None:
        categories = categories.with_marks_missing()
    codes = small_codes(recode, len(categories))[positions]
    return Column(
        column_id,
        layout.names[at],
        values,
        codes=codes,
        categories=categories,
        is_label=is_label,
        description=description,
    )


def _numbers(cells: Cells, used: Ints, decimal: str, step: _Step) -> tuple[Floats, bool]:
    """Each text as a number, and whether any is written like the code 01."""
    parts: list[Floats] = [np.empty(0)]
    holds_codes = False
    for batch in cells.batches(used):
        step()
        parts.append(parse_many(batch, decimal))
        holds_codes = holds_codes or has_code(batch)
    return np.concatenate(parts), holds_codes


def _is_mostly_numbers(cells: Cells, used: Ints, numbers: Floats, times: Ints) -> bool:
    """`times` says how often each text occurs. Beside numbers, NA counts as an empty cell."""
    number_count = times[~np.isnan(numbers)].sum()
    words = np.flatnonzero((used != EMPTY) & np.isnan(numbers))
    if number_count:
        texts = itertools.chain.from_iterable(cells.batches(used[words]))
        words = words[~np.fromiter(map(is_missing_mark, texts), bool, len(words))]
    return bool(number_count >= times[words].sum())


def _holds_sections(cells: Cells, used: Ints, numbers: Floats) -> bool:
    may_hold = len(used) <= _MOST_SECTIONS and (numbers % 1 > 0).any()
    return bool(may_hold) and are_sections(cells.texts[used].tolist())


def _are_padded_amounts(cells: Cells, used: Ints, numbers: Floats) -> bool:
    """Beside 1.500 or 2,5, a cell such as 09 is an amount, unless that would make two texts one."""
    spelled: dict[float, str] = {}
    texts = itertools.chain.from_iterable(cells.batches(used[~np.isnan(numbers)]))
    for number, text in zip(numbers[~np.isnan(numbers)], texts, strict=True):
        if spelled.setdefault(number, text) != text and text.isdigit() and spelled[number].isdigit():
            return False
    return any("." in text or "," in text for text in spelled.values())


def _categories(cells: Cells, used: Ints, ids: Iterator[int], step: _Step) -> tuple[Ints, Packed]:
    """Each text's position among the categories, which are in natural order."""
    texts = list(itertools.chain.from_iterable(cells.batches(used)))
    order = natural_order(texts, step)
    labels: list[str] = []
    codes = np.empty(len(texts), np.int64)
    for start in range(0, len(order), STEP):
        step()
        part = order[start : start + STEP]
        found = []
        for at in part.tolist():
            if not labels or labels[-1] != texts[at]:
                labels.append(texts[at])
            found.append(len(labels) - 1)
        codes[part] = found
        let_others_run()
    return codes, new_categories(labels, ids)
