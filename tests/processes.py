"""Running a script of the tests in a process of its own."""

import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[1]


def run_module(module, folder, *arguments):
    """The module gets `folder` as its first argument."""
    return subprocess.run(
        [sys.executable, "-X", "faulthandler", "-m", module, str(folder), *map(str, arguments)],
        cwd=ROOT,
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
        capture_output=True,
        text=True,
        timeout=300,
        check=False,
    )
