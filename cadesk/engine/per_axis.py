"""Axes that each have their own constraints, order among them (Böckenholt & Takane, end of 5.2.3).

Z is (I, J). `cones` holds, for each axis, the cone of its rows and that of its columns.
"""

from collections.abc import Callable, Sequence
from functools import cached_property, partial
from itertools import combinations
from typing import NamedTuple

import numpy as np

from cadesk.base.progress import Progress, no_progress
from cadesk.base.records import record
from cadesk.engine.arrays import Floats, Ints, orthonormal, unit_columns
from cadesk.engine.decompose import Axes, decompose, inertia, noise_floor, restrict
from cadesk.engine.subspace import Space, contains

MAX_SWEEPS = 2000
MAX_ALTERNATIONS = 2000
ORDER_STARTS = 4


class Axis(NamedTuple):
    """One term σ u v′, with unit vectors u (I,) and v (J,)."""

    value: float
    left: Floats
    right: Floats

    def matrix(self) -> Floats:
        """σ u v′ (I, J)."""
        return self.value * np.outer(self.left, self.right)


@record
class Cone:
    """The vectors of `space` whose scores do not decrease along any of the chains.

    `mass` is (n,), and a chain lists positions in it. Vectors are scores times the root of the mass.
    """

    space: Space
    mass: Floats
    chains: tuple[Ints, ...] = ()

    def project(self, vector: Floats) -> Floats:
        """The vector (n,) of the cone that is nearest to `vector` (n,)."""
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
        """The dimension of the space, less one for each step that an order has closed in `vector` (n,)."""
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


@record(kw_only=True)
class PerAxisFit:
    """Axes that need not be orthogonal, and the `residual_inertia` ‖Z − Σ σ u v′‖² that they leave."""

    axes: Axes
    residual_inertia: float
    sweeps: int = 0
    converged: bool = True
    was_open: bool = False  # whether the fit left open how its axes divide it


def fit_in_sequence(
    z: Floats, cones: Sequence[tuple[Cone, Cone]], progress: Progress = no_progress
) -> PerAxisFit:
    """One axis of Z (I, J) after another. Stops at an axis with no inertia.

    After each, Z becomes (I − uu′) Z (I − vv′). Böckenholt & Takane deflate P − E instead, which is in the
    wrong metric.
    """
    found: list[Axis] = []
    rest = z
    for number, (rows, columns) in enumerate(cones):
        progress(number / len(cones))
        axis = best_axis(rest, rows, columns, progress)
        if axis is None:
            break
        found.append(axis)
        rest = rest - np.outer(axis.left, axis.left @ rest)
        rest = rest - np.outer(rest @ axis.right, axis.right)
    axes = _stack(found, z)
    return PerAxisFit(axes=axes, residual_inertia=inertia(z - axes.matrix()))


def fit_together(
    z: Floats, cones: Sequence[tuple[Cone, Cone]], progress: Progress = no_progress
) -> PerAxisFit:
    """Minimises ‖Z − Σ σ u v′‖², for Z (I, J), by backfitting.

    From the sequential fit, each axis is refitted to what the others leave until the loss settles.
    """
    start = fit_in_sequence(z, cones, progress)
    found = [
        Axis(float(value), left, right)
        for value, left, right in zip(start.axes.values, start.axes.left.T, start.axes.right.T, strict=True)
    ]
    rest = z - start.axes.matrix()
    loss = start.residual_inertia
    tolerance = 1e-13 * inertia(z)
    for sweep in range(1, MAX_SWEEPS + 1):
        progress(sweep / MAX_SWEEPS)
        for number, old in enumerate(found):
            target = rest + old.matrix()
            rows, columns = cones[number]
            found[number] = best_axis(target, rows, columns, progress, start=old.right) or old
            rest = target - found[number].matrix()
        previous = loss
        loss = inertia(rest)
        converged = previous - loss <= tolerance
        if converged:
            break
    axes, was_open = _identified(_stack(found, z), cones)
    return PerAxisFit(axes=axes, residual_inertia=loss, sweeps=sweep, converged=converged, was_open=was_open)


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
    left, left_factor = np.linalg.qr(sides[0][:, pair])
    right, right_factor = np.linalg.qr(sides[1][:, pair])
    left_turn, values, right_turn = np.linalg.svd(left_factor @ right_factor.T)
    right = right @ right_turn.T
    signs = np.where((right * sides[1][:, pair]).sum(axis=0) < 0, -1, 1)
    sides[0][:, pair] = left @ left_turn * values * signs
    sides[1][:, pair] = right * signs


def beyond(z: Floats, axes: Axes) -> Floats:
    """What is left (I, J) of Z for further axes: the part orthogonal to these on both sides."""
    left = orthonormal(axes.left)
    right = orthonormal(axes.right)
    rest = z - left @ (left.T @ z)
    return rest - rest @ right @ right.T


def kept_inertia(z: Floats, allowed: Floats, axes: Axes) -> float:
    """What `axes` remove from Z (I, J), plus all that further axes could find in its `allowed` part."""
    on_axes = inertia(z) - inertia(z - axes.matrix())
    return on_axes + inertia(beyond(allowed, axes))


def parameter_count(axes: Axes, cones: Sequence[tuple[Cone, Cone]], height: int, width: int) -> int:
    """The free parameters of these axes and all later ones, in spaces of dimension `height` and `width`.

    Each axis uses up one dimension of both sides.
    """
    count = len(axes.values)
    parameters = max(height - count, 0) * max(width - count, 0)
    for axis, (rows, columns) in enumerate(cones[:count]):
        row_scores = min(rows.dimension_at(axes.left[:, axis]), height - axis)
        column_scores = min(columns.dimension_at(axes.right[:, axis]), width - axis)
        parameters += max(row_scores + column_scores - 1, 0)
    return min(parameters, height * width)


def score_correlations(z: Floats, axes: Axes) -> Floats:
    """u′Zv (k,): the correlation, in the table, of each axis's row and column scores."""
    return ((z @ axes.right) * axes.left).sum(axis=0)


def best_axis(
    z: Floats, rows: Cone, columns: Cone, progress: Progress = no_progress, start: Floats | None = None
) -> Axis | None:
    """The unit vectors u (I,) and v (J,) of the two cones that make u′Zv largest, or None if it is zero.

    Under an order, `start` (J,) is a v to improve on, in place of a fresh search.
    """
    if start is not None and (rows.chains or columns.chains):
        return _alternate(z, rows, columns, start, progress)
    free = decompose(restrict(z, rows.space, columns.space))
    if not len(free.values):
        return None
    if not (rows.chains or columns.chains):
        return Axis(float(free.values[0]), free.left[:, 0], free.right[:, 0])
    # Alternation finds a local maximum, so it starts from both signs of the leading free axes.
    starts = [sign * vector for vector in free.right.T[:ORDER_STARTS] for sign in (1, -1)]
    best: Axis | None = None
    for guess in starts:
        axis = _alternate(z, rows, columns, guess, progress)
        if axis and (best is None or axis.value > best.value * (1 + 1e-10)):
            best = axis
    return best


def _alternate(z: Floats, rows: Cone, columns: Cone, right: Floats, progress: Progress) -> Axis | None:
    for step in range(MAX_ALTERNATIONS):
        progress(step / MAX_ALTERNATIONS)
        left = rows.project(z @ right)
        if np.linalg.norm(left) <= noise_floor(z):
            return None
        left = left / np.linalg.norm(left)
        previous = right
        right = columns.project(z.T @ left)
        value = float(np.linalg.norm(right))
        if value <= noise_floor(z):
            return None
        right = right / value
        if np.abs(right - previous).max() < 1e-12:
            break
    return Axis(value, left, right)


def _stack(found: Sequence[Axis], z: Floats) -> Axes:
    return Axes(
        np.array([axis.value for axis in found]),
        np.array([axis.left for axis in found]).reshape(len(found), z.shape[0]).T,
        np.array([axis.right for axis in found]).reshape(len(found), z.shape[1]).T,
    )
