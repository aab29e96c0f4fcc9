"""What a reader is told, and what it hands on."""

from dataclasses import dataclass, field

import msgspec
import numpy as np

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
    """The cells of a file as trimmed texts (rows, columns), before anyone has found the table in them.

    `found` holds the options as they were given or detected. `lengths` is the number of fields on
    each line of a text file.
    """

    cells: np.ndarray
    found: ReadOptions
    presumed_decimal: DecimalMark | None = None
    lengths: list[int] | None = None
    first_row: int = 1
    sheets: tuple[str, ...] = ()
    notes: list[str] = field(default_factory=list)
