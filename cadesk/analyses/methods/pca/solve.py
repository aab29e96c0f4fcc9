"""Principal components of a table or of a matrix."""

from collections.abc import Collection

import numpy as np

from cadesk.analyses.base.method import Context
from cadesk.analyses.inputs.cases.matrix import as_products, read_symmetric
from cadesk.analyses.inputs.cases.measurements import read_measurements
from cadesk.analyses.inputs.cases.selection import active_variables, select_cases
from cadesk.analyses.methods.pca.rotation import with_rotation
from cadesk.analyses.methods.pca.spec import PcaSpec
from cadesk.analyses.methods.pca.supplementary import supplementary_cases, supplementary_variables
from cadesk.analyses.methods.pca.tables.approximation import Approximation
from cadesk.analyses.methods.pca.tables.collect import MAX_ITEMS, with_parallel_analysis, with_scale_tables
from cadesk.analyses.methods.pca.tables.sorted_loadings import SortedLoadings
from cadesk.analyses.methods.pca.tables.squared_loadings import SquaredLoadings
from cadesk.base.messages import Fix, InputError, Note, counted
from cadesk.engine.chance import no_correlation_tail
from cadesk.engine.pca import (
    Components,
    as_correlations,
    components_of_data,
    components_of_matrix,
    weighted_covariances,
)
from cadesk.results.geometry import STORED_AXES, Fit, Geometry, stored_axes
from cadesk.results.headline import first_axis_holds, with_total
from cadesk.results.later import Later
from cadesk.results.parts.eigenvalues import NegativeEigenvalues
from cadesk.results.parts.verdict import Verdict
from cadesk.results.points import Loadings, Points
from cadesk.results.result import Result, Words
from cadesk.tables.categories import Categories

MAX_SMALLER_SIDE = 3000


def solve(spec: PcaSpec, context: Context, not_active: Collection[str]) -> Result:
    result = _of_data(spec, context) if spec.input == "data" else _of_matrix(spec, context, not_active)
    return with_rotation(spec, result.with_parts(SortedLoadings(), SquaredLoadings()), context.progress)


def _of_data(spec: PcaSpec, context: Context) -> Result:
    cases = select_cases(spec, context.table, spec.supplementary_rows)
    columns = active_variables(spec, context.table, spec.supplementary_variables)
    if min(len(columns), len(cases.active)) > MAX_SMALLER_SIDE:
        raise InputError(
            f"Cases and variables cannot both number over {MAX_SMALLER_SIDE:,}. Leave variables out."
        )
    data = read_measurements(spec, cases, columns)
    cases = data.cases
    variables = data.variables
    context.progress(0.4)
    stored = stored_axes(spec.dimensions, len(cases.active))
    covariances = None
    if len(variables) <= MAX_ITEMS:
        covariances = weighted_covariances(data.values, data.mass) * np.outer(data.scale, data.scale)
    components, placed = components_of_data(data.values, data.mass, stored, variables.labels)
    active = Points(
        title="Cases",
        side=0,
        role="active",
        categories=cases.named(cases.active),
        standard=placed.standard,
        principal=placed.principal,
        mass=data.mass,
        squared_distance=placed.squared_distance,
        are_cases=cases.are_many,
        table_rows=cases.active,
        effective_size=cases.effective_size,
    )
    further_cases, further_notes = supplementary_cases(data, components)
    points = {"rows": active, "columns": _variables(variables, components)} | further_cases
    points |= supplementary_variables(spec, data, components, placed.standard)
    result = _result(
        spec, components, points, f"{cases.in_words('case')}, {counted(len(variables), 'variable')}"
    )
    result = result.with_statistics(*cases.statistics("cases")).with_parts(cases.groupings())
    result = result.with_notes(*data.notes, *cases.weight_notes(), *further_notes)
    result = with_scale_tables(result, covariances, cases.effective_size)
    result = result.with_parts(Approximation(mean=data.mean, scale=data.scale))
    if not spec.standardise:  # unequal variances then make axes too
        return result
    result = with_parallel_analysis(result, cases.effective_size)
    return result.with_parts(_verdict(components, cases.effective_size))


def _of_matrix(spec: PcaSpec, context: Context, not_active: Collection[str]) -> Result:
    matrix = read_symmetric(spec, context.table, not_active)
    products, are_correlations = as_products(matrix, spec.input == "covariances")
    notes = matrix.notes
    if spec.supplementary_rows or spec.supplementary_variables:
        notes.append(Note("In a matrix nothing is placed afterwards, so what is supplementary is left out."))
    covariances = products if len(products) <= MAX_ITEMS else None
    if spec.standardise and not are_correlations:
        products = as_correlations(products)
        keep = Fix("Keep the covariances", {"standardise": False})
        notes.append(Note("The covariances were standardised to correlations.", (keep,)))
    components = components_of_matrix(products, max(spec.dimensions, STORED_AXES), matrix.names.labels)
    negative = components.negative
    if len(negative):
        text = (
            f"No data could give this matrix exactly: "
            f"it has {counted(len(negative), 'negative eigenvalue')}, down to {negative[-1]:.3g}. "
            "They are passed over, so percentages can add up to more than 100."
        )
        notes.append(Note(text))
    points = {"columns": _variables(matrix.names, components)}
    result = _result(spec, components, points, counted(len(products), "variable"))
    of_what = "correlations" if spec.standardise or are_correlations else "covariances"
    result = with_scale_tables(result.with_notes(*notes), covariances, size=None)
    return result.with_parts(NegativeEigenvalues(negative), Approximation(of_what=of_what))


def _variables(names: Categories, components: Components) -> Points:
    return Loadings(
        title="Variables",
        side=1,
        role="active",
        categories=names,
        standard=components.vectors,
        principal=components.loadings,
        metric=np.ones(len(names)),
        squared_distance=components.variances,
    )


def _result(spec: PcaSpec, components: Components, points: dict[str, Points], sizes: str) -> Result:
    eigenvalues = components.eigenvalues
    total = float(components.variances.sum())
    return Result(
        geometry=Geometry(
            eigenvalues=eigenvalues, total=total, scalings=("row_principal", "column_principal")
        ),
        dimensions=min(spec.dimensions, len(eigenvalues)),
        points=points,
        fit=Fit(parameters=len(components.variances), kept_inertia=total),
        words=Words(
            headline=first_axis_holds(eigenvalues, total, "variance"),
            statistics=with_total(sizes, "variance", total),
            main_table=next(one.title for one in points.values() if not one.are_cases),
            amount="variance",
        ),
    )


def _verdict(components: Components, size: float) -> Verdict:
    chance = Later(lambda _: no_correlation_tail(components.eigenvalues, len(components.variances), size))
    return Verdict(subject="The correlation between the variables", p_value=chance)
