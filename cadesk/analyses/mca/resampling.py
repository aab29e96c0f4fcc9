"""The bootstrap of the categories: cases are drawn again."""

from dataclasses import replace

import numpy as np

from cadesk.analyses.cases.coding import code_answers
from cadesk.analyses.constraints.spread import (
    Errors,
    check_replicates,
    constrained,
    pooled,
    regions,
    spread_axes,
)
from cadesk.analyses.mca.fitting import Fitted, fit
from cadesk.analyses.mca.inertias import USE_INDICATOR, conventions, why_undefined
from cadesk.analyses.mca.points import supplementary_columns
from cadesk.analyses.mca.spec import McaSpec
from cadesk.analyses.method import Context, Side
from cadesk.engine.arrays import Floats, no_progress
from cadesk.engine.burt import standardised_root
from cadesk.engine.decompose import Axes
from cadesk.engine.indicator import Indicator
from cadesk.engine.inference import TRACE, refitted
from cadesk.engine.weights import redrawn_weights
from cadesk.results.parts.resampling import Resampled
from cadesk.tables.messages import InputError


def _shifts(indicator: Indicator, scores: Floats, drawn: Floats, original: Floats) -> Floats:
    """How far each category's mean score moves from the one set of weights to the other."""
    ones = np.column_stack([np.ones(len(scores)), scores])
    after, before = np.split(
        indicator.sums(np.hstack([ones * drawn[:, None], ones * original[:, None]])), 2, axis=1
    )
    return after[:, 1:] / after[:, :1] - before[:, 1:] / before[:, :1]


def _own_scores(fitted: Fitted, original: Axes, weights: Floats) -> Floats:
    """The cases' scores on a sample's own axes."""
    prepared, spaces = fitted.prepared, fitted.solution.spaces
    assert spaces is not None
    root, mass = standardised_root(prepared.indicator, weights, prepared.answered, no_progress)
    root = root[:, fitted.shown]
    vectors = refitted(spaces[1].project(root.T).T, original).right
    # The turned axes are not principal ones, so their scores are made uncorrelated by a symmetric root.
    sizes, directions = np.linalg.eigh((root @ vectors).T @ (root @ vectors))
    loadings = np.zeros((len(mass), len(sizes)))
    loadings[fitted.shown] = vectors @ (directions / np.sqrt(np.maximum(sizes, 1e-12))) @ directions.T
    # A category that was not drawn has next to no mass, and must not get a huge loading for it.
    return replace(
        fitted, loadings=loadings / np.sqrt(np.maximum(mass, prepared.mass / 10))[:, None]
    ).scores()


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
    scores = fitted.scores()[:, :kept]
    further = code_answers(cases, supplementary_columns(spec, cases.table)[0], spec.missing != "passive")
    indicators = [prepared.indicator, *([further.indicator(cases.active)] if further.columns else [])]
    check_replicates(spec.bootstrap, kept * sum(indicator.width for indicator in indicators))
    random, drawn, axes = np.random.default_rng(spec.seed), [], solution.axes.first(kept)
    for sample in range(spec.bootstrap):
        context.progress(sample / spec.bootstrap)
        weights = redrawn_weights(cases.weights, cases.are_counts, random) + TRACE * cases.weights
        own = _own_scores(fitted, axes, weights) if solution.spaces else scores
        drawn.append([_shifts(indicator, own, weights, cases.weights) for indicator in indicators])
    active, *others = map(np.array, zip(*drawn, strict=True))
    free = prepared.indicator.sums(scores * cases.weights[:, None]) / prepared.coding.totals[:, None]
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
        means = indicators[1].sums(scores * cases.weights[:, None]) / further.totals[:, None]
        sizes = cases.category_sizes(indicators[1])
        sets.append(Errors(categories=further.categories, drawn=others[0], sizes=sizes, principal=means))
    return regions(sets, "the cases", spec.seed)
