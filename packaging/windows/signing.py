"""Sign a file with the command in CADESK_SIGN_COMMAND. Run as a script, it signs its argument for NSIS.

A certificate's key stays on a token or with its provider, and each provider has a tool of its own.
"""

import os
import subprocess
import sys
from pathlib import Path

_COMMAND = "CADESK_SIGN_COMMAND"
_FILE_MARK = "{file}"


def is_wanted() -> bool:
    return bool(os.environ.get(_COMMAND))


def sign(file: Path) -> None:
    """The command goes to the system's shell, and is never printed: it may hold a password."""
    command = os.environ[_COMMAND]
    if _FILE_MARK not in command:
        sys.exit(f"{_COMMAND} must have {_FILE_MARK} where the file to sign belongs.")
    # By a variable, so that the shell does not read the characters of the path.
    reference = '"%CADESK_FILE%"' if sys.platform == "win32" else '"$CADESK_FILE"'
    environment = {**os.environ, "CADESK_FILE": str(file)}
    line = command.replace(_FILE_MARK, reference)
    # Unless one stream is named, Python on Windows hands over none, and a redirected one goes astray.
    if code := subprocess.call(line, shell=True, env=environment, stderr=subprocess.STDOUT):
        sys.exit(f"Signing {file.name} failed: {_COMMAND} exited with {code}.")


if __name__ == "__main__":
    sign(Path(sys.argv[1]))
