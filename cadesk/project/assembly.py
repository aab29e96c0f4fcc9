"""Adding an analysis to a project from a public spec, as the command line, the API and the examples do."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from cadesk.analyses.registry import method_of
from cadesk.analyses.specs.binding import bind_spec
from cadesk.base.changes import changed
from cadesk.base.messages import InputError, listed, quoted
from cadesk.project.project import Analysis, Project
from cadesk.tables.editing.edits import with_label_columns
from cadesk.tables.table import Table

Loader = Callable[[str], Table]


def add_from_spec(
    project: Project,
    table: Table,
    raw: Mapping[str, Any],
    load: Loader,
    name: str = "",
    has_labels: bool = False,
) -> Project:
    """`table` is in the project. A table that the spec names is found there, or `load`ed into it.

    `has_labels` says that the label columns of `table`, and of loaded tables, are no guess.
    """
    found = {other.name: other for other in project.tables} | {"": table}

    def find_table(reference: str) -> Table:
        nonlocal project
        if reference not in found:
            linked = load(reference)
            is_matched = reference != raw.get("score_table")
            project = project.add_table(_labelled_like(table, linked) if is_matched else linked)
            found[reference] = project.tables[-1]
        return found[reference]

    other = raw.get("compare_with")
    own = dict(raw)
    if isinstance(other, dict):
        del own["compare_with"]
    spec, labelled = bind_spec(own, table, find_table, has_labels or bool(project.analyses_of(table.id)))
    added = Analysis(name=name or method_of(spec).title, is_named=bool(name), table=table.id, spec=spec)
    project = project.with_table(labelled).add_analysis(added)
    analysis = project.analyses[-1]
    if isinstance(other, dict):
        project = _add_other(project, labelled, other, load, has_labels)
        other = project.selected
    elif other is not None and other not in method_of(spec).rivals(spec):
        ids = {one.name: one.id for one in project.analyses[:-1]}
        if other not in ids:
            known = listed([*ids, *method_of(spec).rivals(spec)]) or "none"
            raise InputError(
                f"“compare_with” names {quoted(other)}, but the analyses to compare with are: {known}."
            )
        other = ids[other]
    analysis = replace(analysis, spec=changed(spec, compare_with=other))
    return replace(project.with_analysis(analysis), selected=analysis.id)


def _labelled_like(table: Table, linked: Table) -> Table:
    """A table that is matched by label needs labels. Of a code and a name, it takes what the other has."""
    if not linked.label_columns:
        return with_label_columns(linked, [0])
    if linked.columns[0].is_label or not table.height:
        return linked
    has_codes = table.row_labels[0] in linked.columns[0].texts()
    return with_label_columns(linked, [0]) if has_codes else linked


def _add_other(
    project: Project, table: Table, raw: dict[str, Any], load: Loader, has_labels: bool
) -> Project:
    """A spec within a spec, on the same table unless it has the key `table`."""
    reference = raw.get("table")
    if "compare_with" in raw or not isinstance(reference, str | None):
        raise InputError(
            "Within “compare_with”, “table” must be a name, and there can be no further comparison."
        )
    if reference is not None:
        named = [other for other in project.tables if other.name == reference]
        if not named:
            project = project.add_table(load(reference))
        table = named[0] if named else project.tables[-1]
    if project.analyses_of(table.id) and ("labels" in raw or "category_order" in raw):
        # Those keys change the table, which the outer analysis must not feel.
        project = project.add_table(table)
        table = project.tables[-1]
    own = {key: value for key, value in raw.items() if key != "table"}
    return add_from_spec(project, table, own, load, name="Compared", has_labels=has_labels)
