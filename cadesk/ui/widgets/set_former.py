"""Choosing how a row of variables falls into sets."""

from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit, QWidget

from cadesk.analyses.constraints.kinds import Keys
from cadesk.analyses.constraints.sets import common_start, sets_by_name, sets_in_runs
from cadesk.base.messages import InputError
from cadesk.tables.categories import Categories
from cadesk.ui.widgets.inputs import Combo, Spin
from cadesk.ui.widgets.layouts import stack

_WEEKS_IN_MONTHS = (4, 4, 5)


class SetFormer(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        rules = (
            ("name", "By name"),
            ("every", "Every few in a row"),
            ("months", "Weeks into months (4, 4, 5)"),
            ("pattern", "A pattern of run lengths"),
        )
        self.rule = Combo("Form sets", rules)
        self.length = Spin("Variables in a set", 2, 9999, value=2, suffix=" in a set")
        self.pattern = QLineEdit("2 3")
        self.pattern.setAccessibleName("Run lengths")
        self.rule.currentIndexChanged.connect(self._follow_rule)
        for signal in (self.rule.currentIndexChanged, self.length.valueChanged, self.pattern.textChanged):
            signal.connect(self.changed)
        self.setLayout(stack(self.rule, self.length, self.pattern))
        self._follow_rule()

    def _follow_rule(self) -> None:
        self.length.setVisible(self.rule.value == "every")
        self.pattern.setVisible(self.rule.value == "pattern")

    def sets(self, variables: Categories) -> dict[str, Keys]:
        """Each set under a name."""
        if self.rule.value == "name":
            return sets_by_name(variables)
        runs = sets_in_runs(variables.keys, self._run_lengths())
        names = [common_start([variables.label(key) for key in run]) for run in runs]
        if not all(names) or len(set(names)) < len(names):
            names = [f"Set {at + 1}" for at in range(len(runs))]
        return dict(zip(names, runs, strict=True))

    def _run_lengths(self) -> Sequence[int]:
        if self.rule.value == "every":
            return [self.length.value()]
        if self.rule.value == "months":
            return _WEEKS_IN_MONTHS
        words = self.pattern.text().replace(",", " ").split()
        if not (words and all(word.isdecimal() and int(word) for word in words)):
            raise InputError("Type the run lengths as whole numbers, such as 4 4 5. The pattern repeats.")
        return [int(word) for word in words]
