"""The two-way table behind a correspondence analysis: typed as it is, or tabulated from cases."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from cadesk.analyses.base.crossing import Cross
from cadesk.analyses.constraints.sentences import variable_name
from cadesk.analyses.inputs.counts.spec import CountSpec
from cadesk.analyses.inputs.respondents.sides import CROSS_TABULATE, crossed_categories, crossed_variables
from cadesk.analyses.inputs.respondents.tabulating import Tabulation, kept_lines, tabulation
from cadesk.base.destinations import Reshape
from cadesk.base.messages import Fix, InputError, Note, counted, quoted
from cadesk.base.records import record
from cadesk.engine.arrays import Floats, Ints, Mask
from cadesk.tables.categories import Categories, column_categories, combined_categories, row_categories
from cadesk.tables.checks import MAX_VALUE, cell_error, invalid_cells
from cadesk.tables.column import NO_TEXT
from cadesk.tables.editing.variables import spelling_notes
from cadesk.tables.table import Table

MAX_DENSE_CELLS = 25_000_000
MANY_UNLABELLED_ROWS = 50

EVENT_TIMES = Fix("These are event times…", opens=Reshape("states"))


@record(kw_only=True)
class LongForm:
    """For each complete line of the table: its row, its column and its weight."""

    sides: tuple[Categories, Categories]
    codes: tuple[Ints, Ints]
    weights: Floats
    weight_name: str
    notes: tuple[Note, ...]

    def tabulated(self, values: Floats) -> Floats:
        """The sums in each cell, of a value for each line."""
        height, width = map(len, self.sides)
        cells = self.codes[0].astype(np.int64) * width + self.codes[1]
        return np.bincount(cells, values, height * width).reshape(height, width).astype(float)

    def within(self, active: Sequence[Mask], is_counted: Mask) -> "LongForm":
        """The lines that add to the `is_counted` cells of the active rows and columns."""
        rows, columns = (
            np.where(mask, np.cumsum(mask) - 1, -1)[codes]
            for mask, codes in zip(active, self.codes, strict=True)
        )
        kept = (rows >= 0) & (columns >= 0) & is_counted[rows, columns] & (self.weights > 0)
        sides = self.sides[0].take(active[0]), self.sides[1].take(active[1])
        return replace(self, sides=sides, codes=(rows[kept], columns[kept]), weights=self.weights[kept])


@record(kw_only=True)
class Counts:
    """`values` is NaN where a cell is empty or invalid. `unused` marks lines with no label and no cell."""

    rows: Categories
    columns: Categories
    values: Floats
    invalid: Mask
    unused: tuple[Mask, Mask]
    notes: tuple[Note, ...] = ()
    cases: LongForm | None = None  # that were tabulated
    tabulation: Tabulation | None = None  # in their place, if a case can add to several cells

    @property
    def sides(self) -> tuple[Categories, Categories]:
        return self.rows, self.columns

    @cached_property
    def are_sound(self) -> bool:
        """Whether every cell is a usable count, which spares the search for those that are not."""
        return bool(self.values.size and self.values.min() >= 0 and self.values.max() <= MAX_VALUE)


def side_categories(spec: CountSpec, table: Table) -> tuple[Categories, Categories]:
    if spec.cross is None:
        return row_categories(table), column_categories(table, table.data_columns)
    if not spec.cross.is_plain:
        return crossed_categories(spec.cross, table)
    (_, rows), (_, columns) = _crossed(spec.cross, table)
    return rows, columns


def read_counts(spec: CountSpec, table: Table) -> Counts:
    if spec.cross is not None:
        return (_tabulate if spec.cross.is_plain else _of_respondents)(spec.cross, table)
    data = table.data_columns
    _check_size(table.height, len(data))
    unused = (
        table.blank_rows,
        np.array([not column.name and column.is_empty.all() for column in data], bool),
    )
    notes: tuple[Note, ...] = ()
    if not table.label_columns and table.height > MANY_UNLABELLED_ROWS:
        text = "These rows have no labels and are read as counts. If each is a case, cross-tabulate instead."
        notes = (Note(text, (CROSS_TABULATE,)),)
    rows, columns = side_categories(spec, table)
    return Counts(
        rows=rows,
        columns=columns,
        values=table.matrix(data),
        invalid=invalid_cells(table, data),
        unused=unused,
        notes=notes,
    )


def look_like_times(values: Floats) -> bool:
    """Whether every one of many rows rises from left to right."""
    return len(values) >= 12 and 3 <= values.shape[1] <= 12 and not (np.diff(values, axis=1) < 0).any()


def _check_size(rows: int, columns: int) -> None:
    if rows * columns > MAX_DENSE_CELLS:
        raise InputError(
            f"A table of {rows:,} by {columns:,} categories is past the limit of {MAX_DENSE_CELLS:,} cells. "
            "Merge or leave out rare categories; if the rows are cases, cross-tabulate two variables.",
            CROSS_TABULATE,
        )


def _crossed(cross: Cross, table: Table) -> list[tuple[Ints, Categories]]:
    used = [*cross.rows, *cross.columns, *([cross.weight] if cross.weight else [])]
    for key in used:
        if used.count(key) > 1:
            name = quoted(variable_name(table, key))
            raise InputError(f"The cross-tabulation uses {name} more than once.", CROSS_TABULATE)
    return [
        combined_categories(table, crossed_variables(table, keys)) for keys in (cross.rows, cross.columns)
    ]


def long_form(cross: Cross, table: Table) -> LongForm:
    (row_codes, rows), (column_codes, columns) = _crossed(cross, table)
    kept, notes = kept_lines(cross, table)
    known = kept & (row_codes != NO_TEXT) & (column_codes != NO_TEXT)
    weights = _weights(table, cross.weight, known) if cross.weight else np.ones(table.height)
    notes += spelling_notes(table, crossed_variables(table, [*cross.rows, *cross.columns]))
    if lacking := int((kept & ~known & ~table.blank_rows).sum()):
        notes.append(Note(f"Left out of the cross-tabulation for an empty value: {counted(lacking, 'row')}."))
    return LongForm(
        sides=(rows, columns),
        codes=(row_codes[known], column_codes[known]),
        weights=weights[known],
        weight_name=variable_name(table, cross.weight) if cross.weight else "",
        notes=tuple(notes),
    )


def _tabulate(cross: Cross, table: Table) -> Counts:
    data = long_form(cross, table)
    shape = len(data.sides[0]), len(data.sides[1])
    _check_size(*shape)
    # An empty count makes its cell empty, which the user then calls zero or unknown.
    values = data.tabulated(data.weights)
    unused = (np.zeros(shape[0], bool), np.zeros(shape[1], bool))
    return Counts(
        rows=data.sides[0],
        columns=data.sides[1],
        values=values,
        invalid=np.zeros(shape, bool),
        unused=unused,
        notes=data.notes,
        cases=data,
    )


def _of_respondents(cross: Cross, table: Table) -> Counts:
    data = tabulation(cross, table)
    return Counts(
        rows=data.sides[0],
        columns=data.sides[1],
        values=data.table(),
        invalid=np.zeros(data.shape, bool),
        unused=(np.zeros(data.shape[0], bool), np.zeros(data.shape[1], bool)),
        notes=data.notes,
        tabulation=data,
    )


def _weights(table: Table, key: str, used: Mask) -> Floats:
    columns = crossed_variables(table, [key])
    weights = columns[0].numbers
    for faulty, cause in (
        (columns[0].is_invalid, "{not_a_number}."),
        (weights < 0, "the count {text} is negative."),
    ):
        if (faulty & used).any():
            raise cell_error(table, columns, (faulty & used)[:, None], cause)
    return weights
