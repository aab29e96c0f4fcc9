"""Tables that fit a page. A wide one continues below itself in strips, each with the labels again."""

import html
import math
import re
from collections.abc import Iterator, Sequence

import numpy as np

from cadesk.base.records import record
from cadesk.results.sheet import AUTO_DIGITS, Sheet, rounded

# In digits of 9 points, across the 16 cm between the margins of a page.
PAGE_WIDTH = 88
_PADDING = 2
_WIDEST_LABEL = 34
_WIDEST_WORD = 24
_HEADING_LINES = 3
_GAP = 5  # pixels
_INDENT = 15
_P_HEADING = re.compile(r"p($|, | \(| \d)")
_LEAST_P = 0.001
_RULE = "1px solid #444"


@record
class TextTable:
    """Cells as they are to be read. The first of each row is its label; a row of one cell heads a group."""

    header: Sequence[str]
    rows: Sequence[Sequence[str]]

    @property
    def widths(self) -> list[int]:
        """What each column needs, in digits. Headings and long labels wrap."""
        full_rows = [row for row in self.rows if len(row) == len(self.header)]
        widths = []
        for at, heading in enumerate(self.header):
            longest_cell = max((len(row[at]) for row in full_rows), default=0)
            longest_word = max(map(len, heading.split()), default=0)
            of_heading = min(max(longest_word, math.ceil(len(heading) / _HEADING_LINES)), _WIDEST_WORD)
            widths.append(
                max(min(longest_cell, _WIDEST_WORD if at else _WIDEST_LABEL), of_heading) + _PADDING
            )
        return widths

    @property
    def has_groups(self) -> bool:
        return any(len(row) < len(self.header) for row in self.rows)

    def columns(self, chosen: Sequence[int]) -> "TextTable":
        """With the labels."""
        kept = [0, *chosen]
        rows = [[row[at] for at in kept] if len(row) > 1 else row for row in self.rows]
        return TextTable([self.header[at] for at in kept], rows)


def strips(table: TextTable, width: int = PAGE_WIDTH) -> Iterator[TextTable]:
    """As few as fit, and as even as can be, so that no last column is left on its own."""
    labels, *widths = table.widths
    room = width - labels
    runs = _packed(widths, room)
    while room > 1 and len(narrower := _packed(widths, room - 1)) == len(runs) > 1:
        runs = narrower
        room -= 1
    return (table.columns(run) for run in runs)


def _packed(widths: Sequence[int], room: int) -> list[list[int]]:
    runs: list[list[int]] = [[]]
    used = 0
    for at, width in enumerate(widths, 1):
        if runs[-1] and used + width > room:
            runs.append([])
            used = 0
        runs[-1].append(at)
        used += width
    return runs


def sheet_texts(sheet: Sheet, most_rows: int, decimals: int | None = None) -> TextTable:
    """Labels in two parts, such as a variable and its category, are set as groups."""
    count = min(len(sheet.rows), most_rows)
    columns = [_column_texts(sheet, at, count, decimals) for at in range(len(sheet.columns))]
    is_grouped = bool(sheet.row_parts) and len(sheet.row_parts[0]) == 2 and bool(columns)
    rows: list[list[str]] = []
    for row in range(count):
        label = sheet.rows[row]
        if is_grouped:
            group, label = sheet.row_parts[row]
            if not row or group != sheet.row_parts[row - 1][0]:
                rows.append([group])
        cells = [column[row] for column in columns]
        if sheet.dimmed is not None:  # a page leaves them out, as journals do
            cells = [
                "" if is_dimmed else cell for cell, is_dimmed in zip(cells, sheet.dimmed[row], strict=True)
            ]
        rows.append([label, *cells])
    return TextTable([sheet.corner, *sheet.columns], rows)


def _column_texts(sheet: Sheet, column: int, count: int, decimals: int | None) -> list[str]:
    """`decimals` leaves counts and percentages alone, and never rounds a p or a whole column to nothing."""
    if _P_HEADING.match(sheet.columns[column]) and count and sheet.digits_at(0, column) == AUTO_DIGITS:
        p_values = sheet.values[:count, column].tolist()
        return [f"<\u00a0{_LEAST_P}" if 0 <= p < _LEAST_P else rounded(p) for p in p_values]
    if decimals is None:
        return [sheet.text(row, column) for row in range(count)]
    values = sheet.values[:count, column]
    would_vanish = np.nanmax(np.abs(values), initial=0) < 10.0**-decimals
    texts = []
    for row, value in enumerate(values.tolist()):
        digits = sheet.digits_at(row, column)
        if digits == AUTO_DIGITS:
            takes_decimals = 1 < abs(value) < 1e5 and value != round(value)
        else:
            takes_decimals = digits > 1 and not would_vanish
        texts.append(rounded(value, decimals if takes_decimals else digits))
    return texts


def html_table(table: TextTable) -> str:
    """With its looks on each cell, since word processors take them from nowhere else."""
    ruled = f"border-top: {_RULE}; border-bottom: {_RULE}"
    headings = [_cell("th", text, is_right=at > 0, rules=ruled) for at, text in enumerate(table.header)]
    indent = _INDENT if table.has_groups else _GAP
    lines = []
    for number, row in enumerate(table.rows, 1):
        rules = f"border-bottom: {_RULE}" if number == len(table.rows) else ""
        if len(row) < len(table.header):
            cells = [_cell("th", row[0], span=len(table.header))]
        else:
            cells = [_cell("td", row[0], rules=rules, indent=indent)]
            cells += [_cell("td", text, is_right=True, rules=rules) for text in row[1:]]
        lines.append(f'<tr valign="bottom">{"".join(cells)}</tr>')
    head = f'<thead><tr valign="bottom">{"".join(headings)}</tr></thead>'
    body = "\n".join(lines)
    return f'<table cellpadding="3" cellspacing="0" style="border-collapse: collapse">{head}\n{body}</table>'


def _cell(
    tag: str, text: str, *, is_right: bool = False, rules: str = "", indent: int = _GAP, span: int = 1
) -> str:
    looks = f'align="{"right" if is_right else "left"}" style="padding: 2px {_GAP}px 2px {indent}px; {rules}"'
    if span > 1:
        looks += f' colspan="{span}"'
    return f'<{tag} {looks}><span style="font-size: 9pt">{html.escape(text)}</span></{tag}>'


def sheet_html(sheet: Sheet) -> str:
    """For pasting into a word processor, which would join tables that have no paragraph between them."""
    whole = sheet_texts(sheet, len(sheet.rows))
    return "<p>&nbsp;</p>".join(map(html_table, strips(whole)))
