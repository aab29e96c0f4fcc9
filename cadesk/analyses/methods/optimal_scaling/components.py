"""Fitting one component after another, and naming the constraints that cannot hold."""

from collections.abc import Sequence

import numpy as np

from cadesk.analyses.base.method import MAX_DIMENSIONS, Context, Side
from cadesk.analyses.constraints.diagnosis import in_conflict
from cadesk.analyses.constraints.kinds import (
    AsFirst,
    Correlated,
    Equation,
    FixedEnds,
    Uncorrelated,
    axis_of,
    needs_unit,
)
from cadesk.analyses.constraints.restriction import Restriction, Stated
from cadesk.analyses.methods.optimal_scaling.loss import loss_of, own_weights
from cadesk.analyses.methods.optimal_scaling.responses import Responses
from cadesk.analyses.methods.optimal_scaling.spec import ScalingSpec
from cadesk.base.messages import Fix, InputError, listed, quoted
from cadesk.base.records import record
from cadesk.engine.answers.goldstein import Loss
from cadesk.engine.answers.optimal_scaling import (
    Feasible,
    Forms,
    average_scores,
    average_scores_with_values,
    end_point_scores,
    feasible,
    order_steps,
)
from cadesk.engine.arrays import Floats
from cadesk.engine.decompose import conventional_signs
from cadesk.engine.subspace import score_basis

_NO_VALUE = 1e-12


@record(kw_only=True)
class Component:
    """`open_directions` counts the ways in which the scores could change at no cost."""

    loss: Loss
    scores: Floats
    subjects: Floats
    disagreement: float
    agreement: float
    parameters: int
    open_directions: int


@record(kw_only=True)
class _Problem:
    """What one component is fitted to. `covariances` has a row for each earlier one that counts."""

    loss: Loss
    forms: Forms
    covariances: list[Floats]
    earlier: list[Component]
    total_weight: float


@record(kw_only=True)
class _Optimum:
    scores: Floats
    open_directions: int
    parameters: int


def _has_values(stated: Sequence[Stated]) -> bool:
    return any(needs_unit(one.constraint) for one in stated)


def _standard_scores(problem: _Problem, within: Feasible, has_values: bool) -> Floats | None:
    """The subjects' scores get mean square 1, where the paper gives them sum of squares 1."""
    if has_values:
        return average_scores_with_values(problem.forms, within, problem.total_weight)
    unit_scores = average_scores(problem.forms, within)
    return None if unit_scores is None else unit_scores * np.sqrt(problem.total_weight)


class Scale:
    """The constraints of a scale, ready to be fitted under any weights of the subjects."""

    def __init__(self, spec: ScalingSpec, side: Side, responses: Responses, context: Context) -> None:
        self.spec = spec
        self.responses = responses
        self.has_ends = spec.system == "end_point"
        mass = loss_of(spec, responses, 1).category_mass(responses.cases.weights)
        self.restriction = Restriction(
            side,
            spec.constraints,
            responses.categories,
            mass / mass.sum(),
            context,
            centred=False,
            has_unit=True,
        )
        if not self.has_ends:
            self._refuse_fixed_scores()
        self.count = self._component_count()
        self._bases: dict[tuple[Stated, ...], Floats] = {}

    def _refuse_fixed_scores(self) -> None:
        """A further component may take values, which are then in the unit of the first."""
        for one in self.restriction.stated:
            if not needs_unit(one.constraint):
                continue
            axis = axis_of(one.constraint) or 1
            if axis > 1 and self.restriction.chains(self.restriction.on_axis(axis)):
                raise InputError(
                    f"Under the average system, the constraint {quoted(one.words)} cannot go with an order "
                    "on the same component.",
                    self.restriction.edit,
                )
            if axis == 1 or isinstance(one.constraint, FixedEnds):
                raise InputError(
                    f"The constraint {quoted(one.words)} is not admissible under the average system, "
                    "which fixes the unit itself.",
                    Fix("Use end points", {"system": "end_point"}),
                    self.restriction.edit,
                )

    def _component_count(self) -> int:
        """Under end points, a further component exists only by constraints or weights of its own."""
        stated = (one.constraint for one in self.restriction.stated)
        named = {axis_of(one) or 1 for one in stated if not (self.has_ends and isinstance(one, Correlated))}
        wanted = min(max([self.spec.dimensions, *named]), MAX_DIMENSIONS)
        if not self.has_ends:
            return wanted
        weighted = [number for number in range(2, wanted + 1) if own_weights(self.spec, number)]
        return max([1, *named, *weighted])

    @staticmethod
    def may_correlate(stated: Sequence[Stated]) -> bool:
        return any(isinstance(one.constraint, Correlated) for one in stated)

    def fit(self, case_weights: Floats) -> list[Component]:
        found: list[Component] = []
        first_forms = loss_of(self.spec, self.responses, 1).forms(case_weights)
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
        indicator = self.responses.indicator
        stated = self.restriction.on_axis(number)
        related = earlier[:1] if self.has_ends else earlier
        problem = _Problem(
            loss=loss,
            forms=forms,
            covariances=[loss.covariance_row(other.subjects, case_weights) for other in related],
            earlier=earlier,
            total_weight=float((case_weights * loss.observed(indicator)).sum()),
        )
        optimum = self._optimum(problem, stated)
        if optimum is None:
            if number > 1 and not (self.has_ends or _has_values(stated)):
                return None
            needed = in_conflict(stated, lambda chosen: self._optimum(problem, chosen) is None)
            raise self._conflict(needed, number)
        scores = optimum.scores
        if not (self.has_ends or self.restriction.chains(stated) or _has_values(stated)):
            scores = scores * self._rising_sign(loss, scores)
        return Component(
            loss=loss,
            scores=scores,
            subjects=loss.subject_scores(indicator, scores),
            disagreement=forms.disagreement(scores),
            agreement=forms.agreement(scores, problem.total_weight),
            parameters=optimum.parameters,
            open_directions=optimum.open_directions,
        )

    def _optimum(self, problem: _Problem, stated: Sequence[Stated]) -> _Optimum | None:
        """None if these constraints are not admissible."""
        equations, values = self._equations(problem, stated)
        steps = order_steps(self.restriction.chains(stated), len(problem.forms.mass))
        within = feasible(self._basis(stated), equations, values, steps)
        if within is None:
            return None
        freedom = within.basis.shape[1]
        if self.has_ends:
            scores, open_directions = end_point_scores(problem.forms, within)
            return _Optimum(scores=scores, open_directions=open_directions, parameters=freedom)
        standard = _standard_scores(problem, within, has_values=bool(np.abs(values).max() > _NO_VALUE))
        if standard is None:
            return None
        return _Optimum(scores=standard, open_directions=0, parameters=max(freedom - 1, 0))

    def _rising_sign(self, loss: Loss, scores: Floats) -> float:
        """±1, so that the last categories score above the first."""
        first, last = loss.end_sums() @ scores
        if abs(last - first) > 1e-9:
            return np.sign(last - first)
        return conventional_signs(scores[:, None], self.responses.categories.labels)[0]

    def _equations(self, problem: _Problem, stated: Sequence[Stated]) -> tuple[Floats, Floats]:
        """Those of the system, and the constraints that are no subspace: rows (p, K) and values (p,)."""
        rows: list[Floats]
        if self.has_ends:
            rows = list(problem.loss.end_sums())
            values = [0.0, 1.0]
        else:
            rows = [problem.forms.mass]
            if not self.may_correlate(stated):
                rows += problem.covariances
            values = [0.0] * len(rows)
        unit = np.eye(len(problem.forms.mass))
        for constraint in (one.constraint for one in stated):
            if isinstance(constraint, FixedEnds):
                end_rows, end_values = problem.loss.fixed_ends()
                rows.extend(end_rows)
                values.extend(end_values)
            elif isinstance(constraint, AsFirst):
                positions = self.restriction.positions(constraint)
                rows.extend(unit[positions])
                values.extend(problem.earlier[0].scores[positions])
            elif isinstance(constraint, Uncorrelated):
                rows.append(problem.covariances[0])
                values.append(0.0)
            elif isinstance(constraint, Equation) and constraint.value:
                coefficients = np.array(list(constraint.terms.values()))
                rows.append(coefficients @ unit[self.restriction.positions(constraint)])
                values.append(constraint.value)
        return np.array(rows), np.array(values)

    def _basis(self, stated: Sequence[Stated]) -> Floats:
        """Kept, because every bootstrap sample needs the same one."""
        key = tuple(stated)
        if key not in self._bases:
            self._bases[key] = score_basis(self.restriction.space(stated), self.restriction.mass)
        return self._bases[key]

    def _conflict(self, needed: list[Stated], number: int) -> InputError:
        if not needed:
            return InputError("No scores tell these subjects apart: they all have the same stages.")
        names = listed([one.words for one in needed])
        where = f" on component {number}" if number > 1 else ""
        if self.has_ends:
            reason = "no scores meet that and also run from 0 to 1"
        elif _has_values(needed):
            reason = "no scores meet that and also give the subjects mean 0 and variance 1"
            if not self.may_correlate(self.restriction.on_axis(number)):
                reason += ", uncorrelated with the earlier components. Adding “Correlated” may help"
        else:
            reason = "all subjects would get the same score"
        if len(needed) == 1:
            text = f"The constraint {names} is not admissible{where}: {reason}."
        else:
            text = f"Together, the constraints {names} are not admissible{where}: {reason}."
        return InputError(text, self.restriction.edit)
