"""A table that never changes: an edit makes a new one that shares the untouched columns."""

import itertools
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import field, replace
from functools import cached_property, partial
from typing import Literal

import numpy as np

from cadesk.base.messages import Cell, InputError
from cadesk.base.records import record
from cadesk.engine.arrays import Floats, Ints, Mask, frozen
from cadesk.tables.column import Column, blank_column, write_cells
from cadesk.tables.texts import MAX_LISTED, spelled

LABEL_JOINER = " / "
MAX_CELLS = 40_000_000
MAX_COLUMNS = 20_000


@record
class Source:
    """The file that a table was read from, and the reading options that the user chose."""

    path: str
    options: dict[str, str | int] = field(default_factory=dict)


MarkKind = Literal[
    # What the file says.
    "hidden",
    "merged",
    "weight",
    "nominal",
    "ordinal",
    # Lines that stood out while it was read.
    "no_percent_sign",
    "percent_sign",
    "repeated_names",
    # Guesses that could have gone the other way.
    "guessed_labels",
    "guessed_data",
    "guessed_names",
    "guessed_no_names",
]


@record
class Mark:
    """What is known of some rows and columns, by id, that their cells do not show."""

    kind: MarkKind
    rows: tuple[int, ...] = ()
    columns: tuple[int, ...] = ()


@record(eq=False, kw_only=True)
class Table:
    """Rows, columns and categories draw their ids from one counter, so an id outlives transposing.

    `retired` keeps the labels of what was deleted, so that a constraint can still name it.
    `labels_note` is the one among `notes`, if any, that says which columns name the rows.
    `answered` names the questions about the table that the user has settled.
    """

    id: str
    name: str
    row_ids: Ints
    columns: tuple[Column, ...]
    next_id: int
    retired: Mapping[str, str] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    labels_note: str = ""
    source: Source | None = None
    marks: tuple[Mark, ...] = ()
    answered: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        frozen(self.row_ids)

    @property
    def height(self) -> int:
        return len(self.row_ids)

    @property
    def label_columns(self) -> list[Column]:
        return [column for column in self.columns if column.is_label]

    @property
    def data_columns(self) -> list[Column]:
        return [column for column in self.columns if not column.is_label]

    @cached_property
    def row_keys(self) -> Sequence[str]:
        return spelled(self.row_ids, str)

    def typed_labels(self, rows: Ints | None = None) -> list[str]:
        """Each row's label as it stands in the label columns, which may be nothing."""
        parts = [
            column.texts() if rows is None else list(map(column.text, rows.tolist()))
            for column in self.label_columns
        ] or [[""] * (self.height if rows is None else len(rows))]
        if len(parts) == 1:
            return parts[0]
        return [LABEL_JOINER.join(filter(None, texts)) for texts in zip(*parts, strict=True)]

    @cached_property
    def row_labels(self) -> Sequence[str]:
        """Rows with no label are named by their number."""
        if self.height > MAX_LISTED:
            return _spelled_labels(self.label_columns, self.height)
        return [label or str(number) for number, label in enumerate(self.typed_labels(), 1)]

    @cached_property
    def blank_rows(self) -> Mask:
        blank = np.ones(self.height, bool)
        for column in self.columns:
            if not blank.any():
                break
            blank &= column.is_empty
        return frozen(blank)

    @cached_property
    def _column_positions(self) -> dict[str, int]:
        return {column.key: position for position, column in enumerate(self.columns)}

    @cached_property
    def data_numbers(self) -> dict[int, int]:
        """By id, the number of each column that holds data, from 1."""
        return {column.id: number for number, column in enumerate(self.data_columns, 1)}

    def column(self, key: str) -> Column | None:
        position = self._column_positions.get(key)
        return None if position is None else self.columns[position]

    def marked_columns(self, kind: MarkKind) -> list[Column]:
        """Those with this mark that are still in the table."""
        ids = (one for mark in self.marks if mark.kind == kind for one in mark.columns)
        return list(filter(None, (self.column(str(one)) for one in ids)))

    def position(self, column: Column) -> int:
        return self._column_positions[column.key]

    def column_label(self, column: Column) -> str:
        return column.name or ("Labels" if column.is_label else f"Column {self.data_numbers[column.id]}")

    def matrix(self, columns: Sequence[Column]) -> Floats:
        """These columns as numbers (rows, columns), NaN where a cell is empty or is not one."""
        return np.array([column.numbers for column in columns]).reshape(len(columns), self.height).T

    def cell(self, row: int, column: Column) -> Cell:
        return Cell(self.id, int(self.row_ids[row]), column.id)

    def new_ids(self) -> Iterator[int]:
        return itertools.count(self.next_id)

    def with_columns(self, columns: Iterable[Column], ids: Iterator[int] | None = None) -> "Table":
        """`ids` is the counter from `new_ids`, if making the columns drew on it."""
        made = tuple(columns)
        return replace(self, columns=made, next_id=next(ids) if ids else self.next_id)

    def with_column(self, column: Column, ids: Iterator[int] | None = None) -> "Table":
        return self.with_columns((column if old.id == column.id else old for old in self.columns), ids)


def _spelled_labels(naming: Sequence[Column], height: int) -> Sequence[str]:
    if not naming:
        return spelled(np.arange(1, height + 1), repr)
    values = naming[0].values
    if len(naming) == 1 and values is not None and (np.abs(values) < 1e15).all() and not (values % 1).any():
        return spelled(values.astype(np.int64), repr)
    return spelled(np.arange(height), partial(_row_label, naming))


def _row_label(naming: Sequence[Column], row: int) -> str:
    texts = [column.text(row) for column in naming]
    return (texts[0] if len(texts) == 1 else LABEL_JOINER.join(filter(None, texts))) or str(row + 1)


def check_size(rows: int, columns: int) -> None:
    if columns > MAX_COLUMNS or rows * columns > MAX_CELLS:
        raise InputError(
            f"A table of {rows:,} rows and {columns:,} columns is past the limit of {MAX_CELLS:,} cells and "
            f"{MAX_COLUMNS:,} columns. Use one row for each combination, with a column of counts."
        )


def table_from_texts(
    name: str,
    names: Sequence[str],
    cells: Sequence[Sequence[str]],
    labels: Iterable[int] = (0,),
    decimal: str | None = None,
) -> Table:
    """A table from one sequence of texts per column. `labels` are the positions that name the rows."""
    height = len(cells[0])
    check_size(height, len(cells))
    ids = itertools.count(height)
    rows = np.arange(height)
    naming = set(labels)
    columns = []
    for position, (title, texts) in enumerate(zip(names, cells, strict=True)):
        column = blank_column(next(ids), title.strip(), height, is_label=position in naming)
        columns.append(write_cells(column, rows, texts, ids, decimal))
    return Table(id="", name=name, row_ids=rows, columns=tuple(columns), next_id=next(ids))


def table_from_matrix(
    name: str, corner: str, row_labels: Sequence[str], column_labels: Sequence[str], values: Floats
) -> Table:
    check_size(*values.shape)
    table = table_from_texts(name, [corner], [row_labels])
    ids = table.new_ids()
    data = (Column(next(ids), label, values[:, at].astype(float)) for at, label in enumerate(column_labels))
    return table.with_columns([*table.columns, *data], ids)


def blank_table(name: str) -> Table:
    return table_from_texts(name, [""] * 4, [[""] * 3] * 4)
