"""The convex hull of points in a plane."""

import numpy as np

from cadesk.engine.arrays import Floats


def convex_hull(points: Floats) -> Floats:
    """The corners (h, 2) of `points` (n, 2), in order. Points on one line give its two ends."""
    from scipy.spatial import ConvexHull, QhullError

    try:
        return points[ConvexHull(points).vertices]
    except QhullError:
        order = np.lexsort(points.T)
        return np.unique(points[[order[0], order[-1]]], axis=0)
