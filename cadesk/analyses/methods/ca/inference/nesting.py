"""Testing one set of constraints against another that it contains."""

import numpy as np

from cadesk.analyses.constraints.kinds import Covariates, Explain
from cadesk.analyses.methods.ca.fitting import Fitted
from cadesk.analyses.methods.ca.inference.count_tests import CountTests
from cadesk.analyses.methods.ca.inference.hypotheses import nested
from cadesk.analyses.sites.testing import permuted
from cadesk.base.progress import Progress
from cadesk.engine.chance.inference import CovariateTest
from cadesk.engine.subspace import contains
from cadesk.results.parts.tests import NestedTest

PERMUTATIONS = 999


def nested_test(first: Fitted, second: Fitted, progress: Progress) -> NestedTest | None:
    """None unless both are of the same cells, and one allows all the scores that the other does, and more."""
    if not _are_comparable(first, second):
        return None
    is_first_tighter = all(_within(first, second))
    if is_first_tighter == all(_within(second, first)):
        return None
    tighter, looser = (first, second) if is_first_tighter else (second, first)
    if first.sample.has_individuals:
        hypothesis = nested(tighter.restrictions, looser.restrictions)
        tests = CountTests(first).quick_parts({"χ²": hypothesis}, progress)
        return NestedTest(test=tests[0], is_first_tighter=is_first_tighter) if tests else None
    added = _added_covariates(tighter, looser) if first.sample.kind == "units" else None
    if added:
        test = permuted("Pseudo-F", added, PERMUTATIONS, np.random.default_rng(first.spec.seed), progress)
        return NestedTest(test=test, is_first_tighter=is_first_tighter)
    return None


def _are_comparable(first: Fitted, second: Fitted) -> bool:
    ours = first.observed
    theirs = second.observed
    return (
        all(
            one.is_whole and one.solution.spaces and not (one.spec.residual or one.spec.predict)
            for one in (first, second)
        )
        and first.sample.kind == second.sample.kind
        and first.spec.reconstitution_order == second.spec.reconstitution_order
        and list(ours.rows.keys) == list(theirs.rows.keys)
        and list(ours.columns.keys) == list(theirs.columns.keys)
        and np.array_equal(ours.values, theirs.values)
        and np.array_equal(ours.included, theirs.included)
    )


def _within(inner: Fitted, outer: Fitted) -> list[bool]:
    """For each side, whether `outer` allows all the scores that `inner` does."""
    assert inner.solution.spaces and outer.solution.spaces
    return list(map(contains, outer.solution.spaces, inner.solution.spaces, inner.z.shape))


def _added_covariates(tighter: Fitted, looser: Fitted) -> CovariateTest | None:
    """Sites can be compared only if the looser analysis differs by having more of their covariates."""
    differs = [not is_same for is_same in _within(looser, tighter)]
    if all(differs) or not looser.is_ordinary:
        return None
    at = differs.index(True)
    fewer = tighter.restrictions[at]
    more = looser.sites
    if more is None or more.side is not looser.restrictions[at] or not more.has_only_covariates:
        return None
    if not all(isinstance(one.constraint, Covariates) for one in fewer.stated):
        return None
    given = np.hstack([more.given, fewer.design(fewer.stated, Explain)])
    return CovariateTest(more.z, more.side.mass, more.tested, given, shuffles=more.shuffles)
