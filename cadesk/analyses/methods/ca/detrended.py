"""Detrended correspondence analysis."""

from dataclasses import replace

import numpy as np

from cadesk.analyses.base.method import Context
from cadesk.analyses.inputs.counts.lines import block_of, lines_of
from cadesk.analyses.inputs.counts.selection import Selection, select
from cadesk.analyses.methods.ca.abundances import transformed_selection
from cadesk.analyses.methods.ca.spec import CaSpec
from cadesk.analyses.methods.ca.words import IN_BLOCKS
from cadesk.base.messages import Fix, InputError, Note, counted
from cadesk.engine.arrays import Floats, Mask
from cadesk.engine.counts.abundances import weighted_averages
from cadesk.engine.counts.detrending import BLOCKS_EIGENVALUE, MAX_AXES, DetrendedAxes, detrended_axes
from cadesk.engine.decompose import conventional_signs, inertia, standardise
from cadesk.results.geometry import Criterion, Fit, Geometry
from cadesk.results.headline import NO_AXIS, with_total
from cadesk.results.parts.gradients import GradientPoints, Gradients
from cadesk.results.parts.seriation import Seriation
from cadesk.results.parts.sites import RowsAreSites
from cadesk.results.points import SIDE_NAMES, Points
from cadesk.results.result import Result, Statistic, Words

# In SD: the rule of thumb of Lepš & Šmilauer (2003).
SHORT_GRADIENT = 3
LONG_GRADIENT = 4
DO_NOT_DETREND = Fix("Do not detrend", {"detrend": False})


def solve_detrended(spec: CaSpec, context: Context) -> Result:
    as_typed = select(spec, context.table)
    _check(spec, as_typed)
    selection = transformed_selection(spec, as_typed)
    counts = block_of(selection.values, *selection.active)
    table = standardise(counts)
    total = inertia(table.z)
    axes = detrended_axes(counts, MAX_AXES, context.progress)
    columns = selection.counts.columns.take(selection.active[1])
    signs = conventional_signs(axes.columns * np.sqrt(table.column_mass)[:, None], columns.labels)
    axes = replace(axes, rows=axes.rows * signs, columns=axes.columns * signs)
    sizes = f"{counted(len(counts), 'row')}, {counted(len(columns), 'column')}"
    return Result(
        geometry=Geometry(
            eigenvalues=axes.eigenvalues,
            total=total,
            scalings=("principal",),
            axes_add_up=False,
            has_every_axis=False,
            stretch=np.ones(len(axes.eigenvalues)),
            lengths=axes.lengths,
        ),
        dimensions=min(spec.dimensions, len(axes.eigenvalues)),
        points=_points(spec, selection, axes, (table.row_mass, table.column_mass)),
        fit=Fit(
            parameters=(len(counts) - 1) * (len(columns) - 1),
            kept_inertia=total,
            criterion=Criterion(loss=0.0, reference=total, at_stake=total),
        ),
        words=Words(
            headline=f"Detrended, axis 1 is {axes.lengths[0]:.1f} SD long." if len(signs) else NO_AXIS,
            statistics=with_total(sizes, "inertia", total),
            main_table="Rows",
            reading="Detrended. A row lies at the average of its columns; rows 4 SD apart share hardly any.",
        ),
        statistics=(Statistic("total", "Total of the analysed cells", float(counts.sum())),),
        notes=(*selection.notes, *_notes(spec, selection, axes)),
        parts=(
            Gradients(),
            RowsAreSites(),
            Seriation(block_of(as_typed.values, *selection.active)),
            selection.totals_part,
        ),
    )


def _check(spec: CaSpec, selection: Selection) -> None:
    is_whole = all(map(np.array_equal, selection.shown, selection.active))
    is_complete = selection.included[selection.active[0] | selection.supplementary[0]][
        :, selection.active[1]
    ].all()
    if not (is_whole and is_complete) or spec.model != "independence" or spec.predict or spec.residual:
        raise InputError(
            "Detrending needs a whole, complete table under independence, with no side predicted.",
            DO_NOT_DETREND,
        )


def _points(
    spec: CaSpec, selection: Selection, axes: DetrendedAxes, mass: tuple[Floats, Floats]
) -> dict[str, Points]:
    scores = (axes.rows, axes.columns)

    def placed(side: int, chosen: Mask, coordinates: Floats) -> Points:
        return GradientPoints(
            title=SIDE_NAMES[side].title(),
            side=side,
            role="active",
            categories=selection.counts.sides[side].take(chosen),
            standard=coordinates,
            principal=coordinates,
            table_rows=spec.table_rows(side, chosen),
        )

    points = {
        name: replace(placed(side, selection.active[side], scores[side]), mass=mass[side])
        for side, name in enumerate(SIDE_NAMES)
    }
    for side, name in enumerate(SIDE_NAMES):
        chosen = selection.supplementary[side]
        if chosen.any():
            lines = block_of(lines_of(selection.values, side), chosen, selection.active[1 - side])
            further = placed(side, chosen, weighted_averages(lines, scores[1 - side]))
            points[f"supplementary_{name}"] = replace(
                further, title=f"Supplementary {name}", role="supplementary"
            )
    return points


def _notes(spec: CaSpec, selection: Selection, axes: DetrendedAxes) -> list[Note]:
    if not len(axes.eigenvalues):
        return [Note("There is no association to map: the table fits independence exactly.")]
    if axes.eigenvalues[0] > BLOCKS_EIGENVALUE:
        return [Note(f"{IN_BLOCKS.text} Its length means nothing, so analyse each block by itself.")]
    notes = [_advice(spec, float(axes.lengths.max()))]
    if spec.dimensions > len(axes.eigenvalues):
        notes.append(Note(f"Detrending finds only {counted(len(axes.eigenvalues), 'axis', 'axes')} here."))
    if selection.supplementary[1].any():
        text = "A supplementary column lies at the average of its rows, nearer the centre than if active."
        notes.append(Note(text))
    return notes


def _advice(spec: CaSpec, length: float) -> Note:
    opening = f"The longest gradient is {length:.1f} SD."
    shown = round(length, 1)
    if shown > LONG_GRADIENT:
        return Note(
            f"{opening} Over {LONG_GRADIENT}, species come and go along it, so correspondence analysis suits "
            "this table better than principal components."
        )
    if shown >= SHORT_GRADIENT:
        return Note(
            f"{opening} From {SHORT_GRADIENT} to {LONG_GRADIENT}, correspondence analysis and principal "
            "components both serve."
        )
    settings = {"standardise": False, "empty_cells": "zero" if spec.empty_cells == "zero" else None}
    to_pca = Fix("Use principal components", settings, method="pca")
    return Note(
        f"{opening} Under {SHORT_GRADIENT}, most species only rise or fall along it, so principal components "
        "suit this table at least as well.",
        () if spec.cross else (to_pca,),
    )
