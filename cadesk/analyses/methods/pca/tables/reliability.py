"""Cronbach's alpha of the scales that a researcher would add up from the variables."""

from functools import partial
from typing import Any

import numpy as np

from cadesk.analyses.methods.pca.tables.sorted_loadings import SMALL_LOADING, standardised_loadings
from cadesk.base.messages import joined
from cadesk.base.records import record
from cadesk.engine.arrays import Floats, Ints
from cadesk.engine.measurements.pca import as_correlations
from cadesk.engine.measurements.reliability import ScaleReliability, scale_reliability
from cadesk.results.parts.item_scale import RELIABILITY
from cadesk.results.result import Part, Result
from cadesk.results.sheet import Sheet, SheetMaker
from cadesk.tables.categories import Categories

_CAPTION = (
    "Cronbach’s alpha of the sum of each scale’s items: 0.7 is usually enough. "
    "For items in different units, read the standardised one."
)


@record(kw_only=True)
class Scale:
    """`signs` are −1 for the items that enter reversed."""

    name: str
    items: Categories
    signs: Floats
    raw: ScaleReliability
    standardised: ScaleReliability


@record
class Reliability(Part):
    """`covariances` (variables, variables) are in the variables' own units."""

    covariances: Floats

    def sheets(self, result: Result) -> dict[str, SheetMaker]:
        return {RELIABILITY: partial(self._sheet, result)}

    def json(self, result: Result) -> dict[str, Any]:
        scales = [
            {
                "name": scale.name,
                "labels": list(scale.items.labels),
                "reversed": list(scale.items.take(scale.signs < 0).labels),
                "alpha": scale.raw.alpha,
                "standardised_alpha": scale.standardised.alpha,
                "alpha_without": scale.raw.without,
                "rest_correlation": scale.raw.rest_correlations,
            }
            for scale in self.scales(result)
        ]
        return {"reliability": {scale.pop("name"): scale for scale in scales}}

    def summary(self, result: Result) -> list[str]:
        """Only where rotating shows that scales are sought."""
        scales = self.scales(result)[1:]
        if not scales:
            return []
        alphas = [
            f"{scale.standardised.alpha:.2f} for the {len(scale.items)} items of {scale.name.lower()}"
            for scale in scales
        ]
        return [f"Added up as scales, the variables have a standardised alpha of {joined(alphas)}."]

    def scales(self, result: Result) -> list[Scale]:
        """All variables; and after a rotation, those that load most on each axis."""
        variables = result.points["columns"]
        everyone = np.arange(len(variables.categories))
        scales = [self._scale("All variables", variables.categories, everyone, variables.principal[:, 0])]
        if result.shown is result:
            return scales
        loadings = standardised_loadings(result)
        sizes = np.abs(loadings)
        for axis in range(result.dimensions):
            items = np.flatnonzero((sizes.argmax(axis=1) == axis) & (sizes[:, axis] >= SMALL_LOADING))
            if len(items) > 1:
                name = f"{result.shown.words.axis} {axis + 1}"
                scales.append(self._scale(name, variables.categories, items, loadings[:, axis]))
        return scales

    def _scale(self, name: str, variables: Categories, items: Ints, loadings: Floats) -> Scale:
        """The smaller group of items is the one reversed, whichever way the axis points."""
        signs = np.where(loadings[items] < 0, -1.0, 1.0)
        signs *= np.sign(signs.sum()) or signs[np.abs(loadings[items]).argmax()]
        covariances = self.covariances[np.ix_(items, items)] * np.outer(signs, signs)
        return Scale(
            name=name,
            items=variables.take(items),
            signs=signs,
            raw=scale_reliability(covariances),
            standardised=scale_reliability(as_correlations(covariances)),
        )

    def _sheet(self, result: Result) -> Sheet:
        parts: list[tuple[str, ...]] = []
        keys: list[str] = []
        blocks = []
        for scale in self.scales(result):
            parts.append((scale.name, "Whole scale"))
            for label, sign in zip(scale.items.labels, scale.signs, strict=True):
                parts.append((scale.name, f"Without {label} (reversed)" if sign < 0 else f"Without {label}"))
            keys += ["", *scale.items.keys]
            whole = [scale.raw.alpha, scale.standardised.alpha, np.nan]
            each = [scale.raw.without, scale.standardised.without, scale.raw.rest_correlations]
            blocks.append(np.column_stack([whole, each]).T)
        return Sheet(
            "Scale",
            [": ".join(part) for part in parts],
            ["Alpha", "Standardised", "Item–rest r"],
            np.vstack(blocks),
            keys=keys,
            caption=_CAPTION,
            row_parts=parts,
        )
