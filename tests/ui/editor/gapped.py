"""A small table for the editor's tests. Cells are (row, column), and row 0 holds the names."""

from tests.support import cells, project_of, table

GAPPED = """site,v,w,x,y,z
A,11,12,13,14,15
B,21,22,23,,25
C,31,32,33,34,35
D,41,,43,44,45
E,51,52,53,54,55
"""


def at_22(start):
    """A user whose active cell is the one that holds 22."""
    user = start(project_of(GAPPED))
    user.cell(2, 2)
    return user


def changes(user):
    """The cells that differ from those of GAPPED."""
    before = cells(table(GAPPED))
    return {
        (row, column): text
        for row, line in enumerate(user.cells)
        for column, text in enumerate(line)
        if text != (before[row][column] if max(row, column) < 6 else "")
    }
