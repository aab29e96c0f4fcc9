"""Components under constraints on the cases or the variables. With covariates, redundancy analysis."""

from dataclasses import replace

import numpy as np

from cadesk.analyses.base.method import Context, Side
from cadesk.analyses.constraints.canonical import canonical_results
from cadesk.analyses.constraints.kinds import Explain
from cadesk.analyses.constraints.placing import cleared_lines, transition_of
from cadesk.analyses.constraints.restriction import Restriction
from cadesk.analyses.constraints.solving import Pair, Solution, solve_constrained
from cadesk.analyses.inputs.cases.measurements import Measurements
from cadesk.analyses.methods.pca.core import case_points, free_result, variable_points, with_cases
from cadesk.analyses.methods.pca.matrix import Products, with_matrix
from cadesk.analyses.methods.pca.spec import PcaSpec
from cadesk.analyses.methods.pca.supplementary import (
    supplementary_cases,
    supplementary_lines,
    supplementary_variables,
)
from cadesk.analyses.sites.effects import explained
from cadesk.analyses.sites.linked import offering_to_leave_out
from cadesk.analyses.sites.selection import Selected, select_covariates
from cadesk.analyses.sites.testing import Sites, sites_of, verdict_of
from cadesk.base.changes import changed
from cadesk.base.destinations import EditKey
from cadesk.base.messages import Fix, InputError
from cadesk.base.records import record
from cadesk.engine.arrays import Floats
from cadesk.engine.decompose import inertia
from cadesk.engine.measurements.pca import Components, components_of_matrix
from cadesk.engine.transition import Placement
from cadesk.results.geometry import Criterion, stored_axes
from cadesk.results.headline import share
from cadesk.results.parts.covariates import adjusted_in_words
from cadesk.results.parts.split import Split
from cadesk.results.points import Loadings, Points
from cadesk.results.result import Result
from cadesk.tables.categories import Categories


@record(kw_only=True)
class Fitted:
    """`z` is the centred data times the root of the masses. `sites` are cases that covariates explain."""

    z: Floats
    restrictions: Pair
    solution: Solution
    sites: Sites | None = None
    selected: Selected | None = None


def fit(spec: PcaSpec, data: Measurements, sides: tuple[Side, ...], context: Context) -> Fitted:
    z = data.values * np.sqrt(data.mass)[:, None]
    names = data.cases.named(data.cases.active)
    columns = _of_variables(spec, sides[1], data.variables, context)

    def restricted(spec: PcaSpec) -> tuple[Pair, Sites | None]:
        with offering_to_leave_out(spec, 0):
            rows = Restriction(sides[0], spec.row_constraints, names, data.mass, context)
        is_explained = rows.terms(rows.stated, Explain)
        return (rows, columns), sites_of(spec, z, (rows, columns), 0, context) if is_explained else None

    restrictions, sites = restricted(spec)
    selected = None
    if spec.select_covariates and sites:
        selected = select_covariates(sites, spec.row_constraints, context.progress)
        restrictions, sites = restricted(changed(spec, row_constraints=selected.constraints))
    solution = _solution(spec, z, restrictions, context)
    return Fitted(z=z, restrictions=restrictions, solution=solution, sites=sites, selected=selected)


def _of_variables(spec: PcaSpec, side: Side, variables: Categories, context: Context) -> Restriction:
    return Restriction(
        side, spec.column_constraints, variables, np.ones(len(variables)), context, centred=False
    )


def _solution(spec: PcaSpec, z: Floats, restrictions: Pair, context: Context) -> Solution:
    unit = np.sqrt(inertia(z))  # the decomposition judges rounding error against 1
    stored = stored_axes(spec.dimensions, len(z))
    found = solve_constrained(z / unit, restrictions, spec.dimensions, stored, context.progress)
    if not len(found.values):
        edit = Fix("Edit constraints…", opens=EditKey("row_constraints"))
        raise InputError("None of the variance fits these constraints, so there is no axis.", edit)
    return replace(
        found,
        axes=replace(found.axes, values=found.axes.values * unit),
        values=found.values * unit,
        fitted=found.fitted * unit,
        fit=replace(found.fit, kept_inertia=found.kept_inertia * unit**2),
        statistics=tuple(replace(line, value=line.value * unit**2) for line in found.statistics),
        split=tuple(replace(part, inertia=part.inertia * unit**2) for part in found.split),
    )


def of_data(spec: PcaSpec, data: Measurements, sides: tuple[Side, ...], context: Context) -> Result:
    fitted = fit(spec, data, sides, context)
    solution = fitted.solution
    axes = solution.axes
    standard = axes.left / np.sqrt(data.mass)[:, None]
    distances = solution.squared_distances(0, data.mass)
    rows = case_points(
        data, Placement(standard=standard, principal=standard * axes.values, squared_distance=distances)
    )
    points = {"rows": rows, "columns": _variables(fitted)}
    lines, notes = supplementary_lines(spec, data)
    if len(lines):
        added = data.cases.named(data.cases.supplementary)
        lines, more_notes = cleared_lines(fitted.restrictions[0], fitted.z, added, lines, context)
        notes += more_notes
        points |= supplementary_cases(
            data.cases, lines, transition_of(fitted.z, fitted.restrictions, solution, 0)
        )
    points |= supplementary_variables(spec, data.cases, rows, axes.values)
    result = _result(spec, fitted, points, inertia(fitted.z))
    if fitted.sites:
        found = explained(fitted.sites, context.progress, fitted.selected)
        result = result.with_statistics(*found.statistics).with_notes(*found.notes)
        result = result.with_parts(*found.parts, verdict_of(fitted.sites))
    if solution.split:
        result = result.with_parts(Split(solution.split))
    return _with_headline(with_cases(spec, result.with_notes(*notes), data))


def of_matrix(spec: PcaSpec, products: Products, side: Side, context: Context) -> Result:
    """Any root of the matrix stands in for the data."""
    whole = components_of_matrix(products.values, len(products.names), products.names.labels)
    z = whole.loadings.T
    numbers = [str(at) for at in range(len(z))]
    lines = Restriction(side, (), Categories(numbers, numbers), np.ones(len(z)), context, centred=False)
    restrictions = (lines, _of_variables(spec, side, products.names, context))
    fitted = Fitted(z=z, restrictions=restrictions, solution=_solution(spec, z, restrictions, context))
    result = _result(spec, fitted, {"columns": _variables(fitted)}, float(whole.variances.sum()))
    return _with_headline(with_matrix(result, products, whole.negative))


def _variables(fitted: Fitted) -> Points:
    """While they are free, their quality is a share of their whole variance, as ecologists expect."""
    solution = fitted.solution
    columns = fitted.restrictions[1]
    variances = np.einsum("ij,ij->j", fitted.z, fitted.z)
    if columns.stated or solution.is_by_axis:
        variances = solution.squared_distances(1, columns.mass)
    components = Components(
        eigenvalues=solution.values**2, vectors=solution.axes.right, variances=variances, negative=np.zeros(0)
    )
    return variable_points(columns.categories, components)


def _result(spec: PcaSpec, fitted: Fitted, points: dict[str, Points], total: float) -> Result:
    solution = fitted.solution
    tables = []
    for side, restriction in enumerate(fitted.restrictions):
        lines = fitted.z.T if side else fitted.z
        axes = solution.axes.seen_from(side)
        canonical = canonical_results(restriction, side, lines @ axes.right, axes)
        points = points | {name: _among_loadings(one) for name, one in canonical.points.items()}
        tables += canonical.tables
    result = free_result(spec, solution.values**2, total, points)
    kept = solution.kept_inertia
    return replace(
        result,
        geometry=replace(
            result.geometry, axes_add_up=not solution.is_by_axis, fixed_axes=solution.fixed_axes
        ),
        fit=replace(solution.fit, criterion=Criterion(loss=total - kept, reference=total, at_stake=kept)),
        statistics=solution.statistics,
        notes=solution.notes,
        parts=tuple(tables),
    )


def _among_loadings(points: Points) -> Points:
    """Whatever stands for variables is drawn and turned as they are."""
    if points.side == 0 or points.role == "arrow":
        return points
    return Loadings(
        title=points.title,
        side=points.side,
        role=points.role,
        categories=points.categories,
        standard=points.standard,
        principal=points.principal,
    )


def _with_headline(result: Result) -> Result:
    total = result.geometry.total
    kept = share(result.fit.kept_inertia or 0.0, total)
    adjusted = adjusted_in_words(result.statistic("adjusted_r2"))
    headline = f"Keeps {kept} of the variance{adjusted}. Axis 1 holds {share(result.eigenvalues[0], total)}."
    return replace(result, words=replace(result.words, headline=headline))
