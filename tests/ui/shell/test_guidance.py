import pytest

from cadesk.ui.widgets.help import HelpWindow
from tests.support import project_of


@pytest.fixture
def user(start):
    return start(project_of())


def manual(user):
    return next(window for window in user.window.findChildren(HelpWindow) if window.isVisible())


def test_f1_in_the_builder_opens_its_page(user):
    user.click("Constraints")
    user.press("F1")
    assert manual(user).pages.source().fileName() == "constraints.md"


def test_the_manual_is_searched_across_pages(user, qtbot):
    user.press("F1")
    window = manual(user)
    qtbot.keyClicks(window.search, "apt remove\r")
    assert window.pages.source().fileName() == "installing.md"
    assert window.pages.textCursor().selectedText() == "apt remove"


def test_another_method_replaces_a_plain_analysis_but_not_a_constrained_one(user):
    user.choose("Method", "Distance scaling")
    assert [one.spec.method for one in user.session.project.analyses] == ["mds"]
    user.press("Ctrl+Z")
    user.click("Constraints")
    user.click("Spacing")
    user.click("OK")
    assert "evenly spaced" in user.session.analysis.name
    user.choose("Method", "Distance scaling")
    assert [one.spec.method for one in user.session.project.analyses] == ["ca", "mds"]
