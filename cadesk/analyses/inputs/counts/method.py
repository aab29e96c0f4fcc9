"""What the declarations of the methods for counts have in common."""

from collections.abc import Collection, Mapping
from typing import ClassVar, TypeVar

from cadesk.analyses.base.method import LEFT_OUT, Method, TableFinder, listed_roles, with_listed_role
from cadesk.analyses.base.options import Choice, Crossing
from cadesk.analyses.inputs.counts.reading import side_categories
from cadesk.analyses.inputs.counts.spec import CountSpec
from cadesk.analyses.inputs.respondents.binding import bound_cross
from cadesk.base.changes import changed, changed_by_name
from cadesk.base.messages import InputError
from cadesk.results.points import SIDE_NAMES
from cadesk.tables.recognition.row_names import labels_of_counts
from cadesk.tables.table import Table

CountSpecT = TypeVar("CountSpecT", bound=CountSpec)

CROSSING = Crossing(key="cross", label="Counts", tip="Use the table as it is, or cross-tabulate cases.")
EMPTY_CELLS = Choice(
    key="empty_cells",
    label="Empty cells",
    tip="Unknown cells are excluded, and the rest is compared with quasi-independence.",
    choices=((None, "Ask me"), ("zero", "Are zeros"), ("excluded", "Are unknown")),
    shown=lambda spec, _: spec.empty_cells is not None,
)
TOTALS = Choice(
    key="totals",
    label="Totals",
    choices=(("detect", "Find and leave out"), ("keep", "Treat as data")),
    shown=lambda spec, _: spec.totals == "keep",
)
COUNT_OPTIONS = (CROSSING, EMPTY_CELLS, TOTALS)

_OTHER_SIDE: dict[object, str] = {"rows": "columns", "columns": "rows"}


class CountMethod(Method[CountSpecT]):
    """`line_roles` maps a role to the stem of the two spec keys that list who has it.

    `line_lists` has the stems of all such pairs of keys, and `side_choices` the keys that name a side.
    """

    line_roles: ClassVar[Mapping[str, str]] = {LEFT_OUT: "left_out"}
    line_lists: ClassVar[tuple[str, ...]] = ("left_out",)
    side_choices: ClassVar[tuple[str, ...]] = ("cluster", "compare_points")
    variable_roles: ClassVar[tuple[str, ...]] = (LEFT_OUT,)

    def label_positions(self, spec: CountSpecT, table: Table) -> list[int]:
        return [] if spec.cross else labels_of_counts(table)

    def bind(self, spec: CountSpecT, table: Table, find_table: TableFinder) -> CountSpecT:
        if spec.cross:
            spec = changed(spec, cross=bound_cross(spec.cross, table))
        changes = {}
        for name, categories in zip(SIDE_NAMES, side_categories(spec, table), strict=True):
            for key in (f"{stem}_{name}" for stem in self.line_lists):
                if labels := getattr(spec, key):
                    changes[key] = tuple(categories.key(label, f"“{key}”") for label in labels)
        return changed_by_name(spec, changes)

    def roles(self, spec: CountSpecT, table: Table) -> dict[str, str]:
        return listed_roles(spec, self._role_keys(0)) | listed_roles(spec, self._role_keys(1))

    def with_role(
        self, spec: CountSpecT, table: Table, keys: Collection[str], role: str | None
    ) -> CountSpecT:
        if role not in (None, *self.line_roles):
            raise InputError(f"In this analysis, a row or column cannot be made {role}.")
        for side, categories in enumerate(side_categories(spec, table)):
            chosen = categories.take(categories.mask(keys)).keys
            spec = with_listed_role(spec, self._role_keys(side), chosen, role)
        return spec

    def used_columns(self, spec: CountSpecT, table: Table) -> set[str]:
        if spec.cross is None:
            return super().used_columns(spec, table)
        return {*spec.cross.variables, *spec.cross.filter}

    def reads_counts(self, spec: CountSpecT) -> bool:
        return spec.cross is None

    def transposed(self, spec: CountSpecT) -> CountSpecT:
        changes: dict[str, object] = {}
        for stem in self.line_lists:
            changes[f"{stem}_rows"] = getattr(spec, f"{stem}_columns")
            changes[f"{stem}_columns"] = getattr(spec, f"{stem}_rows")
        for key in self.side_choices:
            side = getattr(spec, key)
            changes[key] = _OTHER_SIDE.get(side, side)
        if spec.cross:
            changes["cross"] = spec.cross.transposed()
        return changed_by_name(spec, changes)

    def _role_keys(self, side: int) -> dict[str, str]:
        return {role: f"{stem}_{SIDE_NAMES[side]}" for role, stem in self.line_roles.items()}
