"""No message moves the cells under the pointer."""

import pytest
from PySide6.QtCore import QPoint, QRect
from PySide6.QtTest import QTest

from cadesk.base.messages import InputError
from tests.support import project_of
from tests.ui.user import LEFT, PLAIN

SMALL = ",x,y,z\nA,20,5,5\nB,5,15,10\nC,2,8,30\n"
LONG = "A message that runs on and on. " * 20


def place_of_grid(user):
    user.settle()
    grid = user.window.panes.grid
    return QRect(grid.mapTo(user.window, QPoint()), grid.size())


@pytest.fixture(params=["as it opens", "with the plot at its smallest"])
def user(start, request):
    user = start(project_of(SMALL))
    if request.param != "as it opens":
        user.window.panes.tabs.parentWidget().setSizes([1, 2000])
    user.cell(1, 1)
    return user


def test_messages_of_every_kind_come_and_go(user):
    before = place_of_grid(user)
    window = user.window
    user.type("1O\n")
    assert (window.panes.plots.banner.isVisible(), place_of_grid(user)) == (True, before)
    user.session.refused.emit(InputError(LONG))
    assert (window.banner.isVisible(), place_of_grid(user)) == (True, before)
    window.files.notices.warn("save", LONG, *[("An offer with a very long title, one of four", print)] * 4)
    assert (window.files.notices.isVisible(), place_of_grid(user)) == (True, before)
    window.files.notices.withdraw("save")
    user.press("Ctrl+Z")
    assert (user.message, window.panes.plots.banner.isVisible(), place_of_grid(user)) == ("", False, before)


def test_the_find_bar_leaves_the_cells_where_they_are(user):
    before = place_of_grid(user).topLeft()
    user.press("Ctrl+F")
    assert place_of_grid(user).topLeft() == before


def test_the_click_that_ends_typing_lands_where_it_was_aimed(user, qtbot):
    grid = user.window.panes.grid
    width = grid.columnWidth(0)
    user.press("Home")
    user.type("A label far longer than its column")
    target = user.window.panes.grid.viewport().mapTo(user.window, user.cell_centre(2, 2))
    QTest.mouseClick(user.window.windowHandle(), LEFT, PLAIN, target)
    assert (user.cells[1][0], user.active) == ("A label far longer than its column", (2, 2))
    qtbot.waitUntil(lambda: grid.columnWidth(0) > width)


def test_dismissing_a_message_leaves_the_keys_with_the_cells(user):
    user.session.remarked.emit("Something was assumed.")
    user.settle()
    user.click("Dismiss")
    user.type("7\n")
    assert (user.message, user.cells[1][1]) == ("", "7")


def test_messages_also_show_before_there_is_a_table(start):
    user = start()
    user.session.refused.emit(InputError("No such file."))
    assert user.message == "No such file."
