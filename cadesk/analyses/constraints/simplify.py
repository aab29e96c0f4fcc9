"""Following the suggestions for as long as the test of all the constraints allows."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from cadesk.analyses.base.method import Context, Method, Spec
from cadesk.analyses.constraints.advice import Suggestion, lost_inertia, suggestions
from cadesk.analyses.constraints.kinds import Constraint, Equal, SameScore
from cadesk.base.changes import changed, changed_by_name
from cadesk.base.messages import InputError, counted
from cadesk.base.records import record
from cadesk.results.parts.tests import Test
from cadesk.results.parts.verdict import LEVEL
from cadesk.results.result import Result
from cadesk.tables.categories import Categories

MAX_CATEGORIES = 400
# With many categories, a step is taken for every so many of them before the next test.
_CATEGORIES_PER_STEP = 15
_NO_LOSS = 1e-12

# The test of all of a spec's constraints. None where they have none.
Tester = Callable[[Spec, Context], Test | None]


@record(kw_only=True)
class Simplified:
    """`test` is that of all the constraints of `spec`. None if no step could be taken."""

    spec: Spec
    steps: int
    parameters: tuple[int, int]  # before and after
    test: Test | None

    @property
    def words(self) -> str:
        if self.test is None:
            return f"Nothing was added: the test rejects every suggestion at the {LEVEL:.0%} level."
        before, after = self.parameters
        fitted = counted(before, "fitted number")
        return (
            f"Simplified from {fitted} to {after:,}, in {counted(self.steps, 'step')}. "
            f"The test does not reject the constraints ({_in_words(self.test)})."
        )


@record(kw_only=True)
class _Stage:
    spec: Spec
    result: Result
    steps: int


class _Search:
    def __init__(self, method: Method[Any], spec: Spec, context: Context, test: Tester) -> None:
        self._categories = {side.field: side.categories for side in method.sides(spec, context.table)}
        self._method = method
        self._context = context
        self._test = test

    def ahead(self, stage: _Stage, steps: int) -> _Stage:
        """After the first suggestion was taken so many times, untested."""
        for _ in range(steps):
            found = suggestions(self._method, stage.spec, self._context, stage.result, ties_tried=1)
            if not found:
                break
            stage = self.after(stage, found[0])
        return stage

    def after(self, stage: _Stage, suggestion: Suggestion) -> _Stage:
        before = getattr(stage.spec, suggestion.field)
        constraints = _with_suggestion(before, suggestion.constraint, self._categories[suggestion.field])
        spec = changed_by_name(stage.spec, {suggestion.field: constraints})
        further = _Stage(spec=spec, result=self._method.solve(spec, self._context), steps=stage.steps + 1)
        return self._without_repeats(further) if isinstance(suggestion.constraint, SameScore) else further

    def _without_repeats(self, stage: _Stage) -> _Stage:
        """Once rows and columns share their scores, what was found on both sides need be said only once."""
        field = self._method.constraint_fields[-1]
        for constraint in getattr(stage.spec, field):
            if not constraint.from_data:
                continue
            others = tuple(one for one in getattr(stage.spec, field) if one is not constraint)
            spec = changed_by_name(stage.spec, {field: others})
            looser = self._method.solve(spec, self._context)
            is_as_simple = looser.fit.parameters == stage.result.fit.parameters
            if is_as_simple and abs(lost_inertia(looser, stage.result)) < _NO_LOSS:
                stage = replace(stage, spec=spec, result=looser)
        return stage

    def passed(self, stage: _Stage) -> Test | None:
        test = self._test(stage.spec, self._context)
        return test if test and test.p_value is not None and test.p_value > LEVEL else None

    def next_allowed(self, stage: _Stage) -> tuple[_Stage, Test] | None:
        for suggestion in suggestions(self._method, stage.spec, self._context, stage.result):
            further = self.after(stage, suggestion)
            if test := self.passed(further):
                return further, test
        return None


def simplify(method: Method[Any], spec: Spec, context: Context, test: Tester) -> Simplified:
    share = 0.0
    watched = context.watched(lambda _: context.progress(share))
    start = method.solve(spec, watched)
    size = sum(len(points.categories) for points in start.described)
    if size > MAX_CATEGORIES:
        raise InputError(f"Simplify takes up to {MAX_CATEGORIES} categories, and these are {size:,}.")
    _require_fit(test(spec, watched))
    search = _Search(method, spec, watched, test)
    stage = _Stage(spec=spec, result=start, steps=0)
    last_test = None
    stride = size // _CATEGORIES_PER_STEP
    while stride > 1:
        further = search.ahead(stage, stride)
        passed = search.passed(further) if further.steps > stage.steps else None
        if passed:
            stage = further
            last_test = passed
        else:
            stride //= 2
        share = min(stage.steps / size, 1)
    while found := search.next_allowed(stage):
        stage, last_test = found
        share = min(stage.steps / size, 1)
    return Simplified(
        spec=stage.spec,
        steps=stage.steps,
        parameters=(start.fit.parameters, stage.result.fit.parameters),
        test=last_test,
    )


def _require_fit(test: Test | None) -> None:
    if test and test.p_value is not None and test.p_value <= LEVEL:
        raise InputError(
            f"The test already rejects the constraints in the list ({_in_words(test)}). "
            "Switch some off, and simplify again."
        )


def _with_suggestion(
    constraints: tuple[Constraint, ...], suggested: Constraint, categories: Categories
) -> tuple[Constraint, ...]:
    """A tie joins those from the data that it overlaps, so that each group reads as one sentence."""
    if not isinstance(suggested, Equal):
        return (*constraints, suggested)
    members = set(suggested.categories)
    joined = [
        one
        for one in constraints
        if isinstance(one, Equal)
        and changed(one, categories=suggested.categories) == suggested
        and not members.isdisjoint(one.categories)
    ]
    members.update(key for one in joined for key in one.categories)
    keys = sorted(members, key=categories.index.__getitem__)
    others = (one for one in constraints if one not in joined)
    return (*others, changed(suggested, categories=tuple(keys)))


def _in_words(test: Test) -> str:
    assert test.p_value is not None
    p_text = "p < 0.001" if test.p_value < 0.001 else f"p = {test.p_value:.3f}"
    return f"df {test.df:,}, " + p_text.replace(" ", "\u00a0")
