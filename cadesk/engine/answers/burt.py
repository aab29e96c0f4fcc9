"""Multiple correspondence analysis from the Burt matrix, for Q variables with K categories in all.

Its axes minimise the homogeneity loss of Van Buuren & De Leeuw, equation (1). Their restriction Y_j = S_j Y,
equation (5), is a subspace of category scores, so one eigenproblem replaces their alternating least squares.
"""

import numpy as np

from cadesk.base.progress import Progress, no_progress
from cadesk.base.records import record
from cadesk.engine.answers.indicator import Indicator
from cadesk.engine.arrays import Floats, Ints
from cadesk.engine.decompose import decompose, noise_floor, standardise

MAX_JOINT_ROUNDS = 5000


def standardised_root(
    indicator: Indicator, weights: Floats, answered: Floats, progress: Progress
) -> tuple[Floats, Floats]:
    """A short matrix R (r, K) with R′R = Z′Z, for the Z of the indicator matrix; and the masses (K,).

    The cases have `weights` (n,), and `answered` (n,) answers each. R has the same right-hand axes as Z under
    any constraint on the categories.
    """
    if len(indicator) <= indicator.width:  # Z itself is then smaller than the Burt matrix
        whole = np.vstack([chunk.toarray() for _, chunk in indicator.chunks()])
        table = standardise(whole * weights[:, None])
        return table.z, table.column_mass
    table = standardise(indicator.burt(weights / answered, progress))
    values, vectors = np.linalg.eigh(table.z)
    kept = np.flatnonzero(values > noise_floor(table.z))[::-1]
    if not len(kept):
        return np.zeros((1, indicator.width)), table.column_mass
    root = (vectors[:, kept] * np.sqrt(values[kept])).T
    return root, table.column_mass


def burt_proportions(root: Floats, mass: Floats) -> Floats:
    """The Burt matrix (K, K) as shares of its total, from a `standardised_root` (r, K) and its masses."""
    root_mass = np.sqrt(np.outer(mass, mass))
    return np.maximum((root.T @ root + root_mass) * root_mass, 0)


def discrimination_measures(principal: Floats, shares: Floats, owners: Ints, variables: int) -> Floats:
    """The variance (Q, k) of each variable's quantified answers, whose mean over variables is the inertia.

    The categories have `principal` coordinates (K, k), hold `shares` (K,) of the cases, and belong to the
    variables `owners` (K,).
    """
    measures = np.zeros((variables, principal.shape[1]))
    np.add.at(measures, owners, shares[:, None] * principal**2)
    return measures


def benzecri_inertias(eigenvalues: Floats, variables: int) -> Floats:
    """(Q / (Q − 1))² (λ − 1/Q)² (a,), for those of the indicator `eigenvalues` λ that exceed 1/Q.

    Benzécri takes them as shares of their own sum, and Greenacre as shares of `off_diagonal_inertia`.
    """
    excess = eigenvalues[eigenvalues > (1 + 1e-9) / variables] - 1 / variables
    return (variables / (variables - 1) * excess) ** 2


def off_diagonal_inertia(eigenvalues: Floats, variables: int, categories: int) -> float:
    """The mean inertia of the tables that cross two different variables: Greenacre's adjusted total.

    Q / (Q − 1) · (Σλ² − (K − Q) / Q²), over all indicator `eigenvalues` λ (rank,).
    """
    diagonal = (categories - variables) / variables**2
    return max(variables / (variables - 1) * (float((eigenvalues**2).sum()) - diagonal), 0.0)


def burt_point_inertias(root: Floats) -> Floats:
    """Each category's part (K,) of the Burt inertia: the column sums of squares of R′R, for R (r, K)."""
    return ((root @ root.T @ root) * root).sum(axis=0)


def benzecri_point_inertias(root: Floats, inertias: Floats) -> Floats:
    """Each category's part (K,) of the sum of Benzécri's `inertias` (a,), for a `root` (r, K)."""
    contributions = decompose(root).right[:, : len(inertias)] ** 2
    return contributions @ inertias


def greenacre_point_inertias(root: Floats, owners: Ints) -> Floats:
    """Each category's part (K,) of `off_diagonal_inertia`. `owners` (K,) gives its variable."""
    variables = owners.max() + 1
    off_diagonal = np.where(owners[:, None] == owners, 0, root.T @ root)
    return variables / (variables - 1) * (off_diagonal**2).sum(axis=0)


def squared_cosines(contributions: Floats, inertias: Floats, point_inertias: Floats) -> Floats:
    """cos² (K, k): a point's share `contributions` (K, k) of each axis's `inertias` (k,), over its own (K,).

    NaN for a point that has no inertia.
    """
    return contributions * inertias / np.where(point_inertias > 1e-24, point_inertias, np.nan)[:, None]


def case_deviations(root: Floats, vectors: Floats) -> Floats:
    """The SDs (k,) of the cases' projections on unit `vectors` (K, k), for a `standardised_root` (r, K)."""
    return np.linalg.norm(root @ vectors, axis=0)


@record(kw_only=True)
class JointFit:
    """`values` (k,) and `vectors` (K, k) are the axes of `filled` (K, K), the refilled Burt matrix."""

    values: Floats
    vectors: Floats
    filled: Floats
    explained: float  # the share of the inertia between different variables
    converged: bool


def joint_correspondence_analysis(
    burt_z: Floats, owners: Ints, count: int, progress: Progress = no_progress
) -> JointFit:
    """Greenacre's fit of `count` axes to the blocks off the diagonal of the Burt matrix's Z (K, K).

    The blocks on it are refilled from the fit until they settle. `owners` (K,) gives each category's
    variable.
    """
    is_diagonal = owners[:, None] == owners
    filled = burt_z
    for step in range(MAX_JOINT_ROUNDS):
        progress(step / MAX_JOINT_ROUNDS)
        values, vectors = np.linalg.eigh(filled)
        kept = np.flatnonzero(values > 1e-7)[::-1][:count]
        fitted = (vectors[:, kept] * values[kept]) @ vectors[:, kept].T
        previous = filled
        filled = np.where(is_diagonal, fitted, burt_z)
        converged = bool(np.abs(filled - previous).max() < 1e-10)
        if converged:
            break
    between = float((burt_z[~is_diagonal] ** 2).sum())
    residual = float(((filled - fitted) ** 2).sum())
    explained = 1 - residual / between if between > 1e-24 else 0.0
    return JointFit(
        values=values[kept],
        vectors=vectors[:, kept],
        filled=previous,
        explained=explained,
        converged=converged,
    )
