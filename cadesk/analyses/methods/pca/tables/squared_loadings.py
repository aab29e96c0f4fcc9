"""How much of each variable the axes account for: Borg & Groenen's Table 24.1."""

from functools import partial

import numpy as np

from cadesk.results.result import Part, Result
from cadesk.results.sheet import Sheet, SheetMaker


class SquaredLoadings(Part):
    def sheets(self, result: Result) -> dict[str, SheetMaker]:
        return {"Squared loadings": partial(_squared_loadings, result)}


def _squared_loadings(result: Result) -> Sheet:
    variables = result.points["columns"]
    kept = result.dimensions
    squares = variables.principal[:, :kept] ** 2
    squares = np.column_stack([squares, squares.sum(axis=1)])
    return Sheet(
        "Variable",
        [*variables.categories.labels, "Eigenvalue", "Share of the variance"],
        [*(f"Axis {axis + 1}" for axis in range(kept)), "Total"],
        np.vstack([squares, squares.sum(axis=0), squares.sum(axis=0) / result.geometry.total]),
        keys=[*variables.categories.keys, "", ""],
        caption="How much of each variable’s variance the axes account for.",
    )
