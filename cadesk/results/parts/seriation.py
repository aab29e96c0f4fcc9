"""The table with its rows and columns in the order of an axis."""

from functools import partial
from typing import ClassVar

import numpy as np

from cadesk.base.records import record
from cadesk.engine.arrays import Floats, Ints
from cadesk.results.result import Part, Result, Section
from cadesk.results.sheet import AUTO_DIGITS, Sheet, SheetMaker

ORDERED_TABLE = "Ordered table"


@record
class Seriation(Part):
    """`values` are the mapped cells before any transformation, and NaN where they are excluded."""

    section: ClassVar[Section] = Section.CELLS
    values: Floats

    def sheets(self, result: Result) -> dict[str, SheetMaker]:
        return {
            f"{ORDERED_TABLE}, axis {axis + 1}" if axis else ORDERED_TABLE: partial(self._sheet, result, axis)
            for axis in range(result.dimensions)
        }

    def _sheet(self, result: Result, axis: int) -> Sheet:
        orders = orders_on(result, axis)
        rows, columns = (
            points.categories.take(order) for points, order in zip(result.active, orders, strict=True)
        )
        return Sheet(
            " / ".join(rows.variables),
            rows.labels,
            columns.labels,
            self.values[np.ix_(*orders)],
            AUTO_DIGITS,
            keys=rows.keys,
            caption=f"Your table, with rows and columns in the order of axis {axis + 1} (seriation).",
        )


def orders_on(result: Result, axis: int) -> tuple[Ints, Ints]:
    """Of the rows and the columns, from the negative end. Points that tie stay in the table's order."""
    rows, columns = (
        np.argsort(np.round(points.standard[:, axis], 9), kind="stable") for points in result.active
    )
    return rows, columns
