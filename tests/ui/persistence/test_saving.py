import threading

import pytest
from PySide6.QtCore import QTimer

from cadesk.project.file import save_project
from cadesk.ui.persistence import saving
from cadesk.ui.shell import status
from tests.support import HEALTH_CSV, project_of
from tests.ui.work import (
    enter,
    enter_without_waiting,
    fill_the_disk,
    first_cell,
    hold_saves,
    notice,
    on_disk,
    open_saved,
)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "health.cadesk"


@pytest.fixture
def user(start_guarded, path, monkeypatch):
    """With 7 typed into an open project, and not yet saved."""
    monkeypatch.setattr(saving, "PATIENCE_MS", 10)
    monkeypatch.setattr(status, "POLL_MS", 10)
    open_saved(user := start_guarded(), project_of(), path)
    enter(user, 7)
    return user


def test_an_edit_during_a_save_stays_unsaved_and_cancel_spares_the_save(user, path, monkeypatch, qtbot):
    gate, bar = hold_saves(monkeypatch, saving), user.window.status
    user.window.files.save()
    qtbot.waitUntil(bar.activity.isVisible)
    assert (bar.activity.text(), bar.cancel.isVisible()) == ("Saving…", False)
    enter_without_waiting(user.window, "8")
    user.session.worker.cancel_all()
    gate.set()
    user.settle()
    assert (on_disk(path), user.window.isWindowModified()) == ("7", True)
    user.press("Ctrl+Z")
    assert not user.window.isWindowModified()


def test_saves_asked_for_during_a_save_follow_in_order(user, path, monkeypatch):
    gate, files, other = hold_saves(monkeypatch, saving), user.window.files, path.with_name("b.cadesk")
    files.save()
    enter_without_waiting(user.window, "8")
    user.when_asked(other)
    files.save_as()
    enter_without_waiting(user.window, "9")
    files.save()
    gate.set()
    user.settle()
    assert (on_disk(path), on_disk(other), files.name) == ("7", "9", "b")
    assert not user.window.isWindowModified()


def test_a_failed_save_stays_on_show_and_keeps_the_window_open(user, path, monkeypatch):
    before = path.read_bytes()
    with monkeypatch.context() as patches:
        fill_the_disk(patches)
        user.when_asked("Save")
        user.press("Ctrl+Q")
    assert (user.window.isVisible(), user.window.isWindowModified()) == (True, True)
    enter(user, 9)
    user.cell(1, 1)
    user.type("8")  # still being typed
    assert "not saved" in notice(user.window, "save") and "No space left" in notice(user.window, "save")
    user.when_asked(other := path.with_name("b.cadesk"))
    user.click("Save as…")
    assert (path.read_bytes(), on_disk(other), notice(user.window, "save")) == (before, "8", "")


def test_closing_waits_for_a_save_unless_the_user_goes_back_to_work(user, path, monkeypatch):
    gate = hold_saves(monkeypatch, saving)
    user.window.files.save()
    user.when_asked("Keep working")
    assert not user.window.close()
    QTimer.singleShot(50, gate.set)
    assert user.window.close()
    assert on_disk(path) == "7"


def test_what_lands_during_the_closing_save_is_saved_too(user, path):
    user.window.files.saved.connect(lambda: on_disk(path) == "7" and enter_without_waiting(user.window, "8"))
    user.when_asked("Save")
    assert user.window.close()
    assert on_disk(path) == "8"


def test_reopening_a_file_while_saving_to_it_keeps_the_newer_version(user, path, monkeypatch):
    gate = hold_saves(monkeypatch, saving)
    user.window.files.save()
    user.window.files.open_path(path)
    QTimer.singleShot(100, gate.set)
    user.settle()
    assert (first_cell(user.session.project), on_disk(path)) == ("7", "7")


def test_a_file_changed_on_disk_is_overwritten_only_when_asked(user, path):
    save_project(project_of(HEALTH_CSV.replace("64", "64000")), path)
    theirs = path.read_bytes()
    user.when_asked("Cancel")
    user.press("Ctrl+S")
    assert path.read_bytes() == theirs
    user.when_asked("Overwrite it")
    user.press("Ctrl+S")
    enter(user, 8)
    user.press("Ctrl+S")
    assert on_disk(path) == "8"


def test_saving_needs_no_new_thread(user, path, monkeypatch):
    def refuse(_thread):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(threading.Thread, "start", refuse)
    user.press("Ctrl+S")
    assert (on_disk(path), user.window.isWindowModified()) == ("7", False)
