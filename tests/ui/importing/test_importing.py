import threading

import pytest

from cadesk.analyses.proposals import Proposal, proposals
from cadesk.base.changes import changed
from cadesk.project.file import load_project, save_project
from cadesk.tables.editing.edits import insert_rows, with_label_columns
from cadesk.tables.table import Source
from cadesk.ui.importing import dialog as import_dialog
from tests.support import example

COUNTS = ",x,y,z\nA,20,5,5\nB,5,15,10\nC,2,8,30\nD,9,1,4\n"


@pytest.fixture
def path(tmp_path):
    (tmp_path / "counts.csv").write_text(COUNTS)
    return tmp_path / "counts.csv"


def begin_import(user, path):
    user.when_asked(path)
    user.menu("File", "Import a table")


def opened(user, path):
    user.when_asked(path)
    user.menu("File", "Open…")
    return user


def read_again(user):
    user.window.files.importer.read_again()
    user.settle()


def test_the_proposal_can_be_overruled(start, path, monkeypatch):
    def three(table, has_labels):
        first = proposals(table, has_labels)[0]
        assert threading.current_thread() is not threading.main_thread()
        unlabelled = with_label_columns(table, [])
        return [
            Proposal("Counts", "One", table, first.spec),
            Proposal("Cases", "Two", unlabelled, first.spec),
            Proposal("Cases", "Three", unlabelled, changed(first.spec, dimensions=3)),
        ]

    monkeypatch.setattr(import_dialog, "proposals", three)
    user = start()
    begin_import(user, path)
    assert (user.control("Analysis").currentText(), user.dialog.status.text()[:12]) == ("One", "4 rows and 3")
    user.choose("Table holds", "Cases")
    user.choose("Analysis", "Three")
    user.choose("Decimal mark", "Point")
    assert (user.control("Analysis").currentText(), user.dialog.status.text()[:12]) == (
        "Three",
        "4 rows and 4",
    )
    user.click("Import")
    assert (user.session.analysis.spec.dimensions, user.session.table.label_columns) == (3, [])
    assert user.session.table.source == Source(str(path), {"decimal": "."})


def test_a_long_reading_shows_progress_and_can_be_stopped(start, path, monkeypatch, qtbot):
    def endless(_path, _options, progress):
        while not threading.Event().wait(0.005):
            progress(0.4)

    user = start()
    with monkeypatch.context() as patch:
        patch.setattr(import_dialog, "read_with_source", endless)
        user.window.files.importer.import_table(path)
        qtbot.waitUntil(lambda: user.dialog.progress.isVisible() and user.dialog.progress.value() == 40)
        user.click("Stop")
    assert (user.dialog.table, user.dialog.progress.isVisible()) == (None, False)
    user.click("Read again")
    user.click("Import")
    assert user.session.table.height == 4


def test_covariates_get_no_proposal(start, path):
    user = start(example("Mental health"))
    user.when_asked(path)
    user.window.files.importer.import_covariates(user.window)
    user.settle()
    assert not user.dialog.kind.isVisible()
    analyses = user.session.project.analyses
    user.click("Import")
    assert (user.session.project.analyses, user.session.project.tables[-1].name) == (analyses, "counts")
    assert not user.window.files.importer.can_read_again()


def test_opening_a_doubtful_file_shows_the_preview(start, path):
    path.write_text("a,10,20,30\nb,3,2,5\nc,7,9,4\n")
    user = opened(start(), path)
    user.choose("Column names", "None")
    user.click("Import")
    assert user.session.table.row_labels == ["a", "b", "c"]


def test_reading_again_keeps_a_tie_and_is_one_step(start, path, tmp_path):
    user = opened(start(), path)
    user.session.select(user.session.table.row_keys[:2])
    user.right_click_plot(user.point("A"))
    user.menu("Tie together")
    save_project(user.session.project, tmp_path / "saved.cadesk")
    user = start(load_project(tmp_path / "saved.cadesk"))
    before = user.cells
    path.write_text("who;z;x;y\nE;1;9;9\nB;10;5;15\nC;30;2;8\nA;7;21;5\n")
    read_again(user)
    assert (user.cells[1], user.point("A")) == (["E", "1", "9", "9"], user.point("B"))
    assert "1 row added and 1 row gone" in user.window.banner.text.text()
    user.press("Ctrl+Z")
    assert (user.cells, user.session.document.undo_label) == (before, None)


def test_a_moved_file_is_located(start, path, tmp_path, monkeypatch):
    user = opened(start(), path)
    moved = path.rename(tmp_path / "moved.csv")
    user.when_asked("Cancel")
    read_again(user)
    assert user.session.document.undo_label == "Add table"
    monkeypatch.setattr("cadesk.ui.importing.importer.ask_open_path", lambda *_: moved)
    user.when_asked("Locate it…")
    read_again(user)
    assert (user.session.table.source.path, user.session.table.name) == (str(moved), "counts")


def test_a_file_that_went_bad_changes_nothing_and_a_doubt_is_asked(start, path):
    user = opened(start(), path)
    table = user.session.table
    path.write_text("")
    read_again(user)
    assert (user.session.table is table, "nothing in it" in user.window.banner.text.text()) == (True, True)
    path.write_text(COUNTS.replace(",", ";").replace("20", "1.200"))
    read_again(user)
    user.choose("Decimal mark", "Comma")
    user.click("Import")
    assert (user.cells[1][1], user.session.table.id, len(user.session.project.tables)) == (
        "1200",
        table.id,
        1,
    )


def test_an_edit_during_the_reading_keeps_ids_apart(start, path):
    user = opened(start(), path)
    path.write_text(COUNTS + "E,1,2,4\n")
    importer, session = user.window.files.importer, user.session
    importer.read_again()
    session.edit_table("Insert", lambda table: insert_rows(table, 0, 1))
    inserted = session.table.row_ids[0]
    user.settle()
    assert (session.table.row_labels, inserted in session.table.row_ids) == (list("ABCDE"), False)
