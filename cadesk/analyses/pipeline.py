"""Solving an analysis in full: the method's own work, then what can be done with any solution."""

import hashlib
from contextlib import suppress
from dataclasses import replace

import msgspec
import numpy as np

from cadesk.analyses.base.method import Context, Spec
from cadesk.analyses.base.sketch import ShowSketch, no_sketch
from cadesk.analyses.post.case_data import with_case_data
from cadesk.analyses.post.change.moves import with_changes
from cadesk.analyses.post.clusters import with_clusters
from cadesk.analyses.post.comparing import with_comparison
from cadesk.analyses.post.point_facts import with_point_facts
from cadesk.analyses.post.questions.collect import with_questions
from cadesk.analyses.registry import method_of
from cadesk.base.changes import changed
from cadesk.base.messages import Fix, InputError, Note, quoted
from cadesk.results.parts.free import with_free_behind
from cadesk.results.parts.resampling import Resampled, with_resampling
from cadesk.results.parts.sites import SiteLayout
from cadesk.results.parts.verdict import Verdict
from cadesk.results.result import Result
from cadesk.results.score_columns import stale_notes

_SIGNED_POINTS = 50


def with_free_solution(spec: Spec, context: Context, show_sketch: ShowSketch = no_sketch) -> Result:
    """Solve, and if constraints apply, attach the solution without them, which is not sketched."""
    method = method_of(spec)
    result = method.solve(spec, replace(context, show_sketch=show_sketch))
    verdict = result.part(Verdict)
    if verdict:  # here, so that the window never waits for it
        verdict.p_value(context.progress)
    if not result.fit.is_constrained:
        return result
    return with_free_behind(result, method.solve(method.unconstrained(spec), context))


def solve_fully(
    spec: Spec, context: Context, with_free: bool = True, show_sketch: ShowSketch = no_sketch
) -> Result:
    result = (
        with_free_solution(spec, context, show_sketch) if with_free else method_of(spec).solve(spec, context)
    )
    result = with_questions(result, method_of(spec), spec, context.table)
    result = _explored(spec, context, result)
    result = with_point_facts(result, method_of(spec), spec, context)
    return replace(result, notes=(*_stale_columns(spec, context, result), *result.notes))


def _stale_columns(spec: Spec, context: Context, result: Result) -> list[Note]:
    """About this analysis's own scores in the table, and those of others that it uses."""
    notes = stale_notes(context.score_columns, result, context.table, "this analysis")
    for other in context.others.values():
        if other.table != context.table.id or other.score_columns in ({}, context.score_columns):
            continue
        used = method_of(spec).used_columns(spec, context.table)
        columns = {key: name for key, name in other.score_columns.items() if key in used}
        if columns:
            with suppress(InputError):  # then there is nothing newer to offer
                solved = _explored(other.spec, context, method_of(other.spec).solve(other.spec, context))
                notes += stale_notes(columns, solved, context.table, quoted(other.name))
    return notes


def _explored(spec: Spec, context: Context, result: Result) -> Result:
    if not result.axis_count:
        return result
    result = with_case_data(spec, context.table, result)
    result = with_changes(spec, context, result)
    if spec.compare_with:
        try:
            result = with_comparison(spec, context, result)
        except InputError as error:
            stop = Fix("Do not compare", {"compare_with": None})
            result = result.with_notes(Note(f"There is no comparison. {error.message}", (stop,)))
    return with_clusters(spec, result, context.progress) if spec.cluster else result


def _settings(spec: Spec) -> str:
    """What is done with a solution afterwards does not change how sure it is."""
    afterwards = (*Spec.__struct_fields__, "change")
    own = {key: value for key, value in msgspec.to_builtins(spec).items() if key not in afterwards}
    return hashlib.sha256(
        msgspec.json.encode([spec.method, spec.dimensions, own], order="sorted")
    ).hexdigest()


def _signature(result: Result) -> tuple[float, ...]:
    """Numbers that any change of the data changes, and that renaming or sorting does not."""
    numbers = [1.0 if result.geometry.total is None else result.geometry.total, *result.eigenvalues[:5]]
    numbers += [line.value for line in result.statistics if line.key in ("total", "disagreement")]
    if layout := result.part(SiteLayout):
        numbers.append(layout.signature)
    for points in result.described:
        ordered = np.argsort(points.categories.keys)[:_SIGNED_POINTS]
        numbers += points.principal[ordered, :2].ravel().tolist()
    return tuple(map(float, numbers))


def resample(spec: Spec, context: Context, result: Result) -> Resampled | None:
    """`result` is the spec's solution, before any flip."""
    found = method_of(spec).resample(spec, context)
    return found and changed(found, settings=_settings(spec), signature=_signature(result))


def is_up_to_date(resampled: Resampled, spec: Spec, result: Result) -> bool:
    if resampled.settings != _settings(spec):
        return False
    if resampled.intervals:
        stages = set(result.points["columns"].categories.keys)
        if not stages <= {*resampled.intervals, *resampled.too_rare}:
            return False
    now = _signature(result)
    return len(now) == len(resampled.signature) and np.allclose(
        now, resampled.signature, rtol=1e-9, atol=1e-10
    )


def with_resampled(result: Result, spec: Spec, resampled: Resampled | None) -> Result:
    """The unflipped result with what resampling found, unless that is out of date."""
    if resampled is None or not is_up_to_date(resampled, spec, result):
        return result
    return with_resampling(result, resampled)
