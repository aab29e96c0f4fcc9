"""Bringing a project from an older format up to date. Only here is anything recognised by its wording."""

import re
from dataclasses import replace

from cadesk.analyses.base.method import Spec
from cadesk.analyses.constraints.kinds import Covariates
from cadesk.analyses.methods.ca.options import constraints_in_force
from cadesk.analyses.methods.ca.spec import CaSpec
from cadesk.analyses.methods.optimal_scaling.spec import ScalingSpec
from cadesk.analyses.registry import method_of
from cadesk.base.changes import changed
from cadesk.figures.entries import category_entry, supplementary_entry, variable_entry
from cadesk.figures.view import View
from cadesk.project.names import unnumbered
from cadesk.project.project import Analysis, Project
from cadesk.results.parts.resampling import Resampled
from cadesk.tables.table import Table

_MAX_LEGEND_LEVELS = 100
_LABELS_NOTE = re.compile(
    r"The first column, .*, holds numbers and is read as the row labels|The first \d+ columns together name",
    re.DOTALL,
)


def migrated(project: Project, version: int) -> Project:
    if version >= 4:
        return project
    tables = tuple(map(_with_labels_note, project.tables))
    analyses = tuple(_from_version_3(analysis, project) for analysis in project.analyses)
    return replace(project, tables=tables, analyses=analyses)


def _with_labels_note(table: Table) -> Table:
    return replace(table, labels_note=next(filter(_LABELS_NOTE.match, table.notes), ""))


def _from_version_3(analysis: Analysis, project: Project) -> Analysis:
    resampled = analysis.resampled
    if resampled and _had_wrong_tests(analysis.spec, resampled):
        resampled = changed(resampled, settings="")  # it stays, and shows as out of date
    return replace(
        analysis,
        spec=_without_idle_weights(analysis.spec),
        is_named=not _has_automatic_name(analysis, project),
        view=_with_keyed_legend(analysis.view, project.tables_by_id[analysis.table]),
        resampled=resampled,
    )


def _without_idle_weights(spec: Spec) -> Spec:
    """Up to version 3, a component's own weights were kept but not used under the average system."""
    if isinstance(spec, ScalingSpec) and spec.system != "end_point":
        return changed(spec, component_weights=())
    return spec


def _has_automatic_name(analysis: Analysis, project: Project) -> bool:
    method = method_of(analysis.spec)
    name = unnumbered(analysis.name)
    return name in (method.short_title, method.title) or name == project.automatic_name(analysis)


def _with_keyed_legend(view: View, table: Table) -> View:
    """Entries that are named after a variable or a category get its key. The others keep their names."""
    if not view.legend:
        return view
    own_names = {}
    for column in table.columns:
        label = table.column_label(column)
        own_names[variable_entry(column.key)] = label
        own_names[supplementary_entry(column.key)] = f"{label} (supplementary)"
        if column.level_count <= _MAX_LEGEND_LEVELS:
            _, keys, labels = column.levels()
            own_names.update(zip(map(category_entry, keys), labels, strict=True))
    entry_names = {entry: view.legend[name] for entry, name in own_names.items() if name in view.legend}
    return changed(view, entry_names=entry_names)


def _had_wrong_tests(spec: Spec, resampled: Resampled) -> bool:
    """Up to version 3, random tables presumed independence, and interactions skewed other tests."""
    if not (isinstance(spec, CaSpec) and resampled.tests):
        return False
    constraints = constraints_in_force(spec)
    if all(test.df is None for test in resampled.tests):  # only permutations had df
        return bool(constraints)
    return any(isinstance(one, Covariates) and one.interactions for one in constraints)
