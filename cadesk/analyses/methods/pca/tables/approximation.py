"""The data as the axes kept give them back: the best approximation of that rank (Borg & Groenen, 24.1)."""

from functools import partial
from typing import ClassVar

from cadesk.base.messages import counted
from cadesk.base.records import record
from cadesk.engine.arrays import Floats
from cadesk.results.headline import share
from cadesk.results.result import Part, Result, Section
from cadesk.results.sheet import AUTO_DIGITS, Sheet, SheetMaker

APPROXIMATION = "Approximation"


@record(kw_only=True)
class Approximation(Part):
    """`mean` and `scale` take what was analysed back to the variables' units. A matrix has neither."""

    section: ClassVar[Section] = Section.CELLS
    mean: Floats | float = 0.0
    scale: Floats | float = 1.0
    of_what: str = "data"

    def sheets(self, result: Result) -> dict[str, SheetMaker]:
        return {APPROXIMATION: partial(self._sheet, result)}

    def _sheet(self, result: Result) -> Sheet:
        kept = result.dimensions
        variables = result.points["columns"]
        loadings = variables.principal[:, :kept]
        rows = result.points.get("rows", variables)
        scores = loadings if rows is variables else rows.standard[:, :kept]
        held = share(result.eigenvalues[:kept].sum(), result.geometry.total)
        return Sheet(
            rows.title,
            rows.categories.labels,
            variables.categories.labels,
            self.mean + self.scale * (scores @ loadings.T),
            digits=AUTO_DIGITS,
            keys=rows.categories.keys,
            caption=f"The {self.of_what} as rebuilt from {counted(kept, 'axis', 'axes')}, "
            f"with {held} of the variance.",
        )
