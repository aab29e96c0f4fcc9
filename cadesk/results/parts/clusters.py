"""Clusters of points, and what is typical of each."""

from dataclasses import dataclass
from functools import partial
from typing import Any, ClassVar

import numpy as np

from cadesk.base.messages import counted, listed
from cadesk.engine.arrays import Floats, Ints, group_sums, ratio
from cadesk.engine.clustering import Tree, centroids
from cadesk.results.parts.groups import CLUSTERS, Grouping, groupings
from cadesk.results.points import Points
from cadesk.results.result import Part, Result, Section
from cadesk.results.sheet import Sheet, SheetMaker, column_sheet
from cadesk.tables.categories import Categories

MAX_TYPICAL = 5


@dataclass(frozen=True, kw_only=True)
class Clusters(Part):
    """`codes` gives the cluster of each active point of `side`.

    `leaves` names the tree's leaves, and has no keys where they are groups of many points.
    """

    section: ClassVar[Section] = Section.CLUSTERS
    tree: Tree
    count: int
    leaves: Categories
    side: int
    codes: Ints

    @property
    def names(self) -> list[str]:
        return [f"Cluster {at + 1}" for at in range(self.count)]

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

    def sheets(self, result: Result) -> dict[str, SheetMaker]:
        return {"Cluster centres": partial(self._centres, result), "Clusters": partial(self._members, result)}

    def json(self, result: Result) -> dict[str, Any]:
        return {"clusters": {"cluster": self.codes + 1, "heights": self.tree.heights}}

    def summary(self, result: Result) -> list[str]:
        if not result.geometry.scalings:
            return []
        heights = self.tree.heights
        between = 100 * heights[len(heights) - self.count + 1 :].sum() / heights.sum()
        lines = [f"The {self.count} clusters hold {between:.0f}% of the inertia that the tree divides."]
        points = self.points(result)
        if points.are_cases:
            return lines + self._typical_answers(result)
        for at, name in enumerate(self.names):
            lines.append(f"{name}: {listed(points.categories.take(self.codes == at).labels)}.")
        return lines

    def _centres(self, result: Result) -> Sheet:
        points = self.points(result)
        assert points.weights is not None
        centres, mass = centroids(
            points.principal[:, : result.dimensions], points.weights, self.codes, self.count
        )
        if points.mass is not None:
            mass = group_sums(self.codes, points.mass)
        columns = {"Size": (np.bincount(self.codes), 0), "% of mass": (100 * mass / mass.sum(), 1)}
        columns |= {f"Axis {axis + 1}": (values, 3) for axis, values in enumerate(centres.T)}
        caption = "The summary in plain words says what is typical of each."
        return column_sheet("Cluster", self.names, columns, caption=caption)

    def _members(self, result: Result) -> Sheet:
        points = self.points(result)
        columns = {"Cluster": (self.codes + 1, 0)}
        return column_sheet(points.title, points.categories.labels, columns, keys=points.categories.keys)

    def _typical_answers(self, result: Result) -> list[str]:
        answers, excesses = self._excesses(result)
        # Among many answers, some pass 2 by chance.
        limit = max(2, np.sqrt(2 * np.log(max(excesses.size, 1))))
        lines = []
        for name, size, excess in zip(self.names, np.bincount(self.codes), excesses, strict=True):
            leading = np.argsort(-excess, kind="stable")[:MAX_TYPICAL]
            typical = [answers[at] for at in leading if excess[at] > limit]
            if typical:
                lines.append(f"{name}, of {counted(int(size), 'case')}, stands out for {listed(typical)}.")
        return lines

    def _excesses(self, result: Result) -> tuple[list[str], Floats]:
        """Every answer, and the standardised residual (clusters, answers) of its count in each cluster."""
        cases = self.points(result)
        assert cases.mass is not None
        weights = cases.mass * (cases.effective_size or len(self.codes))
        answers = []
        tables: list[Floats] = [np.zeros((self.count, 0))]
        for key, variable in groupings(result).items():
            if key == CLUSTERS or variable.is_derived:
                continue
            width = len(variable.labels) + 1  # the first is for no answer
            cells = np.bincount(self.codes * width + variable.codes() + 1, weights, self.count * width)
            counts = cells.reshape(self.count, width)[:, 1:]
            expected = ratio(np.outer(counts.sum(axis=1), counts.sum(axis=0)), counts.sum(), 0)
            tables.append(ratio(counts - expected, np.sqrt(expected), 0))
            answers += [f"{variable.title}={label}" for label in variable.labels]
        return answers, np.hstack(tables)
