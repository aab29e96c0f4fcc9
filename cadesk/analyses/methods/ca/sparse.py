"""Correspondence analysis of long-form data whose cross-table is too large to hold."""

from dataclasses import replace
from typing import Any

import numpy as np

from cadesk.analyses.base.method import Context
from cadesk.analyses.inputs.counts.lines import check_magnitude, chosen_lines
from cadesk.analyses.inputs.counts.reading import MAX_DENSE_CELLS, LongForm, long_form, side_categories
from cadesk.analyses.methods.ca.inference.unasked import chi_square_statistics
from cadesk.analyses.methods.ca.sampling import NOT_WHOLE, Sample, are_whole, not_individuals, sample_of_cases
from cadesk.analyses.methods.ca.spec import CaSpec
from cadesk.analyses.methods.ca.words import IN_BLOCKS, words_of
from cadesk.base.messages import Fix, InputError, Note, listed, quoted
from cadesk.engine.arrays import Floats, Mask
from cadesk.engine.chance.approximations import independence_tail
from cadesk.engine.counts.sparse import SparseTable
from cadesk.engine.decompose import Axes, conventional_signs
from cadesk.engine.transition import SparseProfiles, Transition, place
from cadesk.results.geometry import EVERY_SCALING, Criterion, Fit, Geometry
from cadesk.results.later import Later
from cadesk.results.parts.verdict import Verdict
from cadesk.results.points import SIDE_NAMES, Points, placed_points
from cadesk.results.result import Result
from cadesk.tables.categories import Categories
from cadesk.tables.table import Table

MAX_CATEGORIES = 200_000
LEAST_AXES = 3
_DENSE_ONLY = (
    "row_constraints", "column_constraints", "subset_rows", "subset_columns", "residual", "model",
    "excluded_cells", "structural_zeros", "missing_cells", "reconstitution_order", "predict",
    "transform", "min_occurrences", "downweight_rare", "detrend", "select_covariates",
)  # fmt: skip


def is_sparse(spec: CaSpec, table: Table) -> bool:
    if spec.cross is None or not spec.cross.is_plain:
        return False
    rows, columns = side_categories(spec, table)
    return len(rows) * len(columns) > MAX_DENSE_CELLS


def _check(spec: CaSpec, sides: tuple[Categories, Categories]) -> None:
    size = f"A table of {len(sides[0]):,} by {len(sides[1]):,} categories"
    if max(map(len, sides)) > MAX_CATEGORIES:
        raise InputError(f"{size} is past the limit of {MAX_CATEGORIES:,} on a side. Merge rare categories.")
    plain = CaSpec(method=spec.method)
    used = {key: getattr(plain, key) for key in _DENSE_ONLY if getattr(spec, key) != getattr(plain, key)}
    if used:
        raise InputError(
            f"{size} gets the plain analysis only. Constraints, subsets, other models, transformations and "
            f"excluded cells need {MAX_DENSE_CELLS:,} cells or fewer.",
            Fix("Use the plain analysis", used),
            hint=f"The spec has {listed(used)}.",
        )


def solve_sparse(spec: CaSpec, context: Context) -> Result:
    assert spec.cross is not None
    data = long_form(spec.cross, context.table)
    _check(spec, data.sides)
    counts = _tabulated(spec, data)
    supplementary = chosen_lines(spec.supplementary, data.sides)
    left_out = chosen_lines(spec.left_out, data.sides)
    wanted = [~(supplementary[side] | left_out[side]) for side in (0, 1)]
    is_filled = [counts @ wanted[1] > 0, counts.T @ wanted[0] > 0]
    active = [wanted[side] & is_filled[side] for side in (0, 1)]
    if min(mask.sum() for mask in active) < 2:
        raise InputError("A map needs counts in at least two rows and two columns.")
    table = SparseTable(counts[active[0]][:, active[1]])
    axes = table.axes(max(spec.dimensions, LEAST_AXES), context.progress)
    axes = axes.signed(conventional_signs(axes.right, data.sides[1].take(active[1]).labels))

    points = {}
    notes = list(data.notes)
    for side, name in enumerate(SIDE_NAMES):
        points[name] = _active_points(table, axes, side, data.sides[side].take(active[side]))
        dropped = data.sides[side].take(left_out[side] | ~is_filled[side]).labels
        if len(dropped):
            notes.append(Note(f"Left out, as you asked or for holding only zeros: {name} {listed(dropped)}."))
    for side, name in enumerate(SIDE_NAMES):
        chosen = supplementary[side] & is_filled[side]
        if chosen.any():
            lines = (counts.T.tocsr() if side else counts)[chosen][:, active[1 - side]]
            profiles = SparseProfiles(
                lines.multiply(1 / lines.sum(axis=1)[:, None]).tocsr(), table.mass[1 - side]
            )
            placed = place(profiles, Transition(values=axes.values, vectors=axes.seen_from(side).right))
            categories = data.sides[side].take(chosen)
            points[f"supplementary_{name}"] = placed_points(f"Supplementary {name}", side, categories, placed)
    result = _result(spec, table, axes, points, _sample(spec, data, active, counts.data))
    return replace(result, notes=(*notes, *result.notes))


def _tabulated(spec: CaSpec, data: LongForm) -> Any:
    from scipy.sparse import csr_array

    check_magnitude(data.weights)
    empty = np.isnan(data.weights)
    if empty.any() and spec.empty_cells != "zero":
        row, column = (
            side.labels[codes[empty.argmax()]] for side, codes in zip(data.sides, data.codes, strict=True)
        )
        raise InputError(
            f"For {quoted(row)} and {quoted(column)}, the count is empty.",
            Fix("Empty counts are zeros", {"empty_cells": "zero"}),
        )
    return csr_array((np.nan_to_num(data.weights), data.codes), shape=tuple(map(len, data.sides)))


def _active_points(table: SparseTable, axes: Axes, side: int, categories: Categories) -> Points:
    standard = axes.seen_from(side).left / np.sqrt(table.mass[side])[:, None]
    return Points(
        title=SIDE_NAMES[side].title(),
        side=side,
        role="active",
        categories=categories,
        standard=standard,
        principal=standard * axes.values,
        mass=table.mass[side],
        squared_distance=table.squared_distances(side),
    )


def _result(
    spec: CaSpec, table: SparseTable, axes: Axes, points: dict[str, Points], sample: Sample
) -> Result:
    masses = table.mass  # the verdict holds on to these, and lets the table go
    distances = points["rows"].squared_distance
    assert distances is not None
    total = float(masses[0] @ distances)
    df = (len(masses[0]) - 1) * (len(masses[1]) - 1)
    statistics = chi_square_statistics(
        sample, total=table.total, pearson=table.total * total, deviance=None, df=df, p_value=np.nan
    )
    notes = [
        *sample.notes,
        Note("This table is held sparse. Only its leading axes were sought, and its χ² gives no p."),
    ]
    if (axes.values > 1 - 1e-10).any():
        notes.append(IN_BLOCKS)
    size = sample.precision * table.total
    chance = Later(lambda _: independence_tail(size * total, masses, size))
    geometry = Geometry(eigenvalues=axes.values**2, total=total, scalings=EVERY_SCALING, has_every_axis=False)
    fit = Fit(
        parameters=df, kept_inertia=total, criterion=Criterion(loss=0.0, reference=total, at_stake=total)
    )
    return Result(
        geometry=geometry,
        dimensions=min(spec.dimensions, len(axes.values)),
        points=points,
        fit=fit,
        words=words_of(geometry, fit, statistics, sample, "independence"),
        statistics=tuple(statistics),
        notes=tuple(notes),
        parts=(Verdict(subject="The association", p_value=chance),) if sample.has_individuals else (),
    )


def _sample(spec: CaSpec, data: LongForm, active: list[Mask], filled_cells: Floats) -> Sample:
    if said := not_individuals(spec):
        return said
    if data.weight_name and not spec.weight_kind and len(filled_cells) == len(data.weights):
        return Sample(kind="counts") if are_whole(filled_cells) else NOT_WHOLE
    is_counted = active[0][data.codes[0]] & active[1][data.codes[1]] & (data.weights > 0)
    return replace(sample_of_cases(spec, replace(data, weights=data.weights[is_counted])), cases=None)
