"""A result as the public JSON, and as a few readable lines."""

import math
from typing import Any

import numpy as np

from cadesk.analyses.result import Points, Result, rounded
from cadesk.tables.messages import counted


def as_json(result: Result) -> dict[str, Any]:
    statistics: dict[str, Any] = {line.key: line.value for line in result.statistics}
    statistics["parameters"] = result.fit.parameters
    if result.split:
        statistics["partition"] = {part.key: part.inertia for part in result.split}
        statistics["partition_df"] = {part.key: part.df for part in result.split}
    fields: dict[str, Any] = {
        "eigenvalues": result.eigenvalues,
        "percent": result.percent,
        "total_inertia": result.total_inertia,
        "statistics": statistics,
    }
    fields |= {name: _points(points, result.dimensions) for name, points in result.points.items()}
    for name, table in result.tables.items():
        fields[name] = {"labels": table.labels, "values": table.values[:, : result.dimensions]}
    fields["notes"] = [note.text for note in result.notes]
    return _plain(fields)


def _points(points: Points, kept: int) -> dict[str, Any]:
    per_axis = {"standard": points.standard}
    if points.role != "arrow":
        per_axis["principal"] = points.principal
    optional = {"contribution": points.contribution, "cos2": points.cos2}
    per_axis |= {name: values for name, values in optional.items() if values is not None}
    mass = {} if points.mass is None else {"mass": points.mass}
    return (
        {"labels": points.categories.labels} | mass | {n: values[:, :kept] for n, values in per_axis.items()}
    )


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        return np.where(np.isfinite(value), value, np.array(None)).tolist()
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    return None if isinstance(value, float) and not math.isfinite(value) else value


def share(result: Result, inertia: float) -> str:
    """A part of the total inertia in percent, which is 0% or 100% only when it is nothing or all."""
    percent = 100 * inertia / result.total_inertia if result.total_inertia else 0.0
    if abs(percent) < 1e-7:
        return "0%"
    if abs(percent) < 0.05:
        return "under 0.1%"
    if 99.95 <= percent < 100 - 1e-7:
        return "over 99.9%"
    return f"{percent:.1f}%".replace("100.0", "100")


def headline(result: Result) -> str:
    """The first thing to know about a solution, in a sentence or two."""
    if not result.axis_count:
        return "There is no axis to show."
    first = f"Axis 1 has singular value {result.singular_values[0]:.3f}"
    if not result.fit.is_constrained:
        return f"{first} and holds {share(result, result.eigenvalues[0])} of the inertia."
    keeps = "What the constraints leave out is" if result.fit.is_residual else "Keeps"
    parameters = counted(result.fit.parameters, "parameter")
    return f"{keeps} {share(result, result.fit.kept_inertia)} of the inertia, with {parameters}. {first}."


def statistics_line(result: Result) -> str:
    values = {line.key: line.value for line in result.statistics}
    text = f"Total inertia {rounded(result.total_inertia)}"
    if "chi_square" in values:
        text += f" · χ² {values['chi_square']:,.1f}"
    if not math.isnan(p_value := values.get("p_value", math.nan)):
        p_text = "p < 0.001" if p_value < 0.001 else f"p = {p_value:.3f}"
        text += f", df {values['df']:,.0f}, " + p_text.replace(" ", "\u00a0")
    return text
