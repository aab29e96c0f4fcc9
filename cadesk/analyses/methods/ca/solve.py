"""The labelled result of a correspondence analysis."""

from dataclasses import replace

import numpy as np

from cadesk.analyses.base.method import Context, Side
from cadesk.analyses.constraints.canonical import canonical_results
from cadesk.analyses.constraints.reduced import reduced_tables
from cadesk.analyses.constraints.solving import Solution
from cadesk.analyses.inputs.counts.lines import block_of, lines_of
from cadesk.analyses.methods.ca.common_points import with_common_points
from cadesk.analyses.methods.ca.fitting import Fitted, fit
from cadesk.analyses.methods.ca.inference.unasked import infer
from cadesk.analyses.methods.ca.models import Model
from cadesk.analyses.methods.ca.one_score import OneScore
from cadesk.analyses.methods.ca.sites import about_sites, shape_notes
from cadesk.analyses.methods.ca.spec import CaSpec
from cadesk.analyses.methods.ca.square import diagonal_notes
from cadesk.analyses.methods.ca.supplementary import supplementary_points, transition
from cadesk.analyses.methods.ca.words import IN_BLOCKS, words_of
from cadesk.base.messages import Note
from cadesk.engine.arrays import Floats
from cadesk.engine.chance.departure import hidden_dimensions
from cadesk.engine.chance.inference import singular_value_sd
from cadesk.engine.counts.non_symmetric import goodman_kruskal_tau
from cadesk.engine.decompose import inertia, noise_floor
from cadesk.engine.subspace import Difference, Space
from cadesk.engine.transition import DenseLines
from cadesk.results.geometry import EVERY_SCALING, Criterion, Geometry
from cadesk.results.parts.cells import Cells
from cadesk.results.parts.eigenvalues import Deviations
from cadesk.results.parts.seriation import Seriation
from cadesk.results.parts.split import Split
from cadesk.results.points import SIDE_NAMES, Points
from cadesk.results.result import Part, Result, Statistic

# Finding what excluded cells hide takes the eigenvalues of a matrix with a row for each.
MAX_COUNTED_EXCLUSIONS = 1000


def solve(spec: CaSpec, sides: tuple[Side, ...], context: Context) -> Result:
    fitted = fit(spec, sides, context)
    selection = fitted.selection
    model = fitted.model
    solution, df_notes = _with_true_df(fitted)
    points = {name: _active_points(fitted, at) for at, name in enumerate(SIDE_NAMES)}
    parts: list[Part | None] = []
    supplementary_notes: list[Note] = []
    for at, restriction in enumerate(fitted.restrictions):
        placing = transition(fitted, at)
        if selection.supplementary[at].any():
            placed, notes = supplementary_points(fitted, at, placing, context)
            points[f"supplementary_{SIDE_NAMES[at]}"] = placed
            supplementary_notes += notes
        if restriction.stated and not spec.maps_residual(at):
            averages = placing.principal(DenseLines(lines_of(fitted.z, at)))
            canonical = canonical_results(restriction, at, averages, solution.axes.seen_from(at))
            points |= canonical.points
            parts += canonical.tables
            if not isinstance(solution, OneScore):
                parts += reduced_tables(restriction, points[SIDE_NAMES[at]].standard, ("row", "column")[at])

    eigenvalues = solution.values**2
    is_free = not solution.fit.is_constrained
    whole = solution.kept_inertia if is_free else inertia(fitted.z)
    total_inertia = whole if whole > noise_floor(fitted.z) ** 2 else 0.0
    inference = infer(fitted)
    of_sites = about_sites(fitted, context.progress)
    statistics = (
        *inference.statistics,
        *of_sites.statistics,
        *solution.statistics,
        *_tau(fitted, total_inertia),
    )
    parts += [
        _cells(fitted),
        _seriation(fitted),
        selection.totals_part,
        inference.tests,
        inference.verdict,
        *of_sites.parts,
    ]
    if solution.split:
        parts.append(Split(solution.split))
    if fitted.is_ordinary and is_free:
        parts.append(Deviations(_deviations(fitted)))
    geometry = Geometry(
        eigenvalues=eigenvalues,
        total=total_inertia,
        scalings=EVERY_SCALING,
        axes_add_up=not solution.is_by_axis,
        fixed_axes=solution.fixed_axes,
    )
    kept = solution.kept_inertia
    judged = replace(
        solution.fit, criterion=Criterion(loss=total_inertia - kept, reference=total_inertia, at_stake=kept)
    )
    result = Result(
        geometry=geometry,
        dimensions=min(spec.dimensions, len(eigenvalues)),
        points=points,
        fit=judged,
        words=words_of(
            geometry,
            judged,
            statistics,
            fitted.sample,
            model.tested_name,
            fitted.selected.part if fitted.selected else None,
        ),
        statistics=statistics,
        notes=(
            *selection.notes,
            *model.notes,
            *solution.notes,
            *of_sites.notes,
            *{note.text: note for note in supplementary_notes}.values(),
            *df_notes,
            *_axis_notes(spec, model, total_inertia, eigenvalues, is_free),
            *(inference.notes if len(eigenvalues) else ()),
        ),
        parts=tuple(filter(None, parts)),
    )
    result = with_common_points(result, fitted)
    if fitted.is_ordinary and is_free and fitted.sample.has_individuals:
        result = result.with_notes(*diagonal_notes(result))
    return result.with_notes(*shape_notes(fitted, result))


def _tau(fitted: Fitted, total_inertia: float) -> list[Statistic]:
    return [
        Statistic("tau", "Goodman and Kruskal’s tau", goodman_kruskal_tau(total_inertia, fitted.mass[side]))
        for side in (0, 1)
        if fitted.spec.predicts(side) and fitted.is_whole
    ]


def _active_points(fitted: Fitted, side: int) -> Points:
    restriction = fitted.restrictions[side]
    axes = fitted.solution.axes
    standard = (axes.left, axes.right)[side] / np.sqrt(restriction.mass)[:, None]
    return Points(
        title=restriction.side.title,
        side=side,
        role="active",
        categories=restriction.categories,
        standard=standard,
        principal=standard * axes.values,
        mass=fitted.mass[side][fitted.shown[side]],
        metric=restriction.mass if fitted.spec.predicts(side) else None,
        squared_distance=fitted.solution.squared_distances(side, restriction.mass),
        centred=restriction.centred,
        table_rows=fitted.spec.table_rows(side, fitted.selection.shown[side]),
    )


def _cells(fitted: Fitted) -> Cells:
    model = fitted.model
    height, width = fitted.z.shape
    return Cells(
        completed=block_of(model.completed, *fitted.shown),
        expected=block_of(model.expected, *fitted.shown),
        included=block_of(fitted.observed.included, *fitted.shown),
        total=float(model.completed.sum()),
        model=model.name,
        diagonal=fitted.selection.pairing if height == width else None,
        precision=fitted.sample.precision,
    )


def _seriation(fitted: Fitted) -> Seriation:
    shown = fitted.selection.shown
    values = block_of(fitted.as_typed, *shown)
    if fitted.observed.is_complete:
        return Seriation(values)
    return Seriation(np.where(block_of(fitted.selection.included, *shown), values, np.nan))


def _deviations(fitted: Fitted) -> Floats:
    """Of the singular values. Only individuals are sampled in the way that the formula presumes."""
    if not fitted.sample.has_individuals or fitted.sample.respondents:
        return np.full(len(fitted.solution.axes.values), np.nan)
    return singular_value_sd(fitted.observed.values, fitted.solution.axes) / np.sqrt(fitted.sample.precision)


def _with_true_df(fitted: Fitted) -> tuple[Solution, list[Note]]:
    """The solution, counting only the parameters and df that the included cells can tell apart."""
    solution = fitted.solution
    included = fitted.observed.included
    model_df = fitted.model.df
    if fitted.model.name == "independence":
        return solution, []
    if not solution.fit.is_constrained:
        if model_df is None or not all(shown.all() for shown in fitted.shown):
            return solution, []
        return replace(solution, fit=replace(solution.fit, parameters=model_df)), []
    if not (fitted.is_whole and model_df is not None) or (~included).sum() > MAX_COUNTED_EXCLUSIONS:
        return solution, [
            Note("Parameters and the split's df are counted as for independence in a complete table.")
        ]
    if solution.spaces is None:
        parameters = min(solution.fit.parameters, model_df)
        text = "With excluded cells and these constraints, the number of parameters is an upper bound."
        return replace(solution, fit=replace(solution.fit, parameters=parameters)), [Note(text)]
    rows, columns = (side.space(side.stated) for side in fitted.restrictions)
    other_rows = Difference(fitted.restrictions[0].space([]), rows)
    other_columns = Difference(fitted.restrictions[1].space([]), columns)
    parts: list[tuple[Space, Space]] = [
        (rows, columns),
        (rows, other_columns),
        (other_rows, columns),
        (other_rows, other_columns),
    ]
    # The df of each part is what it adds to those before it, so that they add up to the model's.
    hidden = [hidden_dimensions(parts[at:], included) for at in range(len(parts) + 1)]
    split = tuple(
        replace(part, df=part.df - hidden[at] + hidden[at + 1]) for at, part in enumerate(solution.split)
    )
    parameters = min(solution.fit.parameters, model_df) if fitted.spec.residual else split[0].df
    return replace(solution, split=split, fit=replace(solution.fit, parameters=parameters)), []


def _axis_notes(spec: CaSpec, model: Model, total: float, eigenvalues: Floats, is_free: bool) -> list[Note]:
    if not total:
        return [Note(f"There is no association to map: the table fits {model.name} exactly.")]
    if not len(eigenvalues):
        return [Note("None of the association fits these constraints, so there is no axis.")]
    notes = []
    if len(eigenvalues) < spec.dimensions and is_free:
        count = "one axis" if len(eigenvalues) == 1 else f"{len(eigenvalues)} axes"
        notes.append(Note(f"This table has only {count}."))
    if is_free and spec.model == "independence" and not spec.predict and eigenvalues[0] > 1 - 1e-10:
        notes.append(IN_BLOCKS)
    leading = eigenvalues[: spec.dimensions + 1]
    for axis in np.flatnonzero(np.isclose(leading[1:], leading[:-1], rtol=1e-9, atol=0))[:1]:
        notes.append(
            Note(f"Axes {axis + 1} and {axis + 2} have equal inertia, so any rotation of them fits as well.")
        )
    return notes
