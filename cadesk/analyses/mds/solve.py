"""The labelled result of scaling distances."""

from collections.abc import Collection

import numpy as np

from cadesk.analyses.details import Distances, Words
from cadesk.analyses.mds.dissimilarities import read_dissimilarities
from cadesk.analyses.mds.spec import MdsSpec
from cadesk.analyses.method import Context
from cadesk.analyses.result import STORED_AXES, Fit, Points, Result, Statistic
from cadesk.analyses.sheet import rounded
from cadesk.analyses.starts import about_starts, number_of_starts
from cadesk.engine.arrays import ratio
from cadesk.engine.decompose import conventional_signs
from cadesk.engine.distances import (
    BestFit,
    classical,
    distances_between,
    least_stress,
    pair_weights,
    square,
    stress,
    stress_starts,
)
from cadesk.tables.messages import Fix, InputError, Note, counted

_PAIRS_IN_ALL_STARTS = 100_000  # a few seconds at most


def solve(spec: MdsSpec, context: Context, left_out: Collection[str]) -> Result:
    given = read_dissimilarities(spec, context.table, left_out)
    if not given.pairs.any():
        raise InputError("All distances are zero, so there is nothing to map.")
    mass, notes, weights = given.mass, list(given.notes), pair_weights(given.mass)
    values, place = classical(given.pairs, mass)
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
    fitted = distances_between(place[:, :kept])
    value, misfit = stress(targets, fitted, weights), square(weights * (targets - fitted) ** 2).sum(axis=1)
    cases = given.cases
    points = Points(
        "Objects",
        0,
        "active",
        given.names,
        place / np.sqrt(eigenvalues[: place.shape[1]]),
        place,
        mass,
        distance if spec.fit == "classical" else None,
        table_rows=cases.active if cases else None,
    )
    axes = counted(kept, "axis", "axes")
    return Result(
        eigenvalues,
        total,
        kept,
        {"rows": points},
        Fit(total, len(mass) - 1, is_partial=spec.fit == "stress"),
        (
            Statistic("stress", f"Stress on {axes}", value),
            Statistic("stress_1", "Its square root (Stress-1)", float(np.sqrt(value))),
            *statistics,
        ),
        tuple(notes),
        words=Words(
            "inertia" if spec.distance == "chi_square" else "variance",
            headline=f"With {axes}, Stress-1 is {np.sqrt(value):.3f}. Its square, the stress, "
            f"is {value:.4f}.",
            statistics=counted(len(mass), "object"),
            reading="Distances between the points approximate "
            + ("the order of " * (spec.fit == "stress" and spec.level == "ordinal"))
            + "those given.",
        ),
        fields={"negative_eigenvalues": negative} if len(negative) else {},
        groups=cases.groupings() if cases else {},
        distances=Distances(given.pairs, targets, fitted, ratio(misfit, misfit.sum() * (value > 1e-20), 0)),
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
