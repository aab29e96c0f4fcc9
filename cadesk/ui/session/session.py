"""What the panes share: the document, the solution in view, and the selected points.

Data goes one way: an edit changes the document, a snapshot goes to the worker, and its result comes
back to be shown. Panes talk to the session and never to each other.
"""

from collections import deque
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, NamedTuple, TypeVar

from PySide6.QtCore import QObject, Signal

from cadesk.analyses.base.method import Method, Side, Spec
from cadesk.analyses.base.sketch import Sketch
from cadesk.analyses.pipeline import with_resampled
from cadesk.analyses.registry import method_of
from cadesk.base.changes import changed, changed_by_name
from cadesk.base.messages import Cell, Fix, InputError
from cadesk.figures.view import View
from cadesk.project.document import Document, Plan
from cadesk.project.fixes import with_fix
from cadesk.project.project import Analysis, Project
from cadesk.reports.report import Report
from cadesk.results.names import with_names
from cadesk.results.parts.resampling import Resampled
from cadesk.results.result import Result
from cadesk.tables.table import Table
from cadesk.ui.session.resampler import Resampler
from cadesk.ui.session.solving import Answer, flips_facing, solve
from cadesk.ui.session.worker import Worker
from cadesk.ui.widgets.banner import Offer

_Made = TypeVar("_Made")
_LARGE_CELLS = 2_000_000


class _Inputs(NamedTuple):
    """Everything that a solution depends on."""

    spec: Spec
    tables: tuple[Table, ...]
    compared: list[tuple[str, Spec]]  # the name and spec of any analysis that it is compared with


class _Look(NamedTuple):
    """What is laid over a solution before it is shown."""

    flips: tuple[int, ...]
    resampled: Resampled | None
    axis_names: dict[int, str]
    cluster_names: dict[str, str]


@dataclass(kw_only=True)
class _Outcome:
    """`solved` is the last good result; it stays while newer input is wrong or being solved."""

    inputs: _Inputs | None = None
    solved: Result | None = None
    problem: InputError | None = None
    seconds: float = 0.0


class Session(QObject):
    changed = Signal()
    shown = Signal()  # the result or the problem in view is another
    selection_changed = Signal()
    cell_wanted = Signal(object)
    editor_wanted = Signal(object)  # a Destination
    remarked = Signal(str)  # what an action assumed
    refused = Signal(object)  # the InputError of an action that changed nothing

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.worker = Worker(self)
        self.document = Document()
        self.result: Result | None = None
        self.selection: frozenset[str] = frozenset()
        self._outcomes: dict[str, _Outcome] = {}
        self._requested: tuple[str, _Inputs] | None = None
        self._sketches: deque[Sketch] = deque()
        self._shown_solution: Result | None = None  # `result` is this with `_shown_look`
        self._shown_look: _Look | None = None
        self.resampler = Resampler(self.worker, keep=self._keep_resampled, announce=self.shown.emit)
        self._table_id: str | None = None
        self._lanes: set[str] = set()  # of work that means nothing once another project is open

    @property
    def project(self) -> Project:
        return self.document.project

    @property
    def table(self) -> Table | None:
        return self.project.table

    @property
    def analysis(self) -> Analysis | None:
        return self.project.analysis

    @property
    def method(self) -> Method[Any] | None:
        return method_of(self.analysis.spec) if self.analysis else None

    @property
    def _outcome(self) -> _Outcome:
        return self._outcomes.get(self.project.selected, _Outcome())

    @property
    def problem(self) -> InputError | None:
        return self._outcome.problem

    @property
    def seconds(self) -> float:
        return self._outcome.seconds

    @property
    def is_current(self) -> bool:
        """Whether `result` belongs to the input as it is now."""
        return self.result is not None and self.problem is None and self._requested is None

    @property
    def is_solving(self) -> bool:
        return self._requested is not None

    @property
    def sketch(self) -> Sketch | None:
        """How far the fit that is under way has come."""
        return self._sketches[-1] if self.is_solving and self._sketches else None

    @property
    def is_large(self) -> bool:
        """Whether a pass over every cell would be felt."""
        return self.table is not None and self.table.height * len(self.table.columns) > _LARGE_CELLS

    def sides(self) -> tuple[Side, ...]:
        if not (self.analysis and self.table):
            return ()
        try:
            return method_of(self.analysis.spec).sides(self.analysis.spec, self.table)
        except InputError:
            return ()

    def report(self) -> Report | None:
        analysis = self.analysis
        if not (analysis and self.result and self.is_current):
            return None
        return Report(
            name=analysis.name,
            spec=analysis.spec,
            context=self.project.context(analysis),
            result=self.result,
            own_notes=analysis.notes,
        )

    def open(self, document: Document) -> None:
        self.document = document
        self._outcomes = {}
        self._requested = None
        self._table_id = None
        self.resampler.stop()
        while self._lanes:
            self.worker.drop(self._lanes.pop())
        self._refresh()

    def change(self, label: str, project: Project, run: str | None = None) -> None:
        self.document.change(label, project, run)
        self._refresh(keep_orientation=True)

    def attempt(self, label: str, change: Callable[[Project], Project]) -> bool:
        try:
            self.change(label, change(self.project))
        except InputError as error:
            self.refused.emit(error)
            return False
        return True

    def edit_table(self, label: str, edit: Callable[[Table], Table]) -> bool:
        table = self.table
        return table is not None and self.attempt(label, lambda project: project.with_table(edit(table)))

    def work_out(self, lane: str, work: Callable[[], _Made], done: Callable[[_Made], object]) -> None:
        """Work that passes over the table: at once, or for a large table in the background."""
        if self.is_large:
            self._submit(lane, work, done)
        else:
            self.worker.drop(lane)
            try:
                done(work())
            except InputError as error:
                self.refused.emit(error)

    def edit_in_bulk(
        self, label: str, edit: Callable[[Table], Table], then: Callable[[], object] = lambda: None
    ) -> None:
        """An edit that may rewrite every cell. For a large table it is made in the background."""
        table = self.table
        if not (table and self.is_large):
            if self.edit_table(label, edit):
                then()
            return
        planner = self.document.planner(label, lambda project: project.with_table(edit(table)))
        self._in_background(planner, then)

    def _in_background(self, planner: Callable[[], Plan], then: Callable[[], object] = lambda: None) -> None:
        def done(plan: Plan) -> None:
            if plan.project == plan.start and not plan.travel:
                then()
            elif self.document.carry_out(plan):
                self._refresh(keep_orientation=not plan.travel)
                then()
            else:
                self.refused.emit(InputError("The project changed before that was finished. Try again."))

        if self.worker.is_running("edit"):  # a newer job would take the place of that edit
            self.refused.emit(InputError("The last change is still being made. Try again in a moment."))
        else:
            self._submit("edit", planner, done)

    def _submit(self, lane: str, work: Callable[[], _Made], done: Callable[[_Made], object]) -> None:
        self._lanes.add(lane)
        self.worker.submit(lane, lambda _: work(), done, self.refused.emit)

    def edit_spec(self, label: str, spec: Spec) -> None:
        if self.analysis:
            self.change(label, self.project.with_settings(self.analysis, spec))

    def edit_view(self, label: str, view: View) -> None:
        if self.analysis:
            self.change(label, self.project.with_analysis(replace(self.analysis, view=view)))

    def edit_notes(self, notes: str) -> None:
        """A run of typing is one undo step."""
        if self.analysis:
            self.change(
                "Write notes", self.project.with_analysis(replace(self.analysis, notes=notes)), "notes"
            )

    def edit_spec_key(self, label: str, key: str, value: object) -> None:
        """For a key that a method declares, as an option or a side's constraints. Otherwise use `changed`."""
        if self.analysis:
            self.edit_spec(label, changed_by_name(self.analysis.spec, {key: value}))

    def edit_view_key(self, label: str, key: str, value: object) -> None:
        """For a key that a figure declares as an option."""
        if self.analysis:
            self.edit_view(label, changed_by_name(self.analysis.view, {key: value}))

    def offers(self, fixes: Iterable[Fix]) -> list[Offer]:
        return [(fix.label, partial(self._apply_fix, fix)) for fix in fixes]

    def _apply_fix(self, fix: Fix) -> None:
        if fix.opens:
            self.editor_wanted.emit(fix.opens)
        else:
            self.attempt(fix.label, partial(with_fix, fix=fix))

    def undo(self) -> None:
        self._travel(-1)

    def redo(self) -> None:
        self._travel(1)

    def _travel(self, travel: int) -> None:
        planner = self.document.travel_planner(travel)
        if planner is None:
            return
        if self.is_large and self.document.is_bulky(travel):
            self._in_background(planner)
        else:
            self.document.carry_out(planner())
            self._refresh()

    def show_item(self, item_id: str) -> None:
        if item_id != self.project.selected:
            self.document.select(item_id)
            self._refresh()

    def show_cell(self, cell: Cell) -> None:
        if self.table is None or self.table.id != cell.table:
            self.show_item(cell.table)
        self.cell_wanted.emit(cell)

    def select(self, keys: Iterable[str]) -> None:
        selection = frozenset(keys)
        if selection != self.selection:
            self.selection = selection
            self.selection_changed.emit()

    def solve_again(self) -> None:
        self._outcome.inputs = None
        self._refresh(keep_orientation=True)

    def resample(self) -> None:
        assert self.analysis is not None
        self.resampler.start(self.project, self.analysis)

    def _keep_resampled(self, analysis_id: str, found: Resampled | None) -> None:
        """It goes into the project, and stays there even once it is out of date."""
        for analysis in self.project.analyses:
            if analysis.id == analysis_id:
                self.change("Resample", self.project.with_analysis(replace(analysis, resampled=found)))

    def _refresh(self, keep_orientation: bool = False) -> None:
        project = self.project
        analysis = self.analysis
        self._outcomes = {one.id: self._outcomes.get(one.id, _Outcome()) for one in project.analyses}
        if analysis and self._outcome.inputs and self._outcome.inputs.spec.method != analysis.spec.method:
            self._outcomes[analysis.id] = _Outcome()  # one method's result means nothing to another
        table_id = project.table.id if project.table else None
        if table_id != self._table_id:
            self._table_id = table_id
            self.selection = frozenset()
        if analysis is None or self._outcome.inputs == _inputs(project, analysis):
            self.worker.drop("solve")
            self._requested = None
        else:
            self._request(analysis, keep_orientation)
        self._show()
        self.changed.emit()

    def _request(self, analysis: Analysis, keep_orientation: bool) -> None:
        """Undo and redo do not keep the orientation: they bring back the flips that went with their state."""
        inputs = _inputs(self.project, analysis)
        if self._requested == (analysis.id, inputs):
            return
        self._requested = (analysis.id, inputs)
        self._sketches = deque(maxlen=1)  # a new one, since the last job may still add to its own
        self.resampler.stop()
        faces_screen = keep_orientation and self._shown_solution is self._outcome.solved
        self.worker.submit(
            "solve",
            partial(
                solve, self.project, analysis, self.result if faces_screen else None, self._sketches.append
            ),
            done=partial(self._solved, inputs, keep_orientation),
            failed=partial(self._failed, inputs),
        )

    def _show(self, always: bool = False, answer: Answer | None = None) -> None:
        solved = self._outcome.solved
        look = self._look()
        if solved is not self._shown_solution or (look != self._shown_look and self._requested is None):
            self._shown_solution = solved
            self._shown_look = look
            self.result = None  # so that two large results are not held at once
            if solved and self.analysis and look:
                if answer and look.flips == answer.flips and look.resampled is None:
                    turned = answer.turned
                else:
                    turned = with_resampled(solved, self.analysis.spec, look.resampled).flipped(look.flips)
                self.result = with_names(turned, look.axis_names, look.cluster_names)
        elif not always:
            return
        self.shown.emit()

    def _look(self) -> _Look | None:
        analysis = self.analysis
        if analysis is None:
            return None
        # Resampling belongs to the spec as it is, so a result that stays on from an earlier one goes without.
        resampled = None if self.problem else analysis.resampled
        view = analysis.view
        return _Look(view.flips, resampled, view.axis_names, view.cluster_names)

    def _solved(self, inputs: _Inputs, keep_orientation: bool, answer: Answer) -> None:
        solved = answer.solved
        analysis = self.analysis
        assert analysis is not None
        if keep_orientation and self.result:
            flips = flips_facing(solved, self.result, analysis.view.flips)
            if flips != analysis.view.flips:
                view = changed(analysis.view, flips=flips)
                self.document.amend(self.project.with_analysis(replace(analysis, view=view)))
        self._outcomes[analysis.id] = _Outcome(inputs=inputs, solved=solved, seconds=answer.seconds)
        self._requested = None
        self._show(answer=answer)

    def _failed(self, inputs: _Inputs, error: InputError) -> None:
        self._outcome.inputs = inputs
        self._outcome.problem = error
        self._requested = None
        self._show(always=True)


def _inputs(project: Project, analysis: Analysis) -> _Inputs:
    compared = [
        (other.name, other.spec) for other in project.analyses if other.id == analysis.spec.compare_with
    ]
    return _Inputs(analysis.spec, project.tables, compared)
