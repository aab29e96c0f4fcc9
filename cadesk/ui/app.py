"""Starting and ending the application."""

import gc
import logging
import os
import signal
import sys
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import (
    QEvent,
    QObject,
    QSettings,
    QStandardPaths,
    QTimer,
    QtMsgType,
    qInstallMessageHandler,
)
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication

from cadesk.ui.theme import THEMES, apply_theme, icon
from cadesk.ui.window import MainWindow
from cadesk.version import __version__

COLLECT_MS = 2000


def set_up(application: QApplication) -> None:
    application.setOrganizationName("cadesk")
    application.setApplicationName("cadesk")
    application.setApplicationVersion(__version__)
    application.setStyle("Fusion")  # the one style that takes the same palette on every system

    def follow_theme() -> None:
        apply_theme(str(QSettings().value("theme", THEMES[0])))

    follow_theme()
    application.styleHints().colorSchemeChanged.connect(follow_theme)
    application.setWindowIcon(icon("cadesk"))


class _DocumentOpener(QObject):
    """macOS delivers a double-clicked document as an event, not as an argument."""

    def __init__(self, window: MainWindow) -> None:
        super().__init__(window)
        self._window = window

    def eventFilter(self, _watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent):
            self._window.files.open_path(Path(event.file()))
        return False


def _report_errors_in(window: MainWindow) -> None:
    folder = Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.AppLocalDataLocation))

    def report(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        text = f"cadesk met an unexpected error ({error!r}). It is logged in {folder}."
        window.tell(text, "error", ("Save as…", window.files.save_as))
        folder.mkdir(parents=True, exist_ok=True)
        logging.basicConfig(
            filename=folder / "cadesk.log", format="%(asctime)s %(message)s", encoding="utf-8"
        )
        logging.error("cadesk %s", __version__, exc_info=(kind, error, trace))
        if sys.stderr:
            sys.__excepthook__(kind, error, trace)

    sys.excepthook = report


def _collect_on_this_thread(parent: QObject) -> None:
    """The collector would finalise widgets on whichever thread set it off, a worker's too."""
    gc.disable()
    gc.freeze()  # what start-up made stays, so later passes need not look at it
    timer = QTimer(parent, interval=COLLECT_MS)
    timer.timeout.connect(lambda: gc.collect(2 if gc.get_count()[2] > 10 else 1))
    timer.start()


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
    application = QApplication(["cadesk"])
    qInstallMessageHandler(None)
    set_up(application)
    window = MainWindow()
    _report_errors_in(window)
    _collect_on_this_thread(window)
    if sys.platform == "darwin":
        application.installEventFilter(_DocumentOpener(window))
    window.show()
    if file:
        window.files.open_path(file)
    return application.exec()
