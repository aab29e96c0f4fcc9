"""Clusters of points, and what is typical of each."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any, ClassVar

import numpy as np

from cadesk.base.messages import joined
from cadesk.base.records import record
from cadesk.engine.arrays import Floats, Ints, group_sums
from cadesk.engine.describing.clustering import Tree, centroids
from cadesk.results.parts.case_data import CaseData
from cadesk.results.parts.groups import Grouping
from cadesk.results.points import Points, SheetColumns
from cadesk.results.profiles import LEAST_TEST_VALUE, Profiles
from cadesk.results.result import Part, Result, Section
from cadesk.results.sheet import AUTO_DIGITS, Sheet, SheetMaker, column_sheet
from cadesk.tables.categories import Categories

CENTRES = "Cluster centres"
MEMBERS = "Clusters"
PROFILES = "Cluster profiles"
SIDE_BY_SIDE = "Clusters side by side"
TYPICAL = "Typical members"
MAX_TYPICAL = 5


@record(kw_only=True)
class Clusters(Part):
    """`codes` gives the cluster of each active point of `side`, and `distances` its own from the centre.

    `leaves` names the tree's leaves, and has no keys where they are groups of many points. `between` is the
    share of the inertia that lies between the clusters. `moved` counts the points that k-means moved, if it
    ran. `given_names` are the user's, with “” for none.
    """

    section: ClassVar[Section] = Section.CLUSTERS
    tree: Tree
    count: int
    suggested: int
    leaves: Categories
    side: int
    codes: Ints
    distances: Floats
    between: float
    moved: int | None
    profiles: Profiles | None
    given_names: tuple[str, ...] = ()

    @property
    def names(self) -> list[str]:
        given = self.given_names or ("",) * self.count
        return [name or f"Cluster {at + 1}" for at, name in enumerate(given)]

    @property
    def grouping(self) -> Grouping:
        keys = [f"cluster {at + 1}" for at in range(self.count)]
        return Grouping(
            title="Clusters", side=self.side, keys=keys, labels=self.names, codes=lambda: self.codes
        )

    def points(self, result: Result) -> Points:
        points = result.side(self.side)
        assert points is not None
        return points

    def typical(self, cluster: int) -> Ints:
        """The positions of the members nearest to its centre."""
        members = np.flatnonzero(self.codes == cluster)
        return members[np.argsort(self.distances[members], kind="stable")[:MAX_TYPICAL]]

    def shares(self, result: Result) -> Floats:
        """Each one's share of the mass; or of the cases, whose masses are less where answers are missing."""
        points = self.points(result)
        mass = points.weights if points.mass is None else points.mass
        if data := self._cases(result):
            mass = data.weights
        assert mass is not None
        return group_sums(self.codes, mass) / mass.sum()

    def is_weighted(self, result: Result) -> bool:
        data = self._cases(result)
        return data is not None and bool(data.weights.min() < data.weights.max())

    def _cases(self, result: Result) -> CaseData | None:
        return result.part(CaseData) if self.side == 0 else None

    def named(self, result: Result, names: Mapping[str, str]) -> "Clusters":
        """`names` is by the key of a member, so that a name follows its cluster when the numbers change."""
        given: list[list[str]] = [[] for _ in range(self.count)]
        for key, cluster in self._clusters_of(result, names).items():
            given[cluster].append(names[key])
        return replace(self, given_names=tuple(" + ".join(own) for own in given))

    def renaming(self, result: Result, names: Mapping[str, str], cluster: int, name: str) -> dict[str, str]:
        """`names` with this cluster's changed, or removed by “”."""
        holders = self._clusters_of(result, names)
        others = {key: text for key, text in names.items() if holders.get(key) != cluster}
        anchor = self.points(result).categories.keys[int(self.typical(cluster)[0])]
        return others | {anchor: name} if name else others

    def _clusters_of(self, result: Result, names: Mapping[str, str]) -> dict[str, int]:
        categories = self.points(result).categories
        positions = np.flatnonzero(categories.mask(names)).tolist()
        return {categories.keys[at]: int(self.codes[at]) for at in positions}

    def sheets(self, result: Result) -> dict[str, SheetMaker]:
        sheets: dict[str, SheetMaker] = {CENTRES: partial(self._centres, result)}
        if self.profiles:
            sheets[PROFILES] = partial(self._notable_traits, self.profiles)
            sheets[SIDE_BY_SIDE] = partial(self._all_traits, result, self.profiles)
        return sheets | {TYPICAL: partial(self._typical, result), MEMBERS: partial(self._members, result)}

    def json(self, result: Result) -> dict[str, Any]:
        labels = self.points(result).categories.labels
        fields: dict[str, Any] = {
            "cluster": self.codes + 1,
            "heights": self.tree.heights,
            "suggested": self.suggested,
            "names": self.names,
            "typical": [[labels[at] for at in self.typical(one).tolist()] for one in range(self.count)],
        }
        if profiles := self.profiles:
            fields["profiles"] = {
                "labels": list(profiles.labels),
                "inside": profiles.contrast.inside.T,
                "overall": profiles.contrast.overall.T,
                "test_value": profiles.contrast.test_values.T,
            }
        return {"clusters": fields}

    def _centres(self, result: Result) -> Sheet:
        points = self.points(result.shown)
        assert points.weights is not None
        centres, _ = centroids(
            points.principal[:, : result.dimensions], points.weights, self.codes, self.count
        )
        heading = "% of cases" if self._cases(result) else "% of mass"
        columns = {"Size": (np.bincount(self.codes), 0), heading: (100 * self.shares(result), 1)}
        columns |= {f"{result.shown.words.axis} {at + 1}": (values, 3) for at, values in enumerate(centres.T)}
        return column_sheet("Cluster", self.names, columns)

    def _members(self, result: Result) -> Sheet:
        points = self.points(result)
        columns = {"Cluster": (self.codes + 1, 0)}
        return column_sheet(points.title, points.categories.labels, columns, keys=points.categories.keys)

    def _typical(self, result: Result) -> Sheet:
        positions = np.concatenate([self.typical(cluster) for cluster in range(self.count)])
        members = self.points(result).categories.take(positions)
        return self._by_cluster(
            self.codes[positions],
            members,
            {"Distance to centre": (self.distances[positions], 3)},
            corner="Member",
            caption="The members nearest to the centre of each cluster.",
        )

    def _notable_traits(self, profiles: Profiles) -> Sheet:
        notable = [profiles.notable(cluster, LEAST_TEST_VALUE) for cluster in range(self.count)]
        clusters = np.repeat(np.arange(self.count), [len(own) for own in notable])
        traits = np.concatenate(notable)
        is_share = profiles.is_share[traits]
        inside = profiles.contrast.inside[clusters, traits]
        overall = profiles.contrast.overall[clusters, traits]
        columns: SheetColumns = {}
        if profiles.is_share.any():
            columns["% in cluster"] = (np.where(is_share, 100 * inside, np.nan), 1)
            columns[f"% {profiles.reference}"] = (np.where(is_share, 100 * overall, np.nan), 1)
        caption = "What each cluster has most and least of. These data allow no test."
        if profiles.is_tested:
            columns["Test value"] = (profiles.contrast.test_values[clusters, traits], 2)
            caption = (
                "Test values beyond ±1.96. For what the clusters were made from, they only rank, "
                "and are no test."
            )
        if not profiles.is_share.all():
            columns["Mean in cluster"] = (np.where(is_share, np.nan, inside), AUTO_DIGITS)
            columns["Mean overall"] = (np.where(is_share, np.nan, overall), AUTO_DIGITS)
        named = Categories(profiles.keys, profiles.labels).take(traits)
        return self._by_cluster(clusters, named, columns, corner="Trait", caption=caption)

    def _all_traits(self, result: Result, profiles: Profiles) -> Sheet:
        contrast = profiles.contrast
        values = contrast.inside.T
        headings = self.names
        if profiles.reference == "overall":
            values = np.column_stack([values, contrast.overall[0]])
            headings.append("Overall")
        labels = [
            label if is_share else f"{label} (mean)"
            for label, is_share in zip(profiles.labels, profiles.is_share, strict=True)
        ]
        caption = "Percentages of each cluster, unless marked as means."
        if self._cases(result):
            sizes = joined((f"{size:,}" for size in np.bincount(self.codes)), self.count)
            caption += f" They rest on {sizes} cases{', weighted' if self.is_weighted(result) else ''}."
        return Sheet(
            "Trait",
            labels,
            headings,
            values * np.where(profiles.is_share, 100, 1)[:, None],
            digits=1,
            keys=profiles.keys,
            caption=caption,
            row_digits={labels[at]: AUTO_DIGITS for at in np.flatnonzero(~profiles.is_share)},
        )

    def _by_cluster(
        self, clusters: Ints, lines: Categories, columns: SheetColumns, *, corner: str, caption: str
    ) -> Sheet:
        names = self.names
        parts = [(names[cluster], label) for cluster, label in zip(clusters, lines.labels, strict=True)]
        labels = [": ".join(part) for part in parts]
        return column_sheet(corner, labels, columns, keys=lines.keys, row_parts=parts, caption=caption)
