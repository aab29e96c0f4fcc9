"""The portable archive: unpack it anywhere, and run cadesk/cadesk."""

import platform
import subprocess
from pathlib import Path

from linux.deb import XZ_LEVEL
from product import VERSION


def archive_path(folder: Path) -> Path:
    return folder / f"cadesk-{VERSION}-linux-{platform.machine()}.tar.xz"


def make_archive(program: Path, folder: Path) -> Path:
    neutral = ["--owner=0", "--group=0", "--numeric-owner", "--mode=u+rw,go=rX", "--sort=name"]
    packing = ["--use-compress-program", f"xz -{XZ_LEVEL} --threads=0", "--file", str(archive_path(folder))]
    subprocess.run(["tar", "--create", *neutral, *packing, "-C", program.parent, program.name], check=True)
    return archive_path(folder)
