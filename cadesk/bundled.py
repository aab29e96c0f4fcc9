"""What comes with cadesk: resources/, docs/ and other people's libraries, in a checkout, wheel or freeze."""

import json
import re
import sys
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from importlib.metadata import Distribution

_PACKAGE = Path(__file__).resolve().parent
_ROOT = _PACKAGE / "_bundled" if (_PACKAGE / "_bundled").is_dir() else _PACKAGE.parent

RESOURCES = _ROOT / "resources"
DOCS = _ROOT / "docs"

_LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)


def notices() -> dict[str, str]:
    """Licence notices by title. A frozen program has no package records, so its build wrote them as files."""
    found = {path.stem: path.read_text(encoding="utf-8") for path in (RESOURCES / "licences").glob("*.txt")}
    if not getattr(sys, "frozen", False):
        found |= {f"{library.name} {library.version}": notice(library) for library in libraries()}
    return dict(sorted(found.items(), key=lambda entry: entry[0].casefold()))


def libraries() -> list["Distribution"]:
    """The installed packages that cadesk requires, directly or through one another."""
    from importlib.metadata import PackageNotFoundError, distribution

    found: dict[str, Distribution] = {}
    wanted = ["cadesk"]
    while wanted:
        try:
            library = distribution(wanted.pop())
        except PackageNotFoundError:  # required on another system only
            continue
        if library.name not in found:
            found[library.name] = library
            required = (line for line in library.requires or () if not re.search(r"\bextra\s*==", line))
            wanted += (re.split(r"[^\w.-]", line)[0] for line in required)
    return [library for name, library in found.items() if name != "cadesk"]


def notice(library: "Distribution") -> str:
    """The licence that a package declares, every licence file it carries, and the Rust crates built in."""
    declared = library.metadata.get_all("License-Expression") or library.metadata.get_all("License") or []
    # Some packages put a whole licence where its name belongs; that text is among their files too.
    heading = [f"{library.name} {library.version}", *(f"Licence: {n}" for n in declared if "\n" not in n)]
    parts = ["\n".join(heading)]
    for file in library.files or ():
        if not file.parts[0].endswith(".dist-info"):
            continue
        if _LICENCE_FILE.search(file.name):
            text = Path(str(file.locate())).read_text(encoding="utf-8", errors="replace")
            parts.append(f"── {'/'.join(file.parts[1:]).removeprefix('licenses/')} ──\n\n{text.strip()}")
        elif file.name.endswith(".cyclonedx.json"):
            parts.append(_crates(file.read_text(encoding="utf-8")))
    if library.name.lower().startswith(("pyside6", "shiboken6")):
        parts.append("cadesk uses it under the LGPL, whose text is in the notice for Qt.")
    return "\n\n".join(parts) + "\n"


def _crates(bill_of_materials: str) -> str:
    lines = ["── Built in ──", ""]
    for crate in json.loads(bill_of_materials).get("components", ()):
        terms = ", ".join(entry.get("expression", "") for entry in crate.get("licenses", ()))
        lines.append(f"{crate['name']} {crate.get('version', '')}: {terms}")
    return "\n".join(lines)
