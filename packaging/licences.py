"""The notices of everything in the frozen program, gathered from what is installed on the builder."""

import platform
import subprocess
import sys
import sysconfig
from collections.abc import Iterable
from importlib.metadata import distribution
from pathlib import Path

from cadesk.bundled import notice
from contents import Entry, frozen_libraries, is_system_library

_DEBIAN_DOCS = Path("/usr/share/doc")


def _python_licence() -> str:
    for folder in (sysconfig.get_path("stdlib"), sys.base_prefix):
        if (path := Path(folder, "LICENSE.txt")).exists():
            return path.read_text(encoding="utf-8")
    sys.exit("This Python has no LICENSE.txt, which an installer must carry.")


def _debian_notice(package: str) -> str:
    return (_DEBIAN_DOCS / package / "copyright").read_text(encoding="utf-8")


def _debian_owner(library: str) -> str:
    # By name, since dpkg may know under /lib what the loader finds under /usr/lib.
    path = Path(library).resolve()
    pattern = f"*/{path.parent.name}/{path.name}"
    return subprocess.check_output(["dpkg-query", "--search", pattern], text=True).partition(":")[0]


def gather(binaries: Iterable[Entry]) -> dict[str, str]:
    packages = [*frozen_libraries(), distribution("pyinstaller")]  # whose loader is the executable
    found = {f"{package.name} {package.version}": notice(package) for package in packages}
    found[f"Python {platform.python_version()}"] = _python_licence()
    for entry in binaries:
        if is_system_library(entry):
            owner = _debian_owner(entry[1])
            found[owner] = _debian_notice(owner)
        elif Path(entry[0]).name.startswith("libicuuc."):  # Qt's wheel brings ICU without its notice
            found["ICU"] = _debian_notice("icu-devtools")
    return found


def write_notices(binaries: Iterable[Entry], folder: Path) -> list[Path]:
    folder.mkdir(parents=True, exist_ok=True)
    texts = {folder / f"{title}.txt": text for title, text in gather(binaries).items()}
    for path, text in texts.items():
        path.write_text(text, encoding="utf-8")
    return list(texts)
