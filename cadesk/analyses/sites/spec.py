"""The keys that the spec of a method for sites has. Each spec declares them itself, with these types."""

from typing import Annotated, Protocol, TypeVar

import msgspec

from cadesk.analyses.base.method import Spec, TableFinder
from cadesk.analyses.constraints.kinds import Keys
from cadesk.base.changes import changed_by_name
from cadesk.engine.chance.shuffles import Layout
from cadesk.tables.categories import column_categories

LINKED_KEYS = ("fitted_variables", "blocks")

_SpecT = TypeVar("_SpecT", bound=Spec)


class LinkedVariables(msgspec.Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    """Columns of a table whose rows are matched to the sites. A public spec names its own table by none."""

    table: str = ""
    variables: Annotated[Keys, msgspec.Meta(min_length=1)]


class SiteSpec(Protocol):
    @property
    def fitted_variables(self) -> LinkedVariables | None: ...

    @property
    def blocks(self) -> LinkedVariables | None: ...

    @property
    def permute(self) -> Layout: ...

    @property
    def seed(self) -> int: ...


def with_links_bound(spec: _SpecT, find_table: TableFinder) -> _SpecT:
    """For a method's `bind`: with keys in place of the names in `fitted_variables` and `blocks`."""
    changes = {}
    for key in LINKED_KEYS:
        if linked := getattr(spec, key):
            table = find_table(linked.table)
            columns = column_categories(table, table.columns)
            variables = dict.fromkeys(columns.key(name, f"“{key}”") for name in linked.variables)
            changes[key] = LinkedVariables(table=table.id, variables=tuple(variables))
    return changed_by_name(spec, changes)
