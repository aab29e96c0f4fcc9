import json
import sys

import pytest

from tests.processes import run_module
from tests.ui.work import on_disk


def assert_saved_and_closed(done, folder):
    assert done.returncode == 0, done.stderr[-3000:]
    assert (on_disk(folder / "saved.cadesk"), list(folder.glob("recovery/*"))) == ("7", [])


def test_a_project_that_was_never_saved_outlives_a_crash(tmp_path):
    assert run_module("tests.ui.troubles", tmp_path, "crash").returncode == 70
    assert_saved_and_closed(run_module("tests.ui.troubles", tmp_path, "recover"), tmp_path)


def test_errors_anywhere_are_shown_and_logged_once_and_the_work_can_be_saved(tmp_path):
    assert_saved_and_closed(run_module("tests.ui.troubles", tmp_path, "errors"), tmp_path)
    log = (tmp_path / "cadesk.log").read_text(encoding="utf-8")
    places = ("slot", "job", "plot", "data", "paintEvent")
    assert [log.count(f": <b>{place}\n") for place in places] == [1] * len(places)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the limit on memory")
def test_the_work_can_be_saved_when_memory_has_run_out(tmp_path):
    assert_saved_and_closed(run_module("tests.ui.troubles", tmp_path, "out_of_memory"), tmp_path)
    assert "MemoryError" in (tmp_path / "cadesk.log").read_text(encoding="utf-8")


def test_rounds_of_work_leave_no_threads_widgets_or_tables_behind(tmp_path):
    done = run_module("tests.ui.long_run", tmp_path, 5)
    assert (done.returncode, "Traceback" in done.stderr) == (0, False), done.stderr[-3000:]
    _, second, *_, last = map(json.loads, done.stdout.splitlines())
    counts = ("threads", "widgets", "children", "tables")
    assert {name: last[name] for name in counts} == {name: second[name] for name in counts}
