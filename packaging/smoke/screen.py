"""A virtual X display, and waiting for things to happen on it."""

import itertools
import subprocess
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TypeVar

from smoke.program import PATIENCE_SECONDS

_FIRST_DISPLAY = 21  # clear of real ones
T = TypeVar("T")


def wait_for(happened: Callable[[], T], expectation: str) -> T:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (answer := happened()):
        if time.monotonic() > deadline:
            raise SystemExit(f"FAILED: {expectation}")
        time.sleep(0.2)
    return answer


@contextmanager
def ending(process: subprocess.Popen[bytes]) -> Iterator[subprocess.Popen[bytes]]:
    try:
        yield process
    finally:
        process.terminate()
        process.wait(PATIENCE_SECONDS)


@contextmanager
def virtual_display() -> Iterator[str]:
    number = next(n for n in itertools.count(_FIRST_DISPLAY) if not Path(f"/tmp/.X{n}-lock").exists())
    command = ["Xvfb", f":{number}", "-screen", "0", "1440x960x24", "-nolisten", "tcp", "-noreset"]
    with ending(subprocess.Popen(command, stderr=subprocess.DEVNULL)):
        wait_for(Path(f"/tmp/.X11-unix/X{number}").exists, "Xvfb should start.")
        yield f":{number}"
