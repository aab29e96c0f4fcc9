"""Finding the lines of a table of counts that give other lines again, as percentages."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from cadesk.engine.arrays import Floats, Ints, Mask
from cadesk.tables.recognition.totals import last_digit

_STEMS = ("%", "percent", "per cent", "pct", "prozent", "pourc", "porcent", "procent", "share", "anteil")
_NAME = re.compile("|".join(_STEMS), re.I)
# These bound the time that a search takes, whatever the table.
_MOST_LINES = 2000
_MOST_BASES = 40
_COMPARED_CELLS = 300


def find_percentages(values: Floats, labels: Sequence[str]) -> tuple[Mask, Mask]:
    """The rows of `values` that are percentages of others, and those that are only named so.

    `values` are finite and not negative.
    """
    proven = np.zeros(len(values), bool)
    if not 2 < len(values) <= _MOST_LINES or values.shape[1] < 2:
        return proven, proven.copy()
    is_named = np.array([bool(_NAME.search(label)) for label in labels])
    if is_named.any() and not is_named.all():
        proven = _named_percentages(values, is_named)
    if not proven.any():
        proven = _patterned_percentages(values)
    doubtful = is_named & ~proven
    if doubtful.any():
        # “Under 10%” is a category like any other, so its cells must also differ from the counts.
        has_fractions = (values % 1).max(axis=1) > 0
        are_others_counts = not is_named.all() and not has_fractions[~is_named & ~proven].any()
        doubtful &= are_others_counts & (has_fractions | proven.any()) & (values.max(axis=1) <= 100)
    return proven, doubtful


def _named_percentages(values: Floats, is_named: Mask) -> Mask:
    counts = np.flatnonzero(~is_named)
    shown = values[:, :_COMPARED_CELLS]
    across = shown[counts].sum(axis=0)
    # The sum is halved for a table that has a total among its counts.
    bases = np.vstack([across, across / 2, shown[counts[:_MOST_BASES]]])
    proven = np.zeros(len(values), bool)
    for rank, line in enumerate(np.flatnonzero(is_named)):
        after = int(np.searchsorted(counts, line))
        # Its counts stand just before it, just after it, or at the same place in a block of their own.
        partners = counts[np.clip([after - 1, after, rank], 0, len(counts) - 1)]
        proven[line] = any(
            _fits(shown[line], shown[partner], bases) or _is_proportional(shown[line], shown[partner])
            for partner in set(partners.tolist())
        )
    return proven


def _patterned_percentages(values: Floats) -> Mask:
    """With no name to go by, every line of counts must have its percentages, and all of one kind."""
    proven = np.zeros(len(values), bool)
    for counts, shares in _patterns(len(values)):
        if values[shares, :_COMPARED_CELLS].max() > 100 or not values[shares[0]].any():
            continue
        shown = values[:, :_COMPARED_CELLS]
        if _are_percentages(values, counts, shares) or _have_common_bases(shown[shares], shown[counts]):
            proven[shares] = True
            break
    return proven


def _patterns(size: int) -> Iterator[tuple[Ints, Ints]]:
    """Counts and percentages in turn, or in two blocks. A base or a total at one end may have none."""
    pairs = np.arange(size // 2)
    if len(pairs) > 1:
        for start in range(size % 2 + 1):
            yield start + 2 * pairs, start + 2 * pairs + 1
        yield pairs, pairs + size - len(pairs)


def _are_percentages(values: Floats, counts: Ints, shares: Ints) -> bool:
    shown = values[:, :_COMPARED_CELLS]
    across = shown[counts].sum(axis=0)
    for count, share in zip(counts, shares, strict=True):
        own_totals = np.outer([values[count].sum(), across.sum()], np.ones(len(across)))
        sums = np.vstack([across, own_totals])
        if not _fits(shown[share], shown[count], np.vstack([sums, sums / 2, sums[-1] / 4])):
            return False
    return not np.array_equal(shown[counts], shown[shares])


def _have_common_bases(shares: Floats, counts: Floats) -> bool:
    """Where several answers were allowed, each column has a base of its own that is no sum."""
    is_copy = np.array_equal(shares, counts)
    return len(shares) > 2 and not is_copy and all(map(_is_proportional, shares.T, counts.T))


def _fits(shares: Floats, counts: Floats, bases: Floats) -> bool:
    """Whether `shares` are `counts` as percentages or fractions of one of `bases` (bases, cells)."""
    if np.count_nonzero(shares) < min(2, int(np.count_nonzero(counts))) or shares.max() > 100:
        return False
    fractions = np.divide(counts, bases, out=np.zeros(bases.shape), where=bases > 0)
    slack = 0.51 * last_digit(shares)
    scales = (100, 1) if slack < 0.01 else (100,)
    return any((np.abs(scale * fractions - shares) <= slack).all(axis=1).any() for scale in scales)


def _is_proportional(shares: Floats, counts: Floats) -> bool:
    """Percentages of a base that the table does not show. Small whole numbers would fit by chance."""
    slack = 0.51 * last_digit(shares)
    is_given = counts > 0
    if is_given.sum() < 3 or shares[~is_given].any() or not 10 * slack < shares.max() <= 100:
        return False
    least, most = ((shares[is_given] + error) / counts[is_given] for error in (-slack, slack))
    return bool(least.max() <= most.min())
