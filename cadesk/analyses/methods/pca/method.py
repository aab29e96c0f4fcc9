"""The declaration of principal component analysis."""

from collections.abc import Mapping
from typing import ClassVar

from cadesk.analyses.base.method import LEFT_OUT, SUPPLEMENTARY, Context
from cadesk.analyses.base.options import Choice, Option, Toggle
from cadesk.analyses.base.shared_options import AXES_KEPT, exploring_options
from cadesk.analyses.base.sources import BORG_GROENEN, Description
from cadesk.analyses.base.starts import start_options
from cadesk.analyses.inputs.cases.measurements import label_positions
from cadesk.analyses.inputs.cases.method import SUPPLEMENTARY_OR_LEFT_OUT, WEIGHT, WEIGHT_KIND, CaseMethod
from cadesk.analyses.inputs.cases.number_options import number_options
from cadesk.analyses.methods.pca.solve import solve
from cadesk.analyses.methods.pca.spec import PcaSpec
from cadesk.results.parts.rotation import Rotation
from cadesk.results.result import Result
from cadesk.tables.table import Table


class PrincipalComponents(CaseMethod[PcaSpec]):
    name = "pca"
    title = "Principal components"
    short_title = "PCA"
    purpose = "Measurements, or a matrix of correlations"
    page = "pca"
    spec_type = PcaSpec
    row_roles = SUPPLEMENTARY_OR_LEFT_OUT
    column_roles: ClassVar[Mapping[str, str]] = {SUPPLEMENTARY: "supplementary_variables"}
    variable_roles = (SUPPLEMENTARY, WEIGHT, LEFT_OUT)
    options: ClassVar[tuple[Option, ...]] = (
        Choice(
            key="input",
            label="The table holds",
            choices=(
                ("data", "Measurements"),
                ("correlations", "Correlations"),
                ("covariances", "Covariances"),
            ),
        ),
        *number_options(lambda spec: spec.input != "data"),
        WEIGHT_KIND,
        AXES_KEPT,
        Choice(
            key="rotation",
            label="Rotate",
            tip="Turn the axes kept so that each variable loads on few. Promax lets them correlate.",
            choices=((None, "No"), ("varimax", "Varimax"), ("promax", "Promax")),
        ),
        *start_options(lambda spec: spec.rotation and spec.dimensions > 2),
        Toggle(
            key="standardise",
            label="Give every variable variance 1",
            tip="Standardise: analyse correlations, not covariances.",
            shown=lambda spec, _: spec.input != "correlations" or not spec.standardise,
        ),
        *exploring_options("Cases", "Variables"),
    )

    def label_positions(self, spec: PcaSpec, table: Table) -> list[int]:
        return label_positions(table, spec.input != "data")

    def solve(self, spec: PcaSpec, context: Context) -> Result:
        return solve(spec, context, self.roles(spec, context.table))

    def describe(self, spec: PcaSpec, result: Result) -> Description:
        matrix = "correlation" if spec.standardise or spec.input == "correlations" else "covariance"
        said = Description().add(
            f"Principal component analysis of the {matrix} matrix; variances divide by n.", BORG_GROENEN
        )
        if result.part(Rotation):
            said.add(f"{result.dimensions} axes were rotated by varimax with Kaiser normalisation.")
        starts = result.statistic("starts")
        if starts > 1:
            said.add(f"The best of {starts:,} starts was kept (seed {spec.seed}).")
        return said
