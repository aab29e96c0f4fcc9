"""Marking the lines of a table that were hidden or merged in their sheet, or that stand out in their file."""

from collections.abc import Iterator, Sequence

import numpy as np

from cadesk.base.messages import counted, joined
from cadesk.engine.arrays import Ints, Mask
from cadesk.formats.reading.cells import EMPTY
from cadesk.formats.reading.layout.samples import is_number, numbers_in, numeric_columns, sample_of
from cadesk.formats.reading.source import Grid, Layout
from cadesk.tables.table import Mark, Table

_LEAST_PERCENT_SHARE = 0.65


def spread_merged_words(grid: Grid, layout: Layout) -> list[str]:
    """A label or a category that is merged over several rows holds for each. Changes the layout's cells."""
    codes = layout.body.codes
    spreads_data = False
    is_numeric = numeric_columns(sample_of(layout.body)) if grid.appearance.merged else np.zeros(0, bool)
    for rows, columns in _merged_in_body(grid, layout):
        column = columns[0]
        text = layout.body.texts[codes[rows[0], column]]
        if len(rows) > 1 and (column < layout.label_columns or not (is_numeric[column] or is_number(text))):
            if column >= layout.label_columns:
                spreads_data = True
            codes[rows, column] = codes[rows[0], column]
    return ["A text in merged cells is read as holding for each of their rows."] if spreads_data else []


def marks_of(grid: Grid, layout: Layout, table: Table) -> tuple[Mark, ...]:
    """`table` was built from the layout."""
    marks = [
        *_hidden(grid, layout, table),
        *_merged_numbers(grid, layout, table),
        *_odd_percent_signs(layout, table),
        *_repeated_names(table),
    ]
    return tuple(mark for mark in marks if mark.rows or mark.columns)


def marked_notes(marks: Sequence[Mark], grid: Grid, layout: Layout) -> list[str]:
    """For the preview, and for a table that cannot be analysed: a question comes only with a solution."""
    notes = []
    for mark in marks:
        if mark.kind == "repeated_names":  # a new table's rows have their positions as ids
            notes.append(f"Row {mark.rows[0] + 1:,} of the data repeats the column names.")
        elif mark.kind == "hidden":
            counts = ((len(mark.rows), "row"), (len(mark.columns), "column"))
            lines = joined(counted(count, noun) for count, noun in counts if count)
            notes.append(f"Read like the rest, though hidden in the sheet: {lines}.")
    if layout.lines is None and (grid.appearance.hidden_rows or grid.appearance.hidden_columns):
        notes.append("The sheet has hidden rows or columns, and they are read like the rest.")
    return notes


def _ids(table: Table, rows: Ints | Mask, columns: Ints | Mask) -> tuple[tuple[int, ...], tuple[int, ...]]:
    column_ids = np.array([column.id for column in table.columns])
    return tuple(table.row_ids[rows].tolist()), tuple(column_ids[columns].tolist())


def _sheet_lines(grid: Grid, layout: Layout) -> tuple[Ints, Ints]:
    """Where the body's rows and columns are in the sheet."""
    if layout.lines is None:
        return np.zeros(0, int), np.zeros(0, int)
    return layout.lines[0] + grid.first_row - 1, layout.lines[1] + grid.first_column - 1


def _within(lines: Ints, span: range) -> Ints:
    """The positions of those of the rising `lines` that lie in the span."""
    start, stop = np.searchsorted(lines, (span.start, span.stop))
    return np.arange(start, stop)


def _within_any(lines: Ints, spans: Sequence[range]) -> Ints:
    return np.concatenate([np.zeros(0, int), *(_within(lines, span) for span in spans)])


def _hidden(grid: Grid, layout: Layout, table: Table) -> Iterator[Mark]:
    rows, columns = _sheet_lines(grid, layout)
    hidden_rows = _within_any(rows, grid.appearance.hidden_rows)
    hidden_columns = _within_any(columns, grid.appearance.hidden_columns)
    yield Mark("hidden", *_ids(table, hidden_rows, hidden_columns))


def _merged_in_body(grid: Grid, layout: Layout) -> Iterator[tuple[Ints, Ints]]:
    """The rows and columns of the body that each merged value covers."""
    rows, columns = _sheet_lines(grid, layout)
    for row_span, column_span in grid.appearance.merged:
        own_rows = _within(rows, row_span)
        own_columns = _within(columns, column_span)
        if len(own_rows) * len(own_columns) > 1 and layout.body.codes[own_rows[0], own_columns[0]] != EMPTY:
            yield own_rows, own_columns


def _merged_numbers(grid: Grid, layout: Layout, table: Table) -> Iterator[Mark]:
    """A merged count may be for all its cells together, so only the user can tell whether to repeat it."""
    for rows, columns in _merged_in_body(grid, layout):
        column = table.columns[columns[0]]
        if not column.is_label and is_number(column.text(rows[0])):
            yield Mark("merged", *_ids(table, rows, columns))


def _odd_percent_signs(layout: Layout, table: Table) -> Iterator[Mark]:
    """Percentages among counts, or a base among percentages, whatever these lines are called."""
    sample = sample_of(layout.body)
    has_sign = np.array([text.endswith("%") for text in sample.ravel()], bool).reshape(sample.shape)
    if len(sample) < table.height or not has_sign.any():
        return
    is_amount = numbers_in(sample) & (sample != "0")  # a zero often goes without its sign
    is_amount[:, : layout.label_columns] = False
    has_sign &= is_amount
    are_percentages = has_sign.sum() >= _LEAST_PERCENT_SHARE * is_amount.sum()
    is_usual = has_sign if are_percentages else is_amount & ~has_sign
    rows, columns = (is_amount.any(axis=axis) & ~is_usual.any(axis=axis) for axis in (1, 0))
    yield Mark("no_percent_sign" if are_percentages else "percent_sign", *_ids(table, rows, columns))


def _repeated_names(table: Table) -> Iterator[Mark]:
    """Files that were joined end to end keep their headers, which among text would pass for a case."""
    is_header = np.full(table.height, bool(table.data_columns))
    for column in table.data_columns:
        code = column.packed.positions([column.name]).get(column.name)
        if code is None or column.level_count < 2:  # a ticked box holds only its own name
            return
        is_header &= column.codes == code
    yield Mark("repeated_names", rows=tuple(table.row_ids[is_header].tolist()))
