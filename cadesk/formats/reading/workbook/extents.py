"""Where a sheet's cells are, and whether it is small enough to be read."""

from cadesk.base.messages import InputError, quoted
from cadesk.base.records import record
from cadesk.tables.table import MAX_CELLS, MAX_COLUMNS

# The library sets aside memory for every cell up to the last one, filled or not.
_MOST_BLANK_CELLS = 10_000_000
_LEAST_FILLED_SHARE = 0.001
_LEAST_TABLE_CELLS = 6


class SheetTooLarge(InputError):
    pass


@record
class Extent:
    """The last row and the last column that hold a value, counted from 1, and the number of values."""

    rows: int = 0
    columns: int = 0
    filled: int = 0

    @property
    def seems_table(self) -> bool:
        return min(self.rows, self.columns) > 1 and self.filled >= _LEAST_TABLE_CELLS

    @property
    def is_small(self) -> bool:
        """Whether it passes the check however few of its cells are filled."""
        return self.rows * self.columns <= min(_MOST_BLANK_CELLS, MAX_CELLS) and self.columns <= MAX_COLUMNS

    def check(self, sheet: str) -> None:
        size = self.rows * self.columns
        reach = f"The sheet {quoted(sheet)} reaches to the cell {cell_name(self.rows - 1, self.columns - 1)}"
        if size > _MOST_BLANK_CELLS and self.filled < _LEAST_FILLED_SHARE * size:
            raise SheetTooLarge(
                f"{reach}, past the limit for a sheet that is nearly empty. "
                "Delete any stray cell far from the table, or copy the table to a new sheet."
            )
        if size > MAX_CELLS or self.columns > MAX_COLUMNS:
            raise SheetTooLarge(
                f"{reach}, past the limit of {MAX_CELLS:,} cells and {MAX_COLUMNS:,} columns."
            )


def column_number(letters: str) -> int:
    number = 0
    for letter in letters.upper():
        number = 26 * number + ord(letter) - ord("A") + 1
    return number


def cell_name(row: int, column: int) -> str:
    letters = ""
    number = column + 1
    while number:
        number, letter = divmod(number - 1, 26)
        letters = chr(ord("A") + letter) + letters
    return f"{letters}{row + 1}"
