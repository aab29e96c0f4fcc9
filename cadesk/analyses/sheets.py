"""The result tables that any method has."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np

from cadesk.analyses.result import AUTO_DIGITS, AxisTable, Points, Result, Sheet, SheetMaker
from cadesk.engine.arrays import Floats, ratio


def common_sheets(result: Result) -> dict[str, SheetMaker]:
    sheets: dict[str, SheetMaker] = {"Summary": partial(_summary, result), "Axes": partial(_axes, result)}
    sheets |= {points.title: partial(_points, result, points) for points in result.points.values()}
    sheets |= {table.title: partial(_axis_table, result, table) for table in result.tables.values()}
    if result.split:
        sheets["Inertia split"] = partial(_split, result)
    return sheets


def _sheet(corner: str, rows: list[str], columns: Mapping[str, tuple[Floats, int]], **more: Any) -> Sheet:
    values = np.array([numbers for numbers, _ in columns.values()], float).reshape(len(columns), len(rows)).T
    return Sheet(corner, rows, list(columns), values, [digits for _, digits in columns.values()], **more)


def _summary(result: Result) -> Sheet:
    lines = {"Total inertia": result.total_inertia} | {line.title: line.value for line in result.statistics}
    if result.fit.is_constrained:
        lines["Inertia in this solution"] = result.fit.kept_inertia
        lines["Free parameters"] = result.fit.parameters
    return _sheet("Statistic", list(lines), {"Value": (np.array(list(lines.values())), AUTO_DIGITS)})


def _axes(result: Result) -> Sheet:
    columns = {
        "Singular value": (result.singular_values, 3),
        "Inertia": (result.eigenvalues, 5),
        "% of total inertia": (result.percent, 1),
    }
    if result.fit.axes is None:
        columns["Cumulative %"] = (np.cumsum(result.percent), 1)
        if result.fit.is_constrained:
            of_what = "residual" if result.fit.is_residual else "constrained"
            columns[f"% of {of_what} inertia"] = (100 * ratio(result.eigenvalues, result.fit.kept_inertia), 1)
    return _sheet("Axis", [str(axis + 1) for axis in range(len(result.eigenvalues))], columns)


def _points(result: Result, points: Points) -> Sheet:
    kept = result.dimensions
    columns: dict[str, tuple[Floats, int]] = {}

    def per_axis(title: str, values: Floats | None) -> None:
        if values is not None:
            columns.update({f"{title} {axis + 1}": (values[:, axis], 3) for axis in range(kept)})

    if points.mass is not None:
        columns["Mass"] = (points.mass, 3)
    if points.squared_distance is not None and points.cos2 is not None:
        columns["Distance"] = (np.sqrt(points.squared_distance), 3)
        if points.mass is not None:
            columns["Inertia"] = (points.mass * points.squared_distance, 5)
        columns["Quality"] = (points.cos2[:, :kept].sum(axis=1), 3)
    if points.role == "arrow":
        per_axis("Correlation with axis", points.standard)
    else:
        per_axis("Standard", points.standard)
        per_axis("Principal", points.principal)
    per_axis("Contribution", points.contribution)
    per_axis("cos²", points.cos2)
    return _sheet(
        points.title,
        list(points.categories.labels),
        columns,
        keys=points.categories.keys,
        row_parts=points.categories.parts,
    )


def _axis_table(result: Result, table: AxisTable) -> Sheet:
    axes = [f"Axis {axis + 1}" for axis in range(result.dimensions)]
    return Sheet(table.title, table.labels, axes, table.values[:, : result.dimensions])


def _split(result: Result) -> Sheet:
    inertias = np.array([part.inertia for part in result.split])
    columns = {
        "Inertia": (inertias, 5),
        "% of total inertia": (100 * ratio(inertias, result.total_inertia), 1),
        "df": (np.array([part.df for part in result.split], float), 0),
    }
    return _sheet("Part", [part.title for part in result.split], columns)


def comparison(results: list[tuple[str, Result]], axis: int = 0) -> Sheet:
    """Several analyses of one table side by side: one axis of each, turned to face the same way."""
    lines: dict[str, str] = {}
    columns: list[dict[str, float]] = []
    for _, result in results:
        if axis >= result.axis_count:
            columns.append({})
            continue
        column = {
            "Singular value": result.singular_values[axis],
            "% of total inertia": result.percent[axis],
            "Free parameters": result.fit.parameters,
        }
        lines |= {title: title for title in column}
        for points in result.facing(results[0][1]).active:
            lines |= dict(zip(points.categories.keys, points.categories.labels, strict=True))
            column |= dict(zip(points.categories.keys, points.standard[:, axis], strict=True))
        columns.append(column)
    values = np.array([[column.get(key, np.nan) for column in columns] for key in lines], float)
    return Sheet(
        f"Axis {axis + 1}",
        list(lines.values()),
        [name for name, _ in results],
        values.reshape(len(lines), len(results)),
        keys=list(lines),
        row_digits={"% of total inertia": 1, "Free parameters": 0},
        caption="Standard scores of every analysis of this table.",
    )
