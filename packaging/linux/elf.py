"""The frozen program's machine code: slimming it, and finding what it needs from the system."""

import subprocess
from pathlib import Path

from product import CONTENTS_FOLDER

# Qt does without a plugin that cannot load. Printers are worth recommending; a desktop with GTK has GTK.
_PRINTING, _GTK_THEME = "libcupsprintersupport.so", "libqgtk3.so"


def _is_elf(path: Path) -> bool:
    if path.is_symlink() or not path.is_file():
        return False
    with path.open("rb") as stream:
        return stream.read(4) == b"\x7fELF"


def elf_files(program: Path) -> list[Path]:
    return sorted(filter(_is_elf, program.rglob("*")))


def strip_python(program: Path) -> None:
    """Only Python's own files: stripping breaks libraries that were patched for a wheel."""
    own = [
        path
        for path in elf_files(program)
        if path.name.startswith("libpython") or path.parent.name == "lib-dynload"
    ]
    subprocess.run(["strip", "--strip-unneeded", *own], check=True)


def debian_relations(program: Path, source_folder: Path) -> dict[str, str]:
    """Depends and Recommends, with versions. `program` is staged in `source_folder`/debian/cadesk."""
    files = elf_files(program)
    command: list[str | Path] = ["dpkg-shlibdeps", "-O", "--warnings=0", "-xcadesk"]
    command += [f"-l{program / CONTENTS_FOLDER}", "-dDepends"]
    command += [path for path in files if path.name not in (_PRINTING, _GTK_THEME)]
    command += ["-dRecommends", *(path for path in files if path.name == _PRINTING)]
    done = subprocess.run(command, cwd=source_folder, capture_output=True, text=True, check=False)
    if done.returncode:
        raise SystemExit(done.stderr)
    return dict(line.removeprefix("shlibs:").split("=", 1) for line in done.stdout.splitlines())
