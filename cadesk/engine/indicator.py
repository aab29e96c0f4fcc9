"""Who is in which category: products with the indicator matrix G, which is never held whole."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from cadesk.engine.arrays import Floats, Ints, Progress, no_progress

_CHUNK_CELLS = 1 << 20
_BIT_CASES = 1 << 15  # a count of these fits 16 bits
# With more categories to a variable than this, multiplying sparse chunks beats multiplying dense ones.
_DENSE_WIDTH = 25


@dataclass(frozen=True)
class Indicator:
    """`codes` (variables, cases) holds each answer's column of G, or −1 for none.

    With `shares` (variables, cases), a case is in that category only by that share.
    """

    codes: Ints
    width: int
    shares: Floats | None = None

    def __len__(self) -> int:
        return self.codes.shape[1]

    def part(self, variables: Any) -> "Indicator":
        return Indicator(
            self.codes[variables], self.width, None if self.shares is None else self.shares[variables]
        )

    def answered(self) -> Floats:
        """G · 1: how many answers each case gave."""
        if self.shares is not None:
            return self.shares.sum(axis=0)
        counts = np.zeros(len(self), np.int32)
        for codes in self.codes:
            counts += codes >= 0
        return counts.astype(float)

    def chunks(self) -> Iterator[tuple[slice, Any]]:
        """Runs of cases, each with its rows of G as a sparse matrix."""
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
        """G · values, for values (categories, k)."""
        scores, values = np.empty((len(self), values.shape[1]), order="F"), np.ascontiguousarray(values)
        for rows, chunk in self.chunks():
            scores[rows] = chunk @ values
        return scores

    def sums(self, values: Floats) -> Floats:
        """G′ · values, for values (cases, k)."""
        sums = np.zeros((self.width, values.shape[1]))
        for rows, chunk in self.chunks():
            sums += chunk.T @ values[rows]
        return sums

    def burt(self, weights: Floats, progress: Progress = no_progress) -> Floats:
        """G′ · diag(weights) · G."""
        is_narrow = self.width <= _DENSE_WIDTH * len(self.codes)
        if is_narrow and self.shares is None and weights.min() == weights.max():
            return self._counted_pairs(progress) * weights[0]
        burt = np.zeros((self.width, self.width))
        for rows, chunk in self.chunks():
            progress(rows.start / len(self))
            chunk.data *= np.repeat(np.sqrt(weights[rows]), len(self.codes))
            if is_narrow:
                dense = chunk.toarray()
                burt += dense.T @ dense
            else:
                burt += (chunk.T @ chunk).toarray()
        return burt

    def _counted_pairs(self, progress: Progress) -> Floats:
        """G′ · G, from a bit for each case and category. Counting bits is exact, and beats multiplying."""
        upper = np.zeros((self.width, self.width))
        for start in range(0, len(self), _BIT_CASES):
            progress(start / len(self))
            codes = self.codes[:, start : start + _BIT_CASES]
            bits = np.zeros((self.width, -(-codes.shape[1] // 64) * 8), np.uint8)
            for own in codes:
                high = int(own.max())
                low = int(np.where(own < 0, max(high, 0), own).min())
                packed = np.packbits(own == np.arange(low, high + 1, dtype=own.dtype)[:, None], axis=1)
                bits[low : high + 1, : packed.shape[1]] |= packed
            words = bits.view(np.uint64)
            for at, line in enumerate(words):
                upper[at, at:] += np.bitwise_count(words[at:] & line).sum(axis=1, dtype=np.uint16)
        return upper + np.triu(upper, 1).T
