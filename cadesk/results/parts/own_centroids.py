"""Where the categories would stand by their own cases, beside where the constraints put them."""

from dataclasses import replace
from functools import partial
from typing import Any, Self

from cadesk.base.messages import quoted
from cadesk.base.records import record
from cadesk.engine.arrays import Floats
from cadesk.results.result import Part, Result
from cadesk.results.sheet import Sheet, SheetMaker, column_sheet
from cadesk.tables.categories import Categories

DEPARTURE = "The mean squared distance of a variable’s own centroids from its constrained scores."
_NO_DEPARTURE = 1e-9


@record(kw_only=True)
class OwnCentroids(Part):
    """`centroids` is (categories, axes), and `departures` (variables, axes)."""

    centroids: Floats
    variables: Categories
    departures: Floats

    def on_kept_axes(self, result: Result) -> Floats:
        return self.departures[:, : result.dimensions].sum(axis=1)

    def sheets(self, result: Result) -> dict[str, SheetMaker]:
        return {
            "Own centroids": partial(self._of_categories, result),
            "Departures": partial(self._of_variables, result),
        }

    def json(self, result: Result) -> dict[str, Any]:
        kept = result.dimensions
        return {
            "columns": {"own_centroid": self.centroids[:, :kept]},
            "departures": {"labels": list(self.variables.labels), "values": self.departures[:, :kept]},
        }

    def summary(self, result: Result) -> list[str]:
        departures = self.on_kept_axes(result)
        if departures.max() - departures.min() < _NO_DEPARTURE:
            return []
        furthest = int(departures.argmax())
        return [
            f"{quoted(self.variables.labels[furthest])} departs most from the constrained scores: "
            f"{departures[furthest]:.3f} on the axes kept, against a mean of {departures.mean():.3f}."
        ]

    def flipped(self, signs: Floats) -> Self:
        return replace(self, centroids=self.centroids * signs)

    def _of_categories(self, result: Result) -> Sheet:
        points = result.points["columns"]
        columns = {}
        for axis in range(result.dimensions):
            columns[f"Constrained {axis + 1}"] = (points.principal[:, axis], 3)
            columns[f"Own centroid {axis + 1}"] = (self.centroids[:, axis], 3)
        categories = points.categories
        return column_sheet(
            points.title,
            categories.labels,
            columns,
            keys=categories.keys,
            row_parts=categories.parts,
            caption="A category’s own centroid is the mean standard score of the cases that chose it.",
        )

    def _of_variables(self, result: Result) -> Sheet:
        columns = {f"Axis {axis + 1}": (self.departures[:, axis], 3) for axis in range(result.dimensions)}
        if result.dimensions > 1:
            columns["Together"] = (self.on_kept_axes(result), 3)
        return column_sheet(
            "Variable", self.variables.labels, columns, keys=self.variables.keys, caption=DEPARTURE
        )
