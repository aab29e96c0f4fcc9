"""Take the manual's pictures from the real window, at 1280 × 720."""

import os
import tempfile
import time
from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QWidget

from cadesk.project.document import Document
from cadesk.project.examples import examples
from cadesk.ui.app import set_up
from cadesk.ui.shell.panes import Tab
from cadesk.ui.shell.window import MainWindow

IMAGES = Path(__file__).resolve().parent.parent / "docs" / "images"
# Each picture's example, analysis, plot and tab. The builder is shown over the last.
PICTURES = {
    "map": ("Breakfast", 0, "map", Tab.DATA),
    "incomplete": ("Age at marriage", 0, "row_scores", Tab.DATA),
    "variables": ("Ten objects", 1, "stars", Tab.VARIABLES),
    "mca": ("Shirley’s babies", 1, "curves", Tab.DATA),
    "scaling": ("Teeth (synthetic)", 0, "stages", Tab.RESULTS),
    "pca": ("Work values", 1, "overlay", Tab.RESULTS),
    "mds": ("Breakfast", 1, "shepard", Tab.RESULTS),
    "sites": ("Meadow survey (synthetic)", 2, "map", Tab.RESULTS),
    "seriation": ("Cemetery (synthetic)", 0, "ordered", Tab.DATA),
    "inference": ("Magazines", 0, "map", Tab.INFERENCE),
    "changes": ("Brand tracker (synthetic)", 0, "changes", Tab.RESULTS),
    "constrained": ("Mental health", -1, "map", Tab.DATA),
}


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
    for name, (title, analysis, plot, tab) in PICTURES.items():
        window.session.open(Document(shipped[title].project()))
        window.session.show_item(window.session.project.analyses[analysis].id)
        window.panes.plots.wanted = plot
        window.panes.show_tab(tab)
        if tab is Tab.INFERENCE:
            window.session.edit_spec_key("", "sampling", "counts")
            window.panes.inference.run.click()
        take(window, name)
    window.destinations.edit_constraints()
    take(window, "builder", QApplication.activeModalWidget())
    window.session.worker.shut_down()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(folder)
