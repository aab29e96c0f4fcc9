import os

import pytest

from cadesk.project import recovery
from cadesk.project.document import Document
from cadesk.project.file import save_project
from cadesk.project.recovery import Origin, RecoveryCopy, copies_in
from tests.support import HEALTH_CSV, contents, project_of
from tests.ui.work import enter, fill_the_disk, first_cell, hold_saves, notice, on_disk, open_saved


@pytest.fixture
def home(tmp_path):
    return tmp_path / "data" / "recovery"


def let_finish(user):
    user.qtbot.waitUntil(lambda: not user.safeguards.autosave.is_busy)


def autosave(user):
    let_finish(user)
    user.safeguards.autosave.copy_now()
    let_finish(user)


def kept(home):
    return sorted(on_disk(copy.file) for copy in copies_in(home))


def leave_behind(home, text, name="Lost", path=None):
    """A copy as a crash leaves it."""
    project = project_of(HEALTH_CSV.replace("64", text))
    (copy := RecoveryCopy(home)).write(project, Origin(name, path))
    return copy


def crash(user):
    user.safeguards.shut_down()
    user.window.hide()


def test_a_copy_exists_just_while_there_are_unsaved_changes(start_guarded, home, tmp_path):
    open_saved(user := start_guarded(), project_of(), path := tmp_path / "a.cadesk")
    before = path.read_bytes()
    autosave(user)
    assert kept(home) == []
    for leave in ("Ctrl+Z", "Ctrl+S", "Ctrl+N"):
        enter(user, text := str(ord(leave[-1])))
        autosave(user)
        assert kept(home) == [text]
        assert (path.read_bytes() == before) == (leave != "Ctrl+N")
        if leave == "Ctrl+N":
            user.when_asked("Don’t save")
        user.press(leave)
        let_finish(user)
        assert list(home.iterdir()) == []


def test_recovered_work_is_unsaved_and_knows_its_file(start_guarded, home, tmp_path):
    open_saved(user := start_guarded(), project_of(), path := tmp_path / "R&D.cadesk")
    enter(user, 7)
    autosave(user)
    lost = contents(user.session.project)
    crash(user)
    user = start_guarded()
    assert "unsaved changes to “R&D”" in notice(user.window, "recovery")
    user.click("Recover")
    assert (contents(user.session.project), user.window.isWindowModified()) == (lost, True)
    assert (on_disk(path), kept(home), notice(user.window, "recovery")) == ("64", ["7"], "")
    user.press("Ctrl+S")
    let_finish(user)
    assert (on_disk(path), list(home.iterdir())) == ("7", [])


def test_recovered_work_does_not_overwrite_a_newer_file_unasked(start_guarded, home, tmp_path):
    save_project(project_of(), path := tmp_path / "a.cadesk")
    RecoveryCopy(home).write(project_of(",x\na,7"), Origin.of(Document(None, path, (1, 1))))
    (user := start_guarded()).click("Recover")
    user.when_asked("Cancel")
    user.press("Ctrl+S")
    let_finish(user)
    assert (on_disk(path), kept(home)) == ("64", ["7"])


def test_only_discarding_deletes_an_offered_copy(start_guarded, home):
    leave_behind(home, "1", "<b>Lost")
    user = start_guarded()
    user.pick("Examples", "Breakfast")
    assert "the unsaved project “<b>Lost”" in notice(user.window, "recovery")
    user.press("Ctrl+Q")
    user.safeguards.shut_down()
    (user := start_guarded()).click("Ask next time")
    assert (notice(user.window, "recovery"), kept(home)) == ("", ["1"])
    crash(user)
    user = start_guarded()
    for answer, left in (("Cancel", ["1"]), ("Discard", [])):
        user.when_asked(answer)
        user.click("Discard…")
        assert kept(home) == left


def test_copies_are_offered_newest_first_and_a_damaged_one_is_kept(start_guarded, home):
    older, damaged, nameless = (leave_behind(home, text) for text in "123")
    damaged.file.write_bytes(b"PK")
    (nameless.folder / "origin.json").write_text("{")
    for age, copy in enumerate((older, nameless, damaged)):
        os.utime(copy.file, (10**9 + age, 10**9 + age))
    RecoveryCopy(home).folder.mkdir()  # ended during its first write
    (home / "notes").mkdir()
    user = start_guarded()
    assert "2 more" in notice(user.window, "recovery")
    user.click("Recover")
    assert "damaged" in notice(user.window, "recovery")
    user.click("Ask next time")
    user.click("Recover")
    user.when_asked("Cancel")
    user.click("Recover")
    assert (first_cell(user.session.project), "“Lost”" in notice(user.window, "recovery")) == ("3", True)
    assert (set(copies_in(home)), (home / "notes").exists()) == ({older, damaged, nameless}, True)


def test_two_windows_on_one_file_keep_their_copies_apart(start_guarded, home, tmp_path):
    save_project(project_of(), path := tmp_path / "a.cadesk")
    for text in "12":
        for lock in home.glob("*.lock"):
            os.utime(lock, (10**9, 10**9))  # a window may stay open for any time
        (user := start_guarded()).window.files.open_path(path)
        user.settle()
        enter(user, text)
        autosave(user)
        assert notice(user.window, "recovery") == ""
    assert kept(home) == ["1", "2"]
    user.press("Ctrl+S")
    let_finish(user)
    assert kept(home) == ["1"]


def test_a_copy_still_being_written_at_closing_is_not_left_behind(start_guarded, home, monkeypatch):
    gate, user = hold_saves(monkeypatch, recovery), start_guarded(project_of())
    enter(user, 7)
    user.safeguards.autosave.copy_now()
    user.when_asked("Don’t save")
    user.press("Ctrl+Q")
    assert not user.window.isVisible()
    gate.set()
    user.safeguards.shut_down()
    assert list(home.glob("*")) == []


def test_a_failing_autosave_says_so_and_keeps_the_last_copy(start_guarded, home, monkeypatch):
    enter(user := start_guarded(project_of()), 7)
    autosave(user)
    enter(user, 8)
    with monkeypatch.context() as patches:
        fill_the_disk(patches)
        autosave(user)
    assert ("No space left" in notice(user.window, "autosave"), kept(home)) == (True, ["7"])
    autosave(user)
    assert (notice(user.window, "autosave"), kept(home)) == ("", ["8"])


def test_an_unusable_folder_is_reported_and_stops_nothing(start_guarded, tmp_path):
    (tmp_path / "data").write_text("in the way")
    enter(user := start_guarded(project_of()), 7)
    autosave(user)
    assert "cannot be written to" in notice(user.window, "autosave")
    user.when_asked(path := tmp_path / "a.cadesk")
    user.press("Ctrl+S")
    assert (on_disk(path), notice(user.window, "autosave")) == ("7", "")
