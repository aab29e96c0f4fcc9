"""Placing cases, categories and supplementary points on the axes of a fit."""

from dataclasses import replace

import numpy as np

from cadesk.analyses.cases.coding import MANY_VALUES
from cadesk.analyses.cases.selection import cases_in_words, columns_of
from cadesk.analyses.cases.supplementary import category_centres, number_arrows
from cadesk.analyses.mca.fitting import Fitted
from cadesk.analyses.mca.spec import McaSpec
from cadesk.analyses.result import AxisTable, Points
from cadesk.engine.arrays import Floats
from cadesk.engine.indicator import Indicator
from cadesk.tables.column import Column
from cadesk.tables.messages import Note, joined, listed, quoted
from cadesk.tables.table import Table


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
    """Standard scores, and the squared distance of each profile from the centre."""
    mass, shown = fitted.prepared.mass, fitted.shown
    sums = indicator.scores(np.column_stack([shown / mass, shown, fitted.loadings]))
    inverses, hits = sums[:, 0], sums[:, 1]
    standard = fitted.centred(sums[:, 2:], answered)
    # On oblique axes the squares can add up to more than the distance.
    least = ((standard * fitted.solution.axes.values) ** 2).sum(axis=1) if fitted.solution.fit.axes else 0
    return standard, np.maximum(inverses / answered**2 - 2 * hits / answered + mass[shown].sum(), least)


def case_points(fitted: Fitted) -> Points:
    prepared, cases = fitted.prepared, fitted.prepared.cases
    standard, distance = _placed(fitted, prepared.indicator, prepared.answered)
    mass = cases.weights * prepared.answered
    return Points(
        "Cases",
        0,
        "active",
        cases.named(cases.active),
        standard,
        standard * fitted.solution.axes.values,
        mass / mass.sum(),
        distance,
        are_cases=cases.are_many,
        table_rows=cases.active,
    )


def category_points(fitted: Fitted) -> Points:
    solution, mass, original = fitted.solution, fitted.restriction.mass, fitted.prepared.original.categories
    standard = solution.axes.right / np.sqrt(mass)[:, None]
    distance = np.einsum("ij,ij->j", solution.fitted, solution.fitted) / mass
    if solution.fit.axes:  # oblique axes: only the sum of squares keeps cos² within 1
        distance = ((standard * solution.axes.values) ** 2).sum(axis=1)
    standard = fitted.merged(standard)
    return Points(
        "Categories",
        1,
        "active",
        original.take(fitted.shown[: len(original)]),
        standard,
        standard * solution.axes.values,
        fitted.merged(mass, mean=False),
        fitted.merged(distance),
        fitted.restriction.centred,
        shares=fitted.merged(solution.axes.right**2, mean=False),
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
        "Supplementary cases",
        0,
        "supplementary",
        cases.named(rows),
        standard,
        principal,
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
) -> tuple[dict[str, Points], AxisTable | None]:
    cases, points, measures = fitted.prepared.cases, {}, None
    categorical, numeric = supplementary_columns(spec, cases.table)
    assert rows.mass is not None
    if centres := category_centres(cases, categorical, rows.standard, rows.mass, spec.missing != "passive"):
        coding, means = centres.coding, centres.means
        points["supplementary_columns"] = Points(
            "Supplementary categories",
            1,
            "supplementary",
            coding.categories,
            means / fitted.solution.axes.values,
            means,
            squared_distance=1 / centres.shares - 1,
            test_factor=centres.test_factor,
        )
        labels = [f"{label} (supplementary)" for label in coding.variables.labels]
        ratios = np.eye(len(labels))[coding.owners].T @ (centres.shares[:, None] * means**2)
        measures = AxisTable("", labels, ratios, keys=coding.variables.keys)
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
