"""The grid itself: moving, typing and selecting as in a spreadsheet."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from PySide6.QtCore import (
    QEvent,
    QItemSelection,
    QItemSelectionModel,
    QModelIndex,
    QPoint,
    Qt,
    Signal,
)
from PySide6.QtGui import (
    QInputMethodEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPen,
)
from PySide6.QtWidgets import QHeaderView, QMenu, QStyleOptionViewItem, QTableView, QWidget

from cadesk.base.messages import Cell
from cadesk.ui.editor.entries import Entries
from cadesk.ui.editor.keys import Keys
from cadesk.ui.editor.linking import PointLink
from cadesk.ui.editor.model import TableModel
from cadesk.ui.editor.movement import Block, Position, whole, with_spare_lines
from cadesk.ui.editor.widths import ColumnWidths, digits_width
from cadesk.ui.session.session import Session
from cadesk.ui.widgets.headers import install_headers
from cadesk.ui.widgets.sheet_view import selected_lines

_Selecting = QItemSelectionModel.SelectionFlag
_TAB = (Qt.Key.Key_Tab, Qt.Key.Key_Backtab)


class Grid(QTableView):
    """As in a spreadsheet, the active cell stays where a selection began. It is Qt's current index."""

    fill_wanted = Signal(str)  # the entry for every selected cell

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.table_model = TableModel(session, self)
        self.entries = Entries(self)
        self.keys = Keys(self)
        self._pressed: Position | None = None  # where a drag began
        self._is_shift_dragging = False
        self._table_id: str | None = None
        self.setAccessibleName("Table editor")
        install_headers(self, Qt.AlignmentFlag.AlignHCenter)
        self.setModel(self.table_model)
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

    def lines(self) -> tuple[Sequence[int], list[int]]:
        """The selected rows (−1 for the names) and columns of the table itself."""
        table, (rows, columns) = self.session.table, selected_lines(self)
        if table is None:
            return [], []
        columns = [at for at in columns if at < len(table.columns)]
        if isinstance(rows, range):
            return range(rows.start - 1, min(rows.stop - 1, table.height)), columns
        return [row - 1 for row in rows if row <= table.height], columns

    @property
    def active(self) -> Position:
        index = self.currentIndex()
        return Position(max(index.row(), 0), max(index.column(), 0))

    @property
    def active_block(self) -> Block:
        """The selected rectangle that holds the active cell, or else that cell alone."""
        active = self.active
        return next((block for block in self.blocks() if active in block), Block.around(active))

    def blocks(self) -> list[Block]:
        """The selected rectangles, without the totals."""
        if self.session.table is None:
            return []
        bounds = with_spare_lines(self.session.table)
        return [
            Block.around(
                bounds.nearest(Position(area.top(), area.left())),
                bounds.nearest(Position(area.bottom(), area.right())),
            )
            for area in self.selectionModel().selection().toList()
        ]

    def go_to(self, row: int, column: int) -> None:
        if table := self.session.table:
            cell = with_spare_lines(table).nearest(Position(row, column))
            self.selectionModel().setCurrentIndex(self._index(cell), _Selecting.ClearAndSelect)
            self.reveal(cell)

    def activate(self, cell: Position) -> None:
        """Move the active cell and keep the selection."""
        self.selectionModel().setCurrentIndex(self._index(cell), _Selecting.NoUpdate)

    def select(self, block: Block) -> None:
        """Change the selection and keep the active cell."""
        first = self._index(Position(block.top, block.left))
        last = self._index(Position(block.bottom, block.right))
        self.selectionModel().select(QItemSelection(first, last), _Selecting.ClearAndSelect)

    def select_block(self, top: int, left: int, bottom: int, right: int) -> None:
        self.go_to(top, left)
        self.select(Block(top, left, bottom, right))

    def selectAll(self) -> None:
        if table := self.session.table:
            self.activate(whole(table).nearest(self.active))
            self.select(whole(table))

    def reveal(self, cell: Position) -> None:
        self.scrollTo(self._index(cell))
        self.scrollTo(self._index(cell))  # scrolling sideways widens the header, which can hide it again

    def reveal_selection(self) -> None:
        """Scrolls only if none of the selection can be seen."""
        blocks = self.blocks() or [self.active_block]
        if not any(map(self._is_in_sight, blocks)):
            self.reveal(blocks[0].nearest(self.active))

    def pass_focus(self, forward: bool) -> None:
        QWidget.focusNextPrevChild(self, forward)

    def use_menu(self, menu: QMenu) -> None:
        """One context menu for the cells and both headers. A header's line is selected first."""

        def show(source: QWidget, where: QPoint) -> None:
            self.setFocus()
            if isinstance(source, QHeaderView) and (line := source.logicalIndexAt(where)) >= 0:
                is_across = source.orientation() == Qt.Orientation.Horizontal
                if line not in selected_lines(self)[is_across] or not self.session.selection:
                    self.selectColumn(line) if is_across else self.selectRow(line)
            menu.popup((self.viewport() if source is self else source).mapToGlobal(where))

        for source in (self, self.horizontalHeader(), self.verticalHeader()):
            source.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
            source.customContextMenuRequested.connect(partial(show, source))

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

    def _index(self, cell: Position) -> QModelIndex:
        return self.table_model.index(cell.row, cell.column)

    def _is_in_sight(self, block: Block) -> bool:
        first = self.visualRect(self._index(Position(block.top, block.left)))
        last = self.visualRect(self._index(Position(block.bottom, block.right)))
        return first.united(last).intersects(self.viewport().rect())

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
        self.table_model.refresh()
        if table and table.id != self._table_id:
            self.keys.end_run()
            self.go_to(0, 0)
        elif table and active not in with_spare_lines(table):  # the table has shrunk from under it
            self.go_to(*active)
        self._table_id = table.id if table else None
        self._widths.fit()
        self._update_headers()
        self.viewport().update()
        if draft:
            self.entries.resume(draft)

    def _follow_result(self) -> None:
        """A result seldom changes how the cells look, and repainting them would hold up its map."""
        before = self.table_model.shown
        if before is None or before.table is not self.session.table:
            return  # the change itself is announced next
        self.table_model.refresh()
        if self.table_model.shown is not before:
            self._refresh()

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
            digits_width(self, 16 if has_labels else len(str(model.rowCount())) + 1) + 10
        )
        self.updateGeometries()
        self.horizontalHeader().viewport().update()
        self.verticalHeader().viewport().update()

    def _show_cell(self, cell: Cell) -> None:
        table = self.session.table
        if table and (column := table.column(str(cell.column))):
            for row in np.flatnonzero(table.row_ids == cell.row):
                self.go_to(int(row) + 1, table.position(column))
            self.setFocus()
