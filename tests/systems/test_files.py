"""Writing and reading where another program, a permission or a limit of the system is in the way."""

import os
import stat
import subprocess
import sys
import time
from contextlib import ExitStack

import pytest

from cadesk.base import atomic
from cadesk.base.atomic import atomic_write
from cadesk.base.messages import InputError
from cadesk.formats.reading.reader import read_table
from cadesk.project.file import load_project, save_project
from tests.processes import ROOT
from tests.support import contents, project_of
from tests.systems.obstacles import folder_of_length, open_in_excel, read_only, windows_only

STALLED_WRITE = """
import pathlib, sys
from cadesk.base.atomic import atomic_write
with atomic_write(pathlib.Path(sys.argv[1])) as stream:
    stream.write(b"half")
    stream.flush()
    print("writing", flush=True)
    sys.stdin.read()
"""


@pytest.fixture
def path(tmp_path):
    path = tmp_path / "results.csv"
    path.write_bytes(b"old")
    return path


def write_new(path):
    with atomic_write(path) as stream:
        stream.write(b"new")


def assert_untouched(path):
    assert (path.read_bytes(), list(path.parent.iterdir())) == (b"old", [path])


@windows_only
def test_a_file_open_in_excel_is_named_as_such_and_stays_whole(path):
    with open_in_excel(path), pytest.raises(InputError, match=r"“results.csv”.*open in another program"):
        write_new(path)
    assert_untouched(path)
    write_new(path)
    assert path.read_bytes() == b"new"


@windows_only
def test_a_file_that_a_virus_scanner_holds_for_a_moment_is_written(path, monkeypatch):
    with ExitStack() as scanner:
        scanner.enter_context(open_in_excel(path))
        monkeypatch.setattr(time, "sleep", lambda seconds: seconds and scanner.close())
        write_new(path)
    assert path.read_bytes() == b"new"


@windows_only
def test_a_table_open_in_excel_can_be_read(path):
    path.write_text(",x,y\nA,1,2\nB,3,4\n")
    with open_in_excel(path):
        assert read_table(path).table.height == 2


def test_a_read_only_file_stays(path):
    path.chmod(stat.S_IREAD)
    if os.access(path, os.W_OK):
        pytest.skip("root may write anywhere")
    with pytest.raises(InputError, match="The file is read-only"):
        write_new(path)
    assert_untouched(path)


def test_a_read_only_folder_is_named_as_the_cause(path):
    with read_only(path.parent), pytest.raises(InputError, match="no permission to write in its folder"):
        write_new(path)
    assert_untouched(path)


def test_a_folder_is_not_taken_for_an_open_file(tmp_path):
    (tmp_path / "results.csv").mkdir()
    with pytest.raises(InputError, match="A folder has that name"):
        write_new(tmp_path / "results.csv")


def test_a_project_with_the_longest_path_of_windows_is_saved_and_opened(tmp_path):
    """Its temporary file has a longer one."""
    path = folder_of_length(tmp_path, 246) / "Zoë1.cadesk"
    for project in (project_of(), project_of(",x,y\na,1,2\nb,3,5\n")):
        save_project(project, path)
        assert contents(load_project(path)) == contents(project)
    assert (len(str(path)), list(path.parent.iterdir())) == (258, [path])


def test_a_path_past_that_limit_works_or_is_refused_as_too_long(tmp_path):
    """Windows has a setting that lifts the limit."""
    path = folder_of_length(tmp_path, 240) / f"{'long name ' * 9}.csv"
    try:
        write_new(path)
    except InputError as error:
        assert ("too long for Windows" in error.message, list(path.parent.iterdir())) == (True, [])
    else:
        assert path.read_bytes() == b"new"


@windows_only
@pytest.mark.parametrize(
    ("start", "unlimited"),
    [("C:", r"\\?\C:"), (r"\\server\share", r"\\?\UNC\server\share"), (r"\\?\C:", r"\\?\C:")],
)
def test_a_long_temporary_path_is_spelled_as_windows_needs_it(start, unlimited):
    rest = r"\folder" * 40
    assert str(atomic._free_of_length_limit(atomic.Path(start + rest))) == unlimited + rest


def test_a_process_ended_while_writing_leaves_the_old_file_and_no_lock(path):
    command = [sys.executable, "-c", STALLED_WRITE, path]
    with subprocess.Popen(command, cwd=ROOT, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as writer:
        assert writer.stdout.readline().strip() == b"writing"
        writer.kill()
    assert path.read_bytes() == b"old"
    write_new(path)
    assert path.read_bytes() == b"new"
