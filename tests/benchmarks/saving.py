"""The longest stall of the real window while it saves 1,000,000 × 30 cells, and how soon Cancel answers."""

import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from PySide6.QtCore import Qt, QTimer

from cadesk.project.document import Document
from cadesk.project.project import Project
from cadesk.project.recovery import copies_in
from cadesk.tables.category import Category
from cadesk.tables.column import Column
from cadesk.tables.table import Table
from tests.processes import run_module
from tests.ui.real_window import idle, play, soon

ROWS, COLUMNS = 1_000_000, 30
KINDS = ("categories", "numbers", "labelled")


def big_table(kind):
    """`labelled` is categories, and a different label on every row."""
    random, ids = np.random.default_rng(0), iter(range(ROWS, 3 * ROWS))

    def column(name, labels, codes, is_label=False):
        return Column(
            next(ids),
            name,
            None,
            codes=codes,
            categories=tuple(Category(next(ids), x) for x in labels),
            is_label=is_label,
        )

    columns = [
        Column(next(ids), f"q{at}", random.random(ROWS))
        if kind == "numbers"
        else column(f"q{at}", "abcde", random.integers(5, size=ROWS, dtype=np.int8))
        for at in range(COLUMNS)
    ]
    if kind == "labelled":
        columns[0] = column("id", map("case {}".format, range(ROWS)), np.arange(ROWS, dtype=np.int32), True)
    return Table(id="", name=kind, row_ids=np.arange(ROWS), columns=tuple(columns), next_id=next(ids))


class Heartbeat(QTimer):
    """Also scrolls the table ten times a second, so that the window has painting to do."""

    def __init__(self, window):
        super().__init__(window, interval=5, timerType=Qt.TimerType.PreciseTimer)
        self.beats, bar = [], window.panes.grid.verticalScrollBar()
        self.timeout.connect(lambda: self.beats.append(time.perf_counter()))
        scrolling = QTimer(self, interval=100)
        scrolling.timeout.connect(lambda: bar.setValue(bar.value() + 3))
        scrolling.start()
        self.start()

    def during(self, title, finished):
        self.beats = [time.perf_counter()]
        yield finished
        self.beats.append(time.perf_counter())
        stall, seconds = 1000 * np.diff(self.beats).max(), self.beats[-1] - self.beats[0]
        print(f"  {title}: {seconds:.1f} s, longest stall {stall:.0f} ms")


def after(seconds):
    end = time.perf_counter() + seconds
    return lambda: time.perf_counter() > end


def measure(window, folder, kind):
    session, home = window.session, folder / "recovery"
    session.open(Document(Project().add_table(big_table(kind)), folder / "big.cadesk"))
    yield after(3)
    heartbeat = Heartbeat(window)
    yield from heartbeat.during("scrolling alone", after(2))
    session.change("Rename", session.project.renamed(session.table.id, "Big"))
    yield from heartbeat.during("until autosaved", lambda: any(c.written_at() for c in copies_in(home)))
    window.files.save()
    yield from heartbeat.during("save", lambda: not window.isWindowModified())
    yield from heartbeat.during("afterwards", after(25 if kind == "labelled" else 1))
    window.files.open_path(folder / "big.cadesk")
    yield from heartbeat.during("reopen", idle(window))

    matrix, answers = np.random.default_rng(0).random((1500, 1500)), []
    session.worker.submit("solve", lambda _: np.linalg.svd(matrix), answers.append, answers.append)
    yield window.status.cancel.isVisible
    start = time.perf_counter()
    window.status.cancel.click()
    yield idle(window)
    print(f"  “{answers[0].message}” after {1000 * (time.perf_counter() - start):.0f} ms, in mid-SVD")
    soon(window.close)


def main() -> None:
    for kind in KINDS:
        with tempfile.TemporaryDirectory() as folder:
            done = run_module("tests.benchmarks.saving", folder, kind)
        print(f"{ROWS:,} × {COLUMNS}, {kind} (target: no stall over 100 ms)\n{done.stdout}", end="")
        if done.returncode:
            sys.exit(done.stderr)


if __name__ == "__main__":
    play(measure, Path(sys.argv[1]), sys.argv[2]) if sys.argv[1:] else main()
