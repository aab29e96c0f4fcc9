"""Placing points that have no mass on a constrained solution, by the same steps as the active ones."""

import numpy as np

from cadesk.analyses.base.method import Context
from cadesk.analyses.constraints.kinds import Covariates, Partial, members
from cadesk.analyses.constraints.restriction import Restriction, Stated
from cadesk.analyses.constraints.solving import Pair, Solution
from cadesk.base.messages import InputError, Note, listed
from cadesk.engine.arrays import Floats, Mask
from cadesk.engine.transition import Transition, mixing_of
from cadesk.tables.categories import Categories, row_categories

# As a share of the lightest active mass: too little to move a fit, and enough to stand above rounding.
_TRACE_OF_MASS = 1e-10


def transition_of(z: Floats, restrictions: Pair, solution: Solution, side: int) -> Transition:
    """From the lines of one side of Z to their coordinates."""
    axes = solution.axes.seen_from(side)
    own = restrictions[side]
    other = restrictions[1 - side]
    is_free = all(isinstance(one.constraint, Partial) and not one.constraint.dimension for one in own.stated)
    mixing = None
    if solution.is_by_axis and len(axes.values) and is_free:
        products = own.space(own.stated).project((z.T if side else z) @ axes.right)
        mixing = mixing_of(products, axes.left * axes.values)
    return Transition(
        values=axes.values,
        vectors=axes.right,
        within=solution.spaces[1 - side] if solution.spaces else other.space(other.on_axis(None)),
        oblique=solution.is_by_axis,
        mixing=mixing,
    )


def cleared_lines(
    own: Restriction,
    active_lines: Floats,
    categories: Categories,
    deviations: Floats,
    context: Context,
    is_residual: bool = False,
) -> tuple[Floats, list[Note]]:
    """The `deviations` without what is taken out of their side, or for a residual, what its constraints fit.

    `active_lines` is Z with that side in its rows.
    """
    stated = own.stated if is_residual else [one for one in own.partials if one in own.on_axis(None)]
    if not stated:
        return deviations, []
    noun = own.side.title.lower()
    is_covered = _covered(stated, categories, context)
    cleared = deviations.copy()
    try:
        extended = _extended(own, stated, categories.take(is_covered), context)
    except InputError as error:
        return deviations, [Note(f"Nothing was taken out of the supplementary {noun}. {error.message}")]
    space = extended.residual_space(extended.stated) if is_residual else extended.space(extended.stated)
    root = np.sqrt(extended.mass[len(own.mass) :])[:, None]
    lines = np.vstack([active_lines, deviations[is_covered] * root])
    cleared[is_covered] = space.project(lines)[len(own.mass) :] / root
    if is_covered.all():
        return cleared, []
    text = (
        f"The constraints or their covariates do not cover {listed(categories.take(~is_covered).labels)}, so "
        f"nothing was taken out of these supplementary {noun}."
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
