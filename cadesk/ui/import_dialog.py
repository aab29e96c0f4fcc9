"""Importing a table with every guess in view, and open to correction."""

from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt
from PySide6.QtGui import QFont
from PySide6.QtWidgets import QDialog, QFormLayout, QLineEdit, QTableView, QWidget

from cadesk.formats.reader import Reading, read_table
from cadesk.formats.source import ReadOptions
from cadesk.formats.text import SEPARATORS
from cadesk.tables.messages import InputError, counted
from cadesk.tables.table import Table
from cadesk.ui.banner import Banner
from cadesk.ui.headers import install_headers
from cadesk.ui.sheet_view import NO_INDEX, RIGHT, Index
from cadesk.ui.theme import tint
from cadesk.ui.widgets import Combo, label, ok_cancel, pane, row, stack
from cadesk.ui.worker import Worker

_LANE = "import"
_ENCODINGS = {
    "utf-8": "UTF-8",
    "utf-8-sig": "UTF-8 with a mark",
    "utf-16": "UTF-16",
    "cp1252": "Western (Windows)",
    "mac_roman": "Western (Mac)",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp932": "Japanese",
    "gb18030": "Chinese, simplified",
    "big5": "Chinese, traditional",
    "cp949": "Korean",
}
_SETTINGS: dict[str, tuple[str, dict[Any, str]]] = {
    "sheet": ("Sheet", {}),
    "encoding": ("Encoding", _ENCODINGS),
    "separator": ("Separator", SEPARATORS),
    "decimal": ("Decimal mark", {".": "Point", ",": "Comma"}),
    "header_row": ("Column names", {0: "None"} | {number: f"In row {number}" for number in range(1, 41)}),
    "label_columns": (
        "Row labels",
        {0: "None", 1: "First column"} | {n: f"First {n} columns" for n in range(2, 6)},
    ),
}


class _PreviewModel(QAbstractTableModel):
    def __init__(self, table: Table, parent: QWidget) -> None:
        super().__init__(parent)
        self._table = table

    def rowCount(self, parent: Index = NO_INDEX) -> int:
        return 0 if parent.isValid() else self._table.height

    def columnCount(self, parent: Index = NO_INDEX) -> int:
        return 0 if parent.isValid() else len(self._table.columns)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        column = self._table.columns[index.column()]
        if role == Qt.ItemDataRole.BackgroundRole and column.is_numeric and column.codes is not None:
            return tint("error") if column.is_invalid[index.row()] else None
        if role == Qt.ItemDataRole.FontRole and column.is_label:
            font = QFont()
            font.setBold(True)
            return font
        if role == Qt.ItemDataRole.TextAlignmentRole and column.is_numeric:
            return RIGHT
        return column.text(index.row()) if role == Qt.ItemDataRole.DisplayRole else None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole
    ) -> Any:
        if role != Qt.ItemDataRole.DisplayRole:
            return None
        return (
            self._table.columns[section].name
            if orientation == Qt.Orientation.Horizontal
            else str(section + 1)
        )


class ImportDialog(QDialog):
    """Once accepted, `table` holds what the preview showed."""

    def __init__(self, path: Path, worker: Worker, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Import {path.name}")
        self._path, self._worker = path, worker
        self.table: Table | None = None
        self.view, self.banner, self._size = QTableView(), Banner(), label(muted=True)
        self.view.setAccessibleName("Preview")
        self.view.setTabKeyNavigation(False)
        install_headers(self.view, Qt.AlignmentFlag.AlignHCenter)
        self._form = QFormLayout()
        self.settings = {
            key: Combo(title, [(None, "Detect"), *names.items()]) for key, (title, names) in _SETTINGS.items()
        }
        for combo in self.settings.values():
            self._form.addRow(combo.accessibleName(), combo)
            combo.setMinimumContentsLength(20)
            combo.activated.connect(self._read)
        self.cell_range = QLineEdit()
        self.cell_range.setPlaceholderText("All, or such as B4:F20")
        self.cell_range.editingFinished.connect(
            lambda: self._read() if self.cell_range.isModified() else None
        )
        self._form.addRow("Cells", self.cell_range)
        self._form.setRowVisible(self.settings["sheet"], False)
        self._buttons = ok_cancel(self, "Import")
        body = row(pane(stack(self._form, None)), stack(self.banner, self.view, self._size), spacing=14)
        body.setStretch(1, 1)
        self.setLayout(stack(body, self._buttons, margin=12, spacing=10))
        self.resize(960, 520)
        self._read()

    def done(self, outcome: int) -> None:
        self._worker.drop(_LANE)
        super().done(outcome)

    def _set_table(self, table: Table | None) -> None:
        self.table = table
        self._buttons.button(self._buttons.StandardButton.Ok).setEnabled(table is not None)
        self.view.setEnabled(table is not None)

    def _read(self) -> None:
        self.cell_range.setModified(False)
        chosen = {key: combo.value for key, combo in self.settings.items()}
        options = ReadOptions(cell_range=self.cell_range.text() or None, **chosen)
        self._set_table(None)
        self._size.setText("Reading…")
        self._worker.submit(_LANE, partial(read_table, self._path, options), self._show, self._failed)

    def _failed(self, error: InputError) -> None:
        self._size.setText("")
        self.banner.say(error.message, "error")

    def _show(self, reading: Reading) -> None:
        table, old = reading.table, self.view.model()
        self._set_table(table)
        self.view.setModel(_PreviewModel(table, self))
        if old:
            old.deleteLater()
        self.banner.say("\n".join(table.notes), "info")
        self._size.setText(
            f"{counted(table.height, 'row')} and {counted(len(table.data_columns), 'column')} of data"
        )
        for key, combo in self.settings.items():
            found, chosen = getattr(reading.found, key), combo.value
            names = {name: name for name in reading.sheets} if key == "sheet" else _SETTINGS[key][1]
            combo.set_choices(
                [
                    (None, f"Detected: {names.get(found, found)}" if chosen is None else "Detect"),
                    *names.items(),
                ]
            )
            combo.choose(chosen)
            self._form.setRowVisible(combo, found is not None)
        self._form.setRowVisible(self.cell_range, reading.found.header_row is not None)
