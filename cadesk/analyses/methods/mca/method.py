"""The declaration of multiple correspondence analysis."""

from collections.abc import Collection, Mapping
from typing import ClassVar

from cadesk.analyses.base import sources
from cadesk.analyses.base.method import (
    LEFT_OUT,
    SUPPLEMENTARY,
    Context,
    Side,
    TableFinder,
    listed_roles,
    with_listed_role,
)
from cadesk.analyses.base.options import Choice, Option
from cadesk.analyses.base.shared_options import AXES_KEPT, BOOTSTRAP, SEED, exploring_options
from cadesk.analyses.base.sources import Description
from cadesk.analyses.constraints.kinds import Explain, Link, Partial, SameScale, kind_names
from cadesk.analyses.inputs.cases.coding import every_category
from cadesk.analyses.inputs.cases.method import (
    FILTER,
    SUPPLEMENTARY_OR_LEFT_OUT,
    VARIABLES,
    WEIGHT,
    WEIGHT_KIND,
    AnswerMethod,
)
from cadesk.analyses.methods.mca.fitting import coded
from cadesk.analyses.methods.mca.inertias import AMOUNTS, NAMES
from cadesk.analyses.methods.mca.resampling import resample
from cadesk.analyses.methods.mca.solve import solve
from cadesk.analyses.methods.mca.spec import McaSpec
from cadesk.base.changes import changed
from cadesk.base.messages import InputError
from cadesk.results.parts.case_data import CaseData
from cadesk.results.parts.resampling import Resampled
from cadesk.results.result import Result
from cadesk.tables.categories import Categories, column_categories
from cadesk.tables.table import Table

SUPPLEMENTARY_NUMBER = "supplementary number"
_MISSING = {
    "passive": "Missing answers were passive: each case was placed by the answers that it gave.",
    "category": "Missing answers formed a category in each variable.",
}
_CATEGORY_ROLES = {LEFT_OUT: "excluded_categories"}


class MultipleCorrespondenceAnalysis(AnswerMethod[McaSpec]):
    name = "mca"
    title = "Multiple correspondence analysis"
    short_title = "MCA"
    purpose = "Cases by categorical variables: surveys, rankings, histories"
    page = "mca"
    spec_type = McaSpec
    row_roles = SUPPLEMENTARY_OR_LEFT_OUT
    column_roles: ClassVar[Mapping[str, str]] = {
        SUPPLEMENTARY: "supplementary_variables",
        SUPPLEMENTARY_NUMBER: "supplementary_numbers",
    }
    variable_roles = (SUPPLEMENTARY, SUPPLEMENTARY_NUMBER, WEIGHT, LEFT_OUT)
    options: ClassVar[tuple[Option, ...]] = (
        VARIABLES,
        WEIGHT_KIND,
        FILTER,
        Choice(
            key="missing",
            label="Missing answers",
            tip="Passive (“missing data deleted”), a category in each variable, or those categories tied.",
            choices=(
                ("passive", "Are passed over"),
                ("category", "Are a category each"),
                ("tied", "Are all tied together"),
            ),
        ),
        Choice(
            key="inertia",
            label="Inertias",
            tip="Indicator inertias understate the fit; the adjusted ones correct that. "
            "Joint analysis refits the map.",
            choices=tuple(NAMES.items()),
        ),
        AXES_KEPT,
        *exploring_options("Cases", "Categories"),
    )
    resampling_options: ClassVar[tuple[Option, ...]] = (BOOTSTRAP, SEED)

    def bind(self, spec: McaSpec, table: Table, find_table: TableFinder) -> McaSpec:
        everyone = every_category(table)
        keys = tuple(everyone.key(label, "“excluded_categories”") for label in spec.excluded_categories)
        return changed(super().bind(spec, table, find_table), excluded_categories=keys)

    def sides(self, spec: McaSpec, table: Table) -> tuple[Side, ...]:
        def active() -> Categories:
            categories = coded(spec, table)[1].categories
            return categories.take(~categories.mask(spec.excluded_categories))

        kinds = kind_names(SameScale, Link, Explain, Partial)
        variables = column_categories(table, table.data_columns)
        return (
            Side(
                field="constraints",
                title="Categories",
                points=1,
                categories=every_category(table),
                active=active,
                kinds=kinds,
                variables=variables,
            ),
        )

    def solve(self, spec: McaSpec, context: Context) -> Result:
        return solve(spec, self.sides(spec, context.table)[0], context)

    def resample(self, spec: McaSpec, context: Context) -> Resampled | None:
        return resample(spec, self.sides(spec, context.table)[0], context) if spec.bootstrap else None

    def describe(self, spec: McaSpec, result: Result) -> Description:
        said = Description()
        # A convention that is undefined gives way to the indicator's, and must not be claimed.
        convention = spec.inertia if result.words.amount == AMOUNTS[spec.inertia] else "indicator"
        if convention == "joint":
            said.add(
                "Joint correspondence analysis: a fit of the Burt matrix without its diagonal blocks.",
                sources.GREENACRE,
            )
        else:
            said.add(
                "Multiple correspondence analysis: correspondence analysis of the indicator matrix.",
                sources.GIFI,
            )
        if convention not in ("indicator", "joint"):
            said.add(f"Inertias follow the {NAMES[convention]} convention.", sources.GREENACRE)
        if result.fit.is_constrained:
            said.add(
                "The category scores were constrained (Van Buuren & De Leeuw).", sources.VAN_BUUREN_DE_LEEUW
            )
        data = result.part(CaseData)
        active = [one.column for one in data.variables if one.role == "active"] if data else []
        if data and spec.missing != "tied" and any(column.is_empty[data.rows].any() for column in active):
            said.add(_MISSING[spec.missing])
        if spec.missing == "tied":
            said.add("Missing answers of all variables shared one score.")
        return said

    def unconstrained(self, spec: McaSpec) -> McaSpec:
        missing = "category" if spec.missing == "tied" else spec.missing
        return changed(spec, constraints=(), missing=missing, inertia="indicator")

    def roles(self, spec: McaSpec, table: Table) -> dict[str, str]:
        return super().roles(spec, table) | listed_roles(spec, _CATEGORY_ROLES)

    def with_role(self, spec: McaSpec, table: Table, keys: Collection[str], role: str | None) -> McaSpec:
        everyone = every_category(table)
        categories = everyone.take(everyone.mask(keys)).keys
        if categories and role not in (None, LEFT_OUT):
            raise InputError("A category can be left out, but only its whole variable can be supplementary.")
        return with_listed_role(super().with_role(spec, table, keys, role), _CATEGORY_ROLES, categories, role)
