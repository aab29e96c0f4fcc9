"""Turning a configuration: to simple structure, or towards another."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from cadesk.base.progress import Progress, no_progress, part_of
from cadesk.engine.arrays import Floats, ratio
from cadesk.engine.decompose import conventional_signs
from cadesk.engine.descent import descend

MAX_SWEEPS = 1000
_CELLS_AT_ONCE = 500_000
_CELLS_IN_CACHE = 15_000
# Past this many variables times axes squared, all axes turn at once, and the pairs only check the outcome.
_MOST_TURNS_BY_PAIRS = 5000


def varimax(
    loadings: Floats, starts: int = 1, seed: int = 0, progress: Progress = no_progress
) -> tuple[Floats, int]:
    """The rotation (k, k) to varimax with Kaiser's normalisation, sorted by variance.

    Also how many starts found it. The first is the loadings (n, k), and the others random rotations of them.
    """
    size = loadings.shape[1]
    normalised = ratio(loadings, np.linalg.norm(loadings, axis=1)[:, None], 0)
    random = np.linalg.qr(np.random.default_rng(seed).standard_normal((starts - 1, size, size)))[0]
    rotations = np.concatenate([np.eye(size)[None], random])
    least_angle = 1e-11
    if loadings.size * size > _MOST_TURNS_BY_PAIRS and size > 2:
        least_angle = 1e-6
        for done, start in enumerate(rotations):
            rotations[done] = _climbed(normalised, start, part_of(progress, done, starts))
    at_once = max(_CELLS_AT_ONCE // loadings.size, 1)
    criteria = np.concatenate(
        [
            _turn_pairs(normalised, rotations[at : at + at_once], least_angle, progress)
            for at in range(0, starts, at_once)
        ]
    )
    is_best = criteria >= criteria.max() - 1e-9
    rotation = rotations[is_best.argmax()]
    order = np.argsort(-((loadings @ rotation) ** 2).sum(axis=0), kind="stable")
    return rotation[:, order], int(is_best.sum())


def _climbed(normalised: Floats, start: Floats, progress: Progress) -> Floats:
    """The rotation (k, k) at which the criterion is level, uphill from `start`. All axes turn at once.

    The search is over all matrices, each of which stands for the rotation nearest to it.
    """
    count, size = normalised.shape
    covariances = normalised.T @ normalised / count
    blocks = np.array_split(normalised, normalised.size // _CELLS_IN_CACHE + 1)

    def loss_and_slopes(matrix: Floats) -> tuple[float, Floats]:
        left, values, right = np.linalg.svd(matrix)
        rotation = left @ right
        with_cubes = np.zeros((size, size))
        for block in blocks:
            turned = block @ rotation
            turned *= turned * turned
            with_cubes += block.T @ turned
        with_axes = covariances @ rotation
        slopes = with_axes * (rotation * with_axes).sum(axis=0) - with_cubes / count
        inner = left.T @ slopes @ right.T
        along_rotations = left @ ((inner - inner.T) / np.add.outer(values, values)) @ right
        return float((rotation * slopes).sum()), 4 * along_rotations

    end = descend(loss_and_slopes, start, 0, lambda rounds, _: progress(1 - 0.99**rounds)).end
    return orthogonal_fit(np.eye(size), end)


def _turn_pairs(normalised: Floats, rotations: Floats, least_angle: float, progress: Progress) -> Floats:
    """Improves each of `rotations` (S, k, k) in place, and gives its varimax criterion.

    Each pair of axes is turned by its exact best angle, which cannot stall at a saddle point.
    """
    count = len(normalised)
    # By axis and start: the loadings, followed by the rotation that gives them.
    axes = np.concatenate([normalised @ rotations, rotations], axis=1).transpose(2, 0, 1).copy()
    for sweep in range(MAX_SWEEPS):
        progress(1 - 0.95**sweep)
        largest = 0.0
        for first, second in combinations(range(len(axes)), 2):
            # With the two loadings as one complex number, turning by φ turns each fourth power by 4φ.
            plane = axes[first] + 1j * axes[second]
            squares = plane[:, :count] ** 2
            spread = (squares**2).sum(axis=1) - squares.sum(axis=1) ** 2 / count
            angles = np.where(np.abs(spread) > 1e-13, np.angle(spread) / 4, 0)
            plane *= np.exp(-1j * angles)[:, None]
            axes[first] = plane.real
            axes[second] = plane.imag
            largest = max(largest, np.abs(angles).max())
        if largest < least_angle:
            break
    rotations[:] = axes[:, :, count:].transpose(1, 2, 0)
    return (axes[:, :, :count] ** 2).var(axis=2).sum(axis=0)


def promax(loadings: Floats) -> Floats:
    """The oblique transformation (k, k) of varimax `loadings` (n, k) towards their signed fourth powers.

    Hendrickson & White (1964). It is scaled so that the new axes have variance 1.
    """
    unit = loadings / np.abs(loadings).max(axis=0)  # so that no column of powers is lost beside another
    transformation = np.linalg.lstsq(loadings, unit * np.abs(unit) ** 3, rcond=None)[0]
    return transformation * np.linalg.norm(np.linalg.inv(transformation), axis=1)


@dataclass(frozen=True)
class RotatedAxes:
    """A `rotation` (k, k) of the loadings, orthogonal or oblique, and the new axes’ `variances` (k,)."""

    rotation: Floats
    variances: Floats

    @property
    def correlations(self) -> Floats:
        """Between the new axes (k, k)."""
        return np.linalg.inv(self.rotation.T @ self.rotation)

    def variables(self, loadings: Floats) -> tuple[Floats, Floats]:
        """Standard and principal coordinates (variables, k), from the unrotated `loadings`."""
        rotated = loadings[:, : len(self.rotation)] @ self.rotation
        return rotated / np.sqrt(self.variances), rotated

    def structure(self, covariances: Floats) -> Floats:
        """Covariances (n, k) with the new axes, from those with the old. Standard scores turn likewise."""
        return covariances[:, : len(self.rotation)] @ np.linalg.inv(self.rotation).T

    def cases(self, standard: Floats) -> tuple[Floats, Floats]:
        """Standard and principal scores (n, k). The `standard` ones are turned, and so keep variance 1."""
        rotated = self.structure(standard)
        return rotated, rotated * np.sqrt(self.variances)


def rotated_axes(loadings: Floats, rotation: Floats, labels: Sequence[str]) -> RotatedAxes:
    """The axes that `rotation` (k, k) makes of `loadings` (variables, k), sorted by variance.

    An axis's variance is the sum of pattern times structure, so that oblique ones too add up to what the
    unrotated hold. The `labels` settle the signs.
    """
    pattern = loadings @ rotation
    variances = (pattern * (loadings @ np.linalg.inv(rotation).T)).sum(axis=0)
    if (variances <= 0).any():  # an axis that mainly cancels others; their squared patterns then decide
        variances = variances.sum() * (pattern**2).sum(axis=0) / (pattern**2).sum()
    order = np.argsort(-variances, kind="stable")
    signed = rotation * conventional_signs(pattern, labels)
    return RotatedAxes(signed[:, order], variances[order])


def orthogonal_fit(source: Floats, target: Floats) -> Floats:
    """The rotation or reflection (j, k) that brings `source` (n, j) nearest to `target` (n, k)."""
    left, _, right = np.linalg.svd(source.T @ target, full_matrices=False)
    return left @ right


@dataclass(frozen=True, kw_only=True)
class Procrustes:
    """The source (n, k) as `fitted` to the target, and Tucker's `congruence` of the two."""

    fitted: Floats
    stretch: float
    congruence: float
    misfit: float  # the residual sum of squares, as a share of the target's


def procrustes(target: Floats, source: Floats, similarity: bool) -> Procrustes:
    """`source` (n, k) turned and reflected onto `target` (n, k) by least squares.

    With `similarity`, it is also shifted and stretched.
    """
    centre = np.zeros(target.shape[1])
    if similarity:
        centre = target.mean(axis=0)
        target = target - centre
        source = source - source.mean(axis=0)
    left, values, right = np.linalg.svd(source.T @ target)
    target_squares = (target**2).sum()
    source_squares = (source**2).sum()
    stretch = float(ratio(values.sum(), source_squares, 0)) if similarity else 1.0
    fitted = stretch * source @ left @ right
    return Procrustes(
        fitted=fitted + centre,
        stretch=stretch,
        congruence=float(ratio(values.sum(), np.sqrt(target_squares * source_squares))),
        misfit=float(ratio(((fitted - target) ** 2).sum(), target_squares)),
    )
