"""The bootstrap of a scale: subjects are drawn again, and the scale is fitted to each sample."""

import numpy as np

from cadesk.analyses.base.method import Context, Side
from cadesk.analyses.constraints.spread import LEAST_SIZE, check_replicates, counted_samples, pooled, too_rare
from cadesk.analyses.methods.optimal_scaling.components import Scale
from cadesk.analyses.methods.optimal_scaling.responses import read_responses
from cadesk.analyses.methods.optimal_scaling.spec import ScalingSpec
from cadesk.engine.chance.bootstrap import TRACE, percentile_intervals
from cadesk.engine.weights import redrawn_weights
from cadesk.results.parts.resampling import Resampled


def resample(spec: ScalingSpec, side: Side, context: Context) -> Resampled:
    responses = read_responses(spec, context.table)
    cases = responses.cases
    categories = responses.categories
    scale = Scale(spec, side, responses, context)
    original = scale.fit(cases.weights)
    check_replicates(spec.bootstrap, 2 * len(original) * len(categories))
    random = np.random.default_rng(spec.seed)
    drawn = np.full((spec.bootstrap, len(categories), len(original), 2), np.nan)
    for sample in counted_samples(spec.bootstrap, context.progress):
        again = scale.fit(redrawn_weights(cases.weights, cases.are_counts, random) + TRACE * cases.weights)
        for at, (one, model) in enumerate(zip(again, original, strict=False)):
            faces_away = not scale.has_ends and (one.scores * scale.restriction.mass) @ model.scores < 0
            scores = -one.scores if faces_away else one.scores
            drawn[sample, :, at] = np.column_stack([scores, one.loss.rescaled(scores)])
    sizes = pooled(scale.restriction, cases.category_sizes(responses.indicator))
    is_rare = sizes < LEAST_SIZE
    intervals = {
        categories.keys[at]: percentile_intervals(drawn[:, at], sizes[at]).reshape(len(original), 4).tolist()
        for at in np.flatnonzero(~is_rare).tolist()
    }
    source = (
        f"The 95% intervals come from {spec.bootstrap:,} bootstrap samples of the subjects, seed {spec.seed}."
    )
    rare = categories.take(is_rare)
    return Resampled(
        notes=(source, *too_rare(rare.labels, "interval")), intervals=intervals, too_rare=tuple(rare.keys)
    )
