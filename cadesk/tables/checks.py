"""Finding the cells of a table that cannot be taken at face value."""

from collections.abc import Sequence

import numpy as np

from cadesk.base.messages import Fix, InputError, quoted
from cadesk.engine.arrays import Ints, Mask
from cadesk.tables.column import Column
from cadesk.tables.numbers import why_not_a_number
from cadesk.tables.table import Table

# Beyond this, sums of squares overflow; no count or measurement comes near it.
MAX_VALUE = 1e100


def cell_error(
    table: Table,
    columns: Sequence[Column],
    faulty: Mask,
    cause: str,
    *fixes: Fix,
    hint: str = "",
    kind: type[InputError] = InputError,
) -> InputError:
    """An error at the first faulty cell (rows, columns). `cause` may hold {text} and {not_a_number}."""
    row, at = divmod(int(faulty.argmax()), faulty.shape[1])
    column = columns[at]
    text = column.text(row)
    place = f"Row {quoted(table.row_labels[row])}, column {quoted(table.column_label(column))}"
    others = int(faulty.sum()) - 1
    message = f"{place}: {cause.format(text=quoted(text), not_a_number=why_not_a_number(text))}"
    if others == 1:
        message += " There is 1 more such cell."
    elif others:
        message += f" There are {others:,} more such cells."
    return kind(message, *fixes, cell=table.cell(row, column), hint=hint)


def check_cells(table: Table, columns: Sequence[Column], rows: Ints, *faults: tuple[Mask, str]) -> None:
    """Raises for the first fault that shows in these rows. Each is a mask (rows, columns) and its cause."""
    is_used = np.zeros((table.height, 1), bool)
    is_used[rows] = True
    for faulty, cause in faults:
        found = faulty.reshape(table.height, len(columns)) & is_used
        if found.any():
            raise cell_error(table, columns, found, cause)


def invalid_cells(table: Table, columns: Sequence[Column]) -> Mask:
    invalid = np.zeros((table.height, len(columns)), bool, "F")
    for at, column in enumerate(columns):
        if column.codes is not None:
            invalid[:, at] = column.is_invalid
    return invalid
