"""The keys of Excel and LibreOffice, one by one. Cells are (row, column), and row 0 holds the names."""

import sys
from dataclasses import replace

import pytest
from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtGui import QInputMethodEvent, QKeyEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from cadesk.project.document import Document
from cadesk.project.project import Project
from cadesk.tables.editing import edits
from tests.support import cells, project_of, table
from tests.ui.mac_keys import skip_unless_bound, skip_without_mnemonics
from tests.ui.user import CONTROL, LEFT, PLAIN, SHIFT

GAPPED = """site,v,w,x,y,z
A,11,12,13,14,15
B,21,22,23,,25
C,31,32,33,34,35
D,41,,43,44,45
E,51,52,53,54,55
"""


@pytest.fixture
def user(start):
    """At the cell that holds 22."""
    user = start(project_of(GAPPED))
    user.cell(2, 2)
    return user


@pytest.fixture
def long_user(start):
    names = ",".join(f"c{at}" for at in range(40))
    rows = [f"r{row}," + ",".join(str(1 + row * at % 7) for at in range(40)) for row in range(100)]
    user = start(project_of("\n".join([f",{names}", *rows])))
    user.cell(1, 1)
    return user


def changes(user):
    """The cells that differ from those of GAPPED."""
    before = cells(table(GAPPED))
    return {
        (row, column): text
        for row, line in enumerate(user.cells)
        for column, text in enumerate(line)
        if text != (before[row][column] if max(row, column) < 6 else "")
    }


def is_in_sight(user, cell):
    return user.window.panes.grid.viewport().rect().contains(user.cell_centre(*cell))


@pytest.mark.parametrize(
    ("keys", "cell"),
    [
        ("Up", (1, 2)),
        ("Down", (3, 2)),
        ("Left", (2, 1)),
        ("Right", (2, 3)),
        ("Num+Right", (2, 3)),
        ("Up Up Up", (0, 2)),
        ("Tab", (2, 3)),
        ("Shift+Tab", (2, 1)),
        ("Shift+Backtab", (2, 1)),
        ("Return", (3, 2)),
        ("Num+Enter", (3, 2)),
        ("Shift+Return", (1, 2)),
        ("Tab Tab Return", (3, 2)),
        ("Tab Right Return", (3, 4)),
        ("Home", (2, 0)),
        ("End", (2, 5)),
        ("Ctrl+Home", (0, 0)),
        ("Ctrl+End", (5, 5)),
        ("Ctrl+End Down Down Right Right", (6, 6)),
        ("Ctrl+End Down Right Ctrl+End", (5, 5)),
        ("Ctrl+Up", (0, 2)),
        ("Ctrl+Down", (3, 2)),
        ("Ctrl+Down Ctrl+Down", (5, 2)),
        ("Ctrl+Down Ctrl+Down Ctrl+Down", (5, 2)),
        ("Ctrl+Left", (2, 0)),
        ("Ctrl+Right", (2, 3)),
        ("Ctrl+Right Ctrl+Right", (2, 5)),
        ("End Right Ctrl+Left", (2, 5)),
        ("End Right Ctrl+Down", (5, 6)),
        ("PgUp", (0, 2)),
        ("PgDown PgDown", (5, 2)),
        ("Shift+Down Shift+Right Left", (2, 1)),
        ("Shift+Down Shift+Right Shift+Backspace", (2, 2)),
    ],
)
def test_a_key_moves_the_active_cell_and_the_highlight_together(user, keys, cell):
    user.press(*keys.split())
    assert (user.active, user.selected, changes(user)) == (cell, [(*cell, *cell)], {})


@pytest.mark.parametrize(
    ("keys", "block"),
    [
        ("Shift+Up", (1, 2, 2, 2)),
        ("Shift+Down Shift+Down", (2, 2, 4, 2)),
        ("Shift+Left", (2, 1, 2, 2)),
        ("Shift+Right Shift+Down", (2, 2, 3, 3)),
        ("Shift+Down Shift+Up Shift+Up", (1, 2, 2, 2)),
        ("Shift+Home", (2, 0, 2, 2)),
        ("Shift+End Shift+Right", (2, 2, 2, 5)),
        ("Ctrl+Shift+Home", (0, 0, 2, 2)),
        ("Ctrl+Shift+End", (2, 2, 5, 5)),
        ("Ctrl+Shift+Up", (0, 2, 2, 2)),
        ("Ctrl+Shift+Left", (2, 0, 2, 2)),
        ("Ctrl+Shift+Right Ctrl+Shift+Down", (2, 2, 3, 3)),
        ("Shift+PgUp", (0, 2, 2, 2)),
        ("Shift+PgDown Shift+PgDown", (2, 2, 5, 2)),
        ("Shift+Space", (2, 0, 2, 5)),
        ("Shift+Space Shift+Down", (2, 0, 3, 5)),
        ("Shift+Up Shift+Space", (1, 0, 2, 5)),
        ("Ctrl+Space", (0, 2, 5, 2)),
        ("Ctrl+Space Shift+Left", (0, 1, 5, 2)),
        ("Ctrl+A", (0, 0, 5, 5)),
        ("Ctrl+Shift+Space", (0, 0, 5, 5)),
        ("Ctrl+Num+*", (0, 0, 5, 5)),
        ("Ctrl+Shift+*", (0, 0, 5, 5)),
    ],
)
def test_a_key_selects_and_the_active_cell_stays(user, keys, block):
    user.press(*keys.split())
    assert (user.active, user.selected, changes(user)) == ((2, 2), [block], {})


@pytest.mark.parametrize(
    ("key", "round_trip"),
    [
        ("Tab", [(2, 3), (3, 2), (3, 3), (2, 2)]),
        ("Shift+Tab", [(3, 3), (3, 2), (2, 3), (2, 2)]),
        ("Return", [(3, 2), (2, 3), (3, 3), (2, 2)]),
        ("Shift+Return", [(3, 3), (2, 3), (3, 2), (2, 2)]),
    ],
)
def test_tab_and_enter_go_round_within_a_selection(user, key, round_trip):
    user.press("Shift+Down", "Shift+Right")
    visited = []
    for _ in range(4):
        user.press(key)
        visited.append(user.active)
    assert (visited, user.selected) == (round_trip, [(2, 2, 3, 3)])


@pytest.mark.parametrize(
    ("keys", "changed", "cell"),
    [
        ("7 Return", {(2, 2): "7"}, (3, 2)),
        ("7 Shift+Return", {(2, 2): "7"}, (1, 2)),
        ("Num+7 Num+Enter", {(2, 2): "7"}, (3, 2)),
        ("7 Tab", {(2, 2): "7"}, (2, 3)),
        ("7 Shift+Backtab", {(2, 2): "7"}, (2, 1)),
        ("7 Left", {(2, 2): "7"}, (2, 1)),
        ("7 Up", {(2, 2): "7"}, (1, 2)),
        ("7 PgUp", {(2, 2): "7"}, (0, 2)),
        ("7 Ctrl+Right", {(2, 2): "7"}, (2, 3)),
        ("7 Shift+Right Del", {(2, 2): "", (2, 3): ""}, (2, 2)),
        ("7 Home 1 Return", {(2, 2): "17"}, (3, 2)),
        ("7 8 Backspace Return", {(2, 2): "7"}, (3, 2)),
        ("7 Del Return", {(2, 2): "7"}, (3, 2)),
        ("7 Esc", {}, (2, 2)),
        ("7 Esc Down", {}, (3, 2)),
        ("7 Ctrl+Z Return", {}, (3, 2)),
        ("7 Ctrl+Return", {(2, 2): "7"}, (2, 2)),
        ("7 F2 Left 1 Return", {(2, 2): "17"}, (3, 2)),
        ("7 Shift+Space 0 0 0 Return", {(2, 2): "7000"}, (3, 2)),
        ("F2 Return", {}, (3, 2)),
        ("F2 7 Return", {(2, 2): "227"}, (3, 2)),
        ("F2 Backspace Return", {(2, 2): "2"}, (3, 2)),
        ("F2 Del Return", {}, (3, 2)),
        ("F2 Left 7 Return", {(2, 2): "272"}, (3, 2)),
        ("F2 Right Right Down", {}, (3, 2)),
        ("F2 Home Del 7 Return", {(2, 2): "72"}, (3, 2)),
        ("F2 Home Shift+End 7 Return", {(2, 2): "7"}, (3, 2)),
        ("F2 Shift+Left 7 Return", {(2, 2): "27"}, (3, 2)),
        ("F2 Ctrl+A 7 Return", {(2, 2): "7"}, (3, 2)),
        ("F2 Backspace Backspace Esc", {}, (2, 2)),
        ("F2 F2 Left", {}, (2, 1)),
        ("F2 Esc 7 Left", {(2, 2): "7"}, (2, 1)),
        ("Shift+Space Down", {}, (3, 2)),
        ("Ctrl+Space Right", {}, (2, 3)),
        ("Space Down", {}, (3, 2)),
        ("Space 7 Down", {(2, 2): "7"}, (3, 2)),
        ("Shift+Down 7 Return 8 Return", {(2, 2): "7", (3, 2): "8"}, (2, 2)),
        ("Ctrl+' 7 Return", {(2, 2): "127"}, (3, 2)),
        ("Ctrl+End Down 7 Return", {(6, 5): "7"}, (7, 5)),
    ],
)
def test_typing(user, keys, changed, cell):
    user.press(*keys.split())
    assert (changes(user), user.active) == (changed, cell)
    assert user.window.panes.grid.hasFocus()


@pytest.mark.parametrize(
    ("keys", "changed"),
    [
        ("Del", {(2, 2): ""}),
        ("Backspace", {(2, 2): ""}),
        ("Shift+Down Del", {(2, 2): "", (3, 2): ""}),
        ("Ctrl+X", {(2, 2): ""}),
        ("Ctrl+C Down Ctrl+V", {(3, 2): "22"}),
        ("Ctrl+D", {(2, 2): "12"}),
        ("Shift+Down Ctrl+D", {(3, 2): "22"}),
        ("Ctrl+R", {(2, 2): "21"}),
        ("Shift+Right Ctrl+R", {(2, 3): "22"}),
        ("Shift+Down 7 Ctrl+Return", {(2, 2): "7", (3, 2): "7"}),
        ("Shift+Right 7 Alt+Return", {(2, 2): "7", (2, 3): "7"}),
        ("Shift+Right = 3 * 4 Ctrl+Return", {(2, 2): "12", (2, 3): "12"}),
    ],
)
@pytest.mark.parametrize("redo", ["Ctrl+Y", "Ctrl+Shift+Z"])
def test_an_edit_is_one_step_to_undo_and_redo(user, keys, changed, redo):
    user.press(*keys.split())
    assert changes(user) == changed
    user.press("Ctrl+Z")
    assert changes(user) == {}
    user.press(redo)
    assert changes(user) == changed


def test_the_older_clipboard_keys(user):
    skip_unless_bound(QKeySequence.StandardKey.Copy, "Ctrl+Ins")
    user.press("Ctrl+Ins", "Down", "Shift+Ins", "Left", "Shift+Del")
    assert (changes(user), QApplication.clipboard().text()) == ({(3, 2): "22", (3, 1): ""}, "31\n")


@pytest.mark.parametrize(
    ("keys", "labels", "names"),
    [
        ("Shift+Space Ctrl++", "A _ B C D E", "v w x y z"),
        ("Shift+Space Shift+Down Ctrl+Num++", "A _ _ B C D E", "v w x y z"),
        ("Shift+Space Ctrl+-", "A C D E", "v w x y z"),
        ("Ctrl+Space Ctrl++", "A B C D E", "v _ w x y z"),
        ("Ctrl+Space Ctrl+Num+-", "A B C D E", "v x y z"),
        ("Ctrl+- Down Return", "A C D E", "v w x y z"),
        ("Ctrl+- Down Down Return", "A B C D E", "v x y z"),
        ("Ctrl+- Esc", "A B C D E", "v w x y z"),
        ("Ctrl+A Ctrl+- Esc", "A B C D E", "v w x y z"),
        ("Ctrl++ Down Down Return", "A B C D E", "v _ w x y z"),
        ("Alt+Down", "A C B D E", "v w x y z"),
        ("Alt+Up", "B A C D E", "v w x y z"),
        ("Alt+Shift+Right", "A B C D E", "v x w y z"),
        ("Alt+Shift+Left", "A B C D E", "w v x y z"),
    ],
)
def test_rows_and_columns_are_inserted_deleted_and_moved(user, keys, labels, names):
    user.press(*keys.split())
    assert " ".join(line[0] or "_" for line in user.cells[1:]) == labels
    assert " ".join(name or "_" for name in user.cells[0][1:]) == names


def test_a_letter_chooses_between_rows_and_columns(user):
    skip_without_mnemonics()
    user.press("Ctrl+-", "R", "Ctrl+-", "C")
    assert (user.cells[0][1:], user.cells[2][0]) == (["v", "x", "y", "z"], "C")


def test_keys_for_what_cadesk_lacks_change_nothing(user):
    formatting = ["Ctrl+B", "Ctrl+U", "Ctrl+M", "Ctrl+L", "Ctrl+Shift+L", "Ctrl+Shift+%", "Ctrl+9", "Ctrl+0"]
    formulas = ["Alt+=", "Ctrl+;", "Ctrl+`", "F4", "F9", "Shift+F3"]
    others = ["Esc", "Ins", "F7", "F8", "Ctrl+.", "Ctrl+Del", "Ctrl+Return", "Alt+Return", "Shift+F2"]
    for key in [*formatting, *formulas, *others]:
        user.press(key)
        assert (key, user.window.panes.grid.hasFocus(), user.selected) == (key, True, [(2, 2, 2, 2)])
    assert not user.window.isWindowModified()


@pytest.mark.parametrize(("forth", "back", "axis"), [("PgDown", "PgUp", 0), ("Alt+PgDown", "Alt+PgUp", 1)])
def test_a_page_key_turns_one_screen(long_user, forth, back, axis):
    grid = long_user.window.panes.grid
    first_in_sight = (grid.rowAt, grid.columnAt)[axis]

    def lines_in_sight():
        far_edge = (grid.viewport().height(), grid.viewport().width())[axis] - 1
        return first_in_sight(far_edge) - first_in_sight(0)

    page = lines_in_sight()
    long_user.press(forth)
    moved = long_user.active[axis] - 1
    assert abs(moved - page) <= 1  # the last line in sight may be cut off
    assert (first_in_sight(0), long_user.active[1 - axis]) == (moved, 1)
    page = lines_in_sight()  # the labels have moved into the header, and narrowed it
    long_user.press(back)
    assert is_in_sight(long_user, long_user.active)
    assert abs(1 + moved - long_user.active[axis] - page) <= 1


def test_the_view_follows_the_far_corner_and_comes_back_to_the_active_cell(long_user):
    long_user.press("Ctrl+Shift+End")
    assert (is_in_sight(long_user, (100, 40)), is_in_sight(long_user, (1, 1))) == (True, False)
    long_user.press("Ctrl+Backspace")
    assert (is_in_sight(long_user, (1, 1)), long_user.selected) == (True, [(1, 1, 100, 40)])


@pytest.mark.parametrize("key", ["Del", "Ctrl+X", "Ctrl+D", "7", "F2"])
def test_a_cell_scrolled_out_of_sight_is_shown_before_it_changes(long_user, key):
    long_user.window.panes.grid.scrollToBottom()
    long_user.press(key)
    assert is_in_sight(long_user, (1, 1))


def test_go_to_row(long_user):
    long_user.press("Ctrl+G")
    long_user.type("87\n")
    assert (long_user.active, is_in_sight(long_user, (87, 1))) == ((87, 1), True)
    assert long_user.window.panes.grid.hasFocus()


@pytest.mark.parametrize("key", ["F3", "Shift+F4", "Ctrl+Shift+F"])
def test_find_next(user, key):
    user.press("Ctrl+H")
    user.type("43\n")
    user.press("Esc", "Ctrl+Home", key)
    assert (user.active, user.window.panes.grid.hasFocus()) == ((4, 3), True)


def test_the_next_and_the_previous_table(start):
    user = start(project_of(GAPPED).add_table(replace(table(",p,q\nA,1,2\nB,3,4\n"), name="Second")))
    user.press("Ctrl+PgUp", "Ctrl+PgUp")
    assert (user.cells[0][1], user.session.analysis is not None) == ("v", True)
    user.press("Ctrl+PgDown")
    assert user.session.table.name == "Second"


def test_f12_saves_under_a_new_name_with_the_cell_being_typed(user, tmp_path):
    user.when_asked(tmp_path / "copy.cadesk")
    user.press("7", "F12")
    assert (user.window.files.name, changes(user), user.window.isWindowModified()) == (
        "copy",
        {(2, 2): "7"},
        False,
    )


@pytest.mark.parametrize("key", ["Ctrl+Tab", "Ctrl+Shift+Backtab"])
def test_ctrl_tab_enters_the_typing_and_leaves_the_grid(user, key):
    user.press("7", key)
    assert (changes(user), user.window.panes.grid.hasFocus()) == ({(2, 2): "7"}, False)


@pytest.mark.parametrize(
    ("platform", "modifiers"),
    [
        ("win32", CONTROL | Qt.KeyboardModifier.AltModifier),
        ("darwin", Qt.KeyboardModifier.AltModifier),
        ("linux", Qt.KeyboardModifier.GroupSwitchModifier),
    ],
)
def test_a_character_that_needs_altgr_starts_typing(user, monkeypatch, platform, modifiers):
    user.press("Home")
    with monkeypatch.context() as patches:
        patches.setattr(sys, "platform", platform)
        QApplication.sendEvent(user.window.panes.grid, QKeyEvent(QEvent.Type.KeyPress, 0x141, modifiers, "Ł"))
    user.press("Return")
    assert changes(user) == {(2, 0): "Ł"}


@pytest.mark.parametrize(
    ("composing", "composed", "changed"),
    [("", "é", {(2, 0): "é"}), ("kyouto", "京都", {(2, 0): "京都"}), ("kyou", "", {})],
    ids=["dead key", "composed", "given up"],
)
def test_an_input_method_starts_typing(user, composing, composed, changed):
    user.press("Home")
    if composing:
        QApplication.sendEvent(user.window.panes.grid, QInputMethodEvent(composing, []))
    event = QInputMethodEvent()
    event.setCommitString(composed)
    QApplication.sendEvent(QApplication.focusWidget(), event)
    user.press("Right")
    assert (changes(user), user.active) == (changed, (2, 1))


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


def test_the_active_cell_never_ends_up_on_the_totals(user):
    user.press("Ctrl+End", "Down", "7", "Return", "Ctrl+Z")
    assert (user.active, user.selected) == ((6, 5), [(6, 5, 6, 5)])


def test_opening_a_very_long_cell_does_not_cut_it(start):
    label = "word " * 8000 + "end"
    user = start(project_of(f",x,y\n{label},1,2\nB,3,4\n"))
    user.cell(1, 0)
    user.press("F2", "Return")
    assert user.cells[1][0] == label


def test_typing_follows_its_cell_when_a_sort_lands(user):
    user.press("7")
    user.session.edit_table("Sort", lambda old: edits.sort_rows(old, 1, descending=True))
    user.press("8", "Return")
    assert [line[2] for line in user.cells] == ["w", "52", "", "32", "78", "12"]


def test_typing_goes_to_its_own_table_when_another_arrives(user):
    user.press("7")
    user.window.files.importer.add_table(table(",p,q\nA,1,2\nB,3,4\n"))
    user.settle()
    first, second = map(cells, user.session.project.tables)
    assert (first[2][2], second) == ("7", [["", "p", "q"], ["A", "1", "2"], ["B", "3", "4"]])
    assert "“7” was entered in" in user.message


@pytest.mark.parametrize(
    "land",
    [
        lambda session: session.edit_table("Delete rows", lambda old: edits.delete_rows(old, [1])),
        lambda session: session.open(Document(project_of(GAPPED))),
        lambda session: session.open(Document(Project())),
    ],
)
def test_typing_whose_cell_has_gone_changes_no_other(user, land):
    user.press("7")
    land(user.session)
    user.settle()
    assert all("7" not in line for one in user.session.project.tables for line in cells(one))
    assert "“7” was not entered" in user.message
