"""The cells of a two-way table, and the tables that are made of them."""

from dataclasses import replace
from functools import partial
from typing import ClassVar

import numpy as np

from cadesk.base.messages import counted
from cadesk.base.records import record
from cadesk.engine.arrays import Floats, Mask, ratio
from cadesk.results.points import Points
from cadesk.results.result import Part, Result, Section
from cadesk.results.sheet import AUTO_DIGITS, Sheet, SheetMaker
from cadesk.tables.pairing import Diagonal

MAX_DISTANCE_POINTS = 2000


@record(kw_only=True)
class Cells(Part):
    """The analysed cells. `completed` has fitted values where `included` is false.

    A square table has a `diagonal`. It is the whole table's, so it may name categories that are not mapped.
    """

    section: ClassVar[Section] = Section.CELLS
    completed: Floats
    expected: Floats
    included: Mask
    total: float
    model: str
    diagonal: Diagonal | None
    precision: float = 1.0  # under sampling weights, the individuals that a count of one is worth

    @property
    def standardised_residuals(self) -> Floats:
        residuals = ratio(self.completed - self.expected, np.sqrt(self.expected / self.precision), 0)
        return np.where(self.included, residuals, np.nan)

    def sheets(self, result: Result) -> dict[str, SheetMaker]:
        return _sheets(self, result)


def _sheets(cells: Cells, result: Result) -> dict[str, SheetMaker]:
    rows, columns = result.active
    assert rows.mass is not None and columns.mass is not None
    row_mass = rows.mass[:, None]
    column_mass = columns.mass
    corner = " / ".join(rows.categories.variables)
    shape = Sheet(
        corner,
        rows.categories.labels,
        columns.categories.labels,
        cells.completed,
        keys=rows.categories.keys,
        row_parts=rows.categories.parts,
        column_parts=columns.categories.parts,
    )

    def sheet(values: Floats, digits: int, caption: str) -> Sheet:
        return replace(shape, values=values, digits=digits, caption=caption)

    def reconstituted() -> Sheet:
        kept = result.dimensions
        association = rows.principal[:, :kept] @ columns.standard[:, :kept].T
        assert rows.weights is not None and columns.weights is not None
        values = cells.expected + cells.total * np.outer(rows.weights, columns.weights) * association
        return sheet(values, 2, f"The counts that {cells.model} and {counted(kept, 'axis', 'axes')} give.")

    sheets: dict[str, SheetMaker] = {
        "Counts": lambda: sheet(
            np.where(cells.included, cells.completed, np.nan), AUTO_DIGITS, "The cells analysed."
        ),
        "Row profiles": lambda: sheet(
            cells.completed / cells.total / row_mass, 3, "Shares of each row's total."
        ),
        "Column profiles": lambda: sheet(
            cells.completed / cells.total / column_mass, 3, "Shares of each column's total."
        ),
        "Expected counts": lambda: sheet(cells.expected, 2, f"Fitted under {cells.model}."),
        "Raw residuals": lambda: sheet(
            np.where(cells.included, cells.completed - cells.expected, np.nan), 2, "Observed − expected."
        ),
        "Standardised residuals": lambda: sheet(
            cells.standardised_residuals, 2, "(Observed − expected) / √expected."
        ),
        "Reconstituted table": reconstituted,
    }
    if not cells.included.all():
        sheets["Completed table"] = lambda: sheet(
            cells.completed, 2, "The counts, with excluded cells filled in."
        )
    for title, points, others in (("Row distances", rows, columns), ("Column distances", columns, rows)):
        if len(points.categories) <= MAX_DISTANCE_POINTS:
            sheets[title] = partial(_distances, cells, points, others)
    return sheets


def _distances(cells: Cells, points: Points, others: Points) -> Sheet:
    from scipy.spatial.distance import pdist, squareform

    assert points.weights is not None and others.weights is not None
    residuals = (cells.completed - cells.expected) / cells.total
    profiles = (residuals.T if points.side else residuals) / points.weights[:, None] / np.sqrt(others.weights)
    labels = points.categories.labels
    keys = points.categories.keys
    caption = "Chi-square distances between profiles, before any constraint."
    if points.metric is not None or others.metric is not None:
        caption = "The distances that the map approximates, before any constraint."
    return Sheet(points.title, labels, labels, squareform(pdist(profiles)), keys=keys, caption=caption)
