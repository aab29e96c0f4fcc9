"""The disagreement between the parts of a subject's score: attributes, or sets of them (Goldstein, 1987)."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from cadesk.base.records import record
from cadesk.engine.answers.indicator import Indicator
from cadesk.engine.answers.optimal_scaling import Forms
from cadesk.engine.arrays import Floats, Ints, Mask, ratio


@record(kw_only=True)
class Loss:
    """D = Σ w (z − z̄)² over subjects and parts, which is x′(S − Z)x for the category scores x (K,).

    See Goldstein's section “Notation”. `owners` (K,) gives each category's attribute, in runs. `weights`
    (h,), which add up to 1, and `part_of` (h,) are by attribute. With `reweights`, only what was observed
    counts; without, a missing score is 0, as in his equation (11). A category that is not `is_stage` (K,)
    holds the missing observations, comes last in its attribute, and is no end point.
    """

    indicator: Indicator
    owners: Ints
    weights: Floats
    part_of: Ints
    reweights: bool
    is_stage: Mask

    @property
    def by_category(self) -> Floats:
        """The weight (K,) of each category's attribute."""
        return self.weights[self.owners]

    @cached_property
    def ends(self) -> tuple[Ints, Ints]:
        """The first (h,) and the last (h,) stage of each attribute."""
        firsts = np.searchsorted(self.owners, np.arange(len(self.weights)))
        return firsts, firsts + np.bincount(self.owners[self.is_stage]) - 1

    def _parts(self, indicator: Indicator) -> Iterator[tuple[Indicator, Floats]]:
        owners = self.part_of if indicator.shares is None else self.part_of[self.owners]
        for part in np.unique(self.part_of):
            own = indicator.part(owners == part)
            yield own, self.observed(own, self.weights[self.part_of == part].sum())

    def observed(self, indicator: Indicator, whole: float = 1.0) -> Floats:
        """The weight (n,) that each subject's score is divided by: what was observed, or else the `whole`."""
        if not self.reweights:
            return np.full(len(indicator), whole)
        return indicator.scores(self.by_category[:, None])[:, 0]

    def category_mass(self, case_weights: Floats) -> Floats:
        """w_i N_ij (K,) for `case_weights` (n,): the diagonal of Goldstein's S."""
        return self.by_category * self.indicator.sums(case_weights[:, None])[:, 0]

    def forms(self, case_weights: Floats) -> Forms:
        """Goldstein's S and Z (K, K), for `case_weights` (n,). His A is S − Z.

        Under the probabilities of his equation (5), S keeps the products within an attribute. The paper's
        rule omits them, and constant scores would then have a loss.
        """
        mass = self.category_mass(case_weights)
        weight_products = np.outer(self.by_category, self.by_category)
        z = weight_products * self.indicator.burt(case_weights / self.observed(self.indicator))
        has_sets = len(np.unique(self.part_of)) < len(self.part_of)
        if self.indicator.shares is None and not has_sets:
            return Forms(np.diag(mass), z, mass)
        within_parts = sum(
            own.burt(ratio(case_weights, observed, 0)) for own, observed in self._parts(self.indicator)
        )
        return Forms(weight_products * within_parts, z, mass)

    def subject_scores(self, indicator: Indicator, scores: Floats) -> Floats:
        """z̄ (n,): each subject's weighted mean of the category `scores` (K,)."""
        sums = indicator.scores((self.by_category * scores)[:, None])[:, 0]
        return ratio(sums, self.observed(indicator))

    def disagreements(self, indicator: Indicator, scores: Floats) -> Floats:
        """d (n,): each subject's Σ w (z − z̄)² over its parts, for the category `scores` (K,)."""
        means = self.subject_scores(indicator, scores)
        weighted = (self.by_category * scores)[:, None]
        disagreements = np.zeros(len(indicator))
        for own, observed in self._parts(indicator):
            part_scores = ratio(own.scores(weighted)[:, 0], observed, 0)
            disagreements += observed * (part_scores - means) ** 2
        return disagreements

    def covariance_row(self, earlier: Floats, case_weights: Floats) -> Floats:
        """The c (K,) for which c′x is the cross-product of the subjects' scores with `earlier` ones (n,).

        c′x = 0 is the corrected constraint y′(Z − SJS/N)x = 0 in Goldstein's section “Multiple Components”.
        """
        centred = earlier - np.average(earlier, weights=case_weights * self.observed(self.indicator))
        return self.category_mass(case_weights * centred)

    def fixed_ends(self) -> tuple[Floats, Floats]:
        """Equations (2h, K) and their values (2h,): all h attributes start at 0 and end on an equal share."""
        firsts, lasts = self.ends
        equations = np.eye(len(self.owners))[np.concatenate([firsts, lasts])]
        last_scores = 1 / (len(lasts) * self.weights)
        return equations, np.concatenate([np.zeros(len(firsts)), last_scores])

    def end_sums(self) -> Floats:
        """q and r (2, K) of Goldstein's equation (2), which weigh and add the first scores, and the last."""
        sums = np.zeros((2, len(self.owners)))
        for row, ends in enumerate(self.ends):
            sums[row, ends] = self.weights
        return sums

    def rescaled(self, scores: Floats, subjects: Floats | None = None) -> Floats:
        """On 0 to 100: the `subjects` (n,) if given; else the `scores` (K,), from each attribute's lowest.

        Where scores rise with the stages, the lowest and highest are the first and last, as in the paper.
        """
        firsts = self.ends[0]
        lowest = np.minimum.reduceat(np.where(self.is_stage, scores, np.inf), firsts)
        highest = np.maximum.reduceat(np.where(self.is_stage, scores, -np.inf), firsts)
        reach = self.weights @ (highest - lowest)
        unit = 100 / reach if reach > 1e-6 * np.abs(scores).max() else np.nan
        if subjects is None:
            return (scores - lowest[self.owners]) * self.by_category * unit + 0.0
        # A subject that lacks some attributes is scored on the others, which may reach further.
        return np.clip((subjects - self.weights @ lowest) * unit, 0, 100)
