"""How each set of variables sees the axes and the cases."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, Self

import numpy as np

from cadesk.base.messages import counted, joined
from cadesk.base.records import record
from cadesk.engine.arrays import Floats
from cadesk.results.result import Part, Result
from cadesk.results.sheet import Sheet, SheetMaker, column_sheet
from cadesk.tables.categories import Categories

SETS = "Sets"
PARTIAL_POINTS = "Partial points"
MAX_PARTIAL_CASES = 5000
_DESCRIBED_AXES = 3
# A set is said to have a part in an axis from this fraction of an equal share.
_NOTABLE = 0.5


@record(kw_only=True)
class VariableSets(Part):
    """Balanced sets have `weights`, and their `fits` (sets, axes) add up to the eigenvalues.

    For sets that are made to agree, a fit is the R² of the axis on the set.
    """

    names: Categories
    members: Sequence[Sequence[str]]
    weights: Floats | None
    fits: Floats
    unsigned_scores: Callable[[], Floats]
    signs: Floats

    @property
    def shares(self) -> Floats:
        """Each set's share (sets, axes) of each axis."""
        return self.fits / self.fits.sum(axis=0)

    def partial_scores(self) -> Floats:
        """(sets, cases, axes): where each set alone puts each case. Their mean is its standard score."""
        return self.unsigned_scores() * self.signs

    def flipped(self, signs: Floats) -> Self:
        return replace(self, signs=self.signs * signs)

    def sheets(self, result: Result) -> dict[str, SheetMaker]:
        sheets: dict[str, SheetMaker] = {SETS: partial(self._sheet, result.dimensions)}
        if _has_few_cases(result):
            sheets[PARTIAL_POINTS] = partial(self._partial_sheet, result)
        return sheets

    def json(self, result: Result) -> dict[str, Any]:
        kept = result.dimensions
        fields: dict[str, Any] = {
            "labels": list(self.names.labels),
            "fit": self.fits[:, :kept],
            "contribution": self.shares[:, :kept],
        }
        if self.weights is not None:
            fields["weight"] = self.weights
        found = {"sets": fields, "set_variables": [list(members) for members in self.members]}
        return found | {"partial_points": self._principal(result)} if _has_few_cases(result) else found

    def summary(self, result: Result) -> list[str]:
        common = []
        sentences = []
        for axis, shares in enumerate(self.shares.T[: min(result.dimensions, _DESCRIBED_AXES)], 1):
            notable = [at for at in np.argsort(-shares) if shares[at] >= _NOTABLE / len(shares)]
            if len(notable) == len(shares):
                common.append(f"axis {axis}")
            else:
                named = joined(f"{self.names.labels[at]} with {shares[at]:.0%}" for at in notable)
                sentences.append(f"Axis {axis} comes mainly from {counted(len(notable), 'set')}: {named}.")
        if common:
            sentences.insert(0, f"Every set has a part in {joined(common)}.")
        return [" ".join(sentences)]

    def _principal(self, result: Result) -> Floats:
        kept = result.dimensions
        return self.partial_scores()[:, :, :kept] * result.singular_values[:kept]

    def _sheet(self, kept: int) -> Sheet:
        columns: dict[str, tuple[Any, int]] = {"Variables": ([len(one) for one in self.members], 0)}
        measure = "R²"
        caption = "R² is the share of an axis that a set’s variables reproduce together."
        if self.weights is not None:
            columns["Weight"] = (self.weights, 3)
            measure = "Variance"
            caption = "Each set is weighted so that it can give an axis a variance of 1 at most."
        for axis in range(kept):
            columns[f"{measure} {axis + 1}"] = (self.fits[:, axis], 3)
        for axis in range(kept):
            columns[f"% of axis {axis + 1}"] = (100 * self.shares[:, axis], 1)
        return column_sheet("Set", self.names.labels, columns, keys=self.names.keys, caption=caption)

    def _partial_sheet(self, result: Result) -> Sheet:
        cases = result.points["rows"].categories
        parts = [
            (name, f"Axis {axis + 1}") for name in self.names.labels for axis in range(result.dimensions)
        ]
        return Sheet(
            "Cases",
            cases.labels,
            [", ".join(part) for part in parts],
            np.hstack(list(self._principal(result))),
            keys=cases.keys,
            column_parts=parts,
            caption="Where each set alone would put a case. Their mean is the case’s principal score.",
        )


def _has_few_cases(result: Result) -> bool:
    return len(result.points["rows"].categories) <= MAX_PARTIAL_CASES
