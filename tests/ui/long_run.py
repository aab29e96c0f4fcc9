"""Rounds of ordinary work in the real application. After each, it prints what the process holds, as JSON."""

import gc
import json
import os
import sys
import threading
from pathlib import Path

from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication

from cadesk.project.examples import examples
from cadesk.tables.table import Table
from cadesk.ui.persistence import autosave
from cadesk.ui.shell.panes import Tab
from tests.support import HEALTH_CSV
from tests.ui.real_window import answer_file_dialog, idle, play, soon
from tests.ui.work import enter_without_waiting


def dismiss_dialog(window, opening):
    soon(opening)
    yield QApplication.activeModalWidget
    yield idle(window)
    QApplication.activeModalWidget().reject()


def one_round(window, folder, number):
    session, files = window.session, window.files
    (table := folder / f"{number:05}.csv").write_text(HEALTH_CSV, encoding="utf-8")
    steps = [
        lambda: files.open_example(examples()[0]),
        lambda: files.open_path(table),
        lambda: enter_without_waiting(window, "7"),
        lambda: enter_without_waiting(window, "typo"),
        session.undo,
        session.undo,
        session.redo,
        *(
            lambda tab=tab: window.panes.show_tab(tab)
            for tab in (Tab.VARIABLES, Tab.RESULTS, Tab.COMPARE, Tab.DATA)
        ),
        lambda: files.open_path(folder / "missing.cadesk"),
    ]
    for step in steps:
        step()
        yield idle(window)
    yield from dismiss_dialog(window, window.destinations.edit_constraints)
    yield from dismiss_dialog(window, lambda: files.importer.import_table(table))
    yield from dismiss_dialog(window, files.new_project)
    soon(files.save_as)
    yield from answer_file_dialog(saved := folder / "saved.cadesk")
    yield lambda: not window.isWindowModified()
    files.open_path(saved)
    yield idle(window)
    for path in (table, saved):
        path.unlink()


def holdings(window):
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.collect()
    objects, statm = gc.get_objects(), Path("/proc/self/statm")
    pages = int(statm.read_text().split()[1]) if sys.platform == "linux" else 0
    return {
        "threads": threading.active_count(),
        "widgets": len(QApplication.allWidgets()),
        "children": len(window.children()),
        "tables": sum(type(one) is Table for one in objects),
        "python objects": len(objects),
        "megabytes": round(pages * os.sysconf("SC_PAGESIZE") / 1e6, 1) if pages else None,
    }


def rounds(window, folder, count):
    for number in range(count):
        yield from one_round(window, folder, number)
        yield lambda: not any(thread.name.startswith("cadesk") for thread in threading.enumerate())
        print(json.dumps(holdings(window)), flush=True)
    soon(window.close)


if __name__ == "__main__":
    autosave.CHECK_MS = 20
    play(rounds, Path(sys.argv[1]), int(sys.argv[2]))
