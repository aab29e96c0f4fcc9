"""The axes kept, turned to simple structure."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Self

import numpy as np

from cadesk.engine.arrays import Floats
from cadesk.results.core_tables import axes_sheet
from cadesk.results.parts.groups import Groupings, groupings
from cadesk.results.parts.point_facts import point_facts
from cadesk.results.points import Points
from cadesk.results.result import Part, Result
from cadesk.results.sheet import SheetMaker


@dataclass(frozen=True)
class Rotation(Part):
    rotated: Result

    def sheets(self, result: Result) -> dict[str, SheetMaker]:
        sheets: dict[str, SheetMaker] = {"Rotated axes": partial(axes_sheet, self.rotated)}
        for points in self.rotated.points.values():
            sheets[rotated_title(points)] = partial(points.sheet, self.rotated.dimensions)
        return sheets

    def json(self, result: Result) -> dict[str, Any]:
        fields = {name: {"rotated": points.scores} for name, points in self.rotated.points.items()}
        return {**fields, "rotated_variance": self.rotated.eigenvalues}

    def flipped(self, signs: Floats) -> Self:
        return replace(self, rotated=self.rotated.flipped(np.flatnonzero(signs < 0).tolist()))

    def drawn_instead(self, result: Result) -> Result:
        return self.rotated.with_parts(Groupings(groupings(result)), point_facts(result))


def rotated_title(points: Points) -> str:
    return f"Rotated {points.title.lower()}"
