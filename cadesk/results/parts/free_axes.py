"""How the axes under constraints compare with the free ones."""

from dataclasses import replace
from functools import partial
from typing import Any, Self

import numpy as np

from cadesk.base.records import record
from cadesk.engine.arrays import Floats
from cadesk.results.result import Part, Result
from cadesk.results.sheet import Sheet, SheetMaker

MAX_DESCRIBED_AXES = 3


@record
class FreeCorrelations(Part):
    """Of the cases' scores: (free axes, constrained axes). A free axis faces the one of its number."""

    values: Floats

    def sheets(self, result: Result) -> dict[str, SheetMaker]:
        return {"Free and constrained": partial(self._sheet, result.dimensions)}

    def json(self, result: Result) -> dict[str, Any]:
        return {"free_correlations": self.values[:, : result.dimensions]}

    def summary(self, result: Result) -> list[str]:
        likenesses = []
        for axis in range(min(result.dimensions, MAX_DESCRIBED_AXES)):
            nearest = int(np.abs(self.values[:, axis]).argmax())
            strength = abs(self.values[nearest, axis])
            likenesses.append(f"axis {axis + 1} is most like free axis {nearest + 1} (r = {strength:.2f})")
        return [f"By the cases’ scores, {'; '.join(likenesses)}."]

    def flipped(self, signs: Floats) -> Self:
        free_signs = np.ones(len(self.values))
        free_signs[: len(signs)] = signs[: len(free_signs)]
        return replace(self, values=self.values * np.outer(free_signs, signs))

    def _sheet(self, kept: int) -> Sheet:
        return Sheet(
            "Correlation",
            [f"Free axis {axis + 1}" for axis in range(len(self.values))],
            [f"Constrained axis {axis + 1}" for axis in range(kept)],
            self.values[:, :kept],
            caption="Of the cases’ scores. A large one off the diagonal is an axis that changed places.",
        )
