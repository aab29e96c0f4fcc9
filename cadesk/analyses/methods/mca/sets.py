"""Letting a variable that is in several sets on one scale enter once for each."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TypeGuard

import numpy as np

from cadesk.analyses.base.method import Side
from cadesk.analyses.constraints.kinds import Constraint, SameScale, rekeyed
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
    by_owner = categories.by_owner()
    keys = list(categories.keys)
    owners = list(categories.owners)
    source = list(range(len(categories)))
    for number, owner in repeated:
        own = by_owner.get(owner, [])
        source += own
        keys += [_copy_key(categories.keys[at], number) for at in own]
        owners += [_copy_key(owner, number)] * len(own)
    originals = np.array(source, int)
    return replace(categories.take(originals), keys=keys, owners=owners), originals


def _with_copied_variables(variables: Categories, repeated: Sequence[tuple[int, str]]) -> Categories:
    return replace(
        variables,
        keys=[*variables.keys, *(_copy_key(key, number) for number, key in repeated)],
        labels=[*variables.labels, *(variables.label(key) for _, key in repeated)],
    )


def copied_coding(coding: Coding, repeated: Sequence[tuple[int, str]]) -> tuple[Coding, Ints]:
    categories, source = _copies(coding.categories, repeated)
    columns = list(coding.columns)
    places = list(coding.places)
    start = len(coding.categories)
    for _, key in repeated:
        at = coding.variables.index[key]
        own = np.flatnonzero(coding.owners == at)
        columns.append(columns[at])
        places.append(np.where(places[at] < 0, -1, places[at] - own[0] + start))
        start += len(own)
    variables = _with_copied_variables(coding.variables, repeated)
    return Coding(
        columns=columns,
        variables=variables,
        categories=categories,
        places=places,
        totals=coding.totals[source],
        notes=coding.notes,
    ), source


def copied_constraints(
    side: Side, constraints: Sequence[Constraint], active: Categories
) -> tuple[Side, list[Constraint]]:
    """Each set takes its own copy of a variable, and other constraints hold on every copy."""
    assert side.variables is not None
    repeated = repeats(constraints, active)
    sets = _sets(constraints, active)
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
            on_copies = _on_copies(constraint, number, everyone)
            if on_copies != constraint:
                found.append(on_copies)
    variables = _with_copied_variables(side.variables, repeated)
    return replace(side, categories=everyone, variables=variables), found


def _on_copies(constraint: Constraint, number: int, everyone: Categories) -> Constraint:
    """The same statement about the copies that set `number` has, where it has any."""

    def key_of(key: str) -> str:
        copy = _copy_key(key, number)
        return copy if copy in everyone.index else key

    return rekeyed(constraint, key_of)
