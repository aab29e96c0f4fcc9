"""The keys of Excel and LibreOffice, one by one. Cells are (row, column), and row 0 holds the names."""

from dataclasses import replace

import pytest
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QApplication

from tests.support import project_of, table
from tests.ui.editor.gapped import GAPPED, at_22, changes
from tests.ui.mac_keys import skip_unless_bound, skip_without_mnemonics


@pytest.fixture
def user(start):
    return at_22(start)


@pytest.fixture
def long_user(start):
    names = ",".join(f"c{at}" for at in range(40))
    rows = [f"r{row}," + ",".join(str(1 + row * at % 7) for at in range(40)) for row in range(100)]
    user = start(project_of("\n".join([f",{names}", *rows])))
    user.cell(1, 1)
    return user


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


def test_the_active_cell_never_ends_up_on_the_totals(user):
    user.press("Ctrl+End", "Down", "7", "Return", "Ctrl+Z")
    assert (user.active, user.selected) == ((6, 5), [(6, 5, 6, 5)])
