"""Install, use, upgrade and remove the Windows program, for the current user."""

import argparse
import os
import sys
from contextlib import nullcontext
from pathlib import Path

from product import DIST
from smoke.program import require
from smoke.screen import virtual_display
from windows.elsewhere import run_in_windows, within_checkout
from windows.setup import setup_path


def main() -> None:
    parser = argparse.ArgumentParser("dev.py try-windows", description=__doc__)
    parser.add_argument(
        "--windows-python",
        metavar="COMMAND",
        help="on Linux, the command that starts Windows' Python, such as 'wine python'",
    )
    parser.add_argument(
        "--older", type=Path, metavar="SETUP", help="the installer to upgrade from (default this one)"
    )
    options = parser.parse_args()
    setup = setup_path(DIST)
    older = (options.older or setup).absolute()
    require(setup.is_file(), f"{setup} should exist. `dev.py installer` builds it.")
    require(older.is_file(), f"{older} should exist.")
    if sys.platform == "win32":
        from windows.life_cycle import check_life_cycle

        check_life_cycle(setup, older)
    elif options.windows_python:
        arguments = ("--older", within_checkout(older))
        own_display = os.environ.get("DISPLAY")
        with nullcontext(own_display) if own_display else virtual_display() as display:
            run_in_windows(options.windows_python, "windows.trial", *arguments, display=display)
    else:
        parser.error("this is not Windows, so it needs --windows-python")


if __name__ == "__main__":
    main()
