"""Keys that Qt treats differently on a Mac. They must pass both with and without `--mac-keys`."""

import pytest
from PySide6.QtGui import QKeySequence

from cadesk.ui.widgets.help import HelpWindow
from tests.support import project_of, survey

edit_keys = pytest.mark.parametrize("key", ["F2", "Meta+U"])


@edit_keys
def test_a_key_edits_a_cell_of_the_table(start, key):
    user = start(project_of(",x,y\nA,1,2\nB,3,4\n"))
    user.cell(1, 1)
    user.press(key, "7", "Return")
    assert user.cells[1][1] == "17"


@edit_keys
def test_a_key_edits_a_cell_of_a_matrix(start, key):
    user = start(project_of())
    user.click("Constraints")
    user.click("Matrix")
    matrix = user.control("Matrix")
    matrix.setFocus()
    user.press("1", "Tab")
    matrix.setCurrentIndex(cell := matrix.model().index(0, 0))
    matrix.setFocus()
    user.press(key, "Right", "5", "Return")
    assert cell.data() == "15"


@edit_keys
def test_a_key_renames_an_analysis(start, key):
    user = start(project_of())
    user.window.panes.navigator.setFocus()
    user.press(key)
    user.type("Mine\n")
    assert user.session.analysis.name == "Mine"


def test_a_key_renames_a_category(start):
    user = start(project_of(survey(cases=60).to_csv(index=False), method="mca"))
    user.page("Variables")
    user.line("Categories", "a")
    user.press("F2")
    user.type("never\n")
    assert any(label.endswith("=never") for label in user.session.result.points["columns"].categories.labels)


def test_a_key_renames_a_layer(start):
    user = start(project_of())
    user.layer("Columns")
    user.press("F2")
    user.type("Status\n")
    user.settle()
    assert "Status" in [layer.name for layer in user.window.panes.plots.view.figure.listed]


def test_return_opens_an_example(start):
    user = start()
    user.control("Examples").setFocus()
    user.press("Down", "Return")
    assert user.session.result is not None


def test_the_control_key_stands_in_where_macos_keeps_cmd_for_itself(start):
    user = start(project_of(",x,y\nA,1,2\nB,3,4\n"))
    user.cell(1, 1)
    user.press("Shift+Down", "7", "Meta+Return", "Meta+Space")
    assert ([line[1] for line in user.cells], user.selected) == (["x", "7", "7"], [(0, 1, 2, 1)])
    user.press("Meta+Tab")
    assert not user.window.panes.grid.hasFocus()


def test_the_help_key_of_the_system_opens_the_manual(start):
    user = start(project_of())
    user.press(QKeySequence(QKeySequence.StandardKey.HelpContents).toString())
    assert user.window.findChild(HelpWindow).isVisible()
