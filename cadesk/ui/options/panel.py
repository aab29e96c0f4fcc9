"""The right-hand panel: the constraints, then the options of the plot and of the analysis."""

import weakref
from collections.abc import Callable
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QScrollArea, QWidget

from cadesk.analyses.constraints.sentences import sentence
from cadesk.analyses.registry import METHODS
from cadesk.base.changes import changed
from cadesk.base.destinations import EditKey
from cadesk.base.messages import quoted
from cadesk.results.result import Result
from cadesk.results.summary import figures, meaning
from cadesk.ui.options.form import OptionForm
from cadesk.ui.plots.pane import PlotPane
from cadesk.ui.session.session import Session
from cadesk.ui.widgets.basic import button, label, tooltip
from cadesk.ui.widgets.inputs import Combo
from cadesk.ui.widgets.layouts import empty, pane, row, stack

MAX_LISTED = 6


class _Listed(NamedTuple):
    """A constraint's place in the spec, and its sentence."""

    field: str
    position: int
    words: str


class OptionsPanel(QScrollArea):
    def __init__(self, session: Session, plots: PlotPane) -> None:
        super().__init__()
        self._session = session
        self._plots = plots
        self._listed: list[_Listed] = []
        self._boxes: list[QCheckBox] = []
        self._described: Callable[[], Result | None] = lambda: None  # weak, since a result can be large
        self._lines = stack(spacing=4)
        self.headline = label(bold=True)
        self.statistics = label(muted=True)
        self.edit = button("Add…", self._edit_constraints)
        self.edit.setAccessibleName("Edit constraints")
        self.view_form = OptionForm(session, session.edit_view_key, "plot")
        self.spec_form = OptionForm(session, session.edit_spec_key, "analysis")
        self._plot_heading = label(bold=True)
        self.method = Combo("Method", ((name, method.title) for name, method in METHODS.items()))
        for at, method in enumerate(METHODS.values()):
            self.method.setItemData(at, tooltip(method.purpose), Qt.ItemDataRole.ToolTipRole)
        self.method.activated.connect(self._switch_method)
        self._constraints = pane(
            stack(row(label("Constraints", bold=True, wrap=False), None, self.edit), self._lines, spacing=4)
        )
        groups = [
            stack(self.method, self._constraints, self.headline, self.statistics, spacing=5),
            stack(label("Analysis", bold=True), self.spec_form, spacing=4),
            stack(self._plot_heading, self.view_form, spacing=4),
        ]
        self._contents: QWidget = pane(stack(*groups, None, margin=10, spacing=12))
        self.setWidget(self._contents)
        self.setWidgetResizable(True)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        # Room for the longest headline, so that the controls below it stay where they are.
        self.headline.setMinimumHeight(3 * self.fontMetrics().lineSpacing())
        self.headline.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.setFrameShape(QScrollArea.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setMinimumWidth(self.fontMetrics().horizontalAdvance("0" * 40))
        for signal in (session.changed, session.shown, plots.kind_changed):
            signal.connect(self._refresh)

    def _refresh(self) -> None:
        session = self._session
        kind = self._plots.kind
        analysis = session.analysis
        method = session.method
        result = session.result
        self._contents.setVisible(analysis is not None)
        if not (analysis and method):
            return
        self.method.choose(method.name)
        self._constraints.setVisible(bool(method.constraint_fields))
        self._list_constraints()
        self._describe(result)
        for line in (self.headline, self.statistics):
            line.setEnabled(session.problem is None)
            line.setVisible(result is not None)
        self._plot_heading.setText(kind.title if kind else "")
        for widget in (self._plot_heading, self.view_form):
            widget.setVisible(bool(kind and kind.options))
        self.view_form.show_options(kind.options if kind else (), analysis.view)
        self.spec_form.show_options(method.options, analysis.spec)

    def _describe(self, result: Result | None) -> None:
        if result is None or result is not self._described():
            self._described = weakref.ref(result) if result else lambda: None
            self.headline.setText(meaning(result).text if result else "")
            self.statistics.setText("\n".join(figures(result)) if result else "")

    def _list_constraints(self) -> None:
        session = self._session
        assert session.analysis and session.method
        spec = session.analysis.spec
        if session.is_solving and session.is_large:  # naming the categories would repeat the worker's work
            return
        has_any = any(getattr(spec, field) for field in session.method.constraint_fields)
        stated = [
            (side, position, constraint)
            for side in (session.sides() if has_any else ())
            for position, constraint in enumerate(getattr(spec, side.field))
        ]
        if len(stated) > MAX_LISTED:  # what holds matters more than what is switched off
            stated.sort(key=lambda entry: not entry[2].enabled)
        listed = [
            _Listed(side.field, position, sentence(constraint, side, session.project.tables_by_id))
            for side, position, constraint in stated
        ]
        self.edit.setText("Edit…" if has_any else "Add…")
        if listed != self._listed:
            self._build_lines(listed)
        for box, (_, _, constraint) in zip(self._boxes, stated, strict=False):
            box.setChecked(constraint.enabled)

    def _build_lines(self, listed: list[_Listed]) -> None:
        self._listed = listed
        self._boxes = []
        empty(self._lines)
        for entry in listed[:MAX_LISTED]:
            box = QCheckBox()
            box.setAccessibleName(entry.words)
            box.clicked.connect(partial(self._switch, entry.field, entry.position))
            self._boxes.append(box)
            line = row(box, label(entry.words), spacing=4)
            line.setAlignment(box, Qt.AlignmentFlag.AlignTop)
            line.setStretch(1, 1)
            self._lines.addLayout(line)
        for before, after in pairwise([self.edit, *self._boxes]):
            self.setTabOrder(before, after)
        if len(listed) > MAX_LISTED:
            self._lines.addWidget(label(f"and {len(listed) - MAX_LISTED:,} more", muted=True))

    def _edit_constraints(self) -> None:
        if method := self._session.method:
            self._session.editor_wanted.emit(EditKey(method.constraint_fields[0]))

    def _switch_method(self) -> None:
        session = self._session
        analysis = self._session.analysis
        if analysis and self.method.value != analysis.spec.method:
            session.change("Change method", session.project.with_method(analysis, self.method.value))
            if session.project.selected != analysis.id:
                session.remarked.emit(
                    f"This is a new analysis. {quoted(analysis.name)} keeps its settings, "
                    "in the list on the left."
                )

    def _switch(self, field: str, at: int, _checked: bool = False) -> None:
        assert self._session.analysis
        constraints = list(getattr(self._session.analysis.spec, field))
        constraints[at] = changed(constraints[at], enabled=not constraints[at].enabled)
        step = "Switch constraint on" if constraints[at].enabled else "Switch constraint off"
        self._session.edit_spec_key(step, field, tuple(constraints))
