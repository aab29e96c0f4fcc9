"""The bootstrap spread of points that obey constraints."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from cadesk.analyses.constraints.restriction import Restriction
from cadesk.engine.arrays import Floats
from cadesk.engine.inference import region_covariances
from cadesk.engine.subspace import Space
from cadesk.results.parts.resampling import Resampled
from cadesk.tables.categories import Categories
from cadesk.tables.messages import InputError, listed

MAX_SPREAD_AXES = 5
MAX_REPLICATED_VALUES = 60_000_000
LEAST_REPLICATES = 20
# With fewer cases than this, the bootstrap does not see enough of a point's spread.
LEAST_SIZE = 10


@dataclass(frozen=True, kw_only=True)
class Errors:
    """`drawn` is (samples, points, axes). `sizes` are the effective numbers of cases behind the points."""

    categories: Categories
    drawn: Floats
    sizes: Floats
    principal: Floats


def spread_axes(dimensions: int, available: int) -> int:
    return min(max(dimensions, 2), available, MAX_SPREAD_AXES)


def check_replicates(count: int, values_each: int) -> None:
    most = MAX_REPLICATED_VALUES // max(values_each, 1)
    if not LEAST_REPLICATES <= count <= most:
        raise InputError(f"The bootstrap of this solution takes from {LEAST_REPLICATES} to {most:,} samples.")


def constrained(errors: Floats, restriction: Restriction, space: Space | None, free: Floats) -> Floats:
    """The errors (samples, points, axes) of free points, brought within `space`.

    With no space, each axis has constraints of its own, and an order makes the outcome depend on where
    the `free` points are.
    """
    if not restriction.stated:
        return errors
    root, moved = np.sqrt(restriction.mass), np.empty_like(errors)
    for axis in range(errors.shape[2]):
        vectors = errors[:, :, axis] * root
        if space is None:
            cone, start = restriction.cone(axis + 1), free[:, axis] * root
            moved[:, :, axis] = (
                np.array([cone.project(start + one) for one in vectors]) - cone.project(start)
            ) / root
        else:
            moved[:, :, axis] = space.project(vectors.T).T / root
    if restriction.centred:  # the projection centres, but the error of the centre is every point's too
        moved += (restriction.mass @ errors)[:, None]
    return moved


def pooled(restriction: Restriction, sizes: Floats) -> Floats:
    """Tied points rest on all of their cases together."""
    groups = restriction.tie_groups(restriction.on_axis(None))
    return np.bincount(groups, sizes)[groups]


def regions(sets: Sequence[Errors], drawn_from: str, seed: int) -> Resampled:
    spread: dict[str, list[list[float]]] = {}
    rare_keys: list[str] = []
    rare_labels: list[str] = []
    for one in sets:
        is_rare = one.sizes < LEAST_SIZE
        squares = region_covariances(one.drawn[:, ~is_rare], one.sizes[~is_rare], one.principal[~is_rare])
        spread |= dict(zip(one.categories.take(~is_rare).keys, squares.tolist(), strict=True))
        rare_keys += one.categories.take(is_rare).keys
        rare_labels += one.categories.take(is_rare).labels
    source = f"Ellipses come from {len(sets[0].drawn):,} bootstrap samples of {drawn_from}, seed {seed}."
    return Resampled(
        notes=(source, *too_rare(rare_labels, "region")), spread=spread, too_rare=tuple(rare_keys)
    )


def too_rare(labels: Sequence[str], what: str) -> list[str]:
    if not labels:
        return []
    return [f"Too rare for a 95% {what}, with under {LEAST_SIZE} effective cases each: {listed(labels)}."]
