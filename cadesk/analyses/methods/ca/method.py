"""The declaration of correspondence analysis."""

from collections.abc import Iterable, Mapping
from functools import partial
from typing import ClassVar

from cadesk.analyses.base.method import (
    LEFT_OUT,
    SUPPLEMENTARY,
    CellKey,
    Context,
    Side,
    TableFinder,
)
from cadesk.analyses.base.sources import Description
from cadesk.analyses.base.weights import require_weight
from cadesk.analyses.constraints.kinds import Explain, Partial, kind_names
from cadesk.analyses.inputs.counts.method import CountMethod
from cadesk.analyses.inputs.counts.reading import read_counts, side_categories
from cadesk.analyses.inputs.counts.selection import select, table_diagonal
from cadesk.analyses.inputs.counts.totals import find_totals
from cadesk.analyses.inputs.respondents.binding import bound_change
from cadesk.analyses.methods.ca import cells
from cadesk.analyses.methods.ca.description import describe
from cadesk.analyses.methods.ca.detrended import solve_detrended
from cadesk.analyses.methods.ca.fitting import fit
from cadesk.analyses.methods.ca.inference.nesting import nested_test
from cadesk.analyses.methods.ca.inference.resampling import resample
from cadesk.analyses.methods.ca.options import OPTIONS, RESAMPLING_OPTIONS
from cadesk.analyses.methods.ca.sampling import not_individuals
from cadesk.analyses.methods.ca.solve import solve
from cadesk.analyses.methods.ca.sparse import is_sparse, solve_sparse
from cadesk.analyses.methods.ca.spec import CELL_FIELDS, CONSTRAINT_FIELDS, CaSpec
from cadesk.analyses.methods.ca.square import share_labels, square_kinds
from cadesk.analyses.sites.fitted import with_fitted_variables
from cadesk.analyses.sites.options import are_sites
from cadesk.analyses.sites.spec import with_links_bound
from cadesk.base.changes import changed
from cadesk.base.messages import InputError
from cadesk.results.parts.resampling import Resampled
from cadesk.results.parts.tests import NestedTest
from cadesk.results.points import SIDE_NAMES
from cadesk.results.result import Result
from cadesk.tables.categories import Categories
from cadesk.tables.pairing import BY_POSITION, triangle
from cadesk.tables.table import Table


class CorrespondenceAnalysis(CountMethod[CaSpec]):
    name = "ca"
    title = "Correspondence analysis"
    short_title = "Correspondence"
    purpose = "A table of counts, or two variables to cross"
    page = "ca"
    spec_type = CaSpec
    constraint_fields = CONSTRAINT_FIELDS
    line_roles: ClassVar[Mapping[str, str]] = {SUPPLEMENTARY: "supplementary", LEFT_OUT: "left_out"}
    line_lists = ("supplementary", "left_out", "subset")
    side_choices = (*CountMethod.side_choices, "residual", "predict")
    variable_roles = (SUPPLEMENTARY, LEFT_OUT)
    cell_states = tuple(CELL_FIELDS)
    cell_region_names = ("diagonal", "upper triangle", "lower triangle")
    options = OPTIONS
    resampling_options = RESAMPLING_OPTIONS

    def manual_page(self, spec: CaSpec, result: Result | None) -> str:
        if spec.change:
            return "change"
        if spec.is_detrended:
            return "sites#the-arch-and-detrending"
        if are_sites(result):
            return "sites"
        if any(one.enabled for one in spec.row_constraints + spec.column_constraints):
            return "constraints"
        if spec.marked_cells() or spec.excludes_diagonal() or spec.model != "independence":
            return "incomplete"
        return "surveys" if spec.cross else self.page

    def bind(self, spec: CaSpec, table: Table, find_table: TableFinder) -> CaSpec:
        require_weight(spec.weight_kind, spec.cross.weight if spec.cross else None)
        spec = super().bind(spec, table, find_table)
        spec = with_links_bound(spec, find_table)
        spec = cells.bound(spec, *side_categories(spec, table))
        if spec.start_table is not None:
            if not spec.reconstitution_order:
                raise InputError("The spec has “start_table”, which needs a “reconstitution_order”.")
            spec = changed(spec, start_table=find_table(spec.start_table).id)
        if spec.change:
            spec = changed(spec, change=bound_change(spec.change, table, find_table))
        if spec.expected_table is None:
            return spec
        if spec.model != "expected":
            raise InputError("The spec has “expected_table”, which needs “model” to be “expected”.")
        return changed(spec, expected_table=find_table(spec.expected_table).id)

    def sides(self, spec: CaSpec, table: Table) -> tuple[Side, ...]:
        def active(side: int) -> Categories:
            selection = select(spec, table)
            return selection.counts.sides[side].take(selection.shown[side])

        everyone = side_categories(spec, table)
        return tuple(
            Side(
                field=CONSTRAINT_FIELDS[at],
                title=SIDE_NAMES[at].title(),
                points=at,
                categories=categories,
                active=partial(active, at),
                kinds=kind_names(Explain, Partial) + square_kinds(everyone),
                shares_labels=share_labels(everyone),
            )
            for at, categories in enumerate(everyone)
        )

    def solve(self, spec: CaSpec, context: Context) -> Result:
        if is_sparse(spec, context.table):
            result = solve_sparse(spec, context)
        elif spec.is_detrended:
            result = solve_detrended(spec, context)
        else:
            result = solve(spec, self.sides(spec, context.table), context)
        if spec.sampling == "units" and not spec.column_constraints:
            result = result.of_sites()
        return with_fitted_variables(result, spec, context)

    def resample(self, spec: CaSpec, context: Context) -> Resampled | None:
        if not (spec.permutations or spec.bootstrap):
            return None
        if spec.is_detrended:
            return Resampled(notes=("Detrended axes have no tests or confidence regions.",))
        return resample(spec, self.sides(spec, context.table), context)

    def nested_test(self, spec: CaSpec, other: CaSpec, context: Context) -> NestedTest | None:
        if any(one.is_detrended or is_sparse(one, context.table) for one in (spec, other)):
            return None
        # What the table holds is one fact, whichever of the two it was said of.
        sampling = spec.sampling or other.sampling
        if sampling is None and (not_individuals(spec) or not_individuals(other)):
            sampling = "units"
        first = fit(changed(spec, sampling=sampling), self.sides(spec, context.table), context)
        second = fit(changed(other, sampling=sampling), self.sides(other, context.table), context)
        return nested_test(first, second, context.progress)

    def describe(self, spec: CaSpec, result: Result) -> Description:
        return describe(spec, result)

    def unconstrained(self, spec: CaSpec) -> CaSpec:
        return changed(
            super().unconstrained(spec),
            residual=None,
            detrend=False,
            select_covariates=False,
            fitted_variables=None,
        )

    def transposed(self, spec: CaSpec) -> CaSpec:
        spec = changed(spec, row_constraints=spec.column_constraints, column_constraints=spec.row_constraints)
        return cells.transposed(super().transposed(spec))

    def cell_marks(self, spec: CaSpec, table: Table) -> dict[CellKey, str]:
        diagonal = self.cell_region(spec, table, "diagonal")[0] if spec.excludes_diagonal() else ()
        return cells.marks(spec, diagonal)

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
