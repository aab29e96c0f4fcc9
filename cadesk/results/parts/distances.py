"""The distances that a map was meant to keep."""

from typing import Any

from cadesk.base.records import record
from cadesk.engine.arrays import Floats
from cadesk.results.result import Part, Result


@record(kw_only=True)
class Distances(Part):
    """One entry for each pair of objects."""

    given: Floats
    targets: Floats
    fitted: Floats

    def json(self, result: Result) -> dict[str, Any]:
        return {"stress_share": result.active[0].stress_shares}
