"""Scripts in which the real application crashes, meets errors or runs out of memory."""

import os
import sys
from contextlib import suppress
from pathlib import Path

from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QApplication

from cadesk.project.document import Document
from cadesk.project.recovery import copies_in
from cadesk.ui.editor import model
from cadesk.ui.persistence import autosave
from cadesk.ui.plots import canvas
from cadesk.ui.widgets import banner
from tests.support import project_of
from tests.ui.real_window import answer_file_dialog, click, idle, play, soon
from tests.ui.work import enter_without_waiting, notice, on_disk


def start_working(window):
    window.session.open(Document(project_of()))
    enter_without_waiting(window, "7")
    yield idle(window)


def finish_saving_and_close(window, folder):
    yield from answer_file_dialog(folder / "saved.cadesk")
    yield lambda: not window.isWindowModified()
    soon(window.close)


def crash(window, folder):
    yield from start_working(window)
    yield lambda: [on_disk(c.file) for c in copies_in(folder / "recovery") if c.written_at()] == ["7"]
    os._exit(70)  # as abrupt as a signal, and the same on every system


def recover(window, folder):
    yield lambda: notice(window, "recovery")
    yield from click(window, "Recover")
    yield window.isWindowModified
    soon(window.files.save)
    yield from finish_saving_and_close(window, folder)


def errors(window, folder):
    def fail(place, error=ZeroDivisionError):
        def failing(*_arguments):
            raise error(f"<b>{place}")

        return failing

    def fail_while_painting(widget):
        _painter = QPainter(widget)
        raise LookupError("<b>paintEvent")

    def reported(place):
        return lambda: f"<b>{place}" in notice(window, "error")

    yield from start_working(window)
    soon(fail("slot"))
    yield reported("slot")
    yield lambda: any(copy.written_at() for copy in copies_in(folder / "recovery"))
    window.session.worker.submit("test", fail("job", BaseException), print, lambda _: None)
    yield reported("job")
    canvas.paint_figure = fail("plot", IndexError)
    window.panes.plots.view.viewport().update()
    yield reported("plot")

    # The rest strike while a file dialog is open, and go on failing with every repaint.
    yield from click(window.files.notices, "Save as…")
    yield QApplication.activeModalWidget
    model.cell_look = fail("data", TypeError)
    window.panes.grid.viewport().update()
    yield reported("data")
    banner.QPainter = fail_while_painting
    window.update()
    yield reported("paintEvent")
    yield from finish_saving_and_close(window, folder)


def out_of_memory(window, folder):
    import resource

    def use_up_memory():
        pages = int(Path("/proc/self/statm").read_text().split()[0])
        limit = pages * resource.getpagesize() + 20_000_000
        resource.setrlimit(resource.RLIMIT_AS, (limit, limit))
        with suppress(MemoryError):
            while True:
                hoard.append(bytearray(1_000_000))
        while True:
            hoard.append(bytearray(10_000))

    hoard = []  # it is never given back
    yield from start_working(window)
    soon(use_up_memory)
    yield lambda: "not enough memory" in notice(window, "error")
    yield from click(window.files.notices, "Save as…")
    yield from finish_saving_and_close(window, folder)


if __name__ == "__main__":
    autosave.CHECK_MS = 20 if sys.argv[2] == "crash" else 10**6
    play(globals()[sys.argv[2]], Path(sys.argv[1]))
