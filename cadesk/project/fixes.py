"""Carrying out a one-click fix, as a single change of the project."""

from cadesk.base.changes import changed_by_name
from cadesk.base.messages import Fix
from cadesk.project.project import Project


def with_fix(project: Project, fix: Fix) -> Project:
    """It acts on the table and the analysis in view."""
    if fix.mend and project.table:
        project = project.with_table(fix.mend(project.table))
    if fix.method and project.analysis and project.analysis.spec.method != fix.method:
        project = project.with_method(project.analysis, fix.method)
    if fix.changes and project.analysis:
        project = project.with_settings(project.analysis, changed_by_name(project.analysis.spec, fix.changes))
    return project
