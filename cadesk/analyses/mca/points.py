"""Placing cases, categories and supplementary points on the axes of a fit."""

from dataclasses import replace

import numpy as np

from cadesk.analyses.cases.coding import MANY_VALUES
from cadesk.analyses.cases.selection import cases_in_words, columns_of
from cadesk.analyses.cases.supplementary import category_centres, number_arrows
from cadesk.analyses.mca.fitting import Fitted
from cadesk.analyses.mca.spec import McaSpec
from cadesk.analyses.mca.variables import Ratios
from cadesk.engine.arrays import Floats
from cadesk.engine.indicator import Indicator
from cadesk.results.points import Points
from cadesk.tables.column import Column
from cadesk.tables.messages import Note, joined, listed, quoted
from cadesk.tables.table import Table

_VECTORS_AT_ONCE = 8  # each takes a number for every case


def on_joint_axes(categories: Points, fitted: Fitted) -> Points:
    """Their rows of the Burt matrix, projected as the active rows are."""
    assert categories.test_factor is not None
    spread = np.linalg.norm(fitted.prepared.root @ fitted.solution.axes.right, axis=0)
    return replace(
        categories,
        standard=categories.standard * spread,
        principal=categories.principal * spread,
        squared_distance=None,
        test_factor=categories.test_factor / spread,
    )


def _placed(fitted: Fitted, indicator: Indicator, answered: Floats) -> tuple[Floats, Floats]:
    """Standard scores, and each profile's squared distance from the centre within the constraints.

    Both are those of correspondence analysis of the indicator matrix, whose Z is never formed.
    """
    mass, solution, restriction = fitted.prepared.mass, fitted.solution, fitted.restriction
    space = restriction.space(restriction.on_axis(None))
    is_free = fitted.shown.copy()
    is_free[fitted.shown] = ~space.bound
    sums = indicator.scores(np.column_stack([is_free / mass, is_free, fitted.loadings]))
    inverses, hits = sums[:, 0], sums[:, 1]
    standard = fitted.centred(sums[:, 2:], answered)
    distance = inverses / answered**2 - 2 * hits / answered + mass[is_free].sum()

    def along(vectors: Floats) -> Floats:
        """Each case's line of Z, times vectors of the shown categories."""
        values = np.zeros((len(mass), vectors.shape[1]))
        values[fitted.shown] = vectors / np.sqrt(restriction.mass)[:, None]
        return indicator.scores(values) / answered[:, None] - mass @ values

    for sign, basis in ((1, space.basis), (-1, space.removed)) if restriction.stated else ():
        for start in range(0, basis.shape[1], _VECTORS_AT_ONCE):
            distance += sign * (along(basis[:, start : start + _VECTORS_AT_ONCE]) ** 2).sum(axis=1)
    if solution.spaces is None:  # as `squared_distances` has it for axes fitted one by one
        principal, vectors = standard * solution.axes.values, solution.axes.right
        distance += (principal * (principal + principal @ (vectors.T @ vectors) - 2 * along(vectors))).sum(
            axis=1
        )
    # A difference of sums leaves rounding error where a case lies at the centre.
    return standard, np.where(distance > 1e-11, distance, 0)


def case_points(fitted: Fitted) -> Points:
    prepared, cases = fitted.prepared, fitted.prepared.cases
    standard, distance = _placed(fitted, prepared.indicator, prepared.answered)
    mass = cases.weights * prepared.answered
    return Points(
        title="Cases",
        side=0,
        role="active",
        categories=cases.named(cases.active),
        standard=standard,
        principal=standard * fitted.solution.axes.values,
        mass=mass / mass.sum(),
        squared_distance=distance,
        are_cases=cases.are_many,
        table_rows=cases.active,
        effective_size=cases.effective_size,
    )


def category_points(fitted: Fitted, adjusted_cos2: Floats | None) -> Points:
    solution, mass, original = fitted.solution, fitted.restriction.mass, fitted.prepared.original.categories
    standard = solution.axes.right / np.sqrt(mass)[:, None]
    distance = solution.squared_distances(1, mass)
    standard = fitted.merged(standard)
    return Points(
        title="Categories",
        side=1,
        role="active",
        categories=original.take(fitted.shown[: len(original)]),
        standard=standard,
        principal=standard * solution.axes.values,
        mass=fitted.merged(mass, mean=False),
        squared_distance=fitted.merged(distance),
        centred=fitted.restriction.centred,
        shares=fitted.merged(solution.axes.right**2, mean=False),
        adjusted_cos2=adjusted_cos2,
    )


def supplementary_cases(fitted: Fitted, notes: list[Note]) -> dict[str, Points]:
    cases, coding = fitted.prepared.cases, fitted.prepared.coding
    if not len(cases.supplementary):
        return {}
    if unseen := fitted.prepared.original.unseen(cases.supplementary):
        answers = joined(
            [f"{quoted(answer)} of case {quoted(cases.table.row_labels[row])}" for row, answer in unseen]
        )
        notes.append(
            Note(f"Passed over in supplementary cases, because no active case gave them: {answers}.")
        )
    answered = coding.indicator(cases.supplementary).answered()
    if not answered.all():
        notes.append(
            Note(
                "Not placed, for want of a known answer: "
                f"{cases_in_words(cases.table, cases.supplementary[answered == 0])}."
            )
        )
    if not len(rows := cases.supplementary[answered > 0]):
        return {}
    standard, distance = _placed(fitted, coding.indicator(rows), answered[answered > 0])
    principal = standard * fitted.solution.axes.values
    points = Points(
        title="Supplementary cases",
        side=0,
        role="supplementary",
        categories=cases.named(rows),
        standard=standard,
        principal=principal,
        squared_distance=distance,
        table_rows=rows,
    )
    return {"supplementary_rows": points}


def supplementary_columns(spec: McaSpec, table: Table) -> tuple[list[Column], list[Column]]:
    """Those that are placed as categories, and those that are measurements."""
    chosen = columns_of(table, spec.supplementary_variables)
    measured = [column for column in chosen if column.is_numeric and column.level_count > MANY_VALUES]
    return [column for column in chosen if column not in measured], measured + columns_of(
        table, spec.supplementary_numbers
    )


def supplementary_variables(
    spec: McaSpec, fitted: Fitted, rows: Points, notes: list[Note]
) -> tuple[dict[str, Points], Ratios | None]:
    cases, points, measures = fitted.prepared.cases, {}, None
    categorical, numeric = supplementary_columns(spec, cases.table)
    assert rows.mass is not None
    if centres := category_centres(cases, categorical, rows.standard, rows.mass, spec.missing != "passive"):
        coding, means = centres.coding, centres.means
        points["supplementary_columns"] = Points(
            title="Supplementary categories",
            side=1,
            role="supplementary",
            categories=coding.categories,
            standard=means / fitted.solution.axes.values,
            principal=means,
            squared_distance=1 / centres.shares - 1,
            test_factor=centres.test_factor,
        )
        ratios = coding.indicator(cases.active).correlation_ratios(coding.owners, rows.standard, rows.mass)
        measures = Ratios(coding.variables, ratios)
    if numeric:
        points["supplementary_numbers"] = number_arrows(cases, numeric, rows.standard, rows.mass)
    if guessed := [cases.table.column_label(c) for c in numeric if c.key in spec.supplementary_variables]:
        notes.append(
            Note(
                f"With over {MANY_VALUES} different numbers, these are placed as measurements: "
                f"{listed(guessed)}."
            )
        )
    return points, measures
