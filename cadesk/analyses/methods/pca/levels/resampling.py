"""Drawing the cases again, and shuffling the variables. Each table gets scores and axes of its own."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from cadesk.analyses.constraints.spread import (
    MAX_SPREAD_AXES,
    Errors,
    check_replicates,
    counted_samples,
    regions,
)
from cadesk.analyses.inputs.cases.coding import code_answers
from cadesk.analyses.methods.pca.free import ANY_ASSOCIATION
from cadesk.analyses.methods.pca.levels import points
from cadesk.analyses.methods.pca.levels.fitting import Fitted, problem_of
from cadesk.analyses.methods.pca.rotation import turning
from cadesk.analyses.methods.pca.supplementary import supplementary_groups
from cadesk.base.changes import changed
from cadesk.base.messages import counted
from cadesk.base.progress import Progress, no_progress
from cadesk.engine.answers.indicator import Indicator
from cadesk.engine.arrays import Floats, Random
from cadesk.engine.chance.bootstrap import TRACE, category_means
from cadesk.engine.levels.alternating import improve
from cadesk.engine.levels.columns import Moments
from cadesk.engine.levels.problems import Problem, Solution
from cadesk.engine.levels.scales import Scoring
from cadesk.engine.measurements.rotation import orthogonal_fit
from cadesk.engine.weights import redrawn_weights
from cadesk.results.parts.resampling import Resampled
from cadesk.results.parts.rotation import rotated_key
from cadesk.results.parts.tests import Test

# A sample starts from the table's own scores, and stopping early would leave it too near them.
_SAMPLE_TOLERANCE = 1e-8
# A permutation test is exact under any rule for stopping, if all tables have the same.
_SHUFFLED_TOLERANCE = 1e-4


def _solved(problem: Problem, start: Floats, dimensions: int, tolerance: float) -> Solution:
    scoring = problem.scoring
    if scoring.is_fitted.any():
        start = improve(problem, start, dimensions, tolerance).vector
    return problem.solve(scoring.normalised(start), dimensions)


def permutation_test(fitted: Fitted, random: Random, progress: Progress) -> Resampled:
    """Of what the axes kept hold. The table itself is fitted as the shuffled ones are: from one start."""
    spec = fitted.spec
    data = fitted.data
    if data.mass.min() < data.mass.max() or data.cases.effective_size > len(data.mass):
        return Resampled(notes=("Weighted cases cannot be shuffled, so there is no permutation test.",))
    kept = fitted.dimensions
    units = fitted.sets.set_of if spec.has_sets else np.arange(len(data.variables))
    observed = _solved(fitted.problem, fitted.first, kept, _SHUFFLED_TOLERANCE).fit(kept)
    as_large = 0
    for _ in counted_samples(spec.permutations, progress):
        moments = data.columns.shuffled(units, random).moments(data.mass, spec.standardise)
        problem = replace(fitted.problem, covariances=moments.covariances)
        as_large += _solved(problem, fitted.first, kept, _SHUFFLED_TOLERANCE).fit(kept) >= observed * (
            1 - 1e-9
        )
    p_value = (1 + as_large) / (1 + spec.permutations)
    test = Test(
        name=ANY_ASSOCIATION,
        statistic=fitted.solution.fit(kept),
        df=None,
        p_value=p_value,
        draws=spec.permutations,
    )
    shuffled = "each set of variables" if spec.has_sets else "each variable"
    caption = (
        f"The sum of the eigenvalues of {counted(kept, 'axis', 'axes')}, against {spec.permutations:,} "
        f"tables in which {shuffled} is shuffled by itself, seed {spec.seed}."
    )
    return Resampled(tests=(test,), notes=(caption,))


def bootstrap(fitted: Fitted, random: Random, progress: Progress) -> Resampled:
    """Regions for the loadings, and for the categories that have points."""
    spec = fitted.spec
    data = fitted.data
    cases = data.cases
    kept = fitted.dimensions
    variables = points.variable_points(fitted)
    assert variables.is_drawn is not None and variables.squared_distance is not None
    is_single = variables.is_drawn
    lines = points.loading_lines(fitted)[1][is_single]
    sizes = np.sqrt(variables.squared_distance[is_single])
    further = code_answers(cases, supplementary_groups(spec, cases.table), missing_is_category=False)
    groups = further.indicator(cases.active)
    is_multiple = points.is_multiple_column(fitted.scoring)[len(data.number_columns) :]

    def positions(scoring: Scoring, solution: Solution, moments: Moments, weights: Floats) -> Floats:
        standardised = points.column_loadings(scoring, solution)[lines] / sizes[:, None]
        found = [standardised, points.category_centres(scoring, solution)]
        if further.columns:
            found.append(category_means(groups, data.columns.times(solution.weights, moments), weights))
        return np.vstack(found)[:, :kept]

    original = positions(fitted.scoring, fitted.solution, fitted.moments, data.mass)
    check_replicates(spec.bootstrap, original.size)
    drawn = np.array([positions(*sample) for sample in _samples(fitted, random, progress)]) - original
    names = (
        variables.categories.take(is_single),
        data.coding.categories.take(is_multiple),
        further.categories,
    )
    counts = (
        np.full(len(lines), cases.effective_size),
        _category_sizes(fitted, data.columns.answers)[is_multiple],
        _category_sizes(fitted, groups),
    )
    ends = np.cumsum([len(one) for one in names])[:-1]
    sets = [
        Errors(categories=categories, drawn=errors, sizes=own_counts, principal=own)
        for categories, errors, own_counts, own in zip(
            names, np.split(drawn, ends, axis=1), counts, np.split(original, ends), strict=True
        )
    ]
    found = regions(sets, "the cases", spec.seed)
    return changed(found, spread=_on_the_map(fitted, found, dict(zip(names[0].keys, sizes, strict=True))))


def _category_sizes(fitted: Fitted, indicator: Indicator) -> Floats:
    return fitted.data.cases.category_sizes(indicator) if indicator.width else np.zeros(0)


def _samples(
    fitted: Fitted, random: Random, progress: Progress
) -> Iterator[tuple[Scoring, Solution, Moments, Floats]]:
    """Each solution is turned to face the table's own, since close axes change places between samples."""
    spec = fitted.spec
    cases = fitted.data.cases
    kept = fitted.dimensions
    scores = fitted.solution.vector / fitted.scoring.blocks.root
    _, lines = points.loading_lines(fitted)
    target = points.column_loadings(fitted.scoring, fitted.solution)[lines, :kept]
    for _ in counted_samples(spec.bootstrap, progress):
        weights = redrawn_weights(cases.weights, cases.are_counts, random) + TRACE * cases.weights
        moments = fitted.data.columns.moments(weights / weights.sum(), spec.standardise)
        scoring = replace(fitted.scoring, blocks=moments.blocks)
        start = scoring.normalised(scores * moments.blocks.root)
        problem = problem_of(spec, scoring, moments, fitted.sets, start, no_progress)
        solution = _solved(problem, start, kept, _SAMPLE_TOLERANCE)
        rotation = orthogonal_fit(points.column_loadings(scoring, solution)[lines], target)
        yield scoring, solution.turned(rotation), moments, weights


def _on_the_map(fitted: Fitted, found: Resampled, sizes: dict[str, float]) -> dict[str, list[list[float]]]:
    """The covariances in principal coordinates, also on any rotated axes. `sizes` are the variables' SDs."""
    kept = fitted.dimensions
    identity: Floats = np.eye(kept)
    mappings: dict[bool, tuple[Floats, Floats]] = {
        False: (identity, identity * points.deviations(fitted.solution)[:kept])
    }
    if turned := turning(fitted.spec, points.variable_points(fitted), kept, no_progress):
        mappings[True] = (turned.axes.rotation, turned.axes.cases(identity)[1])
    spread = {}
    for is_rotated, (of_loadings, of_centres) in mappings.items():
        for key, covariance in found.spread.items():
            mapping = (of_loadings * sizes[key] if key in sizes else of_centres)[:, :MAX_SPREAD_AXES]
            spread[rotated_key(key) if is_rotated else key] = (mapping.T @ covariance @ mapping).tolist()
    return spread
