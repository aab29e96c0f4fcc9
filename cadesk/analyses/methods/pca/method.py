"""The declaration of principal component analysis."""

from collections.abc import Mapping
from typing import ClassVar

from cadesk.analyses.base.method import LEFT_OUT, SUPPLEMENTARY, Context, Side, TableFinder
from cadesk.analyses.base.sources import Description
from cadesk.analyses.constraints.kinds import Explain, Partial, kind_names
from cadesk.analyses.inputs.cases.measurements import label_positions
from cadesk.analyses.inputs.cases.method import SUPPLEMENTARY_OR_LEFT_OUT, WEIGHT, CaseMethod
from cadesk.analyses.methods.pca.description import describe
from cadesk.analyses.methods.pca.levels.choosing import bound, categorical_columns
from cadesk.analyses.methods.pca.levels.scales import category_side
from cadesk.analyses.methods.pca.matrix import matrix_variables, read_products
from cadesk.analyses.methods.pca.options import OPTIONS, RESAMPLING_OPTIONS
from cadesk.analyses.methods.pca.resampling import resample
from cadesk.analyses.methods.pca.solve import read_data, solve
from cadesk.analyses.methods.pca.spec import CONSTRAINT_FIELDS, PcaSpec
from cadesk.analyses.sites.spec import with_links_bound
from cadesk.base.changes import changed
from cadesk.results.parts.resampling import Resampled
from cadesk.results.result import Result
from cadesk.tables.categories import Categories, column_categories, row_categories
from cadesk.tables.table import Table


class PrincipalComponents(CaseMethod[PcaSpec]):
    name = "pca"
    title = "Principal components"
    short_title = "PCA"
    purpose = "Measurements, ratings and categories, or a matrix of correlations"
    page = "pca"
    spec_type = PcaSpec
    constraint_fields = CONSTRAINT_FIELDS
    row_roles = SUPPLEMENTARY_OR_LEFT_OUT
    column_roles: ClassVar[Mapping[str, str]] = {SUPPLEMENTARY: "supplementary_variables"}
    variable_roles = (SUPPLEMENTARY, WEIGHT, LEFT_OUT)
    options = OPTIONS
    resampling_options = RESAMPLING_OPTIONS

    def manual_page(self, spec: PcaSpec, result: Result | None) -> str:
        if spec.has_sets:
            return "sets"
        if any(level != "numeric" for level in spec.levels.values()):
            return "levels"
        return "rda" if spec.constrains_lines else self.page

    def label_positions(self, spec: PcaSpec, table: Table) -> list[int]:
        return label_positions(table, spec.input != "data")

    def bind(self, spec: PcaSpec, table: Table, find_table: TableFinder) -> PcaSpec:
        return with_links_bound(bound(super().bind(spec, table, find_table), table), find_table)

    def sides(self, spec: PcaSpec, table: Table) -> tuple[Side, ...]:
        if categorical_columns(spec, table):
            return (category_side(spec, table),)
        is_matrix = spec.input != "data"

        def active_cases() -> Categories:
            cases = read_data(spec, table).cases
            return cases.named(cases.active)

        def active_variables() -> Categories:
            if is_matrix:
                return read_products(spec, table, self.roles(spec, table)).names
            return read_data(spec, table).variables

        kinds = kind_names(Explain, Partial)
        variables = Side(
            field="column_constraints",
            title="Variables",
            points=1,
            categories=matrix_variables(table) if is_matrix else column_categories(table, table.data_columns),
            active=active_variables,
            kinds=kinds,
        )
        if is_matrix:
            return (variables,)
        cases = Side(
            field="row_constraints",
            title="Cases",
            points=0,
            categories=row_categories(table),
            active=active_cases,
            kinds=kinds,
        )
        return cases, variables

    def solve(self, spec: PcaSpec, context: Context) -> Result:
        result = solve(spec, self.sides(spec, context.table), context, self.roles(spec, context.table))
        return result.of_sites() if spec.transform == "hellinger" else result

    def resample(self, spec: PcaSpec, context: Context) -> Resampled | None:
        if not (spec.permutations or spec.bootstrap):
            return None
        return resample(spec, self.sides(spec, context.table), context)

    def describe(self, spec: PcaSpec, result: Result) -> Description:
        return describe(spec, result)

    def unconstrained(self, spec: PcaSpec) -> PcaSpec:
        return changed(super().unconstrained(spec), select_covariates=False, fitted_variables=None)
