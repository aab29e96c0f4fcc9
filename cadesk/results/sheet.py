"""A table of results, and how its numbers read."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import field
from typing import Any

import numpy as np

from cadesk.base.records import record
from cadesk.engine.arrays import Floats, Ints, Mask
from cadesk.tables.texts import taken


@record
class Sheet:
    """A result table: numbers under labels. `digits` is for every column, or one per column.

    `row_parts` and `column_parts` split the labels by variable, for nested headers.
    """

    corner: str
    rows: Sequence[str]
    columns: Sequence[str]
    values: Floats
    digits: int | Sequence[int] = 3
    keys: Sequence[str] = ()
    caption: str = ""
    row_parts: Sequence[tuple[str, ...]] = ()
    column_parts: Sequence[tuple[str, ...]] = ()
    row_digits: Mapping[str, int] = field(default_factory=dict)  # by label, for rows unlike the rest
    dimmed: Mask | None = None  # the cells that matter little
    script_rows: Sequence[str] = ()  # what scripts know the rows by, if people see other words

    def part(self, rows: Sequence[int] | Ints, columns: Sequence[int]) -> "Sheet":
        chosen = np.asarray(rows, int)
        return Sheet(
            self.corner,
            taken(self.rows, chosen),
            [self.columns[at] for at in columns],
            self.values[np.ix_(chosen, np.array(columns, int))],
            self.digits if isinstance(self.digits, int) else [self.digits[at] for at in columns],
            row_parts=[self.row_parts[at] for at in chosen.tolist()] if self.row_parts else (),
            row_digits=self.row_digits,
        )

    def digits_at(self, row: int, column: int) -> int:
        digits = self.digits if isinstance(self.digits, int) else self.digits[column]
        return self.row_digits.get(self.rows[row], digits)

    def text(self, row: int, column: int) -> str:
        return rounded(float(self.values[row, column]), self.digits_at(row, column))


SheetMaker = Callable[[], Sheet]
AUTO_DIGITS = -1


def rounded(value: float, digits: int = AUTO_DIGITS) -> str:
    """A number for reading. AUTO_DIGITS suits a column that mixes counts, statistics and p-values."""
    if np.isnan(value):
        return ""
    if digits != AUTO_DIGITS:
        return f"{round(value, digits) + 0.0:.{digits}f}"
    if abs(value) >= 1e15 or 0 < abs(value) < 1e-4:
        return f"{value:.2e}"
    return (
        f"{value:.0f}"
        if value == round(value) or abs(value) >= 1e5
        else f"{value:.{3 if abs(value) >= 1 else 4}f}"
    )


def column_sheet(
    corner: str, rows: Sequence[str], columns: Mapping[str, tuple[Any, int]], **more: Any
) -> Sheet:
    """`columns` gives the numbers and their digits by heading. A short column ends in blanks."""
    values = np.full((len(rows), len(columns)), np.nan, order="F")
    for at, (numbers, _) in enumerate(columns.values()):
        values[: len(numbers), at] = numbers
    return Sheet(corner, rows, list(columns), values, [digits for _, digits in columns.values()], **more)
