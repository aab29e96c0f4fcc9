"""Turning a configuration: to simple structure, or towards another."""

from dataclasses import dataclass

import numpy as np

from cadesk.engine.arrays import Floats, ratio

MAX_SWEEPS = 1000


def varimax(loadings: Floats) -> Floats:
    """The rotation (k, k) to varimax with Kaiser's normalisation, sorted by variance.

    Each pair of axes is turned by its exact best angle, which cannot stall at a saddle point.
    """
    turned = ratio(loadings, np.linalg.norm(loadings, axis=1)[:, None], 0)
    rotation = np.eye(loadings.shape[1])
    for _ in range(MAX_SWEEPS):
        largest = 0.0
        for pair in map(list, zip(*np.triu_indices(len(rotation), 1), strict=True)):
            squares = (turned[:, pair[0]] + 1j * turned[:, pair[1]]) ** 2
            spread = (squares**2).sum() - squares.sum() ** 2 / len(squares)
            angle = np.angle(spread) / 4 if abs(spread) > 1e-13 else 0.0
            plane = np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]])
            turned[:, pair], rotation[:, pair] = turned[:, pair] @ plane, rotation[:, pair] @ plane
            largest = max(largest, abs(angle))
        if largest < 1e-11:
            break
    return rotation[:, np.argsort(-((loadings @ rotation) ** 2).sum(axis=0), kind="stable")]


@dataclass(frozen=True)
class Procrustes:
    fitted: Floats
    stretch: float
    congruence: float
    misfit: float  # the residual sum of squares, as a share of the target's


def procrustes(target: Floats, source: Floats, similarity: bool) -> Procrustes:
    """`source` rotated and reflected onto `target`; with `similarity`, also shifted and stretched."""
    centre = target.mean(axis=0) * similarity
    target, source = target - centre, source - source.mean(axis=0) * similarity
    left, values, right = np.linalg.svd(source.T @ target)
    ours, theirs = (target**2).sum(), (source**2).sum()
    stretch = float(ratio(values.sum(), theirs, 0)) if similarity else 1.0
    fitted = stretch * source @ left @ right
    congruence = float(ratio(values.sum(), np.sqrt(ours * theirs)))
    return Procrustes(
        fitted + centre, stretch, congruence, float(ratio(((fitted - target) ** 2).sum(), ours))
    )
