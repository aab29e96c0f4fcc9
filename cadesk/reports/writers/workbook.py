"""A workbook: the words on its first worksheet, and each table on one of its own."""

from collections.abc import Iterable

from cadesk.base.progress import Progress
from cadesk.formats.writing.text_tables import Rows, Value, table_rows
from cadesk.formats.writing.workbook import workbook_bytes
from cadesk.reports.blocks import DataTable, Heading, Paragraph, ResultTable, TextBlock, Title
from cadesk.results.sheet import Sheet


def workbook(blocks: Iterable[TextBlock | ResultTable | DataTable], progress: Progress) -> bytes:
    about: list[list[Value]] = []
    worksheets: dict[str, Sheet | Rows] = {"About": about}
    for block in blocks:
        match block:
            case Title() | Paragraph():
                about.append([block.text])
            case Heading():
                about += [[""], [block.text]]
            case ResultTable():
                worksheets[block.title] = block.sheet
            case DataTable():
                worksheets[block.title] = table_rows(block.table)
    return workbook_bytes(worksheets, progress)
