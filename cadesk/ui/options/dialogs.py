"""The options that need more room than the panel has."""

from PySide6.QtWidgets import QDialog, QWidget

from cadesk.analyses.base.options import Cross, Subset
from cadesk.analyses.methods.ca.spec import CaSpec
from cadesk.base.changes import changed, changed_by_name
from cadesk.ui.session.session import Session
from cadesk.ui.widgets.basic import button, label, ok_button, ok_cancel
from cadesk.ui.widgets.inputs import Combo
from cadesk.ui.widgets.layouts import row, stack
from cadesk.ui.widgets.picker import Picker


class SubsetDialog(QDialog):
    def __init__(self, session: Session, option: Subset, parent: QWidget) -> None:
        super().__init__(parent)
        assert session.analysis
        self._session = session
        self._option = option
        self.setWindowTitle(option.label)
        categories = session.sides()[option.side].categories
        self._categories = categories
        kept = getattr(session.analysis.spec, option.key)
        self.picker = Picker(option.label)
        chosen = categories.keys if kept is None else categories.take(categories.mask(kept)).keys
        self.picker.offer(zip(categories.keys, categories.labels, strict=True), chosen)
        advice = label(
            "Only the ticked ones are mapped. The others still count towards the margins.", muted=True
        )
        self.setLayout(stack(advice, self.picker, ok_cancel(self), margin=12))
        self.resize(380, 440)

    def accept(self) -> None:
        chosen = self.picker.chosen
        is_all = len(chosen) == len(self._categories)
        self._session.edit_spec_key("Choose a subset", self._option.key, None if is_all else chosen)
        super().accept()


class CrossDialog(QDialog):
    def __init__(self, session: Session, key: str, parent: QWidget) -> None:
        super().__init__(parent)
        assert session.analysis and session.table
        self._session = session
        self._key = key
        table = session.table
        self.setWindowTitle("Cross-tabulate")
        now: Cross | None = getattr(session.analysis.spec, key)
        names = {column.key: table.column_label(column) for column in table.columns}
        self.rows = Picker("Row variables", ordered=True)
        self.columns = Picker("Column variables", ordered=True)
        numeric = [(column.key, names[column.key]) for column in table.columns if column.is_numeric]
        self.weight = Combo("Count", [(None, "Each row is one case"), *numeric])
        guess = now or self._guess()
        for picker, keys in ((self.rows, guess.rows), (self.columns, guess.columns)):
            picker.offer(names.items(), [key for key in keys if key in names])
            picker.changed.connect(self._check)
        self.weight.choose(guess.weight if guess.weight in dict(numeric) else None)
        self.weight.activated.connect(self._check)
        self._status = label(muted=True)
        self._buttons = ok_cancel(self)
        if now:
            self._buttons.addButton(
                button("Use the table as it is", self._use_as_is), self._buttons.ButtonRole.ResetRole
            )
        lists = row(
            stack(label("Rows", bold=True), self.rows),
            stack(label("Columns", bold=True), self.columns),
            spacing=14,
        )
        count = row(label("Count", bold=True, wrap=False), self.weight)
        count.setStretch(1, 1)
        self.setLayout(stack(lists, count, self._status, self._buttons, margin=12, spacing=8))
        self.resize(680, 440)
        self._check()

    def _guess(self) -> Cross:
        """The first two columns of categories; and a count, if the rest is one column of numbers."""
        assert self._session.table
        columns = self._session.table.columns
        texts = [column.key for column in columns if not column.is_numeric]
        numbers = [column.key for column in columns if column.is_numeric]
        weight = numbers[0] if len(numbers) == 1 and len(texts) > 1 else None
        return Cross(rows=tuple(texts[:1]), columns=tuple(texts[1:2]), weight=weight)

    def _check(self) -> None:
        rows = self.rows.chosen
        columns = self.columns.chosen
        used = [*rows, *columns, self.weight.value]
        fault = ""
        if not (rows and columns):
            fault = "Tick at least one variable on each side."
        elif len(set(used)) < len(used):
            fault = "A variable can be used only once."
        self._status.setText(fault or "Several variables on one side are coded together, outermost first.")
        ok_button(self._buttons).setEnabled(not fault)

    def _use_as_is(self) -> None:
        self._session.edit_spec_key("Use the table as it is", self._key, None)
        super().accept()

    def accept(self) -> None:
        cross = Cross(self.rows.chosen, self.columns.chosen, self.weight.value)
        assert self._session.analysis
        before = getattr(self._session.analysis.spec, self._key)
        spec = changed_by_name(self._session.analysis.spec, {self._key: cross})
        has_new_weight = before is None or before.weight != cross.weight
        if has_new_weight and isinstance(spec, CaSpec):
            spec = changed(spec, weight_kind=None)  # it was said of another column
        self._session.edit_spec("Cross-tabulate", spec)
        super().accept()
