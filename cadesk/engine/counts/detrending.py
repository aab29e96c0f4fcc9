"""Detrended correspondence analysis (Hill & Gauch, 1980), of a table (I, J) with no empty line.

Detrending by segments is a symmetric operator in the metric of the masses. So each axis is the leading
eigenvector of a symmetric matrix, found to full precision, and the order of the rows plays no part
(Oksanen & Minchin, 1997).
"""

from collections.abc import Callable

import numpy as np

from cadesk.base.progress import Progress, no_progress
from cadesk.base.records import record
from cadesk.engine.arrays import Floats, Ints, group_sums, margins, ratio

SEGMENTS = 26
RESCALINGS = 4
MAX_AXES = 4

# An axis with an eigenvalue over this parts the table into blocks, and has no turnover to be rescaled by.
BLOCKS_EIGENVALUE = 0.999
_NOISE_EIGENVALUE = 1e-7
_MOST_DENSE_COLUMNS = 60
_MOST_SMOOTHINGS = 50


@record(kw_only=True)
class DetrendedAxes:
    """Scores (I, k) and (J, k) in standard deviations of turnover, from the weighted mean of the rows.

    Each row lies at the weighted average of the columns. The `eigenvalues` (k,) are those before rescaling.
    """

    eigenvalues: Floats
    rows: Floats
    columns: Floats

    @property
    def lengths(self) -> Floats:
        """The gradient lengths (k,)."""
        return np.ptp(self.rows, axis=0)


def detrended_axes(counts: Floats, count: int, progress: Progress = no_progress) -> DetrendedAxes:
    """Up to `count` axes, and no more than MAX_AXES."""
    table = _Table(counts)
    eigenvalues = []
    found = []
    earlier: list[Ints] = []
    for axis in range(min(count, MAX_AXES, min(counts.shape) - 1)):
        progress(axis / count)
        eigenvalue, scores = _leading_axis(table, earlier)
        if eigenvalue < _NOISE_EIGENVALUE:
            break
        if -scores.min() > scores.max():  # segments are cut from the low end, so the direction must be fixed
            scores = -scores
        scores = _rescaled(table, scores) if eigenvalue <= BLOCKS_EIGENVALUE else scores / scores.max() * 2
        eigenvalues.append(eigenvalue)
        found.append(scores - table.column_mass @ scores)
        earlier.append(_segments(table.profiles @ scores, SEGMENTS))
    columns = np.array(found).reshape(-1, counts.shape[1]).T
    return DetrendedAxes(eigenvalues=np.array(eigenvalues), rows=table.profiles @ columns, columns=columns)


class _Table:
    def __init__(self, counts: Floats) -> None:
        rows, columns = margins(counts)
        self.row_mass = rows / rows.sum()
        self.column_mass = columns / rows.sum()
        self.profiles = counts / rows[:, None]
        # A row's variance falls short by its concentration, as that of a sample does by 1/n.
        concentration = np.einsum("ij,ij->i", self.profiles, self.profiles)
        self.freedom = 1 - np.minimum(concentration, 0.9999)


def _segments(scores: Floats, count: int) -> Ints:
    """For `scores` (I,), which of `count` equal parts of their range each lies in."""
    places = (scores - scores.min()) / np.ptp(scores) * count
    return np.minimum(places.astype(int), count - 1)


def _leading_axis(table: _Table, earlier: list[Ints]) -> tuple[float, Floats]:
    """The eigenvalue and column scores (J,) of reciprocal averaging, with the rows detrended at each step."""
    root = np.sqrt(table.column_mass)
    # There and back again keeps the operator symmetric.
    passes = [*earlier, *earlier[-2::-1]]

    def averaged(vector: Floats) -> Floats:
        rows = table.profiles @ (vector / root)
        rows -= table.row_mass @ rows
        for segments in passes:
            rows -= _local_means(rows, segments, table.row_mass)
        back = (table.row_mass * rows) @ table.profiles / root
        return back - root * (root @ back)

    eigenvalue, vector = _leading_eigenvector(averaged, len(root))
    return eigenvalue, vector / root


def _leading_eigenvector(product: Callable[[Floats], Floats], size: int) -> tuple[float, Floats]:
    """Of the symmetric matrix (size, size) whose `product` with a vector is given."""
    from scipy.sparse.linalg import LinearOperator, eigsh

    if size <= _MOST_DENSE_COLUMNS:
        values, vectors = np.linalg.eigh(np.array([product(unit) for unit in np.eye(size)]))
        return float(values[-1]), vectors[:, -1]
    # Adding the identity keeps the iteration going where the matrix is zero.
    shifted = LinearOperator((size, size), lambda vector: product(vector) + vector, dtype=float)
    start = np.random.default_rng(0).standard_normal(size)
    values, vectors = eigsh(shifted, 1, which="LA", v0=start, tol=1e-12)
    return float(values[0] - 1), vectors[:, 0]


def _local_means(scores: Floats, segments: Ints, mass: Floats) -> Floats:
    """For each row (I,), the average of the weighted means in the three runs of three segments around it."""
    three = np.ones(3)
    sums = np.convolve(group_sums(segments, mass * scores, SEGMENTS), three)
    masses = np.convolve(group_sums(segments, mass, SEGMENTS), three)
    return np.convolve(ratio(sums, masses, 0), three / 3, "valid")[segments]


def _rescaled(table: _Table, scores: Floats) -> Floats:
    """Column scores (J,), stretched piece by piece until their variance within rows is 1 everywhere."""
    scores = _in_deviations(table, scores)
    for _ in range(RESCALINGS):
        length = float((table.profiles @ scores).max())
        count = int(np.clip(int(5 * length) + 1, 10, 45))
        widths = 1 / np.sqrt(0.2 / length + _variances(table, scores, count))
        widths *= length / widths.sum()
        places = scores / length * count
        # Columns beyond the last row are stretched as the end segment is.
        segments = np.clip(places.astype(int), 0, count - 1)
        starts = np.cumsum(widths) - widths
        scores = _in_deviations(table, starts[segments] + widths[segments] * (places - segments))
    return scores


def _in_deviations(table: _Table, scores: Floats) -> Floats:
    """With the lowest row at 0, and a mean variance within rows of 1."""
    scores = scores - (table.profiles @ scores).min()
    return scores / np.sqrt(_variances(table, scores, 20).mean())


def _variances(table: _Table, scores: Floats, count: int) -> Floats:
    """In each of `count` segments of the axis, the smoothed variance of the column `scores` within rows."""
    rows = table.profiles @ scores
    within = np.maximum(table.profiles @ scores**2 - rows**2, 0)
    segments = _segments(rows, count)
    return _smoothed(group_sums(segments, within, count)) / _smoothed(
        group_sums(segments, table.freedom, count)
    )


def _smoothed(values: Floats) -> Floats:
    """Running means with weights 1, 2, 1: until no segment is blank, and then three times more."""
    passes_left = 3
    for _ in range(_MOST_SMOOTHINGS):
        # DECORANA overlooks a blank among the first two, and the published lengths depend on that.
        if (values[2:] > 1e-12).all():
            passes_left -= 1
        padded = np.concatenate([values[:1], values, values[-1:]])
        values = np.convolve(padded, [0.25, 0.5, 0.25], "valid")
        if not passes_left:
            break
    return values
