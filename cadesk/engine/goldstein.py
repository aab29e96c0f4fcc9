"""The disagreement between the parts of a subject's score: attributes, or sets of them (Goldstein, 1987)."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cadesk.engine.arrays import Floats, Ints, ratio
from cadesk.engine.indicator import Indicator
from cadesk.engine.optimal_scaling import Forms


@dataclass(frozen=True, kw_only=True)
class Loss:
    """D = Σ w (z − z̄)² over subjects and parts, which is x′(S − Z)x for the category scores x (K,).

    `owners` (K,) gives each category's attribute, in runs. `weights`, which add up to 1, and `part_of` are by
    attribute. With `reweights`, only what was observed counts.
    """

    indicator: Indicator
    owners: Ints
    weights: Floats
    part_of: Ints
    reweights: bool

    @property
    def by_category(self) -> Floats:
        return self.weights[self.owners]

    @cached_property
    def ends(self) -> tuple[Ints, Ints]:
        """The first and the last category of each attribute."""
        firsts = np.searchsorted(self.owners, np.arange(len(self.weights)))
        return firsts, np.append(firsts[1:], len(self.owners)) - 1

    def _parts(self, indicator: Indicator) -> Iterator[tuple[Indicator, Floats]]:
        owners = self.part_of if indicator.shares is None else self.part_of[self.owners]
        for part in np.unique(self.part_of):
            own = indicator.part(owners == part)
            yield own, self.observed(own, self.weights[self.part_of == part].sum())

    def observed(self, indicator: Indicator, whole: float = 1.0) -> Floats:
        """The weight that each subject's score is divided by."""
        return (
            indicator.scores(self.by_category[:, None])[:, 0]
            if self.reweights
            else np.full(len(indicator), whole)
        )

    def forms(self, case_weights: Floats) -> Forms:
        indicator, weights = self.indicator, self.by_category
        mass = weights * indicator.sums(case_weights[:, None])[:, 0]
        z = np.outer(weights, weights) * indicator.burt(case_weights / self.observed(indicator))
        if indicator.shares is None and len(np.unique(self.part_of)) == len(self.part_of):
            return Forms(np.diag(mass), z, mass)
        s = sum(own.burt(ratio(case_weights, observed, 0)) for own, observed in self._parts(indicator))
        return Forms(np.outer(weights, weights) * s, z, mass)

    def subject_scores(self, indicator: Indicator, scores: Floats) -> Floats:
        return ratio(indicator.scores((self.by_category * scores)[:, None])[:, 0], self.observed(indicator))

    def disagreements(self, indicator: Indicator, scores: Floats) -> Floats:
        whole, weighted = self.subject_scores(indicator, scores), (self.by_category * scores)[:, None]
        return sum(
            (
                observed * (ratio(own.scores(weighted)[:, 0], observed, 0) - whole) ** 2
                for own, observed in self._parts(indicator)
            ),
            start=np.zeros(len(indicator)),
        )

    def end_sums(self) -> Floats:
        """(2, K): the rows that give the weighted sums of the first scores, and of the last."""
        sums = np.zeros((2, len(self.owners)))
        for row, ends in enumerate(self.ends):
            sums[row, ends] = self.weights
        return sums

    def rescaled(self, scores: Floats, subjects: Floats | None = None) -> Floats:
        """On 0 to 100: the subjects if given; else the categories, each from its attribute's lowest.

        Where scores rise with the stages, the lowest and highest are the first and last, as in the paper.
        """
        firsts = self.ends[0]
        lowest, highest = np.minimum.reduceat(scores, firsts), np.maximum.reduceat(scores, firsts)
        reach = self.weights @ (highest - lowest)
        unit = 100 / reach if reach > 1e-6 * np.abs(scores).max() else np.nan
        if subjects is None:
            return (scores - lowest[self.owners]) * self.by_category * unit + 0.0
        # A subject that lacks some attributes is scored on the others, which may reach further.
        return np.clip((subjects - self.weights @ lowest) * unit, 0, 100)
