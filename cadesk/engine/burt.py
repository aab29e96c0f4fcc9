"""Multiple correspondence analysis from the Burt matrix."""

from dataclasses import dataclass

import numpy as np

from cadesk.base.progress import Progress, no_progress
from cadesk.engine.arrays import Floats, Ints
from cadesk.engine.decompose import noise_floor, standardise
from cadesk.engine.indicator import Indicator

MAX_JOINT_ROUNDS = 5000


def standardised_root(
    indicator: Indicator, weights: Floats, answered: Floats, progress: Progress
) -> tuple[Floats, Floats]:
    """A short matrix R with R′R = Z′Z, for the Z of the indicator matrix; and the categories' masses.

    R has the same right-hand axes as Z under any constraint on the categories.
    """
    if len(indicator) <= indicator.width:  # Z itself is then smaller than the Burt matrix
        table = standardise(
            np.vstack([chunk.toarray() for _, chunk in indicator.chunks()]) * weights[:, None]
        )
        return table.z, table.column_mass
    table = standardise(indicator.burt(weights / answered, progress))
    values, vectors = np.linalg.eigh(table.z)
    kept = np.flatnonzero(values > noise_floor(table.z))[::-1]
    root = (vectors[:, kept] * np.sqrt(values[kept])).T
    return root if len(root) else np.zeros((1, indicator.width)), table.column_mass


def benzecri_inertias(eigenvalues: Floats, variables: int) -> Floats:
    """Benzécri's and Greenacre's inertias, for the axes above the average 1 / variables."""
    excess = eigenvalues[eigenvalues > (1 + 1e-9) / variables] - 1 / variables
    return (variables / (variables - 1) * excess) ** 2


def off_diagonal_inertia(eigenvalues: Floats, variables: int, categories: int) -> float:
    """The mean inertia of the tables that cross two different variables."""
    diagonal = (categories - variables) / variables**2
    return max(variables / (variables - 1) * (float((eigenvalues**2).sum()) - diagonal), 0.0)


def between_variables(burt_z: Floats, owners: Ints) -> Floats:
    """Each category's part (K,) of `off_diagonal_inertia`."""
    variables = owners.max() + 1
    return variables / (variables - 1) * np.where(owners[:, None] == owners, 0, burt_z**2).sum(axis=0)


@dataclass(frozen=True)
class JointFit:
    """`values` are singular values of `filled`, the refilled Burt matrix."""

    values: Floats
    vectors: Floats
    filled: Floats
    explained: float  # the share of the inertia between different variables
    converged: bool


def joint_correspondence_analysis(
    burt_z: Floats, owners: Ints, count: int, progress: Progress = no_progress
) -> JointFit:
    """Fit the blocks off the diagonal only, by refilling those on it from the fit until they settle."""
    is_diagonal = owners[:, None] == owners
    filled = burt_z
    for step in range(MAX_JOINT_ROUNDS):
        progress(step / MAX_JOINT_ROUNDS)
        values, vectors = np.linalg.eigh(filled)
        kept = np.flatnonzero(values > 1e-7)[::-1][:count]
        fitted = (vectors[:, kept] * values[kept]) @ vectors[:, kept].T
        previous, filled = filled, np.where(is_diagonal, fitted, burt_z)
        if converged := bool(np.abs(filled - previous).max() < 1e-10):
            break
    between = float((burt_z[~is_diagonal] ** 2).sum())
    explained = 1 - float(((filled - fitted) ** 2).sum()) / between if between > 1e-24 else 0.0
    return JointFit(values[kept], vectors[:, kept], previous, explained, converged)
