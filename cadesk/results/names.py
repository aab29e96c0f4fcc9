"""The names that a user gives to axes and clusters, laid over a result."""

from collections.abc import Mapping

from cadesk.base.records import record
from cadesk.results.parts.clusters import Clusters
from cadesk.results.parts.groups import CLUSTERS, Groupings, groupings
from cadesk.results.result import Part, Result


@record
class AxisNames(Part):
    by_axis: Mapping[int, str]


def with_names(result: Result, axis_names: Mapping[int, str], cluster_names: Mapping[str, str]) -> Result:
    if axis_names:
        result = result.with_parts(AxisNames(axis_names))
    clusters = result.part(Clusters)
    if clusters and cluster_names:
        clusters = clusters.named(result, cluster_names)
        result = result.with_parts(clusters, Groupings({**groupings(result), CLUSTERS: clusters.grouping}))
    return result


def given_axis_name(result: Result, axis: int) -> str:
    names = result.part(AxisNames)
    return names.by_axis.get(axis, "") if names else ""


def axis_number(result: Result, axis: int) -> str:
    """Such as “Rotated axis 2”."""
    return f"{result.shown.words.axis} {axis + 1}"


def axis_name(result: Result, axis: int) -> str:
    """As the subject of a sentence: “Axis 1”, or “Axis 1, Wealth,”."""
    given = given_axis_name(result, axis)
    return f"{axis_number(result, axis)}, {given}," if given else axis_number(result, axis)
