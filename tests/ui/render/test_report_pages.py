import pytest
from PySide6.QtCore import QSizeF
from PySide6.QtGui import QTextDocument

from cadesk.formats.writing.page_tables import TextTable, html_table
from cadesk.ui.render.documents import keep_headings_with_their_text

HEIGHT = 300


def page_of(document, text):
    block = document.find(text).block()
    top = document.documentLayout().blockBoundingRect(block).top() + block.layout().lineAt(0).y()
    return (top + 1) // HEIGHT


@pytest.mark.parametrize("heading", ["<h2>Start</h2>", "<h2>Start</h2><h4>Then</h4>", ""])
def test_no_page_ends_with_a_heading_or_with_column_names(application, heading):
    table = html_table(
        TextTable(["" if heading else "Start", "x"], [["first", "1"], ["second", "2"], ["third", "3"]])
    )
    parted = {False: 0, True: 0}
    for lines in range(25):
        document = QTextDocument()
        document.setHtml("<p>" + "line<br>" * lines + "</p>" + heading + table)
        document.setPageSize(QSizeF(400, HEIGHT))
        parted[False] += page_of(document, "Start") != page_of(document, "second")
        keep_headings_with_their_text(document)
        parted[True] += page_of(document, "Start") != page_of(document, "second")
    assert (parted[False] > 0, parted[True]) == (True, 0)
