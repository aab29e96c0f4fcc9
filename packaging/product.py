"""The names, places and words that every installer shares."""

import tomllib
from pathlib import Path

from cadesk.project.file import EXTENSION
from cadesk.version import __version__

PACKAGING = Path(__file__).resolve().parent
ROOT = PACKAGING.parent
BUILD = ROOT / "build"
DIST = ROOT / "dist"
ICONS = BUILD / "icons"
FROZEN = BUILD / "frozen"

VERSION = __version__
SUMMARY = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["description"]
DESCRIPTION = (
    "Type, paste or open a table and see its map at once. State what you expect of the categories in plain "
    "words, and the map responds and tells you what each statement costs. cadesk reads CSV, Excel, "
    "OpenDocument, SPSS and Stata files, and writes figures, workbooks and reports."
)
IDENTIFIER = "org.cadesk.cadesk"
PROJECT_EXTENSION = EXTENSION
PROJECT_KIND = "cadesk project"
MIME_TYPE = "application/x-cadesk"

# Beside the executable. An upgrade on Windows deletes it whole, so the name must be nobody else's.
CONTENTS_FOLDER = "cadesk-files"
MAX_INSTALLER_BYTES = 100_000_000
