"""The table editor: it joins the cells to the keys, the mouse, the typing and the session."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

import numpy as np
from PySide6.QtCore import (
    QEvent,
    QPoint,
    Qt,
    Signal,
)
from PySide6.QtGui import (
    QFocusEvent,
    QInputMethodEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPen,
)
from PySide6.QtWidgets import QHeaderView, QMenu, QStyleOptionViewItem, QWidget

from cadesk.base.messages import Cell
from cadesk.ui.editor.cell_view import CellView
from cadesk.ui.editor.entries import CellEditor, Entries
from cadesk.ui.editor.keys import Keys
from cadesk.ui.editor.linking import PointLink
from cadesk.ui.editor.looks import ShownTable
from cadesk.ui.editor.movement import Block, Position, with_spare_lines
from cadesk.ui.editor.widths import ColumnWidths, digits_width
from cadesk.ui.session.session import Session
from cadesk.ui.widgets.sheet_view import selected_lines

_TAB = (Qt.Key.Key_Tab, Qt.Key.Key_Backtab)


class Grid(CellView):
    fill_wanted = Signal(str)  # the entry for every selected cell

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.entries = Entries(self, takes_key=self._press_while_typing)
        self.keys = Keys(self, self.entries, fill=self.fill_wanted.emit)
        self._pressed: Position | None = None  # where a drag began
        self._is_shift_dragging = False
        self._table_id: str | None = None
        self.setAccessibleName("Table editor")
        self.setItemDelegate(self.entries)
        self.setEditTriggers(self.EditTrigger.AnyKeyPressed)  # for input methods; `Keys` opens cells itself
        # Page keys count in lines, and some styles would scroll by pixels.
        self.setVerticalScrollMode(self.ScrollMode.ScrollPerItem)
        self.setHorizontalScrollMode(self.ScrollMode.ScrollPerItem)
        self._widths = ColumnWidths(self, session)
        self._link = PointLink(self)
        for bar in (self.horizontalScrollBar(), self.verticalScrollBar()):
            bar.valueChanged.connect(self._update_headers)
        self.selectionModel().selectionChanged.connect(self._repaint_active)
        session.changed.connect(self._refresh)
        session.shown.connect(self._follow_result)
        session.cell_wanted.connect(self._show_cell)

    def use_menu(self, menu: QMenu) -> None:
        """One context menu for the cells and both headers. A header's line is selected first."""

        def show(source: QWidget, where: QPoint) -> None:
            self.setFocus()
            if isinstance(source, QHeaderView):
                self._select_line_at(source, where)
            menu.popup((self.viewport() if source is self else source).mapToGlobal(where))

        for source in (self, self.horizontalHeader(), self.verticalHeader()):
            source.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
            source.customContextMenuRequested.connect(partial(show, source))

    def _select_line_at(self, header: QHeaderView, where: QPoint) -> None:
        """A line among several whose points are selected leaves the selection as it is."""
        line = header.logicalIndexAt(where)
        if line < 0:
            return
        rows, columns = selected_lines(self)
        if header.orientation() == Qt.Orientation.Horizontal:
            if line not in columns or not self.session.selection:
                self.selectColumn(line)
        elif line not in rows or not self.session.selection:
            self.selectRow(line)

    def finish_typing(self) -> None:
        self.entries.finish()

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress and event.key() in _TAB:
            return self.keys.press(event)  # before Qt takes it to move the focus
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Qt's own keys are not used: they stop on the totals, and search a million rows for a letter."""
        editor = self.entries.editor
        if editor and editor.awaits_first_character:  # the input method has given up
            self.entries.finish()
        is_left_over_from_typing = self.entries.editor is not None
        event.setAccepted(not is_left_over_from_typing and self.keys.press(event))

    def _press_while_typing(self, editor: CellEditor, event: QKeyEvent) -> bool:
        return self.keys.press_while_typing(editor, event)

    def inputMethodEvent(self, event: QInputMethodEvent) -> None:
        """Qt drops a character that arrives whole, as é does from a dead key, and only opens the cell."""
        if event.commitString() and self.entries.editor is None:
            self.entries.type_over(event.commitString())
            return
        super().inputMethodEvent(event)
        if editor := self.entries.editor:
            editor.awaits_first_character = not editor.hasFocus()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.keys.end_run()
        is_left = event.button() == Qt.MouseButton.LeftButton
        self._is_shift_dragging = is_left and bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
        if self._is_shift_dragging:
            self._select_as_far_as(event)
            return
        super().mousePressEvent(event)
        self._pressed = self.active if is_left else None

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._is_shift_dragging:
            self._select_as_far_as(event)
        else:
            super().mouseMoveEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if not self._is_shift_dragging:
            super().mouseReleaseEvent(event)
        if self._pressed is not None and self._pressed != self.active:  # Qt drags the active cell along
            self.setAutoScroll(False)
            self.activate(self._pressed)
            self.setAutoScroll(True)
        self._pressed = None
        self._is_shift_dragging = False

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        where = event.position().toPoint()
        is_plain = event.button() == Qt.MouseButton.LeftButton and not event.modifiers()
        if not (is_plain and self.indexAt(where) == self.currentIndex()):
            self.mousePressEvent(event)
        elif editor := self.entries.open():
            editor.setCursorPosition(editor.cursorPositionAt(editor.mapFromParent(where)))

    def focusInEvent(self, event: QFocusEvent) -> None:
        with self._repainting_selection_only():
            super().focusInEvent(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        with self._repainting_selection_only():
            super().focusOutEvent(event)

    @contextmanager
    def _repainting_selection_only(self) -> Iterator[None]:
        """Qt would repaint every cell whenever the focus goes into one to type, or comes back."""
        widgets = (self, self.viewport())
        for widget in widgets:
            widget.setAttribute(Qt.WidgetAttribute.WA_UpdatesDisabled)
        try:
            yield
        finally:
            for widget in widgets:
                widget.setAttribute(Qt.WidgetAttribute.WA_UpdatesDisabled, on=False)
        self.viewport().update(self.visualRegionForSelection(self.selectionModel().selection()))
        self._repaint_active()

    def paintEvent(self, event: QPaintEvent) -> None:
        """Within a larger selection, or with none, the active cell is framed and not filled."""
        super().paintEvent(event)
        index = self.currentIndex()
        if not (self.hasFocus() and index.isValid()) or self.blocks() == [Block.around(self.active)]:
            return
        cell = self.visualRect(index)
        option = QStyleOptionViewItem()
        self.initViewItemOption(option)
        option.rect = cell
        with QPainter(self.viewport()) as painter:
            painter.fillRect(cell, self.palette().base())
            self.entries.paint(painter, option, index)
            painter.setPen(QPen(self.palette().highlight(), 2, j=Qt.PenJoinStyle.MiterJoin))
            painter.drawRect(cell.adjusted(1, 1, -1, -1))

    def _repaint_active(self) -> None:
        self.viewport().update(self.visualRect(self.currentIndex()))

    def _select_as_far_as(self, event: QMouseEvent) -> None:
        index = self.indexAt(event.position().toPoint())
        if index.isValid() and self.session.table:
            cell = with_spare_lines(self.session.table).nearest(Position(index.row(), index.column()))
            self.select(Block.around(self.active, cell))

    def _refresh(self) -> None:
        table = self.session.table
        editor = self.entries.editor
        draft = self.entries.take_draft() if editor and editor.table is not table else None
        active = self.active
        before = self.table_model.shown
        self.table_model.refresh()
        if table and table.id != self._table_id:
            self.keys.end_run()
            self.go_to(0, 0)
        elif table and active not in with_spare_lines(table):  # the table has shrunk from under it
            self.go_to(*active)
        self._table_id = table.id if table else None
        self._widths.fit()
        self._repaint_since(before)
        if draft:
            self.entries.resume(draft)

    def _repaint_since(self, before: ShownTable | None) -> None:
        """Only what has changed, since painting every cell takes longer than solving a small table."""
        shown = self.table_model.shown
        edited = shown.edited_columns(before) if shown and before else None
        viewport = self.viewport()
        if edited is None:
            self._update_headers()
            viewport.update()
        elif edited:
            totals = self.table_model.columnCount() - 1
            for at in (*edited, totals):
                viewport.update(self.columnViewportPosition(at), 0, self.columnWidth(at), viewport.height())

    def _follow_result(self) -> None:
        before = self.table_model.shown
        if before is None or before.table is not self.session.table:
            return  # the change itself is announced next
        self.table_model.refresh()
        self._repaint_since(before)

    def _update_headers(self) -> None:
        model = self.table_model
        model.names_in_header = self.verticalScrollBar().value() > 0
        model.labels_in_header = self.horizontalScrollBar().value() > 0
        has_labels = (
            model.labels_in_header
            and self.session.table is not None
            and bool(self.session.table.label_columns)
        )
        digits = 16 if has_labels else len(str(model.rowCount())) + 1
        self.verticalHeader().setFixedWidth(digits_width(self, digits) + 10)
        self.updateGeometries()
        self.horizontalHeader().viewport().update()
        self.verticalHeader().viewport().update()

    def _show_cell(self, cell: Cell) -> None:
        table = self.session.table
        column = table.column(str(cell.column)) if table else None
        if table and column:
            for row in np.flatnonzero(table.row_ids == cell.row):
                self.go_to(int(row) + 1, table.position(column))
            self.setFocus()
