"""Variables that are placed on a solution afterwards, by the scores of their cases."""

from collections.abc import Sequence

import numpy as np

from cadesk.analyses.inputs.cases.coding import MAX_LEVELS, Coding, code_answers
from cadesk.analyses.inputs.cases.selection import EDIT_VARIABLES, Cases
from cadesk.base.messages import InputError, quoted
from cadesk.base.records import record
from cadesk.engine.arrays import Floats
from cadesk.engine.regression import correlations
from cadesk.engine.weights import centre_errors, squared_masses
from cadesk.results.points import Points
from cadesk.tables.categories import column_categories
from cadesk.tables.checks import cell_error
from cadesk.tables.column import Column


@record(kw_only=True)
class Centres:
    """Each category's share of the mass, its cases' mean scores, and what makes those test values."""

    coding: Coding
    shares: Floats
    means: Floats
    test_factor: Floats


def category_centres(
    cases: Cases, columns: Sequence[Column], scores: Floats, mass: Floats, missing_is_category: bool
) -> Centres | None:
    for column in columns:
        if column.level_count > MAX_LEVELS:
            name = quoted(cases.table.column_label(column))
            raise InputError(
                f"{name} has {column.level_count:,} categories, too many to place.", EDIT_VARIABLES
            )
    coding = code_answers(cases, columns, missing_is_category)
    if not coding.columns:
        return None
    squares = squared_masses(mass, cases.weights, cases.are_counts)
    sums = coding.indicator(cases.active).sums(np.column_stack([mass, squares, scores * mass[:, None]]))
    shares = sums[:, 0]
    factor = 1 / centre_errors(shares, sums[:, 1], float(squares.sum()))
    return Centres(
        coding=coding, shares=shares, means=sums[:, 2:] / shares[:, None], test_factor=factor[:, None]
    )


def number_arrows(cases: Cases, columns: Sequence[Column], scores: Floats, mass: Floats) -> Points:
    """Each variable's correlations with the axes, over the cases that have a value."""
    found = np.zeros((len(columns), scores.shape[1]))
    for at, column in enumerate(columns):
        if column.is_invalid.any():
            raise cell_error(cases.table, [column], column.is_invalid[:, None], "{not_a_number}.")
        values = column.numbers[cases.active]
        known = ~np.isnan(values)
        if known.any():
            found[at] = correlations(values[known, None], scores[known], mass[known])[0]
    return Points(
        title="Supplementary numbers",
        side=1,
        role="arrow",
        categories=column_categories(cases.table, columns),
        standard=found,
        principal=found,
    )
