"""Changes to a table. Each takes a table and returns the changed one; rows and columns are positions."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from cadesk.base.messages import InputError, quoted
from cadesk.engine.arrays import Floats, Ints
from cadesk.tables.column import Column, blank_column, with_kind, write_cells
from cadesk.tables.natural_order import natural_order
from cadesk.tables.numbers import format_number, why_not_a_number
from cadesk.tables.table import Mark, Table, check_size
from cadesk.tables.texts import MAX_LISTED

MAX_RETIRED_AT_ONCE = 5000


def set_cells(
    table: Table, cells: Mapping[int, tuple[Ints, Sequence[str]]], decimal: str | None = None
) -> Table:
    """`cells` gives, for each column, the rows and the texts to enter in them."""
    ids = table.new_ids()
    columns = list(table.columns)
    for position, (rows, texts) in cells.items():
        if len(rows):
            columns[position] = write_cells(columns[position], rows, texts, ids, decimal)
    return table.with_columns(columns, ids)


def rename_columns(table: Table, names: dict[int, str]) -> Table:
    return table.with_columns(
        replace(column, name=names[at].strip()) if at in names else column
        for at, column in enumerate(table.columns)
    )


def names_as_first_row(table: Table) -> Table:
    """For column names that are really data."""
    names = {at: (np.array([0]), [column.name]) for at, column in enumerate(table.columns)}
    return rename_columns(set_cells(insert_rows(table, 0, 1), names), dict.fromkeys(names, ""))


def first_row_as_names(table: Table) -> Table:
    names = {at: column.text(0) for at, column in enumerate(table.columns)}
    return delete_rows(rename_columns(table, names), [0])


def as_positions(rows: Sequence[int]) -> Ints:
    return np.arange(rows.start, rows.stop) if isinstance(rows, range) else np.array(rows, int)


def take_rows(table: Table, rows: Ints) -> Table:
    """The rows at these positions; position −1 gives a new empty row."""
    row_ids = np.append(table.row_ids, 0)[rows]
    added = int((rows < 0).sum())
    row_ids[rows < 0] = table.next_id + np.arange(added)
    columns = tuple(column.take(rows) for column in table.columns)
    return replace(table, row_ids=row_ids, columns=columns, next_id=table.next_id + added)


def insert_rows(table: Table, at: int, count: int) -> Table:
    check_size(table.height + count, len(table.columns))
    if at == table.height:
        columns = tuple(column.resized(at + count) for column in table.columns)
        row_ids = np.append(table.row_ids, table.next_id + np.arange(count))
        return replace(table, row_ids=row_ids, columns=columns, next_id=table.next_id + count)
    return take_rows(table, np.insert(np.arange(table.height), at, np.full(count, -1)))


def insert_columns(table: Table, at: int, count: int) -> Table:
    check_size(table.height, len(table.columns) + count)
    ids = table.new_ids()
    added = [blank_column(next(ids), "", table.height) for _ in range(count)]
    return table.with_columns([*table.columns[:at], *added, *table.columns[at:]], ids)


def grown(table: Table, height: int, width: int) -> Table:
    check_size(max(height, table.height), max(width, len(table.columns)))
    if height > table.height:
        table = insert_rows(table, table.height, height - table.height)
    if width > len(table.columns):
        table = insert_columns(table, len(table.columns), width - len(table.columns))
    return table


def _retire(table: Table, labels: Iterable[tuple[str, str]]) -> Table:
    return replace(table, retired={**table.retired, **dict(labels)})


def delete_rows(table: Table, rows: Sequence[int]) -> Table:
    table = _retire(
        table, ((table.row_keys[row], table.row_labels[row]) for row in rows[:MAX_RETIRED_AT_ONCE])
    )
    return take_rows(table, np.delete(np.arange(table.height), as_positions(rows)))


def delete_columns(table: Table, positions: Sequence[int]) -> Table:
    gone = {table.columns[at].key: table.column_label(table.columns[at]) for at in positions}
    if len(gone) == len(table.columns):
        raise InputError("A table needs at least one column. To remove the table, delete it from the list.")
    return _retire(table, gone.items()).with_columns(c for c in table.columns if c.key not in gone)


def _moved(size: int, positions: Sequence[int], to: int) -> Ints:
    return np.insert(np.delete(np.arange(size), positions), to, positions)


def move_rows(table: Table, rows: Sequence[int], to: int) -> Table:
    return take_rows(table, _moved(table.height, rows, to))


def move_columns(table: Table, positions: Sequence[int], to: int) -> Table:
    return table.with_columns(table.columns[at] for at in _moved(len(table.columns), positions, to))


def sort_rows(table: Table, position: int, descending: bool = False) -> Table:
    """A stable sort by one column, with empty cells last."""
    column = table.columns[position]
    if column.codes is None:
        assert column.values is not None
        return take_rows(table, np.argsort(-column.values if descending else column.values, kind="stable"))
    codes, _, labels = column.levels()
    order = natural_order(labels)
    if descending:
        order = order[::-1]
    ranks = np.append(np.argsort(order), len(labels))
    return take_rows(table, np.argsort(ranks[codes], kind="stable"))


def transpose(table: Table) -> Table:
    data = table.data_columns
    labels = table.label_columns
    if len(labels) > 1:
        raise InputError("A table with several label columns cannot be transposed: its labels would merge.")
    check_size(len(data), table.height + 1)
    ids = table.new_ids()
    rows = np.arange(len(data))
    naming = blank_column(next(ids), labels[0].name if labels else "", len(data), is_label=True)
    columns = [write_cells(naming, rows, [column.name for column in data], ids)]
    names = labels[0].texts() if labels else table.row_labels
    numbers = table.matrix(data)
    has_text = np.any([column.has_text for column in data] or [np.zeros(table.height, bool)], axis=0)
    for row, name in enumerate(names):
        column = Column(int(table.row_ids[row]), name, numbers[row].copy())
        if has_text[row]:
            column = write_cells(column, rows, [source.text(row) for source in data], ids)
        columns.append(column)
    row_ids = np.array([column.id for column in data], dtype=np.int64)
    marks = tuple(Mark(mark.kind, rows=mark.columns, columns=mark.rows) for mark in table.marks)
    return replace(table, row_ids=row_ids, columns=tuple(columns), next_id=next(ids), marks=marks)


def _summable(table: Table, rows: Sequence[int], columns: Sequence[Column]) -> Floats:
    """The block as numbers. A sum over a typo would lose it, so that is refused."""
    for column in columns:
        for row in np.asarray(rows)[column.is_invalid[rows]][:1]:
            place = f"row {quoted(table.row_labels[row])}, column {quoted(table.column_label(column))}"
            raise InputError(f"{why_not_a_number(column.text(row))} ({place}), so it cannot be added up.")
    return table.matrix(columns)[rows]


def merge_rows(table: Table, rows: Sequence[int]) -> Table:
    """One new row holding the sums. A sum over an empty cell is unknown, so it is empty too."""
    sums = iter(_summable(table, rows, table.data_columns).sum(axis=0))
    texts = []
    for column in table.columns:
        if column.is_label:
            labels = dict.fromkeys(filter(None, map(column.text, rows)))
            texts.append(" + ".join(labels))
        else:
            texts.append(format_number(next(sums)))
    merged = insert_rows(delete_rows(table, rows), rows[0], 1)
    return set_cells(merged, {at: (np.array(rows[:1]), [text]) for at, text in enumerate(texts)}, ".")


def merge_columns(table: Table, positions: Sequence[int]) -> Table:
    columns = [table.columns[at] for at in positions]
    if any(column.is_label for column in columns):
        raise InputError("A column of labels cannot be added to another column.")
    sums = _summable(table, range(table.height), columns).sum(axis=1)
    ids = table.new_ids()
    merged = Column(next(ids), " + ".join(map(table.column_label, columns)), sums)
    table = table.with_columns([*table.columns[: positions[0]], merged, *table.columns[positions[0] :]], ids)
    return delete_columns(table, [at + 1 for at in positions])


def set_column_kind(
    table: Table, positions: Sequence[int], *, numeric: bool, is_label: bool = False
) -> Table:
    ids = table.new_ids()
    columns = list(table.columns)
    for at in positions:
        columns[at] = replace(with_kind(columns[at], numeric, ids), is_label=is_label, declared=True)
    return table.with_columns(columns, ids)


def with_label_columns(table: Table, positions: Sequence[int]) -> Table:
    """These columns name the rows, and any that did before hold data again."""
    ids = table.new_ids()
    rows = np.arange(table.height)
    columns = list(table.columns)
    for at, column in enumerate(columns):
        if at in positions and not column.is_label:
            stays_numeric = table.height > MAX_LISTED and column.codes is None  # too many to spell
            columns[at] = replace(column if stays_numeric else with_kind(column, False, ids), is_label=True)
        elif at not in positions and column.is_label:
            columns[at] = write_cells(replace(column, is_label=False), rows, column.texts_at(rows), ids)
    return table.with_columns(columns, ids)
