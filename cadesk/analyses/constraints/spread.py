"""The bootstrap spread of points that obey constraints."""

import numpy as np

from cadesk.analyses.constraints.restriction import Restriction
from cadesk.engine.arrays import Floats
from cadesk.engine.inference import mean_squares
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


def spread_by_key(categories: Categories, errors: Floats) -> dict[str, list[list[float]]]:
    return dict(zip(categories.keys, mean_squares(errors).tolist(), strict=True))
