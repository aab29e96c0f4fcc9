"""Alternating least squares: the axes for given scores, then the scores for given axes."""

import numpy as np

from cadesk.base.progress import Progress, no_progress, part_of
from cadesk.base.records import record
from cadesk.engine.arrays import Floats, ratio
from cadesk.engine.descent import Watch
from cadesk.engine.levels.problems import Problem, Solution

MAX_ROUNDS = 3000
# Gains in fit, as shares of it, at which to stop: to tell the starts apart, and for the one that is kept.
ROUGH = 1e-7
FINE = 1e-14
_SAME_FIT = 1e-4


@record(kw_only=True)
class Fit:
    vector: Floats
    value: float
    converged: bool
    starts_at_best: int = 1


def best_of_starts(
    problem: Problem,
    first: Floats,
    dimensions: int,
    starts: int,
    seed: int,
    progress: Progress = no_progress,
    watch: Watch | None = None,
) -> Fit:
    """The scores (K,) with the largest sum of `dimensions` eigenvalues, from `first` and from random ones.

    The fit from `first` is watched, and then the best one.
    """
    scoring = problem.scoring
    random = np.random.default_rng(seed)
    fits = []
    for start in range(starts):
        vector = first
        if start:
            drawn = scoring.project(random.standard_normal(len(first)) * scoring.blocks.root)
            vector = drawn + 0.01 * first  # an order can flatten a random start
        of_start = part_of(progress, start, starts + 1)
        fits.append(improve(problem, vector, dimensions, ROUGH, of_start, None if start else watch))
    rough = max(fits, key=lambda fit: fit.value)
    best = improve(problem, rough.vector, dimensions, FINE, part_of(progress, starts, starts + 1), watch)
    at_best = sum(fit.value >= (1 - _SAME_FIT) * rough.value for fit in fits)
    return Fit(vector=best.vector, value=best.value, converged=best.converged, starts_at_best=at_best)


def improve(
    problem: Problem,
    start: Floats,
    dimensions: int,
    tolerance: float,
    progress: Progress = no_progress,
    watch: Watch | None = None,
) -> Fit:
    """From allowed scores `start` (K,), until a round gains less than `tolerance` as a share of the fit.

    Each round goes on in the direction of the last, by Nesterov's rule, unless that makes the fit worse.
    `watch` gets the loadings of the single variables.
    """
    scoring = problem.scoring
    solution = problem.solve(scoring.normalised(start), dimensions)
    last_target = solution.vector
    run = 0
    for round_number in range(MAX_ROUNDS):
        progress(1 - 0.97**round_number)
        if watch:
            watch(solution.single_loadings(scoring.blocks)[scoring.single_variables])
        target = _target(problem, solution)
        ahead = target + run / (run + 3) * (target - last_target)
        vector = scoring.normalised(scoring.project(ahead))
        following = problem.solve(vector, dimensions)
        gain = following.fit(dimensions) / solution.fit(dimensions) - 1
        if gain > 0 and not scoring.without_variance(vector).any():
            solution = following
        if gain < tolerance and not run:
            return Fit(vector=solution.vector, value=solution.fit(dimensions), converged=True)
        run = run + 1 if gain >= tolerance and solution is following else 0
        last_target = target
    return Fit(vector=solution.vector, value=solution.fit(dimensions), converged=False)


def _target(problem: Problem, solution: Solution) -> Floats:
    """Scores (K,) whose nearest allowed ones fit X at least as well as the present do.

    A variable enters the loss as its scores times coefficients a (k,), so the loss is quadratic in the
    scores, with curvature ‖a‖². Variables on one scale all take the largest curvature among them, which
    majorises the loss. For a variable by itself, the target is its categories' centres, projected on a.
    """
    scoring = problem.scoring
    blocks = scoring.blocks
    standardised = blocks.standardised(solution.vector)
    deviations = blocks.deviations(solution.vector)
    coefficients = ratio(blocks.sums(standardised[:, None] * solution.terms), deviations[:, None], 0)
    slopes = (problem.residuals(solution) * coefficients[blocks.owners]).sum(axis=1)
    curvatures = np.zeros(len(deviations))
    np.maximum.at(curvatures, scoring.groups, problem.curvatures * (coefficients**2).sum(axis=1))
    steps = ratio(slopes, curvatures[scoring.groups][blocks.owners], 0)
    return solution.vector + scoring.is_fitted * steps
