"""Ward's clustering of points with masses. SciPy's takes no masses."""

from dataclasses import dataclass

import numpy as np

from cadesk.base.progress import Progress, no_progress
from cadesk.engine.arrays import Floats, Ints, group_sums, ratio

_GATHERING_ROUNDS = 8


@dataclass(frozen=True)
class Tree:
    """Merge m joins the nodes `pairs[m]` into node leaves + m, and loses the inertia `heights[m]`."""

    pairs: Ints
    heights: Floats

    @property
    def leaves(self) -> int:
        return len(self.pairs) + 1

    def order(self) -> Ints:
        """The leaves from left to right."""
        found, waiting = [], [2 * self.leaves - 2]
        while waiting:
            if (node := waiting.pop()) < self.leaves:
                found.append(node)
            else:
                waiting += self.pairs[node - self.leaves].tolist()[::-1]
        return np.array(found)

    def cut(self, count: int) -> Ints:
        """The cluster of every node, numbered from the left; −1 for nodes above the cut."""
        kept = 2 * self.leaves - count
        top = np.arange(2 * self.leaves - 1)
        for node in range(kept - 1, self.leaves - 1, -1):
            top[self.pairs[node - self.leaves]] = top[node]
        number = {node: at for at, node in enumerate(dict.fromkeys(top[self.order()].tolist()))}
        return np.array([number.get(node, -1) for node in top.tolist()])


def ward(points: Floats, mass: Floats, progress: Progress = no_progress) -> Tree:
    """By chains of nearest neighbours, which needs no table of distances."""
    centres, mass, alive = points.copy(), mass.copy(), np.ones(len(points), bool)
    merges: list[tuple[float, int, int]] = []
    chain: list[int] = []
    while len(merges) < len(points) - 1:
        chain = chain or [int(alive.argmax())]
        last = chain[-1]
        offsets = centres - centres[last]
        loss = np.einsum("ij,ij->i", offsets, offsets) * mass * mass[last] / (mass + mass[last])
        loss[~alive] = loss[last] = np.inf
        if len(chain) == 1 or loss.min() < loss[chain[-2]] * (1 - 1e-12):
            chain.append(int(loss.argmin()))
            continue
        progress(len(merges) / len(points))
        other, chain = chain[-2], chain[:-2]
        merges.append((float(loss[other]), other, last))
        centres[other] += (centres[last] - centres[other]) * mass[last] / (mass[other] + mass[last])
        mass[other] += mass[last]
        alive[last] = False
    return _numbered(sorted(merges, key=lambda merge: merge[0]), len(points))


def _numbered(merges: list[tuple[float, int, int]], leaves: int) -> Tree:
    parent, pairs = list(range(2 * leaves - 1)), []

    def top(node: int) -> int:
        while parent[node] != node:
            parent[node] = parent[parent[node]]
            node = parent[node]
        return node

    for at, (_, first, second) in enumerate(merges):
        pairs.append(sorted((top(first), top(second))))
        parent[pairs[-1][0]] = parent[pairs[-1][1]] = leaves + at
    return Tree(np.array(pairs, int).reshape(-1, 2), np.array([merge[0] for merge in merges]))


def centroids(points: Floats, mass: Floats, groups: Ints, count: int) -> tuple[Floats, Floats]:
    """Each group's centre and mass."""
    totals = group_sums(groups, mass, count)
    sums = np.column_stack([np.bincount(groups, mass * axis, count) for axis in points.T])
    return ratio(sums, totals[:, None], 0), totals


def k_means(points: Floats, mass: Floats, count: int, progress: Progress = no_progress) -> Ints:
    """Each point's group among at most `count` tight ones: k-means from a seeded start."""
    start = np.random.default_rng(0).choice(len(points), min(20 * count, len(points)), replace=False)
    centres = points[start[np.sort(np.unique(points[start], axis=0, return_index=True)[1])[:count]]]
    groups = np.zeros(len(points), np.intp)
    for step in range(_GATHERING_ROUNDS):
        half_lengths = (centres**2).sum(axis=1) / 2
        for first in range(0, len(points), 2000):
            progress((step + first / len(points)) / _GATHERING_ROUNDS)
            groups[first : first + 2000] = (points[first : first + 2000] @ centres.T - half_lengths).argmax(
                axis=1
            )
        centres, totals = centroids(points, mass, groups, len(centres))
        centres, groups = centres[totals > 0], (np.cumsum(totals > 0) - 1)[groups]
    return groups
