import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from cadesk.results.parts.cells import Cells
from tests.support import HEALTH_CSV, project_of
from tests.ui.user import SHIFT

SMALL = ",x,y,z\nA,20,5,5\nB,5,15,10\nC,2,8,30\n"


@pytest.fixture
def user(start):
    return start(project_of(SMALL))


def shown(user, row, column, role=Qt.ItemDataRole.DisplayRole):
    return user.window.panes.grid.model().index(row, column).data(role)


def test_typing_moves_as_in_a_spreadsheet_and_margins_follow(user):
    user.cell(1, 1)
    user.type("0,5\t0.001\n7")
    user.press("Right")
    user.type("9\n")
    assert user.cells[1:3] == [["A", "0.5", "0.001", "5"], ["B", "7", "9", "10"]]
    assert (shown(user, 2, 5), shown(user, 5, 1)) == ("26", "9.5")


def test_a_typo_stays_marked_and_the_last_map_stays_dimmed(user):
    user.cell(1, 1)
    user.type("0\t1O\t")
    user.press("Del")
    looks = [shown(user, 1, column, Qt.ItemDataRole.BackgroundRole) for column in (1, 2, 3)]
    assert (user.cells[1], len(set(map(str, looks)))) == (["A", "0", "1O", ""], 3)
    assert (user.window.panes.plots.view.is_dimmed, user.window.panes.plots.view.figure is not None) == (
        True,
        True,
    )
    user.click("Go to cell")
    user.type("10\n")
    user.click("They are unknown")
    assert (user.session.result.required(Cells).model, shown(user, 1, 3)) == ("quasi-independence", "?")


def test_paste_into_an_empty_window_and_copy_back_out(start):
    user = start()
    QApplication.clipboard().setText(HEALTH_CSV.replace(",", "\t").replace("\n", "\r\n"))
    user.press("Ctrl+V")
    assert "0.161" in user.headline
    user.cell(1, 1)
    user.cell(2, 2, SHIFT)
    user.press("Ctrl+Shift+C")
    assert QApplication.clipboard().text() == "Mental health\tA\tB\nWell\t64\t57\nMild\t94\t94\n"


def test_cut_and_paste_grows_the_table_in_one_step(user):
    user.cell(1, 1)
    user.cell(2, 2, SHIFT)
    user.press("Ctrl+X")
    after_cut = user.cells
    assert after_cut[1] == ["A", "", "", "5"]
    user.cell(3, 3)
    user.press("Ctrl+V")
    assert user.cells[3:] == [["C", "2", "8", "20", "5"], ["", "", "", "5", "15"]]
    user.press("Ctrl+Z")
    assert user.cells == after_cut


@pytest.mark.parametrize(
    ("path", "wanted"),
    [
        (("Edit", "Fill down"), ",x,y,z A,20,5,5 B,20,5,10 C,2,8,30"),
        (("Edit", "Fill right"), ",x,y,z A,20,20,5 B,5,5,10 C,2,8,30"),
        (("Table", "Rows", "Insert below"), ",x,y,z A,20,5,5 B,5,15,10 ,,, ,,, C,2,8,30"),
        (("Table", "Rows", "Delete"), ",x,y,z C,2,8,30"),
        (("Table", "Rows", "Move down"), ",x,y,z C,2,8,30 A,20,5,5 B,5,15,10"),
        (("Table", "Rows", "Sort ascending"), ",x,y,z C,2,8,30 B,5,15,10 A,20,5,5"),
        (("Table", "Rows", "Merge"), ",x,y,z A+B,25,20,15 C,2,8,30"),
        (("Table", "Columns", "Insert before"), ",,,x,y,z A,,,20,5,5 B,,,5,15,10 C,,,2,8,30"),
        (("Table", "Columns", "Move right"), ",z,x,y A,5,20,5 B,10,5,15 C,30,2,8"),
        (("Table", "Columns", "Merge"), ",x+y,z A,25,5 B,20,10 C,10,30"),
        (("Table", "Transpose"), ",A,B,C x,20,5,2 y,5,15,8 z,5,10,30"),
    ],
)
def test_each_command_does_its_job_and_undoes(user, path, wanted):
    before = user.cells
    user.cell(1, 1)
    user.cell(2, 2, SHIFT)
    user.menu(*path)
    assert " ".join(",".join(line).replace(" ", "") for line in user.cells) == wanted
    user.press("Ctrl+Z")
    assert user.cells == before


def test_find_and_replace(user):
    user.press("Ctrl+F")
    user.type("15\n")
    assert (user.window.panes.grid.currentIndex().row(), user.window.panes.grid.currentIndex().column()) == (
        2,
        2,
    )
    user.press("Ctrl+A")
    user.type("5\t6")
    user.click("Whole cell")
    user.click("Replace all")
    assert user.cells[1:3] == [["A", "20", "6", "6"], ["B", "6", "15", "10"]]


def test_roles_come_from_the_selected_labels(user):
    user.cell(0, 3)
    user.menu("Analysis", "Make supplementary")
    assert user.session.result.points["supplementary_columns"].categories.labels == ["z"]
    user.cell(1, 0)
    user.menu("Analysis", "Leave out")
    assert (user.session.result.points["rows"].categories.labels, shown(user, 5, 5)) == (["B", "C"], "30")


def test_cells_are_marked_and_keep_their_values(start):
    user = start(project_of())
    user.menu("Table", "Exclude cells", "Set the diagonal aside")
    assert "by position" in user.window.banner.text.text()
    user.cell(1, 5)
    user.menu("Table", "Exclude cells", "Mark as structural zero")
    user.cell(2, 5)
    user.menu("Table", "Exclude cells", "Mark as missing")
    assert [shown(user, *at) for at in ((1, 1), (1, 5), (2, 5))] == ["(64)", "∅", "?"]
    assert (~user.session.result.required(Cells).included).sum() == 6
    user.press("Ctrl+A")
    user.menu("Table", "Exclude cells", "Include again")
    assert "0.161" in user.headline


def test_long_data_are_cross_tabulated_at_once_or_from_the_message(start):
    user = start()
    QApplication.clipboard().setText("a\tb\tn\nx\tu\t30\nx\tv\t10\ny\tu\t10\ny\tv\t30\n")
    user.click("Paste a table")
    assert "0.500" in user.headline
    user.click("Edit counts")
    user.click("Use the table as it is")
    user.click("Cross-tabulate…")
    user.click("OK")
    assert "0.500" in user.headline


def test_a_total_is_left_out_and_taken_back_with_one_click(start):
    user = start(project_of(SMALL + "All,27,28,45\n"))
    assert len(user.session.result.points["rows"].categories) == 3
    assert shown(user, 6, 5) == "100"
    user.click("Keep it")
    assert len(user.session.result.points["rows"].categories) == 4
