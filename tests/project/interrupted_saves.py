"""Saves new.cadesk over copies of old.cadesk, in children that are ended or limited on the way."""

import itertools
import os
import resource
import shutil
import signal
import sys
from functools import partial
from pathlib import Path

from cadesk import InputError
from cadesk.project.file import load_project, save_project

REFUSED = 3
FILE_OPERATIONS = {"open", "write", "flush", "seek", "close", "fsync", "chmod", "replace", "unlink"}


def end_at(point):
    """Just before or after the process's nth operation on a file."""
    points = itertools.count()

    def watch(_frame, event, function):
        is_operation = event in ("c_call", "c_return") and function.__name__ in FILE_OPERATIONS
        if is_operation and next(points) == point:
            os.kill(os.getpid(), signal.SIGKILL)

    sys.setprofile(watch)


def limit_to(size):
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))


def attempt(folder, project, name, hinder):
    (folder / name).mkdir()
    target = Path(shutil.copy(folder / "old.cadesk", folder / name / "a.cadesk"))
    if not (child := os.fork()):
        hinder()
        try:
            save_project(project, target)
        except InputError:
            os._exit(REFUSED)
        os._exit(0)
    status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    print(name, status, flush=True)
    return status


def main(folder, how):
    project = load_project(folder / "new.cadesk")
    if how == "ended":
        for point in itertools.count():
            if attempt(folder, project, str(point), partial(end_at, point)) != -signal.SIGKILL:
                break
    else:
        size = (folder / "new.cadesk").stat().st_size
        for limit in sorted({*range(0, size, 37), size - 1, size}):
            attempt(folder, project, str(limit), partial(limit_to, limit))


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2])
