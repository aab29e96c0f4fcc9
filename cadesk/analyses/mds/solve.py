"""The labelled result of scaling distances."""

from collections.abc import Collection

import numpy as np

from cadesk.analyses.details import Distances, Words
from cadesk.analyses.mds.dissimilarities import read_dissimilarities
from cadesk.analyses.mds.spec import MdsSpec
from cadesk.analyses.method import Context
from cadesk.analyses.result import STORED_AXES, Fit, Points, Result, Statistic
from cadesk.analyses.sheet import rounded
from cadesk.engine.arrays import ratio
from cadesk.engine.decompose import conventional_signs
from cadesk.engine.distances import (
    classical,
    distances_between,
    minimise_stress,
    pair_weights,
    square,
    stress,
)
from cadesk.tables.messages import Fix, InputError, Note, counted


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
    statistics = []
    if spec.fit == "stress":
        fit = minimise_stress(given.pairs, mass, place[:, :kept], spec.level == "ordinal", context.progress)
        place, targets = fit.points, fit.targets
        eigenvalues, total = mass @ place**2, float(weights @ targets**2)
        place, eigenvalues = place[:, eigenvalues > 1e-20 * total], eigenvalues[eigenvalues > 1e-20 * total]
        statistics.append(Statistic("start_stress", "Stress of the classical start", fit.history[0]))
        outcome = "converged after" if fit.converged else "had not converged after"
        notes.append(
            Note(
                f"Stress fell from {fit.history[0]:.4f} to {fit.history[-1]:.4f}, "
                f"and {outcome} {counted(len(fit.history) - 1, 'round')}."
            )
        )
        if spec.level == "ordinal" and fit.history[-1] < 1e-5 < fit.history[0]:
            notes.append(
                Note(
                    "An ordinal fit with almost no stress can be degenerate. "
                    "Check the Shepard diagram for a few large steps."
                )
            )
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
