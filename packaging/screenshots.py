"""Take the manual's pictures from the real window, at 1280 × 720."""

import os
import tempfile
import time
from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QWidget

from cadesk.project.examples import examples
from cadesk.ui.app import set_up
from cadesk.ui.window import MainWindow

IMAGES = Path(__file__).resolve().parent.parent / "docs" / "images"


def take(window: MainWindow, name: str, subject: QWidget | None = None) -> None:
    while window.session.worker.is_busy:
        time.sleep(0.05)  # Qt's own waiting keeps the GIL from the worker
        QApplication.processEvents()
    QTest.qWait(100)
    (subject or window).grab().save(str(IMAGES / f"{name}.png"))


def main(settings_folder: str) -> None:
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, settings_folder)
    set_up(QApplication([]))
    shipped = {example.title: example for example in examples()}
    window = MainWindow()
    window.showNormal()
    window.resize(1280, 720)
    window.files.open_example(shipped["Breakfast"])
    take(window, "map")
    window.files.open_example(shipped["Age at marriage"])
    window.plots.wanted = "row_scores"
    take(window, "incomplete")
    window.files.open_example(shipped["Mental health"])
    window.plots.wanted = "map"
    window.session.show_item(window.session.project.analyses[-1].id)
    take(window, "constrained")
    window.edit_constraints()
    take(window, "builder", QApplication.activeModalWidget())
    window.session.worker.shut_down()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(folder)
