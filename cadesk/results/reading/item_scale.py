"""A scale of items in words."""

import numpy as np

from cadesk.base.messages import Fix, counted, listed, quoted
from cadesk.results.parts.item_scale import RELIABILITY, ItemScale
from cadesk.results.parts.parallel import PARALLEL_ANALYSIS, ParallelAnalysis
from cadesk.results.reading.sentence import Sentence, signed
from cadesk.results.result import Result
from cadesk.tables.numbers import format_number

_VERDICTS = ((0.8, "good"), (0.7, "usually enough"), (0.6, "low"), (-np.inf, "too low for one scale"))
_WEAK_ITEM = 0.3
_LEAST_GAIN = 0.01


def scale_verdict(scale: ItemScale) -> Sentence:
    alpha = scale.reliability.alpha
    verdict = next(words for least, words in _VERDICTS if round(alpha, 2) >= least)
    text = f"The {len(scale.items)} items have a Cronbach’s alpha of {signed(alpha, 2)}, which is {verdict}."
    return Sentence(text, keys=scale.items.keys, sheet=RELIABILITY)


def scale_sentences(result: Result, scale: ItemScale) -> list[Sentence]:
    lower, upper = (signed(end, 2) for end in scale.interval)
    interval = Sentence(f"The 95% interval of alpha runs from {lower} to {upper}.", sheet=RELIABILITY)
    return [interval, *_several_traits(result), *_direction(scale), *_weak_items(scale), _scores(scale)]


def _several_traits(result: Result) -> list[Sentence]:
    """Two good scales, taken as one, still have a high alpha."""
    parallel = result.part(ParallelAnalysis)
    count = parallel.axes_to_keep(result) if parallel else 1
    if count < 2:
        return []
    text = f"The items seem to measure {count} different things, which alpha does not show."
    fix = Fix(f"Sort them into {count} groups", {"dimensions": count, "rotation": "promax"})
    return [Sentence(text, sheet=PARALLEL_ANALYSIS, fixes=(fix,) if result.shown is result else ())]


def _direction(scale: ItemScale) -> list[Sentence]:
    strongest = int(
        np.nan_to_num(np.where(scale.signs > 0, scale.reliability.rest_correlations, -2)).argmax()
    )
    text = f"A high score goes with high answers to {quoted(scale.items.labels[strongest])}."
    sentences = [Sentence(text, keys=[scale.items.keys[strongest]])]
    opposed = scale.items.take(scale.signs < 0)
    if len(opposed):
        text = (
            f"Counted in reverse, for running against the rest: {listed(opposed.labels)}. "
            "Check that the wording calls for that."
        )
        sentences.append(Sentence(text, keys=opposed.keys))
    return sentences


def _weak_items(scale: ItemScale) -> list[Sentence]:
    reliability = scale.reliability
    sentences = []
    weak = scale.items.take(reliability.rest_correlations < _WEAK_ITEM)
    if len(weak):
        text = f"Only weakly related to the other items (r under {_WEAK_ITEM}): {listed(weak.labels)}."
        sentences.append(Sentence(text, keys=weak.keys, sheet=RELIABILITY))
    if np.isnan(reliability.without).all():
        return sentences
    best = int(np.nanargmax(reliability.without))
    if reliability.without[best] < reliability.alpha + _LEAST_GAIN:
        return [*sentences, Sentence(f"Leaving out an item would not raise alpha by {_LEAST_GAIN}.")]
    text = (
        f"Without {quoted(scale.items.labels[best])}, alpha would be {signed(reliability.without[best], 2)}."
    )
    return [*sentences, Sentence(text, keys=[scale.items.keys[best]], sheet=RELIABILITY)]


def _scores(scale: ItemScale) -> Sentence:
    low, high = map(format_number, scale.ends)
    scored = int((~np.isnan(scale.means)).sum())
    return Sentence(
        f"A case’s score is the mean of its answers, from {low} to {high}. It needs at least half of the "
        f"items, which {scored:,} of {counted(len(scale.means), 'case')} answered."
    )
