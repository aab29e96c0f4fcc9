"""Word and PowerPoint files, read back."""

import io
from dataclasses import replace

import docx
import numpy as np
import pptx
import pytest
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPen

from cadesk.base.progress import no_progress
from cadesk.figures.description import Axis, Figure
from cadesk.figures.view import View
from cadesk.project.examples import examples
from cadesk.project.reporting import solved_report
from cadesk.reports.contents import USUAL, USUAL_ON_SLIDES, WHOLE, Contents
from cadesk.reports.drawing import Text
from cadesk.reports.methods import methods_of
from cadesk.ui.render.documents import report_writer
from cadesk.ui.render.picture import Picture
from cadesk.ui.render.tracing import traced
from tests.results.test_reading import CLUSTERED, ROLES, SURVEY
from tests.results.test_words import HEALTH, project_with
from tests.support import tie

AWKWARD = HEALTH.rename(index={"Well": "<b>R&D 日本\x01"})
pytestmark = pytest.mark.usefixtures("application")


def report_of(project, **changes):
    return replace(solved_report(project, project.analysis), **changes)


def written(reports, contents, extension):
    return io.BytesIO(report_writer("A <title>", reports, contents, extension)(no_progress))


def styled(document, style):
    """With the results of fields, which python-docx leaves out."""
    paragraphs = (one for one in document.paragraphs if one.style.name == style)
    return ["".join(one._p.xpath(".//w:t/text()")) for one in paragraphs]


def test_a_word_report_has_real_headings_captions_and_tables_that_fit():
    report = report_of(project_with(AWKWARD), own_notes="Ask <Ann>.\n\nAnd Bo.")
    document = docx.Document(written([report], USUAL, ".docx"))
    assert styled(document, "Title") == ["A <title>"]
    assert styled(document, "Heading 1")[:4] == ["What it means", "Comments", "Figures", "Tables"]
    assert {"Ask <Ann>.", "And Bo."} <= set(styled(document, "Normal"))
    assert styled(document, "Caption")[:4] == [
        "Figure 1. Map",
        "Figure 2. Scree",
        "Table 1. Axes",
        "Table 2. Rows",
    ]
    assert document.tables[1].cell(1, 0).text.startswith("<b>R&D 日本")
    assert document.tables[0].cell(1, 1).text == "0.161"
    page = document.sections[0]
    room = page.page_width - page.left_margin - page.right_margin
    assert max(sum(column.width for column in table.columns) for table in document.tables) <= 1.001 * room
    assert document.core_properties.author == ""


def test_only_what_was_chosen_goes_in_with_the_decimals_chosen():
    report = report_of(project_with(HEALTH))
    chosen = {"words/reading": False, "figure/map": False, "figure/scree": False, "table/Rows": False}
    contents = Contents(chosen=chosen, decimals=2)
    document = docx.Document(written([report], contents, ".docx"))
    assert styled(document, "Caption") == ["Table 1. Axes", "Table 2. Columns", "Table 3. Tests"]
    assert document.tables[0].cell(1, 1).text == "0.16"
    page = written([report], contents, ".html").read().decode()
    assert ("<img" in page, "Axis 1 sets" in page, ">0.16<" in page) == (False, False, True)


def test_several_analyses_have_a_heading_each_and_one_list_of_references():
    tied = report_of(project_with(HEALTH, row_constraints=[tie("Mild", "Moderate")]), name="Tied")
    document = docx.Document(written([report_of(project_with(HEALTH), name="Free"), tied], USUAL, ".docx"))
    assert styled(document, "Heading 1") == ["Free", "Tied", "References"]
    assert sum(text.startswith("Borg") for text in styled(document, "Normal")) == 1


def test_the_methods_paragraph_cites_each_of_its_references():
    weighted = project_with(SURVEY, "mca", weight="wt", **ROLES, **CLUSTERED)
    paragraph, references = methods_of(weighted.analysis.spec, report_of(weighted).result)
    for cited in ("Gifi, 1990", "Kish, 1965", "Ward, 1963", "Hartigan, 1975", "Husson, Lê & Pagès, 2017"):
        assert f"({cited})" in paragraph
    assert len(references) == 5
    assert f"effective sample size of {SURVEY.wt.sum() ** 2 / (SURVEY.wt**2).sum():.0f}" in paragraph
    tied = report_of(project_with(HEALTH, row_constraints=[tie("Mild", "Moderate")]))
    assert "(Böckenholt & Takane, 1994)" in methods_of(tied.spec, tied.result)[0]


def test_the_map_on_a_slide_is_shapes_and_text_at_the_places_of_its_points():
    report = report_of(project_with(AWKWARD))
    slide = pptx.Presentation(written([report], USUAL_ON_SLIDES, ".pptx")).slides[1]
    assert slide.shapes.title.text.startswith("Axis 1 sets")
    shapes = list(slide.shapes[1].shapes)
    texts = {shape.text_frame.text.strip() for shape in shapes if shape.has_text_frame}
    assert {"<b>R&D 日本", "Impaired", "F"} <= texts
    assert len({shape.shape_id for shape in shapes}) == len(shapes)
    dots = np.array(
        [(one.left + one.width / 2, -one.top - one.height / 2) for one in shapes if one.name == "Point"]
    )
    rows = report.result.points["rows"].principal[:, :2]
    # One of the dots is the legend's, above the others.
    dots = np.delete(dots, dots[:, 1].argmax(), axis=0)
    dots = dots[np.argsort(dots[:, 0])][np.argsort(np.argsort(rows[:, 0]))]
    scale = np.ptp(dots[:, 0]) / np.ptp(rows[:, 0])
    np.testing.assert_allclose((dots - dots[0]) / scale, rows - rows[0], atol=1e-4)


class Scribble(Picture):
    def paint(self, painter):
        painter.setClipRect(QRectF(40, 40, 80, 80))
        painter.setPen(QPen(QColor(255, 0, 0), 2, Qt.PenStyle.DashLine))
        painter.drawLine(QPointF(0, 80), QPointF(400, 80))
        painter.drawEllipse(QPointF(300, 300), 4, 4)
        painter.translate(100, 100)
        painter.rotate(-90)
        painter.drawText(QPointF(), "up")


def test_tracing_follows_clipping_and_turning():
    line, text = traced(Scribble(figure=Figure(Axis(), Axis(), layers=()), view=View())).shapes
    assert (line.corners, line.paint.is_dashed, line.paint.line.rgb) == (((30, 60), (90, 60)), True, "FF0000")
    assert isinstance(text, Text)
    assert (text.text, text.degrees) == ("up", -90)
    assert text.box.top + text.box.height / 2 == pytest.approx(75 - text.box.width / 2)


def one_analysis_of_each_method():
    projects = (example.project() for example in examples())
    return {one.spec.method: (project, one) for project in projects for one in project.analyses}


@pytest.mark.parametrize("method", ["ca", "mca", "scaling", "pca", "mds"])
def test_everything_of_every_method_stays_on_its_slide(method):
    deck = pptx.Presentation(written([solved_report(*one_analysis_of_each_method()[method])], WHOLE, ".pptx"))
    for slide in deck.slides:
        assert slide.shapes.title.text
        for shape in slide.shapes:
            assert shape.left + shape.width <= deck.slide_width
            assert shape.top + shape.height <= deck.slide_height
