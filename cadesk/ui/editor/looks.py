"""How each cell of the grid appears. Rows count as in the table here, with −1 for the names."""

import math
from collections.abc import Mapping, Set
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np
from PySide6.QtGui import QColor, QGuiApplication

from cadesk.analyses.base.method import LEFT_OUT, CellKey
from cadesk.base.records import record
from cadesk.engine.arrays import Floats
from cadesk.tables.column import Column
from cadesk.tables.numbers import why_not_a_number
from cadesk.tables.table import Table
from cadesk.tables.texts import among
from cadesk.ui.widgets.theme import tint

_MARK_SIGNS = {"structural zero": "∅", "missing": "?"}
_LONGEST_NUMBER = 11  # characters; a longer one is rounded, and shown whole in its tip


@dataclass(kw_only=True)
class Look:
    text: str = ""
    tip: str = ""
    background: QColor | None = None
    foreground: QColor | None = None
    is_text: bool = False
    bold: bool = False
    italic: bool = False
    struck: bool = False


class _Margins(NamedTuple):
    """The sums of the active cells."""

    by_row: Floats
    by_column_id: dict[int, float]
    total: float


@record(eq=False, kw_only=True)
class ShownTable:
    """A table with what the analysis in view says about it."""

    table: Table
    reads_counts: bool = False
    roles: Mapping[str, str] = field(default_factory=dict)
    marks: Mapping[CellKey, str] = field(default_factory=dict)
    empty_state: str | None = None

    @cached_property
    def margins(self) -> _Margins:
        table = self.table
        is_active = ~among(table.row_keys, self.roles)
        marked: dict[str, list[int]] = {}
        for row_key, column_key in self.marks:
            if row_key.isdigit():
                marked.setdefault(column_key, []).append(int(row_key))
        by_row = np.zeros(table.height)
        by_column_id = {}
        for column in table.data_columns:
            values = np.nan_to_num(column.numbers).clip(-1e300, 1e300)
            if column.key in marked:
                values[np.isin(table.row_ids, marked[column.key])] = 0
            by_column_id[column.id] = float(values[is_active].sum())
            if column.key not in self.roles:
                by_row += values
        return _Margins(by_row, by_column_id, total=float(by_row[is_active].sum()))

    def edited_columns(self, before: "ShownTable") -> list[int] | None:
        """The positions of the columns whose values differ, or None if anything else does too."""
        if self.table.row_ids is not before.table.row_ids or self._frame() != before._frame():
            return None
        pairs = zip(self.table.columns, before.table.columns, strict=True)
        return [at for at, (new, old) in enumerate(pairs) if new is not old]

    def _frame(self) -> tuple[object, ...]:
        table = self.table
        names = [(column.id, column.name) for column in table.columns]
        analysed = (self.reads_counts, self.roles, self.marks, self.empty_state)
        return table.id, names, table.label_columns, analysed


class NewCategory(NamedTuple):
    table_id: str
    column_id: int
    label: str


def cell_look(
    shown: ShownTable, row: int, at: int, selection: Set[str], new_categories: Set[NewCategory]
) -> Look:
    table = shown.table
    if row > table.height or at > len(table.columns):
        return Look(
            text=_margin_text(shown, row, at),
            tip="The sum of the active cells",
            background=QGuiApplication.palette().window().color(),
            foreground=_muted(),
            is_text=at == 0,
        )
    if row == table.height or at == len(table.columns):
        return Look(tip="Type here to add to the table")
    column = table.columns[at]
    row_key = str(table.row_ids[row]) if row >= 0 else ""
    if row < 0 or column.is_label:
        look = _label_look(shown, column, row)
    else:
        look = _value_look(shown, column, row, shown.marks.get((row_key, column.key)))
        if (table.id, column.id, look.text) in new_categories and look.background is None:
            look.background = tint("question")
            look.tip = "A new category"
    if role := shown.roles.get(row_key) or shown.roles.get(column.key):
        look.italic = True
        look.struck = role == LEFT_OUT and not column.is_derived
        look.tip = look.tip or role.capitalize()
        look.foreground = look.foreground or _muted()
    is_selected = row_key in selection or column.key in selection
    if is_selected and (look.bold or look.background is None):
        look.background = tint("info")
    return look


def _muted() -> QColor:
    return QGuiApplication.palette().placeholderText().color()


def _margin_text(shown: ShownTable, row: int, at: int) -> str:
    table = shown.table
    if row < 0 or (at == 0 and table.columns[0].is_label):
        return "Total"
    if row == table.height or at == len(table.columns):
        return ""
    if row < table.height:
        return f"{shown.margins.by_row[row]:.10g}"
    if at > len(table.columns):
        return f"{shown.margins.total:.10g}"
    total = shown.margins.by_column_id.get(table.columns[at].id)
    return "" if total is None else f"{total:.10g}"


def _label_look(shown: ShownTable, column: Column, row: int) -> Look:
    """A column's name, or a row's label."""
    is_name = row < 0
    look = Look(
        text=column.name if is_name else column.text(row),
        background=QGuiApplication.palette().alternateBase().color(),
        is_text=column.is_label or not (column.is_numeric or shown.reads_counts),
        bold=True,
    )
    if is_name:
        look.tip = "\n".join(filter(None, (column.name, column.description)))
    is_corner = is_name and column.is_label
    if not (look.text or is_corner):
        look.text = "label"
        look.bold = False
        look.foreground = _muted()
    return look


def _value_look(shown: ShownTable, column: Column, row: int, mark: str | None) -> Look:
    text = column.text(row)
    if not (mark or text):
        mark = shown.empty_state
    if mark:
        tip = f"{mark.capitalize()}. The cell holds: {text or 'nothing'}"
        return Look(text=_MARK_SIGNS.get(mark, f"({text})"), tip=tip, background=tint("marked"))
    if not text:
        return Look(tip="Empty", background=tint("empty"))
    code = -1 if column.codes is None else column.codes[row]
    if code >= 0 and column.categories[code].is_missing:
        return Look(
            text=text,
            tip="A missing code: it counts as empty",
            background=tint("empty"),
            foreground=_muted(),
            is_text=not column.is_numeric,
        )
    if not (column.is_numeric or shown.reads_counts):
        return Look(text=text, is_text=True)
    number = column.numbers[row]
    if math.isnan(number):
        return _error_look(text, why_not_a_number(text), is_text=True)
    if number < 0 and shown.reads_counts:
        return _error_look(text, "A count cannot be negative", is_text=False)
    foreground = None if number else _muted()
    if len(text) > _LONGEST_NUMBER:
        return Look(text=f"{number:.8g}", tip=text, foreground=foreground)
    return Look(text=text, foreground=foreground)


def _error_look(text: str, reason: str, *, is_text: bool) -> Look:
    return Look(
        text=text, tip=reason, background=tint("error"), foreground=tint("error text"), is_text=is_text
    )
