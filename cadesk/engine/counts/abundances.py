"""Tables of abundances, with a row for each site and a column for each species."""

from typing import Literal

import numpy as np

from cadesk.engine.arrays import Floats, ratio

Transform = Literal["sqrt", "log", "presence", "hellinger"]

_RARE_SHARE = 1 / 5


def transformed(values: Floats, transform: Transform | None) -> Floats:
    """`values` (I, J), none of them negative, on another scale. Zeros stay zeros.

    Hellinger's transformation is the root of the row profiles (Legendre & Gallagher, 2001).
    """
    match transform:
        case "sqrt":
            return np.sqrt(values)
        case "log":
            return np.log1p(values)
        case "presence":
            return np.sign(values)
        case "hellinger":
            return np.sqrt(ratio(values, np.nansum(values, axis=1, keepdims=True), 0))
    return values


def rarity_weights(values: Floats, reference: Floats) -> Floats:
    """Hill's (1979) downweighting: a factor (J,) for each column of `values` (I, J).

    A column with under a fifth of the most effective occurrences in `reference` (I, m) gets its share of
    that fifth, and the others 1.
    """
    threshold = _RARE_SHARE * _effective_occurrences(reference).max()
    return np.minimum(_effective_occurrences(values) / threshold, 1)


def _effective_occurrences(values: Floats) -> Floats:
    """(Σy)² / Σy² (J,), which is the number of occurrences if all are equally abundant."""
    shares = ratio(values, values.sum(axis=0), 0)
    return ratio(1, (shares**2).sum(axis=0), 0)


def bray_curtis_distances(values: Floats) -> Floats:
    """Σ|x − y| / Σ(x + y) (pairs,) between the rows of `values` (n, J). No row may be empty."""
    from scipy.spatial.distance import pdist

    return pdist(values, "braycurtis")


def jaccard_distances(values: Floats) -> Floats:
    """For each two rows (pairs,) of `values` (n, J): the share of their species that only one has."""
    from scipy.spatial.distance import squareform

    present = np.sign(values)
    shared = present @ present.T
    richness = shared.diagonal()
    return squareform(1 - shared / (richness[:, None] + richness - shared), checks=False)


def weighted_averages(values: Floats, scores: Floats) -> Floats:
    """For each row of `values` (I, J), the mean (I, k) of the `scores` (J, k), weighted by that row."""
    return values @ scores / values.sum(axis=1, keepdims=True)
