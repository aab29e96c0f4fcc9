"""Turning the axes kept to simple structure."""

from dataclasses import replace

import numpy as np

from cadesk.analyses.base.starts import about_starts, number_of_starts
from cadesk.analyses.methods.pca.spec import PcaSpec
from cadesk.analyses.methods.pca.tables.sorted_loadings import SORTED_LOADINGS
from cadesk.base.messages import Fix, Note
from cadesk.base.progress import Progress
from cadesk.base.records import record
from cadesk.engine.arrays import Floats, ratio
from cadesk.engine.measurements.rotation import RotatedAxes, promax, rotated_axes
from cadesk.engine.measurements.varimax import varimax
from cadesk.results.headline import share
from cadesk.results.parts.rotation import PatternLoadings, Rotation
from cadesk.results.points import Loadings, Points
from cadesk.results.result import Result, Statistic

_TURNS_IN_ALL_STARTS = 600_000  # variables times axes squared; a second or two


@record(kw_only=True)
class Turning:
    """`starts` is 0 for two axes, whose one angle is found exactly."""

    axes: RotatedAxes
    starts: int
    at_best: int


def turning(spec: PcaSpec, variables: Points, dimensions: int, progress: Progress) -> Turning | None:
    """None where there is nothing to turn. Sets that agree have eigenvalues that no loadings add up to."""
    if not spec.rotation or dimensions < 2 or spec.between_sets == "agree":
        return None
    assert variables.weights is not None
    loadings = variables.principal[:, :dimensions] * np.sqrt(variables.weights)[:, None]
    starts = 0
    if dimensions > 2:
        starts = number_of_starts(spec.starts, loadings.size * dimensions, _TURNS_IN_ALL_STARTS)
    rotation, at_best = varimax(loadings, starts or 1, spec.seed, progress)
    if spec.rotation == "promax":
        rotation = rotation @ promax(loadings @ rotation)
    axes = rotated_axes(loadings, rotation, variables.categories.labels)
    return Turning(axes=axes, starts=starts, at_best=at_best)


def with_rotation(spec: PcaSpec, result: Result, progress: Progress) -> Result:
    if spec.rotation and not result.geometry.axes_add_up:
        text = "These axes are not rotated, since they are no shares of one total variance."
        return result.with_notes(Note(text, (Fix("Do not rotate", {"rotation": None}),)))
    turned = turning(spec, result.points["columns"], result.dimensions, progress)
    if turned is None:
        return result.with_notes(Note("One axis cannot be rotated.")) if spec.rotation else result
    if turned.starts:
        result = _with_starts(result, turned.starts, turned.at_best)
    return _rotated(result, turned.axes, is_oblique=spec.rotation == "promax")


def _with_starts(result: Result, starts: int, at_best: int) -> Result:
    statistics, note = about_starts(starts, at_best)
    if np.isnan(result.statistic("starts")):
        return result.with_statistics(*statistics).with_notes(note)
    # The fit of the levels has had starts too, and keeps the statistics.
    return result.with_notes(Note(f"In the rotation: {note.text}"))


def _rotated(result: Result, axes: RotatedAxes, is_oblique: bool) -> Result:
    points = {name: _turned(one, axes, is_oblique) for name, one in result.points.items()}
    rotated = replace(
        result,
        geometry=replace(result.geometry, eigenvalues=axes.variances),
        points=points,
        words=replace(result.words, axis="Rotated axis"),
        parts=(),
    )
    held = share(axes.variances.sum(), result.geometry.total)
    headline = f"The {result.dimensions} rotated axes hold {held} of the variance."
    if is_oblique:
        largest = float(np.abs(np.triu(axes.correlations, 1)).max())
        headline += f" They correlate by up to {largest:.2f}."
        title = "Largest correlation between rotated axes"
        result = result.with_statistics(Statistic("largest_factor_correlation", title, largest))
    words = replace(result.words, headline=headline, main_table=SORTED_LOADINGS)
    return replace(result, words=words).with_parts(Rotation(rotated))


def _turned(points: Points, axes: RotatedAxes, is_oblique: bool) -> Points:
    if points.role == "arrow":
        correlations = axes.structure(points.standard)
        return replace(points, standard=correlations, principal=correlations)
    if not isinstance(points, Loadings):
        standard, principal = axes.cases(points.standard)
        return replace(points, standard=standard, principal=principal, squared_distance=None)
    standard, principal = axes.variables(points.principal)
    if not is_oblique or points.squared_distance is None:
        return replace(points, standard=standard, principal=principal)
    held = principal * axes.structure(points.principal)
    return PatternLoadings(
        title=points.title,
        side=points.side,
        role=points.role,
        categories=points.categories,
        standard=standard,
        principal=principal,
        metric=points.metric,
        shares=None if points.metric is None else _shares(principal, points.metric),
        is_drawn=points.is_drawn,
        squared_distance=points.squared_distance,
        adjusted_cos2=ratio(held, points.squared_distance[:, None]),
        axis_correlations=axes.correlations,
    )


def _shares(loadings: Floats, weights: Floats) -> Floats:
    squares = weights[:, None] * loadings**2
    return squares / squares.sum(axis=0)
