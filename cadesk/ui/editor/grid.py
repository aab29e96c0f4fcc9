"""The grid itself: moving, typing and selecting as in a spreadsheet."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
from PySide6.QtCore import QEvent, QItemSelection, QItemSelectionModel, QObject, QPoint, Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QHeaderView,
    QLineEdit,
    QMenu,
    QStyledItemDelegate,
    QTableView,
    QWidget,
)

from cadesk.tables.column import Column
from cadesk.tables.messages import Cell
from cadesk.tables.texts import among
from cadesk.ui.editor.model import TableModel
from cadesk.ui.headers import install_headers
from cadesk.ui.session import Session
from cadesk.ui.sheet_view import Index, selected_lines

_Key = Qt.Key
_ENTER = (_Key.Key_Return, _Key.Key_Enter)
_TAB = (_Key.Key_Tab, _Key.Key_Backtab)
_STEPS = {_Key.Key_Up: (-1, 0), _Key.Key_Down: (1, 0), _Key.Key_Left: (0, -1), _Key.Key_Right: (0, 1)}
_SIZED_COLUMNS = 200
_MAX_LINKED = 20_000


class _Delegate(QStyledItemDelegate):
    """A plain line editor, so that 0.001 stays 0.001 and a typo stays as typed."""

    def __init__(self, grid: "Grid") -> None:
        super().__init__(grid)
        self._grid = grid

    def createEditor(self, parent: QWidget, _option: Any, _index: Index) -> QWidget:
        editor = QLineEdit(parent)
        editor.setFrame(False)
        return editor

    def eventFilter(self, editor: QObject, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            key = event.key()
            is_sideways = key in (_Key.Key_Left, _Key.Key_Right)
            # Arrows leave a cell that was typed over, but move the cursor in one opened with F2.
            if key in _ENTER + _TAB or (key in _STEPS and (self._grid.is_typing_over or not is_sideways)):
                self.commitData.emit(editor)
                self.closeEditor.emit(editor, QAbstractItemDelegate.EndEditHint.NoHint)
                self._grid.step(event)
                return True
        return super().eventFilter(editor, event)


class Grid(QTableView):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.table_model = TableModel(session, self)
        self.is_typing_over = False
        self._run_start: int | None = None  # the column where a run of Tabs began, for Enter to return to
        self._table_id: str | None = None
        self._sized: dict[int, tuple[Column, str]] = {}  # by position: the column, and its longest text
        self._is_linking = False
        self.setAccessibleName("Table editor")
        install_headers(self, Qt.AlignmentFlag.AlignHCenter)
        self.setModel(self.table_model)
        self.setItemDelegate(_Delegate(self))
        triggers = self.EditTrigger
        self.setEditTriggers(triggers.DoubleClicked | triggers.EditKeyPressed | triggers.AnyKeyPressed)
        self.horizontalHeader().setDefaultSectionSize(self._digits(8))
        for bar in (self.horizontalScrollBar(), self.verticalScrollBar()):
            bar.valueChanged.connect(self._update_headers)
        self.selectionModel().selectionChanged.connect(self._link_selection)
        session.changed.connect(self._refresh)
        session.shown.connect(self._follow_result)
        session.selection_changed.connect(self._follow_selection)
        session.cell_wanted.connect(self._show_cell)

    def lines(self) -> tuple[Sequence[int], list[int]]:
        """The selected rows (−1 for the names) and columns of the table itself."""
        table, (rows, columns) = self.session.table, selected_lines(self)
        if table is None:
            return [], []
        columns = [at for at in columns if at < len(table.columns)]
        if isinstance(rows, range):
            return range(rows.start - 1, min(rows.stop - 1, table.height)), columns
        return [row - 1 for row in rows if row <= table.height], columns

    def go_to(self, row: int, column: int) -> None:
        if table := self.session.table:
            index = self.table_model.index(
                min(max(row, 0), table.height + 1), min(max(column, 0), len(table.columns))
            )
            self.selectionModel().setCurrentIndex(index, QItemSelectionModel.SelectionFlag.ClearAndSelect)

    def select_block(self, top: int, left: int, bottom: int, right: int) -> None:
        self.go_to(top, left)
        area = QItemSelection(self.table_model.index(top, left), self.table_model.index(bottom, right))
        self.selectionModel().select(area, QItemSelectionModel.SelectionFlag.ClearAndSelect)

    def use_menu(self, menu: QMenu) -> None:
        """One context menu for the cells and both headers. A header's line is selected first."""

        def show(source: QWidget, where: QPoint) -> None:
            if isinstance(source, QHeaderView) and (line := source.logicalIndexAt(where)) >= 0:
                is_across = source.orientation() == Qt.Orientation.Horizontal
                if line not in selected_lines(self)[is_across] or not self.session.selection:
                    self.selectColumn(line) if is_across else self.selectRow(line)
            menu.popup((self.viewport() if source is self else source).mapToGlobal(where))

        for source in (self, self.horizontalHeader(), self.verticalHeader()):
            source.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
            source.customContextMenuRequested.connect(partial(show, source))

    def finish_typing(self) -> None:
        if self.state() == self.State.EditingState and (editor := self.indexWidget(self.currentIndex())):
            self.commitData(editor)
            self.closeEditor(editor, QAbstractItemDelegate.EndEditHint.NoHint)

    def step(self, event: QKeyEvent) -> None:
        row, column, key = self.currentIndex().row(), self.currentIndex().column(), _Key(event.key())
        back = key == _Key.Key_Backtab or bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
        start, self._run_start = self._run_start, None
        if key in _TAB:
            self._run_start = column if start is None else start
            self.go_to(row, column + (-1 if back else 1))
        elif key in _ENTER:
            self.go_to(row + (-1 if back else 1), column if start is None else start)
        else:
            self.go_to(row + _STEPS[key][0], column + _STEPS[key][1])

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress and event.key() in _TAB:
            if event.modifiers() & Qt.KeyboardModifier.ControlModifier:  # the keyboard's way out of the grid
                return QWidget.focusNextPrevChild(self, event.key() == _Key.Key_Tab)
            self.step(event)
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _ENTER:
            self.step(event)
            return
        if event.key() in _STEPS:
            self._run_start = None
        if self.state() != self.State.EditingState:
            self.is_typing_over = event.key() != _Key.Key_F2
        super().keyPressEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._run_start, self.is_typing_over = None, False
        super().mousePressEvent(event)

    def _digits(self, count: int) -> int:
        return self.fontMetrics().horizontalAdvance("0" * count)

    def _refresh(self) -> None:
        table = self.session.table
        self.table_model.refresh()
        if table and table.id != self._table_id:
            self.go_to(0, 0)
            self.scrollToTop()
        self._table_id = table.id if table else None
        self._fit_columns()
        self._update_headers()
        self.viewport().update()

    def _follow_result(self) -> None:
        """A result seldom changes how the cells look, and repainting them would hold up its map."""
        before = self.table_model.shown
        self.table_model.refresh()
        if self.table_model.shown is not before:
            self._refresh()

    def _fit_columns(self) -> None:
        """Only a column whose longest text has changed is resized, so a width set by hand mostly stays."""
        table = self.session.table
        columns = table.columns[:_SIZED_COLUMNS] if table else ()
        for at, column in enumerate(columns):
            before, text = self._sized.get(at, (None, None))
            if column is not before:
                cells = (
                    column.text(row)[: 11 if column.is_numeric else 28] for row in range(min(len(column), 24))
                )
                self._sized[at] = (
                    column,
                    (longest := max([column.name[: 20 if column.is_numeric else 28], *cells], key=len)),
                )
                if longest != text:
                    width = round(1.18 * self.fontMetrics().horizontalAdvance(longest)) + 14
                    self.setColumnWidth(at, max(self._digits(8 if at else 12), width))
        for at in [at for at in self._sized if at >= len(columns)]:
            del self._sized[at]
            self.setColumnWidth(at, self._digits(8))

    def _update_headers(self) -> None:
        model = self.table_model
        model.names_in_header = self.verticalScrollBar().value() > 0
        model.labels_in_header = self.horizontalScrollBar().value() > 0
        has_labels = (
            model.labels_in_header
            and self.session.table is not None
            and bool(self.session.table.label_columns)
        )
        self.verticalHeader().setFixedWidth(
            self._digits(16 if has_labels else len(str(model.rowCount())) + 1) + 10
        )
        self.updateGeometries()
        self.horizontalHeader().viewport().update()
        self.verticalHeader().viewport().update()

    def _link_selection(self) -> None:
        """Selecting labels or whole lines selects their points; selecting cells selects none."""
        table, (rows, columns) = self.session.table, self.lines()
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
        self.session.select(keys)
        self._is_linking = False

    def _follow_selection(self) -> None:
        table, keys = self.session.table, self.session.selection
        self.viewport().update()
        if table is None or self._is_linking:
            return
        self._is_linking = True
        rows = np.flatnonzero(among(table.row_keys, keys))
        columns = [at for at, column in enumerate(table.columns) if column.key in keys]
        cells = [self.table_model.index(int(row) + 1, 0) for row in rows[:500]] + [
            self.table_model.index(0, at) for at in columns
        ]
        selection = QItemSelection()
        for cell in cells:
            selection.select(cell, cell)
        if cells:
            self.go_to(cells[0].row(), cells[0].column())
        self.selectionModel().select(selection, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        self._is_linking = False

    def _show_cell(self, cell: Cell) -> None:
        table = self.session.table
        if table and (column := table.column(str(cell.column))):
            for row in np.flatnonzero(table.row_ids == cell.row):
                self.go_to(int(row) + 1, table.position(column))
            self.setFocus()
