"""A result as the public JSON."""

import math
from collections.abc import Mapping
from typing import Any

import msgspec
import numpy as np

from cadesk.analyses.details import CLUSTERS
from cadesk.analyses.result import Points, Result
from cadesk.analyses.summary import plain_summary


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
        fields[name] = {"labels": table.labels, table.json_key: table.values[:, : result.dimensions]}
    for name, points in result.rotated.points.items() if result.rotated else ():
        fields[name]["rotated"] = points.principal if points.are_vectors else points.standard
    fields |= {**result.fields, **_further_fields(result)}
    fields["summary"] = plain_summary(result)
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
    optional = {
        "contribution": points.contribution,
        "cos2": points.cos2,
        "adjusted_cos2": points.adjusted_cos2,
        "test_value": points.test_values,
    }
    per_axis |= {name: values for name, values in optional.items() if values is not None}
    return fields | {name: values[:, :kept] for name, values in per_axis.items()}


def _further_fields(result: Result) -> dict[str, Any]:
    fields: dict[str, Any] = (
        {"tests": msgspec.to_builtins(list(result.tests.tests()))} if result.tests else {}
    )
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
