"""Recovery copies: a folder for each project with unsaved changes, apart from the user's own file."""

import json
import re
import secrets
import shutil
from dataclasses import field
from datetime import datetime
from pathlib import Path

import msgspec

from cadesk.base.atomic import Stamp, atomic_write
from cadesk.base.records import record
from cadesk.project.document import Document
from cadesk.project.file import EXTENSION, load_project, save_project
from cadesk.project.project import Project


@record
class Origin:
    """What the project was called, and the file that it was last read from or saved to."""

    name: str = "Untitled"
    path: str | None = None
    stamp: Stamp | None = None

    @staticmethod
    def of(document: Document) -> "Origin":
        return Origin(document.name, str(document.path.absolute()) if document.path else None, document.stamp)


@record
class RecoveryCopy:
    """Only the process that holds `lock_path` may write, offer or delete the copy."""

    home: Path
    token: str = field(default_factory=lambda: secrets.token_hex(8))

    @property
    def folder(self) -> Path:
        return self.home / self.token

    @property
    def lock_path(self) -> Path:
        return self.home / f"{self.token}.lock"

    @property
    def file(self) -> Path:
        return self.folder / f"unsaved{EXTENSION}"

    @property
    def _origin_file(self) -> Path:
        return self.folder / "origin.json"

    def write(self, project: Project, origin: Origin) -> None:
        self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        save_project(project, self.file)
        # Last, so that an older copy is never taken to follow from a newer file of the user's.
        with atomic_write(self._origin_file) as stream:
            stream.write(json.dumps(vars(origin)).encode())

    def written_at(self) -> datetime | None:
        """None if no write was ever completed."""
        try:
            return datetime.fromtimestamp(self.file.stat().st_mtime)
        except (FileNotFoundError, NotADirectoryError):
            return None

    def origin(self) -> Origin:
        """The work is worth having even without its name."""
        try:
            return msgspec.convert(json.loads(self._origin_file.read_bytes()), Origin)
        except (OSError, ValueError):
            return Origin()

    def read(self) -> Document:
        origin = self.origin()
        path = Path(origin.path) if origin.path else None
        return Document(load_project(self.file), path, origin.stamp, is_saved=False)

    def delete(self) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)


def copies_in(home: Path) -> list[RecoveryCopy]:
    """Those of running processes too. Nothing else in the folder is taken for a copy."""
    names = sorted(path.name for path in home.glob("*"))
    return [RecoveryCopy(home, name) for name in names if re.fullmatch("[0-9a-f]{16}", name)]
