"""Multiple factor analysis (Escofier & Pagès, 1994): no set of variables may make an axis by its size."""

import numpy as np

from cadesk.base.progress import Progress, no_progress
from cadesk.engine.arrays import Floats, Ints
from cadesk.engine.levels.alternating import FINE, improve
from cadesk.engine.levels.problems import WeightedVariables
from cadesk.engine.levels.scales import Scoring


def balancing_weights(
    scoring: Scoring, covariances: Floats, sets: Ints, start: Floats, progress: Progress = no_progress
) -> Floats:
    """For each variable (Q,), 1 over the first eigenvalue of its one of the `sets` (Q,) analysed alone.

    Any scores to be found are fitted to that one axis, from `start` (K,).
    """
    weights = np.ones(len(sets))
    for number in np.unique(sets):
        is_member = sets == number
        # Variables on a scale with a member go along, with no weight.
        is_needed = np.isin(scoring.groups, scoring.groups[is_member])
        columns = np.flatnonzero(is_needed[scoring.blocks.owners])
        alone = WeightedVariables(
            scoring=scoring.of_variables(is_needed),
            covariances=covariances[np.ix_(columns, columns)],
            variable_weights=is_member[is_needed] * 1.0,
        )
        if scoring.is_fitted[is_member[scoring.blocks.owners]].any():
            weights[is_member] = 1 / improve(alone, start[columns], 1, FINE, lambda _: progress(0.3)).value
        else:
            weights[is_member] = 1 / alone.solve(start[columns], 1).fit(1)
    return weights
