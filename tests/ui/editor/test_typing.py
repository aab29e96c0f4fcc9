"""Typing in a cell: how it starts and ends, and where it goes if the table changes under it."""

import sys

import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QInputMethodEvent, QKeyEvent
from PySide6.QtWidgets import QApplication

from cadesk.project.document import Document
from cadesk.project.project import Project
from cadesk.tables.editing import edits
from tests.support import cells, project_of, table
from tests.ui.editor.gapped import GAPPED, at_22, changes
from tests.ui.user import CONTROL


@pytest.fixture
def user(start):
    return at_22(start)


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
