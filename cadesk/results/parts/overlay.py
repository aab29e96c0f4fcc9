"""Another solution's points, fitted to this one's."""

from dataclasses import replace
from typing import Any, ClassVar, Self

import numpy as np

from cadesk.base.messages import counted, quoted
from cadesk.base.records import record
from cadesk.engine.arrays import Floats, ratio
from cadesk.results.result import Part, Result, Section
from cadesk.results.sheet import Sheet, SheetMaker, column_sheet
from cadesk.tables.categories import Categories

SPREAD = "The fit spreads any one point’s move over all of them, so the gaps do not tell which changed."


@record(kw_only=True)
class Overlay(Part):
    """`ours` and `theirs` are (points, axes kept)."""

    section: ClassVar[Section] = Section.COMPARISON
    own_name: str
    name: str  # of the other
    points: Categories
    ours: Floats
    theirs: Floats
    congruence: float
    is_stretched: bool

    @property
    def squared_residuals(self) -> Floats:
        return ((self.ours - self.theirs) ** 2).sum(axis=1)

    def sheets(self, result: Result) -> dict[str, SheetMaker]:
        return {"Overlay": self._sheet}

    def json(self, result: Result) -> dict[str, Any]:
        residuals = np.sqrt(self.squared_residuals)
        return {"overlay": {"labels": list(self.points.labels), "fitted": self.theirs, "residual": residuals}}

    def summary(self, result: Result) -> list[str]:
        """The point with the largest residual is not named: it may be one that did not move at all."""
        how = "turned, shifted and stretched" if self.is_stretched else "turned"
        return [
            f"When {quoted(self.name)} is {how} to fit {quoted(self.own_name)}, the congruence of their "
            f"{counted(len(self.points), 'shared point')} is {self.congruence:.3f}, out of 1.",
            SPREAD,
        ]

    def flipped(self, signs: Floats) -> Self:
        kept = signs[: self.ours.shape[1]]
        return replace(self, ours=self.ours * kept, theirs=self.theirs * kept)

    def _sheet(self) -> Sheet:
        squares = self.squared_residuals
        columns = {"Residual": (np.sqrt(squares), 3), "% of misfit": (100 * ratio(squares, squares.sum()), 1)}
        for title, place in (("Here", self.ours), ("Fitted", self.theirs)):
            columns |= {f"{title} {axis + 1}": (values, 3) for axis, values in enumerate(place.T)}
        caption = f"{self.name}, fitted to {self.own_name}. Congruence {self.congruence:.3f}. {SPREAD}"
        return column_sheet("Point", self.points.labels, columns, keys=self.points.keys, caption=caption)
