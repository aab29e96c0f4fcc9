"""The labelled result of scaling distances."""

from collections.abc import Collection

import numpy as np

from cadesk.analyses.base.method import Context
from cadesk.analyses.base.starts import about_starts, number_of_starts
from cadesk.analyses.methods.mds.dissimilarities import read_dissimilarities
from cadesk.analyses.methods.mds.spec import MdsSpec
from cadesk.base.messages import Fix, InputError, Note, counted
from cadesk.engine.arrays import ratio
from cadesk.engine.decompose import conventional_signs
from cadesk.engine.distances import (
    BestFit,
    least_stress,
    pair_weights,
    pairwise_distances,
    principal_coordinates,
    squareform,
    stress,
    stress_starts,
)
from cadesk.results.geometry import STORED_AXES, Fit, Geometry
from cadesk.results.headline import with_total
from cadesk.results.parts.distances import Distances
from cadesk.results.parts.eigenvalues import NegativeEigenvalues
from cadesk.results.parts.groups import Groupings
from cadesk.results.points import Points
from cadesk.results.result import Result, Statistic, Words
from cadesk.results.sheet import rounded

_PAIRS_IN_ALL_STARTS = 100_000  # a few seconds at most


def solve(spec: MdsSpec, context: Context, left_out: Collection[str]) -> Result:
    given = read_dissimilarities(spec, context.table, left_out)
    if not given.pairs.any():
        raise InputError("All distances are zero, so there is nothing to map.")
    mass, notes, weights = given.mass, list(given.notes), pair_weights(given.mass)
    values, place = principal_coordinates(given.pairs, mass)
    eigenvalues, negative, kept = values[values > 0], values[values < 0], min(spec.dimensions, place.shape[1])
    total, distance, targets = float(eigenvalues.sum()), (place**2).sum(axis=1), given.pairs
    if len(negative):
        notes.append(
            Note(
                f"The distances are not Euclidean: there {'is' if len(negative) == 1 else 'are'} "
                f"{counted(len(negative), 'negative eigenvalue')}, "
                f"down to {rounded(negative[-1])}, "
                f"together {-100 * negative.sum() / total:.1f}% of the positive ones."
            )
        )
    statistics = given.cases.statistics("objects") if given.cases and spec.weight else []
    if spec.fit == "stress":
        place *= conventional_signs(place * np.sqrt(mass)[:, None], given.names.labels)
        starts = number_of_starts(spec.starts, len(given.pairs), _PAIRS_IN_ALL_STARTS)
        best = least_stress(
            given.pairs,
            mass,
            stress_starts(place, kept, starts, spec.seed),
            spec.level == "ordinal",
            context.progress,
        )
        place, targets = best.fit.points, best.fit.targets
        eigenvalues, total = mass @ place**2, float(weights @ targets**2)
        place, eigenvalues = place[:, eigenvalues > 1e-20 * total], eigenvalues[eigenvalues > 1e-20 * total]
        of_starts, note = about_starts(starts, best.starts_at_best)
        statistics += [
            Statistic("start_stress", "Stress of the classical start", best.start_stress),
            *of_starts,
        ]
        notes += [*_stress_notes(spec, best), note]
    elif spec.level == "ordinal":
        notes.append(
            Note(
                "The ordinal level needs a stress fit, so the classical solution is shown.",
                (Fix("Minimise stress", {"fit": "stress"}),),
            )
        )
    place, kept = place[:, : max(kept, STORED_AXES)], min(kept, place.shape[1])
    place = place * conventional_signs(place * np.sqrt(mass)[:, None], given.names.labels)
    fitted = pairwise_distances(place[:, :kept])
    value, misfit = (
        stress(targets, fitted, weights),
        squareform(weights * (targets - fitted) ** 2).sum(axis=1),
    )
    cases = given.cases
    points = Points(
        title="Objects",
        side=0,
        role="active",
        categories=given.names,
        standard=place / np.sqrt(eigenvalues[: place.shape[1]]),
        principal=place,
        mass=mass,
        squared_distance=distance if spec.fit == "classical" else None,
        table_rows=cases.active if cases else None,
        stress_shares=ratio(misfit, misfit.sum() if value > 1e-20 else 0, 0),
    )
    axes = counted(kept, "axis", "axes")
    amount = "inertia" if spec.distance == "chi_square" else "variance"
    is_ordinal = spec.fit == "stress" and spec.level == "ordinal"
    kept_of_given = "the order of those given" if is_ordinal else "those given"
    return Result(
        geometry=Geometry(
            eigenvalues=eigenvalues,
            total=total,
            scalings=("principal",),
            has_every_axis=spec.fit == "classical",
        ),
        dimensions=kept,
        points={"rows": points},
        fit=Fit(parameters=len(mass) - 1, kept_inertia=total),
        words=Words(
            headline=f"With {axes}, Stress-1 is {np.sqrt(value):.3f}. "
            f"Its square, the stress, is {value:.4f}.",
            statistics=with_total(counted(len(mass), "object"), amount, total),
            main_table=points.title,
            amount=amount,
            reading=f"Distances between the points approximate {kept_of_given}.",
        ),
        statistics=(
            Statistic("stress", f"Stress on {axes}", value),
            Statistic("stress_1", "Its square root (Stress-1)", float(np.sqrt(value))),
            *statistics,
        ),
        notes=tuple(notes),
        parts=(
            NegativeEigenvalues(negative),
            Distances(given=given.pairs, targets=targets, fitted=fitted),
            cases.groupings() if cases else Groupings({}),
        ),
    )


def _stress_notes(spec: MdsSpec, best: BestFit) -> list[Note]:
    final, rounds = best.fit.history[-1], counted(len(best.fit.history) - 1, "round")
    outcome = "converged after" if best.fit.converged else "had not converged after"
    notes = [
        Note(
            f"Stress fell from {best.start_stress:.4f}, that of the classical solution, to {final:.4f}. "
            f"The fit {outcome} {rounds}."
        )
    ]
    if spec.level == "ordinal" and final < 1e-5 < best.start_stress:
        notes.append(
            Note(
                "An ordinal fit with almost no stress can be degenerate. "
                "Check the Shepard diagram for a few large steps."
            )
        )
    return notes
