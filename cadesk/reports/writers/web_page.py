"""A self-contained HTML page, which is also what gets printed."""

from collections.abc import Sequence
from html import escape

from cadesk.formats.writing.page_tables import TextTable, html_table, strips
from cadesk.reports.blocks import (
    Bullets,
    Caption,
    Heading,
    Lead,
    PageBlock,
    Paragraph,
    Picture,
    TableTitle,
    Title,
)

_STYLE = """
body { font-family: sans-serif; max-width: 60em; margin: 2em auto; padding: 0 1em }
h1, h2, h3, h4 { color: #1f3a56 }
table { font-size: 9pt }
p.lead { margin-bottom: 0 }
p.caption { font-size: 9pt; color: #555 }
ul { margin-top: 2px }
img { max-width: 100% }
"""


def web_page(title: str, blocks: Sequence[PageBlock]) -> str:
    head = f'<meta charset="utf-8"><title>{escape(title)}</title><style>{_STYLE}</style>'
    body = map(_element, blocks)
    return f'<!DOCTYPE html>\n<html lang="en"><head>{head}</head><body>{"".join(body)}\n</body></html>\n'


def _element(block: PageBlock) -> str:
    match block:
        case Title():
            return f"\n<h1>{escape(block.text)}</h1>"
        case Heading():
            return f"\n<h{block.level + 1}>{escape(block.text)}</h{block.level + 1}>"
        case TableTitle():
            return f"\n<h4>{escape(block.text)}</h4>"
        case Lead():
            return f"<p><b>{escape(block.text)}</b></p>"
        case Bullets():
            items = "".join(f"<li>{escape(item)}</li>" for item in block.items)
            return f'<p class="lead">{escape(block.lead)}:</p><ul>{items}</ul>'
        case Paragraph():
            return f"<p>{escape(block.text)}</p>"
        case Caption():
            return f'\n<p class="caption">{escape(block.text)}</p>'
        case Picture():
            return f'\n<p><img src="{block.address}" alt="{escape(block.title)}" width="{block.width}"></p>'
        case TextTable():
            return "<br>".join(map(html_table, strips(block)))
