"""Setting the analysis that `compare_with` names beside a result."""

from dataclasses import replace

from cadesk.analyses.base.method import Context, Other, Solved, Spec
from cadesk.analyses.post.change.offer import changes_instead
from cadesk.analyses.registry import method_of
from cadesk.base.changes import changed
from cadesk.base.messages import InputError, quoted
from cadesk.results.later import Later
from cadesk.results.parts.tests import NestedTest, QuickTests
from cadesk.results.result import Result


def with_comparison(spec: Spec, context: Context, result: Result) -> Result:
    method = method_of(spec)
    other = _named(spec, context)
    is_same_table = other.table == context.table.id
    is_itself = is_same_table and other.spec == spec
    solved = result if is_itself else _solved(other, context)
    if is_same_table and other.spec.method == spec.method and not is_itself:
        nested = method.nested_test(spec, other.spec, context)
        if nested:
            result = _with_nested_test(result, other.name, nested)
    is_own = is_itself and spec.compare_with in method.rivals(spec)
    own = _own(spec, context)
    own_name, name = (one.name if is_same_table else _with_table(one, context) for one in (own, other))
    compared = Solved(name=name, beside=own_name, result=solved, is_same_table=is_same_table, is_own=is_own)
    return method.compared(spec, result, compared).with_notes(*changes_instead(spec, other, context))


def _own(spec: Spec, context: Context) -> Other:
    same = (one for one in context.others.values() if one.spec == spec and one.table == context.table.id)
    return next(same, Other("This analysis", spec, context.table.id))


def _with_table(analysis: Other, context: Context) -> str:
    """Two tables' analyses often have much the same name."""
    return f"{analysis.name} ({context.tables[analysis.table].name})"


def _named(spec: Spec, context: Context) -> Other:
    """A rival of the method's own, or another analysis of the project."""
    assert spec.compare_with is not None
    rivals = method_of(spec).rivals(spec)
    if spec.compare_with in rivals:
        name, rival = rivals[spec.compare_with]
        return Other(name, rival, context.table.id)
    if spec.compare_with not in context.others:
        raise InputError("The other analysis has been deleted.")
    return context.others[spec.compare_with]


def _solved(other: Other, context: Context) -> Result:
    try:
        return method_of(other.spec).solve(other.spec, replace(context, table=context.tables[other.table]))
    except InputError as error:
        raise InputError(f"{quoted(other.name)} has no solution: {error.message}") from None


def _with_nested_test(result: Result, other: str, nested: NestedTest) -> Result:
    if nested.is_first_tighter:
        name = f"These constraints, given those of {quoted(other)} ({nested.test.name})"
    else:
        name = f"The constraints of {quoted(other)}, given these ({nested.test.name})"
    test = changed(nested.test, name=name)
    own = result.part(QuickTests)
    if own is None:
        return result.with_parts(
            QuickTests(tests=Later(lambda _: (test,)), caption="By permutations of the sampling units.")
        )
    return result.with_parts(replace(own, tests=Later(lambda progress: (*own.tests(progress), test))))
