"""Keeping the grid's columns as wide as their texts."""

from PySide6.QtCore import QObject, Qt, QTimer
from PySide6.QtWidgets import QApplication, QTableView

from cadesk.tables.column import Column
from cadesk.ui.session.session import Session

_SIZED_COLUMNS = 200
_SAMPLED_ROWS = 24
_BOLD_WIDENING = 1.18
_PADDING = 14


def digits_width(view: QTableView, count: int) -> int:
    return view.fontMetrics().horizontalAdvance("0" * count)


def _longest_text(column: Column) -> str:
    name_limit = 20 if column.is_numeric else 28
    cell_limit = 11 if column.is_numeric else 28
    cells = (column.text(row)[:cell_limit] for row in range(min(len(column), _SAMPLED_ROWS)))
    return max([column.name[:name_limit], *cells], key=len)


class ColumnWidths(QObject):
    def __init__(self, view: QTableView, session: Session) -> None:
        super().__init__(view)
        self._view = view
        self._session = session
        self._sized: dict[int, tuple[Column, str]] = {}  # by position: the column, and its longest text
        self._later = QTimer(self, singleShot=True, interval=QApplication.doubleClickInterval())
        self._later.timeout.connect(self.fit)
        view.horizontalHeader().setDefaultSectionSize(digits_width(view, 8))

    def fit(self) -> None:
        """Only a column whose longest text has changed is resized, so a width set by hand mostly stays."""
        if QApplication.mouseButtons() != Qt.MouseButton.NoButton:
            self._later.start()  # the click that ended the typing must land where it was aimed
            return
        table = self._session.table
        columns = table.columns[:_SIZED_COLUMNS] if table else ()
        for at, column in enumerate(columns):
            before, text = self._sized.get(at, (None, None))
            if column is not before:
                longest = _longest_text(column)
                self._sized[at] = (column, longest)
                if longest != text:
                    self._resize(at, longest)
        for at in [at for at in self._sized if at >= len(columns)]:
            del self._sized[at]
            self._view.setColumnWidth(at, digits_width(self._view, 8))

    def _resize(self, at: int, text: str) -> None:
        width = round(_BOLD_WIDENING * self._view.fontMetrics().horizontalAdvance(text)) + _PADDING
        least = digits_width(self._view, 8 if at else 12)
        self._view.setColumnWidth(at, max(least, width))
