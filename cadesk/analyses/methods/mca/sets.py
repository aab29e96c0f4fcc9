"""Letting a variable that is in several sets on one scale enter once for each."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TypeGuard

import numpy as np

from cadesk.analyses.base.method import Side
from cadesk.analyses.constraints.kinds import Constraint, SameScale, members, rekeyed
from cadesk.analyses.inputs.cases.coding import Coding
from cadesk.base.changes import changed
from cadesk.engine.arrays import Ints
from cadesk.tables.categories import Categories


def _is_set(constraint: Constraint) -> TypeGuard[SameScale]:
    return isinstance(constraint, SameScale) and constraint.enabled and not constraint.dimension


def _sets(constraints: Sequence[Constraint], active: Categories) -> dict[int, list[str]]:
    """The active variables of each set, by its position. A set that adds nothing is passed over."""
    found: dict[frozenset[str], tuple[int, list[str]]] = {}
    for at, constraint in enumerate(constraints):
        if _is_set(constraint):
            keys = [key for key in dict.fromkeys(constraint.variables) if key in active.index]
            found.setdefault(frozenset(keys), (at, keys))
    return {at: keys for at, keys in found.values() if len(keys) > 1}


def repeats(constraints: Sequence[Constraint], active: Categories) -> tuple[tuple[int, str], ...]:
    """Each further set that a variable is in, as the constraint's position and the variable's key."""
    seen: set[str] = set()
    found = []
    for at, keys in _sets(constraints, active).items():
        found += [(at, key) for key in keys if key in seen]
        seen.update(keys)
    return tuple(found)


def _copy_key(key: str, number: int) -> str:
    return f"{number}#{key}"


def _copies(categories: Categories, repeated: Sequence[tuple[int, str]]) -> tuple[Categories, Ints]:
    """The categories followed by their copies, and the original of each."""
    by_owner, keys, owners = categories.by_owner(), list(categories.keys), list(categories.owners)
    source = list(range(len(categories)))
    for number, owner in repeated:
        source += (own := by_owner.get(owner, []))
        keys += [_copy_key(categories.keys[at], number) for at in own]
        owners += [_copy_key(owner, number)] * len(own)
    return replace(categories.take(np.array(source, int)), keys=keys, owners=owners), np.array(source, int)


def _with_copied_variables(variables: Categories, repeated: Sequence[tuple[int, str]]) -> Categories:
    return replace(
        variables,
        keys=[*variables.keys, *(_copy_key(key, number) for number, key in repeated)],
        labels=[*variables.labels, *(variables.label(key) for _, key in repeated)],
    )


def copied_coding(coding: Coding, repeated: Sequence[tuple[int, str]]) -> tuple[Coding, Ints]:
    categories, source = _copies(coding.categories, repeated)
    columns, places, start = list(coding.columns), list(coding.places), len(coding.categories)
    for _, key in repeated:
        at = coding.variables.index[key]
        own = np.flatnonzero(coding.owners == at)
        columns.append(columns[at])
        places.append(np.where(places[at] < 0, -1, places[at] - own[0] + start))
        start += len(own)
    variables = _with_copied_variables(coding.variables, repeated)
    return Coding(columns, variables, categories, places, coding.totals[source], coding.notes), source


def copied_constraints(
    side: Side, constraints: Sequence[Constraint], active: Categories
) -> tuple[Side, list[Constraint]]:
    """Each set takes its own copy of a variable, and other constraints hold on every copy."""
    assert side.variables is not None
    repeated, sets = repeats(constraints, active), _sets(constraints, active)
    everyone, _ = _copies(side.categories, repeated)
    found: list[Constraint] = []
    for at, constraint in enumerate(constraints):
        if repeated and _is_set(constraint) and at not in sets:
            continue
        if isinstance(constraint, SameScale):
            keys = tuple(_copy_key(key, at) if (at, key) in repeated else key for key in constraint.variables)
            found.append(changed(constraint, variables=keys))
            continue
        found.append(constraint)
        for number in dict(repeated):
            copies = {
                key: copy for key in members(constraint) if (copy := _copy_key(key, number)) in everyone.index
            }
            if copies:
                found.append(rekeyed(constraint, lambda key, copies=copies: copies.get(key, key)))  # type: ignore[misc]
    return replace(
        side, categories=everyone, variables=_with_copied_variables(side.variables, repeated)
    ), found
