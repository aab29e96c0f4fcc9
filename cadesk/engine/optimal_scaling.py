"""Category scores x that minimise the disagreement x′(S − Z)x, under either system of constraints."""

from dataclasses import dataclass

import numpy as np

from cadesk.engine.arrays import Floats, Ints, null_space, ratio, unit_columns

MAX_ROUNDS = 5000
_TOLERANCE = 1e-9


@dataclass(frozen=True)
class Forms:
    """x′Sx is the sum of squares of the parts' scores, and x′Zx that of the subjects' scores."""

    s: Floats
    z: Floats
    mass: Floats


@dataclass(frozen=True)
class Feasible:
    """The scores origin + basis·t that also have steps·x ≥ 0."""

    origin: Floats
    basis: Floats
    steps: Floats


def feasible(basis: Floats, equations: Floats, values: Floats, steps: Floats) -> Feasible | None:
    """Combinations x of `basis` with equations·x = values. None if the equations or steps conflict."""
    size = np.linalg.norm(equations, axis=1) * np.abs(basis).max(initial=1)
    size[size == 0] = 1
    matrix, wanted = equations @ basis / size[:, None], values / size
    matrix[np.linalg.norm(matrix, axis=1) < _TOLERANCE] = 0
    t = np.linalg.lstsq(matrix, wanted, rcond=_TOLERANCE)[0] if matrix.size else np.zeros(basis.shape[1])
    if np.abs(matrix @ t - wanted).max(initial=0) > 1e-8 * np.abs(wanted).max(initial=0):
        return None
    found = Feasible(basis @ t, basis @ null_space(matrix), steps)
    return None if least_distance(steps @ found.basis, -steps @ found.origin) is None else found


def least_distance(rows: Floats, least: Floats) -> Floats | None:
    """The shortest t with rows·t ≥ least, by Lawson and Hanson's least-distance programming."""
    if not (least > _TOLERANCE).any():
        return np.zeros(rows.shape[1])
    from scipy.optimize import nnls

    system = np.vstack([rows.T, least])
    system = unit_columns(np.where(np.linalg.norm(system, axis=0) > _TOLERANCE, system, 0))
    target = np.eye(len(system))[-1]
    residual = system @ nnls(system, target, maxiter=50 * len(least))[0] - target
    return None if np.linalg.norm(residual) < 1e-6 else -residual[:-1] / residual[-1]


def _whitened(basis: Floats, form: Floats, mass: Floats) -> tuple[Floats, Floats]:
    """The basis split into directions of unit size under `form`, and those that it does not see."""
    root = np.sqrt(mass)[:, None]
    basis = np.linalg.qr(basis * root)[0] / root
    values, vectors = np.linalg.eigh(basis.T @ form @ basis)
    seen = values > 1e-11
    return basis @ vectors[:, seen] / np.sqrt(values[seen]), basis @ vectors[:, ~seen]


def _with_unseen(seen: Floats, unseen: Floats, steps: Floats) -> Floats:
    """Where an order is at stake, directions that cost nothing may help to meet it. They get a tiny cost."""
    return np.hstack([seen, 1e4 * unseen[:, np.abs(steps @ unseen).max(axis=0, initial=0) > _TOLERANCE]])


def end_point_scores(forms: Forms, within: Feasible) -> tuple[Floats, int]:
    """The best scores, and how many directions the data leave open. Along those, scores are smallest."""
    loss = forms.s - forms.z
    seen, unseen = _whitened(within.basis, loss, forms.mass)
    scores = within.origin - seen @ (seen.T @ loss @ within.origin)
    scores -= unseen @ (unseen.T @ (forms.mass * scores))
    moves = _with_unseen(seen, unseen, within.steps)
    shift = least_distance(within.steps @ moves, -within.steps @ scores)
    return scores if shift is None else scores + moves @ shift, unseen.shape[1]


def average_scores(forms: Forms, within: Feasible) -> Floats | None:
    """The scores that make x′Zx / x′Sx largest, with x′Zx = 1. None if no scores tell subjects apart."""
    seen, _ = _whitened(within.basis, forms.s, forms.mass)
    agreement = seen.T @ forms.z @ seen
    values, vectors = np.linalg.eigh(agreement)
    if not len(values):
        return None
    best = vectors[:, -1]
    if len(within.steps):
        rows = within.steps @ seen
        starts = (sign * vector for vector in vectors.T[::-1][:4] for sign in (1, -1))
        best = max(
            (power_iteration(agreement, rows, start) for start in starts), key=lambda y: y @ agreement @ y
        )
    size = best @ agreement @ best
    return seen @ best / np.sqrt(size) if size > _TOLERANCE else None


def power_iteration(agreement: Floats, rows: Floats, vector: Floats) -> Floats:
    """Power iteration within the cone rows·y ≥ 0."""
    from scipy.optimize import nnls

    normals = np.where(np.linalg.norm(rows, axis=1) > _TOLERANCE, rows.T, 0)
    for _ in range(MAX_ROUNDS):
        pulled = agreement @ vector
        pulled += normals @ nnls(normals, -pulled, maxiter=50 * len(rows))[0]
        if (length := np.linalg.norm(pulled)) < _TOLERANCE:
            return np.zeros_like(vector)
        previous, vector = vector, pulled / length
        if np.abs(vector - previous).max() < 1e-12:
            break
    return vector


def item_rest_correlations(burt: Floats, totals: Floats, owners: Ints) -> Floats:
    """Of each attribute's stage numbers with the sum of the others', once those run the way that most do.

    `totals` (K,) are the stages' weights, and `owners` their attributes. A missing stage is at the mean.
    """
    members = np.eye(owners.max() + 1)[owners]
    steps = members * np.arange(len(owners))[:, None]
    steps -= members * ratio(totals @ steps, totals @ members, 0)
    products = steps.T @ burt @ steps
    sizes = np.sqrt(np.maximum(products.diagonal(), 0))
    correlations = ratio(products, np.outer(sizes, sizes), 0)
    signs = np.where(np.linalg.eigh(correlations)[1][:, -1] < 0, -1, 1)
    signs *= np.sign(signs.sum()) or signs[0]
    rests = signs[:, None] * (1 - np.eye(len(signs)))
    variances = np.maximum((rests * (correlations @ rests)).sum(axis=0), 0)
    return ratio((correlations * rests).sum(axis=0), np.sqrt(variances), 0)
