"""Text for a terminal."""

from collections.abc import Iterable

from cadesk.formats.writing.page_tables import TextTable
from cadesk.reports.blocks import Heading, Paragraph, TextBlock, Title


def plain_text(blocks: Iterable[TextBlock | TextTable]) -> str:
    lines = []
    for block in blocks:
        match block:
            case Title():
                lines.append(block.text)
            case Heading():
                lines += ["", block.text]
            case Paragraph():
                lines.append(f"  {block.text}")
            case TextTable():
                lines += ["", *_aligned(block)]
    return "\n".join(lines)


def _aligned(table: TextTable) -> list[str]:
    rows = [table.header, *table.rows]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.rjust, row, widths)) for row in rows]
