"""What detrended axes have in place of shares of the inertia."""

from functools import partial
from typing import Any

from cadesk.base.records import record
from cadesk.engine.arrays import Floats
from cadesk.results.core_tables import axis_numbers
from cadesk.results.points import Points
from cadesk.results.result import Part, Result
from cadesk.results.sheet import Sheet, SheetMaker, column_sheet


@record(kw_only=True)
class GradientPoints(Points):
    """Both kinds of coordinate are in standard deviations of turnover."""

    @property
    def contribution(self) -> None:
        return None

    def _coordinates(self) -> dict[str, Floats | None]:
        return {"Score": self.principal}


@record
class Gradients(Part):
    def sheets(self, result: Result) -> dict[str, SheetMaker]:
        return {result.words.axes: partial(_axes, result)}

    def json(self, result: Result) -> dict[str, Any]:
        return {"axis_lengths": _lengths(result)[: result.dimensions]}


def _lengths(result: Result) -> Floats:
    assert result.geometry.lengths is not None
    return result.geometry.lengths


def _axes(result: Result) -> Sheet:
    return column_sheet(
        result.words.axis,
        axis_numbers(result),
        {"Length in SD": (_lengths(result), 2), "Eigenvalue": (result.eigenvalues, 5)},
        caption="Rows 4 SD apart have hardly a column in common. The eigenvalues are those before rescaling, "
        "and are no shares of the inertia.",
    )
