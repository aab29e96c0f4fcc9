"""Confidence regions for a two-way table: how far each sample's profiles lie from the table's."""

from collections.abc import Callable

import numpy as np

from cadesk.analyses.constraints.spread import (
    Errors,
    check_replicates,
    constrained,
    counted_samples,
    pooled,
    regions,
    spread_axes,
)
from cadesk.analyses.inputs.counts.lines import lines_of
from cadesk.analyses.methods.ca.fitting import Fitted
from cadesk.analyses.methods.ca.respondents import case_variance
from cadesk.base.progress import Progress
from cadesk.engine.arrays import Floats, Random
from cadesk.engine.chance.bootstrap import profile_errors
from cadesk.engine.weights import redrawn_weights
from cadesk.results.parts.resampling import Resampled
from cadesk.results.points import SIDE_NAMES


def bootstrap(fitted: Fitted, random: Random, progress: Progress) -> Resampled:
    spec = fitted.spec
    counts = fitted.observed.values
    spaces = fitted.solution.spaces
    original = fitted.solution.axes.first(spread_axes(spec.dimensions, len(fitted.solution.axes.values)))
    check_replicates(spec.bootstrap, sum(counts.shape) * len(original.values))
    units = _side_of_units(fitted)
    draw = _drawer(fitted, units, random)
    samples = (draw() for _ in counted_samples(spec.bootstrap, progress))
    # Units that were not drawn would have no score on a sample's own axes, so the axes stay as they are.
    errors = profile_errors(counts, samples, original, spaces if units is None else None)
    points = []
    for side, restriction in enumerate(fitted.restrictions):
        if side == units:
            continue
        axes = original.seen_from(side)
        root = np.sqrt(restriction.mass)[:, None]
        free = lines_of(fitted.z, side) @ axes.right / root
        points.append(
            Errors(
                categories=restriction.categories,
                drawn=constrained(errors[side], restriction, spaces[side] if spaces else None, free),
                sizes=pooled(restriction, _sizes(fitted, side, units is not None)),
                principal=axes.left / root * axes.values,
                case_variance=case_variance(fitted.sample, side),
            )
        )
    individuals = "the respondents" if fitted.sample.respondents else "the individuals"
    return regions(points, individuals if units is None else f"whole {SIDE_NAMES[units]}", spec.seed)


def _side_of_units(fitted: Fitted) -> int | None:
    """The side that is drawn whole, or None if individuals are."""
    if fitted.sample.has_individuals:
        return None
    return fitted.sites.side.side.points if fitted.sites else 0


def _drawer(fitted: Fitted, units: int | None, random: Random) -> Callable[[], Floats]:
    counts = fitted.observed.values
    cases = fitted.sample.cases
    if units is not None:
        ones = np.ones(counts.shape[units])
        return lambda: counts * np.expand_dims(redrawn_weights(ones, False, random), 1 - units)
    if fitted.sample.respondents:
        return fitted.sample.respondents.bootstrap(random).__next__
    if cases is not None:
        return lambda: cases.tabulated(redrawn_weights(cases.weights, False, random))
    return lambda: redrawn_weights(counts.ravel(), True, random).reshape(counts.shape)


def _sizes(fitted: Fitted, side: int, of_units: bool) -> Floats:
    """The effective number of individuals or units that each point rests on."""
    if fitted.sample.respondents:
        return fitted.sample.respondents.sizes(side)
    counts = fitted.observed.values
    squares = counts**2 if of_units else fitted.sample.individuals(counts)[1]
    return lines_of(counts, side).sum(axis=1) ** 2 / lines_of(squares, side).sum(axis=1)
