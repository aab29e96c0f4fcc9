"""Freeze cadesk, and wrap it in this system's installers."""

import shutil
import subprocess
import sys
from pathlib import Path

from icons import write_icons
from linux.archive import make_archive
from linux.deb import make_deb
from linux.elf import strip_python
from macos.dmg import make_dmg
from product import BUILD, DIST, FROZEN, ICONS, MAX_INSTALLER_BYTES, PACKAGING
from windows.setup import make_setup, sign_executables


def freeze() -> None:
    places = ["--distpath", str(FROZEN), "--workpath", str(BUILD / "pyinstaller")]
    command = [sys.executable, "-m", "PyInstaller", "--log-level", "WARN", *places]
    subprocess.run([*command, str(PACKAGING / "cadesk.spec")], check=True)


def wrap() -> list[Path]:
    program = FROZEN / "cadesk"
    if sys.platform == "win32":
        sign_executables(program)
        return [make_setup(program, ICONS / "cadesk.ico", DIST)]
    if sys.platform == "darwin":
        return [make_dmg(FROZEN / "cadesk.app", DIST)]
    strip_python(program)
    return [make_deb(program, DIST), make_archive(program, DIST)]


def main() -> int:
    if BUILD.exists():  # nothing of an earlier build may reach this one
        shutil.rmtree(BUILD)
    DIST.mkdir(exist_ok=True)
    write_icons(ICONS)
    print("Freezing the program. This takes a few minutes.", flush=True)
    freeze()
    sizes = {path: path.stat().st_size for path in wrap()}
    for path, size in sizes.items():
        print(f"{DIST.name}/{path.name}: {size / 1e6:.1f} MB")
    if max(sizes.values()) > MAX_INSTALLER_BYTES:
        sys.exit(f"That is over the limit of {MAX_INSTALLER_BYTES // 10**6} MB.")
    return 0


if __name__ == "__main__":
    sys.exit(main())
