"""What each constraint costs, and which further ones would cost least. Found by solving again."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from cadesk.analyses.base.method import Context, Method, Spec
from cadesk.analyses.constraints.kinds import Constraint, Equal, SameScale, Trend
from cadesk.analyses.constraints.pieces import answers
from cadesk.base.changes import changed, changed_by_name
from cadesk.base.messages import InputError
from cadesk.results.geometry import Criterion
from cadesk.results.points import Points
from cadesk.results.result import Result
from cadesk.tables.categories import Categories, is_missing_key

TIES_TRIED = 8
SETS_TRIED = 3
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


@dataclass(frozen=True, kw_only=True)
class Cost:
    """The inertia that a constraint loses. Constraints overlap, so neither figure adds up over them."""

    after_others: float  # what would come back if it alone were switched off
    alone: float | None  # what it would lose if there were no others


def _solved(method: Method[Any], spec: Spec, context: Context) -> Result | None:
    try:
        return method.solve(spec, context)
    except InputError:
        return None


def lost_inertia(looser: Result, tighter: Result) -> float:
    return criterion_of(tighter).loss - criterion_of(looser).loss


def criterion_of(result: Result) -> Criterion:
    assert result.fit.criterion is not None
    return result.fit.criterion


def costs(method: Method[Any], spec: Spec, context: Context, result: Result) -> dict[tuple[str, int], Cost]:
    """By (field, position), for the constraints that are switched on."""
    places = [
        (field, at)
        for field in method.constraint_fields
        for at, constraint in enumerate(getattr(spec, field))
        if constraint.enabled
    ]
    without_any = changed_by_name(spec, dict.fromkeys(method.constraint_fields, ()))
    free = _solved(method, without_any, context) if len(places) > 1 else None
    found = {}
    for field, at in places:
        constraints = getattr(spec, field)
        looser = _solved(
            method, changed_by_name(spec, {field: constraints[:at] + constraints[at + 1 :]}), context
        )
        alone = free and _solved(method, changed_by_name(without_any, {field: (constraints[at],)}), context)
        if looser:
            found[field, at] = Cost(
                after_others=lost_inertia(looser, result),
                alone=lost_inertia(free, alone) if free and alone else None,
            )
    return found


def suggestions(method: Method[Any], spec: Spec, context: Context, result: Result) -> list[Suggestion]:
    """Ties and trends that simplify the solution, those that lose least inertia first."""

    def tried(field: str, constraint: Constraint) -> list[Suggestion]:
        tighter = _solved(
            method, changed_by_name(spec, {field: (*getattr(spec, field), constraint)}), context
        )
        if tighter is None:
            return []
        lost, saved = lost_inertia(result, tighter), result.fit.parameters - tighter.fit.parameters
        # Under a trend, a tie saves nothing; but it respaces the trend, which may then fit better.
        is_useful = saved > 0 or (saved == 0 and lost < -1e-9 * criterion_of(result).reference)
        return [Suggestion(field, constraint, lost, saved)] if is_useful else []

    if result.fit.is_residual or not result.axis_count:
        return []
    found = []
    for side in method.sides(spec, context.table):
        points = result.side(side.points)
        assert points is not None
        keys, alike = tuple(points.categories.keys), _alike(points.categories)
        for first, second in _closest_pairs(points):
            found += tried(side.field, Equal((keys[first], keys[second])))
        for variables in alike[:SETS_TRIED]:
            found += tried(side.field, SameScale(variables))
        even = Trend(1, answers(points.categories), within=bool(points.categories.owners))
        found += (line := tried(side.field, even))
        if line and line[0].lost_inertia > POOR_LINE * criterion_of(result).at_stake:
            found += tried(side.field, changed(even, degree=2))
    return sorted(found, key=lambda suggestion: suggestion.lost_inertia)


def _alike(categories: Categories) -> list[tuple[str, ...]]:
    """Sets of variables that have the same categories, largest first."""
    found: dict[frozenset[str], list[str]] = {}
    for owner, own in categories.by_owner().items():
        names = frozenset(categories.parts[at][1] for at in own if not is_missing_key(categories.keys[at]))
        found.setdefault(names, []).append(owner)
    return sorted((tuple(owners) for owners in found.values() if len(owners) > 1), key=len, reverse=True)


def _closest_pairs(points: Points) -> list[tuple[int, int]]:
    """The pairs of distinct points whose merging loses least (Ward's criterion)."""
    assert points.weights is not None
    owners = np.array(points.categories.owners)
    heaviest = np.sort(np.argsort(-points.weights)[:MAX_PAIRED])
    mass, place = points.weights[heaviest], points.principal[heaviest]
    first, second = np.triu_indices(len(heaviest), 1)
    lengths = (place**2).sum(axis=1)
    squared = (lengths[:, None] + lengths - 2 * place @ place.T)[first, second]
    loss = squared * mass[first] * mass[second] / (mass[first] + mass[second])
    loss[squared <= 1e-12 * lengths.max()] = np.inf  # already tied
    if len(owners):  # a tie means something within a variable, or between answers of one name
        scale_of = {key: at for at, variables in enumerate(_alike(points.categories)) for key in variables}
        names = np.array(
            [
                f"{scale_of.get(owner, 'of ' + owner)} {name}"
                for owner, (_, name) in zip(owners, points.categories.parts, strict=True)
            ]
        )
        apart = [np.unique(texts, return_inverse=True)[1][heaviest] for texts in (owners, names)]
        loss[(apart[0][first] != apart[0][second]) & (apart[1][first] != apart[1][second])] = np.inf
    best = [at for at in np.argsort(loss)[:TIES_TRIED] if np.isfinite(loss[at])]
    return [(heaviest[first[at]], heaviest[second[at]]) for at in best]
