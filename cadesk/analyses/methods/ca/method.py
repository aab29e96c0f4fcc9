"""The declaration of correspondence analysis."""

from collections.abc import Collection, Iterable
from functools import partial

from cadesk.analyses.base.method import (
    LEFT_OUT,
    SUPPLEMENTARY,
    CellKey,
    Context,
    Method,
    Side,
    TableFinder,
    listed_roles,
    with_listed_role,
)
from cadesk.analyses.base.options import Cross
from cadesk.analyses.base.sources import Description
from cadesk.analyses.base.weights import require_weight
from cadesk.analyses.constraints.kinds import Explain, Partial, kind_names
from cadesk.analyses.inputs.counts import cells
from cadesk.analyses.inputs.counts.reading import read_counts, side_categories
from cadesk.analyses.inputs.counts.selection import select, table_diagonal
from cadesk.analyses.inputs.counts.totals import find_totals
from cadesk.analyses.methods.ca.description import describe
from cadesk.analyses.methods.ca.fitting import fit
from cadesk.analyses.methods.ca.inference.nesting import nested_test
from cadesk.analyses.methods.ca.inference.resampling import resample
from cadesk.analyses.methods.ca.options import OPTIONS, RESAMPLING_OPTIONS
from cadesk.analyses.methods.ca.sampling import not_individuals
from cadesk.analyses.methods.ca.solve import solve
from cadesk.analyses.methods.ca.sparse import is_sparse, solve_sparse
from cadesk.analyses.methods.ca.spec import (
    CATEGORY_FIELDS,
    CELL_FIELDS,
    CONSTRAINT_FIELDS,
    SIDE_NAMES,
    CaSpec,
)
from cadesk.base.changes import changed, changed_by_name
from cadesk.base.messages import InputError
from cadesk.results.parts.resampling import Resampled
from cadesk.results.parts.tests import NestedTest
from cadesk.results.result import Result
from cadesk.tables.categories import Categories, column_categories
from cadesk.tables.pairing import BY_POSITION, triangle
from cadesk.tables.recognition.row_names import labels_of_counts
from cadesk.tables.table import Table

_ROLE_FIELDS = [{SUPPLEMENTARY: f"supplementary_{name}", LEFT_OUT: f"left_out_{name}"} for name in SIDE_NAMES]


class CorrespondenceAnalysis(Method[CaSpec]):
    name = "ca"
    title = "Correspondence analysis"
    short_title = "Correspondence"
    purpose = "A table of counts, or two variables to cross"
    page = "maps"
    spec_type = CaSpec
    constraint_fields = CONSTRAINT_FIELDS
    variable_roles = (SUPPLEMENTARY, LEFT_OUT)
    cell_states = tuple(CELL_FIELDS)
    cell_region_names = ("diagonal", "upper triangle", "lower triangle")
    options = OPTIONS
    resampling_options = RESAMPLING_OPTIONS

    def label_positions(self, spec: CaSpec, table: Table) -> list[int]:
        return [] if spec.cross else labels_of_counts(table)

    def bind(self, spec: CaSpec, table: Table, find_table: TableFinder) -> CaSpec:
        require_weight(spec.weight_kind, spec.cross.weight if spec.cross else None)
        if spec.cross:
            variable = partial(column_categories(table, table.columns).key, where="“cross”")
            weight = None if spec.cross.weight is None else variable(spec.cross.weight)
            cross = Cross(
                tuple(map(variable, spec.cross.rows)), tuple(map(variable, spec.cross.columns)), weight
            )
            spec = changed(spec, cross=cross)
        rows, columns = side_categories(spec, table)
        changes: dict[str, object] = {}
        for fields in CATEGORY_FIELDS:
            for field, side in zip(fields, (rows, columns), strict=True):
                if labels := getattr(spec, field):
                    changes[field] = tuple(side.key(label, f"“{field}”") for label in labels)
        for field in CELL_FIELDS.values():
            if (pairs := getattr(spec, field)) != "diagonal":
                changes[field] = tuple(
                    (rows.key(r, f"“{field}”"), columns.key(c, f"“{field}”")) for r, c in pairs
                )
        if spec.expected_table is not None:
            if spec.model != "expected":
                raise InputError("The spec has “expected_table”, which needs “model” to be “expected”.")
            changes["expected_table"] = find_table(spec.expected_table).id
        return changed_by_name(spec, changes)

    def sides(self, spec: CaSpec, table: Table) -> tuple[Side, ...]:
        def active(side: int) -> Categories:
            selection = select(spec, table, read_counts(spec, table))
            return selection.counts.sides[side].take(selection.shown[side])

        return tuple(
            Side(
                CONSTRAINT_FIELDS[at],
                name.title(),
                at,
                categories,
                partial(active, at),
                kind_names(Explain, Partial),
            )
            for at, (name, categories) in enumerate(
                zip(SIDE_NAMES, side_categories(spec, table), strict=True)
            )
        )

    def solve(self, spec: CaSpec, context: Context) -> Result:
        if is_sparse(spec, context.table):
            return solve_sparse(spec, context)
        return solve(spec, self.sides(spec, context.table), context)

    def resample(self, spec: CaSpec, context: Context) -> Resampled | None:
        if not (spec.permutations or spec.bootstrap):
            return None
        return resample(spec, self.sides(spec, context.table), context)

    def nested_test(self, spec: CaSpec, other: CaSpec, context: Context) -> NestedTest | None:
        if is_sparse(spec, context.table) or is_sparse(other, context.table):
            return None
        # What the table holds is one fact, whichever of the two it was said of.
        sampling = (
            spec.sampling
            or other.sampling
            or ("units" if not_individuals(spec) or not_individuals(other) else None)
        )
        first, second = (
            fit(changed(one, sampling=sampling), self.sides(one, context.table), context)
            for one in (spec, other)
        )
        return nested_test(first, second, context.progress)

    def roles(self, spec: CaSpec, table: Table) -> dict[str, str]:
        return listed_roles(spec, _ROLE_FIELDS[0]) | listed_roles(spec, _ROLE_FIELDS[1])

    def with_role(self, spec: CaSpec, table: Table, keys: Collection[str], role: str | None) -> CaSpec:
        for fields, side in zip(_ROLE_FIELDS, side_categories(spec, table), strict=True):
            spec = with_listed_role(spec, fields, side.take(side.mask(keys)).keys, role)
        return spec

    def used_columns(self, spec: CaSpec, table: Table) -> set[str]:
        if spec.cross is None:
            return super().used_columns(spec, table)
        return {*spec.cross.rows, *spec.cross.columns, spec.cross.weight or ""}

    def describe(self, spec: CaSpec, result: Result) -> Description:
        return describe(spec, result)

    def reads_counts(self, spec: CaSpec) -> bool:
        return spec.cross is None

    def unconstrained(self, spec: CaSpec) -> CaSpec:
        return changed(super().unconstrained(spec), residual=None)

    def transposed(self, spec: CaSpec) -> CaSpec:
        changes = {"residual": {"rows": "columns", "columns": "rows"}.get(spec.residual or "", spec.residual)}
        for for_rows, for_columns in (*CATEGORY_FIELDS, CONSTRAINT_FIELDS):
            changes |= {for_rows: getattr(spec, for_columns), for_columns: getattr(spec, for_rows)}
        for field in ("cluster", "compare_points"):
            changes[field] = {"rows": "columns", "columns": "rows"}.get(getattr(spec, field))
        spec = changed_by_name(spec, changes)
        if spec.cross:
            spec = changed(spec, cross=Cross(spec.cross.columns, spec.cross.rows, spec.cross.weight))
        for field in CELL_FIELDS.values():
            if (pairs := getattr(spec, field)) != "diagonal":
                spec = changed_by_name(spec, {field: tuple((column, row) for row, column in pairs)})
        return spec

    def cell_marks(self, spec: CaSpec, table: Table) -> dict[CellKey, str]:
        return cells.marks(
            spec, self.cell_region(spec, table, "diagonal")[0] if spec.excluded_cells == "diagonal" else ()
        )

    def with_cell_marks(
        self, spec: CaSpec, table: Table, chosen: Iterable[CellKey], state: str | None
    ) -> CaSpec:
        return cells.with_marks(spec, {**self.cell_marks(spec, table), **dict.fromkeys(chosen, state)})

    def cell_region(self, spec: CaSpec, table: Table, name: str) -> tuple[list[CellKey], str]:
        counts = read_counts(spec, table)
        pairs = table_diagonal(counts, find_totals(spec, counts)[0])
        chosen = pairs.cells if name == "diagonal" else triangle(pairs, upper=name == "upper triangle")
        return chosen, "" if pairs.by_label else BY_POSITION

    def state_of_empty_cells(self, spec: CaSpec) -> str | None:
        return "missing" if spec.empty_cells == "excluded" else None
