"""The partitions of the homogeneity loss in Van Buuren & De Leeuw, for K categories and k axes.

The loss is per case and variable, so that an axis without constraints loses 1 less its inertia.
"""

import numpy as np

from cadesk.base.records import record
from cadesk.engine.arrays import Floats
from cadesk.engine.subspace import Space


@record(kw_only=True)
class LossParts:
    """Each category's part (K,) of the two terms in equations (4), (6) and (8), on one axis."""

    of_equality: Floats
    of_the_rest: Floats


def own_centroids(root: Floats, cases: Floats, mass: Floats) -> Floats:
    """Ỹ = D⁻¹G′X (K, k): each category's mean of the cases' standard scores, with no pass over the cases.

    `root` (r, K) and `mass` (K,) are a `standardised_root`, and `cases` (r, k) its left-hand vectors.
    """
    return root.T @ cases / np.sqrt(mass)[:, None]


def loss_within_categories(centroids: Floats, mass: Floats) -> Floats:
    """The first term (k,) of equation (2): the spread about the `centroids` (K, k), of `mass` (K,)."""
    return np.maximum(1 - mass @ centroids**2, 0)


def loss_of_constraints(centroids: Floats, scores: Floats, mass: Floats, equal: Space) -> LossParts:
    """The second term of equation (2), for the quantifications `scores` (K,) and their `centroids` (K,).

    The centroids are first pooled within the space that equality alone leaves, and the scores lie in that.
    """
    root = np.sqrt(mass)
    pooled = equal.project((centroids * root)[:, None])[:, 0] / root
    return LossParts(of_equality=mass * (pooled - centroids) ** 2, of_the_rest=mass * (scores - pooled) ** 2)
