"""The orders in which a permutation test may put n sampling units."""

import math
from typing import Literal

import numpy as np

from cadesk.base.records import record
from cadesk.engine.arrays import Ints, Random

Layout = Literal["freely", "transect", "series"]


@record(kw_only=True)
class Shuffles:
    """Units stay within their `blocks` (n,), which are numbered from 0.

    A series is bent into a ring and turned, so that neighbours stay neighbours. A transect may also be
    reversed.
    """

    layout: Layout = "freely"
    blocks: Ints | None = None

    def members(self, size: int) -> list[Ints]:
        """The units of each block, in their order."""
        if self.blocks is None:
            return [np.arange(size)]
        in_order = np.argsort(self.blocks, kind="stable")
        return np.split(in_order, np.flatnonzero(np.diff(self.blocks[in_order])) + 1)

    def count(self, size: int, most: int) -> int:
        """How many different orders there are, the observed one included, or `most` if there are more."""
        count = 1
        for units in self.members(size):
            count = min(count * self._orders_within(len(units)), most)
        return count

    def _orders_within(self, length: int) -> int:
        if self.layout == "freely":
            return math.factorial(min(length, 20))
        return 2 * length if self.layout == "transect" and length > 2 else length

    def every_other_order(self, size: int, most: int) -> Ints | None:
        """All orders (S, size) of one series or transect but the observed one, unless S is over `most`."""
        if self.layout == "freely" or self.blocks is not None or self._orders_within(size) - 1 > most:
            return None
        turned = (np.arange(size) + np.arange(size)[:, None]) % size
        return np.vstack([turned, turned[:, ::-1]])[1 : self._orders_within(size)]

    def drawn(self, size: int, count: int, random: Random) -> Ints:
        """`count` random orders (count, size)."""
        orders = np.empty((count, size), np.intp)
        for units in self.members(size):
            if self.layout == "freely":
                orders[:, units] = random.permuted(np.tile(units, (count, 1)), axis=1)
                continue
            steps = np.arange(len(units))
            if self.layout == "transect":
                steps = steps * random.choice([-1, 1], (count, 1))
            orders[:, units] = units[(steps + random.integers(len(units), size=(count, 1))) % len(units)]
        return orders


FREELY = Shuffles()
