"""From a spec and a table to the scores of the categories, and the axes."""

import numpy as np

from cadesk.analyses.base.method import Context
from cadesk.analyses.base.sketch import sketching
from cadesk.analyses.base.starts import number_of_starts
from cadesk.analyses.methods.pca.levels.reading import MixedData, read_mixed
from cadesk.analyses.methods.pca.levels.scales import Allowed, allowed_scores, linear_scores
from cadesk.analyses.methods.pca.levels.sets import Sets, sets_of
from cadesk.analyses.methods.pca.spec import PcaSpec
from cadesk.base.changes import changed
from cadesk.base.destinations import EditKey
from cadesk.base.messages import Fix, InputError, listed
from cadesk.base.progress import Progress
from cadesk.base.records import record
from cadesk.engine.arrays import Floats
from cadesk.engine.levels.alternating import Fit, best_of_starts
from cadesk.engine.levels.balance import balancing_weights
from cadesk.engine.levels.columns import Moments
from cadesk.engine.levels.problems import AgreeingSets, Problem, Solution, WeightedVariables
from cadesk.engine.levels.scales import Scoring
from cadesk.results.geometry import stored_axes

_COLUMNS_SQUARED_IN_ALL_STARTS = 500_000  # a few tenths of a second


@record(kw_only=True)
class Fitted:
    """`linear` scores the categories 1, 2, 3…, and `first` is the allowed start nearest to that.

    `best` is None where one decomposition has given the answer.
    """

    spec: PcaSpec
    data: MixedData
    moments: Moments
    sets: Sets
    allowed: Allowed
    problem: Problem
    linear: Floats
    first: Floats
    starts: int
    best: Fit | None
    solution: Solution

    @property
    def scoring(self) -> Scoring:
        return self.problem.scoring

    @property
    def dimensions(self) -> int:
        return min(self.spec.dimensions, len(self.solution.eigenvalues))


def fit(spec: PcaSpec, context: Context) -> Fitted:
    def read() -> tuple[MixedData, Moments]:
        data = read_mixed(spec, context.table)
        return data, data.columns.moments(
            data.mass, spec.standardise, lambda share: context.progress(0.3 * share)
        )

    data, moments = context.remembered(_what_is_read(spec), read)
    sets = sets_of(spec, data.variables)
    allowed = allowed_scores(spec, data, moments.blocks, sets.set_of, context)
    scoring = allowed.scoring
    linear = linear_scores(data, moments.blocks)
    first = scoring.allowed_start(linear, np.random.default_rng(0))
    _require_variance(data, scoring, first)
    problem = problem_of(spec, scoring, moments, sets, first, context.progress)
    starts = number_of_starts(spec.starts, len(linear) ** 2, _COLUMNS_SQUARED_IN_ALL_STARTS)
    best = None
    if scoring.is_fitted.any():
        best = best_of_starts(
            problem,
            first,
            spec.dimensions,
            starts,
            spec.seed,
            lambda share: context.progress(0.3 + 0.6 * share),
            sketching(context.show_sketch, data.variables.take(~scoring.is_multiple).labels, side=1),
        )
    vector = _rising(scoring, best.vector, linear) if best else scoring.normalised(first)
    return Fitted(
        spec=spec,
        data=data,
        moments=moments,
        sets=sets,
        allowed=allowed,
        problem=problem,
        linear=linear,
        first=first,
        starts=starts,
        best=best,
        solution=problem.solve(vector, stored_axes(spec.dimensions, len(data.mass))),
    )


def _what_is_read(spec: PcaSpec) -> str:
    """The builder solves many specs that differ only in their constraints."""
    return repr(changed(spec, constraints=()))


def _require_variance(data: MixedData, scoring: Scoring, start: Floats) -> None:
    is_flat = scoring.without_variance(start) | scoring.without_freedom
    if is_flat.any():
        names = listed(data.variables.take(is_flat).labels)
        raise InputError(
            f"The constraints give all categories of {names} one score.",
            Fix("Edit constraints…", opens=EditKey("constraints")),
        )


def problem_of(
    spec: PcaSpec, scoring: Scoring, moments: Moments, sets: Sets, first: Floats, progress: Progress
) -> Problem:
    covariances = moments.covariances
    if spec.between_sets == "agree":
        return AgreeingSets(scoring=scoring, covariances=covariances, sets=sets.set_of)
    weights: Floats = np.ones(len(sets.set_of))
    if spec.has_sets:
        weights = balancing_weights(scoring, covariances, sets.set_of, first, progress)
    return WeightedVariables(scoring=scoring, covariances=covariances, variable_weights=weights)


def _rising(scoring: Scoring, vector: Floats, linear: Floats) -> Floats:
    """Scores without an order fit as well upside down. They are shown rising with the categories."""
    blocks = scoring.blocks
    agreement = np.bincount(scoring.groups, blocks.sums(blocks.standardised(linear) * vector))
    for scale in scoring.scales:
        if scale.chains:
            agreement[scoring.groups[blocks.owners[scale.members[0]]]] = 1
    return np.where(agreement[scoring.groups[blocks.owners]] < 0, -vector, vector)
