"""Case weights, which either count cases or only say how much each case stands for."""

import numpy as np

from cadesk.engine.arrays import Floats, Random, ratio

_MOST_DRAWN = 2**62


def effective_size(weights: Floats, are_counts: bool) -> float:
    """How many equal cases would be as precise as `weights` (n,): for sampling ones, Kish's (Σw)² / Σw²."""
    if are_counts:
        return float(weights.sum())
    relative = weights / weights.max()
    return float(relative.sum() ** 2 / (relative @ relative))


def redrawn_weights(weights: Floats, are_counts: bool, random: Random) -> Floats:
    """One bootstrap sample's weights (n,), from `weights` (n,). A sampling weight stays with its case."""
    if are_counts and (weights != 1).any():
        count = min(max(round(weights.sum()), 1), _MOST_DRAWN)
        return random.multinomial(count, weights / weights.sum()) * (weights.sum() / count)
    return np.bincount(random.integers(len(weights), size=len(weights)), minlength=len(weights)) * weights


def squared_masses(mass: Floats, weights: Floats, are_counts: bool) -> Floats:
    """For each line (n,), Σ mass² over the cases that it holds. Their sum is a weighted mean's variance."""
    return mass**2 / weights if are_counts else mass**2


def centre_errors(shares: Floats, squares: Floats, all_squares: float) -> Floats:
    """By chance, the SD (groups,) of a group's mean of standard scores.

    The groups have `shares` (groups,) of the mass, and `squares` (groups,) sums their `squared_masses`. A
    group and the rest each count by their own effective size. NaN for a group that holds everyone.
    """
    rest = np.where(shares < 1 - 1e-12, 1 - shares, np.nan)
    variance = squares * (rest / shares) ** 2 + (all_squares - squares)
    return np.sqrt(ratio(variance, max(1 - all_squares, 0)))
