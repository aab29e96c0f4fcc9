"""Every set of points in one table, with a column that says which set."""

from collections.abc import Sequence

from cadesk.formats.writing.text_tables import Rows
from cadesk.reports.blocks import ResultTable


def stacked_rows(tables: Sequence[ResultTable]) -> Rows:
    """A set has blanks in the columns that only others have."""
    headings = list(dict.fromkeys(heading for table in tables for heading in table.sheet.columns))
    yield ["Set", "Label", *headings]
    for table in tables:
        sheet = table.sheet
        for label, values in zip(sheet.rows, sheet.values, strict=True):
            by_heading = dict(zip(sheet.columns, values.tolist(), strict=True))
            yield [table.title, label, *(by_heading.get(heading, "") for heading in headings)]
