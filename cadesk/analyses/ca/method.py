"""The declaration of correspondence analysis."""

from collections.abc import Collection, Iterable
from functools import partial
from typing import ClassVar

from cadesk.analyses.ca import cells
from cadesk.analyses.ca.counts import read_counts, side_categories
from cadesk.analyses.ca.resampling import resample
from cadesk.analyses.ca.selection import select, table_diagonal
from cadesk.analyses.ca.sheets import table_sheets
from cadesk.analyses.ca.solve import solve
from cadesk.analyses.ca.sparse import is_sparse, solve_sparse
from cadesk.analyses.ca.spec import CATEGORY_FIELDS, CELL_FIELDS, CONSTRAINT_FIELDS, SIDE_NAMES, CaSpec
from cadesk.analyses.ca.totals import find_totals
from cadesk.analyses.constraints.kinds import Explain, Partial, axis_of, kind_names
from cadesk.analyses.details import Resampled
from cadesk.analyses.method import (
    LEFT_OUT,
    MAX_DIMENSIONS,
    MAX_REPLICATES,
    SUPPLEMENTARY,
    CellKey,
    Context,
    Method,
    Side,
    TableFinder,
    changed,
    listed_roles,
    with_listed_role,
)
from cadesk.analyses.options import Choice, Count, Cross, Crossing, LinkedTable, Option, Subset, Toggle
from cadesk.analyses.result import Result
from cadesk.analyses.shared_options import AXES_KEPT, BOOTSTRAP, SEED, exploring_options
from cadesk.analyses.sheet import SheetMaker
from cadesk.analyses.sheets import common_sheets
from cadesk.tables.categories import Categories, column_categories
from cadesk.tables.messages import InputError
from cadesk.tables.pairing import BY_POSITION, triangle
from cadesk.tables.table import Table

_ROLE_FIELDS = [{SUPPLEMENTARY: f"supplementary_{name}", LEFT_OUT: f"left_out_{name}"} for name in SIDE_NAMES]


def _constraints(spec: CaSpec) -> list:
    return [constraint for constraint in spec.row_constraints + spec.column_constraints if constraint.enabled]


def _can_refill(spec: CaSpec, result: Result | None) -> bool:
    has_gaps = result is not None and result.cells is not None and not result.cells.included.all()
    return bool(spec.reconstitution_order) or (has_gaps and spec.model == "independence")


class CorrespondenceAnalysis(Method[CaSpec]):
    name = "ca"
    title = "Correspondence analysis"
    short_title = "Correspondence"
    purpose = "A table of counts, or two variables to cross"
    page = "maps"
    spec_type = CaSpec
    references = (
        "Böckenholt, U. & Takane, Y. Linear constraints in correspondence analysis. In M. Greenacre & "
        "J. Blasius (Eds.), Correspondence Analysis in the Social Sciences, chapter 5.",
        "Borg, I. & Groenen, P. Modern Multidimensional Scaling, chapter 24.",
        "De Leeuw, J. & Van der Heijden, P. Correspondence analysis of incomplete contingency tables.",
    )
    constraint_fields = CONSTRAINT_FIELDS
    variable_roles = (SUPPLEMENTARY, LEFT_OUT)
    cell_states = tuple(CELL_FIELDS)
    cell_region_names = ("diagonal", "upper triangle", "lower triangle")
    options: ClassVar[tuple[Option, ...]] = (
        Choice(
            key="residual",
            label="Show",
            tip="What fits the constraints, or what one side’s constraints miss.",
            choices=(
                (None, "What fits"),
                ("rows", "Residual of rows"),
                ("columns", "Residual of columns"),
                ("both", "Residual of both"),
            ),
            shown=lambda spec, _: bool(spec.residual or _constraints(spec)),
        ),
        Choice(
            key="fit",
            label="Fit axes",
            tip="Sequential or simultaneous fitting of constraints that hold on one axis.",
            choices=(("sequential", "One after another"), ("simultaneous", "All together")),
            shown=lambda spec, _: any(map(axis_of, _constraints(spec))),
        ),
        Crossing(key="cross", label="Counts", tip="Use the table as it is, or cross-tabulate cases."),
        AXES_KEPT,
        Choice(
            key="model",
            label="Model",
            tip="The model whose residuals are mapped. Ordinary correspondence analysis uses independence.",
            choices=(
                ("independence", "Independence"),
                ("symmetry", "Symmetry"),
                ("quasi_symmetry", "Quasi-symmetry"),
                ("expected", "My expected counts"),
            ),
        ),
        LinkedTable(key="expected_table", label="Expected", shown=lambda spec, _: spec.model == "expected"),
        Choice(
            key="empty_cells",
            label="Empty cells",
            tip="Unknown cells are excluded, and the rest is compared with quasi-independence.",
            choices=((None, "Ask me"), ("zero", "Are zeros"), ("excluded", "Are unknown")),
            shown=lambda spec, _: spec.empty_cells is not None,
        ),
        Count(
            key="reconstitution_order",
            label="Fill gaps from",
            tip="Reconstitution of order h. With 0 axes, excluded cells are filled from quasi-independence.",
            least=0,
            most=MAX_DIMENSIONS,
            suffix=" axes",
            shown=_can_refill,
        ),
        Choice(
            key="totals",
            label="Totals",
            choices=(("detect", "Find and leave out"), ("keep", "Treat as data")),
            shown=lambda spec, _: spec.totals == "keep",
        ),
        Subset(
            key="subset_rows",
            label="Rows mapped",
            side=0,
            is_minor=True,
            tip="Subset analysis: margins stay as they are.",
        ),
        Subset(
            key="subset_columns",
            label="Columns mapped",
            side=1,
            is_minor=True,
            tip="Subset analysis: margins stay as they are.",
        ),
        *exploring_options("Rows", "Columns"),
    )
    resampling_options: ClassVar[tuple[Option, ...]] = (
        Choice(
            key="sampling",
            is_required=True,
            label="The table holds",
            tip="Counts of independent individuals are drawn again. Sampling units are permuted or drawn whole.",
            choices=(
                (None, "Choose…"),
                ("counts", "Counted individuals"),
                ("units", "A row per site or unit"),
            ),
        ),
        Count(
            key="permutations",
            usual=999,
            label="Random tables",
            tip="Monte Carlo tables or permutations; 0 for none.",
            least=0,
            most=MAX_REPLICATES,
        ),
        BOOTSTRAP,
        SEED,
        Toggle(key="test_parts", label="Also test each axis and covariate"),
    )

    def label_positions(self, spec: CaSpec, table: Table) -> list[int]:
        if spec.cross:
            return []
        return [table.position(column) for column in table.label_columns] or [0]

    def bind(self, spec: CaSpec, table: Table, find_table: TableFinder) -> CaSpec:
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
        return changed(spec, **changes)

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

    def roles(self, spec: CaSpec, table: Table) -> dict[str, str]:
        return listed_roles(spec, _ROLE_FIELDS[0]) | listed_roles(spec, _ROLE_FIELDS[1])

    def with_role(self, spec: CaSpec, table: Table, keys: Collection[str], role: str | None) -> CaSpec:
        for fields, side in zip(_ROLE_FIELDS, side_categories(spec, table), strict=True):
            spec = with_listed_role(spec, fields, side.take(side.mask(keys)).keys, role)
        return spec

    def sheets(self, result: Result) -> dict[str, SheetMaker]:
        return common_sheets(result) | (table_sheets(result) if result.cells else {})

    def describe(self, spec: CaSpec) -> str:
        text = "Correspondence analysis: a singular value decomposition of the standardised residuals."
        if spec.empty_cells == "excluded" or any(getattr(spec, field) for field in CELL_FIELDS.values()):
            text += " Excluded cells did not enter the fit (De Leeuw & Van der Heijden)."
        if _constraints(spec):
            text += " The scores were restricted by the constraints listed (Böckenholt & Takane)."
        return text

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
        spec = changed(spec, **changes)
        if spec.cross:
            spec = changed(spec, cross=Cross(spec.cross.columns, spec.cross.rows, spec.cross.weight))
        for field in CELL_FIELDS.values():
            if (pairs := getattr(spec, field)) != "diagonal":
                spec = changed(spec, **{field: tuple((column, row) for row, column in pairs)})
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
