"""A result as the public JSON, and as a few readable lines."""

import math
from collections.abc import Mapping
from typing import Any

import msgspec
import numpy as np

from cadesk.analyses.details import CLUSTERS
from cadesk.analyses.result import Points, Result
from cadesk.analyses.sheet import rounded
from cadesk.tables.messages import counted, joined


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
    for name, points in result.rotated.points.items() if result.rotated else ():
        fields[name]["rotated"] = points.principal if points.are_vectors else points.standard
    fields |= {**result.fields, **_further_fields(result)}
    fields["notes"] = [note.text for note in result.notes]
    return _plain(fields)


def _points(points: Points, kept: int) -> dict[str, Any]:
    mass = {} if points.mass is None else {"mass": points.mass}
    fields = {"labels": list(points.categories.labels)} | mass
    if points.named:
        return fields | dict(points.named)
    if points.spread is not None:
        fields["bootstrap_covariance"] = points.spread
    per_axis = {"standard": points.standard} | ({"loadings": points.principal} if points.are_vectors else {})
    if points.role != "arrow":
        per_axis["principal"] = points.principal
    optional = {"contribution": points.contribution, "cos2": points.cos2, "test_value": points.test_values}
    per_axis |= {name: values for name, values in optional.items() if values is not None}
    return fields | {name: values[:, :kept] for name, values in per_axis.items()}


def _further_fields(result: Result) -> dict[str, Any]:
    fields: dict[str, Any] = {"tests": msgspec.to_builtins(list(result.tests))} if result.tests else {}
    if result.rotated:
        fields["rotated_variance"] = result.rotated.eigenvalues
    if result.resampled and result.resampled.tests:
        fields["resampled_tests"] = msgspec.to_builtins(list(result.resampled.tests))
    if result.distances:
        fields["stress_share"] = result.distances.stress_shares
    if result.clusters:
        fields["clusters"] = {
            "cluster": result.groups[CLUSTERS].codes() + 1,
            "heights": result.clusters.tree.heights,
        }
    if match := result.match:
        residual = np.linalg.norm(match.ours - match.theirs, axis=1)
        fields["overlay"] = {
            "labels": list(match.points.labels),
            "fitted": match.theirs,
            "residual": residual,
        }
    if pair := result.pair:
        fields["two_scales"] = {
            "labels": list(pair.subjects.labels),
            "scores": pair.scores,
            "reversals": pair.reversals,
        }
    return fields


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        return np.where(np.isfinite(value), value, np.array(None)).tolist()
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    return None if isinstance(value, float) and not math.isfinite(value) else value


def share(result: Result, inertia: float, whole: float | None = None) -> str:
    """A part of `whole`, or of the total, in percent, which is 0% or 100% only when it is nothing or all."""
    whole = whole or result.total_inertia
    percent = 100 * inertia / whole if whole else 0.0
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
    if result.words.headline:
        return result.words.headline
    first = f"Axis 1 has singular value {result.singular_values[0]:.3f}"
    if result.rotated:
        held = share(result, result.rotated.eigenvalues.sum())
        return f"The {result.dimensions} rotated axes hold {held} of the {result.words.amount}."
    if result.fit.free_inertia and result.words.amount == "inertia":
        values = joined(
            f"{value:.3f}" for value in result.eigenvalues[: min(result.dimensions, 3)]
        ) + " and so on" * (result.dimensions > 3)
        text = f"The first {'axis has' if result.dimensions == 1 else 'axes have'} inertia {values}"
        if not result.fit.is_constrained:
            return f"{text}. Axis 1 holds {share(result, result.eigenvalues[0])} of the total."
        kept = share(result, result.fit.kept_on_axes, result.fit.free_inertia)
        return f"{text}. That is {kept} of the inertia without constraints."
    if result.words.amount != "inertia":
        return f"Axis 1 holds {share(result, result.eigenvalues[0])} of the {result.words.amount}."
    if not result.fit.is_constrained:
        return f"{first} and holds {share(result, result.eigenvalues[0])} of the inertia."
    keeps = "What the constraints leave out is" if result.fit.is_residual else "Keeps"
    parameters = counted(result.fit.parameters, "parameter")
    return f"{keeps} {share(result, result.fit.kept_inertia)} of the inertia, with {parameters}. {first}."


def statistics_line(result: Result) -> str:
    if result.is_scale:
        return result.words.statistics
    values = {line.key: line.value for line in result.statistics if result.words.shows_chi_square}
    text = " · ".join(
        filter(
            None, (result.words.statistics, f"Total {result.words.amount} {rounded(result.total_inertia)}")
        )
    )
    if "chi_square" in values:
        text += f" · χ² {values['chi_square']:,.1f}"
    if not math.isnan(p_value := values.get("p_value", math.nan)):
        p_text = "p < 0.001" if p_value < 0.001 else f"p = {p_value:.3f}"
        text += f", df {values['df']:,.0f}, " + p_text.replace(" ", "\u00a0")
    return text
