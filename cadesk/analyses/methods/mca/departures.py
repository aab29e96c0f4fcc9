"""What the constraints cost: by category, by variable, by kind of constraint, and against the free axes."""

import numpy as np

from cadesk.analyses.constraints.kinds import Equal, Link, SameScale
from cadesk.analyses.constraints.restriction import Restriction
from cadesk.analyses.methods.mca.fitting import Fitted
from cadesk.engine.answers.burt import discrimination_measures
from cadesk.engine.answers.homogeneity import loss_of_constraints, loss_within_categories, own_centroids
from cadesk.engine.arrays import Floats, Mask
from cadesk.engine.decompose import Axes
from cadesk.results.parts.axis_table import AxisTable
from cadesk.results.parts.free_axes import FreeCorrelations
from cadesk.results.parts.own_centroids import OwnCentroids
from cadesk.results.result import Part

_NO_LOSS = 1e-12


def constraint_parts(fitted: Fitted, free: Axes, dimensions: int) -> list[Part]:
    """`free` holds the leading axes without constraints."""
    axes = fitted.solution.axes
    prepared = fitted.prepared
    if not (fitted.solution.fit.is_constrained and dimensions):
        return []
    centroids = own_centroids(prepared.root, axes.left, prepared.mass)
    parts = [_own_centroids(fitted, centroids[fitted.shown]), _loss(fitted, centroids, dimensions)]
    has_copies = len(prepared.coding.columns) > len(prepared.original.columns)
    # Free axes of equal inertia, as rankings have, could be turned any way.
    if not (has_copies or np.isclose(free.values[1:], free.values[:-1], rtol=1e-9)[:dimensions].any()):
        parts.append(_correlations(free, axes))
    return parts


def _own_centroids(fitted: Fitted, centroids: Floats) -> Part:
    prepared = fitted.prepared
    original = prepared.original
    kept = fitted.shown[: len(original.categories)]
    own = fitted.merged(centroids)
    gaps = own - fitted.merged(fitted.standard) * fitted.solution.axes.values
    shares = len(prepared.coding.columns) * prepared.mass[: len(kept)][kept]
    departures = discrimination_measures(gaps, shares, original.owners[kept], len(original.variables))
    return OwnCentroids(centroids=own, variables=original.variables, departures=departures)


def _loss(fitted: Fitted, centroids: Floats, dimensions: int) -> Part:
    """Van Buuren & De Leeuw's partitions, with a line for each set of variables on one scale."""
    restriction = fitted.restriction
    mass = fitted.prepared.mass
    scores = fitted.standard * fitted.solution.axes.values
    of_equality = np.zeros((len(scores), dimensions))
    of_the_rest = np.zeros(dimensions)
    for axis in range(dimensions):
        stated = restriction.on_axis(axis + 1)
        equal = restriction.space(
            [one for one in stated if isinstance(one.constraint, Equal | SameScale | Link)]
        )
        parts = loss_of_constraints(centroids[fitted.shown, axis], scores[:, axis], restriction.mass, equal)
        of_equality[:, axis] = parts.of_equality
        of_the_rest[axis] = parts.of_the_rest.sum()
    centroids = centroids[:, :dimensions]
    sets = _sets(restriction)
    in_no_set = ~np.any([np.zeros(len(scores), bool), *sets.values()], axis=0)
    further = {
        "Ties and links": of_equality[in_no_set].sum(axis=0),
        "Other constraints": of_the_rest,
        "Categories left out": mass[~fitted.shown] @ centroids[~fitted.shown] ** 2,
    }
    lines = {"Cases about their categories’ centroids": loss_within_categories(centroids, mass)}
    lines |= {words: of_equality[members].sum(axis=0) for words, members in sets.items()}
    lines |= {name: loss for name, loss in further.items() if loss.max() > _NO_LOSS}
    lines["Total"] = np.sum(list(lines.values()), axis=0)
    return AxisTable(
        field="loss_partition",
        title="Parts of the loss",
        labels=list(lines),
        values=np.array(list(lines.values())),
        signed=False,
        caption="An axis loses what its inertia lacks of 1. The constraints cost all but the first part.",
    )


def _sets(restriction: Restriction) -> dict[str, Mask]:
    """By its sentence, the categories of each set of variables on one scale. None is counted twice."""
    sets: dict[str, Mask] = {}
    owners = np.array(restriction.categories.owners)
    is_counted = np.zeros(len(owners), bool)
    for one in restriction.stated:
        if isinstance(one.constraint, SameScale):
            members = np.isin(owners, one.constraint.variables) & ~is_counted
            is_counted |= members
            sets[one.words] = members | sets.get(one.words, False)
    return sets


def _correlations(free: Axes, constrained: Axes) -> Part:
    values = free.left.T @ constrained.left
    signs = np.ones(len(values))
    signs[: len(values.diagonal())] = np.where(values.diagonal() < 0, -1, 1)
    return FreeCorrelations(values * signs[:, None])
