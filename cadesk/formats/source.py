"""What a reader is told, and what it hands on."""

from dataclasses import dataclass, field

import msgspec

from cadesk.engine.arrays import Ints
from cadesk.formats.cells import Cells
from cadesk.tables.numbers import DecimalMark


class ReadOptions(msgspec.Struct, frozen=True, kw_only=True, omit_defaults=True):
    """None means "detect it". `header_row` counts from 1, and 0 says that there is none."""

    sheet: str | None = None
    cell_range: str | None = None
    encoding: str | None = None
    separator: str | None = None
    decimal: DecimalMark | None = None
    header_row: int | None = None
    label_columns: int | None = None


@dataclass(frozen=True)
class Grid:
    """The trimmed cells of a file, before anyone has found the table in them.

    `found` holds the options as they were given or detected. `lengths` is the number of fields on
    each line of a text file.
    """

    cells: Cells
    found: ReadOptions
    presumed_decimal: DecimalMark | None = None
    lengths: Ints | None = None
    first_row: int = 1
    sheets: tuple[str, ...] = ()
    notes: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Layout:
    """The table within a grid. `is_doubtful` says that another reading is about as likely."""

    names: list[str]
    body: Cells
    header_row: int
    label_columns: int
    notes: list[str]
    is_matrix: bool = False
    is_doubtful: bool = False
