"""Edit commands act on what has the focus and is in sight, and on nothing else."""

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QPushButton, QWidget

from cadesk.base.changes import changed
from tests.support import project_of
from tests.ui.mac_keys import skip_without_mnemonics
from tests.ui.user import LEFT, PLAIN

SMALL = ",x,y,z\nA,20,5,5\nB,5,15,10\nC,2,8,30\n"
EDITING_KEYS = [
    *(
        "Ctrl+X",
        "Shift+Del",
        "Ctrl+V",
        "Shift+Ins",
        "Del",
        "Backspace",
        "Ctrl+D",
        "Ctrl+R",
        "Ctrl+-",
        "Ctrl++",
    ),
    *("Alt+Shift+Left", "Alt+Shift+Right", "Alt+Up", "Alt+Down"),
]
TABS = ["Variables", "Results", "Compare", "How sure", "Notes"]


@pytest.fixture
def user(start):
    """With the cell that holds 15 selected, and 99 on the clipboard."""
    user = start(project_of(SMALL))
    user.cell(2, 2)
    QApplication.clipboard().setText("99")
    return user


def copied():
    return QApplication.clipboard().text()


def assert_keys_spare_the_table(user):
    table = user.session.table
    for key in EDITING_KEYS:
        user.press(key)
        assert (key, user.session.table is table) == (key, True)


@pytest.mark.parametrize("title", TABS)
def test_no_key_or_menu_changes_a_cell_behind_another_tab(user, title):
    user.page(title)
    assert_keys_spare_the_table(user)
    paths = [
        *(("Edit", name) for name in ("Cut", "Paste", "Clear", "Fill down", "Fill right", "Delete rows")),
        ("Table", "Rows", "Delete"),
        ("Table", "Columns", "Merge"),
        ("Table", "Exclude cells", "Mark as missing"),
        ("Table", "Rename"),
    ]
    assert [path for path in paths if user.is_offered(*path)] == []
    assert user.window.panes.tabs.tabText(user.window.panes.tabs.currentIndex()) == title
    user.page("Data")
    assert [path for path in paths if not user.is_offered(*path)] == []


@pytest.mark.parametrize("name", ["Plot", "Tables and analyses", "Method"])
def test_no_key_changes_a_cell_while_another_pane_has_the_focus(user, name):
    user.control(name).setFocus()
    assert_keys_spare_the_table(user)


def test_no_key_changes_a_cell_behind_the_enlarged_plot(user):
    user.press("F11")
    assert not user.is_offered("Table", "Rows", "Delete")
    assert_keys_spare_the_table(user)


def test_rows_picked_on_the_map_can_be_deleted_from_the_menu_but_not_cut(user):
    user.click_plot(user.point("B"))
    user.press("Ctrl+X")
    assert (user.cells[2][0], copied()) == ("B", "99")
    user.menu("Table", "Rows", "Delete")
    assert [line[0] for line in user.cells[1:]] == ["A", "C"]


def test_a_click_on_the_data_tab_gives_the_cells_the_keys(user):
    user.control("Plot").setFocus()
    user.page("Data")
    user.press("Ctrl+V")
    assert user.cells[2][2] == "99"


def test_the_edit_menu_works_from_the_keyboard(user):
    skip_without_mnemonics()
    user.press("Alt+E", "T")
    assert (user.cells[2][2], copied()) == ("", "15\n")
    user.press("Alt+E", "D")
    assert user.cells[2][2] == "5"


@pytest.mark.parametrize(
    ("title", "start_of_text"),
    [("Variables", "x\t\tNumbers\tActive\n"), ("Results", "\tMass"), ("Notes", "Notes\n")],
)
def test_copy_takes_what_the_tab_shows(user, title, start_of_text):
    user.page(title)
    user.press("Ctrl+C")
    assert start_of_text in copied()[:40]


def test_copy_on_the_plot_takes_the_figure(user):
    user.control("Plot").setFocus()
    user.press("Ctrl+C")
    assert QApplication.clipboard().image().width() > 1000


def test_the_menu_acts_on_the_text_of_a_cell_being_typed(user):
    user.press("F2", "Shift+Left")
    user.menu("Edit", "Cut")
    assert (copied(), user.cells[2][2]) == ("5", "15")
    user.press("Home")
    user.menu("Edit", "Paste")
    user.press("Return")
    assert user.cells[2][2] == "51"


def test_typing_goes_on_after_a_menu_opened_from_the_keyboard(user):
    skip_without_mnemonics()
    user.press("7", "Alt+E", "P", "1", "Return")
    assert (user.cells[2][2], user.window.panes.grid.hasFocus()) == ("7991", True)


def test_typing_goes_on_after_a_look_at_another_window(user, qtbot):
    user.type("12")
    other = QWidget()
    qtbot.addWidget(other)
    other.show()
    other.activateWindow()
    qtbot.waitUntil(other.isActiveWindow)
    user.settle()
    user.type("3\n")
    assert user.cells[2][2] == "123"


def test_the_menu_spares_the_cells_when_a_name_was_being_typed(user):
    skip_without_mnemonics()
    user.menu("Analysis", "Rename")
    user.press("Alt+E")
    assert not user.is_offered("Edit", "Cut")
    user.press("Esc", "Esc")


def test_the_menu_acts_on_ones_own_notes(user):
    user.page("Notes")
    user.fill("Your notes", "Ask about B")
    user.menu("Edit", "Select all")
    user.menu("Edit", "Cut")
    assert (copied(), user.session.analysis.notes) == ("Ask about B", "")
    user.menu("Edit", "Paste")
    assert (user.session.analysis.notes, user.cells[2][2]) == ("Ask about B", "15")


def test_the_menu_acts_on_the_find_box(user):
    user.press("Ctrl+F")
    user.menu("Edit", "Paste")
    assert (user.control("Find").text(), user.cells[2][2]) == ("99", "15")


@pytest.fixture
def reader(start):
    """At the notes of a table whose totals were left out."""
    user = start(project_of(SMALL + "All,27,28,45\n<b>A,0,0,0\n"))
    user.page("Notes")
    return user


def test_notes_are_selected_across_paragraphs_and_copied(reader):
    page = reader.window.panes.notes.page
    foot = QPoint(page.viewport().width() - 2, page.viewport().height() - 2)
    QTest.mousePress(page.viewport(), LEFT, PLAIN, QPoint(1, 10))
    QTest.mouseMove(page.viewport(), foot)
    QTest.mouseRelease(page.viewport(), LEFT, PLAIN, foot)
    reader.press("Ctrl+C")
    assert copied().startswith(f"Notes\n{reader.session.result.notes[0].text}\n")
    assert copied().endswith(reader.session.result.notes[-1].text)


def test_a_selection_in_the_notes_is_copied_alone_and_outlasts_other_edits(reader):
    for key in (QKeySequence.StandardKey.MoveToStartOfDocument, QKeySequence.StandardKey.SelectEndOfLine):
        reader.press(QKeySequence(key).toString())
    reader.session.edit_view("Show a caption", changed(reader.session.analysis.view, caption=False))
    reader.menu("Edit", "Copy")
    assert copied() == "Notes"
    reader.press("Ctrl+A", "Ctrl+C")
    assert "<b>A" in copied()


def test_a_note_has_its_fix_under_it(reader):
    page = reader.window.panes.notes.page
    keep = next(one for one in page.findChildren(QPushButton) if one.text() == "Keep it")
    layout = page.document().documentLayout()
    note, below = (layout.blockBoundingRect(page.document().findBlockByNumber(at)) for at in (1, 2))
    assert note.bottom() < keep.geometry().top() < keep.geometry().bottom() < below.top()
    QTest.mouseClick(keep, LEFT)
    reader.settle()
    assert len(reader.session.result.points["rows"].categories) == 4
