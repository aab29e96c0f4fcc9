"""How many axes stand above those of random data."""

from functools import partial
from typing import Any, ClassVar

from cadesk.base.messages import counted
from cadesk.base.records import record
from cadesk.engine.arrays import Floats
from cadesk.engine.chance.parallel_analysis import axes_above
from cadesk.results.core_tables import axis_numbers
from cadesk.results.later import Later
from cadesk.results.result import Part, Result, Section
from cadesk.results.sheet import Sheet, SheetMaker, column_sheet

PARALLEL_ANALYSIS = "Parallel analysis"


@record(kw_only=True)
class ParallelAnalysis(Part):
    """`chance` has the eigenvalues that 1 in 20 of the `draws` random `tables` exceed."""

    section: ClassVar[Section] = Section.TESTS
    chance: Later[Floats]
    draws: int
    tables: str

    def axes_to_keep(self, result: Result) -> int:
        return axes_above(result.eigenvalues, self.chance())

    def advice(self, result: Result) -> str:
        count = self.axes_to_keep(result)
        others = "than in 95% of random tables of this size"
        if not count:
            return f"Parallel analysis finds no axis to keep: the first holds no more variance {others}."
        which = "only the first holds" if count == 1 else f"only the first {count} hold"
        axes = counted(count, "axis", "axes")
        return f"Parallel analysis suggests keeping {axes}: {which} more variance {others}."

    def summary(self, result: Result) -> list[str]:
        return [self.advice(result)]

    def sheets(self, result: Result) -> dict[str, SheetMaker]:
        return {PARALLEL_ANALYSIS: partial(self._sheet, result)}

    def json(self, result: Result) -> dict[str, Any]:
        return {"parallel_analysis": {"eigenvalues": self.chance(), "axes": self.axes_to_keep(result)}}

    def _sheet(self, result: Result) -> Sheet:
        count = len(result.eigenvalues)
        columns = {"Eigenvalue": (result.eigenvalues, 3), "By chance": (self.chance()[:count], 3)}
        caption = f"“By chance” is the 95th percentile in {self.draws} {self.tables}."
        return column_sheet("Axis", axis_numbers(result), columns, caption=f"{self.advice(result)} {caption}")
