"""From starting the process to the first painted window: cadesk against a bare pyqtgraph plot."""

import os
import statistics
import subprocess
import sys
import tempfile
import time

from tests.processes import ROOT

RUNS = 21

_ON_FIRST_PAINT = """
import os
from PySide6.QtCore import QEvent, QObject, QTimer
class Watcher(QObject):
    def eventFilter(self, _watched, event):
        if event.type() == QEvent.Type.Paint:
            QTimer.singleShot(0, lambda: os._exit(0))
        return False
"""
PROGRAMS = {
    "bare pyqtgraph": """
import pyqtgraph as pg
application = pg.mkQApp()
window = pg.PlotWidget()
window.viewport().installEventFilter(watcher := Watcher())
window.resize(1280, 720)
window.show()
application.exec()
""",
    "cadesk": """
import sys
from pathlib import Path
import gc
from cadesk.cli import main
gc.disable()  # as main does before this import
from cadesk.ui import app
app.data_folder = lambda: Path(sys.argv[1])
show = app.MainWindow.show
def watch_and_show(window):
    window.installEventFilter(Watcher(window))
    show(window)
app.MainWindow.show = watch_and_show
main([])
""",
}


def seconds_to_start(program: str, folder: str) -> float:
    # Both keep their bytecode, as an installed program does.
    environment = os.environ | {
        "PYTHONPYCACHEPREFIX": folder,
        "PYTHONDONTWRITEBYTECODE": "",
        "XDG_CONFIG_HOME": folder,
    }
    command = [sys.executable, "-c", _ON_FIRST_PAINT + program, folder]
    start = time.perf_counter()
    subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, timeout=120, check=True)
    return time.perf_counter() - start


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        runs = [[seconds_to_start(program, folder) for program in PROGRAMS.values()] for _ in range(RUNS + 1)]
    for name, typical in (("median", statistics.median), ("best", min)):
        bare, cadesk = (typical(times) for times in zip(*runs[1:], strict=True))
        print(f"Start-up, {name} of {RUNS}: {cadesk:.2f} s, bare {bare:.2f} s, {cadesk / bare:.2f} times")


if __name__ == "__main__":
    main()
