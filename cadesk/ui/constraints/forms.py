"""The forms of the constraints that are lists, trends or equations."""

from collections.abc import Callable, Mapping

import numpy as np
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QLineEdit, QWidget

from cadesk.analyses.base.method import Side
from cadesk.analyses.constraints.equations import (
    EquationError,
    editable_equation,
    parse_equation,
    write_label,
)
from cadesk.analyses.constraints.kinds import (
    AsFirst,
    Constraint,
    Equal,
    Equation,
    Keys,
    Order,
    SameScale,
    Trend,
    members,
)
from cadesk.analyses.constraints.pieces import answers
from cadesk.analyses.constraints.sentences import side_labels
from cadesk.base.messages import InputError, quoted
from cadesk.base.records import record
from cadesk.tables.categories import Categories
from cadesk.tables.numbers import format_number, parse_numbers
from cadesk.tables.table import Table
from cadesk.ui.constraints.equation_edit import EquationEdit
from cadesk.ui.widgets.basic import label
from cadesk.ui.widgets.inputs import Combo
from cadesk.ui.widgets.layouts import stack
from cadesk.ui.widgets.picker import Picker


@record(kw_only=True)
class Scope:
    """What a form may choose from."""

    side: Side
    active: Categories
    tables: Mapping[str, Table]
    own_table: str
    import_table: Callable[[], None]

    @property
    def everyone(self) -> Categories:
        """Also the categories that are not active."""
        return self.side.categories


class Form(QWidget):
    """Starts from a constraint, perhaps unfinished, and gives the one now stated or raises InputError."""

    changed = Signal()

    def constraint(self) -> Constraint:
        raise NotImplementedError

    def _picker(self, scope: Scope, start: Constraint, ordered: bool) -> Picker:
        picker = Picker("Categories", ordered)
        named = members(start)
        absent = [
            (key, f"{scope.everyone.label(key)} (not in the analysis)")
            for key in named
            if key not in scope.active.index
        ]
        labels = side_labels(scope.side, scope.active.labels)
        picker.offer([*zip(scope.active.keys, labels, strict=True), *absent], named)
        picker.changed.connect(self.changed)
        self.setFocusProxy(picker)
        return picker

    def _shortcuts(self, scope: Scope, picker: Picker, namesakes: bool) -> list[QWidget]:
        """Ticks one variable's categories, or one answer in every variable, in a single step."""
        active = scope.active
        if not active.owners:
            return []
        by_name: dict[str, list[str]] = {}
        for key, (_, name) in zip(active.keys, active.parts, strict=True):
            by_name.setdefault(name, []).append(key)
        choices = [
            (tuple(keys), f"Every {quoted(name)}")
            for name, keys in by_name.items()
            if namesakes and len(keys) > 1
        ]
        choices += [
            (answers(active.take(np.array(own))), f"All of {active.parts[own[0]][0]}")
            for own in active.by_owner().values()
        ]
        combo = Combo("Tick at once", choices)
        combo.setPlaceholderText("Tick at once…")
        combo.setCurrentIndex(-1)

        def tick() -> None:
            kept = picker.chosen if namesakes else ()
            picker.tick_only({*combo.value, *kept})

        combo.activated.connect(tick)
        return [combo]

    def _within(self, scope: Scope, start: Equal | Trend | Order) -> QCheckBox:
        box = QCheckBox("Within each variable by itself", self)
        box.setChecked(start.within)
        box.setVisible(bool(scope.active.owners))
        box.toggled.connect(self.changed)
        return box


def _at_least_two(keys: Keys) -> Keys:
    if len(keys) < 2:
        raise InputError("Tick two or more categories.")
    return keys


class TieForm(Form):
    def __init__(self, scope: Scope, start: Equal) -> None:
        super().__init__()
        self.picker = self._picker(scope, start, ordered=False)
        self.within = self._within(scope, start)
        text = "Tick the categories that share one score."
        if scope.active.owners:
            text += " To pool stages, tick them in every variable, and the box below."
        advice = label(text, muted=True)
        self.setLayout(
            stack(advice, *self._shortcuts(scope, self.picker, namesakes=True), self.picker, self.within)
        )

    def constraint(self) -> Constraint:
        return Equal(_at_least_two(self.picker.chosen), self.within.isChecked())


class OrderForm(Form):
    def __init__(self, scope: Scope, start: Order) -> None:
        super().__init__()
        self.picker = self._picker(scope, start, ordered=True)
        self.within = self._within(scope, start)
        advice = label("Scores do not decrease down this list.", muted=True)
        self.setLayout(
            stack(advice, *self._shortcuts(scope, self.picker, namesakes=False), self.picker, self.within)
        )

    def constraint(self) -> Constraint:
        return Order(_at_least_two(self.picker.chosen), self.within.isChecked())


class AsFirstForm(Form):
    def __init__(self, scope: Scope, start: AsFirst) -> None:
        super().__init__()
        self.picker = self._picker(scope, start, ordered=False)
        advice = label(
            "The ticked categories keep the scores that they have on the first component.", muted=True
        )
        self.setLayout(stack(advice, *self._shortcuts(scope, self.picker, namesakes=True), self.picker))

    def constraint(self) -> Constraint:
        if not self.picker.chosen:
            raise InputError("Tick one or more categories.")
        return AsFirst(self.picker.chosen)


class SameScaleForm(Form):
    def __init__(self, scope: Scope, start: SameScale) -> None:
        super().__init__()
        assert scope.side.variables is not None
        self.picker = Picker("Variables")
        keys = dict.fromkeys([*scope.active.owners, *start.variables])
        self.picker.offer(((key, scope.side.variables.label(key)) for key in keys), start.variables)
        self.picker.changed.connect(self.changed)
        self.setFocusProxy(self.picker)
        self.setLayout(
            stack(
                label("Across the ticked variables, categories of one name share one score.", muted=True),
                self.picker,
            )
        )

    def constraint(self) -> Constraint:
        if len(self.picker.chosen) < 2:
            raise InputError("Tick two or more variables.")
        return SameScale(self.picker.chosen)


class StatementForm(Form):
    """For a constraint that has nothing to fill in."""

    def __init__(self, advice: str, _scope: Scope, start: Constraint) -> None:
        super().__init__()
        self._constraint = start
        self.setLayout(stack(label(advice, muted=True), None))

    def constraint(self) -> Constraint:
        return self._constraint


class TrendForm(Form):
    def __init__(self, scope: Scope, start: Trend) -> None:
        super().__init__()
        names = {1: "A straight line (even spacing)", 2: "A parabola", 3: "A cubic curve"}
        degrees = sorted({*range(1, 7), start.degree})
        self.degree = Combo("Shape", ((degree, names.get(degree, f"Degree {degree}")) for degree in degrees))
        self.degree.choose(start.degree)
        self.positions = QLineEdit(" ".join(map(format_number, start.positions or ())))
        self.positions.setAccessibleName("Positions")
        self.positions.setPlaceholderText("Even steps; or give positions, such as 0 1 2 5")
        self.picker = self._picker(scope, start, ordered=True)
        self.degree.currentIndexChanged.connect(self.changed)
        self.positions.textChanged.connect(self.changed)
        self.within = self._within(scope, start)
        self.setLayout(
            stack(
                self.degree,
                self.positions,
                *self._shortcuts(scope, self.picker, namesakes=False),
                self.picker,
                self.within,
            )
        )

    def constraint(self) -> Constraint:
        keys = _at_least_two(self.picker.chosen)
        words = [word.rstrip(",") for word in self.positions.text().replace(";", " ").split()]
        try:
            positions = parse_numbers(words)
        except InputError as error:
            raise InputError(f"{error.message} Put spaces between the positions.") from None
        if words and len(words) != len(keys):
            raise InputError(f"Give one position for each ticked category: {len(keys)}, not {len(words)}.")
        return Trend(self.degree.value, keys, positions or None, self.within.isChecked())


class EquationForm(Form):
    def __init__(self, scope: Scope, start: Equation) -> None:
        super().__init__()
        self._categories = scope.everyone
        self.edit = EquationEdit(scope.active)
        self.edit.setPlainText(editable_equation(start, scope.everyone) if start.terms else "")
        example = [write_label(name) for name in scope.active.labels[:3]]
        self.edit.setPlaceholderText(
            "{} - 2*{} + {} = 0".format(*example) if len(example) == 3 else "A - B = 0"
        )
        self.edit.textChanged.connect(self.changed)
        self.setFocusProxy(self.edit)
        advice = (
            "Use + - * / and brackets. Labels complete as you type. "
            'A label goes in "quotes" where it could be read in two ways.'
        )
        self.setLayout(stack(self.edit, label(advice, muted=True), None))

    def constraint(self) -> Constraint:
        if not self.edit.toPlainText().strip():
            raise InputError("Type an equation.")
        try:
            equation = parse_equation(self.edit.toPlainText(), self._categories)
        except EquationError as error:
            self.edit.mark(error)
            raise
        self.edit.mark(None)
        return equation
