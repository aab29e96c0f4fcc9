"""The cells of the table in view, with the active cell and the selection."""

from collections.abc import Sequence

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QModelIndex, Qt
from PySide6.QtWidgets import QTableView, QWidget

from cadesk.ui.editor.model import TableModel
from cadesk.ui.editor.movement import Block, Position, whole, with_spare_lines
from cadesk.ui.session.session import Session
from cadesk.ui.widgets.headers import install_headers
from cadesk.ui.widgets.sheet_view import selected_lines

_Selecting = QItemSelectionModel.SelectionFlag


class CellView(QTableView):
    """As in a spreadsheet, the active cell stays where a selection began. It is Qt's current index."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.table_model = TableModel(session, self)
        install_headers(self, Qt.AlignmentFlag.AlignHCenter)
        self.setModel(self.table_model)

    def lines(self) -> tuple[Sequence[int], list[int]]:
        """The selected rows (−1 for the names) and columns of the table itself."""
        table = self.session.table
        rows, columns = selected_lines(self)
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
        self.select(Block(top=top, left=left, bottom=bottom, right=right))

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

    def _index(self, cell: Position) -> QModelIndex:
        return self.table_model.index(cell.row, cell.column)

    def _is_in_sight(self, block: Block) -> bool:
        first = self.visualRect(self._index(Position(block.top, block.left)))
        last = self.visualRect(self._index(Position(block.bottom, block.right)))
        return first.united(last).intersects(self.viewport().rect())
