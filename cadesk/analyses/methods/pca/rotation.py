"""Turning the axes kept to simple structure."""

from dataclasses import replace

from cadesk.analyses.base.starts import about_starts, number_of_starts
from cadesk.analyses.methods.pca.spec import PcaSpec
from cadesk.base.progress import Progress
from cadesk.engine.arrays import Floats
from cadesk.engine.rotation import rotated_axes, varimax
from cadesk.results.headline import share
from cadesk.results.parts.rotation import Rotation, rotated_title
from cadesk.results.points import Loadings, Points
from cadesk.results.result import Result

_TURNS_IN_ALL_STARTS = 600_000  # variables times axes squared; a second or two


def with_rotation(spec: PcaSpec, result: Result, progress: Progress) -> Result:
    loadings = result.points["columns"].principal[:, : result.dimensions]
    if result.dimensions == 2:  # one angle, which is found exactly
        return _rotated(result, varimax(loadings)[0])
    starts = number_of_starts(spec.starts, loadings.size * result.dimensions, _TURNS_IN_ALL_STARTS)
    rotation, at_best = varimax(loadings, starts, spec.seed, progress)
    statistics, note = about_starts(starts, at_best)
    return _rotated(result, rotation).with_statistics(*statistics).with_notes(note)


def _rotated(result: Result, rotation: Floats) -> Result:
    kept = result.dimensions
    variables = result.points["columns"]
    axes = rotated_axes(variables.principal[:, :kept], rotation, variables.categories.labels)

    def turned(points: Points) -> Points:
        if isinstance(points, Loadings):
            standard, principal = axes.variables(points.principal)
            return replace(points, standard=standard, principal=principal)
        standard, principal = axes.cases(points.standard)
        return replace(points, standard=standard, principal=principal, squared_distance=None)

    points = {name: turned(one) for name, one in result.points.items()}
    rotated = replace(
        result,
        geometry=replace(result.geometry, eigenvalues=axes.variances),
        points=points,
        words=replace(result.words, axis="Rotated axis"),
        parts=(),
    )
    held = share(axes.variances.sum(), result.geometry.total)
    words = replace(
        result.words,
        headline=f"The {kept} rotated axes hold {held} of the variance.",
        main_table=rotated_title(variables),
    )
    return replace(result, words=words).with_parts(Rotation(rotated))
