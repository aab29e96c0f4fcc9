"""The labelled result of a multiple correspondence analysis."""

from dataclasses import replace

import numpy as np

from cadesk.analyses.base.method import Context, Side
from cadesk.analyses.methods.mca.fitting import Fitted, fit
from cadesk.analyses.methods.mca.inertias import (
    ADJUSTED,
    AMOUNTS,
    NAMES,
    USE_INDICATOR,
    Conventions,
    Inertias,
    adjusted_cos2,
    conventions,
    jointly,
    why_undefined,
)
from cadesk.analyses.methods.mca.points import (
    case_points,
    category_points,
    on_joint_axes,
    supplementary_cases,
    supplementary_variables,
)
from cadesk.analyses.methods.mca.spec import McaSpec
from cadesk.analyses.methods.mca.variables import variable_tables, verdict
from cadesk.base.messages import Note, counted, joined, listed
from cadesk.engine.decompose import leading_axes
from cadesk.results.geometry import EVERY_SCALING, Criterion, Fit, Geometry
from cadesk.results.headline import first_axis_holds, share, with_total
from cadesk.results.parts.answers import Answers
from cadesk.results.parts.split import Split
from cadesk.results.result import Part, Result, Statistic, Words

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
    assert judged.criterion is not None
    on_axes = spec.dimensions - judged.criterion.loss
    if judged.is_constrained:
        statistics += [
            Statistic("inertia_on_axes", "Inertia on the axes kept", on_axes),
            Statistic("free_inertia_on_axes", "The same, without constraints", judged.criterion.reference),
        ]
    if convention == "joint":
        fitted, inertias, explained = jointly(fitted, spec.dimensions, context.progress)
        statistics.append(explained)
    else:
        inertias = defined[convention]
    count = min(len(inertias.eigenvalues), len(fitted.solution.axes.values))
    if count < len(fitted.solution.axes.values):
        fitted = fitted.with_first_axes(count)
    solution = fitted.solution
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
    parts: list[Part | None] = [
        *variable_tables(fitted, points["rows"], categories, measures, convention == "joint")
    ]
    parts += [Conventions(defined), prepared.cases.groupings(), _answers(fitted), verdict(fitted)]
    if solution.split and convention == "indicator":
        parts.append(Split(tuple(replace(part, df=part.df // len(prepared.root)) for part in solution.split)))
    dimensions = min(spec.dimensions, count)
    sizes = f"{prepared.cases.in_words('case')}, {counted(len(prepared.original.columns), 'variable')}"
    return Result(
        geometry=Geometry(
            eigenvalues=inertias.eigenvalues,
            total=inertias.total,
            scalings=EVERY_SCALING,
            axes_add_up=not solution.is_by_axis,
            has_every_axis=convention != "joint",
            fixed_axes=solution.fixed_axes,
            stretch=solution.values,
        ),
        dimensions=dimensions,
        points=points | further,
        fit=judged,
        words=Words(
            headline=_headline(inertias, convention, dimensions, judged, on_axes),
            statistics=with_total(sizes, AMOUNTS[convention], inertias.total),
            main_table=categories.title,
            amount=AMOUNTS[convention],
        ),
        statistics=(*statistics, *solution.statistics),
        notes=(*fitted.notes, *_rare(fitted), *notes),
        parts=tuple(filter(None, parts)),
    )


def _headline(inertias: Inertias, convention: str, dimensions: int, fit: Fit, on_axes: float) -> str:
    """Much of the indicator's inertia comes from the coding, so its axes are given in full."""
    if convention != "indicator" or not dimensions:
        return first_axis_holds(inertias.eigenvalues, inertias.total, AMOUNTS[convention])
    values = joined(f"{value:.3f}" for value in inertias.eigenvalues[: min(dimensions, 3)])
    if dimensions > 3:
        values += " and so on"
    opening = f"The first {'axis has' if dimensions == 1 else 'axes have'} inertia {values}."
    if fit.is_constrained and fit.criterion:
        return (
            f"{opening} That is {share(on_axes, fit.criterion.reference)} of the inertia without constraints."
        )
    return f"{opening} {first_axis_holds(inertias.eigenvalues, inertias.total, 'total')}"


def _judged(fitted: Fitted, dimensions: int, convention: str) -> Fit:
    """Constraints are judged on the axes kept, by Gifi's loss: each axis's 1, less its eigenvalue."""
    solution = fitted.solution
    power = 4 if convention == "burt" else 2
    free = solution.values
    if solution.fit.is_constrained:
        free = leading_axes(fitted.prepared.root[:, fitted.shown], 1)[1]
    free_inertia = float((free[:dimensions] ** power).sum())
    loss = dimensions - float((solution.values[:dimensions] ** power).sum())
    return replace(
        solution.fit,
        kept_inertia=float((solution.values**4).sum()) if convention == "burt" else solution.kept_inertia,
        parameters=_parameters(fitted),
        criterion=Criterion(loss=loss, reference=free_inertia, at_stake=free_inertia),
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
        variables=original.variables,
        chosen=chosen,
        ranks=np.flatnonzero(original.owners == 0) if are_rankings and is_one_scale else None,
    )
