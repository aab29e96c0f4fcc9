"""The bootstrap spread of points that obey constraints."""

import numpy as np

from cadesk.analyses.constraints.restriction import Restriction
from cadesk.engine.arrays import Floats
from cadesk.engine.inference import covariances
from cadesk.engine.subspace import Space
from cadesk.tables.categories import Categories
from cadesk.tables.messages import InputError

MAX_SPREAD_AXES = 5
MAX_REPLICATED_VALUES = 60_000_000
LEAST_REPLICATES = 20


def spread_axes(dimensions: int, available: int) -> int:
    return min(max(dimensions, 2), available, MAX_SPREAD_AXES)


def check_replicates(count: int, values_each: int) -> None:
    most = MAX_REPLICATED_VALUES // max(values_each, 1)
    if not LEAST_REPLICATES <= count <= most:
        raise InputError(f"The bootstrap of this solution takes from {LEAST_REPLICATES} to {most:,} samples.")


def constrained(replicates: Floats, restriction: Restriction, space: Space | None) -> Floats:
    """Free replicates (samples, points, axes), brought within `space`, or else each axis's own constraints."""
    if not restriction.stated:
        return replicates
    root, moved = np.sqrt(restriction.mass), np.empty_like(replicates)
    for axis in range(replicates.shape[2]):
        vectors = replicates[:, :, axis] * root
        if space is None:
            cone = restriction.cone(axis + 1)
            moved[:, :, axis] = np.array([cone.project(vector) for vector in vectors]) / root
        else:
            moved[:, :, axis] = space.project(vectors.T).T / root
    return moved


def spread_by_key(categories: Categories, replicates: Floats) -> dict[str, list[list[float]]]:
    return dict(zip(categories.keys, covariances(replicates).tolist(), strict=True))
