"""Places in the grid, and where a spreadsheet's keys lead from them.

Row 0 holds the column names. One spare row and one spare column lie past the table.
"""

from typing import NamedTuple

import numpy as np

from cadesk.base.records import record
from cadesk.engine.arrays import Mask
from cadesk.tables.table import Table


class Position(NamedTuple):
    row: int
    column: int


@record(kw_only=True)
class Block:
    """A rectangle of cells, edges included."""

    top: int
    left: int
    bottom: int
    right: int

    @staticmethod
    def around(*cells: Position) -> "Block":
        rows = [cell.row for cell in cells]
        columns = [cell.column for cell in cells]
        return Block(top=min(rows), left=min(columns), bottom=max(rows), right=max(columns))

    @property
    def height(self) -> int:
        return self.bottom - self.top + 1

    @property
    def width(self) -> int:
        return self.right - self.left + 1

    @property
    def size(self) -> int:
        return self.height * self.width

    def __contains__(self, cell: Position) -> bool:
        return self.top <= cell.row <= self.bottom and self.left <= cell.column <= self.right

    def nearest(self, cell: Position) -> Position:
        row = min(max(cell.row, self.top), self.bottom)
        column = min(max(cell.column, self.left), self.right)
        return Position(row, column)

    def far_corner(self, active: Position) -> Position:
        """The corner that Shift and an arrow key move."""
        row = self.top if active.row == self.bottom else self.bottom
        column = self.left if active.column == self.right else self.right
        return Position(row, column)

    def opposite(self, corner: Position) -> Position:
        return Position(self.top + self.bottom - corner.row, self.left + self.right - corner.column)

    def next_across(self, cell: Position, by: int) -> Position:
        """Row by row, and round again from the end."""
        order = (cell.row - self.top) * self.width + cell.column - self.left
        row, column = divmod((order + by) % self.size, self.width)
        return Position(self.top + row, self.left + column)

    def next_down(self, cell: Position, by: int) -> Position:
        """Column by column, and round again from the end."""
        order = (cell.column - self.left) * self.height + cell.row - self.top
        column, row = divmod((order + by) % self.size, self.height)
        return Position(self.top + row, self.left + column)


def whole(table: Table) -> Block:
    return Block(top=0, left=0, bottom=table.height, right=len(table.columns) - 1)


def with_spare_lines(table: Table) -> Block:
    return Block(top=0, left=0, bottom=table.height + 1, right=len(table.columns))


def entry_at(table: Table, cell: Position) -> str:
    """What the cell holds, as it would be typed."""
    if cell not in whole(table):
        return ""
    column = table.columns[cell.column]
    return column.text(cell.row - 1) if cell.row else column.name


def edge_of_data(table: Table, start: Position, direction: Position) -> Position:
    """Where Ctrl and an arrow key stop: at the end of a run of filled cells, or the start of the next."""
    if direction.row:
        row = _edge(_filled_down(table, start.column), start.row, direction.row)
        return Position(row, start.column)
    filled = [bool(entry_at(table, Position(start.row, at))) for at in range(len(table.columns))]
    return Position(start.row, _edge(np.array(filled), start.column, direction.column))


def _filled_down(table: Table, at: int) -> Mask:
    if at >= len(table.columns):
        return np.zeros(table.height + 1, bool)
    column = table.columns[at]
    filled = column.has_text if column.values is None else column.has_text | ~np.isnan(column.values)
    return np.append(bool(column.name), filled)


def _edge(filled: Mask, start: int, step: int) -> int:
    is_on_filled = start < len(filled) and filled[start]
    ahead = filled[start + 1 :] if step > 0 else filled[:start][::-1]
    if is_on_filled and ahead[:1].any():
        distance = len(ahead) if ahead.all() else int(ahead.argmin())
    else:
        distance = int(ahead.argmax()) + 1 if ahead.any() else len(ahead)
    return start + step * distance


def same_cell(before: Table, after: Table, cell: Position) -> Position | None:
    """Where a cell went when its table was sorted or reshaped. None if it is gone."""
    if cell.row > before.height:
        rows = [after.height + 1]
    elif cell.row == 0:
        rows = [0]
    else:
        rows = (np.flatnonzero(after.row_ids == before.row_ids[cell.row - 1]) + 1).tolist()
    if cell.column >= len(before.columns):
        columns = [len(after.columns)]
    else:
        columns = [at for at, one in enumerate(after.columns) if one.id == before.columns[cell.column].id]
    return Position(rows[0], columns[0]) if rows and columns else None
