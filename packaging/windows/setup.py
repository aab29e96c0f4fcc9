"""Compile cadesk.nsi around a frozen program, signing if there is a command for it."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from product import CONTENTS_FOLDER, PROJECT_EXTENSION, PROJECT_KIND, VERSION
from windows import signing

SCRIPT = Path(__file__).resolve().parent / "cadesk.nsi"
EXECUTABLES = ("cadesk.exe", "cadesk-cli.exe")
# NSIS for Windows makes only 32-bit installers, and Debian's Wine runs only 64-bit ones unaided.
TARGET = "x86-unicode" if sys.platform == "win32" else "amd64-unicode"


def four_numbers(version: str) -> tuple[int, ...]:
    """Windows wants 1.2.0.0 for 1.2, and also for 1.2rc1."""
    release = re.split(r"[^\d.]", version)[0].strip(".")
    return (*map(int, release.split(".")), 0, 0, 0)[:4]


def setup_path(folder: Path) -> Path:
    return folder / f"cadesk-{VERSION}-windows-x64-setup.exe"


def _makensis() -> str:
    usual = Path(os.environ.get("PROGRAMFILES(X86)", ""), "NSIS")
    found = shutil.which("makensis") or shutil.which("makensis", path=usual)
    if not found:
        sys.exit("The Windows installer needs NSIS 3.08 or later: `winget install NSIS.NSIS`.")
    return found


def make_setup(program: Path, icon: Path, folder: Path) -> Path:
    executables = [program / name for name in EXECUTABLES]
    for path in (*executables, program / CONTENTS_FOLDER):
        if not path.exists():
            sys.exit(f"{program} is not a cadesk frozen for Windows: it has no {path.name}.")
    definitions = {
        "TARGET": TARGET,
        "OUTPUT": setup_path(folder),
        "PAYLOAD": program / "*",
        "ICON": icon,
        "VERSION": VERSION,
        "FOUR_NUMBERS": ".".join(map(str, four_numbers(VERSION))),
        "CONTENTS_FOLDER": CONTENTS_FOLDER,
        "EXTENSION": PROJECT_EXTENSION,
        "PROJECT_KIND": PROJECT_KIND,
    }
    if signing.is_wanted():
        for path in executables:
            signing.sign(path)
        definitions |= {"PYTHON": sys.executable, "SIGNING_SCRIPT": signing.__file__}
    options = [f"-D{name}={value}" for name, value in definitions.items()]
    subprocess.run([_makensis(), "-V2", "-WX", *options, SCRIPT], check=True)
    return setup_path(folder)
