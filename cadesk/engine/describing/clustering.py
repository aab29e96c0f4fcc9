"""Ward's clustering of points with masses. SciPy's takes no masses."""

import numpy as np

from cadesk.base.progress import Progress, no_progress
from cadesk.base.records import record
from cadesk.engine.arrays import Floats, Ints, group_sums, ratio

_K_MEANS_ROUNDS = 8
_POINTS_AT_ONCE = 2000
_MOST_SUGGESTED = 10
_MOST_ROUNDS = 100
_MOST_TRANSFERRED = 20_000  # points; among more, moving one hardly shifts a centre
# What is left within the halves of an evenly filled line, which has no clusters.
_LEFT_BY_HALVING = 0.25


@record
class Tree:
    """Merge m joins the nodes `pairs[m]` into node n + m, and loses the inertia `heights[m]`.

    For n leaves, `pairs` is (n − 1, 2) and `heights` (n − 1,).
    """

    pairs: Ints
    heights: Floats

    @property
    def leaves(self) -> int:
        """n, the number of points."""
        return len(self.pairs) + 1

    def order(self) -> Ints:
        """The leaves (n,) from left to right."""
        found = []
        waiting = [2 * self.leaves - 2]
        while waiting:
            node = waiting.pop()
            if node < self.leaves:
                found.append(node)
            else:
                waiting += self.pairs[node - self.leaves].tolist()[::-1]
        return np.array(found)

    def cut(self, count: int) -> Ints:
        """The cluster of every node (2n − 1,), numbered from the left; −1 for nodes above the cut."""
        kept = 2 * self.leaves - count
        top = np.arange(2 * self.leaves - 1)
        for node in range(kept - 1, self.leaves - 1, -1):
            top[self.pairs[node - self.leaves]] = top[node]
        number = {node: at for at, node in enumerate(dict.fromkeys(top[self.order()].tolist()))}
        return np.array([number.get(node, -1) for node in top.tolist()])


def ward(points: Floats, mass: Floats, progress: Progress = no_progress) -> Tree:
    """The tree of `points` (n, k) with `mass` (n,), in which each merge has the least of the `ward_losses`.

    It follows chains of nearest neighbours, which needs no table of distances.
    """
    centres = points.copy()
    mass = mass.copy()
    alive = np.ones(len(points), bool)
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
        other = chain[-2]
        del chain[-2:]
        merges.append((float(loss[other]), other, last))
        centres[other] += (centres[last] - centres[other]) * mass[last] / (mass[other] + mass[last])
        mass[other] += mass[last]
        alive[last] = False
    return _numbered(sorted(merges, key=lambda merge: merge[0]), len(points))


def _numbered(merges: list[tuple[float, int, int]], leaves: int) -> Tree:
    parent = list(range(2 * leaves - 1))
    pairs = []

    def top(node: int) -> int:
        while parent[node] != node:
            parent[node] = parent[parent[node]]
            node = parent[node]
        return node

    for at, (_, first, second) in enumerate(merges):
        left, right = sorted((top(first), top(second)))
        pairs.append((left, right))
        parent[left] = parent[right] = leaves + at
    return Tree(np.array(pairs, int).reshape(-1, 2), np.array([merge[0] for merge in merges]))


def ward_losses(points: Floats, mass: Floats) -> tuple[Ints, Ints, Floats]:
    """Every pair i < j of `points` (n, k), and the inertia that merging it loses: d² m_i m_j / (m_i + m_j).

    All three are (n(n − 1)/2,). Points that coincide already have nothing to merge, and get infinity.
    """
    first, second = np.triu_indices(len(points), 1)
    lengths = (points**2).sum(axis=1)
    squares = squared_distances(points, points)[first, second]
    losses = squares * mass[first] * mass[second] / (mass[first] + mass[second])
    losses[squares <= 1e-12 * lengths.max()] = np.inf
    return first, second, losses


def centroids(points: Floats, mass: Floats, groups: Ints, count: int) -> tuple[Floats, Floats]:
    """The centres (count, k) and masses (count,) of the `groups` (n,) of `points` (n, k)."""
    totals = group_sums(groups, mass, count)
    sums = np.column_stack([np.bincount(groups, mass * axis, count) for axis in points.T])
    return ratio(sums, totals[:, None], 0), totals


def k_means(points: Floats, mass: Floats, count: int, progress: Progress = no_progress) -> Ints:
    """The group (n,) of each of the `points` (n, k) with `mass` (n,), among at most `count` groups.

    A few rounds of Lloyd's algorithm from a seeded start: enough to thin a cloud out before Ward's method.
    """
    centres = _distinct_sample(points, count)
    groups: Ints = np.zeros(len(points), np.intp)
    for step in range(_K_MEANS_ROUNDS):
        # The nearest centre c to a point x has the largest x·c − ‖c‖²/2.
        half_lengths = (centres**2).sum(axis=1) / 2
        for first in range(0, len(points), _POINTS_AT_ONCE):
            progress((step + first / len(points)) / _K_MEANS_ROUNDS)
            part = slice(first, first + _POINTS_AT_ONCE)
            groups[part] = (points[part] @ centres.T - half_lengths).argmax(axis=1)
        centres, totals = centroids(points, mass, groups, len(centres))
        is_used = totals > 0
        centres = centres[is_used]
        groups = (np.cumsum(is_used) - 1)[groups]
    return groups


def _distinct_sample(points: Floats, count: int) -> Floats:
    drawn = np.random.default_rng(0).choice(len(points), min(20 * count, len(points)), replace=False)
    _, first_seen = np.unique(points[drawn], axis=0, return_index=True)
    return points[drawn[np.sort(first_seen)[:count]]]


def within_inertias(tree: Tree) -> Floats:
    """(n,): the inertia within the clusters when the tree is cut into 1, 2… n."""
    return np.append(np.cumsum(tree.heights)[::-1], 0)


def suggested_count(tree: Tree) -> int:
    """The cut that leaves the least of the inertia within clusters, relative to the cut before it.

    That is the rule of Husson, Josse & Pagès, among 3 to 10. The first split gains most in almost any cloud,
    so 2 is suggested only where it gains more than a cloud without clusters can.
    """
    within = within_inertias(tree)
    most = min(_MOST_SUGGESTED, tree.leaves // 2)
    if most < 3:
        return 2
    is_divisible = within[: most - 1] > 1e-12 * within[0]
    left = ratio(within[1:most], np.where(is_divisible, within[: most - 1], 0), np.inf)
    if left[0] >= _LEFT_BY_HALVING:
        left[0] = np.inf
    return 2 + int(left.argmin())


def squared_distances(points: Floats, centres: Floats) -> Floats:
    """(n, c), from `points` (n, k) to `centres` (c, k)."""
    lengths = np.einsum("ij,ij->i", points, points)
    return np.maximum(lengths[:, None] - 2 * points @ centres.T + (centres**2).sum(axis=1), 0)


def consolidated(points: Floats, mass: Floats, groups: Ints, progress: Progress = no_progress) -> Ints:
    """The `groups` (n,) of `points` (n, k) after k-means from their centres. None is left empty."""
    count = int(groups.max()) + 1
    for step in range(_MOST_ROUNDS):
        progress(step / _MOST_ROUNDS)
        nearest = squared_distances(points, centroids(points, mass, groups, count)[0]).argmin(axis=1)
        if (nearest == groups).all() or not np.bincount(nearest, minlength=count).all():
            break
        groups = nearest
    return _transferred(points, mass, groups, progress) if len(points) <= _MOST_TRANSFERRED else groups


def _transferred(points: Floats, mass: Floats, groups: Ints, progress: Progress) -> Ints:
    """Hartigan's step: move one point at a time, centres and all, while that lowers the inertia within."""
    count = int(groups.max()) + 1
    groups = groups.copy()
    everyone = np.arange(len(points))
    least_gain = 1e-12 * float(mass @ (points**2).sum(axis=1))
    for step in everyone:
        progress(step / len(points))
        centres, totals = centroids(points, mass, groups, count)
        squares = squared_distances(points, centres)
        joining = squares * totals / (totals + mass[:, None])
        joining[everyone, groups] = np.inf
        is_alone = np.bincount(groups)[groups] == 1
        remaining = np.where(is_alone, 0, totals[groups] - mass)
        leaving = ratio(squares[everyone, groups] * totals[groups], remaining, 0)
        gains = mass * (leaving - joining.min(axis=1))
        best = gains.argmax()
        if gains[best] <= least_gain:
            break
        groups[best] = joining[best].argmin()
    return groups
