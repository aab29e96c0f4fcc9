"""The percentage of respondents behind each cell in each wave, and which of those changed."""

from functools import partial
from typing import Any, ClassVar

import numpy as np

from cadesk.base.messages import counted, joined, quoted
from cadesk.base.records import record
from cadesk.engine.arrays import Floats, Ints
from cadesk.results.parts.verdict import LEVEL
from cadesk.results.result import Part, Result, Section
from cadesk.results.sheet import AUTO_DIGITS, Sheet, SheetMaker
from cadesk.tables.categories import Categories

PERCENTAGES = "Percent of respondents"
CLEAR_CHANGES = "Clear changes"


@record(kw_only=True)
class Shares(Part):
    """`shares` are (groups, rows, columns), and `sizes` counts each group's respondents.

    `p_value` (rows, columns) is for the last group against the first, and `adjusted` allows for all cells.
    `base` says whom a percentage is of.
    """

    section: ClassVar[Section] = Section.COMPARISON
    groups: tuple[str, ...]
    sizes: tuple[int, ...]
    sides: tuple[Categories, Categories]
    shares: Floats
    p_value: Floats
    adjusted: Floats
    base: str

    @property
    def changes(self) -> Floats:
        return np.asarray(self.shares[-1] - self.shares[0])

    @property
    def clear_cells(self) -> Ints:
        """The row and the column (n, 2) of each change beyond chance, the largest first."""
        cells = np.argwhere(self.adjusted <= LEVEL)
        return cells[np.argsort(-np.abs(self.changes[tuple(cells.T)]), kind="stable")]

    @property
    def base_in_words(self) -> str:
        sizes = (f"{size:,} in {quoted(name)}" for name, size in zip(self.groups, self.sizes, strict=True))
        return f"Percentages are of {self.base}. Respondents: {joined(sizes)}."

    @property
    def tested_in_words(self) -> str:
        return counted(int((~np.isnan(self.p_value)).sum()), "percentage")

    def sheets(self, result: Result) -> dict[str, SheetMaker]:
        every_cell = np.argwhere(np.ones(self.p_value.shape, bool))
        sheets: dict[str, SheetMaker] = {PERCENTAGES: partial(self._sheet, every_cell, True)}
        if len(self.clear_cells):
            sheets[CLEAR_CHANGES] = partial(self._sheet, self.clear_cells, False)
        return sheets

    def json(self, result: Result) -> dict[str, Any]:
        fields = {
            "respondents": list(self.sizes),
            "percent": 100 * self.shares,
            "p_value": self.p_value,
            "adjusted_p_value": self.adjusted,
        }
        return {"changes": {"cells": fields}}

    def _sheet(self, cells: Ints, is_nested: bool) -> Sheet:
        rows, columns = cells.T
        parts = [(self.sides[0].labels[row], self.sides[1].labels[column]) for row, column in cells.tolist()]
        values = [*(100 * self.shares), 100 * self.changes, self.p_value, self.adjusted]
        return Sheet(
            "Answer",
            [": ".join(part) for part in parts],
            [*(f"% in {name}" for name in self.groups), "Change in points", "p", "p, for all cells"],
            np.column_stack([one[rows, columns] for one in values]),
            digits=[1] * (len(self.groups) + 1) + [AUTO_DIGITS] * 2,
            caption=f"{self.base_in_words} The second p allows for testing {self.tested_in_words} (Holm).",
            row_parts=parts if is_nested else (),
        )
