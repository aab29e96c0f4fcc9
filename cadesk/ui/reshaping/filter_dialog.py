"""Keeping only the cases with certain answers, or with numbers in a range."""

from collections.abc import Callable

import numpy as np
from PySide6.QtWidgets import QDialog, QLineEdit, QWidget

from cadesk.analyses.base.crossing import Filter, Keys, Range
from cadesk.analyses.inputs.cases.coding import MAX_LEVELS
from cadesk.analyses.inputs.cases.selection import case_rows
from cadesk.analyses.inputs.cases.spec import CaseSpec
from cadesk.analyses.inputs.filtering import check_range, kept_by_filter, range_in_words
from cadesk.base.changes import changed
from cadesk.base.messages import InputError, counted
from cadesk.tables.column import Column
from cadesk.tables.numbers import format_number, parse_number, why_not_a_number
from cadesk.tables.table import Table
from cadesk.ui.session.session import Session
from cadesk.ui.widgets.banner import Banner
from cadesk.ui.widgets.basic import button, label, ok_button, ok_cancel
from cadesk.ui.widgets.layouts import pane, row, stack
from cadesk.ui.widgets.line_list import Line, LineList
from cadesk.ui.widgets.picker import Picker


def _can_be_listed(column: Column) -> bool:
    return 0 < column.level_count <= MAX_LEVELS


class FilterDialog(QDialog):
    """`keep` is given the filter that was chosen."""

    def __init__(
        self, table: Table, stated: Filter, keep: Callable[[Filter], object], parent: QWidget
    ) -> None:
        super().__init__(parent)
        self._table = table
        self._keep = keep
        self._columns = [
            column
            for column in table.columns
            if _can_be_listed(column) or (column.is_numeric and column.level_count)
        ]
        self._kept = {key: kept for key, kept in stated.items() if table.column(key) in self._columns}
        self.setWindowTitle("Filter the cases")
        self.variables = LineList("Filter by", {"Variable": 0, "Keeps": 14})
        self.picker = Picker("Categories kept")
        self.least = self._end("Keep from")
        self.most = self._end("Keep up to")
        self._range = pane(row(label("From", wrap=False), self.least, label("to", wrap=False), self.most))
        self.banner = Banner()
        self._status = label(muted=True)
        self._buttons = ok_cancel(self)
        self._buttons.addButton(button("Keep all cases", self._clear), self._buttons.ButtonRole.ResetRole)
        self.variables.selectionModel().selectionChanged.connect(self._offer)
        self.picker.changed.connect(self._read_ticks)
        answers = stack(self._range, self.picker, None)
        answers.setStretch(1, 1000)
        halves = row(self.variables, pane(answers), spacing=14)
        halves.setStretch(0, 1)
        halves.setStretch(1, 1)
        self.setLayout(stack(halves, self.banner, self._status, self._buttons, margin=12))
        self.resize(640, 440)
        self._show()
        filtered = [
            at for at, column in enumerate(self._columns) if column.key in self._kept or not self._kept
        ]
        self.variables.choose(filtered[:1])

    def _end(self, name: str) -> QLineEdit:
        edit = QLineEdit()
        edit.setAccessibleName(name)
        edit.textEdited.connect(self._read_range)
        return edit

    @property
    def _column(self) -> Column | None:
        return next((self._columns[at] for at in self.variables.chosen), None)

    def _offer(self) -> None:
        column = self._column
        if column is None:
            return
        kept = self._kept.get(column.key)
        ends = kept if isinstance(kept, Range) else Range()
        known = column.numbers[~np.isnan(column.numbers)] if column.holds_numbers else np.zeros(0)
        self._range.setVisible(bool(len(known)))
        for edit, end, extreme in ((self.least, ends.min, np.min), (self.most, ends.max, np.max)):
            edit.setText("" if end is None else format_number(end))
            edit.setPlaceholderText(format_number(float(extreme(known))) if len(known) else "")
        self._tick(column)
        self._show()

    def _tick(self, column: Column) -> None:
        """The answers that the filter keeps as it stands."""
        self.picker.setVisible(_can_be_listed(column))
        if not _can_be_listed(column):
            return
        codes, keys, labels = column.levels()
        kept = self._kept.get(column.key, tuple(keys))
        if isinstance(kept, Range):
            kept = tuple(keys[at] for at in np.unique(codes[kept_by_filter(column, kept)]).tolist())
        self.picker.offer(zip(keys, labels, strict=True), [key for key in keys if key in kept])

    def _read_ticks(self) -> None:
        if column := self._column:
            chosen = self.picker.chosen
            self._set(column, None if len(chosen) == column.level_count else chosen)
            self.least.clear()
            self.most.clear()

    def _read_range(self) -> None:
        column = self._column
        if column is None:
            return
        try:
            kept = Range(min=_number(self.least.text()), max=_number(self.most.text()))
            if kept != Range():
                check_range(kept, self._table.column_label(column))
        except InputError as error:
            self.banner.say(error.message, "error")
            ok_button(self._buttons).setEnabled(False)
            return
        self._set(column, None if kept == Range() else kept)
        self._tick(column)

    def _set(self, column: Column, kept: Keys | Range | None) -> None:
        if kept is None:
            self._kept.pop(column.key, None)
        else:
            self._kept[column.key] = kept
        self._show()

    def _clear(self) -> None:
        self._kept = {}
        self.accept()

    def _show(self) -> None:
        self.banner.clear()
        ok_button(self._buttons).setEnabled(True)
        passes = case_rows(self._table)
        for column in self._columns:
            if column.key in self._kept:
                passes &= kept_by_filter(column, self._kept[column.key])
        self._status.setText(
            "Untick the answers to leave out, or give a range of numbers, which includes its ends. "
            f"This keeps {counted(int(passes.sum()), 'case')} of {self._table.height:,}."
        )
        self.variables.show_lines(len(self._columns), self._line)

    def _line(self, at: int) -> Line:
        column = self._columns[at]
        kept = self._kept.get(column.key)
        share = "All"
        if isinstance(kept, Range):
            share = range_in_words(kept)
        elif kept is not None:
            share = f"{len(kept)} of {column.level_count}"
        return Line((self._table.column_label(column), share))

    def accept(self) -> None:
        self._keep(self._kept)
        super().accept()


def case_filter_dialog(session: Session, parent: QWidget) -> FilterDialog:
    """For the analysis of cases that is in view."""
    spec = session.analysis.spec if session.analysis else None
    assert session.table and isinstance(spec, CaseSpec)

    def keep(chosen: Filter) -> None:
        session.edit_spec("Filter cases", changed(spec, filter=chosen))

    return FilterDialog(session.table, spec.filter, keep, parent)


def _number(text: str) -> float | None:
    if not text.strip():
        return None
    number = parse_number(text.strip())
    if np.isnan(number):
        raise InputError(f"{why_not_a_number(text.strip())}.")
    return number
