"""A square matrix as PHYLIP and mothur write it: the number of objects, then a named row for each."""

import numpy as np

from cadesk.engine.arrays import Ints
from cadesk.formats.reading.source import Grid, Layout


def find_square(grid: Grid, rows: Ints) -> Layout | None:
    """`rows` are those that are not empty."""
    cells = grid.cells
    size = len(rows) - 1
    if grid.found.header_row is not None or grid.found.label_columns not in (None, 1):
        return None
    if size < 2 or [text for text in cells[rows[0]] if text] != [str(size)]:
        return None
    columns = np.flatnonzero(cells.codes[rows[1:]].any(axis=0))
    body = cells.part(rows[1:], columns)
    if len(columns) != size + 1 or not body.codes.all():
        return None
    note = (
        f"The first line, {size}, is read as the number of objects, and the columns are named like the rows."
    )
    return Layout(
        names=["", *body[:, 0]], body=body, header_row=0, label_columns=1, notes=[note], is_matrix=True
    )
