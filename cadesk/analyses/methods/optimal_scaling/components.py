"""Fitting one component after another, and naming the constraints that cannot hold."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from cadesk.analyses.base.method import MAX_DIMENSIONS, Context, Side
from cadesk.analyses.constraints.kinds import AsFirst, Equation, FixedEnds, Uncorrelated, axis_of, needs_unit
from cadesk.analyses.constraints.restriction import Restriction, Stated
from cadesk.analyses.methods.optimal_scaling.loss import loss_of, own_weights
from cadesk.analyses.methods.optimal_scaling.responses import Responses
from cadesk.analyses.methods.optimal_scaling.spec import ScalingSpec
from cadesk.base.messages import Fix, InputError, listed, quoted
from cadesk.engine.arrays import Floats, orthonormal
from cadesk.engine.decompose import conventional_signs
from cadesk.engine.goldstein import Loss
from cadesk.engine.optimal_scaling import Feasible, Forms, average_scores, end_point_scores, feasible


@dataclass(frozen=True)
class Component:
    """`open_directions` counts the ways in which the scores could change at no cost."""

    loss: Loss
    scores: Floats
    subjects: Floats
    disagreement: float
    agreement: float
    parameters: int
    open_directions: int


class Scale:
    """The constraints of a scale, ready to be fitted under any weights of the subjects."""

    def __init__(self, spec: ScalingSpec, side: Side, responses: Responses, context: Context) -> None:
        self.spec, self.responses = spec, responses
        self.has_ends = spec.system == "end_point"
        weights = loss_of(spec, responses, 1).by_category
        mass = weights * responses.indicator.sums(responses.cases.weights[:, None])[:, 0]
        self.restriction = Restriction(
            side, spec.constraints, responses.categories, mass / mass.sum(), context, False, has_unit=True
        )
        for one in self.restriction.stated:
            if needs_unit(one.constraint) and not self.has_ends:
                raise InputError(
                    f"The constraint {quoted(one.words)} is not admissible under the average system, "
                    "which fixes the unit itself.",
                    Fix("Use end points", {"system": "end_point"}),
                    self.restriction.edit,
                )
        named = {axis_of(one.constraint) or 1 for one in self.restriction.stated}
        self.count = min(max([spec.dimensions, *named]), MAX_DIMENSIONS)
        if self.has_ends:
            self.count = max([1, *named, *(k for k in range(2, self.count + 1) if own_weights(spec, k))])
        self._bases: dict[tuple[Stated, ...], Floats] = {}

    def fit(self, case_weights: Floats) -> list[Component]:
        found: list[Component] = []
        loss = loss_of(self.spec, self.responses, 1)
        forms = first_forms = loss.forms(case_weights)
        for number in range(1, self.count + 1):
            loss = loss_of(self.spec, self.responses, number)
            forms = loss.forms(case_weights) if own_weights(self.spec, number) else first_forms
            component = self._component(number, loss, forms, case_weights, found)
            if component is None:
                break
            found.append(component)
        return found

    def _component(
        self, number: int, loss: Loss, forms: Forms, case_weights: Floats, earlier: list[Component]
    ) -> Component | None:
        indicator, stated = self.responses.indicator, self.restriction.on_axis(number)
        weights = case_weights * loss.observed(indicator)

        def covariance(other: Component) -> Floats:
            """The row that gives the covariance of the subjects' scores with earlier ones."""
            centred = other.subjects - np.average(other.subjects, weights=weights)
            return loss.by_category * indicator.sums((case_weights * centred)[:, None])[:, 0]

        covariances = [covariance(other) for other in (earlier[:1] if self.has_ends else earlier)]

        def attempt(chosen: Sequence[Stated]) -> tuple[Floats, int, int] | None:
            if (within := self._region(chosen, loss, forms, covariances, earlier)) is None:
                return None
            if self.has_ends:
                return (*end_point_scores(forms, within), within.basis.shape[1])
            scores = average_scores(forms, within)
            return None if scores is None else (scores * np.sqrt(weights.sum()), 0, within.basis.shape[1] - 1)

        if (answer := attempt(stated)) is None:
            if number > 1 and not self.has_ends:
                return None
            needed = stated
            for one in stated:
                needed = others if attempt(others := [o for o in needed if o is not one]) is None else needed
            raise self._conflict(needed, number)
        scores, open_directions, parameters = answer
        if not (self.has_ends or self.restriction.chains(stated)):
            rise = np.diff(loss.end_sums() @ scores)[0]
            labels = self.responses.categories.labels
            scores = scores * (
                np.sign(rise) if abs(rise) > 1e-9 else conventional_signs(scores[:, None], labels)[0]
            )
        disagreement = max(float(scores @ (forms.s - forms.z) @ scores), 0.0)
        between = max(float(scores @ forms.z @ scores - (forms.mass @ scores) ** 2 / weights.sum()), 0.0)
        agreement = between / (between + disagreement) if between else 0.0
        subjects = loss.subject_scores(indicator, scores)
        return Component(loss, scores, subjects, disagreement, agreement, parameters, open_directions)

    def _region(
        self,
        stated: Sequence[Stated],
        loss: Loss,
        forms: Forms,
        covariances: list[Floats],
        earlier: list[Component],
    ) -> Feasible | None:
        size, restriction = len(forms.mass), self.restriction
        unit, (firsts, lasts) = np.eye(size), loss.ends
        rows: list[Floats] = [*loss.end_sums()] if self.has_ends else [forms.mass, *covariances]
        values: list[float] = [0.0, 1.0] if self.has_ends else [0.0] * len(rows)
        for constraint in (one.constraint for one in stated):
            if isinstance(constraint, FixedEnds):
                rows += [*unit[firsts], *unit[lasts]]
                values += [*np.zeros(len(firsts)), *(1 / (len(lasts) * loss.weights))]
            elif isinstance(constraint, AsFirst):
                rows += [*unit[restriction.positions(constraint)]]
                values += [*earlier[0].scores[restriction.positions(constraint)]]
            elif isinstance(constraint, Uncorrelated):
                rows.append(covariances[0])
                values.append(0.0)
            elif isinstance(constraint, Equation) and constraint.value:
                rows.append(np.array([*constraint.terms.values()]) @ unit[restriction.positions(constraint)])
                values.append(constraint.value)
        steps = np.vstack(
            [unit[:0], *(unit[chain[1:]] - unit[chain[:-1]] for chain in restriction.chains(stated))]
        )
        if (key := tuple(stated)) not in self._bases:
            vectors = orthonormal(restriction.space(stated).project(unit))
            self._bases[key] = orthonormal(
                vectors / np.sqrt(restriction.mass / restriction.mass.min())[:, None]
            )
        return feasible(self._bases[key], np.array(rows), np.array(values), steps)

    def _conflict(self, needed: list[Stated], number: int) -> InputError:
        if not needed:
            return InputError("No scores tell these subjects apart: they all have the same stages.")
        names = listed([one.words for one in needed])
        subject = (
            f"The constraint {names} is" if len(needed) == 1 else f"Together, the constraints {names} are"
        )
        reason = (
            "no scores meet that and also run from 0 to 1"
            if self.has_ends
            else "all subjects would get the same score"
        )
        return InputError(
            f"{subject} not admissible{f' on component {number}' * (number > 1)}: {reason}.",
            self.restriction.edit,
        )
