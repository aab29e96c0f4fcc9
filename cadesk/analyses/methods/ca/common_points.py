"""Showing a category at one place, where it has one score as a row and as a column.

The fit centres that score in each side's own margin. The points are moved back by the difference.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import ClassVar

import numpy as np

from cadesk.analyses.constraints.reduced import reduced_tables
from cadesk.analyses.methods.ca.fitting import Fitted
from cadesk.analyses.methods.ca.one_score import OneScore
from cadesk.base.records import record
from cadesk.engine.arrays import Floats
from cadesk.results.parts.cells import Cells
from cadesk.results.points import Points
from cadesk.results.result import Part, Result, Section
from cadesk.results.sheet import SheetMaker

_RECONSTITUTED = "Reconstituted table"


@record
class OwnMargins(Part):
    """The points as each side's own margin centres them, from which the counts are reconstituted."""

    section: ClassVar[Section] = Section.CELLS
    points: Mapping[str, Points]

    def sheets(self, result: Result) -> dict[str, SheetMaker]:
        sheets = result.required(Cells).sheets(replace(result, points=self.points))
        return {_RECONSTITUTED: sheets[_RECONSTITUTED]}


def with_common_points(result: Result, fitted: Fitted) -> Result:
    solution = fitted.solution
    if not isinstance(solution, OneScore):
        return result
    points = {name: _moved(one, solution, fitted.mass[one.side]) for name, one in result.points.items()}
    own = OwnMargins({name: one for name, one in result.points.items() if one.role == "active"})
    tables = reduced_tables(solution.common, solution.scores[0])
    return replace(result, points=points, parts=(*result.parts, *tables, own))


def _moved(points: Points, solution: OneScore, mass: Floats) -> Points:
    if points.role == "arrow":  # correlations have no origin
        return points
    scores = solution.scores[points.side]
    standard = scores
    if points.role != "active":
        mean = mass @ scores
        standard = mean + points.standard * np.sqrt(mass @ (scores - mean) ** 2)
    principal = standard * solution.axes.values
    distance = points.squared_distance
    if distance is not None:
        distance = distance + (principal**2 - points.principal**2).sum(axis=1)
    shares = None
    if points.role == "active":
        mean_mass = solution.common.mass[np.argsort(solution.mirror)] if points.side else solution.common.mass
        shares = mean_mass[:, None] * standard**2
    return replace(points, standard=standard, principal=principal, squared_distance=distance, shares=shares)
