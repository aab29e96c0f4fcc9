"""The constraint builder: a list of sentences, a form for the one selected, and a live preview."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QButtonGroup,
    QDialog,
    QGridLayout,
    QListWidget,
    QListWidgetItem,
    QPushButton,
    QRadioButton,
    QWidget,
)

from cadesk.analyses.base.method import Context, Spec
from cadesk.analyses.constraints.advice import Suggestion
from cadesk.analyses.constraints.kinds import Explain, SameScale, axis_of, kind_name
from cadesk.analyses.registry import method_of
from cadesk.analyses.sites.linked import with_covariates_left_out
from cadesk.base.changes import changed, changed_by_name
from cadesk.base.messages import InputError
from cadesk.ui.constraints.forms import Scope
from cadesk.ui.constraints.kinds import KINDS, Kind, form_for
from cadesk.ui.constraints.lines import Line
from cadesk.ui.constraints.preview import Preview, offers_suggestions
from cadesk.ui.constraints.sets_dialog import SetsDialog
from cadesk.ui.constraints.simplifier import Simplifier, can_simplify
from cadesk.ui.session.session import Session
from cadesk.ui.widgets.banner import Banner
from cadesk.ui.widgets.basic import button, label, ok_cancel, tooltip
from cadesk.ui.widgets.help import show_dialog
from cadesk.ui.widgets.inputs import Combo
from cadesk.ui.widgets.item_lists import check_item, is_checked, roomy, set_checked
from cadesk.ui.widgets.layouts import empty, pane, row, stack

_LEAST_AXES_OFFERED = 4


class ConstraintBuilder(QDialog):
    def __init__(self, session: Session, import_table: Callable[[QWidget], None], parent: QWidget) -> None:
        super().__init__(parent)
        assert session.analysis and session.table
        self.setWindowTitle("Constraints")
        self._session = session
        self._analysis = session.analysis
        self._table = session.table
        self._import_table = partial(import_table, self)
        self._sides = session.sides()
        self._active = [side.active_or_all() for side in self._sides]
        self._context = Context(self._table, session.project.tables_by_id)
        self._lines = self._lines_of(self._analysis.spec)
        self.list = QListWidget()
        self.preview = Preview(session.worker, session.result, session.analysis.view)
        self.banner = Banner()
        self.simplifier = Simplifier(session.worker, self._draft)
        self.side_buttons = QButtonGroup(self)
        self.axis = Combo("Holds on")
        self._form_area = stack()
        self._remove = button("Remove", self._remove_current)
        self._remove_all = button("Remove all", self._clear)
        if not offers_suggestions(self._analysis.spec):
            hint = "Choose what to add. For an environment or a treatment, choose Explain by."
        elif len(self._sides) > 1:
            hint = "Choose rows or columns, then what to add. Or take one of the suggestions."
        else:
            hint = "Choose what to add. Or take one of the suggestions."
        self._hint = label(hint, muted=True)
        self._lay_out()
        self.list.currentRowChanged.connect(self._show_form)
        self.list.itemChanged.connect(self._switched)
        self.axis.activated.connect(self._read_form)
        self.preview.costed.connect(self._show_costs)
        self.preview.suggestion_taken.connect(self._take)
        self.simplifier.found.connect(self._take_all)
        session.changed.connect(self._tables_changed)
        self._update(select=0)

    def _lines_of(self, spec: Spec) -> list[Line]:
        return [Line(at, one) for at, side in enumerate(self._sides) for one in getattr(spec, side.field)]

    def _lay_out(self) -> None:
        self.list.setAccessibleName("Constraints")
        self.list.setWordWrap(True)
        roomy(self.list, 8)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        for at, side in enumerate(self._sides):
            self.side_buttons.addButton(QRadioButton(side.title), at)
        self.side_buttons.button(0).setChecked(True)
        adders = QGridLayout()
        for at, adder in enumerate(self._adding_buttons()):
            adders.addWidget(adder, *divmod(at, 3))
        has_choice = len(self._sides) > 1
        choices = self.side_buttons.buttons()
        if not has_choice:
            choices[0].hide()
        sides = row(
            label("Add on" if has_choice else "Add", bold=True, wrap=False), *choices, None, spacing=12
        )
        self._title = label(bold=True)
        editing = stack(self._title, self._hint, self._form_area, self.banner, self.axis)
        editing.setStretch(2, 1)
        commands = row(self._remove, self._remove_all, None, self.simplifier.button)
        columns = row(
            pane(stack(sides, adders, self.list, self.simplifier, commands)),
            pane(editing),
            self.preview,
            spacing=16,
        )
        for at, width in enumerate((10, 10, 22)):
            columns.setStretch(at, width)
        self.setLayout(stack(columns, ok_cancel(self), margin=12, spacing=10))
        self.simplifier.button.setVisible(can_simplify(self._analysis.spec))
        self.resize(1250, 630)

    def _adding_buttons(self) -> list[QPushButton]:
        offered = self._sides[0].kinds
        kinds = [kind for kind in KINDS if kind_name(kind.type) in offered]
        buttons = [button(kind.title, partial(self._add, kind), kind.tip) for kind in kinds]
        if kind_name(SameScale) in offered:
            tip = "One scale within each of several sets of variables, such as the weeks of each month."
            buttons.append(button("In sets…", self._form_sets, tip))
        return buttons

    @property
    def _current(self) -> Line | None:
        at = self.list.currentRow()
        return self._lines[at] if 0 <= at < len(self._lines) else None

    def _finished_lines(self, side: int) -> list[Line]:
        return [line for line in self._lines if line.side == side and not line.fault]

    def spec(self) -> Spec:
        fields = {
            side.field: tuple(line.constraint for line in self._finished_lines(at))
            for at, side in enumerate(self._sides)
        }
        spec = changed_by_name(self._analysis.spec, fields)
        return with_covariates_left_out(method_of(spec), spec, self._table)

    def _draft(self) -> tuple[Spec, Context]:
        return self.spec(), replace(self._context, tables=self._session.project.tables_by_id)

    def accept(self) -> None:
        if self.simplifier.is_running:
            self.simplifier.banner.say("Simplify is still searching. Wait for it, or stop it.", "question")
            return
        for at, line in enumerate(self._lines):
            if line.fault:
                self.list.setCurrentRow(at)
                self.banner.say(f"{line.fault} Or remove this constraint.", "error")
                return
        self._session.edit_spec("Edit constraints", self.spec())
        super().accept()

    def done(self, outcome: int) -> None:
        self._session.changed.disconnect(self._tables_changed)
        self.preview.stop()
        self.simplifier.reset()
        super().done(outcome)

    def add_covariates(self) -> None:
        self._add(next(kind for kind in KINDS if kind.type is Explain))

    def _add(self, kind: Kind) -> None:
        side = self.side_buttons.checkedId()
        start = kind.start(self._active[side])
        sets = [
            line for line in self._lines if isinstance(line.constraint, SameScale) and line.constraint.enabled
        ]
        if isinstance(start, SameScale) and len(sets) > 2:  # the step from many sets to one scale for all
            for line in sets:
                line.constraint = changed(line.constraint, enabled=False)
        self._lines.append(Line(side, start, fault="Unfinished.", kind=kind))
        self._update(select=len(self._lines) - 1)
        self._read_form()
        if form := self._lines[-1].form:
            form.setFocus()

    def _form_sets(self) -> None:
        variables = self._sides[0].variables
        assert variables is not None
        dialog = SetsDialog(variables.take(variables.mask(self._active[0].owners)), self)

        def add() -> None:
            self._lines += [Line(0, SameScale(keys)) for keys in dialog.sets]
            self._update(select=len(self._lines) - len(dialog.sets))

        dialog.accepted.connect(add)
        show_dialog(dialog, "mca#equality")

    def _take(self, suggestion: Suggestion) -> None:
        side = [side.field for side in self._sides].index(suggestion.field)
        self._lines.append(Line(side, suggestion.constraint))
        self._update(select=len(self._lines) - 1)

    def _take_all(self, spec: Spec) -> None:
        unfinished = [line for line in self._lines if line.fault]
        for line in self._finished_lines(0) + self._finished_lines(1):
            line.discard_form()
        self._lines = self._lines_of(spec) + unfinished
        self._update(select=0)

    def _remove_current(self) -> None:
        if line := self._current:
            at = self._lines.index(line)
            self._lines.pop(at).discard_form()
            self._update(select=min(at, len(self._lines) - 1))

    def _clear(self) -> None:
        while self._lines:
            self._lines.pop().discard_form()
        self._update(select=-1)

    def _tables_changed(self) -> None:
        """A table of covariates was imported from within the form."""
        if line := self._current:
            line.discard_form()
            if line.kind and line.fault:
                line.constraint = line.kind.start(self._active[line.side])
            self._show_form()
            self._read_form()

    def _switched(self, item: QListWidgetItem) -> None:
        line = self._lines[self.list.row(item)]
        line.constraint = changed(line.constraint, enabled=is_checked(item))
        self._update()

    def _show_form(self) -> None:
        line = self._current
        for other in self._lines:
            if other.form and other is not line:
                other.form.hide()
        self._hint.setVisible(line is None)
        self.axis.setVisible(
            line is not None and self._sides[line.side].takes_one_axis and not line.joins_sides
        )
        self._remove.setEnabled(line is not None)
        self._remove_all.setEnabled(line is not None)
        self._title.setText(line.title(self._sides) if line else "No constraint yet")
        self.banner.say(line.fault if line else "", "info")
        if line is None:
            empty(self._form_area)
            self._form_area.addStretch()
            return
        if line.form is None:
            scope = Scope(
                side=self._sides[line.side],
                active=self._active[line.side],
                tables=self._session.project.tables_by_id,
                own_table=self._table.id,
                import_table=self._import_table,
            )
            line.form = form_for(scope, line.constraint)
            line.form.changed.connect(self._read_form)
            self._form_area.addWidget(line.form, 1)
        line.form.show()
        self._offer_axes(line)

    def _offer_axes(self, line: Line) -> None:
        noun = self._sides[line.side].axis_noun
        # Some kinds hold on one axis even when none is named, and on no earlier one.
        least = axis_of(changed(line.constraint, dimension=None))
        most = max(self._analysis.spec.dimensions, axis_of(line.constraint) or 0, _LEAST_AXES_OFFERED)
        everywhere = [] if least else [(None, f"Holds on every {noun}")]
        single = [(axis, f"Holds on {noun} {axis} only") for axis in range(least or 1, most + 1)]
        self.axis.set_choices([*everywhere, *single])
        self.axis.choose(axis_of(line.constraint))

    def _read_form(self) -> None:
        line = self._current
        if line is None or line.form is None:
            return
        try:
            line.constraint = changed(
                line.form.constraint(), enabled=line.constraint.enabled, from_data=line.constraint.from_data
            )
            line.fault = ""
        except InputError as error:
            line.fault = error.message
        line.constraint = changed(line.constraint, dimension=self.axis.value)
        self.banner.say(line.fault, "info")
        self._update()

    def _update(self, select: int | None = None) -> None:
        for line in self._lines:
            line.cost = ""
        self._write_list(select)
        self.simplifier.reset()
        self.preview.show_draft(*self._draft(), self._sides)

    def _write_list(self, select: int | None = None) -> None:
        self.list.blockSignals(True)
        while self.list.count() > len(self._lines):
            self.list.takeItem(self.list.count() - 1)
        for at, line in enumerate(self._lines):
            if at == self.list.count():
                self.list.addItem(check_item("", None, True))
            item = self.list.item(at)
            words = line.words(self._sides, self._session.project.tables_by_id)
            item.setText(f"{words}\n{line.details(self._sides)}")
            item.setToolTip(tooltip(words))
            set_checked(item, line.constraint.enabled)
        if select is not None:
            self.list.setCurrentRow(select)
        self.list.blockSignals(False)
        if select is not None:
            self._show_form()

    def _show_costs(self, costs: dict[tuple[str, int], str]) -> None:
        for at, side in enumerate(self._sides):
            for position, line in enumerate(self._finished_lines(at)):
                line.cost = costs.get((side.field, position), "")
        self._write_list()
