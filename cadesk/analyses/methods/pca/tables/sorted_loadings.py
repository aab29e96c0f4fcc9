"""The loadings, with the variables grouped by their axis."""

from functools import partial

import numpy as np

from cadesk.engine.arrays import Floats, Ints, ratio
from cadesk.results.points import Points
from cadesk.results.result import Part, Result
from cadesk.results.sheet import Sheet, SheetMaker

SORTED_LOADINGS = "Sorted loadings"
SMALL_LOADING = 0.3


class SortedLoadings(Part):
    def sheets(self, result: Result) -> dict[str, SheetMaker]:
        return {SORTED_LOADINGS: partial(_sorted_loadings, result)}


def standardised_loadings(result: Result) -> Floats:
    """(variables, axes kept), rotated if the axes are, as if each variable had variance 1."""
    variances = result.points["columns"].squared_distance
    assert variances is not None
    loadings = result.shown.points["columns"].principal[:, : result.dimensions]
    return ratio(loadings, np.sqrt(variances)[:, None], 0)


def by_main_axis(loadings: Floats) -> Ints:
    """The variables in the order of the axis on which each loads most, and there from large to small."""
    sizes = np.abs(loadings)
    return np.lexsort((-sizes.max(axis=1), sizes.argmax(axis=1)))


def _sorted_loadings(result: Result) -> Sheet:
    loadings = standardised_loadings(result)
    order = by_main_axis(loadings)
    variables = result.points["columns"]
    names = variables.categories.take(order)
    values = np.column_stack([loadings, _communalities(variables, result.dimensions)])[order]
    is_small = np.abs(values) < SMALL_LOADING
    is_small[:, -1] = False
    axis = result.shown.words.axis
    return Sheet(
        "Variable",
        names.labels,
        [*(f"{axis} {number + 1}" for number in range(result.dimensions)), "Communality"],
        values,
        digits=2,
        keys=names.keys,
        caption=f"Standardised loadings. Those under {SMALL_LOADING} are dimmed, or in a report left blank. "
        "The communality is the share of a variable’s variance that these axes hold.",
        dimmed=is_small,
    )


def _communalities(variables: Points, kept: int) -> Floats:
    cos2 = variables.cos2
    assert cos2 is not None
    return cos2[:, :kept].sum(axis=1)
