"""A result as the public JSON."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from cadesk.results.parts.cells import Cells
from cadesk.results.result import Result
from cadesk.results.summary import plain_summary


def as_json(result: Result) -> dict[str, Any]:
    geometry = result.geometry
    statistics = {line.key: line.value for line in result.statistics}
    fields: dict[str, Any] = {
        "eigenvalues": geometry.eigenvalues,
        "percent": geometry.percent,
        "total_inertia": 1.0 if geometry.total is None else geometry.total,  # shares are parts of 1
        "statistics": statistics | {"parameters": result.fit.parameters},
    }
    fields |= {name: points.json(result.dimensions) for name, points in result.points.items()}
    for part in result.parts:
        for name, value in part.json(result).items():
            fields[name] = fields[name] | value if name in fields else value
    if result.part(Cells):
        fields.setdefault("tests", [])  # also for a table that has none
    fields["summary"] = plain_summary(result)
    fields["notes"] = [note.text for note in result.notes]
    return _plain(fields)


def _plain(value: Any) -> Any:
    """Strict JSON has no NaN."""
    if isinstance(value, np.ndarray):
        return np.where(np.isfinite(value), value, np.array(None)).tolist()
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, float) and not math.isfinite(value):
        return None
    return value
