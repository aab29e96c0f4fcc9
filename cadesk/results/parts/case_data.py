"""The variables of the cases, for saying what axes, clusters and points are like in the data themselves."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Literal

import numpy as np

from cadesk.base.records import record
from cadesk.engine.arrays import Floats, Ints
from cadesk.engine.describing.profiles import Relation, ScoredCases, number_relation
from cadesk.engine.weights import squared_masses
from cadesk.results.points import SheetColumns
from cadesk.results.result import Part, Result
from cadesk.results.sheet import AUTO_DIGITS, Sheet, SheetMaker, column_sheet
from cadesk.tables.column import Column

AXIS_DESCRIPTION = "Variables and axes"

VariableRole = Literal["active", "supplementary", "left out"]


@record(kw_only=True)
class Variable:
    """`codes` gives the level of each of some rows of the table, or −1. A measurement has none."""

    label: str
    column: Column
    role: VariableRole
    codes: Callable[[Ints], Ints] | None


@record(kw_only=True)
class CaseData(Part):
    """`rows` are the active cases' positions in the table. `are_counts` is about their `weights`."""

    variables: Sequence[Variable]
    rows: Ints
    weights: Floats
    are_counts: bool

    def squares(self, mass: Floats) -> Floats:
        return squared_masses(mass, self.weights, self.are_counts)

    def relations(self, result: Result, axes: int) -> list[tuple[Variable, Relation]]:
        """Of each variable that takes part, with the first axes that are drawn."""
        cases = result.shown.side(0)
        assert cases is not None and cases.mass is not None
        scores = cases.standard[:, :axes]
        squares = self.squares(cases.mass)
        scored = ScoredCases(scores, cases.mass, squares)
        found = []
        for variable in self.variables:
            if variable.role == "left out":
                continue
            if variable.codes:
                relation = scored.relation(variable.codes(self.rows))
            else:
                relation = number_relation(variable.column.numbers[self.rows], scores, cases.mass, squares)
            found.append((variable, relation))
        return found

    def sheets(self, result: Result) -> dict[str, SheetMaker]:
        return {AXIS_DESCRIPTION: partial(self._sheet, result)} if result.geometry.scalings else {}

    def _sheet(self, result: Result) -> Sheet:
        found = self.relations(result, result.dimensions)
        is_active = np.array([variable.role == "active" for variable, _ in found])
        columns: SheetColumns = {}
        for axis in range(result.dimensions):
            p_values = np.where(is_active, np.nan, [one.p_values[axis] for _, one in found])
            own = {
                "Explained": (np.array([one.explained[axis] for _, one in found]), 3),
                "Correlation": (np.array([one.correlation[axis] for _, one in found]), 3),
                "p": (p_values, AUTO_DIGITS),
            }
            columns |= {f"{name} {axis + 1}": one for name, one in own.items() if not np.isnan(one[0]).all()}
        labels = [one.label if one.role == "active" else f"{one.label} (supplementary)" for one, _ in found]
        caption = (
            "The share of each axis’s variance that a variable explains: η² for categories, r² for numbers. "
            "Active variables made the axes, so they are not testable and have no p."
        )
        keys = [variable.column.key for variable, _ in found]
        return column_sheet("Variable", labels, columns, keys=keys, caption=caption)
