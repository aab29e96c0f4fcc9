"""Goldstein's category scores x (K,), which minimise the disagreement x′(S − Z)x.

The average constraints are his equation (1), and the end-point constraints his equation (2).
"""

from collections.abc import Sequence

import numpy as np

from cadesk.base.records import record
from cadesk.engine.arrays import Floats, Ints, null_space, ratio, unit_columns

MAX_ROUNDS = 5000
_ORDER_STARTS = 4
_TOLERANCE = 1e-9
_LOG_GAPS = (-25.0, 40.0)


@record
class Forms:
    """x′Sx is the sum of squares of the parts' scores, and x′Zx that of the subjects' scores.

    `s` and `z` are (K, K). mass′x, with `mass` (K,), is the sum of the subjects' scores.
    """

    s: Floats
    z: Floats
    mass: Floats

    def disagreement(self, scores: Floats) -> float:
        """Goldstein's D = x′Ax, with A = S − Z, for the `scores` x (K,)."""
        return max(float(scores @ (self.s - self.z) @ scores), 0.0)

    def agreement(self, scores: Floats, total_weight: float) -> float:
        """The share of the variance of the parts' scores that lies between subjects, for `scores` (K,)."""
        of_the_mean = (self.mass @ scores) ** 2 / total_weight
        between = max(float(scores @ self.z @ scores - of_the_mean), 0.0)
        return between / (between + self.disagreement(scores)) if between else 0.0


@record
class Feasible:
    """The scores origin + basis·t that also have steps·x ≥ 0.

    `origin` is (K,), `basis` (K, d) and `steps` (s, K).
    """

    origin: Floats
    basis: Floats
    steps: Floats


def order_steps(chains: Sequence[Ints], size: int) -> Floats:
    """The rows (steps, K) that give each score of a chain less the one before it, for K = `size`."""
    unit = np.eye(size)
    steps = [unit[chain[1:]] - unit[chain[:-1]] for chain in chains]
    return np.vstack([np.zeros((0, size)), *steps])


def feasible(basis: Floats, equations: Floats, values: Floats, steps: Floats) -> Feasible | None:
    """Combinations x of `basis` (K, b) with equations·x = values, for `equations` (p, K) and `values` (p,).

    These are Goldstein's further constraints, equations (6) and (12). None if they conflict with each other,
    or with the order in `steps` (s, K).
    """
    size = np.linalg.norm(equations, axis=1) * np.abs(basis).max(initial=1)
    size[size == 0] = 1
    matrix = equations @ basis / size[:, None]
    wanted = values / size
    matrix[np.linalg.norm(matrix, axis=1) < _TOLERANCE] = 0
    t = np.linalg.lstsq(matrix, wanted, rcond=_TOLERANCE)[0] if matrix.size else np.zeros(basis.shape[1])
    if np.abs(matrix @ t - wanted).max(initial=0) > 1e-8 * np.abs(wanted).max(initial=0):
        return None
    found = Feasible(basis @ t, basis @ null_space(matrix), steps)
    if least_distance(steps @ found.basis, -steps @ found.origin) is None:
        return None
    return found


def least_distance(rows: Floats, least: Floats) -> Floats | None:
    """The shortest t (d,) with rows·t ≥ least, for `rows` (s, d) and `least` (s,). None if there is none.

    This is Lawson and Hanson's least-distance programming.
    """
    if not (least > _TOLERANCE).any():
        return np.zeros(rows.shape[1])
    from scipy.optimize import nnls

    system = np.vstack([rows.T, least])
    system = unit_columns(np.where(np.linalg.norm(system, axis=0) > _TOLERANCE, system, 0))
    target = np.eye(len(system))[-1]
    multipliers, _ = nnls(system, target, maxiter=50 * len(least))
    residual = system @ multipliers - target
    if np.linalg.norm(residual) < 1e-6:
        return None
    return -residual[:-1] / residual[-1]


def _whitened(basis: Floats, form: Floats, mass: Floats) -> tuple[Floats, Floats]:
    """The basis split into directions of unit size under `form`, and those that it does not see."""
    root = np.sqrt(mass)[:, None]
    basis = np.linalg.qr(basis * root)[0] / root
    values, vectors = np.linalg.eigh(basis.T @ form @ basis)
    seen = values > 1e-11
    return basis @ vectors[:, seen] / np.sqrt(values[seen]), basis @ vectors[:, ~seen]


def _with_unseen(seen: Floats, unseen: Floats, steps: Floats) -> Floats:
    """Where an order is at stake, directions that cost nothing may help to meet it. They get a tiny cost."""
    moves_a_step = np.abs(steps @ unseen).max(axis=0, initial=0) > _TOLERANCE
    return np.hstack([seen, 1e4 * unseen[:, moves_a_step]])


def end_point_scores(forms: Forms, within: Feasible) -> tuple[Floats, int]:
    """The best scores (K,), and how many directions the data leave open. Along those, scores are smallest.

    Without an order, they solve Goldstein's equation (4), or (7) under further constraints. Working `within`
    the constraints spares his multipliers.
    """
    loss = forms.s - forms.z
    seen, unseen = _whitened(within.basis, loss, forms.mass)
    scores = within.origin - seen @ (seen.T @ loss @ within.origin)
    scores -= unseen @ (unseen.T @ (forms.mass * scores))
    moves = _with_unseen(seen, unseen, within.steps)
    shift = least_distance(within.steps @ moves, -within.steps @ scores)
    if shift is not None:
        scores = scores + moves @ shift
    return scores, unseen.shape[1]


def average_scores(forms: Forms, within: Feasible) -> Floats | None:
    """The scores (K,) that make x′Zx / x′Sx largest, with x′Zx = 1. None if no scores tell subjects apart.

    Without an order, this is the eigenproblem of Goldstein's equation (3), or (10) under further constraints.
    """
    seen, _ = _whitened(within.basis, forms.s, forms.mass)
    agreement = seen.T @ forms.z @ seen
    values, vectors = np.linalg.eigh(agreement)
    if not len(values):
        return None
    best = vectors[:, -1]
    if len(within.steps):
        rows = within.steps @ seen
        # Under an order there are local maxima, so both signs of the leading eigenvectors are tried.
        starts = [sign * vector for vector in vectors.T[::-1][:_ORDER_STARTS] for sign in (1, -1)]
        maxima = [power_iteration(agreement, rows, start) for start in starts]
        best = max(maxima, key=lambda y: y @ agreement @ y)
    size = best @ agreement @ best
    return seen @ best / np.sqrt(size) if size > _TOLERANCE else None


def average_scores_with_values(forms: Forms, within: Feasible, squares: float) -> Floats | None:
    """The scores (K,) with the least disagreement and x′Zx = `squares`, where constraints give some a value.

    This is Goldstein's equation (12) under the average system, with no order. It is no eigenproblem: with
    x = x₀ + Wy, where x₀ has the least x′Sx and W′SW = I, the shortest y with y′My + 2b′y + x₀′Zx₀ =
    `squares` is (I/μ − M)⁻¹b, for the one μ below 1 / max M that fits. None if there is no such y.
    """
    from scipy.optimize import brentq

    seen, _ = _whitened(within.basis, forms.s, forms.mass)
    origin = within.origin - seen @ (seen.T @ forms.s @ within.origin)
    values, vectors = np.linalg.eigh(seen.T @ forms.z @ seen)
    directions = seen @ vectors[:, values > _TOLERANCE]
    values = values[values > _TOLERANCE]
    pull = directions.T @ forms.z @ origin
    lacking = squares - origin @ forms.z @ origin
    if not len(values):
        return origin if abs(lacking) <= _TOLERANCE * squares else None

    def step(log_gap: float) -> Floats:
        """y, for 1 − μ max M = exp(log_gap)."""
        shares = values / values[-1]
        gap = np.exp(log_gap)
        return (1 - gap) / values[-1] * pull / (1 - shares + gap * shares)

    def excess(log_gap: float) -> float:
        y = step(log_gap)
        return float(values @ y**2 + 2 * pull @ y - lacking)

    if excess(_LOG_GAPS[1]) > _TOLERANCE * squares:
        return None
    if excess(_LOG_GAPS[1]) >= 0:
        return origin + directions @ step(_LOG_GAPS[1])
    if excess(_LOG_GAPS[0]) > 0:
        return origin + directions @ step(brentq(excess, *_LOG_GAPS, xtol=1e-13))
    # The values do not pull along the first eigenvector, so that makes up the rest, with either sign.
    y = step(_LOG_GAPS[0])
    y[-1] = np.sqrt(y[-1] ** 2 - excess(_LOG_GAPS[0]) / values[-1])
    return origin + directions @ y


def power_iteration(agreement: Floats, rows: Floats, vector: Floats) -> Floats:
    """A unit y (d,) at which y′·agreement·y is locally largest within the cone rows·y ≥ 0, or else zero.

    `agreement` is (d, d) and `rows` (s, d). Each round from the start `vector` (d,) is projected on the cone.
    """
    from scipy.optimize import nnls

    normals = np.where(np.linalg.norm(rows, axis=1) > _TOLERANCE, rows.T, 0)
    for _ in range(MAX_ROUNDS):
        pulled = agreement @ vector
        pulled += normals @ nnls(normals, -pulled, maxiter=50 * len(rows))[0]
        length = np.linalg.norm(pulled)
        if length < _TOLERANCE:
            return np.zeros_like(vector)
        previous = vector
        vector = pulled / length
        if np.abs(vector - previous).max() < 1e-12:
            break
    return vector


def item_rest_correlations(burt: Floats, totals: Floats, owners: Ints) -> Floats:
    """Those (h,) of each attribute's stage numbers with the sum of the others', turned as most of them run.

    `burt` (K, K) crosses the stages, `totals` (K,) are their weights, and `owners` (K,) their attributes. A
    missing stage is at the mean.
    """
    members = np.eye(owners.max() + 1)[owners]
    steps = members * np.arange(len(owners))[:, None]
    steps -= members * ratio(totals @ steps, totals @ members, 0)
    products = steps.T @ burt @ steps
    sizes = np.sqrt(np.maximum(products.diagonal(), 0))
    correlations = ratio(products, np.outer(sizes, sizes), 0)
    first_component = np.linalg.eigh(correlations).eigenvectors[:, -1]
    signs = np.where(first_component < 0, -1, 1)
    signs *= np.sign(signs.sum()) or signs[0]
    rests = signs[:, None] * (1 - np.eye(len(signs)))
    variances = np.maximum((rests * (correlations @ rests)).sum(axis=0), 0)
    return ratio((correlations * rests).sum(axis=0), np.sqrt(variances), 0)
