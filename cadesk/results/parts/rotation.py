"""The axes kept, turned to simple structure."""

from dataclasses import replace
from functools import partial
from typing import Any, Self

import numpy as np

from cadesk.base.records import record
from cadesk.engine.arrays import Floats
from cadesk.results.core_tables import axes_sheet
from cadesk.results.parts.groups import Groupings, groupings
from cadesk.results.parts.point_facts import point_facts
from cadesk.results.points import Loadings, Points, SheetColumns
from cadesk.results.result import Part, Result
from cadesk.results.sheet import Sheet, SheetMaker


@record(kw_only=True)
class PatternLoadings(Loadings):
    """On correlated axes, loadings are regression weights. The covariances with the axes are `structure`."""

    axis_correlations: Floats

    @property
    def structure(self) -> Floats:
        return self.principal @ self.axis_correlations

    def signed(self, signs: Floats) -> Self:
        return replace(
            super().signed(signs), axis_correlations=self.axis_correlations * np.outer(signs, signs)
        )

    def _columns(self, kept: int) -> SheetColumns:
        """Correlated axes share what they hold of a variable, so only its whole quality is shown."""
        columns = super()._columns(kept)
        return {title: column for title, column in columns.items() if "cos²" not in title}

    def _coordinates(self) -> dict[str, Floats | None]:
        return {"Pattern": self.principal, "Structure": self.structure}


@record
class Rotation(Part):
    rotated: Result

    @property
    def correlations(self) -> Floats | None:
        """Between the rotated axes, if they are oblique."""
        variables = self.rotated.points["columns"]
        return variables.axis_correlations if isinstance(variables, PatternLoadings) else None

    def sheets(self, result: Result) -> dict[str, SheetMaker]:
        sheets: dict[str, SheetMaker] = {"Rotated axes": partial(axes_sheet, self.rotated)}
        for points in self.rotated.points.values():
            sheets[rotated_title(points)] = partial(points.sheet, self.rotated.dimensions)
        correlations = self.correlations
        if correlations is not None:
            axes = [f"Rotated axis {axis + 1}" for axis in range(len(correlations))]
            sheets["Axis correlations"] = partial(Sheet, "Correlation", axes, axes, correlations)
        return sheets

    def json(self, result: Result) -> dict[str, Any]:
        fields: dict[str, Any] = {}
        for name, points in self.rotated.points.items():
            fields[name] = {"rotated": points.scores}
            if isinstance(points, PatternLoadings):
                fields[name]["structure"] = points.structure
                fields["factor_correlations"] = points.axis_correlations
        return {**fields, "rotated_variance": self.rotated.eigenvalues}

    def flipped(self, signs: Floats) -> Self:
        return replace(self, rotated=self.rotated.flipped(np.flatnonzero(signs < 0).tolist()))

    def drawn_instead(self, result: Result) -> Result:
        return self.rotated.with_parts(Groupings(groupings(result)), point_facts(result))


def rotated_title(points: Points) -> str:
    return f"Rotated {points.title.lower()}"


def rotated_key(key: str) -> str:
    """Under which a point's confidence region on the rotated axes is stored."""
    return f"rotated|{key}"
