"""From a keystroke to the redrawn map, and panning a large cloud."""

import tempfile
import time
from dataclasses import replace

import numpy as np

from tests.benchmarks import data
from tests.benchmarks.scale import Driver


def keystrokes(driver):
    from PySide6.QtCore import QEventLoop, Qt
    from PySide6.QtTest import QTest

    from cadesk.formats.reading.frames import table_from_frame

    window, seconds = driver.window, []
    driver.step(
        "open",
        lambda: window.files.importer.add_table(table_from_frame(data.abundances(50, 50)[0], "counts")),
    )
    loop = QEventLoop()
    driver.session.shown.connect(loop.quit)
    for at in range(40):
        window.panes.grid.go_to(1 + at % 5, 1 + at // 5)
        QTest.keyClicks(window.panes.grid, "9")
        QTest.keyClicks(editor := window.panes.grid.indexWidget(window.panes.grid.currentIndex()), "1")
        driver.application.processEvents()
        start = time.perf_counter()
        QTest.keyClick(editor, Qt.Key.Key_Return)
        loop.exec()
        window.panes.plots.view.viewport().repaint()
        seconds.append(time.perf_counter() - start)
        driver.application.processEvents()
    print(
        f"Enter to the redrawn map, 50 × 50: median {1000 * np.median(seconds):.0f} ms, "
        f"nine in ten within {1000 * np.quantile(seconds, 0.9):.0f} ms, worst {1000 * max(seconds):.0f} ms"
    )


def panning(driver):
    from PySide6.QtCore import Qt
    from PySide6.QtTest import QTest

    from cadesk.figures.description import Ink, Markers

    view, random = driver.window.panes.plots.view, np.random.default_rng(0)
    labels = [f"Label {n}" for n in range(2000)]
    layers = (
        Markers("Cloud", random.normal(size=(100_000, 2)), ink=Ink.ROWS),
        Markers(
            "Named",
            random.normal(size=(2000, 2)),
            ink=Ink.COLUMNS,
            shape="triangle",
            keys=labels,
            labels=labels,
            priority=random.random(2000),
        ),
    )
    view.show_figure(replace(view.figure, layers=layers), view.figure_style)
    view.viewport().repaint()
    start = time.perf_counter()
    for frame in range(100):
        QTest.keyClick(view, Qt.Key.Key_Left if frame % 4 < 2 else Qt.Key.Key_Right)
        view.viewport().repaint()
    print(
        "Panning 100,000 points and 2,000 labelled ones: "
        f"{100 / (time.perf_counter() - start):.0f} frames a second"
    )


def main():
    with tempfile.TemporaryDirectory() as folder:
        driver = Driver(folder)
        keystrokes(driver)
        panning(driver)
        driver.safeguards.shut_down()
