"""Forming several sets of variables at once, each to be on one scale."""

from PySide6.QtWidgets import QDialog, QWidget

from cadesk.analyses.constraints.kinds import Keys
from cadesk.base.messages import InputError, counted, joined
from cadesk.tables.categories import Categories
from cadesk.ui.widgets.basic import label, ok_button, ok_cancel
from cadesk.ui.widgets.layouts import pane, row, stack
from cadesk.ui.widgets.line_list import Line, LineList
from cadesk.ui.widgets.picker import Picker
from cadesk.ui.widgets.set_former import SetFormer


class SetsDialog(QDialog):
    """Once accepted, `sets` holds those of two or more variables."""

    def __init__(self, variables: Categories, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("One scale within each set")
        self._variables = variables
        self.sets: list[Keys] = []
        self.picker = Picker("Variables")
        self.former = SetFormer()
        self.picker.offer(zip(variables.keys, variables.labels, strict=True), variables.keys)
        self.formed = LineList("Sets formed", {"Set": 0, "Size": 7})
        self._status = label(muted=True)
        self._buttons = ok_cancel(self, "Add the sets")
        halves = row(pane(stack(self.picker)), pane(stack(self.former, self.formed)), spacing=14)
        halves.setStretch(1, 1)
        self.setLayout(stack(halves, self._status, self._buttons, margin=12))
        self.resize(700, 460)
        self.picker.changed.connect(self._form_sets)
        self.former.changed.connect(self._form_sets)
        self._form_sets()

    def _form_sets(self) -> None:
        variables = self._variables
        try:
            formed = self.former.sets(variables.take(variables.mask(self.picker.chosen)))
            self.sets = [keys for keys in formed.values() if len(keys) > 1]
            self._status.setText(
                f"{counted(len(self.sets), 'set')}. A variable left by itself keeps a scale of its own."
            )
        except InputError as error:
            self.sets = []
            self._status.setText(error.message)
        sets = self.sets

        def line(at: int) -> Line:
            return Line((joined(map(variables.label, sets[at])), str(len(sets[at]))))

        self.formed.show_lines(len(sets), line)
        ok_button(self._buttons).setEnabled(bool(sets))
