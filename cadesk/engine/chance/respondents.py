"""Tables to which one respondent adds in several cells, so that respondents, not counts, are the sample.

Each respondent's influence on the table (I, J) is a row of a sparse matrix (n, I·J). A bootstrap sample adds
up the rows that it draws, and a random table adds or takes away each row at a coin's toss.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from cadesk.base.progress import Progress
from cadesk.base.records import record
from cadesk.engine.arrays import Floats, Ints, Mask, Random, ratio
from cadesk.engine.chance.inference import batches
from cadesk.engine.decompose import masses
from cadesk.engine.weights import redrawn_weights

Sparse = Any  # a scipy.sparse.csr_array

# More respondents are put into this many random bundles, which are as good a sample and far quicker to draw.
MAX_DRAWN = 4000
_MOST_TOSSES = 1e9


@record(kw_only=True)
class Respondents:
    """Row r stands for `copies` (n,) respondents alike, each of whom adds `amounts` (n, I·J) to the table.

    Their `influence` (n, I·J) is the same for sums. For means it is what they add above the mean.
    """

    shape: tuple[int, int]
    amounts: Sparse
    influence: Sparse
    copies: Floats

    @property
    def count(self) -> float:
        """Of those who add anything."""
        return float(self.copies[np.diff(self.amounts.indptr) > 0].sum())

    @property
    def table(self) -> Floats:
        """(I, J)."""
        return (self.amounts.T @ self.copies).reshape(self.shape)

    def within(
        self, rows: Mask | Ints, columns: Mask | Ints, is_counted: Mask | None = None
    ) -> "Respondents":
        """On the chosen `rows` and `columns`, adding only to the cells there that are counted."""
        from scipy.sparse import diags_array

        cells = np.arange(self.shape[0] * self.shape[1]).reshape(self.shape)[rows][:, columns]
        kept = diags_array(np.ones(cells.size) if is_counted is None else is_counted.ravel().astype(float))
        return replace(
            self,
            shape=(cells.shape[0], cells.shape[1]),
            amounts=(self.amounts[:, cells.ravel()] @ kept).tocsr(),
            influence=(self.influence[:, cells.ravel()] @ kept).tocsr(),
        )

    def sizes(self, side: int) -> Floats:
        """Kish's effective number of respondents behind each row (I,), or for side 1 each column (J,)."""
        totals = self.amounts @ _summing(self.shape, side, np.ones(self.shape[1 - side]))
        return ratio((totals.T @ self.copies) ** 2, totals.power(2).T @ self.copies, 0)

    def chance_inertia(self) -> float:
        """The total inertia that sampling alone gives on average, were rows and columns independent.

        df over it is the number of independent counts that would be as precise: the first-order correction of
        Rao and Scott.
        """
        from scipy.sparse import diags_array

        row_mass, column_mass, total = masses(self.table)
        row_root = np.sqrt(row_mass)
        column_root = np.sqrt(column_mass)
        root = np.outer(row_root, column_root).ravel()
        scaled = self.influence @ diags_array(1 / (total * root))
        # ‖Πr X Πc‖² = ‖X‖² − ‖X√c‖² − ‖X′√r‖² + (√r′X√c)², which keeps each respondent's X sparse.
        squares = scaled.power(2).sum(axis=1) + (scaled @ root) ** 2
        for side, weights in enumerate((column_root, row_root)):
            squares -= (scaled @ _summing(self.shape, side, weights)).power(2).sum(axis=1)
        return float(np.maximum(squares, 0) @ self.copies)

    def sign_flips(self, draws: int, random: Random, progress: Progress) -> Iterator[Floats]:
        """Batches (S, I, J) of errors of the table, as `random_tables.sign_flips` gives for individuals."""
        influence, copies = self._drawn(random)
        tosses = np.ceil(np.minimum(copies, _MOST_TOSSES)).astype(np.int64)
        step = np.sqrt(copies / tosses)
        for size in batches(draws, 40 * influence.shape[1] + len(copies), progress):
            if (tosses == 1).all():
                heads = random.integers(2, size=(size, len(tosses)))
            else:
                heads = random.binomial(tosses, 0.5, (size, len(tosses)))
            signs = step * (2 * heads - tosses)
            yield (influence.T @ signs.T).T.reshape(size, *self.shape)

    def bootstrap(self, random: Random) -> Iterator[Floats]:
        """Endless tables (I, J), each of as many respondents drawn with replacement."""
        influence, copies = self._drawn(random)
        table = self.table
        while True:
            more = redrawn_weights(copies, True, random) - copies
            yield np.maximum(table + (influence.T @ more).reshape(self.shape), 0)

    def _drawn(self, random: Random) -> tuple[Sparse, Floats]:
        """The influence and the copies of what is drawn: the respondents, or bundles of them."""
        from scipy.sparse import csr_array

        count = len(self.copies)
        if count <= MAX_DRAWN or (self.copies != 1).any():
            return self.influence, self.copies
        bundles = csr_array((np.ones(count), (random.permutation(count) % MAX_DRAWN, np.arange(count))))
        return bundles @ self.influence, np.ones(MAX_DRAWN)


def _summing(shape: tuple[int, int], side: int, weights: Floats) -> Sparse:
    """(I·J, I), which sums each row of a flat table under `weights` (J,); for side 1, each column."""
    from scipy.sparse import csr_array

    cells = np.arange(shape[0] * shape[1])
    places = np.divmod(cells, shape[1])
    return csr_array((weights[places[1 - side]], (cells, places[side])), shape=(len(cells), shape[side]))
