"""Multidimensional scaling: points whose distances match given ones (Borg & Groenen, end of 24.2).

n objects have pairs = n(n − 1)/2 distances, in the order of numpy's upper triangle. Their masses add up to 1,
and a pair weighs the product of its two.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from cadesk.base.progress import Progress, no_progress
from cadesk.engine.arrays import Floats, Ints, ratio
from cadesk.engine.decompose import noise_floor, standardise

Level = Literal["ratio", "interval", "ordinal"]

MAX_ROUNDS = 3000
_ROUGH_TOLERANCE = 1e-5


def pairwise_distances(points: Floats) -> Floats:
    """The Euclidean distances (pairs,) between `points` (n, k)."""
    from scipy.spatial.distance import pdist

    return pdist(points)


def squareform(pairs: Floats) -> Floats:
    """From (pairs,) to a symmetric matrix (n, n) with a diagonal of zeros, or back."""
    from scipy.spatial.distance import squareform

    return squareform(pairs, checks=False)


def chi_square_distances(counts: Floats) -> tuple[Floats, Floats]:
    """Those (pairs,) between the row profiles of `counts` (n, J), and the rows' masses (n,).

    Borg & Groenen, equation (24.3). No margin may be empty.
    """
    table = standardise(counts)
    pairs = pairwise_distances(table.z / np.sqrt(table.row_mass)[:, None])
    return np.where(pairs > 1e-13, pairs, 0), table.row_mass


def correlation_distances(correlations: Floats) -> Floats:
    """√(2 − 2r) for each of the `correlations` (n, n): the distance between two variables of length one."""
    return np.sqrt(np.maximum(2 - 2 * correlations, 0))


def pair_weights(mass: Floats) -> Floats:
    """w_ik = r_i r_k (pairs,), for the masses r (n,).

    The weights printed in Borg & Groenen's chapter differ, and do not decompose the inertia.
    """
    return squareform(np.outer(mass, mass))


def principal_coordinates(given: Floats, mass: Floats) -> tuple[Floats, Floats]:
    """Classical scaling of the `given` distances (pairs,) between objects with `mass` (n,).

    Gives every non-zero eigenvalue, largest first, and coordinates (n, rank) for the positive ones.
    """
    products = -0.5 * squareform(given) ** 2
    # Double centring, at the weighted mean, turns squared distances into scalar products.
    products -= mass @ products
    products -= (products @ mass)[:, None]
    root = np.sqrt(mass)
    values, vectors = np.linalg.eigh(products * np.outer(root, root))
    values = values[::-1]
    vectors = vectors[:, ::-1]
    floor = noise_floor(products) * np.abs(values).max()
    is_positive = values > floor
    coordinates = vectors[:, is_positive] * np.sqrt(values[is_positive]) / root[:, None]
    return values[np.abs(values) > floor], coordinates


@dataclass(frozen=True, kw_only=True)
class StressFit:
    """`points` (n, k), on their principal axes, and the `targets` (pairs,) for their distances.

    Those are the given distances, or their best linear or monotone transformation (disparities).
    """

    points: Floats
    targets: Floats
    history: tuple[float, ...]  # the stress of the start, then after each round
    converged: bool = True


@dataclass(frozen=True, kw_only=True)
class BestFit:
    """The best of the fits from several starts."""

    fit: StressFit
    start_stress: float  # that of the classical solution, at the level of the fit
    starts_at_best: int


def stress(targets: Floats, distances: Floats, weights: Floats) -> float:
    """Σ w (δ − d)² / Σ w δ², for `targets` δ, `distances` d and `weights` w, all (pairs,)."""
    return float(weights @ (targets - distances) ** 2 / (weights @ targets**2))


def stress_shares(targets: Floats, distances: Floats, weights: Floats) -> Floats:
    """Each object's share (n,) of the `stress`, from (pairs,). All are zero where the fit is perfect."""
    misfit = squareform(weights * (targets - distances) ** 2).sum(axis=1)
    if stress(targets, distances, weights) <= 1e-20:
        return np.zeros(len(misfit))
    return ratio(misfit, misfit.sum(), 0)


def _isotonic_distances(ranks: Ints, order: Ints, distances: Floats, weights: Floats) -> Floats:
    """Tied distances may come apart (the primary approach)."""
    from scipy.optimize import isotonic_regression

    has_ties = ranks[order[-1]] + 1 < len(ranks)
    if has_ties:
        order = np.lexsort((distances, ranks))
    fitted = np.empty(len(order))
    fitted[order] = isotonic_regression(distances[order], weights=weights[order]).x
    return fitted


def _linear_distances(given: Floats, distances: Floats, weights: Floats) -> Floats:
    """The rising straight line in `given` that is nearest to `distances`, and is nowhere negative."""
    above_least = given - given.min()
    shares = weights / weights.sum()
    centred = above_least - shares @ above_least
    slope = max(float(ratio(shares @ (centred * distances), shares @ centred**2, 0)), 0)
    fitted = shares @ distances + slope * centred
    if fitted.min() >= 0:
        return fitted
    return above_least * (shares @ (above_least * distances)) / (shares @ above_least**2)


def minimise_stress(
    given: Floats,
    mass: Floats,
    start: Floats,
    level: Level,
    progress: Progress = no_progress,
    tolerance: float = 1e-10,
) -> StressFit:
    """Majorization (SMACOF) from `start` (n, k), for `given` distances (pairs,) and `mass` (n,).

    With weights that are products, its update needs no matrix inverse.
    """
    weights = pair_weights(mass)
    ranks = np.unique(np.round(given / given.max(), 12), return_inverse=True)[1]
    order = np.argsort(ranks, kind="stable")
    size = weights @ given**2

    def targets_for(distances: Floats) -> Floats:
        if level == "ratio":
            return given
        if level == "interval":
            fitted = _linear_distances(given, distances, weights)
        else:
            fitted = _isotonic_distances(ranks, order, distances, weights)
        return fitted * np.sqrt(size / (weights @ fitted**2))

    points = start
    distances = pairwise_distances(start)
    targets = targets_for(distances)
    # Transformed distances have no unit, so the start is judged at the size that suits it best.
    stretch = (weights @ (targets * distances)) / (weights @ distances**2) if level != "ratio" else 1
    history = [stress(targets, stretch * distances, weights)]
    for step in range(MAX_ROUNDS):
        progress(1 - 0.99**step)
        # The Guttman transform.
        pulls = squareform(weights * ratio(targets, distances, 0))
        points = (pulls.sum(axis=1)[:, None] * points - pulls @ points) / mass[:, None]
        distances = pairwise_distances(points)
        targets = targets_for(distances)
        history.append(stress(targets, distances, weights))
        converged = history[-2] - history[-1] <= tolerance * history[-2] + 1e-16
        if converged:
            break
    _, _, principal_axes = np.linalg.svd(points * np.sqrt(mass)[:, None], full_matrices=False)
    return StressFit(
        points=points @ principal_axes.T, targets=targets, history=tuple(history), converged=converged
    )


def least_stress(
    given: Floats, mass: Floats, starts: Iterable[Floats], level: Level, progress: Progress = no_progress
) -> BestFit:
    """The best that `minimise_stress` finds from any of the `starts`, each (n, k).

    The first start is the classical one, and is followed to the end. Others get that only if they win.
    """
    first, *others = starts
    best = minimise_stress(given, mass, first, level, progress)
    start_stress = best.history[0]
    found = [best.history[-1]]
    for start in others:
        fit = minimise_stress(given, mass, start, level, progress, _ROUGH_TOLERANCE)
        if not _is_as_good(best.history[-1], fit.history[-1]):
            fit = _finished(fit, minimise_stress(given, mass, fit.points, level, progress))
            best = fit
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
