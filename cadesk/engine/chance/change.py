"""How far each row's profile moved between two tables (I, J), and whether chance could have done it."""

import numpy as np

from cadesk.base.progress import Progress
from cadesk.engine.arrays import Floats, margins, ratio
from cadesk.engine.chance.approximations import chi_square_tail, independence_tail, is_thin
from cadesk.engine.chance.respondents import Respondents, Sparse
from cadesk.engine.decompose import independence

# With fewer than this behind a point in either table, it has no test.
LEAST_SIZE = 10


def profiles(counts: Floats) -> Floats:
    """Each row (I, J) over its total."""
    return counts / counts.sum(axis=1, keepdims=True)


def chi_square_lengths(shifts: Floats, mass: Floats) -> Floats:
    """The χ² lengths (I,) of differences of profiles (I, J), for columns with `mass` (J,)."""
    return np.sqrt(shifts**2 @ (1 / mass))


def homogeneity_tails(before: Floats, after: Floats) -> Floats:
    """For counts of independent individuals: the p (I,) of Pearson's χ² on each row's two lines."""
    tails = np.full(len(before), np.nan)
    for row, lines in enumerate(zip(before, after, strict=True)):
        counts = np.array(lines)
        counts = counts[:, counts.any(axis=0)]
        totals = margins(counts)
        if totals[0].min() < LEAST_SIZE:
            continue
        expected = independence(counts)
        chi_square = float(((counts - expected) ** 2 / expected).sum())
        if counts.shape[1] == 1:
            tails[row] = 1
        elif is_thin(expected):
            size = float(counts.sum())
            tails[row] = independence_tail(chi_square, [margin / size for margin in totals], size)
        else:
            tails[row] = chi_square_tail(chi_square, counts.shape[1] - 1)
    return tails


def respondent_tails(
    before: Respondents, after: Respondents, side: int, are_paired: bool, progress: Progress
) -> Floats:
    """The p of each row's shift (I,), or for side 1 each column's (J,), by respondents.

    A shift is a sum over respondents. Its squared length is set against those that random signs on their
    terms would give. If `are_paired`, both samples number the same people, who then keep one sign.
    """
    cells = np.arange(before.shape[0] * before.shape[1]).reshape(before.shape)
    samples = [(one.amounts.tocsc(), one.influence.tocsc()) for one in (before, after)]
    tables = [one.table.ravel() for one in (before, after)]
    is_testable = np.minimum(before.sizes(side), after.sizes(side)) >= LEAST_SIZE
    offset = 0 if are_paired else len(before.copies)
    copies = before.copies if are_paired else np.append(before.copies, after.copies)
    tails = np.full(before.shape[side], np.nan)
    for point in np.flatnonzero(is_testable):
        progress(point / len(tails))
        own = cells[:, point] if side else cells[point]
        own = own[tables[0][own] + tables[1][own] > 0]
        lines = [table[own] for table in tables]
        pooled = (lines[0] + lines[1]) / (lines[0] + lines[1]).sum()
        first, first_terms = _terms(samples[0][0][:, own], samples[0][1][:, own], lines[0], pooled)
        second, second_terms = _terms(samples[1][0][:, own], samples[1][1][:, own], lines[1], pooled)
        people, places = np.unique(np.append(first, second + offset), return_inverse=True)
        terms = np.zeros((len(people), len(own)))
        terms[places[: len(first)]] -= first_terms
        terms[places[len(first) :]] += second_terms
        shift = lines[1] / lines[1].sum() - lines[0] / lines[0].sum()
        tails[point] = sign_flip_tail(float(shift**2 @ (1 / pooled)), terms / np.sqrt(pooled), copies[people])
    return tails


def _terms(amounts: Sparse, influence: Sparse, line: Floats, pooled: Floats) -> tuple[np.ndarray, Floats]:
    """Who adds to a `line` (J,), and their terms (m, J) in its profile's departure from the `pooled` one."""
    people = np.unique(np.append(amounts.indices, influence.indices))
    own = influence.tocsr()[people].toarray()
    profile = line / line.sum()
    noise = own - np.outer(own.sum(axis=1), profile)
    # Each also carries a share of the departure, as it must if the two profiles are truly the same.
    shares = amounts.sum(axis=1)[people]
    return people, (noise + np.outer(shares, profile - pooled)) / line.sum()


def sign_flip_tail(statistic: float, terms: Floats, copies: Floats) -> float:
    """P(‖Σ ± term‖² ≥ statistic) over fair signs, for `terms` (n, J) that each occur `copies` (n,) times.

    It is that of the shifted and scaled χ² with the same first three cumulants (Pearson's approximation).
    With G the terms' inner products and G₀ its part off the diagonal, those are tr G, 2 tr G₀² and 8 tr G₀³.
    """
    squares = (terms**2).sum(axis=1)
    products = terms.T @ (terms * copies[:, None])
    mean = float(copies @ squares)
    variance = 2 * float((products**2).sum() - copies @ squares**2)
    if variance <= 1e-12 * mean**2 or mean < 1e-28:
        return 1.0
    own_products = ((terms @ products) * terms).sum(axis=1)
    cubes = ((products @ products) * products).sum() - copies @ (3 * squares * own_products - 2 * squares**3)
    # Where the third cumulant is next to nothing, a χ² on very many df stands in for the normal curve.
    df = min(8 * variance**3 / max(8 * float(cubes), 1e-6 * variance**1.5) ** 2, 1e6)
    return chi_square_tail(max(df + (statistic - mean) * np.sqrt(2 * df / variance), 0), df)


def holm(p_values: Floats) -> Floats:
    """Holm's adjustment (n,) for the tests among `p_values` (n,) that are not NaN."""
    known = np.flatnonzero(~np.isnan(p_values))
    order = known[np.argsort(p_values[known], kind="stable")]
    adjusted = np.full(len(p_values), np.nan)
    remaining = len(order) - np.arange(len(order))
    adjusted[order] = np.minimum(np.maximum.accumulate(remaining * p_values[order]), 1)
    return adjusted


def share_on_axes(moves: Floats, lengths: Floats) -> Floats:
    """How much (I,) of each squared length (I,) its `moves` on some axes (I, k) show."""
    return ratio((moves**2).sum(axis=1), np.where(lengths > 1e-12, lengths**2, 0))
