"""The read-only view of a table that is about to join the project."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt
from PySide6.QtGui import QFont, QFontMetrics
from PySide6.QtWidgets import QTableView, QWidget

from cadesk.tables.column import Column
from cadesk.tables.table import Table
from cadesk.ui.widgets.basic import tooltip
from cadesk.ui.widgets.headers import install_headers
from cadesk.ui.widgets.sheet_view import NO_INDEX, RIGHT, Index
from cadesk.ui.widgets.theme import tint

_Role = Qt.ItemDataRole
_FITTED_COLUMNS = 60
_FITTED_ROWS = 20
_NARROWEST = 46
_WIDEST_NAME = 110
_WIDEST_CELL = 200
_PADDING = 18


def _label_font() -> QFont:
    font = QFont()
    font.setBold(True)
    return font


class PreviewModel(QAbstractTableModel):
    def __init__(self, table: Table, parent: QWidget) -> None:
        super().__init__(parent)
        self.table: Table | None = table

    def rowCount(self, parent: Index = NO_INDEX) -> int:
        return 0 if parent.isValid() or not self.table else self.table.height

    def columnCount(self, parent: Index = NO_INDEX) -> int:
        return 0 if parent.isValid() or not self.table else len(self.table.columns)

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        assert self.table is not None
        column = self.table.columns[index.column()]
        row = index.row()
        if role == _Role.BackgroundRole and column.is_numeric and column.codes is not None:
            code = column.codes[row]
            return tint("error") if code >= 0 and not column.categories[code].is_missing else None
        if role == _Role.FontRole and column.is_label:
            return _label_font()
        if role == _Role.TextAlignmentRole and column.is_numeric:
            return RIGHT
        if role == _Role.ToolTipRole and not column.is_numeric:
            return tooltip(column.text(row))
        return column.text(row) if role == _Role.DisplayRole else None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical or not self.table:
            return str(section + 1) if role == _Role.DisplayRole else None
        name = self.table.columns[section].name
        if role == _Role.ToolTipRole:
            return tooltip(name)
        return name if role == _Role.DisplayRole else None


class TablePreview(QTableView):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Preview")
        self.setTabKeyNavigation(False)
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        install_headers(self, Qt.AlignmentFlag.AlignHCenter)

    def show_table(self, table: Table | None) -> None:
        old = self.model()
        self.setModel(PreviewModel(table, self) if table else None)
        if isinstance(old, PreviewModel):
            old.table = None  # a large one must not wait for the collector
            old.deleteLater()
        for at, column in enumerate(table.columns[:_FITTED_COLUMNS] if table else ()):
            self.setColumnWidth(at, self._fitting_width(column))

    def _fitting_width(self, column: Column) -> int:
        """A long name may be cut short, so that the cells of several columns are in view."""
        metrics = QFontMetrics(_label_font()) if column.is_label else self.fontMetrics()
        texts = map(column.text, range(min(len(column), _FITTED_ROWS)))
        cells = min(max(map(metrics.horizontalAdvance, texts), default=0), _WIDEST_CELL)
        name = min(self.fontMetrics().horizontalAdvance(column.name), _WIDEST_NAME)
        return max(cells, name, _NARROWEST) + _PADDING
