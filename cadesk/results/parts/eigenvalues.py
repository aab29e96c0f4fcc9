"""What some solutions say about their eigenvalues."""

from functools import partial
from typing import Any

import numpy as np

from cadesk.base.records import record
from cadesk.engine.arrays import Floats
from cadesk.results.core_tables import axes_sheet
from cadesk.results.result import Part, Result
from cadesk.results.sheet import SheetMaker


@record
class Deviations(Part):
    """The SDs of the singular values; NaN where the table holds no individuals."""

    values: Floats

    def sheets(self, result: Result) -> dict[str, SheetMaker]:
        if np.isnan(self.values).all():
            return {}
        return {result.words.axes: partial(axes_sheet, result, self.values)}

    def json(self, result: Result) -> dict[str, Any]:
        return {"singular_value_sd": self.values}


@record
class NegativeEigenvalues(Part):
    """Of a matrix that no points could give exactly."""

    values: Floats

    def json(self, result: Result) -> dict[str, Any]:
        return {"negative_eigenvalues": self.values} if len(self.values) else {}
