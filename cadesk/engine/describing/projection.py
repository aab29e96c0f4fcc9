"""Flat pictures of points that have three coordinates (Borg & Groenen, Figures 24.6 to 24.8)."""

import numpy as np

from cadesk.engine.arrays import Floats


def parallel_projection(azimuth: float, elevation: float) -> Floats:
    """The matrix (3, 2) from across, up and towards the viewer to the page. Angles are in degrees.

    The points are turned about the upright axis by `azimuth`, and seen from above by `elevation`.
    """
    turn, tilt = np.radians([azimuth, elevation])
    across = np.array([np.cos(turn), 0, np.sin(turn)])
    towards = np.array([-np.sin(turn), 0, np.cos(turn)])
    up = np.cos(tilt) * np.array([0, 1, 0]) - np.sin(tilt) * towards
    return np.column_stack([across, up])


def triangle_corners(weights: Floats) -> Floats:
    """Corners (3, 2) that put profiles (n, 3) at the distances √Σ w (a − b)², for `weights` (3,).

    With 1 / c for the weights, these are the χ² distances. The first two corners form the base.
    """
    base = np.sqrt(weights[0] + weights[1])
    foot = weights[0] / base
    height = np.sqrt(weights[0] + weights[2] - foot**2)
    return np.array([[0, 0], [base, 0], [foot, height]])
