"""Statements about variables, spelled out as statements about categories."""

from cadesk.analyses.constraints.kinds import Constraint, Equal, Keys, Order, SameScale, Trend
from cadesk.base.changes import changed
from cadesk.tables.categories import Categories, is_missing_key


def pieces(constraint: Constraint, everyone: Categories) -> tuple[Constraint, ...]:
    if isinstance(constraint, SameScale):
        by_name: dict[str, list[str]] = {}
        variables = set(constraint.variables)
        for key, owner, (_, name) in zip(everyone.keys, everyone.owners, everyone.parts, strict=True):
            if owner in variables:
                by_name.setdefault(name, []).append(key)
        return tuple(Equal(tuple(keys)) for keys in by_name.values() if len(keys) > 1)
    if isinstance(constraint, Equal) and constraint.within and everyone.owners:
        tied = everyone.take(everyone.mask(constraint.categories))
        return tuple(Equal(tuple(tied.keys[at] for at in own)) for own in tied.by_owner().values())
    if isinstance(constraint, Trend | Order) and constraint.within and everyone.owners:
        return _within_variables(constraint, everyone)
    return (constraint,)


def answers(categories: Categories) -> Keys:
    """The categories that can be steps of a scale, which a missing answer is not."""
    return tuple(key for key in categories.keys if not is_missing_key(key))


def _within_variables(constraint: Trend | Order, everyone: Categories) -> tuple[Constraint, ...]:
    runs: dict[str, dict[str, str]] = {}
    for key in constraint.categories:
        at = everyone.index[key]
        runs.setdefault(everyone.owners[at], {})[everyone.parts[at][1]] = key
    if isinstance(constraint, Trend) and constraint.positions is not None:
        position = dict(zip(constraint.categories, constraint.positions, strict=True))
        return tuple(
            changed(
                constraint,
                categories=tuple(run.values()),
                positions=tuple(position[key] for key in run.values()),
            )
            for run in runs.values()
        )
    scales = sorted(dict.fromkeys(map(tuple, runs.values())), key=len, reverse=True)
    found = []
    for owner, run in runs.items():
        # An answer that nobody gave here still holds its step, if another variable shows where it belongs.
        scale = next(names for names in scales if [name for name in names if name in run] == list(run))
        found.append(
            changed(constraint, categories=tuple(run.get(name, f"{owner}?{name}") for name in scale))
        )
    return tuple(found)
