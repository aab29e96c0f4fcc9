"""The table as a grid: names in the top row, then the cells, a spare line to grow into, and the totals."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QObject, Qt
from PySide6.QtGui import QColor, QFont, QGuiApplication

from cadesk.analyses.base.method import LEFT_OUT, CellKey
from cadesk.analyses.inputs.cases.coding import MANY_VALUES, MAX_LEVELS
from cadesk.analyses.inputs.cases.spec import AnswerSpec
from cadesk.base.messages import InputError
from cadesk.engine.arrays import Floats
from cadesk.formats.reading.clipboard import enter_block
from cadesk.results.parts.totals import Totals
from cadesk.tables.column import Column
from cadesk.tables.numbers import why_not_a_number
from cadesk.tables.table import LABEL_JOINER, Table
from cadesk.tables.texts import among
from cadesk.ui.editor.movement import Position, entry_at
from cadesk.ui.session.session import Session
from cadesk.ui.widgets.basic import tooltip
from cadesk.ui.widgets.sheet_view import NO_INDEX, RIGHT, Index
from cadesk.ui.widgets.theme import tint

_Role = Qt.ItemDataRole
_EDITABLE = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable | Qt.ItemFlag.ItemIsEditable
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_MARK_SIGNS = {"structural zero": "∅", "missing": "?"}


@dataclass
class _Look:
    """How one cell appears."""

    text: str = ""
    tip: str = ""
    background: QColor | None = None
    foreground: QColor | None = None
    is_text: bool = False
    bold: bool = False
    italic: bool = False
    struck: bool = False


@dataclass(frozen=True, eq=False)
class _Shown:
    """A table with what the analysis in view says about it. Grid row 1 is the table's first row."""

    table: Table
    reads_counts: bool = False
    roles: Mapping[str, str] = field(default_factory=dict)
    marks: Mapping[CellKey, str] = field(default_factory=dict)
    empty_state: str | None = None

    @cached_property
    def margins(self) -> tuple[Floats, dict[int, float]]:
        """The sums of the active cells, by row and by column id."""
        table = self.table
        is_active = ~among(table.row_keys, self.roles)
        marked: dict[str, list[int]] = {}
        for row_key, column_key in self.marks:
            if row_key.isdigit():
                marked.setdefault(column_key, []).append(int(row_key))
        rows, columns = np.zeros(table.height), {}
        for column in table.data_columns:
            values = np.nan_to_num(column.numbers).clip(-1e300, 1e300)
            if column.key in marked:
                values[np.isin(table.row_ids, marked[column.key])] = 0
            columns[column.id] = float(values[is_active].sum())
            if column.key not in self.roles:
                rows += values
        columns[-1] = float(rows[is_active].sum())
        return rows, columns


def _font(look: _Look) -> QFont | None:
    if not (look.bold or look.italic or look.struck):
        return None
    font = QFont(QGuiApplication.font())
    font.setBold(look.bold)
    font.setItalic(look.italic)
    font.setStrikeOut(look.struck)
    return font


_EDIT_ROLE = int(_Role.EditRole)
_ANSWERS: dict[int, Callable[[_Look], object]] = {
    _Role.FontRole: _font,
    _Role.DisplayRole: lambda look: look.text,
    _Role.ToolTipRole: lambda look: tooltip(look.tip or (look.text if len(look.text) > 12 else "")),
    _Role.AccessibleDescriptionRole: lambda look: look.tip,
    _Role.BackgroundRole: lambda look: look.background,
    _Role.ForegroundRole: lambda look: look.foreground,
    _Role.TextAlignmentRole: lambda look: _LEFT if look.is_text else RIGHT,
}


class TableModel(QAbstractTableModel):
    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self.session = session
        self.shown: _Shown | None = None
        # Once the names or the labels scroll out of sight, the headers show them instead of numbers.
        self.names_in_header = self.labels_in_header = False
        self._height = 0
        self._width = 0
        self._last: tuple[object, _Look] = (None, _Look())
        self._new_categories: set[tuple[str, int, str]] = set()
        self._source: tuple[object, ...] = ()

    def refresh(self) -> None:
        """Never resets, and never says that data changed: either would disturb a cell being typed in."""
        session, table = self.session, self.session.table
        spec = session.analysis.spec if session.analysis else None
        found = session.result.part(Totals) if session.result else None
        totals = found.keys if found else ()
        if (table, spec, totals) == self._source:
            return
        self._source = (table, spec, totals)
        self._last = (None, _Look())  # or it would keep a closed table in memory
        self.shown = _Shown(table) if table else None
        if table and spec and session.method and not session.method.reads_counts(spec):
            self.shown = _Shown(table, roles=session.method.roles(spec, table))
        elif table and spec and session.method:
            try:
                marks = session.method.cell_marks(spec, table)
            except InputError:
                marks = {}
            roles = dict.fromkeys(totals, LEFT_OUT) | session.method.roles(spec, table)
            self.shown = _Shown(table, True, roles, marks, session.method.state_of_empty_cells(spec))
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
        shown, analysis = self.shown, self.session.analysis
        is_survey = analysis is not None and isinstance(analysis.spec, AnswerSpec)
        if shown and row and text and is_survey and at < len(shown.table.columns):
            column = shown.table.columns[at]
            is_answers = not column.is_label and 0 < column.level_count <= (
                MANY_VALUES if column.is_numeric else MAX_LEVELS
            )
            if is_answers and 2 * column.level_count <= len(column) and text not in column.levels()[2]:
                self._new_categories.add((shown.table.id, column.id, text))

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        if (answer := _ANSWERS.get(role)) is None or self.shown is None:
            return self.entry(index.row(), index.column()) if role == _EDIT_ROLE else None
        # A view asks for six roles of one cell in a row, the font first.
        cell = (self.shown, index.row(), index.column(), self.session.selection)
        if cell != self._last[0] or answer is _font:
            self._last = cell, self._look(self.shown, index.row() - 1, index.column())
        return answer(self._last[1])

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        if role != _Role.DisplayRole or self.shown is None:
            return None
        table = self.shown.table
        is_across = orientation == Qt.Orientation.Horizontal
        count, at = (len(table.columns), section) if is_across else (table.height, section - 1)
        if not 0 <= at < count:
            return "+" if at == count else ""
        if is_across:
            column = table.columns[at]
            return (self.names_in_header and column.name) or str(table.data_numbers.get(column.id, ""))
        labels = [column.text(at) for column in table.label_columns] if self.labels_in_header else []
        return LABEL_JOINER.join(filter(None, labels)) or str(at + 1)

    def _look(self, shown: _Shown, row: int, at: int) -> _Look:
        table, palette = shown.table, QGuiApplication.palette()
        if row > table.height or at > len(table.columns):
            text = self._margin(shown, row, at)
            return _Look(
                text,
                "The sum of the active cells",
                palette.window().color(),
                palette.placeholderText().color(),
                at == 0,
            )
        if row == table.height or at == len(table.columns):
            return _Look(tip="Type here to add to the table")
        column = table.columns[at]
        row_key = str(table.row_ids[row]) if row >= 0 else ""
        if row < 0 or column.is_label:
            look = _Look(self.entry(row + 1, at), background=palette.alternateBase().color(), bold=True)
            look.is_text = column.is_label or not (column.is_numeric or shown.reads_counts)
            look.tip = "\n".join(filter(None, (column.name, column.description))) if row < 0 else ""
            if not look.text and (row < 0) != column.is_label:
                look.text, look.bold, look.foreground = "label", False, palette.placeholderText().color()
        else:
            look = _value_look(shown, column, row, shown.marks.get((row_key, column.key)))
            if (table.id, column.id, look.text) in self._new_categories and look.background is None:
                look.background, look.tip = tint("question"), "A new category"
        if role := shown.roles.get(row_key) or shown.roles.get(column.key):
            look.italic, look.struck, look.tip = (
                True,
                look.struck or (role == LEFT_OUT and not column.is_derived),
                look.tip or role.capitalize(),
            )
            look.foreground = look.foreground or palette.placeholderText().color()
        if {row_key, column.key} & self.session.selection and (look.bold or look.background is None):
            look.background = tint("info")
        return look

    def _margin(self, shown: _Shown, row: int, at: int) -> str:
        table = shown.table
        if row < 0 or (at == 0 and table.columns[0].is_label):
            return "Total"
        if row == table.height or at == len(table.columns):
            return ""
        rows, columns = shown.margins
        if row < table.height:
            return f"{rows[row]:.10g}"
        total = columns.get(table.columns[at].id if at < len(table.columns) else -1)
        return "" if total is None else f"{total:.10g}"


def _value_look(shown: _Shown, column: Column, row: int, mark: str | None) -> _Look:
    muted = QGuiApplication.palette().placeholderText().color()
    text = column.text(row)
    if mark := mark or (None if text else shown.empty_state):
        return _Look(
            _MARK_SIGNS.get(mark, f"({text})"),
            f"{mark.capitalize()}. The cell holds: {text or 'nothing'}",
            tint("marked"),
        )
    if not text:
        return _Look(tip="Empty", background=tint("empty"))
    if (
        column.codes is not None
        and column.codes[row] >= 0
        and column.categories[column.codes[row]].is_missing
    ):
        return _Look(text, "A missing code: it counts as empty", tint("empty"), muted, not column.is_numeric)
    if not (column.is_numeric or shown.reads_counts):
        return _Look(text, is_text=True)
    number = column.numbers[row]
    if math.isnan(number):
        return _Look(text, why_not_a_number(text), tint("error"), tint("error text"), is_text=True)
    if number < 0 and shown.reads_counts:
        return _Look(text, "A count cannot be negative", tint("error"), tint("error text"))
    return _Look(
        text if len(text) < 12 else f"{number:.8g}",
        text * (len(text) >= 12),
        foreground=None if number else muted,
    )
