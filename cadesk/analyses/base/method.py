"""How a method is declared. The window, the command line and the project file know methods only by this."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import field, replace
from typing import Annotated, Any, ClassVar, Generic, Literal, TypeVar

import msgspec

from cadesk.analyses.base.options import Option
from cadesk.analyses.base.overlay import with_overlay
from cadesk.analyses.base.sketch import ShowSketch, no_sketch
from cadesk.analyses.base.sources import Description
from cadesk.base.changes import changed_by_name
from cadesk.base.messages import InputError
from cadesk.base.progress import Progress, no_progress
from cadesk.base.records import record
from cadesk.results.core_tables import result_sheets
from cadesk.results.parts.resampling import Resampled
from cadesk.results.parts.tests import NestedTest
from cadesk.results.points import Points
from cadesk.results.result import Result
from cadesk.results.sheet import SheetMaker
from cadesk.tables.categories import Categories
from cadesk.tables.table import Table

MAX_DIMENSIONS = 100
MAX_CLUSTERS = 12
MAX_REPLICATES = 99_999

SUPPLEMENTARY = "supplementary"
LEFT_OUT = "left out"

Replicates = Annotated[int, msgspec.Meta(ge=0, le=MAX_REPLICATES)]
Seed = Annotated[int, msgspec.Meta(ge=0)]
CellKey = tuple[str, str]
TableFinder = Callable[[str], Table]


class Spec(msgspec.Struct, frozen=True, kw_only=True, forbid_unknown_fields=True, omit_defaults=True):
    """The settings of one analysis. People write it with labels; once bound, it holds stable keys."""

    method: str
    dimensions: Annotated[int, msgspec.Meta(ge=1)] = 2
    compare_with: str | None = None
    compare_points: Literal["rows", "columns"] | None = None
    procrustes: Literal["rotation", "similarity"] | None = None
    cluster: Literal["rows", "columns"] | None = None
    clusters: Annotated[int, msgspec.Meta(ge=2, le=MAX_CLUSTERS)] | None = 3  # None for as suggested
    consolidate: bool = False
    cluster_axes: Literal["all", "kept"] = "all"


_Value = TypeVar("_Value")
SpecT = TypeVar("SpecT", bound=Spec)


@record
class Other:
    """Another analysis of the project."""

    name: str
    spec: Spec
    table: str
    score_columns: Mapping[str, str] = field(default_factory=dict)


@record(kw_only=True)
class Solved:
    """What `compare_with` names. `is_own` means a rival that is the analysis itself."""

    name: str
    beside: str  # the name of the analysis that it is compared with
    result: Result
    is_same_table: bool
    is_own: bool


@record
class Context:
    """`score_columns` names, by a column's key, the scores of this analysis that were added to the table."""

    table: Table
    tables: Mapping[str, Table]
    progress: Progress = no_progress
    others: Mapping[str, Other] = field(default_factory=dict)
    score_columns: Mapping[str, str] = field(default_factory=dict)
    show_sketch: ShowSketch = no_sketch
    _memory: dict[object, Any] = field(default_factory=dict)

    def watched(self, progress: Progress) -> "Context":
        return replace(self, progress=progress)

    def remembered(self, key: object, make: Callable[[], _Value]) -> _Value:
        """The last costly step is kept, for the solutions that differ only in their constraints."""
        full_key = (self.table, key)
        found = self._memory.get(full_key)
        if found is None:
            self._memory.clear()
            found = self._memory[full_key] = make()
        return found

    def linked(self, table_id: str, purpose: str) -> Table:
        if table_id not in self.tables:
            raise InputError(f"The table of {purpose} is no longer in the project. Choose another, or undo.")
        return self.tables[table_id]


@record
class Side:
    """Categories that can take constraints, kept in the spec under `field`.

    `active` gives those that take part, which costs a look at the data. `points` is their side in the
    result, `kinds` the constraints that they take, and `variables` what they are the categories of.
    """

    field: str
    title: str
    points: int
    categories: Categories
    active: Callable[[], Categories]
    kinds: tuple[str, ...]
    scored: Callable[[Result], Points] | None = None  # their scores, if they are no side of the result
    takes_one_axis: bool = True  # whether a constraint may hold on a single axis
    variables: Categories | None = None
    axis_noun: str = "axis"
    shares_labels: bool = False  # with the other side, as in a square table

    def points_in(self, result: Result) -> Points:
        points = self.scored(result) if self.scored else result.side(self.points)
        assert points is not None
        return points

    def active_or_all(self) -> Categories:
        """While the data are at fault, there is no telling which take part."""
        try:
            return self.active()
        except InputError:
            return self.categories


class Method(ABC, Generic[SpecT]):
    name: ClassVar[str]
    title: ClassVar[str]
    short_title: ClassVar[str]  # what a new analysis is called
    purpose: ClassVar[str]
    page: ClassVar[str]  # of the manual
    options: ClassVar[tuple[Option, ...]]
    resampling_options: ClassVar[tuple[Option, ...]] = ()
    constraint_fields: ClassVar[tuple[str, ...]] = ()
    variable_roles: ClassVar[tuple[str, ...]] = ()  # beside being active
    cell_states: ClassVar[tuple[str, ...]] = ()  # the last is the one that a click on a cell gives
    cell_region_names: ClassVar[tuple[str, ...]] = ()
    asks_about_orders: ClassVar[bool] = False  # of all its categories, and not only of constrained ones
    spec_type: type[SpecT]

    def new_spec(self) -> SpecT:
        """What the window starts with."""
        return self.spec_type(method=self.name)

    def manual_page(self, spec: SpecT, result: Result | None) -> str:
        """Some settings of a method have a page of their own."""
        return self.page

    @abstractmethod
    def label_positions(self, spec: SpecT, table: Table) -> list[int]:
        """The columns that name the rows when a spec has no `labels`."""

    def arranged(self, spec: SpecT, table: Table) -> tuple[SpecT, Table]:
        """What a public spec says about the table itself, moved from the one to the other."""
        return spec, table

    @abstractmethod
    def bind(self, spec: SpecT, table: Table, find_table: TableFinder) -> SpecT:
        """The spec with its labels turned into keys, constraints apart."""

    def sides(self, spec: SpecT, table: Table) -> tuple[Side, ...]:
        return ()

    @abstractmethod
    def solve(self, spec: SpecT, context: Context) -> Result: ...

    def resample(self, spec: SpecT, context: Context) -> Resampled | None:
        """None if the spec asks for no resampling."""
        return None

    def compared(self, spec: SpecT, result: Result, other: Solved) -> Result:
        """The result with another solution beside it."""
        return with_overlay(
            result, other.beside, other.name, other.result, spec.compare_points, spec.procrustes
        )

    def nested_test(self, spec: SpecT, other: SpecT, context: Context) -> NestedTest | None:
        """Of one spec's constraints against the other's, where one set contains the other."""
        return None

    def sheets(self, result: Result) -> dict[str, SheetMaker]:
        """The result tables by title, each made only when it is looked at."""
        return result_sheets(result)

    @abstractmethod
    def describe(self, spec: SpecT, result: Result) -> Description: ...

    @abstractmethod
    def roles(self, spec: SpecT, table: Table) -> dict[str, str]:
        """By key, the role of each row, column or category that is not active."""

    @abstractmethod
    def with_role(self, spec: SpecT, table: Table, keys: Collection[str], role: str | None) -> SpecT:
        """The spec with these given a role, or made active by None."""

    def used_columns(self, spec: SpecT, table: Table) -> set[str]:
        """The keys of the table's columns that play any part."""
        roles = self.roles(spec, table)
        return {column.key for column in table.data_columns if roles.get(column.key) != LEFT_OUT}

    def rivals(self, spec: SpecT) -> dict[str, tuple[str, SpecT]]:
        """Variants that `compare_with` can name: by key, a title and a spec."""
        return {}

    def reads_counts(self, spec: SpecT) -> bool:
        """Whether every data cell must be a count."""
        return False

    def transposed(self, spec: SpecT) -> SpecT:
        """The spec that means the same with rows and columns swapped."""
        return spec

    def unconstrained(self, spec: SpecT) -> SpecT:
        return changed_by_name(spec, dict.fromkeys(self.constraint_fields, ()))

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


def listed_roles(spec: Spec, fields: Mapping[str, str]) -> dict[str, str]:
    """`fields` maps a role to the spec key that lists who has it."""
    return {key: role for role, name in fields.items() for key in getattr(spec, name)}


def with_listed_role(spec: SpecT, fields: Mapping[str, str], keys: Sequence[str], role: str | None) -> SpecT:
    chosen = set(keys)
    lists = {name: tuple(key for key in getattr(spec, name) if key not in chosen) for name in fields.values()}
    if role is not None and role in fields:
        lists[fields[role]] += tuple(keys)
    return changed_by_name(spec, lists)
