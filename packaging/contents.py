"""What goes into the frozen program, and what is left out of it."""

import re
import sys
from importlib.metadata import Distribution, packages_distributions
from pathlib import Path, PurePath

from cadesk.bundled import libraries

# PyInstaller's record of a file: its place in the program, its source, and its kind.
Entry = tuple[str, str, str]

# They find their templates by paths such as parts/../templates, so their folders must exist on disk.
WITH_TEMPLATES = ("docx", "pptx")

_UNUSED_MODULES = (
    *("tkinter", "sqlite3", "curses", "readline", "pydoc_data", "lib2to3", "distutils", "setuptools"),
    # These would bring OpenSSL or libuuid. cadesk uses no network, and hashlib and uuid work without them.
    *("ssl", "_ssl", "_hashlib", "_uuid"),
    *(f"PySide6.Qt{name}" for name in ("Network", "Qml", "Quick", "Test", "UiTools", "Sql", "Xml", "DBus")),
)
_KEPT_QT_PLUGINS = re.compile(
    r"platforms/(lib)?q(xcb|wayland|offscreen|windows|cocoa)\b"
    r"|platforminputcontexts/lib(compose|ibus)"
    r"|imageformats/(lib)?q(svg|ico|jpeg|tiff)\b"
    r"|wayland-shell-integration/libxdg-shell"
    r"|(iconengines|platformthemes|printsupport|styles|wayland-decoration-client)/"
)
_UNUSED_QT_FILES = re.compile(
    r"/translations/|opengl32sw"
    r"|Qt6?(Network|Qml|Quick|Pdf|VirtualKeyboard|EglFS|EglFs|WlShell|WaylandCompositor)"
)
# From the builder's Linux come only small libraries that desktops often lack, or have under another name.
# The rest must be the user's own, or they would clash with that system's drivers and themes.
_CARRIED_SYSTEM_LIBRARIES = re.compile(
    r"lib(python3|ffi|bz2|lzma|xcb-(cursor|icccm|image|keysyms|render-util|util)\.)"
)


def frozen_libraries() -> list[Distribution]:
    return libraries()


def excluded_modules() -> list[str]:
    """Libraries try to import pytest, matplotlib and the like; the program gets only what cadesk requires."""
    required = {"cadesk", "pyinstaller", *(library.name for library in frozen_libraries())}
    others = [module for module, owners in packages_distributions().items() if required.isdisjoint(owners)]
    return [*_UNUSED_MODULES, *(module for module in others if module.isidentifier())]


def is_system_library(entry: Entry) -> bool:
    _, source, kind = entry
    in_system = source.startswith(("/lib/", "/lib64/", "/usr/lib/", "/usr/lib64/"))
    return sys.platform == "linux" and kind == "BINARY" and in_system and "-packages/" not in source


def _is_wanted(entry: Entry) -> bool:
    place = PurePath(entry[0]).as_posix()
    if is_system_library(entry):
        return bool(_CARRIED_SYSTEM_LIBRARIES.match(Path(place).name))
    if place.startswith("PySide6/") and "/plugins/" in place:
        return bool(_KEPT_QT_PLUGINS.match(place.partition("/plugins/")[2]))
    return not _UNUSED_QT_FILES.search(place)


def pruned(entries: list[Entry]) -> list[Entry]:
    return [entry for entry in entries if _is_wanted(entry)]
