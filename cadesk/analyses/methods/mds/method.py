"""The declaration of distance scaling."""

from dataclasses import replace
from typing import ClassVar

from cadesk.analyses.base.method import LEFT_OUT, Context
from cadesk.analyses.base.options import Choice, Option, Toggle
from cadesk.analyses.base.shared_options import AXES_KEPT, exploring_options
from cadesk.analyses.base.sources import BORG_GROENEN, Description
from cadesk.analyses.base.starts import start_options
from cadesk.analyses.inputs.cases.measurements import label_positions
from cadesk.analyses.inputs.cases.method import WEIGHT, WEIGHT_KIND, CaseMethod
from cadesk.analyses.inputs.cases.number_options import number_options
from cadesk.analyses.methods.mds.solve import solve
from cadesk.analyses.methods.mds.spec import MdsSpec
from cadesk.results.result import Result
from cadesk.tables.table import Table

_DISTANCES = {
    "euclidean": "Euclidean distances between the rows",
    "chi_square": "chi-square distances between the rows, weighted by their masses",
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
                ("given", "Distances"),
                ("correlations", "Correlations"),
            ),
        ),
        Choice(
            key="fit",
            label="Fit",
            tip="Principal coordinates (classical scaling), or majorization from there.",
            choices=(("classical", "Classical"), ("stress", "Least stress")),
        ),
        Choice(
            key="level",
            label="Keep",
            tip="Ratio or ordinal level.",
            choices=(("ratio", "The distances"), ("ordinal", "Only their order")),
            shown=lambda spec, _: spec.fit == "stress",
        ),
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
        return label_positions(table, spec.is_matrix, are_counts=spec.distance == "chi_square")

    def solve(self, spec: MdsSpec, context: Context) -> Result:
        return solve(spec, context, self.roles(spec, context.table))

    def describe(self, spec: MdsSpec, result: Result) -> Description:
        said = Description().add(
            f"Classical scaling (principal coordinates) of {_DISTANCES[spec.distance]}.", BORG_GROENEN
        )
        if spec.fit == "stress":
            said.add(f"From there, stress was minimised by majorization at {spec.level} level.")
        starts = result.statistic("starts")
        if starts > 1:
            said.add(f"The best of {starts:,} starts was kept (seed {spec.seed}).")
        return said
