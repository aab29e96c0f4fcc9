"""The sets of points in a result: positions, loadings, or the scores of a scale."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, Literal, Self

import numpy as np

from cadesk.base.records import record
from cadesk.engine.arrays import Floats, Ints, Mask
from cadesk.engine.transition import Placement
from cadesk.results.sheet import AUTO_DIGITS, Sheet, column_sheet
from cadesk.tables.categories import Categories

MAX_NAMED_CASES = 200
SIDE_NAMES = ("rows", "columns")

PointRole = Literal["active", "supplementary", "projected", "arrow", "centroid"]
# By heading: the numbers, and how many digits to show.
SheetColumns = dict[str, tuple[Floats, int]]


@record(kw_only=True)
class Points:
    """Positions on the axes. `side` is 0 for rows and 1 for columns; coordinates are (points, axes).

    `mass` is each point's share of the data. `metric` holds the weights under which the standard coordinates
    have a sum of squares of 1, where those are not the masses. `are_cases` marks a crowd that is not read one
    by one.
    """

    title: str
    side: int
    role: PointRole
    categories: Categories
    standard: Floats
    principal: Floats
    mass: Floats | None = None
    metric: Floats | None = None
    squared_distance: Floats | None = None
    centred: bool = True
    are_cases: bool = False
    table_rows: Ints | None = None
    effective_size: float | None = None  # of cases
    shares: Floats | None = None  # contributions, where the coordinates do not give them
    adjusted_cos2: Floats | None = None  # where the inertias follow another convention than the coordinates
    test_factor: Floats | None = None  # times its cases’ mean standard score, a category’s test value
    spread: Floats | None = None  # (points, k, k): the covariances of their confidence regions
    stress_shares: Floats | None = None

    @property
    def weights(self) -> Floats | None:
        """Those of the metric. Only active points have any."""
        return self.mass if self.metric is None else self.metric

    @property
    def contribution(self) -> Floats | None:
        if self.shares is not None or self.weights is None:
            return self.shares
        return self.weights[:, None] * self.standard**2

    @property
    def cos2(self) -> Floats | None:
        if self.squared_distance is None:
            return None
        # A point at the centre has no direction; its ratio would be rounding error over rounding error.
        distance = np.where(self.squared_distance > 1e-24, self.squared_distance, np.nan)
        return self.principal**2 / distance[:, None]

    @property
    def judged_cos2(self) -> Floats | None:
        """The cos² that goes with the percentages shown, by which a point's quality is judged."""
        return self.cos2 if self.adjusted_cos2 is None else self.adjusted_cos2

    @property
    def test_values(self) -> Floats | None:
        if self.test_factor is None:
            return None
        return (self.principal if self.side else self.standard) * self.test_factor

    @property
    def scores(self) -> Floats:
        """What two solutions are compared by, side by side."""
        return self.standard

    @property
    def usable_scores(self) -> Floats:
        """What is added to the data."""
        return self.principal

    def signed(self, signs: Floats) -> Self:
        spread = self.spread
        if spread is not None:
            own_signs = signs[: spread.shape[1]]
            spread = spread * np.outer(own_signs, own_signs)
        return replace(self, standard=self.standard * signs, principal=self.principal * signs, spread=spread)

    def json(self, kept: int) -> dict[str, Any]:
        per_axis = {
            "standard": self.standard,
            "principal": None if self.role == "arrow" else self.principal,
            "contribution": self.contribution,
            "cos2": self.cos2,
            "adjusted_cos2": self.adjusted_cos2,
            "test_value": self.test_values,
        }
        fields: dict[str, Any] = {"labels": list(self.categories.labels)}
        fields |= _known({"mass": self.mass, "bootstrap_covariance": self.spread})
        return fields | {name: values[:, :kept] for name, values in _known(per_axis).items()}

    def sheet(self, kept: int) -> Sheet:
        categories = self.categories
        return column_sheet(
            self.title,
            categories.labels,
            self._columns(kept),
            keys=categories.keys,
            row_parts=categories.parts,
        )

    def _columns(self, kept: int) -> SheetColumns:
        columns = self._sizes()
        cos2 = self.judged_cos2
        if cos2 is not None:
            columns["Quality"] = (cos2[:, :kept].sum(axis=1), 3)
        if self.stress_shares is not None:
            columns["% of stress"] = (100 * self.stress_shares, 1)
        measures = {"Contribution": self.contribution, "cos²": self.cos2, "Adjusted cos²": self.adjusted_cos2}
        for title, values in _known(self._coordinates() | measures).items():
            columns |= _by_axis(title, values[:, :kept], 3)
        test_values = self.test_values
        if test_values is not None:
            columns |= _by_axis("Test value", test_values[:, :kept], 2)
        if self.spread is not None:
            variances = self.spread.diagonal(axis1=1, axis2=2)
            columns |= _by_axis("Bootstrap SD", np.sqrt(variances[:, :kept]), 3)
        return columns

    def _sizes(self) -> SheetColumns:
        columns = {}
        if self.mass is not None:
            columns["Mass"] = (self.mass, 3 if self.mass.max() > 0.01 else AUTO_DIGITS)
        if self.squared_distance is not None:
            columns["Distance"] = (np.sqrt(self.squared_distance), 3)
        if self.squared_distance is not None and self.weights is not None:
            columns["Inertia"] = (self.weights * self.squared_distance, 5)
        return columns

    def _coordinates(self) -> dict[str, Floats | None]:
        if self.role == "arrow":
            return {"Correlation with axis": self.standard}
        return {"Standard": self.standard, "Principal": self.principal}


@record(kw_only=True)
class Loadings(Points):
    """Variables: `standard` holds eigenvectors, `principal` loadings, and `squared_distance` variances.

    A line that stands for a category, which has a point of its own, is not one that `is_drawn` on a map.
    """

    is_drawn: Mask | None = None

    @property
    def scores(self) -> Floats:
        return self.principal

    def json(self, kept: int) -> dict[str, Any]:
        # A variable has no mass, but the public field has always held its weight of 1.
        return super().json(kept) | _known({"mass": self.metric, "loadings": self.principal[:, :kept]})

    def _sizes(self) -> SheetColumns:
        return {} if self.squared_distance is None else {"SD": (np.sqrt(self.squared_distance), 3)}

    def _coordinates(self) -> dict[str, Floats | None]:
        return {"Loading": self.principal}


@record(kw_only=True)
class Scores(Points):
    """Stages or subjects on a scale, with the raw scores as both kinds of coordinate.

    `intervals` (points, components, 4) has the 95% bounds of the raw scores, then of the `rescaled` ones.
    """

    rescaled: Floats  # on 0 to 100
    disagreement: Floats | None = None
    intervals: Floats | None = None

    @property
    def usable_scores(self) -> Floats:
        return self.rescaled

    def signed(self, signs: Floats) -> Self:
        """A scale runs the way that its stages do, and cannot be mirrored."""
        return self

    def bounds(self, is_raw: bool) -> tuple[Floats, Floats] | None:
        if self.intervals is None:
            return None
        first = 0 if is_raw else 2
        return self.intervals[:, :, first], self.intervals[:, :, first + 1]

    def json(self, kept: int) -> dict[str, Any]:
        fields: dict[str, Any] = {"labels": list(self.categories.labels)}
        return fields | _known({"mass": self.mass}) | self._fields()

    def _fields(self) -> dict[str, Floats]:
        fields = _known(
            {"scores": self.standard, "rescaled": self.rescaled, "disagreement": self.disagreement}
        )
        for name, is_raw in (("scores", True), ("rescaled", False)):
            if bounds := self.bounds(is_raw):
                fields[f"{name}_low"], fields[f"{name}_high"] = bounds
        return fields

    def _columns(self, kept: int) -> SheetColumns:
        columns: SheetColumns = {}
        for name, values in self._fields().items():
            title, digits = _SCORE_HEADINGS[name]
            if kept > 1:
                columns |= _by_axis(f"{title}, component", values[:, :kept], digits)
            else:
                columns[title] = (values[:, 0], digits)
        return columns


def placed_points(
    title: str, side: int, categories: Categories, placed: Placement, table_rows: Ints | None = None
) -> Points:
    return Points(
        title=title,
        side=side,
        role="supplementary",
        categories=categories,
        standard=placed.standard,
        principal=placed.principal,
        squared_distance=placed.squared_distance,
        table_rows=table_rows,
    )


_SCORE_HEADINGS = {
    "scores": ("Score", 3),
    "rescaled": ("On 0–100", 1),
    "disagreement": ("Disagreement", 4),
    "scores_low": ("Score, 2.5%", 3),
    "scores_high": ("Score, 97.5%", 3),
    "rescaled_low": ("On 0–100, 2.5%", 1),
    "rescaled_high": ("On 0–100, 97.5%", 1),
}


def _known(fields: Mapping[str, Floats | None]) -> dict[str, Floats]:
    return {name: values for name, values in fields.items() if values is not None}


def _by_axis(title: str, values: Floats, digits: int) -> SheetColumns:
    return {f"{title} {axis + 1}": (column, digits) for axis, column in enumerate(values.T)}
