"""What covariates explain of Z (n, J), whose rows have `mass` (n,) and whose columns are centred under it.

That is the Z of correspondence analysis, and in PCA the centred data times the root of the masses.
A design is (n, q), in the covariates' own values.
"""

from collections.abc import Sequence
from itertools import combinations

import numpy as np

from cadesk.base.progress import Progress, no_progress
from cadesk.engine.arrays import Floats, orthonormal, unit_columns
from cadesk.engine.chance.inference import batches
from cadesk.engine.chance.shuffles import FREELY
from cadesk.engine.decompose import inertia
from cadesk.engine.regression import adds_something, correlations, standard_scores

# Chance varies less in a larger table, so fewer permutations find its mean as well.
_MOST_PERMUTATIONS = 999
_LEAST_PERMUTATIONS = 19
_PRODUCTS_IN_ALL = 50_000_000


def compacted(z: Floats) -> Floats:
    """A matrix with at most n columns and the same ZZ′, of which covariates explain just as much."""
    if z.shape[1] <= len(z):
        return z
    squares, vectors = np.linalg.eigh(z @ z.T)
    return vectors * np.sqrt(np.maximum(squares, 0))


def joined_designs(designs: Sequence[Floats], size: int) -> Floats:
    """Side by side (size, q), also if there are none."""
    return np.hstack([np.zeros((size, 0)), *designs])


class Remainder:
    """What the covariates `given` leave of Z."""

    def __init__(self, z: Floats, mass: Floats, given: Floats) -> None:
        self._root = np.sqrt(mass)[:, None]
        self._basis = orthonormal(unit_columns(np.hstack([self._root, given * self._root])))
        self._z = z
        self.df = len(z) - self._basis.shape[1]
        self.inertia = max(inertia(z) - inertia(self._basis.T @ z), 0.0)

    def explained_by(self, design: Floats) -> tuple[float, int]:
        """The inertia that `design` adds to the given covariates, and its degrees of freedom."""
        columns = unit_columns(design * self._root)
        added = orthonormal(columns - self._basis @ (self._basis.T @ columns))
        return inertia(added.T @ self._z), added.shape[1]


def adjusted_r2(z: Floats, mass: Floats, design: Floats, progress: Progress = no_progress) -> float:
    """1 − (1 − R²) / (1 − the mean R² of shuffled covariates): Peres-Neto et al. (2006).

    With equal masses that mean is df / (n − 1), which gives Ezekiel's formula. NaN if no df are left.
    """
    whole = Remainder(z, mass, np.zeros((len(z), 0)))
    explained, df = whole.explained_by(design)
    if not df:
        return 0.0
    if df >= whole.df or not whole.inertia:
        return np.nan
    if np.ptp(mass) <= 1e-12 * mass.max():
        by_chance = df / whole.df
    else:
        by_chance = _explained_by_chance(z, mass, design, progress) / whole.inertia
    return 1 - (1 - explained / whole.inertia) / (1 - by_chance)


def _explained_by_chance(z: Floats, mass: Floats, design: Floats, progress: Progress) -> float:
    """The mean of tr(G⁻¹H) under permutation: G has the design's own sums of squares, and H those with Z.

    The means of tr G and tr H are known exactly. Regressing on both removes most of the error of the draws.
    """
    size = len(z)
    mass = mass / mass.sum()
    basis = orthonormal(unit_columns(standard_scores(design, np.ones(size))))
    df = basis.shape[1]
    # The rows are sorted by what they hold, so that their order in the table plays no part.
    traits = [(basis**2).sum(axis=1), (z**2).sum(axis=1), mass]
    order = np.lexsort([np.round(trait / trait.max(), 9) for trait in traits])
    basis = np.ascontiguousarray(basis[order].T)
    mass = mass[order]
    weighted = z[order] * np.sqrt(mass)[:, None]
    count = int(np.clip(_PRODUCTS_IN_ALL // (z.size * df), _LEAST_PERMUTATIONS, _MOST_PERMUTATIONS))
    random = np.random.default_rng(0)
    traces = []
    for batch in batches(count, df * sum(z.shape), progress):
        shuffled = basis.take(FREELY.drawn(size, batch, random), axis=1).transpose(1, 0, 2)
        centred = shuffled - (shuffled @ mass)[:, :, None]
        own = (centred * mass) @ centred.transpose(0, 2, 1)
        products = (centred.reshape(-1, size) @ weighted).reshape(batch, df, -1)
        with_z = products @ products.transpose(0, 2, 1)
        traces.append(np.trace([np.linalg.solve(own, with_z), own, with_z], axis1=2, axis2=3))
    explained, *controls = np.hstack(traces)
    known_means = np.array([1 - mass @ mass, inertia(weighted)]) * df / (size - 1)
    departures = np.column_stack(controls) / known_means - 1
    return float(np.linalg.lstsq(np.column_stack([np.ones(count), departures]), explained, rcond=1e-9)[0][0])


def added_adjusted_r2(
    z: Floats, mass: Floats, tested: Floats, given: Floats, progress: Progress = no_progress
) -> float:
    """What `tested` adds to the `adjusted_r2` of `given` (the semipartial adjusted R²)."""
    both = adjusted_r2(z, mass, np.hstack([given, tested]), progress)
    return both - adjusted_r2(z, mass, given, progress)


def inflation_factors(design: Floats, mass: Floats) -> Floats:
    """1 / (1 − R²) (q,) of each column's regression on the others. NaN for one that earlier ones give."""
    is_useful = adds_something(design, mass)
    columns = standard_scores(design[:, is_useful], mass) * np.sqrt(mass / mass.sum())[:, None]
    _, values, right = np.linalg.svd(columns, full_matrices=False)
    factors = np.full(design.shape[1], np.nan)
    factors[is_useful] = ((right / values[:, None]) ** 2).sum(axis=0)
    return factors


def variation_fractions(
    z: Floats, mass: Floats, groups: Sequence[Floats], given: Floats, progress: Progress = no_progress
) -> dict[tuple[int, ...], float]:
    """For each set of the `groups` of covariates, the adjusted R² that just these share, beside `given`.

    Borcard, Legendre & Drapeau (1992). A fraction is a difference, and can be negative.
    """
    numbers = range(len(groups))
    sets = [chosen for size in numbers for chosen in combinations(numbers, size + 1)]
    taken_out = adjusted_r2(z, mass, given, progress)
    together = [
        adjusted_r2(z, mass, np.hstack([given, *(groups[at] for at in chosen)]), progress) - taken_out
        for chosen in sets
    ]
    # What some groups explain together is the sum of the fractions in which any of them has a part.
    has_part = np.array([[not set(chosen).isdisjoint(fraction) for fraction in sets] for chosen in sets])
    return dict(zip(sets, np.linalg.solve(has_part * 1.0, together).tolist(), strict=True))


def arrow_r2(axes: Floats, mass: Floats, values: Floats) -> float:
    """How well orthonormal `axes` (n, k), which are scores times the root of the mass, give `values` (n, 1).

    It is the squared correlation of the weighted values with their fit, as vegan's envfit reports it. With
    equal masses that is the R² of the regression; with others it differs slightly.
    """
    weighted = standard_scores(values, mass) * np.sqrt(mass)[:, None]
    fit = axes @ (axes.T @ weighted)
    return float(correlations(weighted, fit, np.ones(len(mass)))[0, 0] ** 2)


def curvature(first: Floats, second: Floats, mass: Floats) -> float:
    """The share of the variance of the scores `second` (n,) that a parabola in `first` (n,) explains."""
    scores = standard_scores(np.column_stack([first, second]), mass)
    along = scores[:, :1]
    z = scores[:, 1:] * np.sqrt(mass / mass.sum())[:, None]
    return Remainder(z, mass, along).explained_by(along**2)[0]
