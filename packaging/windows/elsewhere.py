"""From another system, run a packaging step in Windows' Python, through a command such as `wine python`."""

import os
import shlex
import subprocess
import sys
from pathlib import Path

from product import ROOT

# The command may pass on no environment, and may show the checkout under another name.
_STARTER = (
    "import os, runpy, sys;"
    "sys.platform == 'win32' or sys.exit('That command must start a Python for Windows.');"
    "sys.path[:1] = [os.getcwd(), os.path.abspath('packaging')];"
    "runpy.run_module(sys.argv.pop(1), run_name='__main__')"
)


def within_checkout(path: Path) -> str:
    """The only kind of name that both systems are sure to understand."""
    try:
        return path.resolve().relative_to(ROOT).as_posix()
    except ValueError:
        sys.exit(f"Put {path.name} inside {ROOT}, such as in dist/, where Windows' Python can see it.")


def run_in_windows(python: str, module: str, *arguments: str, display: str = "") -> None:
    """It starts in the checkout, and needs the packages of requirements.txt and cadesk installed."""
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    if display:
        environment["DISPLAY"] = display
    command = [*shlex.split(python), "-c", _STARTER, module, *arguments]
    try:
        code = subprocess.call(command, cwd=ROOT, env=environment)
    except OSError as error:
        sys.exit(f"`{python}` could not be started: {error.strerror}.")
    if code:
        sys.exit(code)
