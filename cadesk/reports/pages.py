"""A report for reading: what it can hold, and the blocks of what was chosen, in their order."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from cadesk.figures.catalogue import figure_kinds
from cadesk.figures.kind import FigureKind
from cadesk.reports.blocks import Bullets, Heading, Lead, PageBlock, Paragraph, Picture, TableTitle, Title
from cadesk.reports.contents import Contents, Item
from cadesk.reports.excerpts import data_on_page, sheet_on_page
from cadesk.reports.passages import Topic
from cadesk.reports.report import Report
from cadesk.results.core_tables import SUMMARY, result_sheets
from cadesk.results.parts.case_data import AXIS_DESCRIPTION
from cadesk.results.parts.clusters import MEMBERS, PROFILES, SIDE_BY_SIDE
from cadesk.results.parts.item_scale import RELIABILITY, ItemScale
from cadesk.results.parts.resampling import INTERVALS, RESAMPLED_TESTS
from cadesk.results.parts.scale import SCORING_TABLE
from cadesk.results.parts.shares import CLEAR_CHANGES
from cadesk.results.parts.tests import TESTS
from cadesk.results.poles import sheet_of
from cadesk.results.result import Result, Section
from cadesk.results.summary import meaning, reading

MAX_LISTED_CASES = 60
MAX_USUAL_POINTS = 100

_SETTINGS = (Topic.CONSTRAINTS, Topic.VARIABLES, Topic.SUPPLEMENTARY, Topic.NOTES)
_USUAL_FIGURES = ("changes", "profiles", "overlay", "scree")
_USUAL_TABLES = (AXIS_DESCRIPTION, PROFILES, TESTS, RESAMPLED_TESTS, INTERVALS, CLEAR_CHANGES)
_USUAL_ON_SLIDES = (SIDE_BY_SIDE, SCORING_TABLE, CLEAR_CHANGES)

READING = Item(kind="words", name="reading", title="What it means", is_usual=True, is_usual_on_slides=True)
OWN_NOTES = Item(
    kind="words", name="own notes", title="Your own notes", is_usual=True, is_usual_on_slides=True
)
SETTINGS = Item(kind="words", name="settings", title="Settings and assumptions", is_usual=True)
METHOD = Item(
    kind="words", name="method", title="Method and references", is_usual=True, is_usual_on_slides=True
)
DATA = Item(kind="table", name="the data", title="The data", is_usual=False)


def figure_items(result: Result) -> dict[Item, FigureKind]:
    found = {}
    for at, kind in enumerate(figure_kinds(result)):
        is_usual = not at or kind.key in _USUAL_FIGURES
        item = Item(
            kind="figure", name=kind.key, title=kind.title, is_usual=is_usual, is_usual_on_slides=is_usual
        )
        found[item] = kind
    return found


def table_items(result: Result) -> list[Item]:
    """A long list of cases is for the workbook."""
    crowds = [one for one in result.active if one.are_cases and len(one.categories) > MAX_LISTED_CASES]
    unlisted = {title for points in crowds for title in (points.title, sheet_of(result, points))}
    if crowds:
        unlisted.add(MEMBERS)
    long = {sheet_of(result, one) for one in result.shown.active if len(one.categories) > MAX_USUAL_POINTS}
    usual = {*_USUAL_TABLES, result.words.axes, result.words.main_table}
    usual |= {sheet_of(result, points) for points in result.shown.described}
    on_slides = {*_USUAL_ON_SLIDES, *([RELIABILITY] if result.part(ItemScale) else [])}
    return [
        # The report has a summary in words too.
        Item(
            kind="table",
            name=title,
            title="Statistics" if title == SUMMARY else title,
            is_usual=title in usual - long,
            is_usual_on_slides=title in on_slides,
        )
        for title in result_sheets(result, up_to=Section.COMPARISON)
        if title not in unlisted
    ]


def report_items(result: Result) -> list[Item]:
    return [READING, OWN_NOTES, SETTINGS, METHOD, *figure_items(result), *table_items(result), DATA]


def page_blocks(
    title: str, reports: Sequence[tuple[Report, Sequence[Picture]]], contents: Contents
) -> list[PageBlock]:
    """Each analysis comes with its pictures. Several get a heading each, and one list of references."""
    blocks: list[PageBlock] = [Title(title)]
    for report, pictures in reports:
        own = list(_of_analysis(report, pictures, contents))
        if len(reports) > 1:
            blocks.append(Heading(report.name, opens_analysis=True))
            own = [replace(one, level=one.level + 1) if isinstance(one, Heading) else one for one in own]
        blocks += own
    references = {text for report, _ in reports for text in report.passages.get(Topic.REFERENCES, ())}
    if references and contents.has(METHOD):
        blocks += [Heading(Topic.REFERENCES.value), *map(Paragraph, sorted(references))]
    return blocks


def _of_analysis(report: Report, pictures: Sequence[Picture], contents: Contents) -> Iterator[PageBlock]:
    if contents.has(READING):
        yield from _reading(report.result, pictures[:1])
        pictures = pictures[1:]
    if contents.has(OWN_NOTES):
        yield from report.words([Topic.OWN_NOTES])
    if pictures:
        yield Heading("Figures")
        yield from pictures
    if tables := list(_tables(report, contents)):
        yield Heading("Tables")
        yield from tables
    if contents.has(SETTINGS):
        yield from report.words(_SETTINGS)
    if contents.has(METHOD):
        yield from report.words([Topic.METHOD])


def _reading(result: Result, first_picture: Sequence[Picture]) -> Iterator[PageBlock]:
    lead = meaning(result).text
    yield Heading(READING.title)
    yield Lead(lead)
    yield from first_picture
    for passage in reading(result):
        if passage.title:
            yield Heading(passage.heading, level=2, is_within_topic=True)
        for line in passage.lines:
            if len(line.items) > 2:
                yield Bullets(line.lead, line.items)
            elif line.text != lead:
                yield Paragraph(line.text)


def _tables(report: Report, contents: Contents) -> Iterator[PageBlock]:
    result = report.result
    makers = result_sheets(result, up_to=Section.COMPARISON)
    for item in filter(contents.has, table_items(result)):
        sheet = makers[item.name]()
        if len(sheet.rows):
            yield TableTitle(item.title)
            yield from sheet_on_page(sheet, contents.decimals)
    if not contents.has(DATA):
        return
    table = report.context.table
    if table.height > MAX_LISTED_CASES and any(points.are_cases for points in result.active):
        yield Paragraph(
            f"The {table.height:,} cases are not listed. The workbook export holds them, and their scores."
        )
    else:
        yield TableTitle("Data")
        yield from data_on_page(table)
