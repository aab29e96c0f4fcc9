"""Keeping the grid's selection and the selected points in step."""

import numpy as np
from PySide6.QtCore import QItemSelection, QItemSelectionModel, QObject

from cadesk.tables.texts import among
from cadesk.ui.editor.cell_view import CellView

_MAX_LINKED = 20_000
_MAX_HIGHLIGHTED = 500


class PointLink(QObject):
    def __init__(self, grid: CellView) -> None:
        super().__init__(grid)
        self._grid = grid
        self._session = grid.session
        self._is_linking = False
        grid.selectionModel().selectionChanged.connect(self._select_points)
        grid.session.selection_changed.connect(self._select_labels)

    def _select_points(self) -> None:
        """Selecting labels or whole lines selects their points; selecting cells selects none."""
        table = self._session.table
        rows, columns = self._grid.lines()
        if table is None or self._is_linking:
            return
        has_names = bool(rows) and rows[0] < 0
        has_labels = any(table.columns[at].is_label for at in columns) or len(columns) == len(table.columns)
        keys: list[str] = []
        if has_names and not (has_labels and len(rows) > 1):
            keys = [table.columns[at].key for at in columns if not table.columns[at].is_label]
        elif has_labels and not has_names and len(rows) <= _MAX_LINKED:
            keys = [str(key) for key in table.row_ids[rows]]
        self._is_linking = True
        self._session.select(keys)
        self._is_linking = False

    def _select_labels(self) -> None:
        table = self._session.table
        keys = self._session.selection
        self._grid.viewport().update()
        if table is None or self._is_linking:
            return
        self._is_linking = True
        rows = np.flatnonzero(among(table.row_keys, keys))
        columns = [at for at, column in enumerate(table.columns) if column.key in keys]
        model = self._grid.table_model
        cells = [model.index(int(row) + 1, 0) for row in rows[:_MAX_HIGHLIGHTED]]
        cells += [model.index(0, at) for at in columns]
        selection = QItemSelection()
        for cell in cells:
            selection.select(cell, cell)
        if cells:
            self._grid.go_to(cells[0].row(), cells[0].column())
        self._grid.selectionModel().select(selection, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        self._is_linking = False
