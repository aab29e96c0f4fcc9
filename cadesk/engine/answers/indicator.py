"""Who is in which category: products with the indicator matrix G (n, K), which is never held whole.

G sets the G_j of Van Buuren & De Leeuw, section 2.1, side by side.
"""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np

from cadesk.base.progress import Progress, no_progress
from cadesk.base.records import record
from cadesk.engine.answers.bundles import Bundle, bundled, burt_matrix, summed_scores
from cadesk.engine.arrays import Floats, Ints, Mask, ratio

_CHUNK_CELLS = 1 << 20
_LEAST_BUNDLED_CASES = 10_000
# With more categories to a variable than this, multiplying sparse chunks beats multiplying dense ones.
_DENSE_WIDTH = 25


@record
class Indicator:
    """`codes` (variables, cases) holds each answer's column of G, or −1 for none.

    With `shares` (variables, cases), a case is in that category only by that share.
    """

    codes: Ints
    width: int
    shares: Floats | None = None

    def __len__(self) -> int:
        return self.codes.shape[1]

    def part(self, variables: Mask) -> "Indicator":
        """With only the `variables` (Q,) that are marked. The columns of the others are zero."""
        shares = None if self.shares is None else self.shares[variables]
        return Indicator(self.codes[variables], self.width, shares)

    def of_cases(self, cases: slice) -> "Indicator":
        """Only these rows of G."""
        shares = None if self.shares is None else self.shares[:, cases]
        return Indicator(self.codes[:, cases], self.width, shares)

    def answered(self) -> Floats:
        """G · 1 (n,): how many answers each case gave."""
        if self.shares is not None:
            return self.shares.sum(axis=0)
        counts = np.zeros(len(self), np.min_scalar_type(len(self.codes)))
        for codes in self.codes:
            counts += codes >= 0
        return counts.astype(float)

    @property
    def _is_narrow(self) -> bool:
        return self.width <= _DENSE_WIDTH * len(self.codes)

    @cached_property
    def _bundles(self) -> list[Bundle]:
        """Empty where they would not pay."""
        pays = self.shares is None and self._is_narrow and len(self) >= _LEAST_BUNDLED_CASES
        return bundled(self.codes) if pays else []

    def chunks(self) -> Iterator[tuple[slice, Any]]:
        """Runs of cases, each with its rows of G as a sparse matrix (run, K)."""
        from scipy.sparse import csr_array

        count = len(self.codes)
        step = max(_CHUNK_CELLS // min(self.width, _DENSE_WIDTH * count), 256)
        for start in range(0, len(self), step):
            rows = slice(start, start + step)
            codes = self.codes[:, rows].T.ravel()
            # No answer is a stored zero, so that every row has the same number of entries.
            entries: Floats = (codes >= 0).astype(float)
            if self.shares is not None:
                entries *= self.shares[:, rows].T.ravel()
            starts = np.arange(0, len(codes) + 1, count, dtype=np.int32)
            columns = np.maximum(codes, 0).astype(np.int32)
            yield rows, csr_array((entries, columns, starts), shape=(len(starts) - 1, self.width))

    def scores(self, values: Floats) -> Floats:
        """G · values (n, k), for `values` (K, k)."""
        if self._bundles:
            return summed_scores(self._bundles, len(self), values)
        scores = np.empty((len(self), values.shape[1]), order="F")
        values = np.ascontiguousarray(values)
        for rows, chunk in self.chunks():
            scores[rows] = chunk @ values
        return scores

    def sums(self, values: Floats) -> Floats:
        """G′ · values (K, k), for `values` (n, k)."""
        sums = np.zeros((self.width, values.shape[1]))
        for rows, chunk in self.chunks():
            sums += chunk.T @ values[rows]
        return sums

    def correlation_ratios(self, owners: Ints, scores: Floats, mass: Floats) -> Floats:
        """η² (variables, k): the share of the variance of `scores` (cases, k) between categories.

        `owners` gives each category's variable. Only the cases that answered a variable count for it.
        """
        weighted = scores * mass[:, None]
        moments = self.sums(np.column_stack([mass, weighted, weighted * scores]))
        totals, sums, squares = np.split(moments, [1, 1 + scores.shape[1]], axis=1)
        members = np.eye(owners.max() + 1)[owners].T
        of_the_mean = (members @ sums) ** 2 / (members @ totals)
        between = members @ ratio(sums**2, totals, 0) - of_the_mean
        whole = members @ squares - of_the_mean
        return np.clip(ratio(between, np.where(whole > 1e-12, whole, 0), 0), 0, 1)

    def burt(self, weights: Floats, progress: Progress = no_progress) -> Floats:
        """The Burt matrix G′ · diag(weights) · G (K, K), for `weights` (n,)."""
        if self._bundles:
            return burt_matrix(self._bundles, self.width, weights, progress)
        burt = np.zeros((self.width, self.width))
        for rows, chunk in self.chunks():
            progress(rows.start / len(self))
            chunk.data *= np.repeat(np.sqrt(weights[rows]), len(self.codes))
            if self._is_narrow:
                dense = chunk.toarray()
                burt += dense.T @ dense
            else:
                burt += (chunk.T @ chunk).toarray()
        return burt
