"""F1, and the manual's search."""

import pytest

from cadesk.ui.widgets.help import HelpWindow
from tests.support import example, project_of


def manual(user):
    return next(window for window in user.window.findChildren(HelpWindow) if window.isVisible())


@pytest.mark.parametrize(
    ("title", "analysis", "page"),
    [
        ("Breakfast", "Images of breakfast", "ca"),
        ("Breakfast", "Least stress", "mds"),
        ("Mental health", "Both evenly spaced", "constraints"),
        ("Age at marriage", "Quasi-independence", "incomplete"),
        ("Brand tracker (synthetic)", "Brand image", "change"),
        ("Cemetery (synthetic)", "Seriation", "sites"),
        ("Meadow survey (synthetic)", "Redundancy analysis", "rda"),
        ("Staff survey (synthetic)", "Plain scores", "pca"),
        ("Staff survey (synthetic)", "Ordinal ratings", "levels"),
        ("Staff survey (synthetic)", "In three sets", "sets"),
    ],
)
def test_f1_opens_the_page_of_the_analysis_at_hand(start, title, analysis, page):
    project = example(title)
    user = start(project)
    user.session.show_item(next(one.id for one in project.analyses if one.name == analysis))
    user.settle()
    user.press("F1")
    assert manual(user).pages.source().fileName() == f"{page}.md"


def test_f1_in_a_new_table_explains_the_editor(start):
    user = start()
    user.click("Type a table")
    user.press("F1")
    assert manual(user).pages.source().fileName() == "tables.md"


@pytest.fixture
def window(start):
    user = start(project_of())
    user.press("F1")
    return manual(user)


def test_enter_goes_through_the_places_found(window, qtbot):
    qtbot.keyClicks(window.search, "horseshoe\r")
    assert window.found.currentItem().text() == "Sites and species ▸ The arch, and detrending"
    assert window.pages.textCursor().selectedText() == "horseshoe"
    assert window.pages.viewport().rect().contains(window.pages.cursorRect())
    first = window.pages.source()
    qtbot.keyClicks(window.search, "\r")
    assert window.found.currentRow() == 1
    assert window.pages.source() != first


def test_the_search_says_when_it_finds_nothing(window, qtbot):
    before = window.pages.source()
    qtbot.keyClicks(window.search, "<b>zeppelin\r")
    assert window.nothing.isVisible()
    assert "nothing on “<b>zeppelin”" in window.nothing.text()
    assert not window.found.isVisible()
    assert window.pages.source() == before
    window.search.clear()
    assert not window.nothing.isVisible()
