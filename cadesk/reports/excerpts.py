"""Tables cut down for reading. On a page, a wide table continues below itself in strips."""

from collections.abc import Iterator, Sequence

from cadesk.reports.blocks import Caption, PageBlock, Paragraph, TextTable
from cadesk.results.sheet import Sheet
from cadesk.tables.table import Table

MAX_REPORT_ROWS = 200
MAX_REPORT_COLUMNS = 40
STRIP_COLUMNS = 6

_SHORT_NAME = 5
_CUT_SHORT = Paragraph("Only the start of this table is shown. The workbook export holds all of it.")


def first_rows(sheet: Sheet, count: int, columns: Sequence[int]) -> TextTable:
    rows = range(min(len(sheet.rows), count))
    return TextTable(
        header=[sheet.corner, *(sheet.columns[at] for at in columns)],
        rows=[[sheet.rows[row], *(sheet.text(row, at) for at in columns)] for row in rows],
    )


def sheet_on_page(sheet: Sheet) -> Iterator[PageBlock]:
    columns = range(len(sheet.columns))
    for start in columns[::STRIP_COLUMNS]:
        yield first_rows(sheet, MAX_REPORT_ROWS, columns[start : start + STRIP_COLUMNS])
    if len(sheet.rows) > MAX_REPORT_ROWS:
        yield _CUT_SHORT
    if sheet.caption:
        yield Caption(sheet.caption)


def data_on_page(table: Table) -> Iterator[PageBlock]:
    columns = table.data_columns[:MAX_REPORT_COLUMNS]
    rows = range(min(table.height, MAX_REPORT_ROWS))
    are_narrow = all(column.is_numeric and len(column.name) <= _SHORT_NAME for column in columns)
    width = 2 * STRIP_COLUMNS if are_narrow else STRIP_COLUMNS
    for start in range(0, len(columns), width):
        strip = columns[start : start + width]
        yield TextTable(
            header=["", *(column.name for column in strip)],
            rows=[[table.row_labels[row], *(column.text(row) for column in strip)] for row in rows],
        )
    if table.height > MAX_REPORT_ROWS or len(table.data_columns) > MAX_REPORT_COLUMNS:
        yield _CUT_SHORT
