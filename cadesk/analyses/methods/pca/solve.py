"""Which kind of principal component analysis a spec asks for, and the steps that all kinds share."""

from collections.abc import Collection
from dataclasses import replace

from cadesk.analyses.base.method import Context, Side
from cadesk.analyses.inputs.abundances import prepares
from cadesk.analyses.inputs.cases.measurements import Measurements
from cadesk.analyses.inputs.cases.selection import select_cases
from cadesk.analyses.methods.pca import constrained, free
from cadesk.analyses.methods.pca.adding_up import with_item_scale
from cadesk.analyses.methods.pca.levels.choosing import analysed_columns, categorical_columns
from cadesk.analyses.methods.pca.levels.sets import WITHOUT_SETS
from cadesk.analyses.methods.pca.levels.solve import solve_with_levels
from cadesk.analyses.methods.pca.matrix import read_products
from cadesk.analyses.methods.pca.reading import read_numbers
from cadesk.analyses.methods.pca.rotation import with_rotation
from cadesk.analyses.methods.pca.spec import CONSTRAINT_FIELDS, PcaSpec
from cadesk.analyses.methods.pca.tables.sorted_loadings import SortedLoadings
from cadesk.analyses.methods.pca.tables.squared_loadings import SquaredLoadings
from cadesk.analyses.sites.fitted import with_fitted_variables
from cadesk.analyses.sites.shapes import arch_notes
from cadesk.base.messages import Fix, InputError, Note
from cadesk.results.parts.sites import RowsAreSites
from cadesk.results.result import Result
from cadesk.tables.table import Table

MAX_SMALLER_SIDE = 3000

_NO_SELECTION = Note(
    "Nothing was selected. That needs covariates that explain the cases.",
    (Fix("Do not select", {"select_covariates": False}),),
)


def solve(spec: PcaSpec, sides: tuple[Side, ...], context: Context, not_active: Collection[str]) -> Result:
    check_constraints(spec, sides)
    if spec.input != "data":
        products = read_products(spec, context.table, not_active)
        if spec.constrains_lines:
            result = constrained.of_matrix(spec, products, sides[0], context)
        else:
            result = free.of_matrix(spec, products)
    elif has_levels_or_sets(spec, context.table):
        result = solve_with_levels(spec, context)
    else:
        result = _of_numbers(spec, sides, context)
    if spec.select_covariates and not result.statistic("pseudo_f") >= 0:
        result = result.with_notes(_NO_SELECTION)
    result = with_fitted_variables(result, spec, context)
    result = replace(result, parts=(SortedLoadings(), SquaredLoadings(), *result.parts))
    result = with_rotation(spec, result, context.progress)
    return with_item_scale(spec, context.table, result) if spec.add_up else result


def has_levels_or_sets(spec: PcaSpec, table: Table) -> bool:
    return spec.has_sets or bool(categorical_columns(spec, table))


def read_data(spec: PcaSpec, table: Table) -> Measurements:
    cases = select_cases(spec, table, spec.supplementary_rows)
    if min(len(analysed_columns(spec, table)), len(cases.active)) > MAX_SMALLER_SIDE:
        raise InputError(
            f"Cases and variables cannot both number over {MAX_SMALLER_SIDE:,}. Leave variables out."
        )
    return read_numbers(spec, cases)


def _of_numbers(spec: PcaSpec, sides: tuple[Side, ...], context: Context) -> Result:
    data = read_data(spec, context.table)
    context.progress(0.4)
    result = (
        constrained.of_data(spec, data, sides, context) if spec.constrains_lines else free.of_data(spec, data)
    )
    if not (data.are_abundances or prepares(spec)):
        return result
    return result.with_parts(RowsAreSites()).with_notes(
        *(() if spec.constrains_lines else arch_notes(result))
    )


def check_constraints(spec: PcaSpec, sides: tuple[Side, ...]) -> None:
    """The levels decide whether constraints are on categories, or on cases and variables."""
    offered = {side.field for side in sides}
    idle = [field for field in CONSTRAINT_FIELDS if field not in offered and spec.states(field)]
    remove = Fix("Remove those constraints", dict.fromkeys(idle, ()))
    if "constraints" in idle:
        raise InputError(
            "There are constraints on categories, but every active variable is numeric.",
            remove,
            hint="Set “levels”.",
        )
    if idle and spec.input != "data":
        raise InputError("A matrix has no cases to constrain.", remove)
    if idle:
        text = "Constraints on cases or variables need every variable to be numeric."
        raise InputError(text, remove, Fix("Make all numeric", {"levels": {}}))
    if spec.has_sets and spec.constrains_lines:
        remove = Fix("Remove the constraints", {"row_constraints": (), "column_constraints": ()})
        raise InputError("Variables in sets take no constraints on cases or variables.", remove, WITHOUT_SETS)
