"""Axes that each have their own constraints, order among them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import combinations

import numpy as np

from cadesk.base.progress import Progress, no_progress
from cadesk.engine.arrays import Floats, Ints, orthonormal, unit_columns
from cadesk.engine.decompose import Axes, decompose, inertia, noise_floor, restrict
from cadesk.engine.subspace import Space, contains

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

    def dimension_at(self, vector: Floats) -> int:
        """The dimension of the space, less one for each step that an order has closed."""
        if not self.chains:
            return self.space.dimension
        normals = unit_columns(self._normals)
        is_closed = np.abs(vector @ normals) < 1e-9
        return self.space.dimension - orthonormal(normals[:, is_closed]).shape[1]

    def holds(self, other: "Cone") -> bool:
        """Whether any multiple of a vector of `other` may be added to one of these."""
        return not self.chains and contains(self.space, other.space, len(self.mass))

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
    was_open: bool = False  # whether the fit left open how its axes divide it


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
            break
    axes, was_open = _identified(_stack(found, z), cones)
    return PerAxisFit(axes, loss, sweep, converged=gain <= 1e-13 * inertia(z), was_open=was_open)


def _identified(axes: Axes, cones: Sequence[tuple[Cone, Cone]]) -> tuple[Axes, bool]:
    """The same fit, divided among the axes in one definite way; and whether there was a choice.

    Where one axis may take on another's row scores, and that one its column scores, any amount can pass
    between them. The freer axis is made uncorrelated with the other, and equally free ones principal.
    """
    sides = [axes.left * axes.values, axes.right.copy()]
    steps = [
        step
        for first, second in combinations(range(len(axes.values)), 2)
        if (step := _open_step(sides, cones, first, second))
    ]
    for _ in range(MAX_SWEEPS):
        before = np.vstack(sides)
        for step in steps:
            step()
        if np.abs(np.vstack(sides) - before).max(initial=0) < 1e-12:
            break
    lengths = [np.linalg.norm(vectors, axis=0) for vectors in sides]
    return Axes(lengths[0] * lengths[1], sides[0] / lengths[0], sides[1] / lengths[1]), bool(steps)


def _open_step(
    sides: list[Floats], cones: Sequence[tuple[Cone, Cone]], first: int, second: int
) -> Callable[[], None] | None:
    first_holds = [cones[first][side].holds(cones[second][side]) for side in (0, 1)]
    second_holds = [cones[second][side].holds(cones[first][side]) for side in (0, 1)]
    if all(first_holds + second_holds):
        return partial(_make_principal, sides, [first, second])
    # Where each is the freer on one side, the later axis gives way.
    for freer, other, holds, is_held in (
        (second, first, second_holds, first_holds),
        (first, second, first_holds, second_holds),
    ):
        for side in (0, 1):
            if holds[side] and not is_held[side] and is_held[1 - side]:
                return partial(_make_uncorrelated, sides[side], sides[1 - side], freer, other)
    return None


def _make_uncorrelated(own: Floats, opposite: Floats, freer: int, other: int) -> None:
    share = own[:, freer] @ own[:, other] / (own[:, other] @ own[:, other])
    own[:, freer] -= share * own[:, other]
    opposite[:, other] += share * opposite[:, freer]


def _make_principal(sides: list[Floats], pair: list[int]) -> None:
    (left, left_factor), (right, right_factor) = (np.linalg.qr(vectors[:, pair]) for vectors in sides)
    left_turn, values, right_turn = np.linalg.svd(left_factor @ right_factor.T)
    right = right @ right_turn.T
    signs = np.where((right * sides[1][:, pair]).sum(axis=0) < 0, -1, 1)
    sides[0][:, pair] = left @ left_turn * values * signs
    sides[1][:, pair] = right * signs


def beyond(z: Floats, axes: Axes) -> Floats:
    """What is left of Z for further axes: the part orthogonal to these on both sides."""
    left, right = orthonormal(axes.left), orthonormal(axes.right)
    rest = z - left @ (left.T @ z)
    return rest - rest @ right @ right.T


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
