"""What each constraint costs, and which further ones would cost least. Found by solving again."""

from typing import Any

import numpy as np

from cadesk.analyses.base.method import Context, Method, Spec
from cadesk.analyses.constraints.kinds import Constraint, Equal, SameScale, SameScore, Trend, kind_name
from cadesk.analyses.constraints.pieces import answers
from cadesk.base.changes import changed, changed_by_name
from cadesk.base.messages import InputError
from cadesk.base.records import record
from cadesk.engine.arrays import Floats, Ints, Mask, group_sums
from cadesk.engine.describing.clustering import ward_losses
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


@record(kw_only=True)
class Suggestion:
    field: str
    constraint: Constraint
    lost_inertia: float
    saved_parameters: int


@record(kw_only=True)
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
        others = constraints[:at] + constraints[at + 1 :]
        looser = _solved(method, changed_by_name(spec, {field: others}), context)
        alone = free and _solved(method, changed_by_name(without_any, {field: (constraints[at],)}), context)
        if looser:
            found[field, at] = Cost(
                after_others=lost_inertia(looser, result),
                alone=lost_inertia(free, alone) if free and alone else None,
            )
    return found


def suggestions(
    method: Method[Any], spec: Spec, context: Context, result: Result, ties_tried: int = TIES_TRIED
) -> list[Suggestion]:
    """Ties and trends that simplify the solution, those that lose least inertia first."""

    def tried(field: str, constraint: Constraint) -> list[Suggestion]:
        constraint = changed(constraint, from_data=True)
        constraints = (*getattr(spec, field), constraint)
        tighter = _solved(method, changed_by_name(spec, {field: constraints}), context)
        if tighter is None:
            return []
        lost = lost_inertia(result, tighter)
        saved = result.fit.parameters - tighter.fit.parameters
        # Under a trend, a tie saves nothing; but it respaces the trend, which may then fit better.
        is_useful = saved > 0 or (saved == 0 and lost < -1e-9 * criterion_of(result).reference)
        return (
            [Suggestion(field=field, constraint=constraint, lost_inertia=lost, saved_parameters=saved)]
            if is_useful
            else []
        )

    if result.fit.is_residual or not result.axis_count:
        return []
    found = []
    sides = method.sides(spec, context.table)
    stated = [one for side in sides for one in getattr(spec, side.field) if one.enabled]
    if any(isinstance(one, SameScore) for one in stated):
        sides = sides[:1]  # what is said of the rows holds for the columns too
    elif sides[0].shares_labels and kind_name(SameScore) in sides[0].kinds:
        found += tried(sides[0].field, SameScore())
    for side in sides:
        points = side.points_in(result)
        keys = tuple(points.categories.keys)
        if not keys:
            continue
        alike = _alike(points.categories)
        for first, second in _closest_pairs(points, ties_tried):
            found += tried(side.field, Equal((keys[first], keys[second])))
        for variables in alike[:SETS_TRIED]:
            found += tried(side.field, SameScale(variables))
        even = Trend(1, answers(points.categories), within=bool(points.categories.owners))
        line = tried(side.field, even)
        found += line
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


def _closest_pairs(points: Points, count: int) -> list[tuple[int, int]]:
    """The pairs of distinct points whose merging loses least (Ward's criterion)."""
    assert points.weights is not None
    candidates: Ints = np.arange(len(points.weights))
    weights = points.weights
    if not points.categories.owners:
        candidates, weights = _tied_groups(points.principal, weights)
    chosen = np.sort(np.argsort(-weights)[:MAX_PAIRED])
    heaviest = candidates[chosen]
    first, second, losses = ward_losses(points.principal[heaviest], weights[chosen])
    first = heaviest[first]
    second = heaviest[second]
    if points.categories.owners:
        losses[~_may_be_tied(points.categories, first, second)] = np.inf
    best = [at for at in np.argsort(losses)[:count] if np.isfinite(losses[at])]
    return [(first[at], second[at]) for at in best]


def _tied_groups(principal: Floats, weights: Floats) -> tuple[Ints, Floats]:
    """Points that coincide move together: the first of each group, and the group's weight."""
    _, firsts, groups = np.unique(
        np.round(principal, 9) + 0.0, axis=0, return_index=True, return_inverse=True
    )
    order = np.argsort(firsts)
    return firsts[order], group_sums(groups.ravel(), weights)[order]


def _may_be_tied(categories: Categories, first: Ints, second: Ints) -> Mask:
    """A tie means something within a variable, or between answers of one name on one scale."""
    scale_of = {key: at for at, variables in enumerate(_alike(categories)) for key in variables}
    names = [
        f"{scale_of.get(owner, 'of ' + owner)} {name}"
        for owner, (_, name) in zip(categories.owners, categories.parts, strict=True)
    ]
    _, variable = np.unique(categories.owners, return_inverse=True)
    _, answer = np.unique(names, return_inverse=True)
    return (variable[first] == variable[second]) | (answer[first] == answer[second])
