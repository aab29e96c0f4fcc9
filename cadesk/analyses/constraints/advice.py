"""What each constraint costs, and which further ones would cost least. Found by solving again."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from cadesk.analyses.constraints.kinds import Constraint, Equal, SameScale, Trend
from cadesk.analyses.constraints.pieces import answers
from cadesk.analyses.method import Context, Method, Spec, changed
from cadesk.analyses.result import Points, Result
from cadesk.tables.messages import InputError

TIES_TRIED = 8
# A curve is suggested only where a straight line loses more than this share.
POOR_LINE = 0.25
# Pairs are sought among this many of a side's heaviest categories.
MAX_PAIRED = 2000


@dataclass(frozen=True)
class Suggestion:
    field: str
    constraint: Constraint
    lost_inertia: float
    saved_parameters: int


def _solved(method: Method[Any], spec: Spec, context: Context) -> Result | None:
    try:
        return method.solve(spec, context)
    except InputError:
        return None


def lost_inertia(looser: Result, tighter: Result) -> float:
    """Compared over as many axes as were fitted, when either was fitted axis by axis."""
    axes = tighter.fit.axes or looser.fit.axes

    def kept(result: Result) -> float:
        return result.fit.kept_inertia if result.fit.axes else float(result.eigenvalues[:axes].sum())

    return kept(looser) - kept(tighter)


def costs(method: Method[Any], spec: Spec, context: Context, result: Result) -> dict[tuple[str, int], float]:
    """By (field, position): the inertia that would come back if that constraint alone were switched off."""
    found = {}
    for field in method.constraint_fields:
        constraints = getattr(spec, field)
        for at, constraint in enumerate(constraints):
            others = changed(spec, **{field: constraints[:at] + constraints[at + 1 :]})
            if constraint.enabled and (looser := _solved(method, others, context)):
                found[field, at] = lost_inertia(looser, result)
    return found


def suggestions(method: Method[Any], spec: Spec, context: Context, result: Result) -> list[Suggestion]:
    """Ties and trends that simplify the solution, those that lose least inertia first."""

    def tried(field: str, constraint: Constraint) -> list[Suggestion]:
        tighter = _solved(method, changed(spec, **{field: (*getattr(spec, field), constraint)}), context)
        if tighter is None:
            return []
        lost, saved = lost_inertia(result, tighter), result.fit.parameters - tighter.fit.parameters
        # Under a trend, a tie saves nothing; but it respaces the trend, which may then fit better.
        is_useful = saved > 0 or (saved == 0 and lost < -1e-9 * result.total_inertia)
        return [Suggestion(field, constraint, lost, saved)] if is_useful else []

    if result.fit.is_residual or not result.axis_count:
        return []
    found = []
    for side in method.sides(spec, context.table):
        points = result.side(side.points)
        assert points is not None
        keys, owners = tuple(points.categories.keys), tuple(dict.fromkeys(points.categories.owners))
        for first, second in _closest_pairs(points):
            found += tried(side.field, Equal((keys[first], keys[second])))
        if owners:
            found += tried(side.field, SameScale(owners))
        even = Trend(1, answers(points.categories), within=bool(owners))
        found += (line := tried(side.field, even))
        if line and line[0].lost_inertia > POOR_LINE * result.fit.kept_inertia:
            found += tried(side.field, changed(even, degree=2))
    return sorted(found, key=lambda suggestion: suggestion.lost_inertia)


def _closest_pairs(points: Points) -> list[tuple[int, int]]:
    """The pairs of distinct points whose merging loses least (Ward's criterion)."""
    assert points.mass is not None
    owners = np.array(points.categories.owners)
    heaviest = np.sort(np.argsort(-points.mass)[:MAX_PAIRED])
    mass, place = points.mass[heaviest], points.principal[heaviest]
    first, second = np.triu_indices(len(heaviest), 1)
    lengths = (place**2).sum(axis=1)
    squared = (lengths[:, None] + lengths - 2 * place @ place.T)[first, second]
    loss = squared * mass[first] * mass[second] / (mass[first] + mass[second])
    loss[squared <= 1e-12 * lengths.max()] = np.inf  # already tied
    if len(owners):  # a tie means something within a variable, or between answers of one name
        names = np.array([name for _, name in points.categories.parts])
        apart = [np.unique(texts, return_inverse=True)[1][heaviest] for texts in (owners, names)]
        loss[(apart[0][first] != apart[0][second]) & (apart[1][first] != apart[1][second])] = np.inf
    best = [at for at in np.argsort(loss)[:TIES_TRIED] if np.isfinite(loss[at])]
    return [(heaviest[first[at]], heaviest[second[at]]) for at in best]
