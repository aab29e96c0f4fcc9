"""The largest work, each in a fresh process with the real window: time, peak memory and the longest stall."""

import json
import os
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from tests.benchmarks import data


class Driver:
    """A heartbeat timer records the longest time for which the window did not answer."""

    def __init__(self, folder):
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
        os.environ["XDG_CONFIG_HOME"] = os.environ["XDG_DATA_HOME"] = str(folder)
        from PySide6.QtCore import QTimer
        from PySide6.QtWidgets import QApplication

        from cadesk.ui.app import Safeguards, set_up
        from cadesk.ui.session.memory import Collector
        from cadesk.ui.shell.window import MainWindow

        self.application = QApplication([])
        set_up(self.application)
        self.window = MainWindow()
        self.safeguards = Safeguards(self.window, Path(folder))
        self.window.session.changed.connect(Collector(self.application).chore.put_off)
        self.window.showNormal()
        self.window.resize(1280, 720)
        self.session, self.steps = self.window.session, {}
        self._timer = QTimer(interval=2)
        self._timer.timeout.connect(self._beat)
        self._timer.start()
        self._last = self._stall = 0.0
        self.step("start", lambda: None)

    def _beat(self):
        now = time.perf_counter()
        self._stall, self._last = max(self._stall, now - self._last), now

    def step(self, name, act):
        from PySide6.QtCore import QEventLoop, QTimer

        loop, watch = QEventLoop(), QTimer(interval=5)
        start = self._last = time.perf_counter()
        self._stall = 0.0
        act()
        watch.timeout.connect(lambda: self.session.worker.is_busy or loop.quit())
        watch.start()
        loop.exec()
        self.window.repaint()
        self._beat()
        self.steps[name] = (time.perf_counter() - start, self._stall)

    def finish(self):
        self.safeguards.shut_down()
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
        del self.steps["start"]
        print(json.dumps([self.steps, peak]))


def edit_in_bulk(driver):
    from cadesk.ui.editor.commands import TableCommands

    grid, bar = driver.window.panes.grid, driver.window.panes.find_bar
    bar.sought.setText(driver.session.table.columns[1].text(0))
    bar.replacement.setText("7")
    driver.step("find", bar.find_next)
    for name, act in (
        ("replace all", bar.replace_all),
        ("fill a column", lambda: (grid.selectColumn(2), TableCommands(grid).fill_down())),
        ("clear every cell", lambda: (grid.selectAll(), TableCommands(grid).clear())),
    ):
        driver.step(name, act)
        driver.step(f"undo {name}", driver.session.undo)


def write_workbook(table, path):
    table.to_excel(path, index=False, engine="xlsxwriter")


def write_spss(table, path):
    import pyreadstat

    labels = {name: dict(enumerate(data.ANSWERS)) for name in table}
    codes = table.apply(lambda column: column.cat.codes).astype(float)
    pyreadstat.write_sav(codes, path, variable_value_labels=labels, row_compress=True)


def drive(path, edits):
    from cadesk.analyses.constraints.kinds import SameScale
    from cadesk.project.document import Document
    from cadesk.ui.editor.lines import LineCommands

    driver, saved = Driver(path.parent), path.with_suffix(".cadesk")
    window, session = driver.window, driver.session
    driver.step("import, solve, draw", lambda: window.files.open_path(path))
    assert session.is_current, session.problem
    if session.analysis.spec.method == "mca":
        one_scale = SameScale(tuple(column.key for column in session.table.data_columns))
        driver.step("constrain", lambda: session.edit_spec_key("", "constraints", (one_scale,)))
        driver.step("draw every case", lambda: session.edit_view_key("", "show", "both"))
    session.document.path = saved
    driver.step("save", window.files.save)
    if edits:
        bar = window.panes.grid.verticalScrollBar()
        driver.step("scroll", lambda: bar.setValue(bar.maximum() // 2))
        driver.step("select all", window.panes.grid.selectAll)
        window.panes.grid.go_to(5, 2)
        driver.step(
            "edit a cell", lambda: window.panes.grid.model().setData(window.panes.grid.currentIndex(), "new")
        )
        driver.step("undo that", session.undo)
        driver.step("sort", lambda: LineCommands(window.panes.grid).sort(False))
        driver.step("undo the sort", session.undo)
        edit_in_bulk(driver)
        driver.step("cancel", lambda: (session.solve_again(), session.worker.cancel_all()))
    session.open(Document())
    driver.step("reopen, solve, draw", lambda: window.files.open_path(saved))
    assert session.is_current, session.problem
    driver.finish()


def measured(title, table, edits=False, write=lambda table, path: table.to_csv(path, index=False)):
    with tempfile.TemporaryDirectory() as folder:
        write(table, path := Path(folder, "table.xlsx" if write is write_workbook else "table"))
        command = [sys.executable, "-m", "tests.benchmarks.scale", str(path), *["edits"] * edits]
        steps, peak = json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)
    print(f"{title}: peak {peak:.0f} MB")
    for name, (seconds, stall) in steps.items():
        print(f"  {name:24}{seconds:7.2f} s   longest stall {1000 * stall:4.0f} ms", flush=True)
    return sum(seconds for seconds, _ in steps.values()), peak


def main():
    million = data.survey(1_000_000)
    small, large = (
        measured("100,000 cases × 30", million[:100_000]),
        measured("1,000,000 cases × 30", million),
    )
    print(f"Ten times the cases: {large[0] / small[0]:.1f}× the time, {large[1] / small[1]:.1f}× the memory")
    measured("1,000,000 cases × 30, edited", million, edits=True)
    measured("1,000,000 cases × 30, as numeric codes", million.apply(lambda column: column.cat.codes + 1))
    with_ids = million.rename(index="case {}".format).reset_index()
    measured("1,000,000 cases × 30, and an id for each", with_ids)
    measured("1,000,000 cases × 30, from SPSS", million, write=write_spss)
    measured("100,000 cases × 30, from a workbook", million[:100_000], write=write_workbook)
    measured("Sparse 50,000 × 20,000, 2 million cells", data.long_form())


if __name__ == "__main__":
    drive(Path(sys.argv[1]), edits=len(sys.argv) > 2)
