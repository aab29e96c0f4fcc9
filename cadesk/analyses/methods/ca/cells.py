"""Which cells are structural zeros, missing or set aside."""

from collections.abc import Iterable

from cadesk.analyses.base.method import CellKey
from cadesk.analyses.methods.ca.spec import CELL_FIELDS, CaSpec
from cadesk.base.changes import changed_by_name
from cadesk.tables.categories import Categories


def marks(spec: CaSpec, diagonal_cells: Iterable[CellKey]) -> dict[CellKey, str]:
    found: dict[CellKey, str] = {}
    for state, field in CELL_FIELDS.items():
        cells = getattr(spec, field)
        found |= dict.fromkeys(diagonal_cells if cells == "diagonal" else cells, state)
    return found


def with_marks(spec: CaSpec, cells: dict[CellKey, str | None]) -> CaSpec:
    lists = {field: tuple(c for c in cells if cells[c] == state) for state, field in CELL_FIELDS.items()}
    return changed_by_name(spec, lists)


def bound(spec: CaSpec, rows: Categories, columns: Categories) -> CaSpec:
    """With keys in place of the cells' labels."""
    changes = {
        field: tuple(
            (rows.key(row, f"“{field}”"), columns.key(column, f"“{field}”")) for row, column in cells
        )
        for field, cells in _lists(spec).items()
    }
    return changed_by_name(spec, changes)


def transposed(spec: CaSpec) -> CaSpec:
    changes = {field: tuple((column, row) for row, column in cells) for field, cells in _lists(spec).items()}
    return changed_by_name(spec, changes)


def _lists(spec: CaSpec) -> dict[str, tuple[CellKey, ...]]:
    lists = {field: getattr(spec, field) for field in CELL_FIELDS.values()}
    return {field: cells for field, cells in lists.items() if cells != "diagonal"}
