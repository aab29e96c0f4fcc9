"""The grid repaints only what has changed, and never leaves on screen what is no longer so."""

import numpy as np
import pytest
from PySide6.QtCore import QEvent, QObject, QPoint, QRect
from PySide6.QtGui import QImage, QRegion

from tests.support import project_of

COUNTS = ",x,y,z\nA,20,5,5\nB,5,15,10\nC,2,8,30\n"
ANSWERS = "q1,q2,q3\n" + "yes,no,often\nno,no,never\nyes,yes,never\nno,yes,often\n" * 2
TABLES = {"ca": COUNTS, "mca": ANSWERS}


def colours(pixmap):
    image = pixmap.toImage().convertToFormat(QImage.Format.Format_RGB32)
    return np.frombuffer(image.constBits(), np.uint8).astype(int)


def is_up_to_date(user, view=None):
    """Whether the screen shows what painting the whole grid, or this view, anew would."""
    user.settle()
    window = user.window
    view = view or window.panes.grid
    place = QRect(view.mapTo(window, QPoint()), view.size())
    on_screen = window.screen().grabWindow(window.winId()).copy(place)
    return np.abs(colours(on_screen) - colours(window.grab(place))).max() <= 2  # gradients round differently


@pytest.mark.parametrize("method", TABLES)
@pytest.mark.parametrize("cell", [(1, 1), (3, 2), (0, 2), (2, 0), (4, 1), (1, 3)])
@pytest.mark.parametrize("typed", ["7\n", "1O\t", "123456789012\n"])
def test_after_typing_and_undoing(start, method, cell, typed):
    user = start(project_of(TABLES[method], method=method))
    user.cell(*cell)
    assert is_up_to_date(user)
    user.type(typed)
    assert is_up_to_date(user)
    user.cell(2, 2)
    user.press("Ctrl+Z")
    assert is_up_to_date(user)


def test_when_a_row_turns_out_to_be_a_total(start):
    user = start(project_of(COUNTS + "All,27,28,99\n"))
    user.cell(4, 3)
    user.type("45\n")
    assert is_up_to_date(user)
    assert user.window.panes.grid.table_model.shown.roles


def test_when_the_focus_leaves_a_selection_and_comes_back(start):
    user = start(project_of(COUNTS))
    user.cell(1, 1)
    user.press("Shift+Right", "Shift+Down")
    for widget in (user.window.panes.plots.view, user.window.panes.grid):
        assert is_up_to_date(user)
        widget.setFocus()
    assert is_up_to_date(user)


def test_the_outer_label_of_nested_rows_stays_in_sight_while_results_are_scrolled(start):
    rows = [f"{town},area {at},{10 + at},{30 - at},{9 + at % 4}" for town in ("A", "B") for at in range(20)]
    user = start(project_of("\n".join(["town,area,x,y,z", *rows])))
    user.page("Results")
    view = user.window.panes.results.view
    view.verticalScrollBar().setValue(2)
    assert view.rowAt(0) == 2
    assert is_up_to_date(user, view)


def test_typing_a_count_leaves_the_other_columns_alone(start):
    class Painted(QObject):
        region = QRegion()

        def eventFilter(self, _watched, event):
            if event.type() == QEvent.Type.Paint:
                self.region = self.region.united(event.region())
            return False

    user = start(project_of(COUNTS))
    user.cell(1, 1)
    user.settle()
    painted = Painted()
    user.window.panes.grid.viewport().installEventFilter(painted)
    user.type("21\n")
    user.settle()
    assert painted.region.contains(user.cell_centre(1, 1))
    assert not painted.region.contains(user.cell_centre(1, 3))
