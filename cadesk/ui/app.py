"""Starting and ending the application."""

import os
import signal
import sys
from pathlib import Path

from PySide6.QtCore import (
    QEvent,
    QStandardPaths,
    QtMsgType,
    Signal,
    qInstallMessageHandler,
)
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication

from cadesk.ui.persistence.autosave import Autosave
from cadesk.ui.persistence.recovery import RecoveryOffer
from cadesk.ui.session.memory import Collector
from cadesk.ui.shell.errors import ErrorReporter
from cadesk.ui.shell.window import MainWindow
from cadesk.ui.widgets.theme import apply_theme, icon, stored_theme
from cadesk.version import __version__


def set_up(application: QApplication) -> None:
    application.setOrganizationName("cadesk")
    application.setApplicationName("cadesk")
    application.setDesktopFileName("cadesk")
    application.setApplicationVersion(__version__)
    # The one style that follows our palette. In those of Windows the active cell of a table is hard to see.
    application.setStyle("Fusion")

    def follow_theme() -> None:
        apply_theme(stored_theme())

    follow_theme()
    application.styleHints().colorSchemeChanged.connect(follow_theme)
    application.setWindowIcon(icon("cadesk"))


class Application(QApplication):
    """macOS delivers a double-clicked document as an event, not as an argument."""

    document_wanted = Signal(object)  # its path

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent):
            self.document_wanted.emit(Path(event.file()))
            return True
        return super().event(event)


def data_folder() -> Path:
    return Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.AppLocalDataLocation))


class Safeguards:
    """Autosave, the offer of what a crash left, and the error log, all kept in `folder`."""

    def __init__(self, window: MainWindow, folder: Path) -> None:
        self._window = window
        session = window.session
        files = window.files
        self.autosave = Autosave(session, files, folder / "recovery")
        self.errors = ErrorReporter(files, self.autosave, folder / "cadesk.log")
        self._offer = RecoveryOffer(session, files, self.autosave, window)
        self._offer.look_in(folder / "recovery")

    def shut_down(self) -> None:
        """Waits for the threads, so it is best called once the window is out of sight."""
        self._offer.release_all()
        self.autosave.shut_down()
        self._window.session.worker.shut_down()


def _explain_missing_display(kind: QtMsgType, _context: object, message: str) -> None:
    """Qt aborts the process when it cannot reach the display; a sentence serves better than a core dump."""
    is_fatal = kind == QtMsgType.QtFatalMsg
    advice = "cadesk: the window could not be opened on this display. Without one, use: cadesk analyse FILE"
    print(advice if is_fatal else message, file=sys.stderr, flush=True)
    if is_fatal:
        os._exit(1)


def run(file: Path | None) -> int:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    qInstallMessageHandler(_explain_missing_display)
    application = Application(["cadesk"])
    qInstallMessageHandler(None)
    set_up(application)
    window = MainWindow()
    safeguards = Safeguards(window, data_folder())
    safeguards.errors.install()
    window.session.changed.connect(Collector(application).chore.put_off)
    application.document_wanted.connect(window.files.open_path)
    window.show()
    if file:
        window.files.open_path(file)
    status = application.exec()
    safeguards.shut_down()
    return status
