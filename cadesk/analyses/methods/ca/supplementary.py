"""Placing rows and columns that have no mass, by the same steps as the active ones."""

from dataclasses import replace

import numpy as np

from cadesk.analyses.base.method import Context
from cadesk.analyses.constraints.placing import cleared_lines, transition_of
from cadesk.analyses.inputs.counts.lines import lines_of
from cadesk.analyses.methods.ca.fitting import Fitted
from cadesk.analyses.methods.ca.one_score import OneScore
from cadesk.base.messages import Note
from cadesk.engine.arrays import Floats, ratio
from cadesk.engine.counts.loglinear import refilled_profiles
from cadesk.engine.decompose import decompose, masses, standardise
from cadesk.engine.transition import DenseLines, Transition, mixing_of, place
from cadesk.results.points import SIDE_NAMES, Points, placed_points


def transition(fitted: Fitted, side: int) -> Transition:
    """From the lines of one side to their coordinates."""
    placing = transition_of(fitted.z, fitted.restrictions, fitted.solution, side)
    if not isinstance(fitted.solution, OneScore):
        return placing
    axes = fitted.solution.axes.seen_from(side)
    products = lines_of(fitted.solution.fitted, side) @ axes.right
    return replace(placing, mixing=mixing_of(products, axes.left * axes.values))


def supplementary_points(
    fitted: Fitted, side: int, placing: Transition, context: Context
) -> tuple[Points, list[Note]]:
    selection = fitted.selection
    name = SIDE_NAMES[side]
    categories = selection.counts.sides[side].take(selection.supplementary[side])
    deviations, notes = cleared_lines(
        fitted.restrictions[side],
        lines_of(fitted.z, side),
        categories,
        _deviations(fitted, side),
        context,
        fitted.spec.maps_residual(side),
    )
    table_rows = fitted.spec.table_rows(side, selection.supplementary[side])
    placed = place(DenseLines(deviations), placing)
    points = placed_points(f"Supplementary {name}", side, categories, placed, table_rows)
    if fitted.spec.model != "independence":
        text = (
            "The model does not cover supplementary points: they show a departure from the average profile."
        )
        notes.append(Note(text))
    return points, notes


def _deviations(fitted: Fitted, side: int) -> Floats:
    """Each profile's departure from the average, in the metric, with its unknown cells filled in."""
    selection = fitted.selection
    order = fitted.spec.reconstitution_order
    block = np.ix_(selection.supplementary[side], selection.active[1 - side])
    values = lines_of(selection.values, side)[block]
    included = lines_of(selection.included, side)[block]
    has_observed_margins = fitted.spec.model == "independence" and not fitted.model.has_own_weights
    mass = masses(fitted.model.refill_start)[:2][1 - side] if has_observed_margins else fitted.mass[1 - side]
    profiles = np.where(included, values * ratio(included @ mass, values.sum(axis=1), 0)[:, None], mass)
    if order and not included.all():
        vectors = decompose(lines_of(standardise(fitted.model.completed).z, side)).right[:, :order]
        profiles = refilled_profiles(profiles, included, mass, vectors)
    deviations = (profiles - mass)[:, fitted.shown[1 - side]] / np.sqrt(fitted.restrictions[1 - side].mass)
    if fitted.spec.predicts(side):  # such a point lies nearer the centre the rarer it is
        totals = values.sum(axis=1) / (profiles * included).sum(axis=1)
        deviations *= totals[:, None] / fitted.model.completed.sum()
    elif has_observed_margins:
        deviations *= ratio(1, included @ mass, 0)[:, None]
    return deviations
