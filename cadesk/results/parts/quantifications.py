"""The scores that the categories were given, and what each variable gains by them."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, Literal

import numpy as np

from cadesk.base.messages import joined, quoted
from cadesk.base.records import record
from cadesk.engine.arrays import Floats, Mask
from cadesk.results.points import Points
from cadesk.results.result import Part, Result
from cadesk.results.sheet import Sheet, SheetMaker, column_sheet
from cadesk.tables.categories import Categories

Level = Literal["numeric", "ordinal", "nominal", "multiple"]
LEVEL_TITLES: dict[Level, str] = {
    "numeric": "Numeric",
    "ordinal": "Ordinal",
    "nominal": "Nominal",
    "multiple": "Category points",
}
CATEGORY_SCORES = "Category scores"
VARIANCE_HELD = "Variance by variable"
NOTABLE_GAIN = 0.03  # of a variable's variance
_NAMED_GAINS = 3


@record(kw_only=True)
class Quantifications(Part):
    """`fits` (variables, axes) are squared loadings or correlation ratios, and parts of the `variances`.

    `linear_fits` are their sums over the axes kept when all `scores` are the `linear` ones. The scores are by
    category, and NaN where it has a point of its own. Variables on one scale share their `scores`, and each
    is then `standardised` by itself. `transformed` gives, by variable, the score of each row of the table.
    """

    variables: Categories
    levels: Sequence[Level]
    fits: Floats
    linear_fits: Floats
    variances: Floats
    categories: Categories
    shares: Floats
    scores: Floats
    standardised: Floats
    linear: Floats
    transformed: Callable[[], dict[str, Floats]]

    @property
    def has_score(self) -> Mask:
        """Which categories are those of an ordinal or a nominal variable."""
        return ~np.isnan(self.scores)

    @property
    def is_transformed(self) -> Mask:
        """Which variables are ordinal or nominal."""
        return np.isin(self.levels, ("ordinal", "nominal"))

    def held(self, kept: int) -> tuple[Floats, Floats]:
        """The share of each variable's variance on the axes kept, and the same under linear scores."""
        return self.fits[:, :kept].sum(axis=1) / self.variances, self.linear_fits / self.variances

    def positions(self, result: Result) -> Floats:
        """The categories among the standard scores of the cases: along their variable's arrow, or free."""
        variables = result.points["columns"]
        index = variables.categories.index
        positions = np.empty((len(self.categories), result.axis_count))
        lines = [index[owner] for owner in self.categories.take(self.has_score).owners]
        positions[self.has_score] = self.standardised[self.has_score, None] * variables.principal[lines]
        if not self.has_score.all():
            positions[~self.has_score] = result.points["categories"].standard
        return positions

    def sheets(self, result: Result) -> dict[str, SheetMaker]:
        sheets: dict[str, SheetMaker] = {}
        if self.has_score.any():
            sheets[CATEGORY_SCORES] = partial(self._scores_sheet, result)
        if len(self.categories):
            sheets[VARIANCE_HELD] = partial(self._variance_sheet, result.dimensions)
        return sheets

    def json(self, result: Result) -> dict[str, Any]:
        held, linear = self.held(result.dimensions)
        fields: dict[str, Any] = {
            "levels": dict(zip(self.variables.labels, self.levels, strict=True)),
            "variables": {
                "labels": list(self.variables.labels),
                "fit": self.fits[:, : result.dimensions],
                "held": held,
                "held_linear": linear,
            },
        }
        if self.has_score.any():
            labels = self.categories.take(self.has_score).labels
            fields["quantifications"] = {"labels": list(labels), "scores": self.scores[self.has_score]}
        return fields

    def summary(self, result: Result) -> list[str]:
        if not self.is_transformed.any() or not result.geometry.axes_add_up:
            return []
        held, linear = self.held(result.dimensions)
        gains = np.where(self.is_transformed, held - linear, 0)
        leading = [at for at in np.argsort(-gains)[:_NAMED_GAINS] if gains[at] >= NOTABLE_GAIN]
        if not leading:
            return ["No variable gains much from the scores of its categories: plain numbers serve as well."]
        named = joined(
            f"{quoted(self.variables.labels[at])} (from {linear[at]:.0%} to {held[at]:.0%})" for at in leading
        )
        return [f"Scoring the categories most raises what the axes hold of {named}."]

    def _scores_sheet(self, result: Result) -> Sheet:
        chosen = self.has_score
        categories = self.categories.take(chosen)
        columns = {
            "% of cases": (100 * self.shares[chosen], 1),
            "Score": (self.scores[chosen], 3),
            "Plain score": (self.linear[chosen], 3),
        }
        for axis, places in enumerate(self.positions(result)[chosen].T[: result.dimensions], 1):
            columns[f"Position {axis}"] = (places, 3)
        return column_sheet(
            "Category",
            categories.labels,
            columns,
            keys=categories.keys,
            row_parts=categories.parts,
            caption="Plain scores are the numbers, or 1, 2, 3…. Both kinds have mean 0 and variance 1.",
        )

    def _variance_sheet(self, kept: int) -> Sheet:
        held, linear = self.held(kept)
        columns = {f"Axis {axis + 1}": (self.fits[:, axis], 3) for axis in range(kept)}
        columns["% held"] = (100 * held, 1)
        if self.is_transformed.any():
            columns["% with plain scores"] = (100 * linear, 1)
            columns["Gain"] = (100 * (held - linear), 1)
        labels = [
            f"{label} ({LEVEL_TITLES[level].lower()})"
            for label, level in zip(self.variables.labels, self.levels, strict=True)
        ]
        caption = "Squared loadings; for a variable with category points, correlation ratios."
        return column_sheet("Variable", labels, columns, keys=self.variables.keys, caption=caption)


def scored_categories(result: Result) -> Points:
    """What constraints act on: a category's one score on every axis, or its own point."""
    part = result.required(Quantifications)
    positions = part.positions(result)
    return Points(
        title="Categories",
        side=1,
        role="active",
        categories=part.categories,
        standard=np.where(part.has_score[:, None], part.scores[:, None], positions),
        principal=positions[:, : result.dimensions],
        mass=part.shares / len(part.variables),
    )
