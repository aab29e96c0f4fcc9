"""The declaration of optimal scaling."""

from collections.abc import Mapping, Sequence
from typing import ClassVar

import numpy as np

from cadesk.analyses.base.method import LEFT_OUT, Context, Side, Solved, TableFinder
from cadesk.analyses.base.options import Choice, Count, Editor, LinkedTable, Option, OtherAnalysis
from cadesk.analyses.base.shared_options import BOOTSTRAP, SEED
from cadesk.analyses.base.sources import GOLDSTEIN, Description
from cadesk.analyses.constraints.kinds import (
    AsFirst,
    Correlated,
    Explain,
    FixedEnds,
    Partial,
    SameScale,
    Uncorrelated,
    axis_of,
    kind_name,
    kind_names,
    needs_unit,
)
from cadesk.analyses.inputs.cases.coding import every_category
from cadesk.analyses.inputs.cases.method import (
    FILTER,
    SUPPLEMENTARY_OR_LEFT_OUT,
    VARIABLES,
    WEIGHT,
    WEIGHT_KIND,
    AnswerMethod,
)
from cadesk.analyses.methods.optimal_scaling.pairing import with_pair
from cadesk.analyses.methods.optimal_scaling.resampling import resample
from cadesk.analyses.methods.optimal_scaling.responses import probability_categories, read_responses
from cadesk.analyses.methods.optimal_scaling.solve import SYSTEM_NAMES, solve
from cadesk.analyses.methods.optimal_scaling.spec import ScalingSpec, System
from cadesk.base.changes import changed
from cadesk.base.destinations import ShowPlot, ShowSheet
from cadesk.base.messages import InputError, Note, counted, quoted
from cadesk.results.geometry import STORED_AXES
from cadesk.results.parts.resampling import Resampled
from cadesk.results.parts.scale import SCORING_TABLE
from cadesk.results.result import Result
from cadesk.results.sheet import SheetMaker
from cadesk.tables.categories import column_categories
from cadesk.tables.column import Column
from cadesk.tables.table import Table

_SYSTEMS = {"end_point": "End points", "average": "Average"}


def _weighting(spec: ScalingSpec) -> str:
    is_unequal = any(weight != 1 for weight in spec.attribute_weights.values()) or any(spec.component_weights)
    weights = "Unequal" if is_unequal else "Equal"
    return f"{weights}, in {counted(len(spec.sets), 'set')}…" if spec.sets else f"{weights}…"


def _ordered_probabilities(table: Table, orders: Mapping[str, Sequence[str]]) -> list[Column]:
    """The table's columns, with those of each named attribute in the given order of its categories."""
    categories, attributes = probability_categories(table, table.data_columns)
    runs = categories.by_owner()
    by_key = {column.key: column for column in table.columns}
    columns = list(table.columns)
    for name, order in orders.items():
        own = categories.take(np.array(runs[attributes.key(name, "“category_order”")]))
        keys = [own.key(f"{name}={label}", "“category_order”") for label in order]
        if sorted(keys) != sorted(own.keys):
            raise InputError(
                f"In “category_order”, the list for {quoted(name)} must name each category once."
            )
        places = [at for at, column in enumerate(columns) if column.key in keys]
        for at, key in zip(places, keys, strict=True):
            columns[at] = by_key[key]
    return columns


def _probability_names(table: Table, variables: Sequence[str]) -> tuple[str, ...]:
    """An attribute stands for its columns. Other names pass, for binding to find or to refuse."""
    _, attributes = probability_categories(table, table.data_columns)
    columns = [
        column.name
        for column in table.columns
        for name in variables
        if name in (column.name, column.name.partition("=")[0].strip())
    ]
    return (*columns, *(name for name in variables if not attributes.has_label(name)))


class OptimalScaling(AnswerMethod[ScalingSpec]):
    name = "scaling"
    title = "Optimal scaling"
    short_title = "Scale"
    purpose = "A scoring table for ordered stages or items"
    page = "scaling"
    spec_type = ScalingSpec
    asks_about_orders = True
    row_roles = SUPPLEMENTARY_OR_LEFT_OUT
    variable_roles = (WEIGHT, LEFT_OUT)
    options: ClassVar[tuple[Option, ...]] = (
        Choice(
            key="system",
            label="Scale fixed by",
            tip="End points: first stages score 0 and last stages 1. Average: "
            "subjects have mean 0 and variance 1.",
            choices=tuple(_SYSTEMS.items()),
        ),
        VARIABLES,
        Editor(
            key="attribute_weights",
            label="Weights and sets",
            tip="Attribute weights, and the sets of the canonical problem.",
            summary=_weighting,
        ),
        WEIGHT_KIND,
        FILTER,
        Choice(
            key="input",
            label="Cells hold",
            tip="Probabilities take one column for each attribute=category.",
            choices=(("categories", "Stages"), ("probabilities", "Probabilities")),
        ),
        Choice(
            key="missing",
            label="If one is missing",
            tip="The paper’s matrices count a missing score as 0, "
            "which under end points is the bottom of the scale. Its own score is Nishisato’s extra category.",
            choices=(
                ("reweight", "Use the others"),
                ("zero", "Count it as 0"),
                ("category", "Give it its own score"),
            ),
        ),
        Count(key="dimensions", label="Components", least=1, most=STORED_AXES),
        OtherAnalysis(
            key="compare_with",
            reveals=ShowPlot("two_scores"),
            label="Compare with",
            tip="Set the subjects’ scores against those on another scale.",
        ),
        LinkedTable(
            key="score_table",
            reveals=ShowSheet("New subjects"),
            label="Also score",
            tip="New subjects, in a table with the same column names.",
            nothing="No other table",
        ),
    )
    resampling_options: ClassVar[tuple[Option, ...]] = (BOOTSTRAP, SEED)

    def new_spec(self) -> ScalingSpec:
        return ScalingSpec(method=self.name, system="end_point", dimensions=1, compare_with="other_system")

    def arranged(self, spec: ScalingSpec, table: Table) -> tuple[ScalingSpec, Table]:
        if spec.input == "categories":
            return super().arranged(spec, table)
        ordered = table.with_columns(_ordered_probabilities(table, spec.category_order))
        if spec.variables is not None:
            spec = changed(spec, variables=_probability_names(ordered, spec.variables))
        return changed(spec, category_order={}), ordered

    def bind(self, spec: ScalingSpec, table: Table, find_table: TableFinder) -> ScalingSpec:
        attributes = self.sides(spec, table)[0].variables
        assert attributes is not None

        def keyed(weights: dict[str, float], where: str) -> dict[str, float]:
            return {attributes.key(name, where): weight for name, weight in weights.items()}

        return changed(
            super().bind(spec, table, find_table),
            attribute_weights=keyed(spec.attribute_weights, "“attribute_weights”"),
            component_weights=tuple(
                keyed(weights, "“component_weights”") for weights in spec.component_weights
            ),
            sets=tuple(tuple(attributes.key(name, "“sets”") for name in names) for names in spec.sets),
            score_table=None if spec.score_table is None else find_table(spec.score_table).id,
        )

    def sides(self, spec: ScalingSpec, table: Table) -> tuple[Side, ...]:
        if spec.input == "probabilities":
            categories, attributes = probability_categories(table, table.data_columns)
        else:
            categories = every_category(table)
            attributes = column_categories(table, table.data_columns)
        kinds = kind_names(SameScale, Explain, Partial, FixedEnds, Uncorrelated, AsFirst)
        if spec.system == "average":
            kinds += (kind_name(Correlated),)
        return (
            Side(
                field="constraints",
                title="Categories",
                points=1,
                categories=categories,
                active=lambda: read_responses(spec, table).categories,
                kinds=kinds,
                variables=attributes,
                axis_noun="component",
            ),
        )

    def solve(self, spec: ScalingSpec, context: Context) -> Result:
        return solve(spec, self.sides(spec, context.table)[0], context)

    def resample(self, spec: ScalingSpec, context: Context) -> Resampled | None:
        return resample(spec, self.sides(spec, context.table)[0], context) if spec.bootstrap else None

    def sheets(self, result: Result) -> dict[str, SheetMaker]:
        sheets = super().sheets(result)
        return {SCORING_TABLE: sheets[SCORING_TABLE]} | sheets

    def compared(self, spec: ScalingSpec, result: Result, other: Solved) -> Result:
        if spec.procrustes or spec.compare_points == "columns":
            text = "Scales are compared by their subjects’ scores, with no Procrustes fit."
            result = result.with_notes(Note(text))
        return with_pair(result, other.name, other.result, int(other.is_own), other.is_same_table)

    def rivals(self, spec: ScalingSpec) -> dict[str, tuple[str, ScalingSpec]]:
        system: System = "average" if spec.system == "end_point" else "end_point"
        first = [one for one in spec.constraints if one.enabled and axis_of(one) in (None, 1)]
        kept = tuple(one for one in first if not needs_unit(one))
        title = SYSTEM_NAMES[system]
        if len(kept) < len(first):
            title = f"{title}, without fixed scores"
        other = changed(
            spec, system=system, constraints=kept, dimensions=1, component_weights=(), score_table=None
        )
        return {"other_system": (title, other), "second_component": ("Second component", spec)}

    def describe(self, spec: ScalingSpec, result: Result) -> Description:
        parts = "sets of attributes" if spec.sets else "attributes"
        fixed = (
            "the weighted first categories sum to 0 and the last to 1"
            if spec.system == "end_point"
            else "the subjects’ scores have mean 0 and mean square 1"
        )
        said = Description().add(
            f"Optimal scaling: category scores minimise the disagreement between {parts}, "
            f"while {fixed} (Goldstein).",
            GOLDSTEIN,
        )
        if spec.missing == "category":
            said.add("Missing observations formed a category of their own in each attribute.")
        return said
