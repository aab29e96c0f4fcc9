"""Variables that are placed on a solution afterwards, by the scores of their cases."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from cadesk.analyses.cases.coding import MAX_LEVELS, Coding, code_answers
from cadesk.analyses.cases.selection import EDIT_VARIABLES, Cases
from cadesk.analyses.result import Points
from cadesk.engine.arrays import Floats, ratio
from cadesk.engine.regression import correlations
from cadesk.tables.categories import column_categories
from cadesk.tables.checks import cell_error
from cadesk.tables.column import Column
from cadesk.tables.messages import InputError, quoted


@dataclass(frozen=True)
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
    sums = coding.indicator(cases.active).sums(np.column_stack([mass, scores * mass[:, None]]))
    # Whole weights count cases. Other weights say nothing about how many there were.
    are_counts = (cases.weights == np.round(cases.weights)).all()
    count = cases.weights.sum() if are_counts else len(cases.weights)
    shares = sums[:, 0]
    factor = np.sqrt(ratio(shares * (count - 1), np.where(shares < 1 - 1e-12, 1 - shares, 0)))
    return Centres(coding, shares, sums[:, 1:] / shares[:, None], factor[:, None])


def number_arrows(cases: Cases, columns: Sequence[Column], scores: Floats, mass: Floats) -> Points:
    """Each variable's correlations with the axes, over the cases that have a value."""
    found = np.zeros((len(columns), scores.shape[1]))
    for at, column in enumerate(columns):
        if column.is_invalid.any():
            raise cell_error(cases.table, [column], column.is_invalid[:, None], "{not_a_number}.")
        values = column.numbers[cases.active]
        if (known := ~np.isnan(values)).any():
            found[at] = correlations(values[known, None], scores[known], mass[known])[0]
    return Points("Supplementary numbers", 1, "arrow", column_categories(cases.table, columns), found, found)
