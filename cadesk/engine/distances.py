"""Points whose distances match given ones. A pair of objects weighs the product of their masses."""

from dataclasses import dataclass

import numpy as np

from cadesk.engine.arrays import Floats, Ints, Progress, no_progress, ratio
from cadesk.engine.decompose import noise_floor

MAX_ROUNDS = 3000


def distances_between(points: Floats) -> Floats:
    """For each pair, in the order of numpy's upper triangle."""
    from scipy.spatial.distance import pdist

    return pdist(points)


def square(pairs: Floats) -> Floats:
    from scipy.spatial.distance import squareform

    return squareform(pairs, checks=False)


def pair_weights(mass: Floats) -> Floats:
    return square(np.outer(mass, mass))


def classical(given: Floats, mass: Floats) -> tuple[Floats, Floats]:
    """Every non-zero eigenvalue, largest first, and principal coordinates for the positive ones."""
    products = -0.5 * square(given) ** 2
    products -= mass @ products
    products -= (products @ mass)[:, None]
    root = np.sqrt(mass)
    values, vectors = np.linalg.eigh(products * np.outer(root, root))
    values, vectors = values[::-1], vectors[:, ::-1]
    floor = noise_floor(products) * np.abs(values).max()
    positive = values > floor
    return values[np.abs(values) > floor], vectors[:, positive] * np.sqrt(values[positive]) / root[:, None]


@dataclass(frozen=True)
class StressFit:
    """`targets` are the given distances, or at ordinal level their best monotone transformation."""

    points: Floats
    targets: Floats
    history: tuple[float, ...]  # the stress of the start, then after each round
    converged: bool = True


def stress(targets: Floats, distances: Floats, weights: Floats) -> float:
    return float(weights @ (targets - distances) ** 2 / (weights @ targets**2))


def _monotone(ranks: Ints, order: Ints, distances: Floats, weights: Floats) -> Floats:
    """Tied distances may come apart (the primary approach)."""
    from scipy.optimize import isotonic_regression

    if ranks[order[-1]] + 1 < len(ranks):
        order = np.lexsort((distances, ranks))
    fitted = np.empty(len(order))
    fitted[order] = isotonic_regression(distances[order], weights=weights[order]).x
    return fitted


def minimise_stress(
    given: Floats, mass: Floats, start: Floats, ordinal: bool, progress: Progress = no_progress
) -> StressFit:
    """Majorization (SMACOF). With weights that are products, its update needs no matrix inverse."""
    weights, points, targets = pair_weights(mass), start, given
    ranks = np.unique(np.round(given / given.max(), 12), return_inverse=True)[1]
    order, size = np.argsort(ranks, kind="stable"), weights @ given**2
    distances = distances_between(points)
    history = [stress(targets, distances, weights)]
    for step in range(MAX_ROUNDS):
        progress(1 - 0.99**step)
        pulls = square(weights * ratio(targets, distances, 0))
        points = (pulls.sum(axis=1)[:, None] * points - pulls @ points) / mass[:, None]
        distances = distances_between(points)
        if ordinal:
            targets = _monotone(ranks, order, distances, weights)
            targets *= np.sqrt(size / (weights @ targets**2))
        history.append(stress(targets, distances, weights))
        if converged := history[-2] - history[-1] <= 1e-10 * history[-2] + 1e-16:
            break
    principal = np.linalg.svd(points * np.sqrt(mass)[:, None], full_matrices=False)[2].T
    return StressFit(points @ principal, targets, tuple(history), converged)
