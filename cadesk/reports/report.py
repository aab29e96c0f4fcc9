"""Everything about one analysis: which blocks each kind of report holds, and in what order."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

from cadesk.analyses.base.method import Context, Spec
from cadesk.analyses.registry import method_of
from cadesk.base.progress import Progress, no_progress
from cadesk.formats.writing.text_tables import Rows
from cadesk.reports.blocks import (
    DataTable,
    Heading,
    PageBlock,
    Paragraph,
    Picture,
    ResultTable,
    TextBlock,
    TextTable,
    Title,
)
from cadesk.reports.excerpts import data_on_page, first_rows, sheet_on_page
from cadesk.reports.passages import Topic, passages
from cadesk.reports.writers.plain_text import plain_text
from cadesk.reports.writers.points_csv import stacked_rows
from cadesk.reports.writers.web_page import web_page
from cadesk.reports.writers.workbook import workbook
from cadesk.results.core_tables import SUMMARY, result_sheets
from cadesk.results.parts.resampling import RESAMPLED_TESTS
from cadesk.results.parts.tests import TESTS
from cadesk.results.result import Result, Section

MAX_LISTED_CASES = 60
MAX_BRIEF_ROWS = 25

_CLOSING = (Topic.METHOD, Topic.REFERENCES)
_BRIEF = (Topic.SUMMARY, Topic.CONSTRAINTS, Topic.NOTES)


@dataclass(frozen=True, kw_only=True)
class Report:
    name: str
    spec: Spec
    context: Context
    result: Result
    own_notes: str = ""

    def html(self, figures: Mapping[str, str], width: int) -> str:
        """`figures` gives the address of each picture by its title, usually a data: URL."""
        pictures = [Picture(title=title, address=address, width=width) for title, address in figures.items()]
        return web_page(self.name, self.page_blocks(pictures))

    def workbook(self, progress: Progress = no_progress) -> bytes:
        return workbook(self.full_blocks(), progress)

    def point_rows(self) -> Rows:
        return stacked_rows(self.point_blocks())

    def text(self) -> str:
        return plain_text(self.brief_blocks())

    def sections(self) -> dict[str, list[str]]:
        """The parts that are words, by heading."""
        return {topic.value: paragraphs for topic, paragraphs in self._passages.items()}

    def page_blocks(self, pictures: Iterable[Picture]) -> list[PageBlock]:
        """For reading: words, pictures, and as much of each table as suits a page."""
        return [
            Title(self.name),
            *self._words(topic for topic in Topic if topic not in _CLOSING),
            *pictures,
            *self._results_on_page(),
            *self._data_on_page(),
            *self._words(_CLOSING),
        ]

    def full_blocks(self) -> list[TextBlock | ResultTable | DataTable]:
        """For computing on: the words, and every table whole."""
        sheets = method_of(self.spec).sheets(self.result)
        return [
            Title(self.name),
            *self._words(Topic),
            *(ResultTable(title, make()) for title, make in sheets.items()),
            DataTable("Data", self.context.table),
        ]

    def point_blocks(self) -> list[ResultTable]:
        sheets = result_sheets(self.result, up_to=Section.COMPARISON)
        titles = dict.fromkeys(points.title for points in self.result.points.values())
        return [ResultTable(title, sheets[title]()) for title in titles]

    def brief_blocks(self) -> list[TextBlock | TextTable]:
        """For a glance: the main words, the table that the method puts first, the axes and the tests."""
        blocks: list[TextBlock | TextTable] = [Title(f"{self.name}: {self.context.table.name}")]
        blocks += self._words(_BRIEF)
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
    def _passages(self) -> dict[Topic, list[str]]:
        return passages(self.spec, self.context, self.result, self.own_notes)

    def _words(self, topics: Iterable[Topic]) -> Iterator[TextBlock]:
        for topic in topics:
            if topic in self._passages:
                yield Heading(topic.value)
                yield from map(Paragraph, self._passages[topic])

    def _results_on_page(self) -> Iterator[PageBlock]:
        case_keys = [points.categories.keys for points in self.result.active if points.are_cases]
        for key, make in result_sheets(self.result, up_to=Section.COMPARISON).items():
            sheet = make()
            lists_cases = any(sheet.keys is keys for keys in case_keys)
            if lists_cases and len(sheet.rows) > MAX_LISTED_CASES:
                continue
            yield Heading("Statistics" if key == SUMMARY else key)  # the page has a summary in words too
            yield from sheet_on_page(sheet)

    def _data_on_page(self) -> Iterator[PageBlock]:
        table = self.context.table
        yield Heading("Data")
        if table.height > MAX_LISTED_CASES and any(points.are_cases for points in self.result.active):
            yield Paragraph(
                f"The {table.height:,} cases are not listed. The workbook export holds them, "
                "and their scores."
            )
        else:
            yield from data_on_page(table)
