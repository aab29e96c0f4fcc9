import io

from python_calamine import CalamineWorkbook

from cadesk.base.progress import no_progress
from cadesk.formats.writing.page_tables import TextTable
from cadesk.reports.blocks import Heading, Paragraph, Picture, TableTitle, Title
from cadesk.reports.contents import WHOLE
from cadesk.reports.pages import page_blocks
from cadesk.reports.report import Report
from cadesk.reports.writers.plain_text import plain_text
from cadesk.reports.writers.web_page import web_page
from cadesk.reports.writers.workbook import workbook
from tests.support import labelled, project_of, solved

WORDS = [Title("A <b> title"), Heading("R&D"), Paragraph("=1+1")]
TABLE = TextTable(["", "wide"], [["<5", "1.0"]])


def worksheet(data, name):
    return CalamineWorkbook.from_filelike(io.BytesIO(data)).get_sheet_by_name(name).to_python()


def report_of(project):
    analysis = project.analysis
    return Report(
        name="Report", spec=analysis.spec, context=project.context(analysis), result=solved(project)
    )


def test_a_web_page_keeps_text_as_text():
    picture = Picture(title='A "map"', address="map.svg", width=10)
    page = web_page("<", [*WORDS, picture, TABLE])
    for wanted in (
        "<h1>A &lt;b&gt; title",
        "<h2>R&amp;D",
        'alt="A &quot;map&quot;"',
        "&lt;5",
    ):
        assert wanted in page


def test_plain_text_indents_paragraphs_and_aligns_tables():
    assert plain_text([*WORDS, TABLE]) == "A <b> title\n\nR&D\n  =1+1\n\n    wide\n<5   1.0"


def test_a_workbook_has_the_words_on_its_first_sheet():
    assert worksheet(workbook(WORDS, no_progress), "About") == [["A <b> title"], [""], ["R&D"], ["=1+1"]]


def test_a_page_runs_from_the_summary_through_pictures_and_tables_to_the_references():
    picture = Picture(title="Map", address="map.svg", width=10)
    blocks = page_blocks("Report", [(report_of(project_of()), [picture])], WHOLE)
    headings = [block.text for block in blocks if isinstance(block, Heading) and block.level == 1]
    assert headings == ["What it means", "Tables", "Method", "References"]
    assert blocks[blocks.index(picture) - 1].text.startswith("Axis 1 sets")
    assert blocks[blocks.index(Heading("Tables")) + 1] == TableTitle("Statistics")


def test_a_long_table_is_cut_on_a_page_and_whole_in_a_workbook():
    counts = labelled([[1 + row % 7, 2 + row % 5, 3] for row in range(250)])
    report = report_of(project_of(counts.to_csv()))
    blocks = page_blocks("Report", [(report, [])], WHOLE)
    assert max(len(block.rows) for block in blocks if isinstance(block, TextTable)) == 200
    assert "Only the start" in web_page("Report", blocks)
    assert len(worksheet(report.workbook(), "Rows")) == 251


def test_a_workbook_names_the_table_of_many_pairs_that_it_leaves_out():
    counts = labelled([[1 + row % 7, 2 + row % 5, 3] for row in range(301)])
    data = report_of(project_of(counts.to_csv())).workbook()
    titles = CalamineWorkbook.from_filelike(io.BytesIO(data)).sheet_names
    assert "Row distances" not in titles and {"Column distances", "Row profiles"} <= set(titles)
    assert worksheet(data, "About")[-1][0].startswith("“Row distances” has 301 × 301 cells, and is not in")
