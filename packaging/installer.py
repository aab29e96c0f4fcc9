"""Freeze cadesk, and wrap it in this system's installers."""

import argparse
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
from windows.elsewhere import run_in_windows
from windows.setup import make_setup


def freeze() -> None:
    if BUILD.exists():  # nothing of an earlier build may reach this one
        shutil.rmtree(BUILD)
    write_icons(ICONS)
    print("Freezing the program. This takes a few minutes.", flush=True)
    places = ["--distpath", str(FROZEN), "--workpath", str(BUILD / "pyinstaller")]
    command = [sys.executable, "-m", "PyInstaller", "--log-level", "WARN", *places]
    subprocess.run([*command, str(PACKAGING / "cadesk.spec")], check=True)


def wrap() -> list[Path]:
    program = FROZEN / "cadesk"
    if sys.platform == "win32":
        return [make_setup(program, ICONS / "cadesk.ico", DIST)]
    if sys.platform == "darwin":
        return [make_dmg(FROZEN / "cadesk.app", DIST)]
    strip_python(program)
    return [make_deb(program, DIST), make_archive(program, DIST)]


def _options() -> argparse.Namespace:
    parser = argparse.ArgumentParser("dev.py installer", description=__doc__)
    how = parser.add_mutually_exclusive_group()
    how.add_argument("--freeze-only", action="store_true", help="stop with the program in build/frozen")
    how.add_argument(
        "--windows-python",
        metavar="COMMAND",
        help="build the Windows installer, freezing with the Python that this starts, such as 'wine python'",
    )
    how.add_argument(
        "--windows-program",
        type=Path,
        metavar="FOLDER",
        help="build the Windows installer around this program, frozen elsewhere",
    )
    return parser.parse_args()


def _build(options: argparse.Namespace) -> list[Path]:
    DIST.mkdir(exist_ok=True)
    if options.windows_python:
        run_in_windows(options.windows_python, "installer", "--freeze-only")
        program = FROZEN / "cadesk"
    elif options.windows_program:
        write_icons(ICONS)
        program = options.windows_program.absolute()
    else:
        freeze()
        return wrap()
    return [make_setup(program, ICONS / "cadesk.ico", DIST)]


def main() -> int:
    options = _options()
    if options.freeze_only:
        freeze()
        return 0
    sizes = {path: path.stat().st_size for path in _build(options)}
    for path, size in sizes.items():
        print(f"{DIST.name}/{path.name}: {size / 1e6:.1f} MB")
    if max(sizes.values()) > MAX_INSTALLER_BYTES:
        sys.exit(f"That is over the limit of {MAX_INSTALLER_BYTES // 10**6} MB.")
    return 0


if __name__ == "__main__":
    sys.exit(main())
