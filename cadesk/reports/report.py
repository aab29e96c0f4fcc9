"""Everything about one analysis, as a self-contained HTML page, a workbook or one CSV table."""

import html
from collections.abc import Mapping
from dataclasses import dataclass

from cadesk.analyses.base.method import Context, Spec
from cadesk.analyses.constraints.sentences import sentences
from cadesk.analyses.registry import method_of
from cadesk.base.messages import joined, quoted
from cadesk.base.progress import Progress, no_progress
from cadesk.formats.writing.text_tables import (
    Rows,
    Value,
    html_table,
    sheet_html,
    sheet_rows,
    table_rows,
)
from cadesk.formats.writing.workbook import workbook_bytes
from cadesk.results.core_tables import result_sheets
from cadesk.results.result import Result, Section
from cadesk.results.sheet import Sheet
from cadesk.results.summary import plain_summary
from cadesk.version import __version__

MAX_REPORT_ROWS = 200
MAX_REPORT_COLUMNS = 40
MAX_LISTED_CASES = 60
STRIP_COLUMNS = 6

_STYLE = """
body { font-family: sans-serif; max-width: 60em; margin: 2em auto; padding: 0 1em }
table { border-collapse: collapse; font-size: small; display: block; overflow-x: auto }
thead th { border-bottom: 1px solid #888 }
td, th { padding: 2px 8px }
td { white-space: nowrap }
img { max-width: 100% }
"""


@dataclass(frozen=True)
class Report:
    name: str
    spec: Spec
    context: Context
    result: Result
    own_notes: str = ""

    def sections(self) -> dict[str, list[str]]:
        """The parts that are words, by heading. Empty ones are left out."""
        method = method_of(self.spec)
        description = method.describe(self.spec, self.result)
        sections = {
            "Summary": plain_summary(self.result),
            "Constraints": sentences(method, self.spec, self.context),
            "Variables": self._roles(),
            "Supplementary points": self._supplementary(),
            "Notes": [*self.context.table.notes, *(note.text for note in self.result.notes)],
            "Your notes": self.own_notes.splitlines(),
            "Method": [" ".join([*description.sentences, f"Computed with cadesk {__version__}."])],
            "References": sorted(description.references),
        }
        return {heading: lines for heading, lines in sections.items() if lines}

    def _supplementary(self) -> list[str]:
        """Columns of the table are among the variables already."""
        columns = {column.key for column in self.context.table.columns}
        return [
            f"{points.title}, which did not shape the axes: "
            f"{joined(map(quoted, points.categories.labels), MAX_REPORT_COLUMNS)}."
            for points in self.result.points.values()
            if points.role == "supplementary"
            and not points.categories.owners
            and points.categories.keys[0] not in columns
        ]

    def _roles(self) -> list[str]:
        """What else it takes to repeat the analysis."""
        table, by_role = self.context.table, dict[str, list[str]]()
        roles = method_of(self.spec).roles(self.spec, table)
        for column in table.data_columns:
            if column.key in roles:
                by_role.setdefault(roles[column.key].capitalize(), []).append(table.column_label(column))
            for category in column.categories if column.level_count <= MAX_REPORT_ROWS else ():
                if category.is_missing:
                    by_role.setdefault("Counted as missing", []).append(category.label)
        lines = [
            f"{role}: {joined(map(quoted, dict.fromkeys(names)), MAX_REPORT_COLUMNS)}."
            for role, names in by_role.items()
        ]
        return lines + [
            f"{column.name}: {column.description}"
            for column in table.columns[:MAX_REPORT_ROWS]
            if column.description
        ]

    def sheets(self) -> dict[str, Sheet]:
        return {title: make() for title, make in method_of(self.spec).sheets(self.result).items()}

    def workbook(self, progress: Progress = no_progress) -> bytes:
        about: list[list[Value]] = [[self.name]]
        for heading, lines in self.sections().items():
            about.extend([line] for line in ("", heading, *lines))
        pages: dict[str, Sheet | Rows] = {
            "About": about,
            **self.sheets(),
            "Data": table_rows(self.context.table),
        }
        return workbook_bytes(pages, progress)

    def point_rows(self) -> Rows:
        """Every set of points in one table, with a column that says which set."""
        makers = result_sheets(self.result, up_to=Section.COMPARISON)
        sheets = {points.title: makers[points.title]() for points in self.result.points.values()}
        headings = list(dict.fromkeys(heading for sheet in sheets.values() for heading in sheet.columns))
        yield ["Set", "Label", *headings]
        for title, sheet in sheets.items():
            for label, *values in list(sheet_rows(sheet))[1:]:
                by_heading = dict(zip(sheet.columns, values, strict=True))
                yield [title, label, *(by_heading.get(heading, "") for heading in headings)]

    def html(self, figures: Mapping[str, str], width: int) -> str:
        """`figures` gives the address of each picture by its title, usually a data: URL."""
        sections = self.sections()
        closing = {heading: sections.pop(heading) for heading in ("Method", "References")}
        parts = [f"<h1>{html.escape(self.name)}</h1>", *map(_section, sections.items())]
        for title, address in figures.items():
            parts.append(f'<p><img src="{address}" alt="{title}" width="{width}"></p>')
        crowds = [points.categories.keys for points in self.result.active if points.are_cases]
        for title, make in result_sheets(self.result, up_to=Section.COMPARISON).items():
            sheet = make()
            if len(sheet.rows) > MAX_LISTED_CASES and any(sheet.keys is keys for keys in crowds):
                continue
            heading = "Statistics" if title == "Summary" else html.escape(title)
            parts.append(f"<h2>{heading}</h2>{_in_strips(sheet)}{_cut(len(sheet.rows), 0)}")
            if sheet.caption:
                parts.append(f"<p>{html.escape(sheet.caption)}</p>")
        parts += [f"<h2>Data</h2>{self._data_html()}", *map(_section, closing.items())]
        head = f'<meta charset="utf-8"><title>{html.escape(self.name)}</title><style>{_STYLE}</style>'
        return (
            f'<!DOCTYPE html>\n<html lang="en"><head>{head}</head><body>\n'
            + "\n".join(parts)
            + "\n</body></html>\n"
        )

    def _data_html(self) -> str:
        table = self.context.table
        if table.height > MAX_LISTED_CASES and any(points.are_cases for points in self.result.active):
            return (
                f"<p>The {table.height:,} cases are not listed. The workbook export holds them, "
                "and their scores.</p>"
            )
        data, rows = table.data_columns[:MAX_REPORT_COLUMNS], range(min(table.height, MAX_REPORT_ROWS))
        width = STRIP_COLUMNS * (
            2 if all(column.is_numeric and len(column.name) < 6 for column in data) else 1
        )
        strips = (
            html_table(
                ["", *(c.name for c in strip)],
                ([table.row_labels[row], *(c.text(row) for c in strip)] for row in rows),
            )
            for strip in (data[start : start + width] for start in range(0, len(data), width))
        )
        return "<br>".join(strips) + _cut(table.height, len(table.data_columns))


def _in_strips(sheet: Sheet) -> str:
    """A wide table continues below itself, so that it fits a page."""
    rows, columns = range(min(len(sheet.rows), MAX_REPORT_ROWS)), range(len(sheet.columns))
    strips = (columns[start : start + STRIP_COLUMNS] for start in columns[::STRIP_COLUMNS])
    return "<br>".join(sheet_html(sheet.part(rows, strip)) for strip in strips)


def _section(section: tuple[str, list[str]]) -> str:
    heading, lines = section
    return f"<h2>{heading}</h2>" + "".join(f"<p>{html.escape(line)}</p>" for line in lines)


def _cut(rows: int, columns: int) -> str:
    if rows <= MAX_REPORT_ROWS and columns <= MAX_REPORT_COLUMNS:
        return ""
    return "<p>Only the start of this table is shown. The workbook export holds all of it.</p>"
