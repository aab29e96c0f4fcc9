"""Playing a script to the real application, in a process of its own.

A script is a generator. It runs within the application's event loop, and yields what to wait for.
"""

import os
import sys
import time
import traceback

from PySide6.QtCore import QSettings, QTimer
from PySide6.QtWidgets import QApplication, QLineEdit, QPushButton

from cadesk.cli import main
from cadesk.ui import app
from cadesk.ui.shell.window import MainWindow

STEP_SECONDS = 30


def play(script, folder, *arguments):
    """Starts cadesk as the command does, and exits with its status. All its files stay in `folder`."""
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(folder))
    app.data_folder = lambda: folder
    show = MainWindow.show

    def show_and_play(window):
        show(window)
        steps, waiting = script(window, folder, *arguments), [lambda: True, 0.0]

        def advance():
            try:
                if waiting[0]():
                    waiting[:] = next(steps), time.monotonic()
                elif time.monotonic() > waiting[1] + STEP_SECONDS:
                    steps.throw(TimeoutError())
            except StopIteration:
                timer.stop()
            except BaseException:
                traceback.print_exc()
                os._exit(9)

        timer = QTimer(window, interval=1)
        timer.timeout.connect(advance)
        timer.start()

    MainWindow.show = show_and_play
    sys.exit(main([]))


def soon(action):
    """Apart from the script, so that it may block in a dialog or raise."""
    QTimer.singleShot(0, action)


def idle(window):
    return lambda: not window.session.worker.is_busy


def answer_file_dialog(path):
    yield QApplication.activeModalWidget
    dialog = QApplication.activeModalWidget()
    dialog.findChild(QLineEdit, "fileNameEdit").setText(str(path))
    dialog.accept()


def click(parent, text):
    def named():
        return [b for b in parent.findChildren(QPushButton) if b.isVisible() and b.text() == text]

    yield named
    soon(named()[0].click)
