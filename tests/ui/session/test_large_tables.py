"""On a large table the same commands run in the background. Here every table counts as large."""

import pytest
from PySide6.QtWidgets import QApplication

from cadesk.ui.editor import commands
from cadesk.ui.session import session
from cadesk.ui.widgets import sheet_view
from tests.support import project_of
from tests.ui.user import SHIFT

SMALL = ",x,y,z\nA,20,5,5\nB,5,15,10\nC,2,8,30\n"


@pytest.fixture(params=["small", "large"])
def user(start, monkeypatch, request):
    if request.param == "large":
        monkeypatch.setattr(session, "_LARGE_CELLS", 0)
        monkeypatch.setattr(commands, "_AT_ONCE", 0)
    return start(project_of(SMALL))


@pytest.mark.parametrize(
    ("keys", "rows"),
    [
        ("Del", [["A", "", "", ""], ["B", "", "", ""]]),
        ("Ctrl+X", [["A", "", "", ""], ["B", "", "", ""]]),
        ("Ctrl+D", [["A", "20", "5", "5"], ["B", "20", "5", "5"]]),
        ("Ctrl+R", [["A", "20", "20", "20"], ["B", "5", "5", "5"]]),
    ],
)
def test_a_block_is_rewritten_in_one_step(user, keys, rows):
    before = user.cells
    user.cell(1, 1)
    user.cell(2, 3, SHIFT)
    user.press(keys)
    assert user.cells == [before[0], *rows, before[3]]
    user.press("Ctrl+Z")
    assert (user.cells, user.session.is_current) == (before, True)


def test_copy_and_its_limit(user, monkeypatch):
    user.cell(1, 1)
    user.cell(2, 2, SHIFT)
    user.press("Ctrl+Shift+C")
    assert QApplication.clipboard().text() == "\tx\ty\nA\t20\t5\nB\t5\t15\n"
    monkeypatch.setattr(commands, "MAX_COPIED_CELLS", 3)
    user.press("Ctrl+X")
    assert "At most 3 cells can be copied" in user.window.banner.text.text()
    assert user.cells[1][1] == "20"


def test_find_goes_round_and_replace_all_counts(user):
    bar, seen = user.window.panes.find_bar, []
    user.cell(2, 1)
    user.press("Ctrl+F")
    user.type("5")
    for _ in range(3):
        user.press("Return")
        here = user.window.panes.grid.currentIndex()
        seen.append((here.row(), here.column(), bar.outcome.text()))
    assert seen == [(2, 2, "4 of 4"), (1, 2, "1 of 4"), (1, 3, "2 of 4")]
    user.type("\t7")
    user.click("Replace all")
    assert (user.cells[2], bar.outcome.text()) == (["B", "7", "17", "10"], "Replaced in 4 cells")
    user.click("Replace all")
    user.cell(1, 1)
    user.press("Ctrl+Z")
    assert user.cells[2] == ["B", "5", "15", "10"]


def test_a_result_table_arrives_and_has_a_limit_for_copying(user, monkeypatch):
    user.tab(user.window.panes.tabs.tabBar(), "Results")
    view = user.window.panes.results.view
    assert view.sheet.rows
    monkeypatch.setattr(sheet_view, "MAX_COPIED_RESULTS", 2)
    view.setFocus()
    user.press("Ctrl+C")
    assert "At most 2 results" in user.window.banner.text.text()
