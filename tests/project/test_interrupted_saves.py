import os
import time

import pytest

from cadesk.base.atomic import ABANDONED_SECONDS, atomic_write
from cadesk.project.file import load_project, save_project
from tests.processes import run_module
from tests.support import contents, project_of

posix_only = pytest.mark.skipif(os.name == "nt", reason="it needs fork, resource limits or modes")


def outcomes(folder, how):
    """For each attempt: how it ended, which version the file holds, and whether it lies there alone."""
    old, new = project_of(), project_of(",x,y\na,1,2\nb,3,5\n")
    save_project(old, folder / "old.cadesk")
    save_project(new, folder / "new.cadesk")
    done = run_module("tests.project.interrupted_saves", folder, how)
    assert (done.returncode, done.stderr) == (0, "")
    versions = [contents(old), contents(new)]
    return [
        (
            int(status),
            ("old", "new")[versions.index(contents(load_project(folder / name / "a.cadesk")))],
            len(list((folder / name).iterdir())) == 1,
        )
        for name, status in map(str.split, done.stdout.splitlines())
    ]


@posix_only
def test_a_process_ended_at_any_point_of_a_save_leaves_the_old_file_or_the_new(tmp_path):
    *ended, finished = outcomes(tmp_path, "ended")
    versions = [version for _, version, _ in ended]
    assert len(ended) > 50
    assert (versions[0], versions[-1], finished) == ("old", "new", (0, "new", True))
    assert versions == sorted(versions, reverse=True)


@posix_only
def test_under_any_file_size_limit_a_save_is_refused_and_leaves_only_the_old_file(tmp_path):
    *too_small, just_enough = outcomes(tmp_path, "limited")
    assert (set(too_small), just_enough) == ({(3, "old", True)}, (0, "new", True))


def test_a_later_write_clears_away_only_what_an_ended_one_left(tmp_path):
    long_ago = time.time() - ABANDONED_SECONDS - 60
    for name in (".cadesk-0123456789ab.tmp", ".cadesk-mine.tmp"):
        (tmp_path / name).touch()
        os.utime(tmp_path / name, (long_ago, long_ago))
    with atomic_write(tmp_path / "slow"), atomic_write(tmp_path / "quick"):
        pass
    assert sorted(path.name for path in tmp_path.iterdir()) == [".cadesk-mine.tmp", "quick", "slow"]


@posix_only
def test_a_private_file_is_private_while_it_is_written(tmp_path):
    (tmp_path / "a").touch(mode=0o600)
    with atomic_write(tmp_path / "a") as stream:
        assert os.fstat(stream.fileno()).st_mode & 0o777 == 0o600
