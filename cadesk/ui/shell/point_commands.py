"""What can be done with the points of a solution, wherever they were selected."""

from collections.abc import Callable
from dataclasses import replace

from cadesk.analyses.constraints.kinds import Equal
from cadesk.analyses.inputs.cases.method import WEIGHT
from cadesk.base.changes import changed_by_name
from cadesk.base.messages import InputError, listed
from cadesk.engine.arrays import Floats
from cadesk.project.project import Project
from cadesk.results.parts.groups import CLUSTERS, groupings
from cadesk.results.parts.quantifications import Quantifications
from cadesk.results.result import Result
from cadesk.results.score_columns import column_name, labelled_column, score_columns, transformed_columns
from cadesk.tables.table import check_size
from cadesk.ui.session.session import Session


def tie_selected(session: Session) -> None:
    """One tie for each side that has two or more points selected."""
    assert session.analysis
    changes = {}
    for side in session.sides():
        keys = tuple(side.categories.take(side.categories.mask(session.selection)).keys)
        if len(keys) > 1:
            changes[side.field] = (*getattr(session.analysis.spec, side.field), Equal(keys))
    if changes:
        session.edit_spec("Tie together", changed_by_name(session.analysis.spec, changes))
    else:
        sides = ", or two or more ".join(side.title.lower() for side in session.sides())
        session.refused.emit(InputError(f"To tie points, select two or more {sides}."))


def can_tie_clusters(session: Session) -> bool:
    grouping = groupings(session.result).get(CLUSTERS) if session.result else None
    return grouping is not None and any(
        side.points == grouping.side and not side.scored for side in session.sides()
    )


def tie_clusters(session: Session) -> None:
    assert session.analysis and session.result
    grouping = groupings(session.result)[CLUSTERS]
    side = next(side for side in session.sides() if side.points == grouping.side)
    points = session.result.side(grouping.side)
    assert points is not None
    constraints = list(getattr(session.analysis.spec, side.field))
    for cluster in range(len(grouping.labels)):
        members = tuple(points.categories.take(grouping.codes() == cluster).keys)
        if len(members) > 1:
            constraints.append(Equal(members))
    session.edit_spec_key("Tie each cluster", side.field, tuple(constraints))


def set_role(session: Session, role: str | None, keys: frozenset[str] | None = None) -> None:
    method = session.method
    analysis = session.analysis
    table = session.table
    assert method and analysis and table
    try:
        spec = method.with_role(analysis.spec, table, session.selection if keys is None else keys, role)
    except InputError as error:
        session.refused.emit(error)
        return
    session.edit_spec(f"Make {role or 'active'}", spec)


def activate_all(session: Session) -> None:
    assert session.method and session.analysis and session.table
    roles = session.method.roles(session.analysis.spec, session.table)
    set_role(session, None, frozenset(key for key, role in roles.items() if role != WEIGHT))


def has_case_scores(session: Session) -> bool:
    return session.result is not None and any(
        points.table_rows is not None for points in session.result.points.values()
    )


def add_scores(session: Session) -> None:
    """The cases' scores on the axes kept, and any clusters, as new columns of the table."""
    _add_columns(session, "Add scores to the data", score_columns)


def has_transformed(session: Session) -> bool:
    part = session.result.part(Quantifications) if session.result else None
    return part is not None and bool(part.is_transformed.any())


def add_transformed(session: Session) -> None:
    """The ordinal and nominal variables, with the scores of their categories."""
    _add_columns(session, "Add transformed variables to the data", transformed_columns)


def _add_columns(session: Session, step: str, make: Callable[[Result, int], dict[str, Floats]]) -> None:
    if not (session.is_current and session.result and session.table):
        session.refused.emit(
            InputError("There are no up-to-date scores to add. Mend the problem shown first.")
        )
        return
    analysis = session.analysis
    table = session.table
    assert analysis is not None
    result = session.result
    values = make(result, table.height)
    names = [column_name(source, table) for source in values]

    def added(project: Project) -> Project:
        check_size(table.height, len(table.columns) + len(values))
        ids = table.new_ids()
        columns = [
            labelled_column(result, next(ids), name, numbers, ids)
            for name, numbers in zip(names, values.values(), strict=True)
        ]
        sources = {column.key: source for column, source in zip(columns, values, strict=True)}
        score_names = {**analysis.score_columns, **sources}
        project = project.with_analysis(replace(analysis, score_columns=score_names))
        widened = table.with_columns([*table.columns, *columns], ids)
        return project.with_idle_columns(widened, [column.key for column in columns])

    if session.attempt(step, added):
        session.remarked.emit(
            f"Added at the end of the table, and left out of its analyses: {listed(names)}."
        )
