"""The command that reverses items."""

from collections.abc import Collection

from cadesk.tables.editing.reversing import reversal
from cadesk.tables.table import Table
from cadesk.ui.session.session import Session


def reverse_items(session: Session, keys: Collection[str]) -> None:
    """One undo step, and a remark on what became of what."""
    remarks = []

    def reversed_in(table: Table) -> Table:
        made = reversal(table, keys)
        remarks.append(made.remark)
        return made.table

    session.edit_in_bulk("Reverse items", reversed_in, then=lambda: session.remarked.emit(remarks[-1]))
