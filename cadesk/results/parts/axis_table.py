"""Other numbers that belong to the axes."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, Self

from cadesk.base.records import record
from cadesk.engine.arrays import Floats
from cadesk.results.result import Part, Result
from cadesk.results.sheet import Sheet, SheetMaker


@record(kw_only=True)
class AxisTable(Part):
    """`values` (labels, axes) go by `json_key` in the JSON `field`. If `signed`, they turn with the axes."""

    field: str
    title: str
    labels: Sequence[str]
    values: Floats
    signed: bool = True
    keys: Sequence[str] = ()
    caption: str = ""
    json_key: str = "values"

    def sheets(self, result: Result) -> dict[str, SheetMaker]:
        kept = result.dimensions
        axes = [f"{result.words.axis} {axis + 1}" for axis in range(kept)]
        sheet = Sheet(
            self.title, self.labels, axes, self.values[:, :kept], keys=self.keys, caption=self.caption
        )
        return {self.title: lambda: sheet}

    def json(self, result: Result) -> dict[str, Any]:
        return {self.field: {"labels": self.labels, self.json_key: self.values[:, : result.dimensions]}}

    def flipped(self, signs: Floats) -> Self:
        return replace(self, values=self.values * signs) if self.signed else self


def axis_table(result: Result, field: str) -> AxisTable:
    return next(part for part in result.parts if isinstance(part, AxisTable) and part.field == field)
