"""Cronbach's alpha of the axes."""

from functools import partial
from typing import Any

import numpy as np

from cadesk.base.records import record
from cadesk.engine.arrays import Floats
from cadesk.engine.measurements.reliability import axis_alphas, axis_alphas_without
from cadesk.results.result import Part, Result
from cadesk.results.sheet import Sheet, SheetMaker
from cadesk.tables.categories import Categories

AXIS_ALPHA = "Alpha of the axes"


@record(kw_only=True)
class AxisAlphas(Part):
    """`measures` (variables, axes) add up to each axis's eigenvalue, or to a multiple of it.

    Leaving a variable out takes `is_free`: its scores are then its own best fit to the axis.
    """

    variables: Categories
    measures: Floats
    is_free: bool = True

    def sheets(self, result: Result) -> dict[str, SheetMaker]:
        return {AXIS_ALPHA: partial(self._sheet, result.dimensions)} if len(self.variables) > 1 else {}

    def json(self, result: Result) -> dict[str, Any]:
        measures = self.measures[:, : result.dimensions]
        fields: dict[str, Any] = {"alpha": axis_alphas(measures)}
        if self.is_free:
            without = axis_alphas_without(measures)
            fields["alpha_without"] = {"labels": list(self.variables.labels), "values": without}
        return fields

    def _sheet(self, kept: int) -> Sheet:
        measures = self.measures[:, :kept]
        rows = ["All variables"]
        keys = [""]
        values = axis_alphas(measures)[None]
        caption = "Cronbach’s alpha of each axis, as a weighted sum of the variables."
        if self.is_free and len(self.variables) > 2:
            rows += [f"Without {label}" for label in self.variables.labels]
            keys += self.variables.keys
            values = np.vstack([values, axis_alphas_without(measures)])
            caption += " A variable whose removal raises it adds little to that axis."
        axes = [f"Axis {axis + 1}" for axis in range(kept)]
        return Sheet("Alpha", rows, axes, values, keys=keys, caption=caption)
