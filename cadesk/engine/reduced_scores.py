"""The reduced scores R_s of scores R that follow a design, M R_s = R (Böckenholt & Takane, section 5.2.2)."""

import numpy as np

from cadesk.engine.arrays import Floats, null_space, ratio, unit_columns
from cadesk.engine.regression import adds_something


def centred_powers(positions: Floats, degree: int) -> Floats:
    """The design (n, d) of a polynomial about the middle of the `positions` (n,), without its constant.

    d is `degree`, or as many powers as the distinct positions can tell apart.
    """
    centred = positions - (positions.max() + positions.min()) / 2
    degree = min(degree, len(np.unique(positions)) - 1)
    return centred[:, None] ** np.arange(1, degree + 1)


def reduced_scores(design: Floats, scores: Floats) -> Floats:
    """b (q, k) with design · b = scores, for `design` (n, q) and `scores` (n, k). NaN where b is open."""
    scaled = unit_columns(design)
    solution = np.linalg.lstsq(scaled, scores, rcond=None)[0]
    solution = ratio(solution, np.linalg.norm(design, axis=0)[:, None])
    is_open = np.abs(null_space(scaled)).max(axis=1, initial=0) > 1e-6
    solution[is_open] = np.nan
    return solution


def effects(design: Floats, scores: Floats) -> Floats:
    """The constant and the effect of each column (1 + q, k) of a `design` (n, q), for `scores` (n, k).

    A column that follows from those before it gets NaN, so that the others are differences from it.
    """
    useful = np.append(True, adds_something(design, np.ones(len(design))))
    with_constant = np.column_stack([np.ones(len(design)), design])
    found = np.full((len(useful), scores.shape[1]), np.nan)
    found[useful] = reduced_scores(with_constant[:, useful], scores)
    return found
