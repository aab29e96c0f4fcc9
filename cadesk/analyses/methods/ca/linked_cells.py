"""Numbers for the cells of a table from another table of the project, matched by label."""

import numpy as np

from cadesk.base.messages import quoted
from cadesk.engine.arrays import Floats, Mask
from cadesk.tables.categories import Categories, column_categories, row_categories
from cadesk.tables.checks import cell_error
from cadesk.tables.table import Table


def linked_cells(table: Table, rows: Categories, columns: Categories, wanted: Mask, what: str) -> Floats:
    """0 outside the `wanted` cells. `what` names one of the numbers, such as “an expected count”."""
    where = f"To match {quoted(table.name)}, the analysis"
    data = table.data_columns
    places = [
        [theirs.index[theirs.key(label, where)] for label in ours.labels]
        for ours, theirs in ((rows, row_categories(table)), (columns, column_categories(table, data)))
    ]
    block = np.ix_(*places)
    values = table.matrix(data)
    faulty = np.zeros(values.shape, bool)
    faulty[block] = wanted & ~(values[block] >= 0)
    if faulty.any():
        raise cell_error(table, data, faulty, f"{what} must be a number, zero or more.")
    return np.where(wanted, values[block], 0)
