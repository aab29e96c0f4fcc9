"""Points of least stress (Borg & Groenen, end of 24.2). Pairs and masses are as in `distances`."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Literal

import numpy as np

from cadesk.base.progress import Progress, no_progress, part_of
from cadesk.base.records import record
from cadesk.engine.arrays import Floats, ratio
from cadesk.engine.descent import Watch, descend, no_watch
from cadesk.engine.measurements.distances import pair_weights, pairwise_distances, squareform

Level = Literal["ratio", "interval", "ordinal"]

_ROUGH_TOLERANCE = 1e-6


@record(kw_only=True)
class StressFit:
    """`points` (n, k), on their principal axes, and the `targets` (pairs,) for their distances.

    Those are the given distances, or their best linear or monotone transformation (disparities).
    """

    points: Floats
    targets: Floats
    history: tuple[float, ...]  # the stress of the start, then after each round
    converged: bool = True


@record(kw_only=True)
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


class _Monotone:
    """A rising function of the `given` distances (pairs,). Ties may come apart (the primary approach)."""

    def __init__(self, given: Floats, weights: Floats) -> None:
        rounded = np.round(given / given.max(), 12)
        self._order = np.argsort(rounded)
        self._weights = weights if np.ptp(weights) else None
        ranks = np.cumsum(np.diff(rounded[self._order], prepend=-1) > 0)
        self._ranks = ranks.astype(float) if ranks[-1] < len(ranks) else None

    def fitted(self, distances: Floats) -> Floats:
        """Its values (pairs,) that are nearest to `distances` (pairs,)."""
        from scipy.optimize import isotonic_regression

        ordered = distances.take(self._order)
        if self._ranks is not None:
            # One key, with the rank as its whole part, sorts many times faster than two. The order is kept
            # for the next round, when a merge sort will find little left to do.
            within_ties = np.argsort(self._ranks + ordered * (0.5 / ordered.max()), kind="stable")
            self._order = self._order.take(within_ties)
            ordered = ordered.take(within_ties)
        weights = None if self._weights is None else self._weights.take(self._order)
        fitted = np.empty(len(distances))
        fitted[self._order] = isotonic_regression(ordered, weights=weights).x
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


class StressProblem:
    """The `given` distances (pairs,) between objects with `mass` (n,), to be matched at a `level`."""

    def __init__(self, given: Floats, mass: Floats, level: Level) -> None:
        self.mass = mass
        self.weights = pair_weights(mass)
        # In units of the typical distance, so that no step depends on the unit of the data.
        self.unit = float(np.sqrt(self.weights @ given**2))
        self._given = given / self.unit
        self.level = level
        self._monotone = _Monotone(given, self.weights) if level == "ordinal" else None

    def targets(self, distances: Floats) -> Floats:
        """The best (pairs,) for `distances` (pairs,) that the level allows, with Σ w δ² = 1."""
        if self.level == "ratio":
            return self._given
        if self._monotone:
            fitted = self._monotone.fitted(distances)
        else:
            fitted = _linear_distances(self._given, distances, self.weights)
        fitted /= np.sqrt(self.weights @ fitted**2)
        return fitted

    def stress_and_slopes(self, points: Floats) -> tuple[float, Floats]:
        """The stress of `points` (n, k) against their best targets, and its gradient (n, k).

        The targets are at their best, so their own change adds nothing to the gradient.
        """
        distances = pairwise_distances(points)
        misfits = distances - self.targets(distances)
        pulls = self.weights * misfits
        value = float(pulls @ misfits)
        distances[distances == 0] = np.inf  # points that coincide pull in no direction
        pulls /= distances
        sums = squareform(pulls) @ np.column_stack([points, np.ones(len(points))])
        return value, 2 * (sums[:, -1:] * points - sums[:, :-1])


def minimise_stress(
    problem: StressProblem,
    start: Floats,
    progress: Progress = no_progress,
    tolerance: float = 1e-10,
    watch: Watch = no_watch,
) -> StressFit:
    """From `start` (n, k), by quasi-Newton steps.

    The points move in the metric of their masses, in which the gradient leads to the Guttman transform.
    """
    weights = problem.weights
    root = np.sqrt(problem.mass)[:, None]

    def loss_and_slopes(weighted: Floats) -> tuple[float, Floats]:
        value, slopes = problem.stress_and_slopes(weighted / root)
        return value, slopes / root

    def after_round(rounds: int, weighted: Floats) -> None:
        progress(1 - 0.97**rounds)
        watch(weighted / root * problem.unit)

    distances = pairwise_distances(start / problem.unit)
    targets = problem.targets(distances)
    stretch = (weights @ (targets * distances)) / (weights @ distances**2)
    # Transformed distances have no unit, so the start is judged at the size that suits it best.
    start_stress = stress(targets, distances if problem.level == "ratio" else stretch * distances, weights)
    descent = descend(loss_and_slopes, stretch * root * start / problem.unit, tolerance, after_round)
    points = descent.end / root * problem.unit
    points -= problem.mass @ points
    _, _, principal_axes = np.linalg.svd(points * root, full_matrices=False)
    return StressFit(
        points=points @ principal_axes.T,
        targets=problem.targets(pairwise_distances(points)) * problem.unit,
        history=(start_stress, *(descent.losses or [loss_and_slopes(descent.end)[0]])),
        converged=descent.converged,
    )


def least_stress(
    problem: StressProblem,
    starts: Iterable[Floats],
    progress: Progress = no_progress,
    watch: Watch = no_watch,
) -> BestFit:
    """The best that `minimise_stress` finds from any of the `starts`, each (n, k).

    The first start is the classical one, and is followed to the end. Others get that only if they win, and
    only then are they watched.
    """
    first, *others = starts
    count = 1 + len(others)
    best = minimise_stress(problem, first, part_of(progress, 0, count), watch=watch)
    start_stress = best.history[0]
    found = [best.history[-1]]
    for done, start in enumerate(others, 1):
        of_start = part_of(progress, done, count)
        fit = minimise_stress(problem, start, of_start, _ROUGH_TOLERANCE)
        if not _is_as_good(best.history[-1], fit.history[-1]):
            fit = _finished(fit, minimise_stress(problem, fit.points, of_start, watch=watch))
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
