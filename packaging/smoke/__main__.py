import sys
import tempfile
from pathlib import Path

from product import FROZEN
from smoke.commands import check_commands
from smoke.program import Program, bare_environment, require
from smoke.window import check_window

_BUILT = {"win32": "cadesk/cadesk-cli.exe", "darwin": "cadesk.app/Contents/MacOS/cadesk"}


def main(arguments: list[str]) -> None:
    built = FROZEN / _BUILT.get(sys.platform, "cadesk/cadesk")
    executable = Path(arguments[0]).absolute() if arguments else built
    require(executable.is_file(), f"{executable} should exist. `dev.py installer` builds the program.")
    with tempfile.TemporaryDirectory(prefix="cadesk-smoke-") as folder:
        program = Program((str(executable),), Path(folder), bare_environment(Path(folder)))
        check_commands(program)
        check_window(program)


main(sys.argv[1:])
