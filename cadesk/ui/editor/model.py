"""The table as a grid: names in the top row, then the cells, a spare line to grow into, and the totals."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QObject, Qt
from PySide6.QtGui import QFont, QGuiApplication

from cadesk.analyses.base.method import LEFT_OUT, Method, Spec
from cadesk.analyses.inputs.cases.coding import MANY_VALUES, MAX_LEVELS
from cadesk.analyses.inputs.cases.spec import AnswerSpec
from cadesk.base.messages import InputError
from cadesk.formats.reading.clipboard import enter_block
from cadesk.results.parts.totals import Totals
from cadesk.tables.table import LABEL_JOINER, Table
from cadesk.ui.editor.looks import Look, NewCategory, ShownTable, cell_look
from cadesk.ui.editor.movement import Position, entry_at
from cadesk.ui.session.session import Session
from cadesk.ui.widgets.basic import tooltip
from cadesk.ui.widgets.sheet_view import NO_INDEX, RIGHT, Index

_Role = Qt.ItemDataRole
_EDITABLE = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable | Qt.ItemFlag.ItemIsEditable
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter


def _font(look: Look) -> QFont | None:
    if not (look.bold or look.italic or look.struck):
        return None
    font = QFont(QGuiApplication.font())
    font.setBold(look.bold)
    font.setItalic(look.italic)
    font.setStrikeOut(look.struck)
    return font


_EDIT_ROLE = int(_Role.EditRole)
_ANSWERS: dict[int, Callable[[Look], object]] = {
    _Role.FontRole: _font,
    _Role.DisplayRole: lambda look: look.text,
    _Role.ToolTipRole: lambda look: tooltip(look.tip or (look.text if len(look.text) > 12 else "")),
    _Role.AccessibleDescriptionRole: lambda look: look.tip,
    _Role.BackgroundRole: lambda look: look.background,
    _Role.ForegroundRole: lambda look: look.foreground,
    _Role.TextAlignmentRole: lambda look: _LEFT if look.is_text else RIGHT,
}


def _with_analysis(
    table: Table, method: Method[Any] | None, spec: Spec | None, totals: Iterable[str]
) -> ShownTable:
    """`totals` are the keys of the lines that the analysis found to be sums, and left out."""
    if not (method and spec):
        return ShownTable(table=table)
    if not method.reads_counts(spec):
        return ShownTable(table=table, roles=method.roles(spec, table))
    try:
        marks = method.cell_marks(spec, table)
    except InputError:
        marks = {}
    return ShownTable(
        table=table,
        reads_counts=True,
        roles=dict.fromkeys(totals, LEFT_OUT) | method.roles(spec, table),
        marks=marks,
        empty_state=method.state_of_empty_cells(spec),
    )


class TableModel(QAbstractTableModel):
    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self.session = session
        self.shown: ShownTable | None = None
        # Once the names or the labels scroll out of sight, the headers show them instead of numbers.
        self.names_in_header = False
        self.labels_in_header = False
        self._height = 0
        self._width = 0
        self._last_cell: object = None
        self._last_look = Look()
        self._new_categories: set[NewCategory] = set()
        self._source: tuple[object, ...] = ()

    def refresh(self) -> None:
        """Never resets, and never says that data changed: either would disturb a cell being typed in."""
        session = self.session
        table = self.session.table
        spec = session.analysis.spec if session.analysis else None
        found = session.result.part(Totals) if session.result else None
        totals = found.keys if found else ()
        if (table, spec, totals) == self._source:
            return
        self._source = (table, spec, totals)
        self._last_cell = None  # or it would keep a closed table in memory
        self.shown = _with_analysis(table, session.method, spec, totals) if table else None
        has_totals = self.shown is not None and self.shown.reads_counts
        extra = 2 if has_totals else 1  # the spare line, and any totals
        self._set_height(1 + table.height + extra if table else 0)
        self._set_width(len(table.columns) + extra if table else 0)

    def _set_height(self, height: int) -> None:
        if height > self._height:
            self.beginInsertRows(NO_INDEX, self._height, height - 1)
            self._height = height
            self.endInsertRows()
        elif height < self._height:
            self.beginRemoveRows(NO_INDEX, height, self._height - 1)
            self._height = height
            self.endRemoveRows()

    def _set_width(self, width: int) -> None:
        if width > self._width:
            self.beginInsertColumns(NO_INDEX, self._width, width - 1)
            self._width = width
            self.endInsertColumns()
        elif width < self._width:
            self.beginRemoveColumns(NO_INDEX, width, self._width - 1)
            self._width = width
            self.endRemoveColumns()

    def rowCount(self, parent: Index = NO_INDEX) -> int:
        return 0 if parent.isValid() else self._height

    def columnCount(self, parent: Index = NO_INDEX) -> int:
        return 0 if parent.isValid() else self._width

    def flags(self, index: Index) -> Qt.ItemFlag:
        table = self.shown.table if self.shown else None
        if table is None or index.row() > table.height + 1 or index.column() > len(table.columns):
            return Qt.ItemFlag.NoItemFlags
        return _EDITABLE

    def entry(self, row: int, column: int) -> str:
        """What the cell holds, as it would be typed."""
        return entry_at(self.shown.table, Position(row, column)) if self.shown else ""

    def setData(self, index: Index, value: Any, _role: int = _Role.EditRole) -> bool:
        row, column = index.row(), index.column()
        if value.strip() == self.entry(row, column):
            return False
        block = np.array([[value]], dtype=object)
        self._notice_category(row, column, value.strip())
        return self.session.edit_table("Edit cell", lambda table: enter_block(table, row - 1, column, block))

    def _notice_category(self, row: int, at: int, text: str) -> None:
        """A typo in a column of answers makes a category, so each one that typing adds is pointed out."""
        shown = self.shown
        analysis = self.session.analysis
        is_survey = analysis is not None and isinstance(analysis.spec, AnswerSpec)
        if shown and row and text and is_survey and at < len(shown.table.columns):
            column = shown.table.columns[at]
            most_levels = MANY_VALUES if column.is_numeric else MAX_LEVELS
            is_answers = not column.is_label and 0 < column.level_count <= most_levels
            if is_answers and 2 * column.level_count <= len(column):
                _, _, labels = column.levels()
                if text not in labels:
                    self._new_categories.add(NewCategory(shown.table.id, column.id, text))

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        answer = _ANSWERS.get(role)
        if answer is None or self.shown is None:
            return self.entry(index.row(), index.column()) if role == _EDIT_ROLE else None
        # A view asks for six roles of one cell in a row, the font first.
        selection = self.session.selection
        cell = (self.shown, index.row(), index.column(), selection)
        if cell != self._last_cell or answer is _font:
            self._last_look = cell_look(
                self.shown, index.row() - 1, index.column(), selection, self._new_categories
            )
            self._last_cell = cell
        return answer(self._last_look)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        if role != _Role.DisplayRole or self.shown is None:
            return None
        table = self.shown.table
        is_across = orientation == Qt.Orientation.Horizontal
        count = len(table.columns) if is_across else table.height
        at = section if is_across else section - 1
        if not 0 <= at < count:
            return "+" if at == count else ""
        if is_across:
            column = table.columns[at]
            if self.names_in_header and column.name:
                return column.name
            return str(table.data_numbers.get(column.id, ""))
        labels = [column.text(at) for column in table.label_columns] if self.labels_in_header else []
        return LABEL_JOINER.join(filter(None, labels)) or str(at + 1)
