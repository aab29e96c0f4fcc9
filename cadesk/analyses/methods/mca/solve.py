"""The labelled result of a multiple correspondence analysis."""

from dataclasses import replace

import numpy as np

from cadesk.analyses.base.method import Context, Side
from cadesk.analyses.constraints.reduced import reduced_tables
from cadesk.analyses.methods.mca.departures import constraint_parts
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
    refit_jointly,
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
from cadesk.analyses.methods.mca.variables import Ratios, alphas, variable_tables, verdict
from cadesk.base.messages import Note, counted, joined, listed
from cadesk.engine.decompose import Axes, leading_axes
from cadesk.results.geometry import EVERY_SCALING, Criterion, Fit, Geometry
from cadesk.results.headline import first_axis_holds, share, with_total
from cadesk.results.parts.answers import Answers
from cadesk.results.parts.split import Split
from cadesk.results.points import Points
from cadesk.results.result import Part, Result, Statistic, Words

RARE_SHARE = 0.05
MAX_LINKED_CASES = 2000
SPARE_FREE_AXES = 2


def solve(spec: McaSpec, side: Side, context: Context) -> Result:
    fitted = fit(spec, side, context)
    cases = fitted.prepared.cases
    notes = cases.weight_notes()
    defined = conventions(fitted)
    convention = _usable_convention(fitted, spec.inertia, notes)
    free = _free_axes(fitted, spec.dimensions)
    judged = _judged(fitted, free, spec.dimensions, convention)
    statistics = [*cases.statistics("cases"), *_constraint_statistics(judged, spec.dimensions)]
    if convention == "joint":
        fitted, inertias, explained = refit_jointly(fitted, spec.dimensions, context.progress)
        statistics.append(explained)
    else:
        inertias = defined[convention]
    if len(inertias.eigenvalues) < len(fitted.solution.axes.values):
        fitted = fitted.with_first_axes(len(inertias.eigenvalues))
    solution = fitted.solution
    dimensions = min(spec.dimensions, len(solution.axes.values))
    context.progress(0.8)
    points, ratios = _all_points(spec, fitted, convention, inertias, notes)
    notes += _notes_on_axes(spec, fitted, convention)
    sizes = f"{cases.in_words('case')}, {counted(len(fitted.prepared.original.columns), 'variable')}"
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
        points=points,
        fit=judged,
        words=Words(
            headline=_headline(inertias, convention, dimensions, judged, _on_axes(judged, spec.dimensions)),
            statistics=with_total(sizes, AMOUNTS[convention], inertias.total),
            main_table=points["columns"].title,
            amount=AMOUNTS[convention],
        ),
        statistics=(*statistics, *solution.statistics),
        notes=(*fitted.notes, *_rare(fitted), *notes),
        parts=(
            *_parts(fitted, convention, defined, points, ratios),
            *constraint_parts(fitted, free, dimensions),
        ),
    )


def _usable_convention(fitted: Fitted, wanted: str, notes: list[Note]) -> str:
    reason = why_undefined(fitted, wanted)
    if not reason:
        return wanted
    text = f"{NAMES[wanted]} inertias are undefined {reason}, so these are the indicator ones."
    notes.append(Note(text, (USE_INDICATOR,)))
    return "indicator"


def _on_axes(judged: Fit, dimensions: int) -> float:
    """The inertia on the axes kept."""
    assert judged.criterion is not None
    return dimensions - judged.criterion.loss


def _constraint_statistics(judged: Fit, dimensions: int) -> list[Statistic]:
    if not judged.is_constrained:
        return []
    assert judged.criterion is not None
    return [
        Statistic("inertia_on_axes", "Inertia on the axes kept", _on_axes(judged, dimensions)),
        Statistic("free_inertia_on_axes", "The same, without constraints", judged.criterion.reference),
    ]


def _all_points(
    spec: McaSpec, fitted: Fitted, convention: str, inertias: Inertias, notes: list[Note]
) -> tuple[dict[str, Points], Ratios | None]:
    """Every set of points, and the correlation ratios of any supplementary variables."""
    points = {
        "rows": case_points(fitted),
        "columns": category_points(fitted, adjusted_cos2(fitted, convention, inertias)),
    }
    points |= supplementary_cases(fitted, notes)
    further, ratios = supplementary_variables(spec, fitted, points["rows"], notes)
    if convention == "joint":
        # What the fit leaves is no distance in the space of the cases.
        points = {
            name: one if one.side else replace(one, squared_distance=None) for name, one in points.items()
        }
        if "supplementary_columns" in further:
            further["supplementary_columns"] = on_joint_axes(further["supplementary_columns"], fitted)
    return points | further, ratios


def _notes_on_axes(spec: McaSpec, fitted: Fitted, convention: str) -> list[Note]:
    solution = fitted.solution
    count = len(solution.axes.values)
    if not count:
        return [Note("There is no axis: no association between the variables is left to show.")]
    notes = []
    if not solution.fit.is_constrained and convention != "joint" and solution.values[0] > 1 - 1e-10:
        notes.append(Note("Axis 1 has indicator inertia 1: the cases fall into groups that share no answer."))
    wants_more = count < spec.dimensions or (spec.cluster and spec.cluster_axes == "all")
    if convention in ADJUSTED and wants_more:
        notes.append(Note(f"{NAMES[convention]} inertias leave only {counted(count, 'axis', 'axes')}."))
    return notes


def _parts(
    fitted: Fitted,
    convention: str,
    defined: dict[str, Inertias],
    points: dict[str, Points],
    supplementary: Ratios | None,
) -> tuple[Part, ...]:
    prepared = fitted.prepared
    parts: list[Part | None] = [
        *variable_tables(fitted, points["rows"], points["columns"], supplementary, convention == "joint"),
        *reduced_tables(fitted.restriction, fitted.standard),
        None if convention == "joint" else alphas(fitted, points["columns"]),
        Conventions(defined),
        prepared.cases.groupings(),
        _answers(fitted),
        verdict(fitted),
    ]
    if fitted.solution.split and convention == "indicator":
        # The rows of the root are no cases, so only the categories' dimensions are counted.
        split = (replace(part, df=part.df // len(prepared.root)) for part in fitted.solution.split)
        parts.append(Split(tuple(split)))
    return tuple(filter(None, parts))


def _headline(inertias: Inertias, convention: str, dimensions: int, fit: Fit, on_axes: float) -> str:
    """Much of the indicator's inertia comes from the coding, so its axes are given in full."""
    if convention != "indicator" or not dimensions:
        return first_axis_holds(inertias.eigenvalues, inertias.total, AMOUNTS[convention])
    values = joined(f"{value:.3f}" for value in inertias.eigenvalues[: min(dimensions, 3)])
    if dimensions > 3:
        values += " and so on"
    if dimensions == 1:
        opening = f"The first axis has inertia {values}."
    else:
        opening = f"The first axes have inertia {values}."
    if fit.is_constrained and fit.criterion:
        kept = share(on_axes, fit.criterion.reference)
        return f"{opening} That is {kept} of the inertia without constraints."
    return f"{opening} {first_axis_holds(inertias.eigenvalues, inertias.total, 'total')}"


def _free_axes(fitted: Fitted, dimensions: int) -> Axes:
    """Some more than are kept, since constraints can bring a later one forward."""
    if not fitted.solution.fit.is_constrained:
        return fitted.solution.axes
    return leading_axes(fitted.prepared.root[:, fitted.shown], dimensions + SPARE_FREE_AXES)[0]


def _judged(fitted: Fitted, free: Axes, dimensions: int, convention: str) -> Fit:
    """Constraints are judged on the axes kept, by Gifi's loss: each axis's 1, less its eigenvalue."""
    solution = fitted.solution
    power = 4 if convention == "burt" else 2
    free_inertia = float((free.values[:dimensions] ** power).sum())
    loss = dimensions - float((solution.values[:dimensions] ** power).sum())
    return replace(
        solution.fit,
        kept_inertia=float((solution.values**4).sum()) if convention == "burt" else solution.kept_inertia,
        parameters=_parameters(fitted),
        criterion=Criterion(loss=loss, reference=free_inertia, at_stake=free_inertia),
    )


def _parameters(fitted: Fitted) -> int:
    """Those of the first axis."""
    cone = fitted.restriction.cone(1)
    axes = fitted.solution.axes
    return cone.dimension_at(axes.right[:, 0]) if len(axes.values) else cone.space.dimension


def _rare(fitted: Fitted) -> list[Note]:
    """Also rare for a variable with that many categories. Tied categories count as one."""
    coding = fitted.prepared.coding
    restriction = fitted.restriction
    groups = restriction.tie_groups(restriction.on_axis(None))
    shares = np.bincount(groups, coding.totals[fitted.shown])[groups] / fitted.prepared.cases.weights.sum()
    expected = 1 / np.bincount(coding.owners)[coding.owners][fitted.shown]
    is_rare = shares < np.minimum(RARE_SHARE, expected / 2)
    if not is_rare.any():
        return []
    names = listed(dict.fromkeys(restriction.categories.take(is_rare).labels))
    return [Note(f"Chosen by under {RARE_SHARE:.0%} of the cases, so they can pull an axis: {names}.")]


def _answers(fitted: Fitted) -> Answers | None:
    original = fitted.prepared.original
    indicator = fitted.prepared.indicator
    if len(indicator) > MAX_LINKED_CASES:
        return None
    kept = fitted.shown[: len(original.categories)]
    # Each category's place among those shown. The last entry serves the code −1, for no answer.
    places = np.append(np.where(kept, np.cumsum(kept) - 1, -1), -1)
    chosen = places[indicator.codes[: len(original.columns)]]
    groups = fitted.restriction.tie_groups(fitted.restriction.on_axis(None))
    are_rankings = kept.all() and (np.bincount(original.owners) == len(indicator)).all()
    is_one_scale = len(np.unique(groups)) == len(indicator) > 2
    return Answers(
        variables=original.variables,
        chosen=chosen,
        ranks=np.flatnonzero(original.owners == 0) if are_rankings and is_one_scale else None,
    )
