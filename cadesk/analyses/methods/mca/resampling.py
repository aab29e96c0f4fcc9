"""The bootstrap of the categories: cases are drawn again."""

import numpy as np

from cadesk.analyses.base.method import Context, Side
from cadesk.analyses.constraints.spread import (
    Errors,
    check_replicates,
    constrained,
    counted_samples,
    pooled,
    regions,
    spread_axes,
)
from cadesk.analyses.inputs.cases.coding import code_answers
from cadesk.analyses.methods.mca.fitting import Fitted, fit
from cadesk.analyses.methods.mca.inertias import USE_INDICATOR, conventions, why_undefined
from cadesk.analyses.methods.mca.points import supplementary_columns
from cadesk.analyses.methods.mca.spec import McaSpec
from cadesk.base.messages import InputError
from cadesk.base.progress import Progress
from cadesk.engine.answers.indicator import Indicator
from cadesk.engine.arrays import Floats
from cadesk.engine.chance.bootstrap import TRACE, category_means, own_case_scores
from cadesk.engine.weights import redrawn_weights
from cadesk.results.parts.resampling import Resampled


def resample(spec: McaSpec, side: Side, context: Context) -> Resampled:
    fitted = fit(spec, side, context)
    if spec.inertia == "joint" and not why_undefined(fitted, "joint"):
        raise InputError("Joint analysis has no bootstrap.", USE_INDICATOR)
    prepared = fitted.prepared
    cases = prepared.cases
    kept = _axis_count(spec, fitted)
    profiles = fitted.profiles(prepared.indicator, prepared.answered)
    scores = (fitted.transition.principal(profiles) / fitted.solution.axes.values)[:, :kept]
    categorical, _ = supplementary_columns(spec, cases.table)
    further = code_answers(cases, categorical, spec.missing != "passive")
    indicators = [prepared.indicator]
    if further.columns:
        indicators.append(further.indicator(cases.active))
    check_replicates(spec.bootstrap, kept * sum(indicator.width for indicator in indicators))
    drawn = _drawn_errors(spec, fitted, scores, indicators, context.progress)
    sets = [_of_active_categories(fitted, scores, drawn[0])]
    if further.columns:
        sets.append(
            Errors(
                categories=further.categories,
                drawn=drawn[1],
                sizes=cases.category_sizes(indicators[1]),
                principal=category_means(indicators[1], scores, cases.weights),
            )
        )
    return regions(sets, "the cases", spec.seed)


def _axis_count(spec: McaSpec, fitted: Fitted) -> int:
    defined = conventions(fitted)
    inertias = defined.get(spec.inertia, defined["indicator"])
    available = min(len(fitted.solution.axes.values), len(inertias.eigenvalues))
    if not available:
        raise InputError("There is no axis to resample.")
    return spread_axes(spec.dimensions, available)


def _drawn_errors(
    spec: McaSpec, fitted: Fitted, scores: Floats, indicators: list[Indicator], progress: Progress
) -> list[Floats]:
    """For each indicator, how far its categories' mean scores move: (samples, categories, axes)."""
    prepared = fitted.prepared
    cases = prepared.cases
    spaces = fitted.solution.spaces
    profiles = fitted.profiles(prepared.indicator, prepared.answered)
    axes = fitted.solution.axes.first(scores.shape[1])
    random = np.random.default_rng(spec.seed)
    drawn: list[Floats] = [
        np.empty((spec.bootstrap, indicator.width, scores.shape[1])) for indicator in indicators
    ]
    for sample in counted_samples(spec.bootstrap, progress):
        weights = redrawn_weights(cases.weights, cases.are_counts, random) + TRACE * cases.weights
        own = own_case_scores(profiles, weights, axes, spaces[1]) if spaces else scores
        for errors, indicator in zip(drawn, indicators, strict=True):
            in_sample = category_means(indicator, own, weights)
            errors[sample] = in_sample - category_means(indicator, own, cases.weights)
    return drawn


def _of_active_categories(fitted: Fitted, scores: Floats, drawn: Floats) -> Errors:
    """The errors of free categories, brought within the constraints and merged over their copies."""
    prepared = fitted.prepared
    cases = prepared.cases
    original = prepared.original.categories
    spaces = fitted.solution.spaces
    free = category_means(prepared.indicator, scores, cases.weights)
    space = spaces[1] if spaces else None
    errors = constrained(drawn[:, fitted.shown], fitted.restriction, space, free[fitted.shown])
    sizes = pooled(fitted.restriction, cases.category_sizes(prepared.indicator)[fitted.shown])
    axes = fitted.solution.axes.first(scores.shape[1])
    return Errors(
        categories=original.take(fitted.shown[: len(original)]),
        drawn=fitted.merged(errors.swapaxes(0, 1)).swapaxes(0, 1),
        # A case that is in several tied categories is still one case.
        sizes=np.minimum(fitted.merged(sizes), cases.effective_size),
        principal=fitted.merged(axes.right / np.sqrt(fitted.restriction.mass)[:, None]) * axes.values,
    )
