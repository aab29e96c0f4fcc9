"""Principal components (Borg & Groenen, section 24.1). Variances divide by n."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from cadesk.engine.arrays import Floats
from cadesk.engine.decompose import conventional_signs, leading_axes, noise_floor
from cadesk.engine.transition import Placement, Transition


@dataclass(frozen=True, kw_only=True)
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
        """From a case's centred values to its scores."""
        return Transition(values=self.deviations, vectors=self.vectors)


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
    return components, Placement(
        standard=standard, principal=standard * components.deviations, squared_distance=distances
    )


def components_of_matrix(covariances: Floats, count: int, labels: Sequence[str]) -> Components:
    """`count` components of covariances or correlations (variables, variables)."""
    values, vectors = np.linalg.eigh(covariances)
    values, vectors = values[::-1], vectors[:, ::-1]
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
    return float(np.sqrt(np.cov(values[known], aweights=mass[known], ddof=0))) if known.any() else 0.0
