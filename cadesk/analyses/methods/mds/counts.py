"""Reading a table of counts or abundances, whose rows are to be compared."""

from itertools import compress

import numpy as np

from cadesk.analyses.inputs.abundances import prepared
from cadesk.analyses.inputs.cases.measurements import (
    EMPTY_AS_ZERO,
    numbers_of,
    numeric_columns,
    with_zeros,
    without_surplus,
)
from cadesk.analyses.inputs.cases.selection import Cases, active_variables
from cadesk.analyses.inputs.surplus import in_counts
from cadesk.analyses.methods.mds.spec import MdsSpec
from cadesk.base.messages import Note, Question
from cadesk.base.records import record
from cadesk.engine.arrays import Floats
from cadesk.tables.categories import Categories, column_categories
from cadesk.tables.checks import cell_error
from cadesk.tables.column import Column


@record(kw_only=True)
class Counts:
    """`values` (active cases, columns) are transformed, and no line holds only zeros."""

    cases: Cases
    columns: Categories
    values: Floats
    notes: list[Note]


def read_counts(spec: MdsSpec, cases: Cases) -> Counts:
    table = cases.table
    notes = list[Note]()
    columns = numeric_columns(table, active_variables(spec, table), notes)
    values = numbers_of(table, columns, cases.active)
    if spec.totals == "detect":
        sides = (cases.named(cases.active), column_categories(table, columns))
        nobody = [np.zeros(len(side), bool) for side in sides]
        found = in_counts(np.fmax(values, 0), sides, supplementary=nobody, left_out=nobody)
        cases, rows_kept, columns_kept = without_surplus(spec, cases, columns, found)
        values = values[np.ix_(rows_kept, columns_kept)]
        columns = list(compress(columns, columns_kept))
    if spec.empty_cells == "zero":
        values = with_zeros(values, notes)
    _check(cases, columns, values)
    names = column_categories(table, columns)
    abundances = prepared(spec, values, names)
    values = abundances.values
    is_empty = values.sum(axis=1) == 0
    cases = cases.without(is_empty, "for holding only zeros")
    values = values[~is_empty]
    cases.require(2)
    occurs = np.asarray(values.any(axis=0))
    return Counts(
        cases=cases,
        columns=names.take(abundances.is_kept).take(occurs),
        values=values[:, occurs],
        notes=[*cases.notes, *notes, *abundances.notes],
    )


def _check(cases: Cases, columns: list[Column], counts: Floats) -> None:
    table = cases.table
    faulty = np.zeros((table.height, len(columns)), bool)
    faulty[cases.active] = counts < 0
    if faulty.any():
        raise cell_error(table, columns, faulty, "{text} is negative, and counts cannot be.")
    faulty[cases.active] = np.isnan(counts)
    if faulty.any():
        raise cell_error(
            table,
            columns,
            faulty,
            "these distances need a count in every cell. Are empty cells zeros?",
            EMPTY_AS_ZERO,
            hint="Set “empty_cells” in the spec to “zero”.",
            kind=Question,
        )
