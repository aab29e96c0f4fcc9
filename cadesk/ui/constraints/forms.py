"""One form for each kind of constraint."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from itertools import combinations

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit, QPlainTextEdit, QWidget

from cadesk.analyses.constraints.equations import EquationError, parse_equation, write_equation, write_label
from cadesk.analyses.constraints.kinds import (
    Constraint,
    Covariates,
    Design,
    Equal,
    Equation,
    Explain,
    Keys,
    Matrix,
    NullSpace,
    Order,
    Partial,
    Trend,
    members,
)
from cadesk.analyses.constraints.matrices import parse_matrix, write_matrix
from cadesk.analyses.constraints.sentences import variable_name
from cadesk.tables.categories import Categories, row_categories
from cadesk.tables.messages import InputError
from cadesk.tables.numbers import format_number, parse_numbers
from cadesk.tables.table import Table
from cadesk.ui.constraints.equation_edit import EquationEdit
from cadesk.ui.picker import Picker
from cadesk.ui.widgets import Combo, button, label, row, stack

# Interactions are offered among this many ticked covariates.
MAX_INTERACTING = 12


@dataclass(frozen=True)
class Scope:
    """What a form may choose from. `everyone` also holds the categories that are not active."""

    active: Categories
    everyone: Categories
    tables: Mapping[str, Table]
    own_table: str
    import_table: Callable[[], None]


class Form(QWidget):
    """Starts from a constraint, perhaps unfinished, and gives the one now stated or raises InputError."""

    changed = Signal()

    def constraint(self) -> Constraint:
        raise NotImplementedError

    def _picker(self, scope: Scope, start: Constraint, ordered: bool) -> Picker:
        picker, named = Picker("Categories", ordered), members(start)
        absent = [
            (key, f"{scope.everyone.label(key)} (not in the analysis)")
            for key in named
            if key not in scope.active.index
        ]
        picker.offer([*zip(scope.active.keys, scope.active.labels, strict=True), *absent], named)
        picker.changed.connect(self.changed)
        self.setFocusProxy(picker)
        return picker


def _at_least_two(keys: Keys) -> Keys:
    if len(keys) < 2:
        raise InputError("Tick two or more categories.")
    return keys


class ListForm(Form):
    def __init__(self, scope: Scope, start: Equal | Order) -> None:
        super().__init__()
        self._kind, is_order = type(start), isinstance(start, Order)
        self.picker = self._picker(scope, start, is_order)
        advice = (
            "Scores do not decrease down this list."
            if is_order
            else "Tick the categories that share one score."
        )
        self.setLayout(stack(label(advice, muted=True), self.picker))

    def constraint(self) -> Constraint:
        return self._kind(_at_least_two(self.picker.chosen))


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
        self.setLayout(stack(self.degree, self.positions, self.picker))

    def constraint(self) -> Constraint:
        keys = _at_least_two(self.picker.chosen)
        words = [word.rstrip(",") for word in self.positions.text().replace(";", " ").split()]
        try:
            positions = parse_numbers(words)
        except InputError as error:
            raise InputError(f"{error.message} Put spaces between the positions.") from None
        if words and len(words) != len(keys):
            raise InputError(f"Give one position for each ticked category: {len(keys)}, not {len(words)}.")
        return Trend(self.degree.value, keys, positions or None)


class EquationForm(Form):
    def __init__(self, scope: Scope, start: Equation) -> None:
        super().__init__()
        self._categories = scope.everyone
        self.edit = EquationEdit(scope.active)
        self.edit.setPlainText(write_equation(start, scope.everyone.label) if start.terms else "")
        example = [write_label(name) for name in scope.active.labels[:3]]
        self.edit.setPlaceholderText(
            "{} - 2*{} + {} = 0".format(*example) if len(example) == 3 else "A - B = 0"
        )
        self.edit.textChanged.connect(self.changed)
        self.setFocusProxy(self.edit)
        advice = (
            "Use + - * / and brackets. Labels complete as you type. "
            'One with signs in it, or that starts with a digit, goes in "quotes".'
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


class CovariateForm(Form):
    def __init__(self, scope: Scope, start: Explain | Partial) -> None:
        super().__init__()
        self._kind, self._tables = type(start), scope.tables
        self.table = Combo("Table of covariates", ((table.id, table.name) for table in scope.tables.values()))
        self.table.setPlaceholderText("Choose a table")
        self.table.choose(start.table or _best_match(scope))
        self.variables, self.interactions = Picker("Covariates"), Picker("Interactions")
        self.interactions.search.hide()
        self._heading = label("Interactions", muted=True)
        self.table.currentIndexChanged.connect(lambda: self._offer((), ()))
        self.variables.changed.connect(lambda: self._offer_interactions(self._chosen_interactions()))
        self.interactions.changed.connect(self.changed)
        source = row(
            self.table, button("Import…", scope.import_table, "Add a table of covariates from a file")
        )
        source.setStretch(0, 1)
        advice = label("Covariates come from a table whose rows are matched by label.", muted=True)
        self.setLayout(stack(advice, source, self.variables, self._heading, self.interactions))
        self.setFocusProxy(self.variables)
        self._offer(start.variables, start.interactions)

    def _offer(self, variables: Keys, interactions: tuple[Keys, ...]) -> None:
        choices = {}
        if table := self._tables.get(self.table.value):
            choices = {
                c.key: table.column_label(c) + ("" if c.is_numeric else " (categories)")
                for c in table.data_columns
            }
            choices |= {
                key: f"{variable_name(table, key)} (deleted)" for key in variables if key not in choices
            }
        self.variables.offer(choices.items(), variables if table else ())
        self._offer_interactions(interactions)

    def _offer_interactions(self, chosen: tuple[Keys, ...]) -> None:
        table, keys = self._tables.get(self.table.value), self.variables.chosen[:MAX_INTERACTING]
        terms = (
            {frozenset(term): term for term in (*combinations(keys, 2), *combinations(keys, 3), *chosen)}
            if table
            else {}
        )
        names = [
            (" ".join(term), " × ".join(variable_name(table, key) for key in term))
            for term in terms.values()
            if table
        ]
        self.interactions.offer(names, [" ".join(term) for term in chosen] if table else ())
        for widget in (self._heading, self.interactions):
            widget.setVisible(bool(terms))
        self.changed.emit()

    def _chosen_interactions(self) -> tuple[Keys, ...]:
        return tuple(tuple(term.split()) for term in self.interactions.chosen)

    def constraint(self) -> Constraint:
        if self.table.value is None:
            raise InputError("Choose the table that holds the covariates, or import it.")
        if not (self.variables.chosen or self.interactions.chosen):
            raise InputError("Tick one or more covariates.")
        return self._kind(self.table.value, self.variables.chosen, self._chosen_interactions())


def _best_match(scope: Scope) -> str | None:
    """The other table that has most of these categories' labels; the newest among equals."""
    others = [table for table in reversed(list(scope.tables.values())) if table.id != scope.own_table]
    best = max(
        others, key=lambda table: sum(map(row_categories(table).has_label, scope.active.labels)), default=None
    )
    return best.id if best else None


class MatrixForm(Form):
    def __init__(self, scope: Scope, start: NullSpace | Design) -> None:
        super().__init__()
        self._scope = scope
        kinds = (
            (NullSpace, "Null space (G, H): each column is an equation"),
            (Design, "Design (M, N): scores combine the columns"),
        )
        self.kind, self.text = Combo("Kind of matrix", kinds), QPlainTextEdit()
        self.kind.choose(type(start))
        self.text.setAccessibleName("Matrix")
        self.text.setTabChangesFocus(True)
        self.text.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        self.text.setTabStopDistance(self.fontMetrics().horizontalAdvance("0" * 10))
        blank = "\n".join(f"{name}\t" for name in scope.active.labels)
        self.text.setPlainText(write_matrix(start, scope.everyone) if start.matrix else blank)
        self.kind.currentIndexChanged.connect(self.changed)
        self.text.textChanged.connect(self.changed)
        self.setFocusProxy(self.text)
        advice = "Type numbers after each label, or paste over everything. Leave out the constant column."
        self.setLayout(stack(self.kind, self.text, label(advice, muted=True)))

    def constraint(self) -> Constraint:
        keys, rows = parse_matrix(self.text.toPlainText(), self._scope.active, self._scope.everyone)
        return self.kind.value(rows, keys)


def form_for(scope: Scope, start: Constraint) -> Form:
    if isinstance(start, Covariates):
        return CovariateForm(scope, start)
    if isinstance(start, Matrix):
        return MatrixForm(scope, start)
    if isinstance(start, Trend):
        return TrendForm(scope, start)
    return EquationForm(scope, start) if isinstance(start, Equation) else ListForm(scope, start)


@dataclass(frozen=True)
class Kind:
    """A button of the builder. `start` makes a new constraint from the keys of all active categories."""

    title: str
    tip: str
    start: Callable[[Keys], Constraint]


KINDS = (
    Kind("Tie", "Give several categories one score (an equality constraint).", lambda _: Equal(())),
    Kind(
        "Spacing",
        "Space scores evenly, or put them on a curve (a polynomial trend).",
        lambda keys: Trend(1, keys),
    ),
    Kind("Order", "Keep scores in a given order (a monotone constraint).", Order),
    Kind("Equation", "State any linear relation between scores.", lambda _: Equation({})),
    Kind("Explain by", "Make scores a function of covariates (canonical analysis).", lambda _: Explain("")),
    Kind("Take out", "Remove the effect of covariates (partial analysis).", lambda _: Partial("")),
    Kind("Matrix", "Type or paste a null-space or design matrix.", lambda _: NullSpace(())),
)
