"""The bootstrap: how far points move from sample to sample, and the regions that follow from that."""

from collections.abc import Iterable, Sequence

import numpy as np

from cadesk.base.progress import no_progress
from cadesk.engine.answers.burt import standardised_root
from cadesk.engine.answers.indicator import Indicator
from cadesk.engine.arrays import Floats, ratio
from cadesk.engine.chance.random_tables import residuals_of
from cadesk.engine.decompose import Axes, leading_axes, masses, restrict
from cadesk.engine.per_axis import Cone
from cadesk.engine.subspace import Space
from cadesk.engine.transition import AnswerProfiles

# The share of its weight that a case keeps when it is not drawn, so that no category is ever empty.
TRACE = 1e-6
_ADDED_CASES = 3


def profile_errors(
    counts: Floats, samples: Iterable[Floats], original: Axes, spaces: tuple[Space, Space] | None
) -> tuple[Floats, Floats]:
    """How far each sample's profiles lie from those of `counts` (I, J): (samples, I, k) and (samples, J, k).

    With `spaces`, each sample is measured on its own axes within them; else on the `original` ones.
    """
    roots = [np.sqrt(mass)[:, None] for mass in masses(counts)[:2]]
    profiles = [lines / lines.sum(axis=1, keepdims=True) for lines in (counts, counts.T)]
    errors: list[list[Floats]] = [[], []]
    for table in samples:
        axes = refitted(restrict(residuals_of(table), *spaces), original) if spaces else original
        for side, lines in enumerate((table, table.T)):
            totals = lines.sum(axis=1, keepdims=True)
            shifts = np.where(totals > 0, ratio(lines, totals, 0) - profiles[side], 0)
            opposite_standard = axes.seen_from(side).right / roots[1 - side]
            errors[side].append(shifts @ opposite_standard)
    return np.array(errors[0]), np.array(errors[1])


def own_case_scores(profiles: AnswerProfiles, weights: Floats, original: Axes, space: Space) -> Floats:
    """The cases' standard scores (n, k) on the axes of a sample, in which they have `weights` (n,)."""
    root, mass = standardised_root(profiles.indicator, weights, profiles.answered, no_progress)
    root = root[:, profiles.shown]
    vectors = refitted(space.project(root.T).T, original).right
    # The turned axes are not principal ones, so their scores are made uncorrelated by a symmetric root.
    scores = root @ vectors
    sizes, directions = np.linalg.eigh(scores.T @ scores)
    vectors = vectors @ (directions / np.sqrt(np.maximum(sizes, 1e-12))) @ directions.T
    # A category that was not drawn has next to no mass, and must not get a huge score for it.
    rescaling = np.sqrt(profiles.mass / np.maximum(mass, profiles.mass / 10))
    return profiles.times(vectors * rescaling[profiles.shown, None])


def category_means(indicator: Indicator, scores: Floats, weights: Floats) -> Floats:
    """The mean (categories, k) of the `scores` (n, k) of each category's cases, under `weights` (n,)."""
    sums = indicator.sums(np.column_stack([weights, scores * weights[:, None]]))
    return sums[:, 1:] / sums[:, :1]


def constrained_errors(errors: Floats, free: Floats, cones: Sequence[Cone], is_centred: bool) -> Floats:
    """The `errors` (samples, points, k) of free points, brought within each axis's constraints.

    Under an order, the outcome depends on where the `free` points (points, k) are.
    """
    mass = cones[0].mass
    root = np.sqrt(mass)
    moved = np.empty_like(errors)
    for axis, cone in enumerate(cones):
        vectors = errors[:, :, axis] * root
        start = free[:, axis] * root
        if cone.chains:
            projected = np.array([cone.project(start + one) for one in vectors]) - cone.project(start)
        else:
            projected = cone.space.project(vectors.T).T
        moved[:, :, axis] = projected / root
    if is_centred:  # the projection centres, but the error of the centre is every point's too
        moved += (mass @ errors)[:, None]
    return moved


def region_covariances(errors: Floats, sizes: Floats, principal: Floats, case_variance: float = 1) -> Floats:
    """Covariances (points, k, k) whose 95% ellipses hold, from bootstrap `errors` (samples, points, k).

    A point at `principal` (points, k) is the mean standard score of `sizes` cases. The plain mean square
    error covers only 90–92% in three situations, and each has its term. The constants come from simulation.
    A case's score has variance 1, but the mean of a respondent's several scores has less: `case_variance`.
    """
    samples, _, axes = errors.shape
    # The covariance is itself estimated, from the cases and the samples: Hotelling's T² in place of χ².
    df = 1 / (1 / (sizes - 1) + 1 / samples)
    # In two dimensions both 95% quantiles have a closed form.
    t_square_quantile = df * (0.05 ** (-2 / (df - 1)) - 1)
    chi_square_quantile = -2 * np.log(0.05)
    hotelling = sizes / (sizes - 1) * t_square_quantile / chi_square_quantile
    covariances = np.einsum("bpi,bpj,p->pij", errors, errors, hotelling / samples)
    # The table's own noise is part of what is redrawn, so a weak axis shows only half its bias.
    bias = errors.mean(axis=0)
    covariances += (2**2 - 1) * np.einsum("pi,pj->pij", bias, bias)
    # Few cases may all have missed a rare, distant category. So some average cases are added.
    of_an_average_case = case_variance * (np.eye(axes) + np.einsum("pi,pj->pij", principal, principal))
    return covariances + _ADDED_CASES * of_an_average_case / sizes[:, None, None] ** 2


def percentile_intervals(drawn: Floats, size: float) -> Floats:
    """95% bounds (…, 2) from (samples, …), for a value that rests on `size` cases.

    Plain percentiles are too close for few cases, so they are taken where Student's t has them.
    """
    from scipy.special import ndtr, stdtrit

    tail = ndtr(np.sqrt(size / (size - 1)) * stdtrit(size - 1, 0.025))
    drawn = np.where(np.isnan(drawn).all(axis=0), 0, drawn)
    return np.moveaxis(np.nanquantile(drawn, [tail, 1 - tail], axis=0, method="weibull"), 0, -1)


def refitted(z: Floats, original: Axes) -> Axes:
    """The leading axes of a sample's `z` (I, J), turned to face the original ones. `values` are not turned.

    Axes bend towards the noise of the sample that they are fitted to. Projecting every sample on the original
    axes would miss that, and give regions that are too small.
    """
    axes, _ = leading_axes(z, len(original.values))
    if len(axes.values) < len(original.values):
        return original
    left, _, right = np.linalg.svd(axes.right.T @ original.right)
    procrustes_rotation = left @ right
    return Axes(axes.values, axes.left @ procrustes_rotation, axes.right @ procrustes_rotation)
