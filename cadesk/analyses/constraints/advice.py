"""What each constraint costs, and which further ones would cost least. Works for any method by solving again."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from cadesk.analyses.constraints.kinds import Constraint, Equal, Trend
from cadesk.analyses.method import Context, Method, Spec, changed
from cadesk.analyses.result import Points, Result
from cadesk.tables.messages import InputError

TIES_TRIED = 8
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
    """Ties and trends that save parameters, ranked by the inertia they lose for each one saved."""
    found = []
    for side, points in zip(method.sides(spec, context.table), result.active, strict=False):
        for constraint in _candidates(points, getattr(spec, side.field)):
            tried = changed(spec, **{side.field: (*getattr(spec, side.field), constraint)})
            tighter = _solved(method, tried, context)
            if tighter and (saved := result.fit.parameters - tighter.fit.parameters) > 0:
                found.append(Suggestion(side.field, constraint, lost_inertia(result, tighter), saved))
    return sorted(found, key=lambda suggestion: suggestion.lost_inertia / suggestion.saved_parameters)


def _candidates(points: Points, existing: tuple[Constraint, ...]) -> list[Constraint]:
    keys = tuple(points.categories.keys)
    if any(isinstance(constraint, Trend) and constraint.enabled for constraint in existing):
        return []  # a further tie would respace the trend rather than add to it
    return [*(Equal((keys[a], keys[b])) for a, b in _closest_pairs(points)), Trend(1, keys), Trend(2, keys)]


def _closest_pairs(points: Points) -> list[tuple[int, int]]:
    """The pairs of distinct points whose merging loses least (Ward's criterion)."""
    assert points.mass is not None
    heaviest = np.sort(np.argsort(-points.mass)[:MAX_PAIRED])
    mass, place = points.mass[heaviest], points.principal[heaviest]
    first, second = np.triu_indices(len(heaviest), 1)
    lengths = (place**2).sum(axis=1)
    squared = (lengths[:, None] + lengths - 2 * place @ place.T)[first, second]
    loss = squared * mass[first] * mass[second] / (mass[first] + mass[second])
    loss[squared <= 1e-12 * lengths.max()] = np.inf  # already tied
    best = [at for at in np.argsort(loss)[:TIES_TRIED] if np.isfinite(loss[at])]
    return [(heaviest[first[at]], heaviest[second[at]]) for at in best]


def with_free_solution(method: Method[Any], spec: Spec, context: Context) -> Result:
    """Solve, and if constraints apply, attach the solution without them."""
    result = method.solve(spec, context)
    if not result.fit.is_constrained:
        return result
    return replace(result, free=method.solve(method.unconstrained(spec), context).facing(result))
