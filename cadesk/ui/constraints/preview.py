"""What the builder's constraints would do, shown before OK."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QShortcut
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QTabWidget, QWidget

from cadesk.analyses.base.method import Context, Side, Spec
from cadesk.analyses.constraints.advice import Cost, Suggestion, costs, criterion_of, suggestions
from cadesk.analyses.constraints.matrices import matrix_forms
from cadesk.analyses.constraints.sentences import sentence, side_labels
from cadesk.analyses.pipeline import with_free_solution
from cadesk.analyses.registry import method_of
from cadesk.base.changes import changed
from cadesk.base.messages import InputError, counted
from cadesk.base.progress import Progress
from cadesk.base.records import record
from cadesk.engine.arrays import Floats
from cadesk.figures.catalogue import figure_kinds
from cadesk.figures.description import Figure
from cadesk.figures.view import View
from cadesk.results.headline import headline, share
from cadesk.results.parts.free import free_solution
from cadesk.results.points import Points
from cadesk.results.result import Result
from cadesk.results.sheet import Sheet
from cadesk.ui.plots.moving_plot import MovingPlot
from cadesk.ui.render.style import figure_style
from cadesk.ui.session.worker import Worker
from cadesk.ui.widgets.banner import Banner
from cadesk.ui.widgets.basic import label, tooltip
from cadesk.ui.widgets.inputs import Combo
from cadesk.ui.widgets.item_lists import roomy
from cadesk.ui.widgets.layouts import pane, row, stack
from cadesk.ui.widgets.sheet_view import NO_SHEET, SheetView
from cadesk.ui.widgets.theme import is_dark

MAX_SUGGESTIONS = 12
_LANE = "preview"


@record
class _Draft:
    spec: Spec
    context: Context
    sides: tuple[Side, ...]


class Preview(QWidget):
    """Solves the draft first, then works out costs and suggestions, which take many more solutions."""

    costed = Signal(object)  # a text for each (field, position)
    suggestion_taken = Signal(object)

    def __init__(self, worker: Worker, facing: Result | None, view: View) -> None:
        super().__init__()
        self._worker = worker
        self._facing = facing
        self._view = _small(view)
        self._draft: _Draft | None = None
        self._suggestions: list[Suggestion] = []
        self.result: Result | None = None
        self.headline = label(bold=True)
        self.banner = Banner()
        self.plot = MovingPlot()
        self.scores = SheetView("Scores")
        self.matrices = SheetView("Matrices")
        self.suggested = QListWidget()
        self.suggested.setAccessibleName("Suggestions")
        self.suggested.setWordWrap(True)
        roomy(self.suggested)
        self.suggested.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.suggested.clicked.connect(lambda: self._take())
        for key in ("Return", "Space"):  # "activated" would also take a second one on a double click
            shortcut = QShortcut(key, self.suggested)
            shortcut.setContext(Qt.ShortcutContext.WidgetShortcut)
            shortcut.activated.connect(self._take)
        self.axis = Combo("Axis shown")
        self.side = Combo("Side shown")
        self._matrix_caption = label(muted=True)
        self.tabs = QTabWidget()
        self.tabs.addTab(pane(stack(self.scores, margin=4)), "Scores")
        self._matrix_page = pane(stack(row(self.side, None), self.matrices, self._matrix_caption, margin=4))
        self.tabs.addTab(self._matrix_page, "As matrices")
        self.tabs.setCornerWidget(self.axis)
        for signal in (self.axis.activated, self.side.activated, self.tabs.currentChanged):
            signal.connect(self._fill_tables)
        self._heading = label("Suggestions, and their further cost. Click to add one.", muted=True)
        picture_and_numbers = row(self.plot, self.tabs, spacing=8)
        picture_and_numbers.setStretch(0, 6)
        picture_and_numbers.setStretch(1, 5)
        layout = stack(self.headline, self.banner, picture_and_numbers, self._heading, self.suggested)
        layout.setStretch(2, 5)
        layout.setStretch(4, 2)
        self.setLayout(layout)

    def show_draft(self, spec: Spec, context: Context, sides: tuple[Side, ...]) -> None:
        draft = _Draft(spec, context, sides)
        self._suggestions = []
        self.suggested.setEnabled(False)
        for widget in (self._heading, self.suggested):
            widget.setVisible(offers_suggestions(spec))
        self.headline.setEnabled(False)
        self._run(
            lambda progress: with_free_solution(spec, draft.context.watched(progress)),
            partial(self._solved, draft),
        )

    def stop(self) -> None:
        self._worker.drop(_LANE)

    def _run(self, work: Callable[[Progress], object], done: Callable[..., None]) -> None:
        self._worker.submit(_LANE, work, done, self._failed)

    def _failed(self, error: InputError) -> None:
        self.result = None
        self.headline.setText("No solution")
        self.headline.setEnabled(True)
        self.banner.say(error.message, "error")
        self.tabs.setEnabled(False)
        self.plot.setEnabled(False)
        self.suggested.clear()

    def _solved(self, draft: _Draft, result: Result) -> None:
        self._draft = draft
        self.result = result.facing(self._facing) if self._facing else result
        self.headline.setText(headline(result))
        self.headline.setEnabled(True)
        self.side.setVisible(len(draft.sides) > 1)
        known = {note.text for note in (free_solution(result) or result).notes}
        self.banner.say("\n".join(note.text for note in result.notes if note.text not in known), "question")
        self.tabs.setEnabled(True)
        self.axis.set_choices((axis, f"{result.words.axis} {axis + 1}") for axis in range(result.dimensions))
        self.side.set_choices(enumerate(side.title for side in draft.sides))
        self._fill_tables()
        self._draw(self.result)
        method = method_of(draft.spec)
        self._run(
            lambda progress: costs(method, draft.spec, draft.context.watched(progress), result),
            partial(self._costed, draft, result),
        )

    def _draw(self, result: Result) -> None:
        kinds = figure_kinds(result)
        figure = kinds[0].figure(result, self._view) if kinds else None
        self.plot.setEnabled(True)
        self.plot.show_figure(figure and _without_titles(figure), figure_style(self._view, is_dark()))

    def _costed(self, draft: _Draft, result: Result, found: dict[tuple[str, int], Cost]) -> None:
        if not result.fit.is_residual:
            self.costed.emit({place: _costs(result, cost) for place, cost in found.items()})
        if not offers_suggestions(draft.spec):
            return
        method = method_of(draft.spec)
        self._run(
            lambda progress: suggestions(method, draft.spec, draft.context.watched(progress), result),
            partial(self._suggest, draft, result),
        )

    def _suggest(self, draft: _Draft, result: Result, found: list[Suggestion]) -> None:
        self._suggestions = found[:MAX_SUGGESTIONS]
        self.suggested.clear()
        self.suggested.setEnabled(bool(found))
        if not found:
            self.suggested.addItem("Nothing further would simplify this solution.")
        sides = {side.field: side for side in draft.sides}
        for one in self._suggestions:
            words = sentence(one.constraint, sides[one.field], draft.context.tables)
            text = f"{words}  —  {_cost(result, one.lost_inertia)}"
            item = QListWidgetItem(text, self.suggested)
            item.setToolTip(tooltip(f"{text}\nLeaves {counted(one.saved_parameters, 'number')} fewer to fit"))

    def _take(self) -> None:
        if self._suggestions and self.suggested.currentRow() >= 0:
            self.suggestion_taken.emit(self._suggestions[self.suggested.currentRow()])

    def _fill_tables(self) -> None:
        result = self.result
        draft = self._draft
        axis = self.axis.value or 0
        if result is None or draft is None:
            return
        digits = 20 if free_solution(result) else 34  # what the columns of numbers leave
        self.scores.verticalHeader().setMaximumWidth(self.fontMetrics().horizontalAdvance("0" * digits))
        self.scores.show_sheet(_scores(result, draft.sides, axis) if result.axis_count else NO_SHEET)
        if self.tabs.currentWidget() is self._matrix_page:
            self._fill_matrices(draft, result, axis)

    def _fill_matrices(self, draft: _Draft, result: Result, axis: int) -> None:
        side = draft.sides[self.side.value]
        try:
            sheet = matrix_forms(draft.spec, side, _points(result, side), draft.context, axis + 1)
            self._matrix_caption.setText(sheet.caption)
        except InputError as error:
            sheet = NO_SHEET
            self._matrix_caption.setText(error.message)
        self.matrices.show_sheet(sheet)


def offers_suggestions(spec: Spec) -> bool:
    """Among sites and species, the cheapest ties only pair off the rarest species."""
    return getattr(spec, "sampling", None) != "units"


def _small(view: View) -> View:
    """The analysis's own view, without what there is no room for."""
    return changed(view, font_size=8, caption=False, has_legend=False, annotations={}, label_offsets={})


def _without_titles(figure: Figure) -> Figure:
    x, y = (
        replace(axis, title=axis.title if axis.number is None else f"Axis {axis.number + 1}", ends=("", ""))
        for axis in (figure.x, figure.y)
    )
    return replace(figure, x=x, y=y, title="")


def _cost(result: Result, lost: float) -> str:
    """A tie can respace a trend so that it fits better, so a cost can be a gain."""
    amount = share(abs(lost), criterion_of(result).reference)
    return f"gains {amount}" if lost < -1e-12 else f"costs {amount}"


def _costs(result: Result, cost: Cost) -> str:
    """Constraints overlap, so one figure for each would read as if they added up."""
    if cost.alone is None:
        return _cost(result, cost.after_others)
    return f"{_cost(result, cost.alone)} alone,\n{_cost(result, cost.after_others)} after the others"


def _points(result: Result, side: Side) -> Points:
    return side.points_in(result)


def _scores(result: Result, sides: tuple[Side, ...], axis: int) -> Sheet:
    keys = [key for side in sides for key in _points(result, side).categories.keys]

    def scores(solution: Result) -> Floats:
        found: dict[str, float] = {}
        if axis < solution.axis_count:
            for side in sides:
                points = _points(solution, side)
                found |= dict(zip(points.categories.keys, points.standard[:, axis], strict=True))
        return np.array([found.get(key, np.nan) for key in keys])

    columns = {"Free": scores(free_solution(result) or result)}
    if free_solution(result):
        columns["Residual" if result.fit.is_residual else "Now"] = scores(result)
        columns["Change"] = scores(result) - columns["Free"]
    labels = [name for side in sides for name in side_labels(side, _points(result, side).categories.labels)]
    return Sheet("Standard score", labels, list(columns), np.column_stack(list(columns.values())))
