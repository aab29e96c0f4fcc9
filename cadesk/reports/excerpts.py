"""Tables cut down for reading."""

from collections.abc import Iterator, Sequence

from cadesk.formats.writing.page_tables import TextTable, sheet_texts
from cadesk.reports.blocks import Caption, PageBlock
from cadesk.results.sheet import Sheet
from cadesk.tables.table import Table

MAX_REPORT_ROWS = 200
MAX_REPORT_COLUMNS = 40
MAX_RESULT_COLUMNS = 100

_CUT_SHORT = Caption("Only the start of this table is shown. The workbook export holds all of it.")


def first_rows(sheet: Sheet, count: int, columns: Sequence[int]) -> TextTable:
    rows = range(min(len(sheet.rows), count))
    return TextTable(
        header=[sheet.corner, *(sheet.columns[at] for at in columns)],
        rows=[[sheet.rows[row], *(sheet.text(row, at) for at in columns)] for row in rows],
    )


def sheet_on_page(sheet: Sheet, decimals: int | None) -> Iterator[PageBlock]:
    texts = sheet_texts(sheet, MAX_REPORT_ROWS, decimals)
    yield texts.columns(range(1, min(len(sheet.columns), MAX_RESULT_COLUMNS) + 1))
    if len(sheet.rows) > MAX_REPORT_ROWS or len(sheet.columns) > MAX_RESULT_COLUMNS:
        yield _CUT_SHORT
    if sheet.caption:
        yield Caption(sheet.caption)


def data_on_page(table: Table) -> Iterator[PageBlock]:
    columns = table.data_columns[:MAX_REPORT_COLUMNS]
    rows = range(min(table.height, MAX_REPORT_ROWS))
    yield TextTable(
        header=["", *(column.name for column in columns)],
        rows=[[table.row_labels[row], *(column.text(row) for column in columns)] for row in rows],
    )
    if table.height > MAX_REPORT_ROWS or len(table.data_columns) > MAX_REPORT_COLUMNS:
        yield _CUT_SHORT
