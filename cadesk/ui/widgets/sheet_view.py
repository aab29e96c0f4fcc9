"""A result table: sortable, and ready to copy."""

from collections.abc import Callable, Collection, Sequence
from typing import Any, NamedTuple

import numpy as np
from PySide6.QtCore import (
    QAbstractTableModel,
    QLocale,
    QMimeData,
    QModelIndex,
    QPersistentModelIndex,
    Qt,
    Signal,
)
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QTableView

from cadesk.base.messages import InputError
from cadesk.formats.writing.page_tables import sheet_html
from cadesk.formats.writing.text_tables import delimited, sheet_latex, sheet_rows
from cadesk.results.sheet import Sheet
from cadesk.tables.editing.edits import as_positions
from cadesk.tables.texts import MAX_LISTED, among
from cadesk.ui.widgets.basic import tooltip
from cadesk.ui.widgets.headers import PARTS_ROLE, install_headers
from cadesk.ui.widgets.theme import tint

Index = QModelIndex | QPersistentModelIndex
NO_INDEX = QModelIndex()
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
NO_SHEET = Sheet("", [], [], np.zeros((0, 0)))

_Role = Qt.ItemDataRole
_SIZED_COLUMNS = 60
MAX_COPIED_RESULTS = 500_000


def system_decimal() -> str:
    """A spreadsheet reads pasted numbers with the system's decimal mark."""
    return "," if QLocale.system().decimalPoint() == "," else "."


def _tabbed(sheet: Sheet) -> str:
    return delimited(sheet_rows(sheet), "\t", system_decimal())


def selected_lines(view: QTableView) -> tuple[Sequence[int], list[int]]:
    """The rows and the columns that the selection touches, found from its ranges, never cell by cell."""
    areas = list(view.selectionModel().selection())  # type: ignore[call-overload]
    rows = [range(area.top(), area.bottom() + 1) for area in areas]
    columns = {at for area in areas for at in range(area.left(), area.right() + 1)}
    if len(set(rows)) == 1:  # a range stays cheap at a million rows
        return rows[0], sorted(columns)
    return sorted(set().union(*rows)), sorted(columns)


class _Sorting(NamedTuple):
    column: str  # its title, so that the sorting outlasts a new result
    descending: bool


class SheetModel(QAbstractTableModel):
    def __init__(self, parent: QTableView) -> None:
        super().__init__(parent)
        self.sheet = NO_SHEET
        self.order = np.arange(0)
        self.sorting: _Sorting | None = None
        self.highlighted: Collection[str] = ()

    def show(self, sheet: Sheet) -> None:
        self.beginResetModel()
        self.sheet = sheet
        self.order = np.arange(len(sheet.rows))
        if self.sorting and self.sorting.column in sheet.columns:
            values = sheet.values[:, list(sheet.columns).index(self.sorting.column)]
            self.order = np.argsort(-values if self.sorting.descending else values, kind="stable")
        self.endResetModel()

    def rowCount(self, parent: Index = NO_INDEX) -> int:
        return 0 if parent.isValid() else len(self.order)

    def columnCount(self, parent: Index = NO_INDEX) -> int:
        return 0 if parent.isValid() else len(self.sheet.columns)

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        row = int(self.order[index.row()])
        if role == _Role.DisplayRole:
            return self.sheet.text(row, index.column())
        if role == _Role.BackgroundRole and self.sheet.keys and self.sheet.keys[row] in self.highlighted:
            return tint("info")
        dimmed = self.sheet.dimmed
        if role == _Role.ForegroundRole and dimmed is not None and dimmed[row, index.column()]:
            return QGuiApplication.palette().placeholderText().color()
        return RIGHT if role == _Role.TextAlignmentRole else None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        sheet = self.sheet
        is_across = orientation == Qt.Orientation.Horizontal
        labels = sheet.columns if is_across else sheet.rows
        parts = sheet.column_parts if is_across else sheet.row_parts
        if not 0 <= section < len(labels):
            return None
        at = section if is_across else int(self.order[section])
        mark = ""
        if is_across and self.sorting and self.sorting.column == labels[at]:
            mark = " ▾" if self.sorting.descending else " ▴"
        if role == PARTS_ROLE:
            return [*parts[at][:-1], parts[at][-1] + mark] if parts else None
        if role == _Role.ToolTipRole:
            return tooltip(labels[at])
        return labels[at] + mark if role == _Role.DisplayRole else None


class SheetView(QTableView):
    picked = Signal(object)  # the keys of the rows that the user selected
    refused = Signal(object)

    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.sheet_model = SheetModel(self)
        install_headers(self, Qt.AlignmentFlag.AlignRight)
        self.setModel(self.sheet_model)
        self.setTabKeyNavigation(False)
        self.horizontalHeader().sectionPressed.disconnect()  # a click sorts; it does not select
        self.horizontalHeader().sectionClicked.connect(self._sort)
        self.selectionModel().selectionChanged.connect(self._pick)

    @property
    def sheet(self) -> Sheet:
        return self.sheet_model.sheet

    def show_sheet(self, sheet: Sheet) -> None:
        self.sheet_model.show(sheet)
        metrics = self.fontMetrics()
        header = self.horizontalHeader()
        for column in range(min(len(sheet.columns), _SIZED_COLUMNS)):
            texts = [sheet.text(row, column) for row in range(min(len(sheet.rows), 20))]
            widest = max(map(metrics.horizontalAdvance, ["0.000", *texts])) + 16
            header.resizeSection(column, max(widest, header.sectionSizeHint(column)))
        self.updateGeometries()

    def highlight(self, keys: Collection[str]) -> None:
        model = self.sheet_model
        model.highlighted = keys
        if not self.hasFocus():
            self.selectionModel().reset()
            if keys and self.sheet.keys:
                is_chosen = among(self.sheet.keys, keys)[model.order]
                if is_chosen.any():
                    self.scrollTo(model.index(int(is_chosen.argmax()), max(self.columnAt(0), 0)))
        self.viewport().update()

    def selected_sheet(self) -> Sheet:
        """The selected part with its labels, in the order shown; all of it unless several cells are."""
        sheet = self.sheet
        rows, columns = selected_lines(self)
        if len(rows) * len(columns) <= 1:
            rows = range(len(sheet.rows))
            columns = list(range(len(sheet.columns)))
        return sheet.part(self.sheet_model.order[as_positions(rows)], columns)

    def _copy(self, text: Callable[[Sheet], str], html: Callable[[Sheet], str] | None = None) -> None:
        sheet = self.selected_sheet()
        if sheet.values.size > MAX_COPIED_RESULTS:
            message = (
                f"At most {MAX_COPIED_RESULTS:,} results can be copied at once. For more, use “Save as CSV…”."
            )
            self.refused.emit(InputError(message))
        elif html is None:
            QGuiApplication.clipboard().setText(text(sheet))
        else:
            data = QMimeData()
            data.setText(text(sheet))
            data.setHtml(f'<meta charset="utf-8">{html(sheet)}')
            QGuiApplication.clipboard().setMimeData(data)

    def copy(self) -> None:
        self._copy(_tabbed)

    def copy_formatted(self) -> None:
        self._copy(_tabbed, sheet_html)

    def copy_latex(self) -> None:
        self._copy(sheet_latex)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        else:
            super().keyPressEvent(event)

    def _sort(self, column: int) -> None:
        """Largest first, then smallest first, then the table's own order."""
        model = self.sheet_model
        title = self.sheet.columns[column]
        if model.sorting is None or model.sorting.column != title:
            model.sorting = _Sorting(title, descending=True)
        elif model.sorting.descending:
            model.sorting = _Sorting(title, descending=False)
        else:
            model.sorting = None
        self.show_sheet(self.sheet)

    def _pick(self) -> None:
        if self.sheet.keys:
            rows, _ = selected_lines(self)
            self.picked.emit([self.sheet.keys[self.sheet_model.order[row]] for row in rows[:MAX_LISTED]])
