"""What becomes of an unexpected error: it is logged, and shown with a way to save."""

import platform
import sys
import threading
import time
import traceback
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QObject, Qt, QUrl, Signal
from PySide6.QtGui import QDesktopServices

from cadesk.ui.persistence.autosave import Autosave
from cadesk.ui.persistence.project_files import ProjectFiles
from cadesk.ui.session.memory import hold_reserve, release_reserve
from cadesk.ui.session.worker import what_happened
from cadesk.version import __version__

MAX_LOG_BYTES = 1_000_000
# An error in painting comes back with every repaint, even the one that dismissing its message causes.
QUIET_SECONDS = 30


def _append(log: Path, trace: str) -> None:
    log.parent.mkdir(parents=True, exist_ok=True)
    if log.exists() and log.stat().st_size > MAX_LOG_BYTES:
        log.replace(log.with_suffix(".old.log"))
    system = f"{platform.system()} {platform.release()}"
    with log.open("a", encoding="utf-8", errors="backslashreplace") as stream:
        stream.write(f"{datetime.now():%Y-%m-%d %H:%M:%S} cadesk {__version__} on {system}\n{trace}\n")


class ErrorReporter(QObject):
    _caught = Signal(str)

    def __init__(self, files: ProjectFiles, autosave: Autosave, log: Path) -> None:
        super().__init__(files)
        self._files = files
        self._autosave = autosave
        self._log = log
        self._quiet_until: dict[tuple[object, ...], float] = {}
        # Queued, as the error may come from another thread or from the middle of painting.
        self._caught.connect(self._show, Qt.ConnectionType.QueuedConnection)

    def install(self) -> None:
        hold_reserve()
        self._files.saved.connect(hold_reserve)
        sys.excepthook = self._report
        threading.excepthook = lambda failure: self._report(
            failure.exc_type, failure.exc_value or failure.exc_type(), failure.exc_traceback
        )

    def _report(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        if isinstance(error, MemoryError):
            release_reserve()
        # Python keeps the last traceback. Its frames may hold huge arrays, or an active QPainter,
        # which crashes Qt if it outlives the paint event.
        traceback.clear_frames(trace)
        place = [(frame.f_code, line) for frame, line in traceback.walk_tb(trace)][-1:]
        fault = (kind, *place)
        now = time.monotonic()
        if now < self._quiet_until.get(fault, 0.0):
            return
        self._quiet_until[fault] = now + QUIET_SECONDS
        text = "".join(traceback.format_exception(kind, error, trace))
        with suppress(OSError):  # a full disk must not hide the message
            _append(self._log, text)
        with suppress(OSError, ValueError):
            if sys.stderr:
                sys.stderr.write(text)
        self._caught.emit(what_happened(error))

    def _show(self, sentence: str) -> None:
        self._autosave.copy_now()
        self._files.notices.warn(
            "error",
            f"{sentence} Save your work under a new name to be safe.",
            ("Save as…", self._files.save_as),
            ("Show the log", lambda: QDesktopServices.openUrl(QUrl.fromLocalFile(self._log))),
        )
