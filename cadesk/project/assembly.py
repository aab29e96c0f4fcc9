"""Adding an analysis to a project from a public spec, as the command line, the API and the examples do."""

from collections.abc import Callable, Mapping
from typing import Any

from cadesk.analyses.registry import bind_spec, method_of
from cadesk.project.project import Analysis, Project
from cadesk.tables.edits import with_label_columns
from cadesk.tables.table import Table


def add_from_spec(
    project: Project, table: Table, raw: Mapping[str, Any], load: Callable[[str], Table], name: str = ""
) -> Project:
    """`table` is in the project. A table that the spec names is found there, or `load`ed into it."""
    found = {other.name: other for other in project.tables}

    def find_table(reference: str) -> Table:
        nonlocal project
        if reference not in found:
            linked = load(reference)
            project = project.add_table(linked if linked.label_columns else with_label_columns(linked, [0]))
            found[reference] = project.tables[-1]
        return found[reference]

    spec, labelled = bind_spec(raw, table, find_table)
    return project.with_table(labelled).add_analysis(
        Analysis("", name or method_of(spec).title, table.id, spec)
    )
