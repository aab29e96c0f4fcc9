"""The ways to reshape a table, each with the controls that it needs."""

from collections.abc import Callable
from functools import partial
from typing import ClassVar

import numpy as np
from PySide6.QtCore import Signal, SignalInstance
from PySide6.QtWidgets import QCheckBox, QFormLayout, QLineEdit, QWidget

from cadesk.analyses.base.method import Spec
from cadesk.analyses.constraints.kinds import SameScale
from cadesk.analyses.inputs.cases.spec import AnswerSpec
from cadesk.analyses.methods.optimal_scaling.spec import ScalingSpec
from cadesk.analyses.registry import METHODS
from cadesk.base.changes import changed
from cadesk.engine.arrays import Floats
from cadesk.tables.categories import column_categories
from cadesk.tables.column import Column
from cadesk.tables.editing import reshape
from cadesk.tables.editing.reshape import Reshaped
from cadesk.tables.table import Table
from cadesk.ui.widgets.inputs import Combo, Spin
from cadesk.ui.widgets.set_former import SetFormer

Work = Callable[[], Reshaped]
_LATEST = 10**9


class Guide(QWidget):
    """`work` reads the controls at once, and returns what may then run in the background."""

    changed = Signal()
    title: ClassVar[str]
    advice: ClassVar[str]
    wants_numbers: ClassVar[bool] = False
    is_ordered: ClassVar[bool] = False
    first_plot: ClassVar[str] = "map"

    def __init__(self, table: Table) -> None:
        super().__init__()
        self.table = table
        self._form = QFormLayout(self)
        self._form.setContentsMargins(0, 0, 0, 0)

    def _row(self, control: QWidget, signal: SignalInstance, name: str = "") -> None:
        control.setAccessibleName(name or control.accessibleName())
        signal.connect(self.changed)
        if isinstance(control, QCheckBox | SetFormer):
            self._form.addRow(control)
        else:
            self._form.addRow(control.accessibleName(), control)

    def _spin(self, name: str, least: int, most: int, value: int) -> Spin:
        spin = Spin(name, least, most, value=value)
        self._row(spin, spin.valueChanged)
        return spin

    def work(self, columns: list[Column]) -> Work:
        raise NotImplementedError

    def spec(self, made: Reshaped) -> Spec:
        """By default, the columns made from one source share one scale."""
        return changed(_over(made, "mca"), constraints=tuple(map(SameScale, made.groups)))


def _over(made: Reshaped, method: str) -> AnswerSpec:
    """A new analysis of the columns that were made."""
    spec = METHODS[method].new_spec()
    assert isinstance(spec, AnswerSpec)
    keys = tuple(key for group in made.groups for key in group)
    is_all = len(keys) == len(made.table.data_columns)
    return changed(spec, variables=None if is_all else keys)


def _share_with_ties(lines: Floats) -> float:
    """Of the rows of `lines`. A judge seldom gives one rank twice, but an object often gets it twice."""
    if not lines.size:
        return 1.0
    has_tie = (np.diff(np.sort(lines, axis=1), axis=1) == 0).any(axis=1)
    return float(has_tie.mean())


class Rankings(Guide):
    title = "Rankings to a common scale"
    advice = (
        "Each cell holds the rank that a judge gave to an object. All judges then share one scale of ranks."
    )
    wants_numbers = True

    def __init__(self, table: Table) -> None:
        super().__init__(table)
        self.judges = Combo("Judges are", ((True, "The rows"), (False, "The columns")))
        first = table.matrix([column for column in table.data_columns if column.holds_numbers][:200])[:200]

        self.judges.choose(_share_with_ties(first) <= _share_with_ties(first.T))
        self._row(self.judges, self.judges.currentIndexChanged)

    def work(self, columns: list[Column]) -> Work:
        return partial(reshape.rankings, self.table, columns, self.judges.value)


class States(Guide):
    title = "Event times to states"
    advice = "Tick the events in their order. Each cell holds the period in which that state began."
    wants_numbers = True
    is_ordered = True
    first_plot = "curves"

    def __init__(self, table: Table) -> None:
        super().__init__(table)
        numeric = [column for column in table.data_columns if column.is_numeric]
        times = np.clip(table.matrix(numeric), -_LATEST, _LATEST)
        first, last = 0, 1
        if not np.isnan(times).all():
            first = int(np.nanmin(times)) - 1
            last = int(np.ceil(np.nanmax(times)))
        self.period = QLineEdit("Period")
        self.before = QLineEdit("Not yet")
        self._row(self.before, self.before.textChanged, "First state")
        self._row(self.period, self.period.textChanged, "Call a period")
        self.first = self._spin("From", -_LATEST, _LATEST, first)
        self.last = self._spin("To", -_LATEST, _LATEST, last)
        self.step = self._spin("In steps of", 1, _LATEST, 1)
        self.finished = QCheckBox("Leave out cases without the last event")
        self.finished.setChecked(True)
        self._row(self.finished, self.finished.toggled)

    def work(self, columns: list[Column]) -> Work:
        periods = range(self.first.value(), self.last.value() + 1, self.step.value())
        before = self.before.text().strip()
        period = self.period.text().strip()
        return partial(
            reshape.states, self.table, columns, before, period, periods, self.finished.isChecked()
        )

    def spec(self, made: Reshaped) -> Spec:
        return _over(made, "mca")


class Lags(Guide):
    title = "Lagged copies of a series"
    advice = (
        "The rows are times, in order. Each ticked series gets its earlier values beside it, on one scale."
    )

    def __init__(self, table: Table) -> None:
        super().__init__(table)
        self.lags = self._spin("Lags", 1, 100, 1)

    def work(self, columns: list[Column]) -> Work:
        return partial(reshape.lagged, self.table, columns, self.lags.value())


class Copies(Guide):
    title = "Copies, for cases between categories"
    advice = (
        "Write 2.5, or Low/Medium, for a case between two categories; the copies share it out. "
        "Tick every variable, so that all keep the same weight."
    )

    def __init__(self, table: Table) -> None:
        super().__init__(table)
        self.count = self._spin("Copies", 2, 20, 2)

    def work(self, columns: list[Column]) -> Work:
        return partial(reshape.copies, self.table, columns, self.count.value())


class Raters(Guide):
    title = "Several raters to probabilities"
    advice = (
        "Each set of columns holds the ratings of one attribute. "
        "A category’s probability is its share of them."
    )

    def __init__(self, table: Table) -> None:
        super().__init__(table)
        self.former = SetFormer()
        self._row(self.former, self.former.changed)

    def work(self, columns: list[Column]) -> Work:
        sets = self.former.sets(column_categories(self.table, columns))
        ratings = {name: [column for column in columns if column.key in keys] for name, keys in sets.items()}
        return partial(reshape.probabilities, self.table, ratings)

    def spec(self, made: Reshaped) -> Spec:
        spec = _over(made, "scaling")
        assert isinstance(spec, ScalingSpec)
        return changed(spec, input="probabilities")


GUIDES = {"rankings": Rankings, "states": States, "lags": Lags, "copies": Copies, "raters": Raters}
