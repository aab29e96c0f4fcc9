"""A list with a few columns, whose lines are made only as they come into view."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from PySide6.QtCore import QAbstractTableModel, QItemSelection, QItemSelectionModel, Qt, Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QHeaderView, QTableView

from cadesk.ui.widgets.basic import tooltip
from cadesk.ui.widgets.headers import install_headers
from cadesk.ui.widgets.keys import edit_on_f2
from cadesk.ui.widgets.sheet_view import NO_INDEX, Index, selected_lines

_Role = Qt.ItemDataRole
_LONGEST_WITHOUT_TIP = 12


class Line(NamedTuple):
    texts: Sequence[str]
    is_greyed: bool = False


class _Model(QAbstractTableModel):
    typed = Signal(int, int, str)

    def __init__(self, headings: Sequence[str], editable: int, parent: QTableView) -> None:
        super().__init__(parent)
        self._headings = headings
        self._editable = editable
        self.count = 0
        self.line: Callable[[int], Line] = lambda _: Line(())

    def rowCount(self, parent: Index = NO_INDEX) -> int:
        return 0 if parent.isValid() else self.count

    def columnCount(self, parent: Index = NO_INDEX) -> int:
        return 0 if parent.isValid() else len(self._headings)

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = super().flags(index)
        return flags | Qt.ItemFlag.ItemIsEditable if index.column() < self._editable else flags

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        if role not in (_Role.DisplayRole, _Role.EditRole, _Role.ToolTipRole, _Role.ForegroundRole):
            return None
        texts, is_greyed = self.line(index.row())
        if role == _Role.ForegroundRole:
            return QGuiApplication.palette().placeholderText().color() if is_greyed else None
        text = texts[index.column()]
        if role == _Role.ToolTipRole:
            return tooltip(text) if len(text) > _LONGEST_WITHOUT_TIP else ""
        return text

    def setData(self, index: Index, value: Any, _role: int = _Role.EditRole) -> bool:
        if value.strip() != self.data(index):
            self.typed.emit(index.row(), index.column(), value.strip())
        return True

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        if role == _Role.DisplayRole and orientation == Qt.Orientation.Horizontal:
            return self._headings[section]
        return None


class LineList(QTableView):
    """`widths` gives each heading's width in digits, or 0 to stretch. The first `editable` take typing."""

    def __init__(self, name: str, widths: dict[str, int], *, editable: int = 0) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.lines = _Model(list(widths), editable, self)
        install_headers(self, Qt.AlignmentFlag.AlignLeft)
        self.setModel(self.lines)
        self.verticalHeader().hide()
        self.setShowGrid(False)
        self.setTabKeyNavigation(False)
        self.setSelectionBehavior(self.SelectionBehavior.SelectRows)
        self.setEditTriggers(self.EditTrigger.DoubleClicked | self.EditTrigger.EditKeyPressed)
        edit_on_f2(self)
        self.horizontalHeader().setSectionsClickable(False)
        for at, digits in enumerate(widths.values()):
            if digits:
                self.setColumnWidth(at, self.fontMetrics().horizontalAdvance("0" * digits))
            else:
                self.horizontalHeader().setSectionResizeMode(at, QHeaderView.ResizeMode.Stretch)

    @property
    def chosen(self) -> list[int]:
        return list(selected_lines(self)[0])

    def show_lines(self, count: int, line: Callable[[int], Line]) -> None:
        """While the number of lines stays, so do the selection and any typing."""
        if count == self.lines.count:
            self.lines.line = line
            self.viewport().update()
            return
        chosen = self.chosen
        self.lines.beginResetModel()
        self.lines.count = count
        self.lines.line = line
        self.lines.endResetModel()
        self.choose([min(chosen[0], count - 1)] if chosen and count else [])

    def choose(self, rows: Sequence[int]) -> None:
        selection = QItemSelection()
        flags = QItemSelectionModel.SelectionFlag
        for at in rows:
            selection.select(self.lines.index(at, 0), self.lines.index(at, self.lines.columnCount() - 1))
        if rows:
            self.selectionModel().setCurrentIndex(self.lines.index(rows[0], 0), flags.NoUpdate)
        self.selectionModel().select(selection, flags.ClearAndSelect)
