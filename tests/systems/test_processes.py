"""The real application beside a second copy of itself, ended from outside, and handed a document."""

import os
import subprocess
import sys

from cadesk.project.file import save_project
from tests.processes import ROOT, run_module
from tests.support import project_of
from tests.ui.work import on_disk

SCRIPTS = "tests.systems.scripts"


def test_work_is_offered_to_a_second_copy_only_once_the_first_has_been_ended(tmp_path):
    command = [sys.executable, "-m", SCRIPTS, tmp_path, "work_until_ended"]
    with subprocess.Popen(command, cwd=ROOT, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as first:
        assert first.stdout.readline().strip() == b"copied"
        (lock,) = tmp_path.glob("recovery/*.lock")
        if sys.platform != "win32":  # where nobody else may touch it
            os.utime(lock, (0, 0))  # Qt suspects a lock that is older than 30 seconds
        second = run_module(SCRIPTS, tmp_path, "tell_what_is_offered")
        assert (second.returncode, second.stdout, lock.exists()) == (0, "''\n", True), second.stderr
        first.kill()  # as Task Manager does
    assert run_module("tests.ui.troubles", tmp_path, "recover").returncode == 0
    assert on_disk(tmp_path / "saved.cadesk") == "7"


def test_a_document_that_arrives_as_an_event_is_opened(tmp_path):
    save_project(project_of(), tmp_path / "Café crème.cadesk")
    done = run_module(SCRIPTS, tmp_path, "open_as_the_finder_does")
    assert done.returncode == 0, done.stderr
