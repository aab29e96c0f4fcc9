"""The built-in example projects: tables under resources/examples, with analyses given as public specs."""

import json
from dataclasses import replace
from typing import Any

from cadesk.base.changes import changed_by_name
from cadesk.base.records import record
from cadesk.bundled import RESOURCES
from cadesk.formats.reading.reader import read_table
from cadesk.project.assembly import add_from_spec
from cadesk.project.project import Project
from cadesk.tables.table import Table

_FOLDER = RESOURCES / "examples"


@record(kw_only=True)
class Example:
    title: str
    about: str
    source: str
    file: str
    analyses: list[dict[str, Any]]

    def project(self) -> Project:
        project = Project().add_table(replace(_load(self.file), name=self.title))
        for entry in self.analyses:
            table = project.tables[0]
            if "file" in entry:
                project, table = _with_file(project, entry["file"])
            name = entry.get("name", "")  # without one, it is named after its method and constraints
            project = add_from_spec(project, table, entry["spec"], _load, name=name, has_labels=True)
            added = project.analyses[-1]
            view = changed_by_name(added.view, entry.get("view", {}))
            project = project.with_analysis(replace(added, view=view, notes=f"Source: {self.source}"))
        return replace(project, selected=project.analyses[0].id)


def _with_file(project: Project, file: str) -> tuple[Project, Table]:
    for table in project.tables:
        if table.name == _name(file):
            return project, table
    project = project.add_table(_load(file))
    return project, project.tables[-1]


def _name(file: str) -> str:
    return file.removesuffix(".csv").replace("_", " ").capitalize()


def _load(file: str) -> Table:
    return replace(read_table(_FOLDER / file).table, name=_name(file), notes=())


def examples() -> list[Example]:
    return [Example(**entry) for entry in json.loads((_FOLDER / "index.json").read_text(encoding="utf-8"))]
