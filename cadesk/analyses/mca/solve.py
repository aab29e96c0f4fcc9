"""The labelled result of a multiple correspondence analysis."""

from dataclasses import replace
from functools import partial

import numpy as np

from cadesk.analyses.details import Answers, Words
from cadesk.analyses.mca.fitting import Fitted, fit
from cadesk.analyses.mca.inertias import (
    ADJUSTED,
    AMOUNTS,
    NAMES,
    USE_INDICATOR,
    adjusted_cos2,
    conventions,
    jointly,
    side_by_side,
    why_undefined,
)
from cadesk.analyses.mca.points import (
    case_points,
    category_points,
    on_joint_axes,
    supplementary_cases,
    supplementary_variables,
)
from cadesk.analyses.mca.spec import McaSpec
from cadesk.analyses.mca.variables import variable_tables, verdict
from cadesk.analyses.method import Context, Side
from cadesk.analyses.result import Fit, Result, Statistic
from cadesk.engine.decompose import leading_axes
from cadesk.tables.messages import Note, counted, listed

RARE_SHARE = 0.05
MAX_LINKED_CASES = 2000


def solve(spec: McaSpec, side: Side, context: Context) -> Result:
    fitted = fit(spec, side, context)
    prepared, defined, convention = fitted.prepared, conventions(fitted), spec.inertia
    notes = prepared.cases.weight_notes()
    statistics = prepared.cases.statistics("cases")
    if reason := why_undefined(fitted, convention):
        text = f"{NAMES[convention]} inertias are undefined {reason}, so these are the indicator ones."
        notes.append(Note(text, (USE_INDICATOR,)))
        convention = "indicator"
    judged = _judged(fitted, spec.dimensions, convention)
    if judged.is_constrained and judged.free_inertia is not None:
        statistics += [
            Statistic("inertia_on_axes", "Inertia on the axes kept", judged.kept_on_axes),
            Statistic("free_inertia_on_axes", "The same, without constraints", judged.free_inertia),
        ]
    if convention == "joint":
        fitted, inertias, explained = jointly(fitted, spec.dimensions, context.progress)
        statistics.append(explained)
    else:
        inertias = defined[convention]
    solution, count = fitted.solution, min(len(inertias.eigenvalues), len(fitted.solution.axes.values))
    if count < len(solution.axes.values):
        solution = replace(solution, axes=solution.axes.first(count))
        fitted = replace(fitted, solution=solution, loadings=fitted.loadings[:, :count])
    context.progress(0.8)
    categories = category_points(fitted, adjusted_cos2(fitted, convention, inertias))
    points = {"rows": case_points(fitted), "columns": categories} | supplementary_cases(fitted, notes)
    if convention == "joint":  # what the fit leaves is no distance in the space of the cases
        points = {
            name: one if one.side else replace(one, squared_distance=None) for name, one in points.items()
        }
    further, measures = supplementary_variables(spec, fitted, points["rows"], notes)
    if convention == "joint" and (placed := further.get("supplementary_columns")):
        further["supplementary_columns"] = on_joint_axes(placed, fitted)
    if count and not judged.is_constrained and convention != "joint" and solution.values[0] > 1 - 1e-10:
        notes.append(Note("Axis 1 has indicator inertia 1: the cases fall into groups that share no answer."))
    if not count:
        notes.append(Note("There is no axis: no association between the variables is left to show."))
    elif convention in ADJUSTED and (
        count < spec.dimensions or (spec.cluster and spec.cluster_axes == "all")
    ):
        notes.append(Note(f"{NAMES[convention]} inertias leave only {counted(count, 'axis', 'axes')}."))
    cases, split = prepared.cases, solution.split if convention == "indicator" else ()
    sizes = [cases.in_words("case"), counted(len(prepared.original.columns), "variable")]
    return Result(
        inertias.eigenvalues,
        inertias.total,
        min(spec.dimensions, count),
        points | further,
        judged,
        (*statistics, *solution.statistics),
        (*fitted.notes, *_rare(fitted), *notes),
        variable_tables(fitted, points["rows"], categories, measures, convention == "joint"),
        split=tuple(replace(part, df=part.df // len(prepared.root)) for part in split),
        fixed_axes=solution.fixed_axes,
        stretch=solution.values,
        words=Words(AMOUNTS[convention], statistics=", ".join(sizes)),
        sheets={"Inertias": partial(side_by_side, defined)},
        groups=cases.groupings(),
        answers=_answers(fitted),
        verdict=verdict(fitted),
    )


def _judged(fitted: Fitted, dimensions: int, convention: str) -> Fit:
    """What the constraints cost on the axes kept."""
    solution, power = fitted.solution, 4 if convention == "burt" else 2
    free = solution.values
    if solution.fit.is_constrained:
        free = leading_axes(fitted.prepared.root[:, fitted.shown], 1)[1]
    return replace(
        solution.fit,
        kept_inertia=float((solution.values**4).sum()) if power == 4 else solution.fit.kept_inertia,
        parameters=_parameters(fitted),
        is_partial=convention == "joint",
        free_inertia=float((free[:dimensions] ** power).sum()),
        kept_on_axes=float((solution.values[:dimensions] ** power).sum()),
    )


def _parameters(fitted: Fitted) -> int:
    """Those of the first axis."""
    cone, axes = fitted.restriction.cone(1), fitted.solution.axes
    return cone.dimension_at(axes.right[:, 0]) if len(axes.values) else cone.space.dimension


def _rare(fitted: Fitted) -> list[Note]:
    """Also rare for a variable with that many categories. Tied categories count as one."""
    coding, restriction = fitted.prepared.coding, fitted.restriction
    groups = restriction.tie_groups(restriction.on_axis(None))
    shares = np.bincount(groups, coding.totals[fitted.shown])[groups] / fitted.prepared.cases.weights.sum()
    expected = 1 / np.bincount(coding.owners)[coding.owners][fitted.shown]
    rare = list(
        dict.fromkeys(restriction.categories.take(shares < np.minimum(RARE_SHARE, expected / 2)).labels)
    )
    return (
        [Note(f"Chosen by under {RARE_SHARE:.0%} of the cases, so they can pull an axis: {listed(rare)}.")]
        if rare
        else []
    )


def _answers(fitted: Fitted) -> Answers | None:
    original, indicator = fitted.prepared.original, fitted.prepared.indicator
    if len(indicator) > MAX_LINKED_CASES:
        return None
    kept = fitted.shown[: len(original.categories)]
    chosen = np.append(np.where(kept, np.cumsum(kept) - 1, -1), -1)[indicator.codes[: len(original.columns)]]
    groups = fitted.restriction.tie_groups(fitted.restriction.on_axis(None))
    are_rankings = kept.all() and (np.bincount(original.owners) == len(indicator)).all()
    is_one_scale = len(np.unique(groups)) == len(indicator) > 2
    return Answers(
        original.variables,
        chosen,
        np.flatnonzero(original.owners == 0) if are_rankings and is_one_scale else None,
    )
