"""Everything about one analysis, and the blocks of its workbook and its text. `pages` has the others."""

from collections.abc import Iterable, Iterator
from dataclasses import field
from functools import cached_property

import numpy as np

from cadesk.analyses.base.method import Context, Spec
from cadesk.analyses.registry import method_of
from cadesk.base.messages import quoted
from cadesk.base.progress import Progress, no_progress
from cadesk.base.records import record
from cadesk.figures.view import View
from cadesk.formats.writing.page_tables import TextTable
from cadesk.formats.writing.text_tables import Rows
from cadesk.reports.blocks import (
    DataTable,
    Heading,
    Paragraph,
    ResultTable,
    TextBlock,
    Title,
)
from cadesk.reports.excerpts import first_rows
from cadesk.reports.passages import Topic, passages
from cadesk.reports.writers.plain_text import plain_text
from cadesk.reports.writers.points_csv import stacked_rows
from cadesk.reports.writers.workbook import workbook
from cadesk.results.core_tables import SUMMARY, result_sheets
from cadesk.results.parts.resampling import RESAMPLED_TESTS
from cadesk.results.parts.tests import TESTS
from cadesk.results.result import Result, Section
from cadesk.results.sheet import Sheet
from cadesk.tables.table import Table

MAX_BRIEF_ROWS = 25
MAX_PAIRED_POINTS = 300

_BRIEF = (Topic.SUMMARY, Topic.CONSTRAINTS, Topic.NOTES)
_LEFT_OUT = (
    "{title} has {size:,} × {size:,} cells, and is not in this workbook. "
    "To have it, choose it among the result tables and use “Save as CSV…”."
)


def _dwarfs_data(sheet: Sheet, data: Table) -> bool:
    """Whether it has a cell for each pair of many points, as distances do, and more cells than the data."""
    values = sheet.values
    is_large = len(values) > MAX_PAIRED_POINTS and values.size > data.height * len(data.columns)
    return is_large and len(values) == values.shape[1] and np.allclose(values, values.T, equal_nan=True)


@record(kw_only=True)
class Report:
    name: str
    spec: Spec
    context: Context
    result: Result
    own_notes: str = ""
    view: View = field(default_factory=View)

    def workbook(self, progress: Progress = no_progress) -> bytes:
        return workbook(self.full_blocks(), progress)

    def point_rows(self) -> Rows:
        return stacked_rows(self.point_blocks())

    def text(self) -> str:
        return plain_text(self.brief_blocks())

    def sections(self) -> dict[str, list[str]]:
        """The parts that are words, by heading."""
        return {topic.value: paragraphs for topic, paragraphs in self.passages.items()}

    def full_blocks(self) -> list[TextBlock | ResultTable | DataTable]:
        """For computing on: the words, and every table whole, but for those that dwarf the data."""
        tables = []
        left_out: list[TextBlock] = []
        for title, make in method_of(self.spec).sheets(self.result).items():
            sheet = make()
            if _dwarfs_data(sheet, self.context.table):
                left_out.append(Paragraph(_LEFT_OUT.format(title=quoted(title), size=len(sheet.rows))))
            else:
                tables.append(ResultTable(title, sheet))
        if left_out:
            left_out.insert(0, Heading("Left out"))
        words: list[TextBlock] = [*self.words(Topic), *left_out]
        return [Title(self.name), *words, *tables, DataTable("Data", self.context.table)]

    def point_blocks(self) -> list[ResultTable]:
        sheets = result_sheets(self.result, up_to=Section.COMPARISON)
        titles = dict.fromkeys(points.title for points in self.result.points.values())
        return [ResultTable(title, sheets[title]()) for title in titles]

    def brief_blocks(self) -> list[TextBlock | TextTable]:
        """For a glance: the main words, the table that the method puts first, the axes and the tests."""
        blocks: list[TextBlock | TextTable] = [Title(f"{self.name}: {self.context.table.name}")]
        blocks += self.words(_BRIEF)
        sheets = method_of(self.spec).sheets(self.result)
        first = next(iter(sheets))
        tests = RESAMPLED_TESTS if RESAMPLED_TESTS in sheets else TESTS
        for key in dict.fromkeys([first, self.result.words.axes, tests]):
            if key == SUMMARY or key not in sheets:
                continue
            sheet = sheets[key]()
            if len(sheet.rows):
                blocks.append(first_rows(sheet, MAX_BRIEF_ROWS, range(len(sheet.columns))))
        return blocks

    @cached_property
    def passages(self) -> dict[Topic, list[str]]:
        return passages(self.spec, self.context, self.result, self.own_notes)

    def words(self, topics: Iterable[Topic]) -> Iterator[TextBlock]:
        for topic in topics:
            if topic in self.passages:
                yield Heading(topic.value)
                yield from map(Paragraph, self.passages[topic])
