"""What kind of table this is, and which analyses suit it."""

from dataclasses import dataclass

from cadesk.analyses.method import Spec
from cadesk.analyses.registry import DEFAULT_METHOD
from cadesk.tables.table import Table


@dataclass(frozen=True)
class Proposal:
    """`kind` says what the table holds, and `title` what would be done with it."""

    kind: str
    title: str
    table: Table
    spec: Spec


def proposals(table: Table) -> list[Proposal]:
    """The likeliest first. It looks at every cell, so a large table belongs on a worker."""
    return [Proposal("Counts", DEFAULT_METHOD.title, table, DEFAULT_METHOD.new_spec())]
