"""The result tables that only a two-way table has."""

from dataclasses import replace
from functools import partial

import numpy as np

from cadesk.analyses.result import Cells, Points, Result
from cadesk.analyses.sheet import AUTO_DIGITS, Sheet, SheetMaker
from cadesk.engine.arrays import Floats
from cadesk.tables.messages import counted

MAX_DISTANCE_POINTS = 2000


def table_sheets(result: Result) -> dict[str, SheetMaker]:
    cells, (rows, columns) = result.cells, result.active
    assert cells is not None and rows.mass is not None and columns.mass is not None
    row_mass, column_mass = rows.mass[:, None], columns.mass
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
        values = cells.expected + cells.total * row_mass * column_mass * association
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

    assert points.mass is not None and others.mass is not None
    residuals = (cells.completed - cells.expected) / cells.total
    profiles = (residuals.T if points.side else residuals) / points.mass[:, None] / np.sqrt(others.mass)
    labels, keys = points.categories.labels, points.categories.keys
    caption = "Chi-square distances between profiles, before any constraint."
    return Sheet(points.title, labels, labels, squareform(pdist(profiles)), keys=keys, caption=caption)
