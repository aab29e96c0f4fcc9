"""Going to a row by its number."""

from PySide6.QtWidgets import QDialog, QFormLayout

from cadesk.ui.editor.grid import Grid
from cadesk.ui.widgets.basic import ok_cancel
from cadesk.ui.widgets.inputs import Spin
from cadesk.ui.widgets.layouts import stack


class GoToDialog(QDialog):
    def __init__(self, grid: Grid, height: int) -> None:
        super().__init__(grid.window())
        self.setWindowTitle("Go to row")
        self._grid = grid
        self._row = Spin("Row", 1, max(height, 1), value=grid.active.row)
        form = QFormLayout()
        form.addRow(f"Row (1 to {self._row.maximum():,})", self._row)
        self.setLayout(stack(form, ok_cancel(self, "Go"), margin=12, spacing=10))
        self._row.setFocus()
        self._row.selectAll()
        self.accepted.connect(self._go)

    def _go(self) -> None:
        self._grid.go_to(self._row.value(), self._grid.active.column)
