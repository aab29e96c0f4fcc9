"""The options of correspondence analysis."""

from cadesk.analyses.base.method import (
    MAX_DIMENSIONS,
    MAX_REPLICATES,
)
from cadesk.analyses.base.options import Choice, Count, Editor, LinkedTable, Option, Subset, Toggle
from cadesk.analyses.base.shared_options import AXES_KEPT, BOOTSTRAP, SEED, exploring_options
from cadesk.analyses.base.weights import weight_kind_option
from cadesk.analyses.constraints.kinds import Constraint, axis_of
from cadesk.analyses.inputs.counts.method import CROSSING, EMPTY_CELLS, TOTALS
from cadesk.analyses.methods.ca.spec import CaSpec
from cadesk.analyses.sites.options import (
    SELECT_COVARIATES,
    abundance_options,
    are_sites,
    fitted_options,
    for_sites,
    shuffle_options,
)
from cadesk.results.parts.cells import Cells
from cadesk.results.result import Result


def constraints_in_force(spec: CaSpec) -> list[Constraint]:
    return [constraint for constraint in spec.row_constraints + spec.column_constraints if constraint.enabled]


def _can_refill(spec: CaSpec, result: Result | None) -> bool:
    cells = result.part(Cells) if result else None
    has_gaps = cells is not None and not cells.included.all()
    return bool(spec.reconstitution_order) or (has_gaps and spec.model == "independence")


OPTIONS: tuple[Option, ...] = (
    SELECT_COVARIATES,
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
        shown=lambda spec, _: bool(spec.residual or constraints_in_force(spec)),
    ),
    Choice(
        key="fit",
        label="Fit axes",
        tip="Sequential or simultaneous fitting of constraints that hold on one axis.",
        choices=(("sequential", "One after another"), ("simultaneous", "All together")),
        shown=lambda spec, _: any(map(axis_of, constraints_in_force(spec))),
    ),
    *abundance_options(lambda _: True, has_hellinger=False),
    Toggle(
        key="downweight_rare",
        label="Downweight rare columns",
        tip="A species that occurs under a fifth as often as the commonest counts for less (Hill’s rule).",
        shown=lambda spec, result: spec.downweight_rare or are_sites(result),
    ),
    *for_sites(
        Toggle(
            key="detrend",
            label="Detrend: straighten an arch",
            tip="Detrended correspondence analysis (DCA), which also gives the lengths of the gradients.",
        ),
        lambda spec: spec.detrend or not constraints_in_force(spec),
    ),
    *fitted_options(lambda spec: not constraints_in_force(spec)),
    CROSSING,
    weight_kind_option(lambda spec: spec.cross and spec.cross.weight and spec.sampling in (None, "counts")),
    Editor(
        key="change",
        label="Waves or groups",
        tip="Put them on this one map, with an arrow for each point, and test the changes.",
        summary=lambda spec: "Compared…" if spec.change else "Compare…",
    ),
    AXES_KEPT,
    Choice(
        key="model",
        label="Model",
        tip="The model whose residuals are mapped. Ordinary correspondence analysis uses independence; "
        "with excluded cells that is quasi-independence.",
        choices=(
            ("independence", "Independence"),
            ("symmetry", "Symmetry"),
            ("quasi_symmetry", "Quasi-symmetry"),
            ("expected", "My expected counts"),
        ),
    ),
    LinkedTable(key="expected_table", label="Expected", shown=lambda spec, _: spec.model == "expected"),
    EMPTY_CELLS,
    Count(
        key="reconstitution_order",
        label="Fill gaps from",
        tip="Reconstitution of order h. With 0 axes, excluded cells are filled from quasi-independence.",
        least=0,
        most=MAX_DIMENSIONS,
        suffix=" axes",
        least_means="The margins",
        shown=_can_refill,
    ),
    LinkedTable(
        key="start_table",
        label="Starting from",
        tip="A table with a first value for each excluded cell. The filling can depend on it.",
        nothing="Quasi-independence",
        shown=lambda spec, _: bool(spec.reconstitution_order),
    ),
    Choice(
        key="margins",
        label="Weigh by",
        tip="The weights of the residuals. Only the completed margins make the inertia give chi-square.",
        choices=(("completed", "Completed margins"), ("observed", "Observed margins")),
        shown=_can_refill,
        is_minor=True,
    ),
    TOTALS,
    Choice(
        key="predict",
        label="Predict",
        tip="Non-symmetric correspondence analysis, for when one side depends on the other. "
        "Rare categories of the predicted side then count for less.",
        choices=((None, "Neither side"), ("columns", "Columns from rows"), ("rows", "Rows from columns")),
        is_minor=True,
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
RESAMPLING_OPTIONS: tuple[Option, ...] = (
    Choice(
        key="sampling",
        is_required=True,
        shown=lambda spec, _: bool(spec.sampling) or not (spec.cross and spec.cross.has_respondents),
        label="The table holds",
        tip="Counts of independent individuals are drawn again. Sampling units are permuted or drawn whole. "
        "Percentages and rates have no tests.",
        choices=(
            (None, "Choose…"),
            ("counts", "Counted individuals"),
            ("units", "A row per site or unit"),
            ("amounts", "Percentages or rates"),
        ),
    ),
    *shuffle_options(lambda spec: spec.sampling == "units" or spec.fitted_variables),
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
