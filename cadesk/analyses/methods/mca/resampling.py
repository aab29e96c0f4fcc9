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
from cadesk.analyses.methods.mca.fitting import fit
from cadesk.analyses.methods.mca.inertias import USE_INDICATOR, conventions, why_undefined
from cadesk.analyses.methods.mca.points import supplementary_columns
from cadesk.analyses.methods.mca.spec import McaSpec
from cadesk.base.messages import InputError
from cadesk.engine.bootstrap import TRACE, category_means, own_case_scores
from cadesk.engine.weights import redrawn_weights
from cadesk.results.parts.resampling import Resampled


def resample(spec: McaSpec, side: Side, context: Context) -> Resampled:
    fitted = fit(spec, side, context)
    if spec.inertia == "joint" and not why_undefined(fitted, "joint"):
        raise InputError("Joint analysis has no bootstrap.", USE_INDICATOR)
    prepared, cases, solution = fitted.prepared, fitted.prepared.cases, fitted.solution
    defined = conventions(fitted)
    available = min(
        len(solution.axes.values), len(defined.get(spec.inertia, defined["indicator"]).eigenvalues)
    )
    if not (kept := spread_axes(spec.dimensions, available)):
        raise InputError("There is no axis to resample.")
    profiles = fitted.profiles(prepared.indicator, prepared.answered)
    scores = (fitted.transition.principal(profiles) / solution.axes.values)[:, :kept]
    further = code_answers(cases, supplementary_columns(spec, cases.table)[0], spec.missing != "passive")
    indicators = [prepared.indicator, *([further.indicator(cases.active)] if further.columns else [])]
    check_replicates(spec.bootstrap, kept * sum(indicator.width for indicator in indicators))
    random = np.random.default_rng(spec.seed)
    axes = solution.axes.first(kept)
    drawn = []
    for _ in counted_samples(spec.bootstrap, context.progress):
        weights = redrawn_weights(cases.weights, cases.are_counts, random) + TRACE * cases.weights
        own = own_case_scores(profiles, weights, axes, solution.spaces[1]) if solution.spaces else scores
        drawn.append(
            [
                category_means(one, own, weights) - category_means(one, own, cases.weights)
                for one in indicators
            ]
        )
    active, *others = map(np.array, zip(*drawn, strict=True))
    free = category_means(prepared.indicator, scores, cases.weights)
    active = constrained(
        active[:, fitted.shown],
        fitted.restriction,
        solution.spaces[1] if solution.spaces else None,
        free[fitted.shown],
    )
    original = prepared.original.categories
    sizes = pooled(fitted.restriction, cases.category_sizes(prepared.indicator)[fitted.shown])
    sets = [
        Errors(
            categories=original.take(fitted.shown[: len(original)]),
            drawn=fitted.merged(active.swapaxes(0, 1)).swapaxes(0, 1),
            # A case that is in several tied categories is still one case.
            sizes=np.minimum(fitted.merged(sizes), cases.effective_size),
            principal=fitted.merged(axes.right / np.sqrt(fitted.restriction.mass)[:, None]) * axes.values,
        )
    ]
    if others:
        means = category_means(indicators[1], scores, cases.weights)
        sizes = cases.category_sizes(indicators[1])
        sets.append(Errors(categories=further.categories, drawn=others[0], sizes=sizes, principal=means))
    return regions(sets, "the cases", spec.seed)
