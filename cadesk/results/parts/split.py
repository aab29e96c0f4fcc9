"""How the constraints divide the inertia."""

from functools import partial
from typing import Any

import numpy as np

from cadesk.base.records import record
from cadesk.engine.arrays import ratio
from cadesk.results.result import Part, Result
from cadesk.results.sheet import Sheet, SheetMaker, column_sheet


@record(kw_only=True)
class InertiaPart:
    key: str
    title: str
    inertia: float
    df: int


@record
class Split(Part):
    pieces: tuple[InertiaPart, ...]

    def sheets(self, result: Result) -> dict[str, SheetMaker]:
        return {"Inertia split": partial(self._sheet, result.geometry.total)}

    def json(self, result: Result) -> dict[str, Any]:
        statistics = {
            "partition": {piece.key: piece.inertia for piece in self.pieces},
            "partition_df": {piece.key: piece.df for piece in self.pieces},
        }
        return {"statistics": statistics}

    def _sheet(self, total: float | None) -> Sheet:
        inertias = np.array([piece.inertia for piece in self.pieces])
        columns = {
            "Inertia": (inertias, 5),
            "% of total inertia": (100 * ratio(inertias, total), 1),
            "df": (np.array([piece.df for piece in self.pieces], float), 0),
        }
        return column_sheet("Part", [piece.title for piece in self.pieces], columns)
