"""The settings of a cross-table beside its two sides. Only those that its codings call for are shown."""

import numpy as np
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QDialog, QFormLayout, QLineEdit, QWidget

from cadesk.analyses.base.crossing import Cross, Filter, Keys
from cadesk.analyses.inputs.respondents.binding import tick_answers
from cadesk.analyses.inputs.respondents.sides import crossed_variables
from cadesk.base.changes import changed
from cadesk.base.messages import InputError, counted, joined
from cadesk.tables.natural_order import natural_key
from cadesk.tables.numbers import format_number, parse_number
from cadesk.tables.recognition.answer_lists import SEPARATORS
from cadesk.tables.table import Table
from cadesk.ui.reshaping.filter_dialog import FilterDialog
from cadesk.ui.widgets.basic import button, label, menu_text, ok_cancel, tooltip
from cadesk.ui.widgets.help import show_dialog
from cadesk.ui.widgets.inputs import Combo
from cadesk.ui.widgets.layouts import pane, row, stack
from cadesk.ui.widgets.picker import Picker

_MOST_TICK_ANSWERS = 200


class CrossDetails(QWidget):
    changed = Signal()

    def __init__(self, table: Table) -> None:
        super().__init__()
        self._table = table
        self._sides = Cross()
        self._filter: Filter = {}
        self._ticked: Keys = ()
        names = [(column.key, table.column_label(column)) for column in table.columns]
        numeric = [pair for pair, column in zip(names, table.columns, strict=True) if column.is_numeric]
        self.weight = Combo("Count", [(None, "Each row is one case"), *numeric])
        self.respondent = Combo("Respondent", [(None, "Each row is another person"), *names])
        self.respondent.setToolTip(tooltip("Tests and regions keep the rows of one respondent together."))
        self.separator = Combo("Parted by", [(None, "Find it for me"), *SEPARATORS.items(), ("", "Nothing")])
        self.out_of = Combo("Out of", [(None, "The top of the scale"), *numeric])
        self.out_of.setToolTip(tooltip("For counts of people: the column with the size of each group."))
        self.ticks = button("", self._choose_ticks)
        self.ticks.setAccessibleName("Edit ticks")
        self.cases = button("", self._choose_cases)
        self.cases.setAccessibleName("Edit cases")
        self.low = self._scale_end("Scale from", "Lowest given")
        self.high = self._scale_end("Scale to", "Highest given")
        self._scale = pane(row(self.low, label("to", wrap=False), self.high))
        self._form = QFormLayout(self)
        self._form.setContentsMargins(0, 0, 0, 0)
        self._form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self._form.addRow("Count or weight", self.weight)
        self._form.addRow("Respondent", self.respondent)
        self._form.addRow("Cases", self.cases)
        self._form.addRow("A tick is", self.ticks)
        self._form.addRow("Parted by", self.separator)
        self._form.addRow("Out of", self.out_of)
        self._form.addRow("Scale", self._scale)
        for combo in (self.weight, self.respondent, self.separator, self.out_of):
            combo.activated.connect(self.changed)

    def _scale_end(self, name: str, otherwise: str) -> QLineEdit:
        edit = QLineEdit()
        edit.setAccessibleName(name)
        edit.setPlaceholderText(otherwise)
        edit.textEdited.connect(self.changed)
        return edit

    def show_cross(self, cross: Cross) -> None:
        """What names a deleted column goes back to nothing."""
        choices = (
            (self.weight, cross.weight),
            (self.respondent, cross.respondent),
            (self.out_of, cross.out_of),
        )
        for combo, value in (*choices, (self.separator, cross.separator)):
            combo.choose(value)
            combo.setCurrentIndex(max(combo.currentIndex(), 0))
        for edit, end in zip((self.low, self.high), cross.scale or (None, None), strict=True):
            edit.setText("" if end is None else format_number(end))
        self._filter = {key: kept for key, kept in cross.filter.items() if self._table.column(key)}
        self._ticked = cross.ticked

    def completed(self, sides: Cross) -> Cross:
        """The cross with these `sides`, and the details that apply to them, which are now shown."""
        self._sides = sides
        has_ticks = "ticks" in sides.codings
        has_lists = "answers" in sides.codings
        is_doubled = "doubled" in sides.codings
        has_people = not {"cases", "counts"} & set(sides.codings)
        out_of = self.out_of.value if is_doubled else None
        has_scale = is_doubled and out_of is None
        self._form.setRowVisible(self.respondent, has_people)
        self._form.setRowVisible(self.ticks, has_ticks)
        self._form.setRowVisible(self.separator, has_lists)
        self._form.setRowVisible(self.out_of, is_doubled)
        self._form.setRowVisible(self._scale, has_scale)
        answers = tick_answers(sides, self._table) if self._ticked else {}
        ticked = tuple(key for key in self._ticked if key in answers)
        self.ticks.setText(menu_text(joined(answers[key] for key in ticked) or "Found for me") + "…")
        self.cases.setText(
            f"Filtered by {counted(len(self._filter), 'variable')}…" if self._filter else "All…"
        )
        return changed(
            sides,
            weight=self.weight.value,
            respondent=self.respondent.value if has_people else None,
            ticked=ticked,
            separator=self.separator.value if has_lists else None,
            scale=self._scale_ends() if has_scale else None,
            out_of=out_of,
            filter=self._filter,
        )

    def _scale_ends(self) -> tuple[float, float] | None:
        texts = [edit.text().strip() for edit in (self.low, self.high)]
        if not any(texts):
            return None
        low, high = map(parse_number, texts)
        if np.isnan(low) or np.isnan(high):
            raise InputError("Give a number for both ends of the scale, or for neither.")
        return low, high

    def _choose_cases(self) -> None:
        def keep(chosen: Filter) -> None:
            self._filter = chosen
            self.changed.emit()

        show_dialog(FilterDialog(self._table, self._filter, keep, self), "surveys#filtering-and-reversing")

    def _choose_ticks(self) -> None:
        dialog = QDialog(self)
        dialog.setWindowTitle("Which answers are ticks")
        picker = Picker("Answers that are ticks")
        variables = crossed_variables(self._table, [*self._sides.rows, *self._sides.columns])
        advice = "Tick none to have them found. For the top two boxes of a rating, tick 4 and 5."
        if max((variable.level_count for variable in variables), default=0) > _MOST_TICK_ANSWERS:
            advice = "These columns have too many different answers to be ticks."
        else:
            answers = tick_answers(self._sides, self._table)
            key_of = {answer: key for key, answer in reversed(answers.items())}
            chosen = {answers[key] for key in self._ticked if key in answers}
            ordered = sorted(key_of, key=natural_key)
            picker.offer(
                ((key_of[one], one) for one in ordered), [key_of[one] for one in ordered if one in chosen]
            )
        dialog.setLayout(stack(label(advice, muted=True), picker, ok_cancel(dialog), margin=12))
        dialog.resize(360, 360)

        def keep() -> None:
            self._ticked = picker.chosen
            self.changed.emit()

        dialog.accepted.connect(keep)
        show_dialog(dialog, "surveys#ticks")
