"""The bootstrap of the categories: cases are drawn again, and keep their scores."""

import numpy as np

from cadesk.analyses.cases.coding import code_answers
from cadesk.analyses.constraints.spread import check_replicates, constrained, spread_axes, spread_by_key
from cadesk.analyses.details import Resampled
from cadesk.analyses.mca.fitting import fit
from cadesk.analyses.mca.inertias import USE_INDICATOR, conventions, why_undefined
from cadesk.analyses.mca.solve import supplementary_columns
from cadesk.analyses.mca.spec import McaSpec
from cadesk.analyses.method import Context, Side
from cadesk.engine.arrays import Floats
from cadesk.engine.indicator import Indicator
from cadesk.engine.inference import batches, redrawn_weights
from cadesk.tables.messages import InputError


def _centres(indicator: Indicator, scores: Floats, weights: Floats, original: Floats) -> Floats:
    """The categories' mean scores (samples, categories, axes). One that nobody was drawn for stays put."""
    both = (
        np.vstack([original, weights]).T[:, :, None]
        * np.column_stack([np.ones(len(scores)), scores])[:, None]
    )
    sums = indicator.sums(both.reshape(len(scores), -1)).reshape(indicator.width, *both.shape[1:])
    sums = np.where(sums[:, 1:, :1] > 0, sums[:, 1:], sums[:, :1])
    return (sums[..., 1:] / sums[..., :1]).transpose(1, 0, 2)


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
    scores = fitted.scores(prepared.indicator, prepared.answered)[:, :kept]
    further = code_answers(cases, supplementary_columns(spec, cases.table)[0], spec.missing != "passive")
    indicators = [prepared.indicator, *([further.indicator(cases.active)] if further.columns else [])]
    check_replicates(spec.bootstrap, kept * sum(indicator.width for indicator in indicators))
    random, drawn = np.random.default_rng(spec.seed), []
    for size in batches(spec.bootstrap, len(scores) * (kept + 1), context.progress):
        weights = redrawn_weights(cases.weights, size, random)
        drawn.append([_centres(indicator, scores, weights, cases.weights) for indicator in indicators])
    active, *others = (np.concatenate(replicates) for replicates in zip(*drawn, strict=True))
    active = constrained(
        active[:, fitted.shown], fitted.restriction, solution.spaces[1] if solution.spaces else None
    )
    original = prepared.original.categories
    spread = spread_by_key(
        original.take(fitted.shown[: len(original)]), fitted.merged(active.swapaxes(0, 1)).swapaxes(0, 1)
    )
    for replicates in others:
        spread |= spread_by_key(further.categories, replicates)
    note = f"Ellipses come from {spec.bootstrap:,} bootstrap samples of the cases, seed {spec.seed}."
    return Resampled(notes=(note,), spread=spread)
