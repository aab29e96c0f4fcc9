"""Points whose distances match given ones. A pair of objects weighs the product of their masses."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from cadesk.base.progress import Progress, no_progress
from cadesk.engine.arrays import Floats, Ints, ratio
from cadesk.engine.decompose import noise_floor

MAX_ROUNDS = 3000
_ROUGH_TOLERANCE = 1e-5


def pairwise_distances(points: Floats) -> Floats:
    """For each pair, in the order of numpy's upper triangle."""
    from scipy.spatial.distance import pdist

    return pdist(points)


def squareform(pairs: Floats) -> Floats:
    from scipy.spatial.distance import squareform

    return squareform(pairs, checks=False)


def pair_weights(mass: Floats) -> Floats:
    return squareform(np.outer(mass, mass))


def principal_coordinates(given: Floats, mass: Floats) -> tuple[Floats, Floats]:
    """Every non-zero eigenvalue, largest first, and principal coordinates for the positive ones."""
    products = -0.5 * squareform(given) ** 2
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


@dataclass(frozen=True, kw_only=True)
class BestFit:
    fit: StressFit
    start_stress: float  # that of the classical solution, at the level of the fit
    starts_at_best: int


def stress(targets: Floats, distances: Floats, weights: Floats) -> float:
    return float(weights @ (targets - distances) ** 2 / (weights @ targets**2))


def _isotonic_distances(ranks: Ints, order: Ints, distances: Floats, weights: Floats) -> Floats:
    """Tied distances may come apart (the primary approach)."""
    from scipy.optimize import isotonic_regression

    if ranks[order[-1]] + 1 < len(ranks):
        order = np.lexsort((distances, ranks))
    fitted = np.empty(len(order))
    fitted[order] = isotonic_regression(distances[order], weights=weights[order]).x
    return fitted


def minimise_stress(
    given: Floats,
    mass: Floats,
    start: Floats,
    ordinal: bool,
    progress: Progress = no_progress,
    tolerance: float = 1e-10,
) -> StressFit:
    """Majorization (SMACOF). With weights that are products, its update needs no matrix inverse."""
    weights = pair_weights(mass)
    ranks = np.unique(np.round(given / given.max(), 12), return_inverse=True)[1]
    order = np.argsort(ranks, kind="stable")
    size = weights @ given**2

    def targets_for(distances: Floats) -> Floats:
        if not ordinal:
            return given
        monotone = _isotonic_distances(ranks, order, distances, weights)
        return monotone * np.sqrt(size / (weights @ monotone**2))

    points, distances = start, pairwise_distances(start)
    targets = targets_for(distances)
    # An order has no unit, so the start is judged at the size that suits it best.
    stretch = (weights @ (targets * distances)) / (weights @ distances**2) if ordinal else 1
    history = [stress(targets, stretch * distances, weights)]
    for step in range(MAX_ROUNDS):
        progress(1 - 0.99**step)
        pulls = squareform(weights * ratio(targets, distances, 0))
        points = (pulls.sum(axis=1)[:, None] * points - pulls @ points) / mass[:, None]
        distances = pairwise_distances(points)
        targets = targets_for(distances)
        history.append(stress(targets, distances, weights))
        if converged := history[-2] - history[-1] <= tolerance * history[-2] + 1e-16:
            break
    principal = np.linalg.svd(points * np.sqrt(mass)[:, None], full_matrices=False)[2].T
    return StressFit(points @ principal, targets, tuple(history), converged)


def least_stress(
    given: Floats, mass: Floats, starts: Iterable[Floats], ordinal: bool, progress: Progress = no_progress
) -> BestFit:
    """The first start is the classical one, and is followed to the end. Others get that only if they win."""
    first, *others = starts
    best = minimise_stress(given, mass, first, ordinal, progress)
    start_stress, found = best.history[0], [best.history[-1]]
    for start in others:
        fit = minimise_stress(given, mass, start, ordinal, progress, _ROUGH_TOLERANCE)
        if not _is_as_good(best.history[-1], fit.history[-1]):
            best = fit = _finished(fit, minimise_stress(given, mass, fit.points, ordinal, progress))
        found.append(fit.history[-1])
    at_best = sum(_is_as_good(value, best.history[-1]) for value in found)
    return BestFit(fit=best, start_stress=start_stress, starts_at_best=at_best)


def _finished(rough: StressFit, rest: StressFit) -> StressFit:
    return replace(rest, history=rough.history + rest.history[1:])


def _is_as_good(value: float, other: float) -> bool:
    """Within what Stress-1 shows in three digits."""
    return bool(np.sqrt(value) <= np.sqrt(other) * 1.001 + 1e-4)


def stress_starts(principal: Floats, dimensions: int, count: int, seed: int) -> Iterator[Floats]:
    """The classical solution (n, dimensions), then random views of all principal coordinates (n, rank).

    Views, unlike random points, do not depend on the order of the objects. The earlier ones lean on the
    strong axes, and the later ones treat all alike, which is as good as random.
    """
    yield principal[:, :dimensions]
    random = np.random.default_rng(seed)
    sizes = np.linalg.norm(principal, axis=0)
    for levelling in np.linspace(0.3, 1, count - 1):
        yield principal / sizes**levelling @ random.standard_normal((len(sizes), dimensions))
