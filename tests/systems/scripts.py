"""Scripts for the real application, which `tests.ui.real_window` plays in a process of its own."""

import os
import sys
from pathlib import Path

from PySide6.QtCore import QUrl
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication

from cadesk.project.recovery import copies_in
from cadesk.ui.persistence import autosave
from tests.ui.real_window import play, soon
from tests.ui.troubles import start_working
from tests.ui.work import notice


def work_until_ended(window, folder):
    yield from start_working(window)
    yield lambda: any(copy.written_at() for copy in copies_in(folder / "recovery"))
    print("copied", flush=True)
    sys.stdin.read()
    os._exit(1)


def tell_what_is_offered(window, _folder):
    print(repr(notice(window, "recovery")))
    soon(window.close)
    yield lambda: True


def open_as_the_finder_does(window, folder):
    event = QFileOpenEvent(QUrl.fromLocalFile(folder / "Café crème.cadesk"))
    QApplication.sendEvent(QApplication.instance(), event)
    yield lambda: window.files.name == "Café crème"
    soon(window.close)


if __name__ == "__main__":
    autosave.CHECK_MS = 20
    play(globals()[sys.argv[2]], Path(sys.argv[1]))
