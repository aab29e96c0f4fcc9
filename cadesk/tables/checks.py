"""Finding the cells and lines of a table that cannot be taken at face value."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from cadesk.engine.arrays import Floats, Mask
from cadesk.tables.column import Column
from cadesk.tables.messages import Fix, InputError, quoted
from cadesk.tables.numbers import why_not_a_number
from cadesk.tables.table import Table

_TOTAL_WORD = re.compile(
    r"\b(totaa?l\w*|sum|summe|somme|suma|(ins)?gesamt|all|ensemble)\b|итого|合計|合计", re.I
)
# Words that suggest a total even where the sums do not bear it out.
_TOTAL_NAME = re.compile(r"\b((sub-?)?totaa?l(e|es|s)?|(zwischen)?summe|(ins)?gesamt)\b|^sum$", re.I)


def cell_error(
    table: Table, columns: Sequence[Column], faulty: Mask, cause: str, *fixes: Fix, hint: str = ""
) -> InputError:
    """An error at the first faulty cell (rows, columns). `cause` may hold {text} and {not_a_number}."""
    row, at = divmod(int(faulty.argmax()), faulty.shape[1])
    column = columns[at]
    text = column.text(row)
    place = f"Row {quoted(table.row_labels[row])}, column {quoted(table.column_label(column))}"
    others = int(faulty.sum()) - 1
    message = f"{place}: {cause.format(text=quoted(text), not_a_number=why_not_a_number(text))}"
    if others:
        message += f" There {'is 1 more such cell' if others == 1 else f'are {others:,} more such cells'}."
    return InputError(message, *fixes, cell=table.cell(row, column), hint=hint)


def invalid_cells(table: Table, columns: Sequence[Column]) -> Mask:
    return np.array([column.is_invalid for column in columns], bool).reshape(len(columns), table.height).T


def numbers_as_labels(name: str) -> str:
    return f"The first column, {quoted(name)}, holds numbers and is read as the row labels."


@dataclass(frozen=True)
class Total:
    position: int
    is_certain: bool


def named_as_totals(labels: Sequence[str]) -> Mask:
    return np.array([bool(_TOTAL_NAME.search(label)) for label in labels], bool)


def find_total(values: Floats, labels: Sequence[str]) -> Total | None:
    """The row of `values` that is the sum of all the others, if there is one."""
    known = np.nan_to_num(values)
    if (known.sum(axis=1) > 0).sum() < 3 or values.shape[1] < 2:
        return None
    position = int(known.sum(axis=1).argmax())
    line = known[position]
    others = known.sum(axis=0) - line
    is_named = bool(_TOTAL_WORD.search(labels[position]))
    # A printed total of rounded figures can be a little off; its name then has to vouch for it.
    if not np.allclose(line, others, rtol=0.015 if is_named else 1e-9, atol=0):
        return None
    # A count lands on a given value by chance about once in its square root.
    surprise = np.log10(1 + np.sqrt(line)).sum()
    is_at_edge = position in (0, len(values) - 1)
    return Total(position, is_named or bool(surprise > (2 if is_at_edge else 3)))
