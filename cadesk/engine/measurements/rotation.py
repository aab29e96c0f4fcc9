"""Turning a configuration: obliquely from varimax, or towards another."""

from collections.abc import Sequence

import numpy as np

from cadesk.base.records import record
from cadesk.engine.arrays import Floats, ratio
from cadesk.engine.decompose import conventional_signs


def promax(loadings: Floats) -> Floats:
    """The oblique transformation (k, k) of varimax `loadings` (n, k) towards their signed fourth powers.

    Hendrickson & White (1964). It is scaled so that the new axes have variance 1.
    """
    unit = loadings / np.abs(loadings).max(axis=0)  # so that no column of powers is lost beside another
    transformation = np.linalg.lstsq(loadings, unit * np.abs(unit) ** 3, rcond=None)[0]
    return transformation * np.linalg.norm(np.linalg.inv(transformation), axis=1)


@record
class RotatedAxes:
    """A `rotation` (k, k) of the loadings, orthogonal or oblique, and the new axes’ `variances` (k,)."""

    rotation: Floats
    variances: Floats

    @property
    def correlations(self) -> Floats:
        """Between the new axes (k, k)."""
        return np.linalg.inv(self.rotation.T @ self.rotation)

    def variables(self, loadings: Floats) -> tuple[Floats, Floats]:
        """Standard and principal coordinates (variables, k), from the unrotated `loadings`."""
        rotated = loadings[:, : len(self.rotation)] @ self.rotation
        return rotated / np.sqrt(self.variances), rotated

    def structure(self, covariances: Floats) -> Floats:
        """Covariances (n, k) with the new axes, from those with the old. Standard scores turn likewise."""
        return covariances[:, : len(self.rotation)] @ np.linalg.inv(self.rotation).T

    def cases(self, standard: Floats) -> tuple[Floats, Floats]:
        """Standard and principal scores (n, k). The `standard` ones are turned, and so keep variance 1."""
        rotated = self.structure(standard)
        return rotated, rotated * np.sqrt(self.variances)


def rotated_axes(loadings: Floats, rotation: Floats, labels: Sequence[str]) -> RotatedAxes:
    """The axes that `rotation` (k, k) makes of `loadings` (variables, k), sorted by variance.

    An axis's variance is the sum of pattern times structure, so that oblique ones too add up to what the
    unrotated hold. The `labels` settle the signs.
    """
    pattern = loadings @ rotation
    variances = (pattern * (loadings @ np.linalg.inv(rotation).T)).sum(axis=0)
    if (variances <= 0).any():  # an axis that mainly cancels others; their squared patterns then decide
        variances = variances.sum() * (pattern**2).sum(axis=0) / (pattern**2).sum()
    order = np.argsort(-variances, kind="stable")
    signed = rotation * conventional_signs(pattern, labels)
    return RotatedAxes(signed[:, order], variances[order])


def orthogonal_fit(source: Floats, target: Floats) -> Floats:
    """The rotation or reflection (j, k) that brings `source` (n, j) nearest to `target` (n, k)."""
    left, _, right = np.linalg.svd(source.T @ target, full_matrices=False)
    return left @ right


@record(kw_only=True)
class Procrustes:
    """The source (n, k) as `fitted` to the target, and Tucker's `congruence` of the two."""

    fitted: Floats
    stretch: float
    congruence: float
    misfit: float  # the residual sum of squares, as a share of the target's


def procrustes(target: Floats, source: Floats, similarity: bool) -> Procrustes:
    """`source` (n, k) turned and reflected onto `target` (n, k) by least squares.

    With `similarity`, it is also shifted and stretched.
    """
    centre = np.zeros(target.shape[1])
    if similarity:
        centre = target.mean(axis=0)
        target = target - centre
        source = source - source.mean(axis=0)
    left, values, right = np.linalg.svd(source.T @ target)
    target_squares = (target**2).sum()
    source_squares = (source**2).sum()
    stretch = float(ratio(values.sum(), source_squares, 0)) if similarity else 1.0
    fitted = stretch * source @ left @ right
    return Procrustes(
        fitted=fitted + centre,
        stretch=stretch,
        congruence=float(ratio(values.sum(), np.sqrt(target_squares * source_squares))),
        misfit=float(ratio(((fitted - target) ** 2).sum(), target_squares)),
    )
