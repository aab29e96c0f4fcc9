"""The share of respondents who give each of K answers, and whether it differs between two samples."""

import numpy as np

from cadesk.base.records import record
from cadesk.engine.arrays import Floats, ratio
from cadesk.engine.chance.respondents import Sparse

# A test needs this many who are expected to give the answer, and as many not to, in each sample.
LEAST_EXPECTED = 5


@record(kw_only=True)
class Answering:
    """Row r stands for `copies` (n,) respondents alike.

    Each was `asked` (n,) with this weight, or 0, and `gave` (n, K) the answers with theirs.
    """

    gave: Sparse
    asked: Floats
    copies: Floats

    @property
    def base(self) -> float:
        return float(self.copies @ self.asked)

    @property
    def shares(self) -> Floats:
        """(K,)."""
        return ratio(self.gave.T @ self.copies, np.array(self.base))

    @property
    def effective_size(self) -> float:
        """Kish's."""
        return float(ratio(np.array(self.base**2), self.copies @ self.asked**2, 0))


def share_tails(before: Answering, after: Answering, are_paired: bool) -> Floats:
    """The two-sided p (K,) of each difference of shares, or NaN where the answer is too rare.

    The variance is that of ratio estimates (Kish, 1965, section 6.3), about the pooled share. Unweighted,
    that is close to Pearson's χ²; and is McNemar's if both samples hold the same people, `are_paired`.
    """
    from scipy.special import ndtr

    sizes = np.array([before.effective_size, after.effective_size])
    if not sizes.all():
        return np.full(before.gave.shape[1], np.nan)
    pooled = (sizes[0] * before.shares + sizes[1] * after.shares) / sizes.sum()
    scaled = [
        Answering(gave=one.gave / one.base, asked=one.asked / one.base, copies=one.copies)
        for one in (before, after)
    ]
    if are_paired:
        first, second = scaled
        scaled = [
            Answering(gave=second.gave - first.gave, asked=second.asked - first.asked, copies=first.copies)
        ]
    variance = np.sum([_squares(one, pooled) for one in scaled], axis=0)
    # A small sample that happens to lack an answer understates its own variance, so the binomial is a floor.
    binomial = pooled * (1 - pooled) * sum(one.copies @ one.asked**2 for one in scaled)
    variance = np.maximum(variance, binomial)
    scores = ratio(np.abs(after.shares - before.shares), np.sqrt(np.where(variance > 1e-20, variance, 0)), 0)
    is_testable = sizes.min() * np.minimum(pooled, 1 - pooled) >= LEAST_EXPECTED
    return np.where(is_testable, 2 * ndtr(-scores), np.nan)


def _squares(sample: Answering, shares: Floats) -> Floats:
    """Σ (gave − share · asked)² (K,) over respondents, multiplied out so that `gave` stays sparse."""
    own = sample.gave.power(2).T @ sample.copies
    mixed = sample.gave.T @ (sample.copies * sample.asked)
    return np.asarray(own - 2 * shares * mixed + shares**2 * (sample.copies @ sample.asked**2))
