"""Axes that each have their own constraints, order among them."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cadesk.engine.arrays import Floats, Ints, Progress, no_progress
from cadesk.engine.decompose import Axes, decompose, inertia, noise_floor, restrict
from cadesk.engine.subspace import Space

MAX_SWEEPS = 2000
MAX_ALTERNATIONS = 2000
ORDER_STARTS = 4

Axis = tuple[float, Floats, Floats]


@dataclass(frozen=True)
class Cone:
    """The vectors of `space` whose scores do not decrease along any of the chains."""

    space: Space
    mass: Floats
    chains: tuple[Ints, ...] = ()

    def project(self, vector: Floats) -> Floats:
        inside = self.space.project(vector[:, None])[:, 0]
        if not self.chains:
            return inside
        from scipy.optimize import isotonic_regression, nnls

        if not self._is_plain:
            # The multipliers of the inequalities solve a non-negative least-squares problem.
            return inside + self._normals @ nnls(self._normals, -inside, maxiter=30 * len(inside))[0]
        root = np.sqrt(self.mass)
        scores = inside / root
        for chain in self.chains:
            scores[chain] = isotonic_regression(scores[chain], weights=self.mass[chain]).x
        return scores * root

    @cached_property
    def _is_plain(self) -> bool:
        """Isotonic regression keeps the mean, so it serves when centring is the only equation."""
        members = np.concatenate(self.chains)
        only_centred = self.space.dimension == len(self.mass) - 1 and np.allclose(
            self.space.project(np.sqrt(self.mass)[:, None]), 0
        )
        return only_centred and len(np.unique(members)) == len(members)

    @cached_property
    def _normals(self) -> Floats:
        lower = np.concatenate([chain[:-1] for chain in self.chains])
        upper = np.concatenate([chain[1:] for chain in self.chains])
        steps = np.zeros((len(self.mass), len(lower)))
        steps[upper, np.arange(len(lower))] = 1
        steps[lower, np.arange(len(lower))] = -1
        normals = self.space.project(steps / np.sqrt(self.mass)[:, None])
        # A step that a tie has already closed leaves only rounding error, which must not be amplified.
        return np.where(np.linalg.norm(normals, axis=0) > 1e-9, normals, 0)


@dataclass(frozen=True)
class PerAxisFit:
    axes: Axes
    residual_inertia: float
    sweeps: int = 0
    converged: bool = True


def fit_in_sequence(
    z: Floats, cones: Sequence[tuple[Cone, Cone]], progress: Progress = no_progress
) -> PerAxisFit:
    """One axis after another, each from Z deflated by those before. Stops at an axis with no inertia."""
    found: list[Axis] = []
    rest = z
    for number, (rows, columns) in enumerate(cones):
        progress(number / len(cones))
        axis = best_axis(rest, rows, columns, progress)
        if axis is None:
            break
        found.append(axis)
        _, left, right = axis
        rest = rest - np.outer(left, left @ rest)
        rest = rest - np.outer(rest @ right, right)
    axes = _stack(found, z)
    return PerAxisFit(axes, inertia(z - axes.matrix()))


def fit_together(
    z: Floats, cones: Sequence[tuple[Cone, Cone]], progress: Progress = no_progress
) -> PerAxisFit:
    """From the sequential fit, refit each axis to what the others leave until the loss settles."""
    start = fit_in_sequence(z, cones, progress)
    found = [
        (float(v), start.axes.left[:, k], start.axes.right[:, k]) for k, v in enumerate(start.axes.values)
    ]
    rest, loss = z - start.axes.matrix(), start.residual_inertia
    for sweep in range(1, MAX_SWEEPS + 1):
        progress(sweep / MAX_SWEEPS)
        for number, (value, left, right) in enumerate(found):
            target = rest + value * np.outer(left, right)
            rows, columns = cones[number]
            axis = best_axis(target, rows, columns, progress, start=right) or found[number]
            found[number] = axis
            rest = target - axis[0] * np.outer(axis[1], axis[2])
        gain, loss = loss - inertia(rest), inertia(rest)
        if gain <= 1e-13 * inertia(z):
            return PerAxisFit(_stack(found, z), loss, sweep)
    return PerAxisFit(_stack(found, z), loss, MAX_SWEEPS, converged=False)


def best_axis(
    z: Floats, rows: Cone, columns: Cone, progress: Progress = no_progress, start: Floats | None = None
) -> Axis | None:
    """The unit vectors u and v of the two cones that make u′Zv largest, or None if it is zero.

    Under an order, `start` is a v to improve on, in place of a fresh search.
    """
    if start is not None and (rows.chains or columns.chains):
        return _alternate(z, rows, columns, start, progress)
    free = decompose(restrict(z, rows.space, columns.space))
    if not len(free.values):
        return None
    if not (rows.chains or columns.chains):
        return float(free.values[0]), free.left[:, 0], free.right[:, 0]
    # Alternation finds a local maximum, so it starts from both signs of the leading free axes.
    starts = [sign * vector for vector in free.right.T[:ORDER_STARTS] for sign in (1, -1)]
    best: Axis | None = None
    for guess in starts:
        axis = _alternate(z, rows, columns, guess, progress)
        if axis and (best is None or axis[0] > best[0] * (1 + 1e-10)):
            best = axis
    return best


def _alternate(z: Floats, rows: Cone, columns: Cone, right: Floats, progress: Progress) -> Axis | None:
    for step in range(MAX_ALTERNATIONS):
        progress(step / MAX_ALTERNATIONS)
        left = rows.project(z @ right)
        if np.linalg.norm(left) <= noise_floor(z):
            return None
        left = left / np.linalg.norm(left)
        previous, right = right, columns.project(z.T @ left)
        value = float(np.linalg.norm(right))
        if value <= noise_floor(z):
            return None
        right = right / value
        if np.abs(right - previous).max() < 1e-12:
            break
    return value, left, right


def _stack(found: Sequence[Axis], z: Floats) -> Axes:
    return Axes(
        np.array([axis[0] for axis in found]),
        np.array([axis[1] for axis in found]).reshape(len(found), z.shape[0]).T,
        np.array([axis[2] for axis in found]).reshape(len(found), z.shape[1]).T,
    )
