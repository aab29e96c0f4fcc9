"""Placing rows and columns that have no mass, by the same steps as the active ones."""

import numpy as np

from cadesk.analyses.base.method import Context
from cadesk.analyses.constraints.kinds import Covariates, Partial, members
from cadesk.analyses.constraints.restriction import Restriction, Stated
from cadesk.analyses.inputs.counts.lines import lines_of
from cadesk.analyses.inputs.counts.spec import SIDE_NAMES
from cadesk.analyses.methods.ca.fitting import Fitted
from cadesk.analyses.methods.ca.one_score import OneScore
from cadesk.base.messages import InputError, Note, listed
from cadesk.engine.arrays import Floats, Mask, ratio
from cadesk.engine.decompose import decompose, masses, standardise
from cadesk.engine.loglinear import refilled_profiles
from cadesk.engine.transition import DenseLines, Transition, mixing_of, place
from cadesk.results.points import Points, placed_points
from cadesk.tables.categories import Categories, row_categories

# As a share of the lightest active mass: too little to move a fit, and enough to stand above rounding.
_TRACE_OF_MASS = 1e-10


def transition(fitted: Fitted, side: int) -> Transition:
    """From the lines of one side to their coordinates."""
    solution = fitted.solution
    axes = solution.axes.seen_from(side)
    own = fitted.restrictions[side]
    other = fitted.restrictions[1 - side]
    is_free = all(isinstance(one.constraint, Partial) and not one.constraint.dimension for one in own.stated)
    mixing = None
    if isinstance(solution, OneScore):
        mixing = mixing_of(lines_of(solution.fitted, side) @ axes.right, axes.left * axes.values)
    elif solution.is_by_axis and len(axes.values) and is_free:
        products = own.space(own.stated).project(lines_of(fitted.z, side) @ axes.right)
        mixing = mixing_of(products, axes.left * axes.values)
    return Transition(
        values=axes.values,
        vectors=axes.right,
        within=solution.spaces[1 - side] if solution.spaces else other.space(other.on_axis(None)),
        oblique=solution.is_by_axis,
        mixing=mixing,
    )


def supplementary_points(
    fitted: Fitted, side: int, placing: Transition, context: Context
) -> tuple[Points, list[Note]]:
    selection = fitted.selection
    name = SIDE_NAMES[side]
    categories = selection.counts.sides[side].take(selection.supplementary[side])
    deviations, notes = _cleared(fitted, side, categories, _deviations(fitted, side), context)
    points = placed_points(f"Supplementary {name}", side, categories, place(DenseLines(deviations), placing))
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


def _cleared(
    fitted: Fitted, side: int, categories: Categories, deviations: Floats, context: Context
) -> tuple[Floats, list[Note]]:
    """Without what is taken out of this side, or what its constraints fit if the residual is mapped."""
    own = fitted.restrictions[side]
    is_residual = fitted.spec.maps_residual(side)
    stated = own.stated if is_residual else [one for one in own.partials if one in own.on_axis(None)]
    if not stated:
        return deviations, []
    is_covered = _covered(stated, categories, context)
    cleared = deviations.copy()
    try:
        extended = _extended(own, stated, categories.take(is_covered), context)
    except InputError as error:
        return deviations, [
            Note(f"Nothing was taken out of the supplementary {SIDE_NAMES[side]}. {error.message}")
        ]
    space = extended.residual_space(extended.stated) if is_residual else extended.space(extended.stated)
    root = np.sqrt(extended.mass[len(own.mass) :])[:, None]
    lines = np.vstack([lines_of(fitted.z, side), deviations[is_covered] * root])
    cleared[is_covered] = space.project(lines)[len(own.mass) :] / root
    if is_covered.all():
        return cleared, []
    text = (
        f"The constraints or their covariates do not cover {listed(categories.take(~is_covered).labels)}, so "
        f"nothing was taken out of these supplementary {SIDE_NAMES[side]}."
    )
    return cleared, [Note(text)]


def _covered(stated: list[Stated], categories: Categories, context: Context) -> Mask:
    """Those with a line in every table of covariates; with no such table, those that a constraint names."""
    tables = [
        context.tables[one.constraint.table] for one in stated if isinstance(one.constraint, Covariates)
    ]
    if not tables:
        return categories.mask([key for one in stated for key in members(one.constraint)])
    known = [row_categories(table) for table in tables]
    return np.array([all(rows.has_label(label) for rows in known) for label in categories.labels])


def _extended(own: Restriction, stated: list[Stated], added: Categories, context: Context) -> Restriction:
    """The same constraints, on the active categories followed by `added`, which weigh next to nothing."""
    active = own.categories
    categories = Categories([*active.keys, *added.keys], [*active.labels, *added.labels])
    mass = np.append(own.mass, np.full(len(added), _TRACE_OF_MASS * own.mass.min()))
    return Restriction(own.side, [one.constraint for one in stated], categories, mass, context, own.centred)
