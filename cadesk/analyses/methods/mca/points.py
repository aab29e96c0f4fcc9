"""Placing cases, categories and supplementary points on the axes of a fit."""

from dataclasses import replace

from cadesk.analyses.inputs.cases.coding import MANY_VALUES
from cadesk.analyses.inputs.cases.selection import cases_in_words, columns_of
from cadesk.analyses.inputs.cases.supplementary import category_centres, number_arrows
from cadesk.analyses.methods.mca.fitting import Fitted
from cadesk.analyses.methods.mca.spec import McaSpec
from cadesk.analyses.methods.mca.variables import Ratios
from cadesk.base.messages import Note, joined, listed, quoted
from cadesk.engine.answers.burt import case_deviations
from cadesk.engine.arrays import Floats
from cadesk.engine.transition import place
from cadesk.results.points import Points, placed_points
from cadesk.tables.column import Column
from cadesk.tables.table import Table


def on_joint_axes(categories: Points, fitted: Fitted) -> Points:
    """Their rows of the Burt matrix, projected as the active rows are."""
    assert categories.test_factor is not None
    spread = case_deviations(fitted.prepared.root, fitted.solution.axes.right)
    return replace(
        categories,
        standard=categories.standard * spread,
        principal=categories.principal * spread,
        squared_distance=None,
        test_factor=categories.test_factor / spread,
    )


def case_points(fitted: Fitted) -> Points:
    prepared = fitted.prepared
    cases = fitted.prepared.cases
    placed = place(fitted.profiles(prepared.indicator, prepared.answered), fitted.transition)
    mass = cases.weights * prepared.answered
    return Points(
        title="Cases",
        side=0,
        role="active",
        categories=cases.named(cases.active),
        standard=placed.standard,
        principal=placed.principal,
        mass=mass / mass.sum(),
        squared_distance=placed.squared_distance,
        are_cases=cases.are_many,
        table_rows=cases.active,
        effective_size=cases.effective_size,
    )


def category_points(fitted: Fitted, adjusted_cos2: Floats | None) -> Points:
    solution = fitted.solution
    mass = fitted.restriction.mass
    original = fitted.prepared.original.categories
    standard = fitted.merged(fitted.standard)
    distance = solution.squared_distances(1, mass)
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
    cases = fitted.prepared.cases
    coding = fitted.prepared.coding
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
        unplaced = cases_in_words(cases.table, cases.supplementary[answered == 0])
        notes.append(Note(f"Not placed, for want of a known answer: {unplaced}."))
    rows = cases.supplementary[answered > 0]
    if not len(rows):
        return {}
    placed = place(fitted.profiles(coding.indicator(rows), answered[answered > 0]), fitted.transition)
    return {"supplementary_rows": placed_points("Supplementary cases", 0, cases.named(rows), placed, rows)}


def supplementary_columns(spec: McaSpec, table: Table) -> tuple[list[Column], list[Column]]:
    """Those that are placed as categories, and those that are measurements."""
    chosen = columns_of(table, spec.supplementary_variables)
    measured = [column for column in chosen if column.is_numeric and column.level_count > MANY_VALUES]
    categorical = [column for column in chosen if column not in measured]
    return categorical, measured + columns_of(table, spec.supplementary_numbers)


def supplementary_variables(
    spec: McaSpec, fitted: Fitted, rows: Points, notes: list[Note]
) -> tuple[dict[str, Points], Ratios | None]:
    cases = fitted.prepared.cases
    points = {}
    measures = None
    categorical, numeric = supplementary_columns(spec, cases.table)
    assert rows.mass is not None
    centres = category_centres(cases, categorical, rows.standard, rows.mass, spec.missing != "passive")
    if centres:
        coding = centres.coding
        means = centres.means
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
    guessed = [cases.table.column_label(one) for one in numeric if one.key in spec.supplementary_variables]
    if guessed:
        names = listed(guessed)
        text = f"With over {MANY_VALUES} different numbers, these are placed as measurements: {names}."
        notes.append(Note(text))
    return points, measures
