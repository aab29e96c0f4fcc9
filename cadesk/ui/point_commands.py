"""What can be done with the selected points, wherever they were selected."""

from cadesk.analyses.constraints.kinds import Equal
from cadesk.analyses.method import with_role
from cadesk.tables.messages import InputError
from cadesk.ui.session import Session


def tie_selected(session: Session) -> None:
    """One tie for each side that has two or more points selected."""
    assert session.analysis
    changes = {}
    for side in session.sides():
        keys = tuple(key for key in side.categories.keys if key in session.selection)
        if len(keys) > 1:
            changes[side.field] = (*getattr(session.analysis.spec, side.field), Equal(keys))
    if changes:
        session.edit_spec("Tie together", **changes)
    else:
        session.refused.emit(InputError("To tie points, select two or more rows, or two or more columns."))


def set_role(session: Session, role: str | None) -> None:
    assert session.analysis
    spec = with_role(session.analysis.spec, session.sides(), session.selection, role)
    session.edit_analysis(f"Make {role or 'active'}", spec=spec)


def activate_all(session: Session) -> None:
    session.edit_spec(
        "Make all active", **{field: () for side in session.sides() for field in side.roles.values()}
    )
