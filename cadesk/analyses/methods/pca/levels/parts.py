"""What a solution with levels or sets has beside its points."""

from functools import partial

import numpy as np

from cadesk.analyses.methods.pca.levels.fitting import Fitted
from cadesk.analyses.methods.pca.levels.points import (
    column_variances,
    variable_fits,
)
from cadesk.engine.arrays import Floats
from cadesk.engine.levels.problems import WeightedVariables
from cadesk.results.parts.quantifications import Quantifications
from cadesk.results.parts.variable_sets import VariableSets


def quantifications(fitted: Fitted) -> Quantifications:
    data = fitted.data
    scoring = fitted.scoring
    blocks = scoring.blocks
    first = len(data.number_columns)
    order = data.table_order
    kept = fitted.dimensions
    is_single = scoring.is_fitted[first:]
    linear = scoring.normalised(fitted.linear)
    variances = blocks.sums(column_variances(scoring, fitted.problem.covariances))
    variances = np.where(blocks.sums(scoring.is_fitted * 1.0) > 0, 1, variances)

    def scores(vector: Floats) -> Floats:
        return np.where(is_single, (vector / blocks.root)[first:], np.nan)

    return Quantifications(
        variables=data.variables.take(order),
        levels=[fitted.spec.level(data.variables.keys[at]) for at in order],
        fits=variable_fits(scoring, fitted.solution)[order],
        linear_fits=variable_fits(scoring, fitted.problem.solve(linear, kept)).sum(axis=1)[order],
        variances=variances[order],
        categories=data.coding.categories,
        shares=blocks.mass[first:],
        scores=scores(fitted.solution.vector),
        standardised=scores(blocks.standardised(fitted.solution.vector)),
        linear=scores(linear),
        transformed=partial(_transformed, fitted),
    )


def _transformed(fitted: Fitted) -> dict[str, Floats]:
    """By key, each ordinal or nominal variable's score in every row of the table that takes part."""
    data = fitted.data
    cases = data.cases
    blocks = fitted.scoring.blocks
    first = len(data.number_columns)
    scores = (fitted.solution.vector / blocks.root)[first:]
    rows = np.concatenate([cases.active, cases.supplementary])
    codes = data.coding.indicator(rows).codes
    found = {}
    for at, key in enumerate(data.coding.variables.keys):
        if fitted.scoring.is_multiple[first + at]:
            continue
        is_own = data.coding.owners == at
        mean = np.average(scores[is_own], weights=blocks.mass[first:][is_own])
        found[key] = np.full(cases.table.height, np.nan)
        found[key][rows] = np.append(scores, mean)[codes[at]]
    return found


def variable_sets(fitted: Fitted) -> VariableSets:
    solution = fitted.solution
    problem = fitted.problem
    set_of = fitted.sets.set_of
    count = len(fitted.sets.names)
    is_member = np.arange(count)[:, None] == set_of[fitted.scoring.blocks.owners]
    set_weights = None
    if isinstance(problem, WeightedVariables):
        set_weights = np.array([problem.variable_weights[set_of == at][0] for at in range(count)])
    fits = is_member @ (solution.terms * solution.covariances)

    def partial_scores() -> Floats:
        # Under agreement too, a set's own scores are scaled so that the sets' mean is the case's score.
        return np.array(
            [
                fitted.data.columns.times(count * own[:, None] * solution.weights, fitted.moments)
                for own in is_member
            ]
        )

    return VariableSets(
        names=fitted.sets.names,
        members=[fitted.data.variables.take(set_of == at).labels for at in range(count)],
        weights=set_weights,
        fits=fits if set_weights is None else fits * set_weights[:, None],
        unsigned_scores=partial_scores,
        signs=np.ones(solution.weights.shape[1]),
    )
