"""What every question needs: the analysis that it is about, and a way to be settled for good."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any

from cadesk.analyses.arrival import reads_lines
from cadesk.analyses.base.method import LEFT_OUT, Method, Spec
from cadesk.base.messages import Fix, Note
from cadesk.base.records import record
from cadesk.tables.column import Column
from cadesk.tables.table import Table

Mend = Callable[[Table], Table]


@record
class Subject:
    """The analysis that is asked about. `totals` are the keys of lines that it left out by itself."""

    method: Method[Any]
    spec: Spec
    table: Table
    totals: Collection[str]

    @cached_property
    def roles(self) -> dict[str, str]:
        return self.method.roles(self.spec, self.table) | dict.fromkeys(self.totals, LEFT_OUT)

    @cached_property
    def active_columns(self) -> list[Column]:
        """None in a cross-tabulation, where the user has picked the variables."""
        columns = self.table.data_columns if reads_lines(self.spec) else []
        return [column for column in columns if column.key not in self.roles]

    def is_open(self, topic: str) -> bool:
        return topic not in self.table.answered

    def giving_role(self, keys: Collection[str], role: str | None = LEFT_OUT) -> dict[str, object]:
        """The changes of the spec that leave these lines out, or give them another role."""
        spec = self.method.with_role(self.spec, self.table, keys, role)
        fields = [name for name in spec.__struct_fields__ if getattr(spec, name) != getattr(self.spec, name)]
        return {name: getattr(spec, name) for name in fields}


def settling(
    label: str, *topics: str, mend: Mend | None = None, changes: Mapping[str, object] | None = None
) -> Fix:
    """An answer that the table remembers, so that no analysis of it asks about these topics again."""

    def settled(table: Table) -> Table:
        table = mend(table) if mend else table
        return replace(table, answered=(*table.answered, *topics))

    return Fix(label, changes or {}, mend=settled)


def question(text: str, *answers: Fix) -> Note:
    return Note(text, answers, is_question=True)
