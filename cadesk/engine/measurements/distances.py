"""Multidimensional scaling: points whose distances match given ones (Borg & Groenen, end of 24.2).

n objects have pairs = n(n − 1)/2 distances, in the order of numpy's upper triangle. Their masses add up to 1,
and a pair weighs the product of its two.
"""

import numpy as np

from cadesk.engine.arrays import Floats
from cadesk.engine.decompose import noise_floor, standardise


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
