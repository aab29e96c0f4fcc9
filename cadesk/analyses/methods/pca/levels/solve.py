"""The labelled result of an analysis with levels or sets."""

from dataclasses import replace

import numpy as np

from cadesk.analyses.base.method import Context
from cadesk.analyses.base.starts import about_starts
from cadesk.analyses.methods.pca.free import ANY_ASSOCIATION
from cadesk.analyses.methods.pca.levels import points
from cadesk.analyses.methods.pca.levels.fitting import Fitted, fit
from cadesk.analyses.methods.pca.levels.parts import quantifications, variable_sets
from cadesk.analyses.methods.pca.spec import PcaSpec
from cadesk.analyses.methods.pca.supplementary import supplementary_variables
from cadesk.base.messages import Fix, Note, counted, joined, listed
from cadesk.engine.decompose import conventional_signs
from cadesk.engine.levels.problems import WeightedVariables
from cadesk.results.geometry import Criterion, Fit, Geometry
from cadesk.results.headline import first_axis_holds, share, with_total
from cadesk.results.later import Later
from cadesk.results.parts.alpha import AxisAlphas
from cadesk.results.parts.verdict import Verdict
from cadesk.results.points import Points
from cadesk.results.result import Result, Statistic, Words

# Scores that are fitted to fewer cases than this mostly follow their noise.
FEW_CASES = 8
_NAMED_AXES = 3


def signed_fit(spec: PcaSpec, context: Context) -> Fitted:
    fitted = fit(spec, context)
    variables = points.variable_points(fitted)
    assert variables.metric is not None
    weighted = variables.principal * np.sqrt(variables.metric)[:, None]
    signs = conventional_signs(weighted, variables.categories.labels)
    return replace(fitted, solution=fitted.solution.turned(np.diag(signs)))


def solve_with_levels(spec: PcaSpec, context: Context) -> Result:
    fitted = signed_fit(spec, context)
    data = fitted.data
    cases = data.cases
    every_set, placing_notes = _points(fitted)
    scores = quantifications(fitted)
    geometry = _geometry(fitted)
    result = Result(
        geometry=geometry,
        dimensions=fitted.dimensions,
        points=every_set,
        fit=_judged(fitted, geometry),
        words=_words(fitted, geometry),
        statistics=tuple(cases.statistics("cases")),
        notes=(*data.notes, *cases.weight_notes(), *fitted.sets.notes, *fitted.allowed.notes, *placing_notes),
        parts=(cases.groupings(), scores, _verdict(spec)),
    )
    if spec.has_sets:
        result = _with_sets(fitted, result)
    elif spec.standardise or not data.numbers:
        is_free = not any(fitted.scoring.is_multiple) or not fitted.allowed.is_constrained
        result = result.with_parts(
            AxisAlphas(variables=scores.variables, measures=scores.fits, is_free=is_free)
        )
    return _with_iteration(fitted, result)


def _verdict(spec: PcaSpec) -> Verdict:
    """Only the permutation test can tell."""
    subject = f"The association between the {'sets' if spec.has_sets else 'variables'}"
    return Verdict(subject=subject, p_value=Later(lambda _: np.nan), test=ANY_ASSOCIATION)


def _points(fitted: Fitted) -> tuple[dict[str, Points], list[Note]]:
    rows = points.case_points(fitted)
    further_cases, notes = points.supplementary_cases(fitted)
    found = {"rows": rows, "columns": points.variable_points(fitted)}
    found |= points.category_points(fitted) | further_cases
    deviations = points.deviations(fitted.solution)
    return found | supplementary_variables(fitted.spec, fitted.data.cases, rows, deviations), notes


def _geometry(fitted: Fitted) -> Geometry:
    problem = fitted.problem
    scoring = fitted.scoring
    eigenvalues = fitted.solution.eigenvalues
    geometry = Geometry(eigenvalues=eigenvalues, total=1.0, scalings=("row_principal", "column_principal"))
    if not isinstance(problem, WeightedVariables):  # each eigenvalue is then a share by itself
        return replace(geometry, axes_add_up=False)
    variances = scoring.blocks.sums(problem.covariances.diagonal())
    variances[scoring.blocks.owners[scoring.is_fitted]] = 1
    return replace(geometry, total=float(problem.variable_weights @ variances))


def _judged(fitted: Fitted, geometry: Geometry) -> Fit:
    """Constraints are judged on the axes kept, to which the scores are fitted."""
    assert geometry.total is not None
    on_axes = fitted.solution.fit(fitted.dimensions)
    most = geometry.total if geometry.axes_add_up else fitted.spec.dimensions
    return Fit(
        parameters=fitted.allowed.parameters,
        kept_inertia=float(geometry.eigenvalues.sum()) if geometry.axes_add_up else None,
        is_constrained=fitted.allowed.is_constrained,
        criterion=Criterion(loss=most - on_axes, reference=most, at_stake=on_axes),
    )


def _words(fitted: Fitted, geometry: Geometry) -> Words:
    assert geometry.total is not None
    data = fitted.data
    sizes = f"{data.cases.in_words('case')}, {counted(len(data.variables), 'variable')}"
    if fitted.spec.has_sets:
        sizes += f" in {len(fitted.sets.names)} sets"
    words = Words(
        headline=first_axis_holds(geometry.eigenvalues, geometry.total, "variance"),
        statistics=with_total(sizes, "variance", geometry.total),
        main_table="Variables",
        amount="variance",
    )
    if not geometry.axes_add_up:
        return replace(words, headline=_agreement(fitted), statistics=sizes, amount="agreement")
    if not fitted.best:
        return words
    kept = fitted.dimensions
    held = share(fitted.solution.fit(kept), geometry.total)
    linear = share(
        fitted.problem.solve(fitted.scoring.normalised(fitted.linear), kept).fit(kept), geometry.total
    )
    axes = "Axis 1 holds" if kept == 1 else f"The {kept} axes hold"
    return replace(words, headline=f"{axes} {held} of the variance, against {linear} with plain scores.")


def _canonical_correlations(fitted: Fitted) -> list[float]:
    """Of two sets. An axis that only one of them has is none."""
    correlations = np.minimum(2 * fitted.solution.eigenvalues[: fitted.dimensions] - 1, 1)
    return correlations[correlations > 1e-9].tolist()


def _agreement(fitted: Fitted) -> str:
    if len(fitted.sets.names) > 2:
        return f"On average, a set reproduces {share(fitted.solution.eigenvalues[0], 1)} of axis 1."
    correlations = _canonical_correlations(fitted)[:_NAMED_AXES]
    on_axes = joined(f"{value:.2f} on axis {axis}" for axis, value in enumerate(correlations, 1))
    return f"The two sets correlate at {on_axes}." if correlations else "The two sets are uncorrelated."


def _with_sets(fitted: Fitted, result: Result) -> Result:
    result = result.with_parts(variable_sets(fitted))
    if fitted.spec.between_sets != "agree":
        return result
    if len(fitted.sets.names) == 2:
        result = result.with_statistics(
            *(
                Statistic(f"canonical_correlation_{axis}", f"Canonical correlation {axis}", value)
                for axis, value in enumerate(_canonical_correlations(fitted), 1)
            )
        )
    size = fitted.data.cases.effective_size
    if size >= FEW_CASES * fitted.allowed.parameters:
        return result
    text = (
        f"{fitted.allowed.parameters:,} weights and scores are fitted to {size:,.0f} cases, so the sets "
        "agree partly by chance. The permutation test under “How sure” allows for that."
    )
    return result.with_notes(Note(text, (Fix("Balance the sets instead", {"between_sets": "balance"}),)))


def _with_iteration(fitted: Fitted, result: Result) -> Result:
    best = fitted.best
    if best is None:
        return result
    statistics, about = about_starts(fitted.starts, best.starts_at_best)
    axes = counted(fitted.dimensions, "axis", "axes")
    notes = [
        Note(f"The scores of the categories are fitted to {axes}, and change with that number. {about.text}")
    ]
    if not best.converged:
        notes.append(
            Note("The scores were still changing when the fit stopped, so the data hardly fix them.")
        )
    data = fitted.data
    sizes = data.coding.totals / data.cases.weights.sum() * data.cases.effective_size
    is_rare = (sizes < FEW_CASES) & fitted.scoring.is_fitted[len(data.number_columns) :]
    if is_rare.any():
        names = listed(data.coding.categories.take(is_rare).labels)
        notes.append(Note(f"Chosen by under {FEW_CASES} cases, so their scores are unsure: {names}."))
    return result.with_statistics(*statistics).with_notes(*notes)
