"""Another solution's points, fitted to this one's."""

from dataclasses import dataclass, replace
from typing import Any, ClassVar, Self

import numpy as np

from cadesk.base.messages import quoted
from cadesk.engine.arrays import Floats, ratio
from cadesk.results.result import Part, Result, Section
from cadesk.results.sheet import Sheet, SheetMaker, column_sheet
from cadesk.tables.categories import Categories


@dataclass(frozen=True, kw_only=True)
class Overlay(Part):
    """`ours` and `theirs` are (points, axes kept)."""

    section: ClassVar[Section] = Section.COMPARISON
    name: str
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
        worst = self.points.labels[int(self.squared_residuals.argmax())]
        return [
            f"The congruence with {quoted(self.name)} is {self.congruence:.3f}; {quoted(worst)} differs most."
        ]

    def flipped(self, signs: Floats) -> Self:
        kept = signs[: self.ours.shape[1]]
        return replace(self, ours=self.ours * kept, theirs=self.theirs * kept)

    def _sheet(self) -> Sheet:
        squares = self.squared_residuals
        columns = {"Residual": (np.sqrt(squares), 3), "% of misfit": (100 * ratio(squares, squares.sum()), 1)}
        for title, place in (("Here", self.ours), ("Fitted", self.theirs)):
            columns |= {f"{title} {axis + 1}": (values, 3) for axis, values in enumerate(place.T)}
        caption = f"{self.name}, fitted to this solution. Congruence {self.congruence:.3f}."
        return column_sheet("Point", self.points.labels, columns, keys=self.points.keys, caption=caption)
