"""A table that was read again, made to take the place of the one that the analyses know."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from cadesk.base.messages import counted, joined
from cadesk.base.progress import Progress, no_progress
from cadesk.engine.arrays import Ints
from cadesk.tables.category import Category
from cadesk.tables.column import NO_TEXT, Column, small_codes, with_kind
from cadesk.tables.editing import edits
from cadesk.tables.editing.identity import positions_by_label, renumbered
from cadesk.tables.numbers import parse_number
from cadesk.tables.recognition.ticks import holds_ticks, ticks_as_ones
from cadesk.tables.recognition.truth import as_ones_and_zeros, holds_truth
from cadesk.tables.table import Mark, Table


def reloaded(old: Table, fresh: Table, progress: Progress = no_progress) -> Table:
    """The cells of `fresh`, with the ids and the settings of `old` wherever a label is the same."""
    if _was_transposed(old, fresh):
        fresh = edits.transpose(fresh)
    former = _former_columns(old, fresh)
    fresh = _with_former_labels(old, fresh, former)
    ids = old.new_ids()
    retired = dict(old.retired)
    columns = []
    returning = _returning(old)
    for at, (before, column) in enumerate(zip(former, fresh.columns, strict=True)):
        progress(at / len(former))
        if before is None:
            own = tuple(replace(category, id=next(ids)) for category in column.categories)
            columns.append(replace(column, id=_new_id(column.name, returning, retired, ids), categories=own))
        else:
            columns.append(_reloaded_column(before, column, ids))
    read_ids = [column.id for column in fresh.columns]
    fresh = replace(fresh, columns=tuple(columns))
    row_ids, lost_rows = _row_ids(old, fresh, returning, retired, ids)
    retired.update(
        (str(old.row_ids[row]), old.row_labels[row]) for row in lost_rows[: edits.MAX_RETIRED_AT_ONCE]
    )
    retired.update(_lost_in_columns(old, fresh))
    guesses = tuple(mark for mark in old.marks if mark.kind in ("guessed_labels", "guessed_data"))
    return replace(
        fresh,
        id=old.id,
        name=old.name,
        row_ids=row_ids,
        next_id=next(ids),
        retired=retired,
        marks=guesses + _followed_marks(fresh, read_ids, row_ids),
        answered=old.answered,
    )


def _followed_marks(fresh: Table, read_ids: Sequence[int], row_ids: Ints) -> tuple[Mark, ...]:
    """The file's marks, from the ids that reading gave to those that the lines have now."""
    new_ids = dict(zip(read_ids, (column.id for column in fresh.columns), strict=True))
    is_marked = np.isin(fresh.row_ids, [row for mark in fresh.marks for row in mark.rows])
    new_ids.update(zip(fresh.row_ids[is_marked].tolist(), row_ids[is_marked].tolist(), strict=True))
    # Transposing replaces the column of labels.
    whole = [mark for mark in fresh.marks if new_ids.keys() >= {*mark.rows, *mark.columns}]
    return renumbered(whole, new_ids.__getitem__)


def describe_reload(old: Table, new: Table) -> str:
    """What came and went, as the end of a sentence."""
    changes = []
    column_ids = [np.array([column.id for column in table.columns]) for table in (old, new)]
    for noun, (before, after) in (("row", [old.row_ids, new.row_ids]), ("column", column_ids)):
        kept = len(before) if before is after else int(np.isin(before, after).sum())
        for count, verb in ((len(after) - kept, "added"), (len(before) - kept, "gone")):
            if count:
                changes.append(f"{counted(count, noun)} {verb}")
    return joined(changes) or "the same rows and columns"


def _was_transposed(old: Table, fresh: Table) -> bool:
    if not (len(old.label_columns) == len(fresh.label_columns) == 1 and old.data_columns and old.height):
        return False
    rows = {category.label for category in old.label_columns[0].categories}
    names = {column.name for column in old.data_columns}
    fresh_names = [column.name for column in fresh.data_columns]
    straight, turned = (sum(name in side for name in fresh_names) for side in (names, rows))
    if straight != turned or not turned:
        return turned > straight
    # A square table has the same labels both ways. But reading numbers the rows first, then the columns,
    # and transposing makes a new column of labels.
    return bool(min(column.id for column in old.data_columns) < old.row_ids.min() < old.label_columns[0].id)


def _former_columns(old: Table, fresh: Table) -> list[Column | None]:
    names = ([column.name for column in table.columns] for table in (old, fresh))
    former = [old.columns[at] if at >= 0 else None for at in positions_by_label(*names)]
    # The corner is often renamed, in the file or in the window, and still heads the same labels.
    if (
        former[0] is None
        and old.columns[0].is_label
        and old.columns[0] not in former
        and fresh.columns[0].is_label
    ):
        former[0] = old.columns[0]
    return former


def _with_former_labels(old: Table, fresh: Table, former: Sequence[Column | None]) -> Table:
    """A new column names the rows only if one that did so is gone."""
    lost_labels = any(column not in former for column in old.label_columns)
    positions = []
    for at, (before, column) in enumerate(zip(former, fresh.columns, strict=True)):
        is_label = before.is_label if before else (column.is_label and lost_labels)
        if is_label:
            positions.append(at)
    if positions == [at for at, column in enumerate(fresh.columns) if column.is_label]:
        return fresh
    return edits.with_label_columns(fresh, positions)


def _returning(old: Table) -> dict[str, str]:
    """By label, the key of a line that was deleted or was missing last time. It gets its constraints back."""
    times = Counter(old.retired.values())
    in_use = {column.key for column in old.columns}
    return {
        label: key
        for key, label in old.retired.items()
        if times[label] == 1 and key.isdigit() and key not in in_use
    }


def _new_id(label: str, returning: dict[str, str], retired: dict[str, str], ids: Iterator[int]) -> int:
    key = returning.pop(label, None)
    if key is None:
        return next(ids)
    del retired[key]
    return int(key)


def _reloaded_column(old: Column, fresh: Column, ids: Iterator[int]) -> Column:
    if old.is_numeric and holds_truth(fresh):
        fresh = as_ones_and_zeros(fresh)
    if old.is_numeric and holds_ticks(fresh) and np.isin(old.numbers, (0, 1)).all():
        fresh = ticks_as_ones(fresh)
    if (old.declared or old.is_ordered) and not old.is_label:
        fresh = with_kind(fresh, old.is_numeric, ids)
    if fresh.is_numeric:
        fresh = _with_missing_numbers(fresh, [one for one in old.categories if one.is_missing])
    positions = positions_by_label(*([one.label for one in column.categories] for column in (old, fresh)))
    categories = [
        old.categories[at] if at >= 0 else Category(next(ids), one.label, one.is_missing)
        for at, one in zip(positions, fresh.categories, strict=True)
    ]
    codes = fresh.codes
    if old.is_ordered and codes is not None:
        order = np.argsort(np.where(positions < 0, len(old.categories), positions), kind="stable")
        categories = [categories[at] for at in order]
        codes = small_codes(np.append(np.argsort(order), NO_TEXT), len(order))[codes]
    column = replace(
        old,
        name=fresh.name,
        values=fresh.values,
        codes=codes,
        categories=tuple(categories),
        description=fresh.description or old.description,
        is_ordered=old.is_ordered or fresh.is_ordered,
    )
    return old if _is_same(old, column) else column  # undo then has nothing to compare or keep


def _with_missing_numbers(column: Column, missing: Sequence[Category]) -> Column:
    """A missing code such as 99 is held as a category, but comes from a text file as a number."""
    for category in missing:
        assert column.values is not None
        is_code = column.values == parse_number(category.label, ".")
        if is_code.any():
            codes = np.where(
                is_code, len(column.categories), NO_TEXT if column.codes is None else column.codes
            )
            column = replace(
                column,
                values=np.where(is_code, np.nan, column.values),
                codes=small_codes(codes, len(column.categories) + 1),
                categories=(*column.categories, category),
            )
    return column


def _is_same(old: Column, new: Column) -> bool:
    def are_equal(first: np.ndarray | None, second: np.ndarray | None) -> bool:
        if first is None or second is None:
            return first is second
        return np.array_equal(first, second, equal_nan=True)

    settings = [(one.name, one.description, one.is_ordered, one.categories) for one in (old, new)]
    return (
        settings[0] == settings[1] and are_equal(old.values, new.values) and are_equal(old.codes, new.codes)
    )


def _row_ids(
    old: Table, fresh: Table, returning: dict[str, str], retired: dict[str, str], ids: Iterator[int]
) -> tuple[Ints, Ints]:
    """The ids of the fresh rows, and the positions of the old ones that are gone."""
    if old.label_columns == fresh.label_columns:  # untouched, or none: the rows are known by their number
        labels = None
        positions = np.where(np.arange(fresh.height) < old.height, np.arange(fresh.height), -1)
    else:
        labels = fresh.typed_labels()
        positions = positions_by_label(old.typed_labels(), labels)
    if np.array_equal(positions, np.arange(old.height)):
        return old.row_ids, positions[:0]
    row_ids = np.append(old.row_ids, 0)[positions]
    for row in np.flatnonzero(positions < 0):
        row_ids[row] = _new_id(labels[row], returning, retired, ids) if labels else next(ids)
    is_kept = np.zeros(old.height + 1, bool)
    is_kept[positions] = True
    return row_ids, np.flatnonzero(~is_kept[:-1])


def _lost_in_columns(old: Table, new: Table) -> Iterator[tuple[str, str]]:
    """The keys and labels of the columns and categories that are gone. Rows have their own."""
    for column in old.columns:
        current = new.column(column.key)
        if current is None:
            yield column.key, old.column_label(column)
        elif current is not column and not (column.is_label and len(column.categories) >= old.height):
            kept = {category.id for category in current.categories}
            lost = [one for one in column.categories if one.id not in kept][: edits.MAX_RETIRED_AT_ONCE]
            yield from ((str(one.id), one.label) for one in lost)
