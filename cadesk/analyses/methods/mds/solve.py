"""The labelled result of scaling distances."""

from collections.abc import Collection
from dataclasses import field, replace

import numpy as np

from cadesk.analyses.base.method import Context
from cadesk.analyses.base.sketch import sketching
from cadesk.analyses.base.starts import about_starts, number_of_starts
from cadesk.analyses.methods.mds.counts import Counts
from cadesk.analyses.methods.mds.dissimilarities import Dissimilarities, read_dissimilarities
from cadesk.analyses.methods.mds.spec import MdsSpec
from cadesk.analyses.sites.fitted import with_fitted_variables
from cadesk.analyses.sites.shapes import arch_notes
from cadesk.base.messages import Fix, InputError, Note, counted
from cadesk.base.records import record
from cadesk.engine.arrays import Floats
from cadesk.engine.counts.abundances import weighted_averages
from cadesk.engine.decompose import conventional_signs
from cadesk.engine.measurements.distances import pair_weights, pairwise_distances, principal_coordinates
from cadesk.engine.measurements.stress import (
    BestFit,
    StressProblem,
    least_stress,
    stress,
    stress_shares,
    stress_starts,
)
from cadesk.results.geometry import STORED_AXES, Fit, Geometry
from cadesk.results.headline import with_total
from cadesk.results.parts.distances import Distances
from cadesk.results.parts.eigenvalues import NegativeEigenvalues
from cadesk.results.parts.groups import Groupings
from cadesk.results.parts.sites import RowsAreSites
from cadesk.results.points import Points
from cadesk.results.result import Result, Statistic, Words
from cadesk.results.sheet import rounded

_PAIRS_IN_ALL_STARTS = 100_000  # a few seconds at most


@record(kw_only=True)
class _Configuration:
    """Principal `coordinates` (objects, axes), whose distances are to match the `targets` (pairs,)."""

    coordinates: Floats
    eigenvalues: Floats
    total: float
    targets: Floats
    negative: Floats  # the eigenvalues that the classical solution passes over
    squared_distances: Floats | None
    notes: list[Note]
    statistics: list[Statistic] = field(default_factory=list)


def solve(spec: MdsSpec, context: Context, left_out: Collection[str]) -> Result:
    given = read_dissimilarities(spec, context.table, left_out)
    if not given.pairs.any():
        raise InputError("All distances are zero, so there is nothing to map.")
    found = _classical(given)
    if spec.fit == "stress":
        found = _with_least_stress(spec, given, found, context)
    elif spec.level != "ratio":
        text = f"The {spec.level} level needs a stress fit, so the classical solution is shown."
        note = Note(text, (Fix("Minimise stress", {"fit": "stress"}),))
        found = replace(found, notes=[*found.notes, note])
    result = _result(spec, given, found)
    if given.species:
        result = _with_species(result, given.species)
    if given.are_sites:
        result = result.with_parts(RowsAreSites()).with_notes(*arch_notes(result))
    return with_fitted_variables(result, spec, context)


def _with_species(result: Result, counts: Counts) -> Result:
    sites = result.points["rows"]
    assert sites.mass is not None
    abundances = counts.values.T * sites.mass
    species = Points(
        title="Columns",
        side=1,
        role="supplementary",
        categories=counts.columns,
        standard=weighted_averages(abundances, sites.standard),
        principal=weighted_averages(abundances, sites.principal),
    )
    reading = f"{result.words.reading} Each column lies at the average of the rows that have it."
    points = {**result.points, "supplementary_columns": species}
    return replace(result, points=points, words=replace(result.words, reading=reading))


def _classical(given: Dissimilarities) -> _Configuration:
    values, coordinates = principal_coordinates(given.pairs, given.mass)
    eigenvalues = values[values > 0]
    negative = values[values < 0]
    total = float(eigenvalues.sum())
    return _Configuration(
        coordinates=coordinates,
        eigenvalues=eigenvalues,
        total=total,
        targets=given.pairs,
        negative=negative,
        squared_distances=(coordinates**2).sum(axis=1),
        notes=[_not_euclidean(negative, total)] if len(negative) else [],
    )


def _not_euclidean(negative: Floats, total: float) -> Note:
    verb = "is" if len(negative) == 1 else "are"
    return Note(
        f"The distances are not Euclidean: there {verb} {counted(len(negative), 'negative eigenvalue')}, "
        f"down to {rounded(negative[-1])}, "
        f"together {-100 * negative.sum() / total:.1f}% of the positive ones."
    )


def _with_least_stress(
    spec: MdsSpec, given: Dissimilarities, classical: _Configuration, context: Context
) -> _Configuration:
    dimensions = min(spec.dimensions, len(classical.eigenvalues))
    count = number_of_starts(spec.starts, len(given.pairs), _PAIRS_IN_ALL_STARTS)
    starts = stress_starts(_signed(classical.coordinates, given), dimensions, count, spec.seed)
    problem = StressProblem(given.pairs, given.mass, spec.level)
    watch = sketching(context.show_sketch, given.names.labels, side=0)
    best = least_stress(problem, starts, context.progress, watch)
    eigenvalues = given.mass @ best.fit.points**2
    total = float(pair_weights(given.mass) @ best.fit.targets**2)
    is_used = eigenvalues > 1e-20 * total
    of_starts, note = about_starts(count, best.starts_at_best)
    start_stress = Statistic("start_stress", "Stress of the classical start", best.start_stress)
    return _Configuration(
        coordinates=best.fit.points[:, is_used],
        eigenvalues=eigenvalues[is_used],
        total=total,
        targets=best.fit.targets,
        negative=classical.negative,
        squared_distances=None,
        notes=[*classical.notes, *_stress_notes(spec, best), note],
        statistics=[start_stress, *of_starts],
    )


def _signed(coordinates: Floats, given: Dissimilarities) -> Floats:
    return coordinates * conventional_signs(coordinates * np.sqrt(given.mass)[:, None], given.names.labels)


def _result(spec: MdsSpec, given: Dissimilarities, found: _Configuration) -> Result:
    cases = given.cases
    kept = min(spec.dimensions, len(found.eigenvalues))
    coordinates = _signed(found.coordinates[:, : max(kept, STORED_AXES)], given)
    fitted = pairwise_distances(coordinates[:, :kept])
    weights = pair_weights(given.mass)
    value = stress(found.targets, fitted, weights)
    points = Points(
        title="Objects",
        side=0,
        role="active",
        categories=given.names,
        standard=coordinates / np.sqrt(found.eigenvalues[: coordinates.shape[1]]),
        principal=coordinates,
        mass=given.mass,
        squared_distance=found.squared_distances,
        table_rows=cases.active if cases else None,
        stress_shares=stress_shares(found.targets, fitted, weights),
    )
    of_weights = cases.statistics("objects") if cases and spec.weight else []
    return Result(
        geometry=Geometry(
            eigenvalues=found.eigenvalues,
            total=found.total,
            scalings=("principal",),
            has_every_axis=spec.fit == "classical",
        ),
        dimensions=kept,
        points={"rows": points},
        fit=Fit(parameters=len(given.mass) - 1, kept_inertia=found.total),
        words=_words(spec, points, kept, value, found.total),
        statistics=(
            Statistic("stress", f"Stress on {counted(kept, 'axis', 'axes')}", value),
            Statistic("stress_1", "Its square root (Stress-1)", float(np.sqrt(value))),
            *of_weights,
            *found.statistics,
        ),
        notes=(*given.notes, *found.notes),
        parts=(
            NegativeEigenvalues(found.negative),
            Distances(given=given.pairs, targets=found.targets, fitted=fitted),
            cases.groupings() if cases else Groupings({}),
        ),
    )


def _words(spec: MdsSpec, points: Points, kept: int, value: float, total: float) -> Words:
    axes = counted(kept, "axis", "axes")
    amount = "inertia" if spec.distance == "chi_square" else "variance"
    if spec.fit == "stress" and spec.level == "ordinal":
        reading = "Distances between the points approximate the order of those given."
    elif spec.fit == "stress" and spec.level == "interval":
        reading = "Distances between the points approximate those given, but for a constant."
    else:
        reading = "Distances between the points approximate those given."
    return Words(
        headline=f"With {axes}, Stress-1 is {np.sqrt(value):.3f}. Its square, the stress, is {value:.4f}.",
        statistics=with_total(counted(len(points.categories), "object"), amount, total),
        main_table=points.title,
        amount=amount,
        reading=reading,
    )


def _stress_notes(spec: MdsSpec, best: BestFit) -> list[Note]:
    final = best.fit.history[-1]
    rounds = counted(len(best.fit.history) - 1, "round")
    fall = f"Stress fell from {best.start_stress:.4f}, that of the classical solution, to {final:.4f}."
    if best.fit.converged:
        notes = [Note(f"{fall} The fit converged after {rounds}.")]
    else:
        notes = [Note(f"{fall} The fit had not converged after {rounds}.")]
    if spec.level == "ordinal" and final < 1e-5 < best.start_stress:
        notes.append(
            Note(
                "An ordinal fit with almost no stress can be degenerate. "
                "Check the Shepard diagram for a few large steps."
            )
        )
    return notes
