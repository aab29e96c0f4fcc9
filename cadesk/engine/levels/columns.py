"""Numbers and categories side by side, and their covariances."""

from functools import cached_property

import numpy as np

from cadesk.base.progress import Progress, no_progress
from cadesk.base.records import record
from cadesk.engine.answers.indicator import Indicator
from cadesk.engine.arrays import Floats, Ints, Mask, Random, group_sums, ratio
from cadesk.engine.measurements.pca import weighted_covariances


@record(kw_only=True)
class Blocks:
    """The variable that `owners` (K,) each column, the columns' `mass` (K,), and which are categories."""

    owners: Ints
    mass: Floats
    is_category: Mask

    @cached_property
    def root(self) -> Floats:
        return np.sqrt(self.mass)

    @cached_property
    def constants(self) -> Floats:
        """(K,): within each variable of categories, the unit vector of equal scores."""
        return self.is_category * self.root / np.sqrt(self.sums(self.mass))[self.owners]

    @cached_property
    def _members(self) -> Floats:
        return np.eye(self.owners.max() + 1)[:, self.owners]

    def sums(self, values: Floats) -> Floats:
        """`values` (K,) or (K, k), added up within each variable."""
        return group_sums(self.owners, values) if values.ndim == 1 else self._members @ values

    def centred(self, vectors: Floats) -> Floats:
        """`vectors` (K,) or (K, k), with each variable's scores given mean 0 over the cases that answered."""
        constants = self.constants if vectors.ndim == 1 else self.constants[:, None]
        return vectors - constants * self.sums(constants * vectors)[self.owners]

    def deviations(self, vector: Floats) -> Floats:
        """The SD (Q,) of each variable under the scores in `vector` (K,)."""
        return np.sqrt(self.sums(self.centred(vector) ** 2))

    def standardised(self, vector: Floats) -> Floats:
        """`vector` (K,), with each variable's scores given mean 0 and variance 1."""
        return ratio(self.centred(vector), self.deviations(vector)[self.owners], 0)


@record(kw_only=True)
class Moments:
    """`covariances` (K, K) are those of the columns, each divided by the root of its mass.

    A missing answer is in no column, and so counts as its variable's mean. `means` are the numbers'.
    """

    blocks: Blocks
    covariances: Floats
    means: Floats


@record(kw_only=True)
class MixedColumns:
    """The `numbers` (n, a) come first, then the categories of the `answers`. `owners` (K,) as in `Blocks`."""

    numbers: Floats
    answers: Indicator
    owners: Ints

    @property
    def number_count(self) -> int:
        return self.numbers.shape[1]

    def moments(self, mass: Floats, standardise: bool, progress: Progress = no_progress) -> Moments:
        """The one pass over the cases, which have `mass` (n,). For the categories it is the Burt matrix.

        To `standardise` a number is to give it its variance as mass.
        """
        count = self.number_count
        means = mass @ self.numbers
        centred = self.numbers - means
        products = np.empty((len(self.owners), len(self.owners)))
        products[:count, :count] = weighted_covariances(centred, mass)
        if self.answers.width:
            products[count:, count:] = self.answers.burt(mass, progress)
        if self.answers.width and count:
            products[count:, :count] = self.answers.sums(centred * mass[:, None])
            products[:count, count:] = products[count:, :count].T
        is_category = np.arange(len(self.owners)) >= count
        shares = np.where(is_category | standardise, products.diagonal(), 1)
        blocks = Blocks(owners=self.owners, mass=shares, is_category=is_category)
        products /= np.outer(blocks.root, blocks.root)
        return Moments(blocks=blocks, covariances=blocks.centred(blocks.centred(products).T), means=means)

    def shuffled(self, units: Ints, random: Random) -> "MixedColumns":
        """With the cases in another random order for each of the variables’ `units` (Q,)."""
        count = self.number_count
        orders = np.array([random.permutation(len(self.numbers)) for _ in range(units.max() + 1)])[units]
        numbers = np.take_along_axis(self.numbers, orders[:count].T, axis=0)
        codes = np.take_along_axis(self.answers.codes, orders[count:], axis=1)
        return MixedColumns(numbers=numbers, answers=Indicator(codes, self.answers.width), owners=self.owners)

    def times(self, vectors: Floats, moments: Moments) -> Floats:
        """Each case's sum (n, k) of the scores that `vectors` (K, k) give its answers and numbers."""
        count = self.number_count
        scores = moments.blocks.centred(vectors) / moments.blocks.root[:, None]
        if not self.answers.width:
            return self.numbers @ scores - moments.means @ scores
        sums = self.answers.scores(scores[count:])
        if count:
            sums += self.numbers @ scores[:count] - moments.means @ scores[:count]
        return sums

    def squared_lengths(self, squares: Floats) -> Floats:
        """Each case's sum (n,) of `squares` (K,) over its answers, and of them times its squared numbers."""
        count = self.number_count
        lengths = self.numbers**2 @ squares[:count]
        return lengths + self.answers.scores(squares[count:, None])[:, 0] if self.answers.width else lengths
