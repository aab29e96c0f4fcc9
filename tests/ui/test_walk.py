import os
import subprocess
import sys
import threading

import numpy as np
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication

from cadesk.project.file import load_project, save_project
from cadesk.ui.widgets.help import HelpWindow
from tests.support import EXAMPLES, HEALTH_CSV, contents, example, project_of
from tests.ui.user import LEFT, PLAIN


def test_from_a_typed_table_to_a_constrained_map_saved_and_reopened(start, tmp_path):
    user = start()
    user.click("Type a table")
    user.type(HEALTH_CSV.replace(",", "\t"))
    assert "0.161" in user.headline
    assert user.window.panes.plots.view.figure.equal_units

    user.click("Constraints")
    for side, ties in (("Rows", [("Mild", "Moderate")]), ("Columns", [("A", "B"), ("C", "D")])):
        user.click(side)
        for tie in ties:
            user.click("Tie")
            user.pick("Categories", *tie)
        user.click("Spacing")
    assert "0.158" in user.dialog.preview.headline.text()
    user.click("OK")
    constrained = "Keeps 90.5% of the inertia, with 1 number fitted. Axis 1 has singular value 0.158."
    assert constrained in user.headline

    user.press("Ctrl+Z")
    assert "0.161" in user.headline
    user.press("Ctrl+Y")
    assert constrained in user.headline
    user.click("Flip across")

    user.when_asked(tmp_path / "health")
    user.press("Ctrl+S")
    before, scores = contents(user.session.project), user.session.result.points["rows"].standard
    user.press("Ctrl+Q")
    assert not user.window.isVisible()

    user = start()
    user.pick("Recent projects", "health")
    assert (contents(user.session.project), constrained in user.headline) == (before, True)
    np.testing.assert_array_equal(user.session.result.points["rows"].standard, scores)
    assert not user.window.isWindowModified()


def test_changes_are_not_lost_without_asking(start, tmp_path):
    save_project(project_of(), path := tmp_path / "a.cadesk")
    user = start()
    user.when_asked(path)
    user.press("Ctrl+O")
    user.cell(1, 1)
    user.type("99")  # still being typed
    user.when_asked("Cancel")
    user.press("Ctrl+Q")
    assert user.window.isVisible()
    user.when_asked("Save")
    user.press("Ctrl+Q")
    assert (user.window.isVisible(), load_project(path).tables[0].columns[1].text(0)) == (False, "99")


def drop(user, path):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(path)])
    details = (Qt.DropAction.CopyAction, data, LEFT, PLAIN)
    QApplication.sendEvent(user.window, QDragEnterEvent(QPointF(9, 9), *details))
    QApplication.sendEvent(user.window, QDropEvent(QPointF(9, 9), *details))
    user.settle()


def test_a_dropped_table_joins_the_project_and_a_bad_file_costs_nothing(start, tmp_path):
    user = start(project_of())
    drop(user, EXAMPLES / "crime.csv")
    assert "0.195" in user.headline
    before = contents(user.session.project)
    (tmp_path / "bad.cadesk").write_text("nonsense")
    drop(user, tmp_path / "bad.cadesk")
    assert "damaged" in user.window.banner.text.text()
    assert contents(user.session.project) == before


def test_an_ambiguous_file_opens_the_import_dialog(start, tmp_path):
    (tmp_path / "t.csv").write_text(";x;y\nA;1.200;300\nB;500;2.100\n")
    user = start()
    drop(user, tmp_path / "t.csv")
    assert "1.2 or 1200" in user.dialog.banner.text.text()
    user.choose("Decimal mark", "Comma")
    user.click("Import")
    assert user.cells[1] == ["A", "1200", "300"]


def test_analyses_are_duplicated_renamed_compared_and_deleted(start):
    user = start(example("Mental health"))
    user.menu("Analysis", "Duplicate")
    user.window.panes.navigator.setFocus()
    user.press("F2")
    user.type("R&D <b>\n")
    user.tab(user.window.panes.tabs.tabBar(), "Compare")
    sheet = user.window.panes.compare.view.sheet
    assert sheet.columns[-1] == "R&D <b>"
    assert [sheet.text(0, at) for at in range(6)] == ["0.161", "0.156", "0.157", "0.150", "0.158", "0.161"]
    user.menu("Analysis", "Delete")
    assert len(user.window.panes.compare.view.sheet.columns) == 5


def test_only_the_newest_answer_lands_and_cancel_answers_at_once(start, qtbot):
    user, gate, landed = start(project_of()), threading.Event(), []
    worker = user.session.worker
    running = threading.Event()
    worker.submit("solve", lambda _: (running.set(), gate.wait(30)), landed.append, landed.append)
    running.wait(30)
    user.session.edit_spec_key("Edit", "dimensions", 1)
    user.session.edit_spec_key("Edit", "dimensions", 3)
    qtbot.waitUntil(user.window.status.cancel.isVisible)
    user.click("Cancel")
    assert (user.window.panes.plots.banner.text.text(), user.window.panes.plots.view.is_dimmed) == (
        "Cancelled.",
        True,
    )
    gate.set()
    user.click("Solve again")
    assert (landed, user.session.result.dimensions, user.window.panes.plots.view.is_dimmed) == ([], 3, False)


def test_own_notes_share_the_undo_history(start):
    user = start(project_of())
    user.press("Ctrl+6")
    user.control("Your notes").setFocus()
    user.type("Ask about F")
    assert user.session.analysis.notes == "Ask about F"
    user.press("Ctrl+Z")
    assert (user.session.analysis.notes, user.control("Your notes").toPlainText()) == ("", "")


def test_the_manual_opens_offline(start):
    user = start()
    user.menu("Help", "Tutorial")
    assert "Mild" in user.window.findChild(HelpWindow).pages.toPlainText()


def test_a_real_process_opens_a_project_and_exits_with_0(tmp_path):
    save_project(example("Breakfast"), tmp_path / "a.cadesk")
    script = """
import sys
from cadesk.cli import main
from cadesk.ui.shell.window import MainWindow
from PySide6.QtCore import QTimer
show = MainWindow.show
def show_then_close(window):
    window.session.shown.connect(lambda: QTimer.singleShot(100, window.close))
    show(window)
MainWindow.show = show_then_close
sys.exit(main(sys.argv[1:]))
"""
    private = {"XDG_CONFIG_HOME": str(tmp_path), "XDG_DATA_HOME": str(tmp_path)}
    done = subprocess.run(
        [sys.executable, "-c", script, tmp_path / "a.cadesk"],
        env=os.environ | private,
        capture_output=True,
        timeout=120,
        check=False,
    )
    assert (done.returncode, b"Traceback" in done.stderr) == (0, False)
