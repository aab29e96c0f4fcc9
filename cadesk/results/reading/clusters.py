"""The clusters in words."""

import numpy as np

from cadesk.base.messages import Fix, counted, joined
from cadesk.results.parts.clusters import CENTRES, MEMBERS, PROFILES, SIDE_BY_SIDE, TYPICAL, Clusters
from cadesk.results.reading.labels import in_a_list
from cadesk.results.reading.sentence import Passage, Sentence
from cadesk.results.reading.traits import listed_traits
from cadesk.results.result import Result
from cadesk.tables.texts import MAX_LISTED

MAX_OVER = 4
MAX_UNDER = 3
MAX_TYPICAL_NAMED = 3


def cluster_passages(result: Result) -> list[Passage]:
    clusters = result.part(Clusters)
    if clusters is None or not result.geometry.scalings:
        return []
    each = [_one_cluster(result, clusters, cluster) for cluster in range(clusters.count)]
    return [Passage(title="Clusters", sentences=_overview(result, clusters)), *each]


def _overview(result: Result, clusters: Clusters) -> list[Sentence]:
    points = clusters.points(result).title.lower()
    held = (
        f"The {clusters.count} clusters account for {clusters.between:.0%} of the differences between the "
        f"{points}, on the axes that were clustered."
    )
    if clusters.moved:
        held += f" Afterwards, k-means moved {counted(clusters.moved, 'point')} to a nearer cluster."
    elif clusters.moved == 0:
        held += " K-means found none that was nearer to another cluster."
    suggestion = (
        f"The tree suggests {clusters.suggested}, since more would add less. "
        "Even data without real groups can be divided, so judge the clusters by whether they make sense."
    )
    fixes: tuple[Fix, ...] = ()
    if clusters.suggested != clusters.count:
        fixes = (Fix(f"Use {clusters.suggested} clusters", {"clusters": None}),)
    return [Sentence(held, sheet=CENTRES), Sentence(suggestion, fixes=fixes)]


def _one_cluster(result: Result, clusters: Clusters, cluster: int) -> Passage:
    points = clusters.points(result)
    name = clusters.names[cluster]
    positions = np.flatnonzero(clusters.codes == cluster)
    members = points.categories.take(positions[:MAX_LISTED])
    more = _traits("Above average", clusters, cluster, 1, MAX_OVER)
    less = _traits("Below average", clusters, cluster, -1, MAX_UNDER)
    if points.are_cases:
        cases = counted(len(positions), "case")
        whole = "of all when weighted" if clusters.is_weighted(result) else "of all"
        size = Sentence(
            f"{cases}, {clusters.shares(result)[cluster]:.0%} {whole}.", keys=members.keys, sheet=CENTRES
        )
        text = f"{name} has {cases}."
        if more:
            text = f"{name}, of {cases}, stands out for {joined(more.items)}."
    else:
        size = Sentence(f"{in_a_list(members.labels)}.", keys=members.keys, sheet=MEMBERS)
        text = f"{name}: {size.text}"
        if more:
            text += f" It stands out for {joined(more.items)}."
    pieces = (size, more) if more else (size,)
    sentences = [Sentence(text, pieces=pieces)]
    if less:
        sentences.append(Sentence(f"{name} has less of {joined(less.items)}.", pieces=(less,)))
    if clusters.profiles and not (more or less):
        piece = Sentence("It stands out for nothing.", sheet=SIDE_BY_SIDE)
        sentences.append(Sentence(f"{name} stands out for nothing.", pieces=(piece,)))
    if len(positions) > MAX_TYPICAL_NAMED:
        typical = points.categories.take(clusters.typical(cluster)[:MAX_TYPICAL_NAMED])
        named = in_a_list(typical.labels)
        piece = Sentence(f"Typical {points.title.lower()}: {named}.", keys=typical.keys, sheet=TYPICAL)
        sentences.append(Sentence(f"Most typical of {name}: {named}.", pieces=(piece,)))
    return Passage(
        title=f"Cluster {cluster + 1}",
        sentences=sentences,
        cluster=cluster,
        name=clusters.given_names[cluster] if clusters.given_names else "",
    )


def _traits(lead: str, clusters: Clusters, cluster: int, sign: int, count: int) -> Sentence | None:
    profiles = clusters.profiles
    if profiles is None:
        return None
    traits = profiles.leading(cluster, sign, count)
    if sign < 0:
        above = profiles.leading(cluster, 1, MAX_OVER)
        traits = [at for at in traits if not any(profiles.are_either_or(at, other) for other in above)]
    return listed_traits(lead, profiles, cluster, traits, PROFILES) if traits else None
