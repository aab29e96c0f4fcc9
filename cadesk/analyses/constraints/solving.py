"""Decomposing a standardised table under the constraints of its two sides."""

from dataclasses import replace

import numpy as np

from cadesk.analyses.base.method import MAX_DIMENSIONS
from cadesk.analyses.constraints.diagnosis import chosen_from_data, diagnose, ties_from_order
from cadesk.analyses.constraints.kinds import axis_of
from cadesk.analyses.constraints.restriction import Restriction
from cadesk.base.messages import Fix, InputError, Note, counted
from cadesk.base.progress import Progress
from cadesk.base.records import record
from cadesk.engine.arrays import Floats
from cadesk.engine.decompose import Axes, conventional_signs, inertia, leading_axes, restrict, split_inertia
from cadesk.engine.per_axis import (
    Cone,
    PerAxisFit,
    best_axis,
    fit_in_sequence,
    fit_together,
    kept_inertia,
    parameter_count,
    score_correlations,
)
from cadesk.engine.subspace import Space
from cadesk.engine.transition import oblique_distances
from cadesk.results.geometry import Fit
from cadesk.results.parts.split import InertiaPart
from cadesk.results.result import Statistic

Pair = tuple[Restriction, Restriction]


@record(kw_only=True)
class Solution:
    """`fitted` is the part of Z that the constraints on all axes allow.

    `axes` are the leading ones, and `values` the singular values of all.
    """

    axes: Axes
    values: Floats
    fitted: Floats
    fit: Fit
    notes: tuple[Note, ...] = ()
    statistics: tuple[Statistic, ...] = ()
    split: tuple[InertiaPart, ...] = ()
    fixed_axes: frozenset[int] = frozenset()
    spaces: tuple[Space, Space] | None = None  # where all axes lie, unless each has its own

    @property
    def is_by_axis(self) -> bool:
        """Whether the axes were fitted one by one."""
        return self.spaces is None

    @property
    def kept_inertia(self) -> float:
        assert self.fit.kept_inertia is not None
        return self.fit.kept_inertia

    def squared_distances(self, side: int, mass: Floats) -> Floats:
        """From the centre, for the points of one side: what their cos² is a share of."""
        lines = self.fitted.T if side else self.fitted
        lengths = np.einsum("ij,ij->i", lines, lines)
        if self.is_by_axis:
            axes = self.axes.seen_from(side)
            lengths = oblique_distances(lengths, lines @ axes.right, axes.left * axes.values, axes.right)
        return lengths / mass


def solve_constrained(
    z: Floats,
    sides: Pair,
    dimensions: int,
    stored: int,
    progress: Progress,
    residual: tuple[bool, bool] = (False, False),
    together: bool = False,
) -> Solution:
    notes = (*diagnose(sides[0]), *diagnose(sides[1]), *chosen_from_data(sides))
    named_axes = [axis for side in sides for one in side.stated if (axis := axis_of(one.constraint))]
    if not named_axes:
        solution = _on_all_axes(z, sides, residual, stored)
    elif any(residual):
        raise InputError(
            "The residual analysis needs every constraint to hold on all axes, which an order does not.",
            Fix("Show the constrained solution", {"residual": None}),
        )
    else:
        count = min(max(dimensions, *named_axes), MAX_DIMENSIONS)
        solution = _axis_by_axis(z, sides, count, max(named_axes), together, progress)
    signs = conventional_signs(solution.axes.right, sides[1].categories.labels)
    signs[list(solution.fixed_axes)] = 1
    return replace(solution, axes=solution.axes.signed(signs), notes=notes + solution.notes)


def _on_all_axes(z: Floats, sides: Pair, residual: tuple[bool, bool], stored: int) -> Solution:
    rows, columns = (side.space(side.stated) for side in sides)
    is_constrained = any(side.stated for side in sides)
    shown = [
        _residual_space(side) if wanted else space
        for side, space, wanted in zip(sides, (rows, columns), residual, strict=True)
    ]
    fitted = restrict(z, *shown) if is_constrained else z
    fit = Fit(
        parameters=shown[0].dimension * shown[1].dimension,
        kept_inertia=inertia(fitted),
        is_constrained=is_constrained,
        is_residual=any(residual),
    )
    axes, values = leading_axes(fitted, stored)
    return Solution(
        axes=axes,
        values=values,
        fitted=fitted,
        fit=fit,
        split=_split(z, sides, rows, columns) if is_constrained else (),
        spaces=(shown[0], shown[1]),
    )


def _residual_space(side: Restriction) -> Space:
    space = side.residual_space(side.stated)
    if space.dimension <= 0:
        raise InputError(
            f"There is no residual to analyse: no constraint restricts the {side.side.title.lower()}, "
            "beyond what is partialled out.",
            Fix("Show the constrained solution", {"residual": None}),
        )
    return space


def _split(z: Floats, sides: Pair, rows: Space, columns: Space) -> tuple[InertiaPart, ...]:
    rows_out = sides[0].space([]).dimension - rows.dimension
    columns_out = sides[1].space([]).dimension - columns.dimension
    parts = (
        ("both", "Fits all constraints", rows.dimension * columns.dimension),
        ("rows_only", "Lost to the column constraints", rows.dimension * columns_out),
        ("columns_only", "Lost to the row constraints", rows_out * columns.dimension),
        ("neither", "Lost to both", rows_out * columns_out),
    )
    inertias = split_inertia(z, rows, columns)
    return tuple(
        InertiaPart(key=key, title=title, inertia=part if df else 0.0, df=df)
        for (key, title, df), part in zip(parts, inertias, strict=True)
    )


def _axis_by_axis(
    z: Floats, sides: Pair, count: int, last_named: int, together: bool, progress: Progress
) -> Solution:
    cones = [(sides[0].cone(axis), sides[1].cone(axis)) for axis in range(1, min(count, min(z.shape)) + 1)]
    found = fit_together(z, cones, progress) if together else fit_in_sequence(z, cones, progress)
    axes = found.axes
    fitted_count = len(found.axes.values)
    notes = _about_the_fit(z, found, together)
    if fitted_count < count:
        notes.append(Note(f"No inertia is left for axis {fitted_count + 1} under its constraints."))
    for side, vectors in zip(sides, (axes.left, axes.right), strict=True):
        notes += ties_from_order(side, vectors / np.sqrt(side.mass)[:, None])
    notes += _opposite_orders(z, cones[0], axes, progress)
    spaces = [side.space(side.on_axis(None)) for side in sides]
    allowed = restrict(z, *spaces)
    # What is kept counts every axis, as it does elsewhere. The later ones need no fitting for that.
    own = axes if together else axes.first(last_named)
    kept = kept_inertia(z, allowed, own)
    parameters = parameter_count(own, cones, spaces[0].dimension, spaces[1].dimension)
    return Solution(
        axes=axes,
        values=axes.values,
        fitted=allowed,
        fit=Fit(parameters=parameters, kept_inertia=kept, is_constrained=True),
        notes=tuple(notes),
        statistics=(Statistic("residual_inertia", "Inertia that the axes leave", found.residual_inertia),),
        fixed_axes=frozenset(
            axis for axis, pair in enumerate(cones[:fitted_count]) if any(cone.chains for cone in pair)
        ),
    )


def _about_the_fit(z: Floats, found: PerAxisFit, together: bool) -> list[Note]:
    text = (
        "The axes were fitted one by one, each under its own constraints. They need not be uncorrelated, "
        "so their inertias do not add up."
    )
    if not together:
        return [Note(text), *_against_their_sign(z, found.axes)]
    rounds = counted(found.sweeps, "round")
    notes = [Note(f"{text} Fitted together, one can even exceed the total.")]
    if found.converged:
        notes.append(Note(f"Fitting the axes together converged after {rounds}."))
    else:
        text = f"Fitting the axes together had not converged, and may have no best fit, after {rounds}."
        notes.append(Note(text, (Fix("Fit one after another", {"fit": "sequential"}),)))
    if found.was_open:
        text = (
            "The fit leaves open how its axes share the inertia, "
            "so free scores were made uncorrelated with those of the other axes."
        )
        notes.append(Note(text))
    return notes


def _against_their_sign(z: Floats, axes: Axes) -> list[Note]:
    """A later axis is fitted to what the earlier ones leave, which can run against the table itself."""
    correlations = score_correlations(z, axes)
    return [
        Note(
            f"On axis {axis + 1}, row and column scores correlate at {correlations[axis]:.3f} in the "
            "table, which is against what the map suggests. The axis only corrects the earlier ones, so do "
            "not read it by itself.",
            (Fix("Fit all together", {"fit": "simultaneous"}),),
        )
        for axis in np.flatnonzero(correlations < -1e-9)
    ]


def _opposite_orders(z: Floats, first: tuple[Cone, Cone], axes: Axes, progress: Progress) -> list[Note]:
    """With both sides ordered, a falling association cannot show, and the user should hear why."""
    if not all(cone.chains for cone in first):
        return []
    reverse = best_axis(-z, *first, progress)
    if reverse is None or (len(axes.values) and reverse[0] <= axes.values[0] * (1 + 1e-6)):
        return []
    return [
        Note("The rows and columns run in opposite directions: reverse one order, and axis 1 holds more.")
    ]
