"""The solution without the constraints, which stands behind the map."""

from dataclasses import replace
from typing import Self

import numpy as np

from cadesk.base.records import record
from cadesk.engine.arrays import Floats
from cadesk.results.parts.quantifications import Quantifications
from cadesk.results.result import Part, Result


@record
class FreeSolution(Part):
    result: Result

    def flipped(self, signs: Floats) -> Self:
        return replace(self, result=self.result.flipped(np.flatnonzero(signs < 0).tolist()))


def with_free_behind(result: Result, free: Result) -> Result:
    # A crowd of cases is never drawn twice, and would double the memory.
    points = {name: one for name, one in free.points.items() if not one.are_cases}
    scores = tuple(part for part in free.parts if isinstance(part, Quantifications))  # the builder shows them
    return result.with_parts(FreeSolution(replace(free, points=points, parts=scores).facing(result)))


def free_solution(result: Result) -> Result | None:
    part = result.part(FreeSolution)
    return part.result if part else None
