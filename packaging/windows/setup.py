"""Compile cadesk.nsi around a frozen program, signing if a certificate is named."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from product import CONTENTS_FOLDER, PROJECT_EXTENSION, PROJECT_KIND, VERSION

SCRIPT = Path(__file__).resolve().parent / "cadesk.nsi"
# NSIS for Windows makes only 32-bit installers, and Debian's Wine runs only 64-bit ones unaided.
TARGET = "x86-unicode" if sys.platform == "win32" else "amd64-unicode"


def four_numbers(version: str) -> tuple[int, ...]:
    """Windows wants 1.2.0.0 for 1.2, and also for 1.2rc1."""
    release = re.split(r"[^\d.]", version)[0].strip(".")
    return (*map(int, release.split(".")), 0, 0, 0)[:4]


def _signing_command() -> list[str]:
    if not (thumbprint := os.environ.get("CADESK_SIGNING_IDENTITY")):
        return []
    server = os.environ.get("CADESK_TIMESTAMP_SERVER")
    stamping = ["/tr", server, "/td", "SHA256"] if server else []
    return ["signtool", "sign", "/sha1", thumbprint, "/fd", "SHA256", *stamping]


def sign_executables(program: Path) -> None:
    if command := _signing_command():
        subprocess.run([*command, *program.glob("*.exe")], check=True)


def compile_script(script: Path, **definitions: object) -> None:
    usual = Path(os.environ.get("PROGRAMFILES(X86)", ""), "NSIS")
    makensis = shutil.which("makensis") or shutil.which("makensis", path=usual)
    if not makensis:
        sys.exit("The Windows installer needs NSIS 3.08 or later: `winget install NSIS.NSIS`.")
    options = [f"-D{name}={value}" for name, value in definitions.items()]
    subprocess.run([makensis, "-V2", "-WX", *options, script], check=True)


def make_setup(program: Path, icon: Path, folder: Path, version: str = VERSION, target: str = TARGET) -> Path:
    setup = folder / f"cadesk-{version}-windows-x64-setup.exe"
    signing = {"SIGN": " ".join(command)} if (command := _signing_command()) else {}
    compile_script(
        SCRIPT,
        TARGET=target,
        OUTPUT=setup,
        PAYLOAD=program / "*",
        ICON=icon,
        VERSION=version,
        FOUR_NUMBERS=".".join(map(str, four_numbers(version))),
        CONTENTS_FOLDER=CONTENTS_FOLDER,
        EXTENSION=PROJECT_EXTENSION,
        PROJECT_KIND=PROJECT_KIND,
        **signing,
    )
    return setup
