"""The built-in example projects: tables under resources/examples, with analyses given as public specs."""

import json
from dataclasses import dataclass, replace
from typing import Any

from cadesk.analyses.method import changed
from cadesk.bundled import RESOURCES
from cadesk.formats.reader import read_table
from cadesk.project.assembly import add_from_spec
from cadesk.project.project import Project
from cadesk.tables.table import Table

_FOLDER = RESOURCES / "examples"


@dataclass(frozen=True)
class Example:
    title: str
    about: str
    source: str
    file: str
    analyses: list[dict[str, Any]]

    def project(self) -> Project:
        project = Project().add_table(replace(_load(self.file), name=self.title))
        for entry in self.analyses:
            project = add_from_spec(project, project.tables[0], entry["spec"], _load, entry["name"])
            added = project.analyses[-1]
            view = changed(added.view, **entry.get("view", {}))
            project = project.with_analysis(replace(added, view=view, notes=f"Source: {self.source}"))
        return replace(project, selected=project.analyses[0].id)


def _load(file: str) -> Table:
    table = read_table(_FOLDER / file).table
    return replace(table, name=table.name.replace("_", " ").capitalize(), notes=())


def examples() -> list[Example]:
    return [Example(**entry) for entry in json.loads((_FOLDER / "index.json").read_text(encoding="utf-8"))]
