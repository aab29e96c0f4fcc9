"""The orthogonal rotation to simple structure (Kaiser, 1958)."""

from itertools import combinations

import numpy as np

from cadesk.base.progress import Progress, no_progress, part_of
from cadesk.engine.arrays import Floats, ratio
from cadesk.engine.descent import descend
from cadesk.engine.measurements.rotation import orthogonal_fit

_MOST_LEGS = 100
_ROUNDS_IN_A_LEG = 30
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
        least_angle = 1e-5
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
    """The rotation (k, k) at which the criterion is level, uphill from `start`. All axes turn at once."""
    rotation = start
    for leg in range(_MOST_LEGS):
        turn, has_arrived = _one_leg(normalised @ rotation, part_of(progress, leg, _MOST_LEGS))
        rotation = rotation @ turn
        if has_arrived:
            break
    return rotation


def _one_leg(loadings: Floats, progress: Progress) -> tuple[Floats, bool]:
    """A better rotation (k, k) of `loadings` (n, k), and whether it is the top.

    The search is over matrices near the identity, each of which stands for the rotation nearest to it.
    """
    count, size = loadings.shape
    covariances = loadings.T @ loadings / count
    blocks = np.array_split(loadings, loadings.size // _CELLS_IN_CACHE + 1)
    # Between axes of noise the criterion is nearly flat, so they take longer strides.
    curvatures = _pair_curvatures(loadings, covariances)
    strides = 1 / np.sqrt(curvatures + 1e-5 * curvatures.max() + 1e-12)

    def loss_and_slopes(steps: Floats) -> tuple[float, Floats]:
        left, values, right = np.linalg.svd(np.eye(size) + strides * steps)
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
        return float((rotation * slopes).sum()), 4 * strides * along_rotations

    descent = descend(loss_and_slopes, np.zeros((size, size)), 0, lambda *_: progress(0), _ROUNDS_IN_A_LEG)
    return orthogonal_fit(np.eye(size), np.eye(size) + strides * descent.end), descent.converged


def _pair_curvatures(loadings: Floats, covariances: Floats) -> Floats:
    """For each two axes (k, k), the size of the spread in `_turn_pairs`, per variable."""
    squares = loadings**2
    with_squares = squares.T @ squares / len(loadings)
    with_cubes = (squares * loadings).T @ loadings / len(loadings)
    fourths = np.add.outer(with_squares.diagonal(), with_squares.diagonal()) - 6 * with_squares
    seconds = np.subtract.outer(covariances.diagonal(), covariances.diagonal()) + 2j * covariances
    return np.abs(fourths + 4j * (with_cubes - with_cubes.T) - seconds**2)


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
