"""A result's tables: those of the core, then those of its parts."""

from functools import partial

import numpy as np

from cadesk.engine.arrays import Floats, ratio
from cadesk.results.result import Result, Section
from cadesk.results.sheet import AUTO_DIGITS, Sheet, SheetMaker, column_sheet

SUMMARY = "Summary"


def result_sheets(result: Result, up_to: Section = Section.CELLS) -> dict[str, SheetMaker]:
    """By title, each made only when it is looked at. A part's table replaces one of the same title."""
    sheets: dict[str, SheetMaker] = {
        SUMMARY: partial(_summary, result),
        result.words.axes: partial(axes_sheet, result),
    }
    sheets |= {points.title: partial(points.sheet, result.dimensions) for points in result.points.values()}
    for part in sorted(result.parts, key=lambda part: part.section):
        if part.section <= up_to:
            sheets |= part.sheets(result)
    return sheets


def _summary(result: Result) -> Sheet:
    lines: dict[str, float] = {}
    if result.geometry.total is not None:
        lines[f"Total {result.words.amount}"] = result.geometry.total
    lines |= {line.title: line.value for line in result.statistics if not np.isnan(line.value)}
    if result.fit.is_constrained:
        if result.fit.kept_inertia is not None:
            lines["Inertia in this solution"] = result.fit.kept_inertia
        lines["Free parameters"] = result.fit.parameters
    return column_sheet("Statistic", list(lines), {"Value": (list(lines.values()), AUTO_DIGITS)})


def axis_numbers(result: Result) -> list[str]:
    return [str(axis + 1) for axis in range(len(result.eigenvalues))]


def axes_sheet(result: Result, deviations: Floats | None = None) -> Sheet:
    """`deviations` are those of the singular values."""
    amount = result.words.amount
    fit = result.fit
    columns = {"Singular value": (np.sqrt(result.eigenvalues), 3)}
    if deviations is not None:
        columns["Its SD"] = (deviations, 3)
    columns[amount[0].upper() + amount[1:]] = (result.eigenvalues, 5)
    columns[f"% of total {amount}"] = (result.percent, 1)
    if result.geometry.axes_add_up:
        columns["Cumulative %"] = (np.cumsum(result.percent), 1)
    if result.geometry.axes_add_up and fit.is_constrained:
        of_what = "residual" if fit.is_residual else "constrained"
        columns[f"% of {of_what} {amount}"] = (100 * ratio(result.eigenvalues, fit.kept_inertia), 1)
    return column_sheet(result.words.axis, axis_numbers(result), columns)
