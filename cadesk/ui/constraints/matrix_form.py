"""A matrix typed or pasted in a grid, with one row for each category."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt, Signal
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QTableView

from cadesk.analyses.constraints.kinds import Constraint, Design, Keys, Link, Matrix, NullSpace, kind_name
from cadesk.analyses.constraints.matrices import Rows, parse_matrix
from cadesk.analyses.constraints.sentences import side_labels
from cadesk.base.messages import InputError, quoted
from cadesk.tables.numbers import format_number, parse_numbers
from cadesk.ui.constraints.forms import Form, Scope
from cadesk.ui.widgets.basic import label
from cadesk.ui.widgets.headers import install_headers
from cadesk.ui.widgets.inputs import Combo
from cadesk.ui.widgets.keys import edit_on_f2
from cadesk.ui.widgets.layouts import stack
from cadesk.ui.widgets.sheet_view import NO_INDEX, RIGHT, Index, selected_lines

_Role = Qt.ItemDataRole
_KINDS = {
    Link: (
        "Link (S): each column is a common level",
        "A 1 gives a category that level’s score. A row left empty leaves the category out.",
    ),
    NullSpace: ("Null space (G, H): each column is an equation", "The scores times a column add up to 0."),
    Design: ("Design (M, N): scores combine the columns", "Leave out the constant column."),
}


class _Cells(QAbstractTableModel):
    """There is always a spare column to type in."""

    edited = Signal()

    def __init__(self, scope: Scope, parent: QTableView) -> None:
        super().__init__(parent)
        self._scope = scope
        self.keys: Keys = ()
        self.texts: dict[tuple[int, int], str] = {}
        self._width = 0

    def fill(self, keys: Keys, rows: Rows) -> None:
        self.beginResetModel()
        self.keys = keys
        self._width = max(map(len, rows), default=2)
        self.texts = {
            (at, k): format_number(value)
            for at, row in enumerate(rows)
            for k, value in enumerate(row)
            if value
        }
        self.endResetModel()

    def rowCount(self, parent: Index = NO_INDEX) -> int:
        return 0 if parent.isValid() else len(self.keys)

    def columnCount(self, parent: Index = NO_INDEX) -> int:
        return 0 if parent.isValid() else self._width + 1

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | Qt.ItemFlag.ItemIsEditable

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        if role in (_Role.DisplayRole, _Role.EditRole):
            return self.texts.get((index.row(), index.column()), "")
        return RIGHT if role == _Role.TextAlignmentRole else None

    def setData(self, index: Index, value: Any, _role: int = _Role.EditRole) -> bool:
        self.texts[index.row(), index.column()] = value.strip()
        if index.column() == self._width:
            self.beginInsertColumns(NO_INDEX, self._width + 1, self._width + 1)
            self._width += 1
            self.endInsertColumns()
        self.edited.emit()
        return True

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        if role != _Role.DisplayRole:
            return None
        if orientation == Qt.Orientation.Horizontal:
            return str(section + 1) if section < self._width else "+"
        return side_labels(self._scope.side, [self._scope.everyone.label(self.keys[section])])[0]

    def rows(self) -> Rows:
        """An empty cell is 0, and an empty column does not count."""
        used = sorted({column for (_, column), text in self.texts.items() if text})
        if not used:
            raise InputError("Type or paste the matrix, one row for each category.")
        rows = []
        for at, key in enumerate(self.keys):
            try:
                rows.append(parse_numbers([self.texts.get((at, column)) or "0" for column in used]))
            except InputError as error:
                error.name_source(quoted(self._scope.everyone.label(key)))
                raise
        return tuple(rows)


class _Grid(QTableView):
    pasted = Signal()
    cleared = Signal()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Paste):
            self.pasted.emit()
        elif event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self.cleared.emit()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):  # down, as in a spreadsheet, and not OK
            here = self.currentIndex()
            below = here.siblingAtRow(here.row() + 1)
            if below.isValid():
                self.setCurrentIndex(below)
        else:
            super().keyPressEvent(event)


class MatrixForm(Form):
    def __init__(self, scope: Scope, start: Matrix) -> None:
        super().__init__()
        self._scope = scope
        self._paste_fault = ""
        self.kind = Combo(
            "Kind of matrix",
            ((kind, title) for kind, (title, _) in _KINDS.items() if kind_name(kind) in scope.side.kinds),
        )
        self.kind.choose(type(start))
        self.grid = _Grid()
        self._advice = label(muted=True)
        self.cells = _Cells(scope, self.grid)
        self.cells.fill(start.categories or tuple(scope.active.keys), start.matrix)
        self.grid.setAccessibleName("Matrix")
        install_headers(self.grid, Qt.AlignmentFlag.AlignRight)
        self.grid.setModel(self.cells)
        self.grid.setTabKeyNavigation(False)
        edit_on_f2(self.grid)
        self.grid.horizontalHeader().setDefaultSectionSize(self.fontMetrics().horizontalAdvance("0" * 6))
        self.grid.setCurrentIndex(self.cells.index(0, 0))
        self.grid.pasted.connect(self._paste)
        self.grid.cleared.connect(self._clear)
        for signal in (self.kind.currentIndexChanged, self.cells.edited):
            signal.connect(self._edited)
        self.kind.activated.connect(lambda: self.grid.setFocus())
        self.setFocusProxy(self.grid)
        self.setLayout(stack(self.kind, self.grid, self._advice))
        self._edited()

    def _edited(self, *_: object, fault: str = "") -> None:
        self._paste_fault = fault
        _title, advice = _KINDS[self.kind.value]
        self._advice.setText(f"{advice} Pasting replaces the whole matrix.")
        self.changed.emit()

    def _paste(self) -> None:
        try:
            text = QGuiApplication.clipboard().text()
            keys, rows = parse_matrix(text, self._scope.active, self._scope.everyone)
            self.cells.fill(keys, rows)
            self._edited()
        except InputError as error:
            self._edited(fault=error.message)

    def _clear(self) -> None:
        rows, columns = map(set, selected_lines(self.grid))
        self.cells.texts = {
            (row, column): text
            for (row, column), text in self.cells.texts.items()
            if row not in rows or column not in columns
        }
        self.grid.viewport().update()
        self._edited()

    def constraint(self) -> Constraint:
        if self._paste_fault:
            raise InputError(self._paste_fault)
        return self.kind.value(self.cells.rows(), self.cells.keys)
