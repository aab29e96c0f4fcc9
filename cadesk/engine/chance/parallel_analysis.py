"""Horn's (1965) parallel analysis: the eigenvalues that unrelated variables have by chance."""

from functools import lru_cache

import numpy as np

from cadesk.engine.arrays import Floats

# One less than a multiple of 20, so that 1 in 20 of such tables exceeds one of the sorted draws.
_DRAW_COUNTS = (199, 99, 59, 39, 19)
_WORK_IN_ALL = 50_000_000
_MOST_WORK_EACH = 30_000_000
_WORK_TO_SHUFFLE_A_CELL = 50
# Up to here, tests of correlation that presume normal variables kept their level in simulations.
_MOST_EXTRA_VARIANCE = 0.03


def has_heavy_tails(values: Floats, mass: Floats, size: float) -> bool:
    """Whether centred `values` (n, p) under `mass` (n,) reach large correlations by chance too easily.

    For unrelated variables of excess kurtosis κ, n r² has a variance of about 2 + κ² / n, not the normal 2.
    """
    kurtoses = []
    for column in values.T:
        squares = (column / np.abs(column).max()) ** 2
        kurtoses.append((mass * squares) @ squares / (mass @ squares) ** 2 - 3)
    return bool(max(np.mean(kurtoses), 0) ** 2 / size > _MOST_EXTRA_VARIANCE)


def draws_allowed(variables: int, size: int, are_shuffled: bool = False) -> int:
    """How many random tables take under about a quarter of a second. 0 if even the fewest would not."""
    work = min(variables, size - 1) ** 2 * variables
    if are_shuffled:
        work += _WORK_TO_SHUFFLE_A_CELL * size * variables
    if size < 4 or variables < 2 or work > _MOST_WORK_EACH:
        return 0
    return next((draws for draws in _DRAW_COUNTS if draws * work <= _WORK_IN_ALL), _DRAW_COUNTS[-1])


@lru_cache(maxsize=16)
def chance_eigenvalues(variables: int, size: int, draws: int) -> Floats:
    """The 95th percentile (rank,) of each eigenvalue of the correlations of independent normal variables.

    The cross-products of `size` cases are drawn directly, by Bartlett's decomposition of a Wishart matrix,
    so the work does not grow with the cases.
    """
    random = np.random.default_rng(0)
    rank = min(variables, size - 1)
    steps = np.arange(rank)
    drawn = np.empty((draws, rank))
    for values in drawn:
        root = np.triu(random.standard_normal((rank, variables)))
        root[steps, steps] = np.sqrt(random.chisquare(float(size - 1) - steps))
        root /= np.linalg.norm(root, axis=0)
        values[:] = np.linalg.eigvalsh(root @ root.T)[::-1]
    return _upper_percentile(drawn)


def shuffled_eigenvalues(values: Floats, draws: int) -> Floats:
    """The same for standardised `values` (n, p), each shuffled by itself (Buja & Eyuboglu, 1992)."""
    random = np.random.default_rng(0)
    size, variables = values.shape
    rank = min(variables, size - 1)
    columns = np.sort(values.T, axis=1)  # so that the order of the cases changes nothing
    drawn = np.empty((draws, rank))
    for eigenvalues in drawn:
        shuffled = random.permuted(columns, axis=1)
        products = shuffled @ shuffled.T if variables < size else shuffled.T @ shuffled
        eigenvalues[:] = np.linalg.eigvalsh(products / size)[::-1][:rank]
    return _upper_percentile(drawn)


def _upper_percentile(drawn: Floats) -> Floats:
    return np.sort(drawn, axis=0)[-(len(drawn) + 1) // 20]


def axes_above(eigenvalues: Floats, chance: Floats) -> int:
    """How many `eigenvalues` exceed those of `chance`, before the first that does not."""
    shared = min(len(eigenvalues), len(chance))
    return int(np.cumprod(eigenvalues[:shared] > chance[:shared]).sum())
