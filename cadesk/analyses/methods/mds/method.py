"""The declaration of distance scaling."""

from dataclasses import replace
from typing import ClassVar

from cadesk.analyses.base.method import LEFT_OUT, Context, TableFinder
from cadesk.analyses.base.options import Choice, Option, Toggle
from cadesk.analyses.base.shared_options import AXES_KEPT, exploring_options
from cadesk.analyses.base.sources import BORG_GROENEN, Description
from cadesk.analyses.base.starts import start_options
from cadesk.analyses.inputs.abundances import describe_preparation
from cadesk.analyses.inputs.cases.measurements import label_positions
from cadesk.analyses.inputs.cases.method import WEIGHT, WEIGHT_KIND, CaseMethod
from cadesk.analyses.inputs.cases.number_options import number_options
from cadesk.analyses.methods.mds.solve import solve
from cadesk.analyses.methods.mds.spec import MdsSpec
from cadesk.analyses.sites.fitted import describe_fitted
from cadesk.analyses.sites.options import abundance_options, fitted_options, shuffle_options
from cadesk.analyses.sites.spec import with_links_bound
from cadesk.results.result import Result
from cadesk.tables.table import Table

_DISTANCES = {
    "euclidean": "Euclidean distances between the rows",
    "chi_square": "chi-square distances between the rows, weighted by their masses",
    "bray_curtis": "Bray–Curtis dissimilarities between the rows",
    "jaccard": "Jaccard distances between the rows, on presence and absence",
    "similarities": "the given similarities, each subtracted from the largest",
    "given": "the given distances",
    "correlations": "the distances √(2 − 2r)",
}


class DistanceScaling(CaseMethod[MdsSpec]):
    name = "mds"
    title = "Distance scaling"
    short_title = "Distance map"
    purpose = "A map of distances, given or computed (MDS)"
    page = "mds"
    spec_type = MdsSpec
    variable_roles = (WEIGHT, LEFT_OUT)
    options: ClassVar[tuple[Option, ...]] = (
        Choice(
            key="distance",
            label="The table holds",
            tip="Measurements give Euclidean distances between rows, and counts chi-square distances.",
            choices=(
                ("euclidean", "Measurements"),
                ("chi_square", "Counts"),
                ("bray_curtis", "Abundances (Bray–Curtis)"),
                ("jaccard", "Presences (Jaccard)"),
                ("given", "Distances"),
                ("similarities", "Similarities"),
                ("correlations", "Correlations"),
            ),
        ),
        Choice(
            key="fit",
            label="Fit",
            tip="Principal coordinates (classical scaling), or least stress from there.",
            choices=(("classical", "Classical"), ("stress", "Least stress")),
        ),
        Choice(
            key="level",
            label="Keep",
            tip="Ratio, interval or ordinal level.",
            choices=(
                ("ratio", "The distances"),
                ("interval", "Their differences"),
                ("ordinal", "Only their order"),
            ),
            shown=lambda spec, _: spec.fit == "stress",
        ),
        *abundance_options(lambda spec: not spec.is_matrix, has_hellinger=True),
        *fitted_options(lambda _: True),
        *shuffle_options(lambda spec: spec.fitted_variables),
        *number_options(lambda spec: spec.is_matrix),
        WEIGHT_KIND,
        *start_options(lambda spec: spec.fit == "stress"),
        replace(AXES_KEPT, tip="The dimensions of the fit, and of its stress."),
        Toggle(
            key="standardise",
            label="Give every variable variance 1",
            shown=lambda spec, _: spec.distance == "euclidean",
        ),
        *exploring_options("Objects"),
    )

    def label_positions(self, spec: MdsSpec, table: Table) -> list[int]:
        return label_positions(table, spec.is_matrix, are_counts=spec.reads_counts)

    def bind(self, spec: MdsSpec, table: Table, find_table: TableFinder) -> MdsSpec:
        return with_links_bound(super().bind(spec, table, find_table), find_table)

    def solve(self, spec: MdsSpec, context: Context) -> Result:
        return solve(spec, context, self.roles(spec, context.table))

    def describe(self, spec: MdsSpec, result: Result) -> Description:
        said = Description()
        describe_preparation(spec, said)
        said.add(f"Classical scaling (principal coordinates) of {_DISTANCES[spec.distance]}.", BORG_GROENEN)
        if spec.fit == "stress":
            said.add(f"From there, stress was minimised by quasi-Newton steps at {spec.level} level.")
        starts = result.statistic("starts")
        if starts > 1:
            said.add(f"The best of {starts:,} starts was kept (seed {spec.seed}).")
        if "supplementary_columns" in result.points:
            said.add("Each column was placed at the weighted average of the rows.")
        describe_fitted(result, said)
        return said
