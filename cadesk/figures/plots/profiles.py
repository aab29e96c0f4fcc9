"""The chart of what each cluster has most of."""

import numpy as np

from cadesk.engine.arrays import Floats, Ints
from cadesk.figures.description import Axis, Bars, Figure, Ink, Layer, series_look
from cadesk.figures.entries import category_entry
from cadesk.figures.plots.charts import lying_bars
from cadesk.figures.view import View
from cadesk.results.parts.clusters import Clusters
from cadesk.results.profiles import LEAST_TEST_VALUE, Profiles
from cadesk.results.reading.sentence import signed
from cadesk.results.result import Result

MAX_LANES = 15
MAX_TRAITS = 5
_MOST_PERCENT = 119.9  # leaves room for the figures, and has no tick past 100
_GAP = 0.6  # between clusters, in lanes


def has_profiles(result: Result) -> bool:
    clusters = result.part(Clusters)
    if clusters is None or clusters.profiles is None:
        return False
    return any(len(_leading(clusters.profiles, one, 1)) for one in range(clusters.count))


def cluster_profiles(result: Result, _view: View) -> Figure:
    """Shares are drawn in percent. With any mean among them, all are drawn in standard deviations."""
    clusters = result.required(Clusters)
    profiles = clusters.profiles
    assert profiles is not None
    most = min(MAX_LANES // clusters.count, MAX_TRAITS)
    chosen = [_leading(profiles, cluster, most) for cluster in range(clusters.count)]
    are_shares = bool(profiles.is_share[np.concatenate(chosen)].all())
    lengths = 100 * profiles.contrast.inside if are_shares else profiles.contrast.excess
    grouping = clusters.grouping
    layers: list[Layer] = []
    ticks: list[tuple[float, str]] = []
    references = []
    top = 0.0
    for cluster, traits in enumerate(chosen):
        if not len(traits):
            continue
        lanes = top - np.arange(len(traits))
        layers.append(
            Bars(
                grouping.labels[cluster],
                lying_bars(lanes, np.abs(lengths[cluster, traits])),
                entry=category_entry(grouping.keys[cluster]),
                ink=series_look(cluster)[0],
                keys=[profiles.keys[at] for at in traits],
                texts=[_text(profiles, cluster, at, are_shares) for at in traits],
            )
        )
        is_less = profiles.contrast.excess[cluster, traits] < 0
        for lane, at, less in zip(lanes, traits, is_less, strict=True):
            ticks.append((lane, f"{profiles.labels[at]} (less)" if less else profiles.labels[at]))
        references.append(_thin_bars(lanes, 100 * profiles.contrast.overall[cluster, traits]))
        top = lanes[-1] - 1 - _GAP
    longest = max(np.abs(lengths[cluster, traits]).max(initial=0) for cluster, traits in enumerate(chosen))
    if are_shares:
        layers.append(Bars(profiles.reference.title(), np.vstack(references), entry="overall", ink=Ink.MUTED))
    x = Axis("Difference from the overall mean, in standard deviations", limits=(0, 1.9 * longest))
    if are_shares:
        x = Axis("% of the cluster", limits=(0, min(1.3 * longest, _MOST_PERCENT)))
    caption = "What each cluster stands out for most."
    if profiles.is_tested:
        caption += " In brackets: the test value."
    return Figure(
        x,
        Axis(ticks=ticks, limits=(top + _GAP + 0.3, 0.7)),
        layers=tuple(layers),
        caption=caption,
    )


def _leading(profiles: Profiles, cluster: int, most: int) -> Ints:
    """Too little of one category is too much of another, but a low mean says something of its own."""
    traits = profiles.notable(cluster, LEAST_TEST_VALUE)
    traits = traits[(profiles.contrast.excess[cluster, traits] > 0) | ~profiles.is_share[traits]]
    strength = profiles.contrast.test_values if profiles.is_tested else profiles.contrast.excess
    return traits[np.argsort(-np.abs(strength[cluster, traits]), kind="stable")[:most]]


def _text(profiles: Profiles, cluster: int, trait: int, is_drawn_as_share: bool) -> str:
    text = profiles.figures(cluster, trait)
    if is_drawn_as_share:
        text = f"{100 * profiles.contrast.inside[cluster, trait]:.3g}%"
    if not profiles.is_tested:
        return text
    return f"{text} ({signed(profiles.contrast.test_values[cluster, trait], 1)})"


def _thin_bars(lanes: Floats, lengths: Floats) -> Floats:
    return np.column_stack([np.zeros(len(lanes)), lanes - 0.12, lengths, lanes + 0.12])
