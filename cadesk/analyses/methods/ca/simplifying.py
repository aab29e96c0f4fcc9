"""The simplest constraints that a table of counts allows."""

from cadesk.analyses.base.method import Context, Spec
from cadesk.analyses.constraints.kinds import axis_of
from cadesk.analyses.constraints.simplify import Simplified, simplify
from cadesk.analyses.methods.ca.fitting import Fitted, fit
from cadesk.analyses.methods.ca.inference.count_tests import CountTests
from cadesk.analyses.methods.ca.inference.hypotheses import about_constraints
from cadesk.analyses.methods.ca.method import CorrespondenceAnalysis
from cadesk.analyses.methods.ca.one_score import UNTESTED, OneScore
from cadesk.analyses.methods.ca.options import constraints_in_force
from cadesk.analyses.methods.ca.sparse import is_sparse
from cadesk.analyses.methods.ca.spec import CaSpec
from cadesk.base.messages import InputError
from cadesk.results.parts.tests import Test, name_of_whole_loss

_METHOD = CorrespondenceAnalysis()


def simplified(spec: CaSpec, context: Context) -> Simplified:
    reason = (
        "This table is too large." if is_sparse(spec, context.table) else _why_untested(_fit(spec, context))
    )
    if reason:
        raise InputError(f"Simplify needs a test of the constraints. {reason}")
    return simplify(_METHOD, spec, context, _test_of_all)


def _fit(spec: CaSpec, context: Context) -> Fitted:
    return fit(spec, _METHOD.sides(spec, context.table), context)


def _why_untested(fitted: Fitted) -> str:
    spec = fitted.spec
    if not fitted.sample.has_individuals:
        return "Only counted individuals have one, and this table holds sites, percentages or rates."
    if spec.is_detrended:
        return "Detrended axes take no constraints."
    if spec.residual:
        return "Show what fits them, not their residual."
    if spec.predict or not fitted.is_whole:
        return "There is none in a subset, under another model or other weights, or with a side predicted."
    if any(map(axis_of, constraints_in_force(spec))):
        return "There is none for those on one axis, such as an order."
    if isinstance(fitted.solution, OneScore) and not fitted.is_ordinary:
        return UNTESTED
    tests = CountTests(fitted)
    if not tests.can_test_parts:
        return "Too many cells are excluded for one."
    if not tests.quick_draws:
        return "This table is too large."
    return ""


def _test_of_all(spec: Spec, context: Context) -> Test | None:
    """The one in the table of tests: of the departure from all constraints, or from the one side's."""
    assert isinstance(spec, CaSpec)
    fitted = _fit(spec, context)
    hypotheses = about_constraints(fitted)
    name = name_of_whole_loss(hypotheses)
    lost = {name: hypotheses[name]} if name else {}
    return next(iter(CountTests(fitted).quick_parts(lost, context.progress)), None)
