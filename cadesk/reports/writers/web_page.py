"""A self-contained HTML page, which is also what gets printed."""

from collections.abc import Sequence
from html import escape

from cadesk.formats.writing.text_tables import html_table
from cadesk.reports.blocks import Caption, Heading, PageBlock, Paragraph, Picture, TextTable, Title

_STYLE = """
body { font-family: sans-serif; max-width: 60em; margin: 2em auto; padding: 0 1em }
table { border-collapse: collapse; font-size: small; display: block; overflow-x: auto }
thead th { border-bottom: 1px solid #888 }
td, th { padding: 2px 8px }
td { white-space: nowrap }
img { max-width: 100% }
"""


def web_page(title: str, blocks: Sequence[PageBlock]) -> str:
    head = f'<meta charset="utf-8"><title>{escape(title)}</title><style>{_STYLE}</style>'
    body = []
    for at, block in enumerate(blocks):
        if at and isinstance(block, TextTable) and isinstance(blocks[at - 1], TextTable):
            body.append("<br>")
        body.append(_element(block))
    return f'<!DOCTYPE html>\n<html lang="en"><head>{head}</head><body>{"".join(body)}\n</body></html>\n'


def _element(block: PageBlock) -> str:
    match block:
        case Title():
            return f"\n<h1>{escape(block.text)}</h1>"
        case Heading():
            return f"\n<h2>{escape(block.text)}</h2>"
        case Paragraph():
            return f"<p>{escape(block.text)}</p>"
        case Caption():
            return f"\n<p>{escape(block.text)}</p>"
        case Picture():
            return f'\n<p><img src="{block.address}" alt="{escape(block.title)}" width="{block.width}"></p>'
        case TextTable():
            return html_table(block.header, block.rows)
