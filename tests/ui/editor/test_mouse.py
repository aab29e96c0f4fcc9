"""Opening and selecting cells with the mouse, and pasting into what it selected."""

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.ui.editor.gapped import at_22, changes
from tests.ui.user import CONTROL, LEFT, PLAIN, SHIFT


@pytest.fixture
def user(start):
    return at_22(start)


def test_a_double_click_opens_the_cell_at_the_pointer_and_selects_nothing(user):
    grid = user.window.panes.grid
    left_edge = grid.visualRect(grid.currentIndex()).topLeft() + QPoint(1, 8)
    QTest.mouseDClick(grid.viewport(), LEFT, PLAIN, left_edge)
    user.press("7", "Right", "8", "Return")
    assert changes(user) == {(2, 2): "7282"}


def test_a_drag_or_a_shift_click_leaves_the_active_cell_where_it_began(user):
    viewport = user.window.panes.grid.viewport()
    QTest.mousePress(viewport, LEFT, PLAIN, user.cell_centre(3, 3))
    QTest.mouseMove(viewport, user.cell_centre(2, 2))
    QTest.mouseMove(viewport, user.cell_centre(1, 1))
    QTest.mouseRelease(viewport, LEFT, PLAIN, user.cell_centre(1, 1))
    assert (user.active, user.selected) == ((3, 3), [(1, 1, 3, 3)])
    user.press("Right")
    user.cell(4, 5, SHIFT)
    assert (user.active, user.selected) == ((3, 4), [(3, 4, 4, 5)])


def test_pasting_into_separate_cells_spares_those_between(user):
    user.press("Ctrl+C")
    user.cell(1, 1)
    user.cell(3, 3, CONTROL)
    user.press("Ctrl+V")
    assert changes(user) == {(1, 1): "22", (3, 3): "22"}
    QApplication.clipboard().setText("1\t2\n3\t4\n")
    user.press("Ctrl+Z", "Ctrl+V")
    assert (changes(user), "separate blocks" in user.message) == ({}, True)


def test_pasting_into_a_row_chosen_by_its_header_adds_no_column(user):
    user.press("Ctrl+C")
    header = user.window.panes.grid.verticalHeader()
    QTest.mouseClick(header.viewport(), LEFT, PLAIN, QPoint(5, user.cell_centre(3, 0).y()))
    user.press("Ctrl+V")
    assert user.cells[3] == ["22"] * 6
