"""Whatever stops an export, the file that was there stays."""

import os
import tempfile
import threading

import pytest
from PySide6.QtGui import QImageWriter
from PySide6.QtPrintSupport import QPrintDialog
from python_calamine import CalamineWorkbook

from cadesk.base import atomic
from cadesk.base.messages import InputError
from cadesk.formats.writing import text_tables as spreadsheets
from cadesk.formats.writing import workbook as worksheets
from cadesk.formats.writing.text_tables import table_rows
from cadesk.ui.shell import status
from tests.support import project_of, table
from tests.ui.work import enter, fill_the_disk, notice

OLD = b"last week's results"
SMALL = ",x,y\nA,20,0.125\n=B,5,15\n"


def all_results(user):
    user.menu("File", "Export all results")


def data(user):
    user.menu("File", "Export data")


def result_table(user):
    user.page("Results")
    next(one for one in user.window.panes.results.view.actions() if one.text() == "Save as CSV…").trigger()
    user.settle()


def report(user):
    user.click("Save…")


REPORTS = [(report, extension) for extension in (".html", ".pdf", ".docx", ".pptx")]
IN_BACKGROUND = [(all_results, ".xlsx"), (data, ".xlsx"), (data, ".csv"), (result_table, ".csv")]


@pytest.fixture
def user(start, monkeypatch):
    monkeypatch.setattr(status, "POLL_MS", 10)
    return start(project_of())


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "out").mkdir()
    return tmp_path / "out"


def old_file(user, folder, extension):
    """It is the answer to the next file dialog, and the user agrees to replace it."""
    path = folder / f"results{extension}"
    path.write_bytes(OLD)
    user.when_asked_to_replace(path)
    return path


def files_in(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


class Pause:
    """Stops the export when it comes to a function, until `resume`. The user does not wait for it."""

    def __init__(self, user, monkeypatch, module, name):
        self._user = user
        self._reached = threading.Event()
        self._gate = threading.Event()
        function = getattr(module, name)

        def held(*arguments):
            self._reached.set()
            self._gate.wait(30)
            return function(*arguments)

        monkeypatch.setattr(module, name, held)
        user.is_patient = False

    def wait(self):
        self._user.qtbot.waitUntil(self._reached.is_set, timeout=30_000)
        self._user.qtbot.waitUntil(self._user.window.status.cancel.isVisible)

    def resume(self):
        self._gate.set()
        for thread in threading.enumerate():
            if thread.name.startswith("cadesk-export"):
                thread.join()
        self._user.is_patient = True
        self._user.settle()


@pytest.mark.parametrize(("export", "extension"), IN_BACKGROUND)
@pytest.mark.parametrize("step", [(spreadsheets, "let_others_run"), (os, "fsync")], ids=["early", "late"])
def test_a_cancelled_export_leaves_the_old_file(user, folder, monkeypatch, export, extension, step):
    path = old_file(user, folder, extension)
    pause = Pause(user, monkeypatch, *step)
    export(user)
    pause.wait()
    user.click("Cancel")
    pause.resume()
    assert files_in(folder) == {path.name: OLD}
    assert user.window.banner.text.text().endswith("was cancelled. The old file is unchanged.")


def test_cancel_that_comes_too_late_does_not_claim_to_have_worked(user, folder, monkeypatch):
    path = old_file(user, folder, ".csv")
    pause = Pause(user, monkeypatch, atomic, "_replace")
    data(user)
    pause.wait()
    user.click("Cancel")
    pause.resume()
    assert "Well,64,57" in path.read_text(encoding="utf-8")
    assert not user.window.banner.isVisible()
    assert user.window.status.currentMessage() == "Exported “results.csv”"


def test_closing_asks_before_it_stops_an_export(user, folder, monkeypatch):
    path = old_file(user, folder, ".xlsx")
    pause = Pause(user, monkeypatch, os, "fsync")
    all_results(user)
    pause.wait()
    user.when_asked("Cancel")
    assert not user.window.close()
    user.when_asked("Stop it and close")
    assert user.window.close()
    pause.resume()
    assert files_in(folder) == {path.name: OLD}


@pytest.mark.parametrize(("export", "extension"), [*IN_BACKGROUND, (data, ".sav"), *REPORTS])
def test_a_full_disk_leaves_the_old_file_and_a_lasting_notice(user, folder, monkeypatch, export, extension):
    if export is report:
        user.menu("File", "Export report")
    path = old_file(user, folder, extension)
    fill_the_disk(monkeypatch)
    export(user)
    user.page("Data")
    enter(user, 7)
    assert files_in(folder) == {path.name: OLD}
    assert notice(user.window, "export").endswith("No space left on device. The old file is unchanged.")


def test_a_picture_that_cannot_be_encoded_does_not_empty_the_old_one(user, folder, monkeypatch):
    monkeypatch.setattr(QImageWriter, "write", lambda *_: False)
    user.press("Ctrl+E")
    path = old_file(user, folder, ".png")
    user.click("Save…")
    assert files_in(folder) == {path.name: OLD}
    assert "could not be made" in notice(user.window, "export")


def test_printing_to_a_file_is_as_safe_as_exporting(user, folder, monkeypatch):
    path = folder / "printed.pdf"
    path.write_bytes(OLD)

    def print_to_file(dialog):
        dialog.printer().setOutputFileName(str(path))
        return True

    monkeypatch.setattr(QPrintDialog, "exec", print_to_file)
    with monkeypatch.context() as patches:
        fill_the_disk(patches)
        user.press("Ctrl+P")
    assert files_in(folder) == {path.name: OLD}
    user.press("Ctrl+P")
    assert path.read_bytes().startswith(b"%PDF")
    assert notice(user.window, "export") == ""


@pytest.fixture(params=["in memory", "on disk"])
def scratch(request, folder, monkeypatch):
    """The temporary folder, which only a large workbook uses."""
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    if request.param == "on disk":
        monkeypatch.setattr(worksheets, "_CELLS_IN_MEMORY", 0)
    return folder


def test_a_workbook_holds_the_cells_and_its_progress_only_rises(scratch, tmp_path):
    shares = []
    contents = {"About": [["A title"]], "Data": table_rows(table(SMALL))}
    path = tmp_path / "data.xlsx"
    path.write_bytes(worksheets.workbook_bytes(contents, shares.append))
    with CalamineWorkbook.from_path(path) as book:
        cells = book.get_sheet_by_name("Data").to_python()
    assert cells == [["", "x", "y"], ["A", 20, 0.125], ["=B", 5, 15]]
    assert shares == sorted(shares)
    assert files_in(scratch) == {}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("stop_at", [0.0, 0.9], ids=["writing", "packing"])
def test_a_workbook_stops_at_once_and_leaves_nothing_behind(scratch, stop_at):
    refusals = []

    def progress(share):
        if share >= stop_at:
            refusals.append(share)
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        worksheets.workbook_bytes({"Data": table_rows(table(SMALL))}, progress)
    assert refusals == [stop_at]
    assert files_in(scratch) == {}


def test_a_table_too_long_for_a_worksheet_is_refused_before_any_work(monkeypatch):
    monkeypatch.setattr(worksheets, "_EXCEL_ROWS", 2)
    shares = []
    with pytest.raises(InputError, match="“Data” is larger than a worksheet"):
        worksheets.workbook_bytes({"Data": table_rows(table(SMALL))}, shares.append)
    assert shares == []


def test_a_temporary_folder_that_cannot_be_used_is_named(monkeypatch, tmp_path):
    monkeypatch.setattr(worksheets, "_CELLS_IN_MEMORY", 0)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "gone"))
    with pytest.raises(InputError, match="temporary folder"):
        worksheets.workbook_bytes({"Data": table_rows(table(SMALL))})
