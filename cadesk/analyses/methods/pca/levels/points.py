"""The cases, the variables and the categories of a solution with levels or sets."""

from dataclasses import replace

import numpy as np

from cadesk.analyses.inputs.cases.selection import cases_in_words
from cadesk.analyses.methods.pca.levels.fitting import Fitted
from cadesk.analyses.methods.pca.reading import supplementary_numbers
from cadesk.base.messages import Note, listed
from cadesk.engine.arrays import Floats, Ints, Mask
from cadesk.engine.levels.columns import MixedColumns
from cadesk.engine.levels.problems import Solution, WeightedVariables
from cadesk.engine.levels.scales import Scoring
from cadesk.engine.transition import Placement
from cadesk.results.points import Loadings, Points, placed_points
from cadesk.tables.categories import Categories


def loading_lines(fitted: Fitted) -> tuple[Categories, Ints]:
    """A line for each single variable and for each category of a multiple one, in the table's order.

    With each, one of its columns.
    """
    data = fitted.data
    owners = fitted.scoring.blocks.owners
    categories = data.coding.categories
    first = len(data.number_columns)
    keys: list[str] = []
    labels: list[str] = []
    columns: list[int] = []
    for variable in data.table_order.tolist():
        own = np.flatnonzero(owners == variable).tolist()
        if fitted.scoring.is_multiple[variable]:
            # The category's own key is that of its point.
            keys += [f"loading|{categories.keys[at - first]}" for at in own]
            labels += [categories.labels[at - first] for at in own]
            columns += own
        else:
            keys.append(data.variables.keys[variable])
            labels.append(data.variables.labels[variable])
            columns.append(own[0])
    return Categories(keys, labels), np.array(columns)


def is_multiple_column(scoring: Scoring) -> Mask:
    return scoring.is_multiple[scoring.blocks.owners]


def column_loadings(scoring: Scoring, solution: Solution) -> Floats:
    """(K, k): in each column of a single variable, that variable's loadings; in any other, its own."""
    blocks = scoring.blocks
    of_singles = solution.single_loadings(blocks)
    basis = scoring.multiple_basis
    of_multiples = basis @ (basis.T @ solution.covariances)
    return np.where(is_multiple_column(scoring)[:, None], of_multiples, of_singles[blocks.owners])


def column_variances(scoring: Scoring, covariances: Floats) -> Floats:
    """(K,): what each line of `column_loadings` is a part of."""
    basis = scoring.multiple_basis
    of_multiples = ((basis @ (basis.T @ covariances @ basis)) * basis).sum(axis=1)
    variances = np.where(is_multiple_column(scoring), of_multiples, covariances.diagonal())
    return np.where(scoring.is_fitted, 1, np.maximum(variances, 0))


def variable_fits(scoring: Scoring, solution: Solution) -> Floats:
    """(Q, k): the squared loading of each single variable, and the correlation ratio of each multiple one."""
    blocks = scoring.blocks
    times_repeated = np.where(scoring.is_multiple, 1, np.bincount(blocks.owners))
    return blocks.sums(column_loadings(scoring, solution) ** 2) / times_repeated[:, None]


def deviations(solution: Solution) -> Floats:
    return np.sqrt(solution.eigenvalues[: solution.weights.shape[1]])


def variable_points(fitted: Fitted) -> Loadings:
    scoring = fitted.scoring
    problem = fitted.problem
    names, columns = loading_lines(fitted)
    loadings = column_loadings(scoring, fitted.solution)[columns]
    points = Loadings(
        title="Variables",
        side=1,
        role="active",
        categories=names,
        standard=loadings / deviations(fitted.solution),
        principal=loadings,
        metric=np.ones(len(names)),
        squared_distance=column_variances(scoring, problem.covariances)[columns],
        is_drawn=~is_multiple_column(scoring)[columns],
    )
    if isinstance(problem, WeightedVariables):
        return replace(points, metric=problem.variable_weights[scoring.blocks.owners[columns]])
    return replace(points, shares=loadings**2 / (loadings**2).sum(axis=0))


def category_centres(scoring: Scoring, solution: Solution) -> Floats:
    """For the categories of the multiple variables: the mean standard scores of their cases, if free."""
    return (column_loadings(scoring, solution) / scoring.blocks.root[:, None])[is_multiple_column(scoring)]


def category_points(fitted: Fitted) -> dict[str, Points]:
    is_multiple = is_multiple_column(fitted.scoring)
    if not is_multiple.any():
        return {}
    centres = category_centres(fitted.scoring, fitted.solution)
    points = Points(
        title="Categories",
        side=0,
        role="centroid",
        categories=fitted.data.coding.categories.take(is_multiple[len(fitted.data.number_columns) :]),
        standard=centres,
        principal=centres * deviations(fitted.solution),
    )
    return {"categories": points}


def case_points(fitted: Fitted) -> Points:
    data = fitted.data
    cases = data.cases
    standard = data.columns.times(fitted.solution.weights, fitted.moments)
    return Points(
        title="Cases",
        side=0,
        role="active",
        categories=cases.named(cases.active),
        standard=standard,
        principal=standard * deviations(fitted.solution),
        mass=data.mass,
        squared_distance=_squared_distances(fitted, data.columns),
        are_cases=cases.are_many,
        table_rows=cases.active,
        effective_size=cases.effective_size,
    )


def _squared_distances(fitted: Fitted, columns: MixedColumns) -> Floats | None:
    """None where a case's distance from the centre is no sum over its answers."""
    problem = fitted.problem
    scoring = fitted.scoring
    blocks = scoring.blocks
    is_multiple = is_multiple_column(scoring)
    if not isinstance(problem, WeightedVariables) or any(
        is_multiple[one.members[0]] for one in scoring.scales
    ):
        return None
    squares = np.where(is_multiple, 1 - blocks.constants**2, blocks.standardised(fitted.solution.vector) ** 2)
    return columns.squared_lengths(squares * problem.variable_weights[blocks.owners] / blocks.mass)


def supplementary_columns(fitted: Fitted) -> tuple[MixedColumns, Mask]:
    """What the supplementary cases hold, and which of them have a gap."""
    data = fitted.data
    rows = data.cases.supplementary
    numbers = supplementary_numbers(fitted.spec, data.numbers) if data.numbers else np.zeros((len(rows), 0))
    answers = data.coding.indicator(rows)
    has_gap = np.asarray(np.isnan(numbers).any(axis=1) | (answers.codes < 0).any(axis=0))
    return replace(data.columns, numbers=np.nan_to_num(numbers), answers=answers), has_gap


def supplementary_cases(fitted: Fitted) -> tuple[dict[str, Points], list[Note]]:
    cases = fitted.data.cases
    rows = cases.supplementary
    if not len(rows):
        return {}, []
    columns, has_gap = supplementary_columns(fitted)
    notes = []
    if has_gap.any():
        incomplete = cases_in_words(cases.table, rows[has_gap])
        notes.append(Note(f"Placed as if what they lack held the mean: {incomplete}."))
    if unseen := dict.fromkeys(answer for _, answer in fitted.data.coding.unseen(rows)):
        notes.append(Note(f"No active case gave these answers, so they count as missing: {listed(unseen)}."))
    standard = columns.times(fitted.solution.weights, fitted.moments)
    principal = standard * deviations(fitted.solution)
    placed = Placement(standard=standard, principal=principal, squared_distance=np.zeros(len(rows)))
    points = placed_points("Supplementary cases", 0, cases.named(rows), placed, rows)
    return {
        "supplementary_rows": replace(points, squared_distance=_squared_distances(fitted, columns))
    }, notes
