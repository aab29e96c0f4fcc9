"""Items added up to one scale: how reliable it is, and each case's score on it."""

from typing import Any

from cadesk.base.records import record
from cadesk.engine.arrays import Floats, Ints
from cadesk.engine.measurements.reliability import ScaleReliability
from cadesk.results.result import Part, Result
from cadesk.tables.categories import Categories

RELIABILITY = "Reliability"
SCALE_MEAN = "Scale mean"


@record(kw_only=True)
class ItemScale(Part):
    """`signs` are −1 for the items that enter reversed. `means` belong to these `rows` of the table."""

    items: Categories
    signs: Floats
    reliability: ScaleReliability
    interval: tuple[float, float]
    ends: tuple[float, float]
    rows: Ints
    means: Floats

    def json(self, result: Result) -> dict[str, Any]:
        return {"item_scale": {"alpha_interval": list(self.interval), "means": self.means}}
