"""Principal components (Borg & Groenen, section 24.1). Variances divide by n."""

from collections.abc import Sequence

import numpy as np

from cadesk.base.records import record
from cadesk.engine.arrays import Floats
from cadesk.engine.decompose import conventional_signs, leading_axes, noise_floor
from cadesk.engine.transition import Placement, Transition

_ROUNDING_NOISE = 4 * np.finfo(float).eps


@record(kw_only=True)
class Components:
    """Every positive eigenvalue, largest first, and the leading eigenvectors (variables, k).

    `variances` are the variables' own. A matrix that no data could give has `negative` eigenvalues too.
    """

    eigenvalues: Floats
    vectors: Floats
    variances: Floats
    negative: Floats

    @property
    def deviations(self) -> Floats:
        """The SDs (k,) of the leading components."""
        return np.sqrt(self.eigenvalues[: self.vectors.shape[1]])

    @property
    def loadings(self) -> Floats:
        """(variables, k): the covariances of the variables with the standardised components."""
        return self.vectors * self.deviations

    @property
    def transition(self) -> Transition:
        """From a case's centred values (variables,) to its scores (k,)."""
        return Transition(values=self.deviations, vectors=self.vectors)


def centre_columns(values: Floats, mass: Floats) -> tuple[Floats, Floats]:
    """Centres `values` (n, variables) in place under `mass` (n,), with 0 for NaN.

    Gives each variable's mean and its SD, which is 0 where it varies by rounding error only.
    """
    means = np.zeros(values.shape[1])
    deviations = np.zeros(values.shape[1])
    for at, column in enumerate(values.T):
        known = ~np.isnan(column)
        if known.any():
            start = column[known.argmax()]  # a constant column then comes out as exactly zero
            means[at] = start + np.average(column[known] - start, weights=mass[known])
        column[:] = np.where(known, column - means[at], 0)
        # Standardising would blow up the difference between 0.3 and 0.1 + 0.2 into a variable.
        is_noise = np.abs(column).max() <= _ROUNDING_NOISE * abs(means[at])
        deviations[at] = 0 if is_noise else np.sqrt(mass @ column**2)
    return means, deviations


def weighted_covariances(values: Floats, mass: Floats) -> Floats:
    """(variables, variables), of centred `values` (n, variables) under `mass` (n,)."""
    if mass.min() == mass.max():
        return values.T @ values * mass[0]
    weighted = values * np.sqrt(mass)[:, None]
    return weighted.T @ weighted


def as_correlations(covariances: Floats) -> Floats:
    """The correlations (variables, variables) that go with these covariances."""
    variances = covariances.diagonal()
    return covariances / np.sqrt(np.outer(variances, variances))


def components_of_data(
    values: Floats, mass: Floats, count: int, labels: Sequence[str]
) -> tuple[Components, Placement]:
    """`count` components of centred `values` (n, variables), and the cases on them. `values` is overwritten.

    The variables' `labels` settle the signs.
    """
    distances = np.einsum("ij,ij->i", values, values)
    root = np.sqrt(mass)[:, None]
    values *= root
    variances = np.einsum("ij,ij->j", values, values)
    unit = np.sqrt(variances.max())
    values /= unit  # the decomposition judges rounding error against 1
    axes, singular_values = leading_axes(values, count)
    axes = axes.signed(conventional_signs(axes.right, labels))
    components = Components(
        eigenvalues=(singular_values * unit) ** 2,
        vectors=axes.right,
        variances=variances,
        negative=np.zeros(0),
    )
    standard = axes.left / root
    principal = standard * components.deviations
    return components, Placement(standard=standard, principal=principal, squared_distance=distances)


def components_of_matrix(covariances: Floats, count: int, labels: Sequence[str]) -> Components:
    """`count` components of covariances or correlations (variables, variables)."""
    values, vectors = np.linalg.eigh(covariances)
    values = values[::-1]
    vectors = vectors[:, ::-1]
    floor = noise_floor(covariances) * values[0]
    eigenvalues = values[values > floor]
    vectors = vectors[:, : min(len(eigenvalues), count)]
    return Components(
        eigenvalues=eigenvalues,
        vectors=vectors * conventional_signs(vectors, labels),
        variances=covariances.diagonal(),
        negative=values[values < -floor],
    )


def weighted_sd(values: Floats, mass: Floats) -> float:
    """The weighted SD of the `values` (n,) that are not NaN."""
    known = ~np.isnan(values)
    if not known.any():
        return 0.0
    return float(np.sqrt(np.cov(values[known], aweights=mass[known], ddof=0)))
