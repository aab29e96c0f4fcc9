"""Which columns name the rows for each kind of analysis, when the user has not said.

Reading makes one guess for the table. These differ from it only where that guess is doubtful.
"""

from dataclasses import replace

from cadesk.tables.column import Column
from cadesk.tables.editing.edits import with_label_columns
from cadesk.tables.recognition.identifiers import (
    Evidence,
    evidence,
    holds_words,
    names_each_row,
    naming_column,
)
from cadesk.tables.recognition.matrices import MAX_SIZE
from cadesk.tables.table import Mark, Table

_LEAST_SORTED_ROWS = 5


def with_identifier(table: Table) -> Table:
    """A table fresh from its file, labelled by the column that names its rows best."""
    column = naming_column(table)
    if column is None or table.label_columns == [column]:
        return table
    table = table.with_column(replace(column, declared=False))  # so that it can turn back into numbers
    return with_chosen_labels(table, [table.position(column)])


def labels_of_counts(table: Table) -> list[int]:
    """Counts usually have labels, so a little evidence is enough."""
    if len(table.label_columns) > 1:
        return _positions(table)
    column = (table.label_columns or table.columns)[0]
    is_label = holds_words(column) or evidence(table, column) >= Evidence.WEAK or _is_blank(column)
    return [table.position(column)] if is_label else []


def labels_of_measurements(table: Table) -> list[int]:
    """Measurements are often all different, and sorted too."""
    if len(table.label_columns) != 1:
        return _positions(table)
    (column,) = table.label_columns
    is_label = holds_words(column) or evidence(table, column) >= Evidence.LIKELY or _is_blank(column)
    return _positions(table) if is_label else []


def labels_of_answers(table: Table) -> list[int]:
    """A column whose values come again is a variable here, though it can label the rows of counts."""
    return [
        table.position(column)
        for column in table.label_columns
        if _is_blank(column)
        or (names_each_row(table, column) and (holds_words(column) or evidence(table, column)))
    ]


def labels_of_matrix(table: Table) -> list[int]:
    """The first column if it holds text, or if the matrix is square without it."""
    if len(table.label_columns) > 1 or table.height > MAX_SIZE:
        return _positions(table)
    column = (table.label_columns or table.columns)[0]
    return [table.position(column)] if holds_words(column) or len(table.columns) > table.height else []


def with_guessed_labels(table: Table, positions: list[int], expects_labels: bool) -> Table:
    """The table with these label columns, and a mark if its first column could be read the other way."""
    was_label = table.columns[0].is_label
    table = with_chosen_labels(table, positions)
    first = table.columns[0]
    if len(positions) > 1 or table.height < 2 or holds_words(first) or _is_blank(first):
        return table
    strength = evidence(table, first)
    if first.is_label and strength < Evidence.SURE:
        return replace(table, marks=(*table.marks, Mark("guessed_labels", columns=(first.id,))))
    if not positions and ((was_label and expects_labels) or (strength and _is_sorted(first))):
        return replace(table, marks=(*table.marks, Mark("guessed_data", columns=(first.id,))))
    return table


def with_chosen_labels(table: Table, positions: list[int]) -> Table:
    """Takes back what reading said of the labels, if a column no longer names the rows."""
    is_freed = any(table.position(column) not in positions for column in table.label_columns)
    if is_freed and table.labels_note:
        notes = tuple(note for note in table.notes if note != table.labels_note)
        table = replace(table, notes=notes, labels_note="")
    return with_label_columns(table, positions)


def _positions(table: Table) -> list[int]:
    return [table.position(column) for column in table.label_columns]


def _is_blank(column: Column) -> bool:
    """Labels that are still to be typed."""
    return column.is_label and not column.level_count


def _is_sorted(column: Column) -> bool:
    numbers = column.numbers
    return len(numbers) >= _LEAST_SORTED_ROWS and bool((numbers[1:] >= numbers[:-1]).all())
