"""An analysis of a project, solved and ready to be reported as the window would show it."""

from cadesk.analyses.pipeline import solve_fully, with_resampled
from cadesk.base.messages import InputError, quoted
from cadesk.base.progress import Progress, no_progress
from cadesk.project.project import Analysis, Project
from cadesk.reports.report import Report
from cadesk.results.names import with_names
from cadesk.results.result import Result


def report_of(project: Project, analysis: Analysis, solved: Result) -> Report:
    """`solved` is as the pipeline gives it."""
    view = analysis.view
    turned = with_resampled(solved, analysis.spec, analysis.resampled).flipped(view.flips)
    return Report(
        name=analysis.name,
        spec=analysis.spec,
        context=project.context(analysis),
        result=with_names(turned, view.axis_names, view.cluster_names),
        own_notes=analysis.notes,
        view=view,
    )


def solved_report(project: Project, analysis: Analysis, progress: Progress = no_progress) -> Report:
    try:
        solved = solve_fully(analysis.spec, project.context(analysis, progress))
    except InputError as error:
        error.name_source(f"The analysis {quoted(analysis.name)} has no solution")
        raise
    return report_of(project, analysis, solved)
