"""How a method is declared. The window, the command line and the project file know methods only by this."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass
from typing import Annotated, Any, ClassVar, Generic, TypeVar

import msgspec

from cadesk.analyses.options import Option
from cadesk.analyses.result import Result, SheetMaker
from cadesk.engine.arrays import Progress, no_progress
from cadesk.tables.categories import Categories
from cadesk.tables.messages import InputError
from cadesk.tables.table import Table

MAX_DIMENSIONS = 100

SUPPLEMENTARY = "supplementary"
LEFT_OUT = "left out"

CellKey = tuple[str, str]
TableFinder = Callable[[str], Table]


class Spec(msgspec.Struct, frozen=True, kw_only=True, forbid_unknown_fields=True, omit_defaults=True):
    """The settings of one analysis. People write it with labels; once bound, it holds stable keys."""

    method: str
    dimensions: Annotated[int, msgspec.Meta(ge=1)] = 2


SpecT = TypeVar("SpecT", bound=Spec)


def changed(settings: Any, **changes: object) -> Any:
    return msgspec.structs.replace(settings, **changes)


@dataclass(frozen=True)
class Context:
    table: Table
    tables: Mapping[str, Table]
    progress: Progress = no_progress

    def linked(self, table_id: str, purpose: str) -> Table:
        if table_id not in self.tables:
            raise InputError(f"The table of {purpose} is no longer in the project. Choose another, or undo.")
        return self.tables[table_id]


@dataclass(frozen=True)
class Side:
    """Categories that can take constraints, kept in the spec under `field`.

    `roles` maps a role to the spec key that lists who has it. `active` gives those that take part,
    which costs a look at the data.
    """

    field: str
    title: str
    categories: Categories
    roles: Mapping[str, str]
    active: Callable[[], Categories]


class Method(ABC, Generic[SpecT]):
    name: ClassVar[str]
    title: ClassVar[str]
    options: ClassVar[tuple[Option, ...]]
    references: ClassVar[tuple[str, ...]]
    constraint_fields: ClassVar[tuple[str, ...]] = ()
    cell_states: ClassVar[tuple[str, ...]] = ()  # the last is the one that a click on a cell gives
    cell_region_names: ClassVar[tuple[str, ...]] = ()
    spec_type: type[SpecT]

    def new_spec(self) -> SpecT:
        return self.spec_type(method=self.name)

    @abstractmethod
    def label_positions(self, spec: SpecT, table: Table) -> list[int]:
        """The columns that name the rows when a spec has no `labels`."""

    @abstractmethod
    def bind(self, spec: SpecT, table: Table, find_table: TableFinder) -> SpecT:
        """The spec with its labels turned into keys, constraints apart."""

    @abstractmethod
    def sides(self, spec: SpecT, table: Table) -> tuple[Side, ...]: ...

    @abstractmethod
    def solve(self, spec: SpecT, context: Context) -> Result: ...

    @abstractmethod
    def sheets(self, result: Result) -> dict[str, SheetMaker]:
        """The result tables by title, each made only when it is looked at."""

    @abstractmethod
    def describe(self, spec: SpecT) -> str:
        """What was computed, as a paper's methods section would say it."""

    def wants_numbers(self, spec: SpecT) -> bool:
        """Whether text in a data cell is a typo."""
        return True

    def transposed(self, spec: SpecT) -> SpecT:
        """The spec that means the same for the transposed table."""
        return spec

    def unconstrained(self, spec: SpecT) -> SpecT:
        return changed(spec, **dict.fromkeys(self.constraint_fields, ()))

    def cell_marks(self, spec: SpecT, table: Table) -> dict[CellKey, str]:
        """The cells that have one of `cell_states`."""
        return {}

    def with_cell_marks(
        self, spec: SpecT, table: Table, chosen: Iterable[CellKey], state: str | None
    ) -> SpecT:
        return spec

    def cell_region(self, spec: SpecT, table: Table, name: str) -> tuple[list[CellKey], str]:
        """The cells of one of `cell_region_names`, and anything that was assumed in finding them."""
        return [], ""

    def state_of_empty_cells(self, spec: SpecT) -> str | None:
        return None


def roles_of(spec: Spec, sides: Iterable[Side]) -> dict[str, str]:
    return {key: role for side in sides for role, field in side.roles.items() for key in getattr(spec, field)}


def with_role(spec: SpecT, sides: Iterable[Side], keys: Collection[str], role: str | None) -> SpecT:
    """The spec with these categories given a role, or made active by None."""
    changes = {}
    for side in sides:
        chosen = [key for key in side.categories.keys if key in keys]
        for name, field in side.roles.items():
            others = [key for key in getattr(spec, field) if key not in keys]
            changes[field] = tuple(others + chosen if name == role else others)
    return changed(spec, **changes)
