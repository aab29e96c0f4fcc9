"""How well the variables that were laid over a map fit it."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from cadesk.base.messages import counted, joined, listed, quoted
from cadesk.base.records import record
from cadesk.engine.arrays import Floats
from cadesk.results.parts.verdict import LEVEL
from cadesk.results.result import Part, Result
from cadesk.results.sheet import Sheet, SheetMaker, column_sheet

FITTED_VARIABLES = "Overlaid variables"


@record(kw_only=True)
class FittedVariables(Part):
    """`r2` is on the axes kept. A p is NaN where there is no test."""

    labels: Sequence[str]
    r2: Floats
    p_values: Floats
    caption: str

    def sheets(self, result: Result) -> dict[str, SheetMaker]:
        return {FITTED_VARIABLES: partial(self._sheet, result.dimensions)}

    def json(self, result: Result) -> dict[str, Any]:
        return {"fitted_variables": {"labels": list(self.labels), "r2": self.r2, "p_value": self.p_values}}

    def summary(self, result: Result) -> list[str]:
        best_first = np.argsort(-self.r2, kind="stable")
        real = [
            f"{quoted(self.labels[at])} (r² {self.r2[at]:.2f})"
            for at in best_first
            if self.p_values[at] <= LEVEL
        ]
        idle = [self.labels[at] for at in best_first if self.p_values[at] > LEVEL]
        return [
            f"Laid over the map, and following it beyond chance: {joined(real)}." if real else "",
            f"Laid over the map, but within chance: {listed(idle)}." if idle else "",
        ]

    def _sheet(self, kept: int) -> Sheet:
        caption = (
            f"On {counted(kept, 'axis', 'axes')}, r² says how well the map gives a number, or what share of "
            f"the rows’ spread lies between the groups. {self.caption}"
        )
        columns = {"r²": (self.r2, 3), "p": (self.p_values, 3)}
        return column_sheet("Variable", self.labels, columns, caption=caption)
