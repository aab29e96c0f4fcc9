"""The disagreement between the parts of a subject's score: attributes, or sets of them."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from cadesk.analyses.scaling.responses import Responses
from cadesk.analyses.scaling.spec import ScalingSpec
from cadesk.engine.arrays import Floats, Ints, ratio
from cadesk.engine.indicator import Indicator
from cadesk.engine.scaling import Forms
from cadesk.tables.messages import Fix, InputError, quoted

EDIT_WEIGHTS = Fix("Weights and sets…", edit="attribute_weights")


@dataclass(frozen=True)
class Loss:
    """`weights` and `part_of` are by attribute. With `reweights`, only what was observed counts."""

    responses: Responses
    weights: Floats
    part_of: Ints
    reweights: bool

    @property
    def by_category(self) -> Floats:
        return self.weights[self.responses.owners]

    def _parts(self, indicator: Indicator) -> Iterator[tuple[Indicator, Floats]]:
        owners = self.part_of if indicator.shares is None else self.part_of[self.responses.owners]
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
        indicator, weights = self.responses.indicator, self.by_category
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
        """The paper's q and r, as rows: the weighted sums of the first and of the last scores."""
        sums = np.zeros((2, len(self.responses.owners)))
        for row, ends in enumerate(self.responses.ends):
            sums[row, ends] = self.weights
        return sums

    def rescaled(self, scores: Floats, subjects: Floats | None = None) -> Floats:
        """On 0 to 100: the subjects if given; else the categories, each from its attribute's lowest.

        Where scores rise with the stages, the lowest and highest are the first and last, as in the paper.
        """
        firsts = self.responses.ends[0]
        lowest, highest = np.minimum.reduceat(scores, firsts), np.maximum.reduceat(scores, firsts)
        reach = self.weights @ (highest - lowest)
        unit = 100 / reach if reach > 1e-6 * np.abs(scores).max() else np.nan
        if subjects is None:
            return (scores - lowest[self.responses.owners]) * self.by_category * unit + 0.0
        # A subject that lacks some attributes is scored on the others, which may reach further.
        return np.clip((subjects - self.weights @ lowest) * unit, 0, 100)


def own_weights(spec: ScalingSpec, component: int) -> dict[str, float]:
    """Those given for a further component (from 2) alone."""
    given = spec.component_weights if spec.system == "end_point" else ()
    return given[component - 2] if 2 <= component <= len(given) + 1 else {}


def loss_of(spec: ScalingSpec, responses: Responses, component: int) -> Loss:
    attributes, given = responses.attributes, own_weights(spec, component) or spec.attribute_weights
    weights = np.array([given.get(key, 1.0) for key in attributes.keys])
    for label, weight in zip(attributes.labels, weights, strict=True):
        if not (math.isfinite(weight) and weight > 1e-9 * np.nanmax(np.abs(weights))):
            raise InputError(
                f"The weight of {quoted(label)} must be above zero. To do without it, leave it out.",
                EDIT_WEIGHTS,
            )
    part_of = np.arange(len(attributes))
    for number, keys in enumerate(spec.sets, len(attributes)):
        members = attributes.mask(keys)
        if (twice := members & (part_of >= len(attributes))).any():
            raise InputError(
                f"{quoted(attributes.take(twice).labels[0])} is in more than one set.", EDIT_WEIGHTS
            )
        part_of[members] = number
    if len(np.unique(part_of)) < 2:
        raise InputError(
            "With all attributes in one set, nothing can disagree. Form two or more sets.", EDIT_WEIGHTS
        )
    weights /= weights.max()  # their sum could overflow
    return Loss(responses, weights / weights.sum(), part_of, spec.missing == "reweight")
