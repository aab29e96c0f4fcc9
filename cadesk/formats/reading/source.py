"""What a reader is told, and what it hands on."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, field

import msgspec

from cadesk.base.records import record
from cadesk.engine.arrays import Ints
from cadesk.formats.reading.cells import Cells
from cadesk.tables.numbers import DecimalMark


class ReadOptions(msgspec.Struct, frozen=True, kw_only=True, omit_defaults=True):
    """None means "detect it". `header_row` counts from 1, and 0 says that there is none.

    `skip_rows` is the number of rows under the header that are no data, such as units or questions' wording.
    """

    sheet: str | None = None
    cell_range: str | None = None
    encoding: str | None = None
    separator: str | None = None
    decimal: DecimalMark | None = None
    header_row: int | None = None
    label_columns: int | None = None
    skip_rows: int | None = None


@record
class Appearance:
    """What a sheet shows beside its values. Rows and columns count from 0; `merged` holds (rows, columns)."""

    hidden_rows: Sequence[range] = ()
    hidden_columns: Sequence[range] = ()
    merged: Sequence[tuple[range, range]] = ()


@record(kw_only=True)
class Sheets:
    """The sheets of a workbook. `tables` are the visible ones that seem to hold a table.

    `too_large` are those that were passed over for their size.
    """

    names: tuple[str, ...] = ()
    hidden: tuple[str, ...] = ()
    tables: tuple[str, ...] = ()
    too_large: tuple[str, ...] = ()


@record
class Grid:
    """The trimmed cells of a file, before anyone has found the table in them.

    `found` holds the options as they were given or detected. `lengths` is the number of fields on
    each line of a text file.
    """

    cells: Cells
    found: ReadOptions
    _: KW_ONLY
    presumed_decimal: DecimalMark | None = None
    lengths: Ints | None = None
    first_row: int = 1
    first_column: int = 1
    sheets: Sheets = Sheets()
    appearance: Appearance = Appearance()
    notes: list[str] = field(default_factory=list)


@record(kw_only=True)
class Layout:
    """The table within a grid. A doubt says that another reading is about as likely.

    `lines` are the rows and the columns of the grid that the body came from, unless its cells were moved.
    """

    names: list[str]
    body: Cells
    header_row: int
    label_columns: int
    notes: list[str]
    labels_note: str = ""  # the one among them that says which columns name the rows
    is_matrix: bool = False
    doubts_header: bool = False
    doubts_labels: bool = False
    skipped_rows: int = 0
    descriptions: list[str] = field(default_factory=list)
    lines: tuple[Ints, Ints] | None = None
