"""The plots of the analysis in view, one tab each, with any problem shown above them."""

from collections.abc import Callable
from functools import partial

import numpy as np
from PySide6.QtCore import QEvent, QPoint, Qt, QTimer, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QTabBar, QToolButton, QWidget

from cadesk.analyses.base.method import CellKey
from cadesk.base.changes import changed
from cadesk.base.messages import NoDataYet, Note, Question
from cadesk.figures.catalogue import FIGURES, FigureKind, figure_kinds
from cadesk.figures.view import View
from cadesk.results.result import Result
from cadesk.ui.plots.view import PlotView
from cadesk.ui.render.style import figure_style
from cadesk.ui.session.session import Session
from cadesk.ui.session.worker import Stopped
from cadesk.ui.widgets.banner import Banner
from cadesk.ui.widgets.basic import action, menu_text, tooltip
from cadesk.ui.widgets.layouts import row, stack
from cadesk.ui.widgets.theme import is_dark, set_icon

# A solution that comes sooner than this replaces the old one without a flicker.
DIM_AFTER_MS = 200


def _most_urgent_note(result: Result) -> Note | None:
    """A question, then a note with a fix, then the reason why there is nothing to draw."""
    urgent = [note for note in result.notes if note.fixes]
    if not urgent and not result.axis_count:
        urgent = list(result.notes[-1:])
    questions = [note for note in urgent if note.is_question]
    return next(iter(questions or urgent), None)


class PlotPane(QWidget):
    kind_changed = Signal()
    enlarged = Signal(bool)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.point_actions: list[QAction] = []  # the window's, for the context menu
        self.figure_actions: list[QAction] = []
        self.wanted = FIGURES[0].key
        self._kinds: list[FigureKind] = []
        self._drawn_result: Result | None = None
        self._drawn_with: tuple[object, ...] = ()
        self._zoomed_for: tuple[object, ...] = ()
        self.tabs = QTabBar()
        self.banner = Banner()
        self.view = PlotView()
        self.tabs.setAccessibleName("Plots")
        self.tabs.setDrawBase(False)
        self.tabs.setExpanding(False)
        self.tabs.setElideMode(Qt.TextElideMode.ElideNone)
        self.tabs.currentChanged.connect(self._choose)
        self._tools = {
            "lasso": self._tool("Lasso", "Drag around points to select them. Holding Shift does the same."),
            "fit": self._tool("Show all", "Undo zooming and panning. A double click does the same."),
            "enlarge": self._tool("Enlarge", "Give the plot the whole height of the window."),
        }
        self.enlarge = self._tools["enlarge"]
        self.enlarge.setCheckable(True)
        self.enlarge.toggled.connect(self.enlarged)
        self._tools["lasso"].setCheckable(True)
        self._tools["lasso"].toggled.connect(lambda on: setattr(self.view, "lasso_mode", on))
        self._tools["fit"].clicked.connect(self.view.fit)
        layout = stack(
            row(self.tabs, None, *self._tools.values(), spacing=0), self.banner, self.view, spacing=0
        )
        layout.setStretch(2, 1)
        self.setLayout(layout)
        self._dimmer = QTimer(self, singleShot=True, interval=DIM_AFTER_MS)
        self._dimmer.timeout.connect(self._dim)
        self.view.picked.connect(session.select)
        self.view.label_moved.connect(self._move_label)
        self.view.cell_clicked.connect(self._toggle_cell)
        self.view.menu_wanted.connect(self._show_menu)
        for signal in (session.changed, session.shown, session.selection_changed):
            signal.connect(self.refresh)

    @property
    def kind(self) -> FigureKind | None:
        """The one wanted, or else the first that the result has."""
        for kind in self._kinds:
            if kind.key == self.wanted:
                return kind
        return self._kinds[0] if self._kinds else None

    def refresh(self) -> None:
        session = self.session
        result = session.result
        view = session.analysis.view if session.analysis else View()
        self._set_kinds(figure_kinds(result) if result else [])
        kind = self.kind
        if result is not self._drawn_result or (view, kind, is_dark()) != self._drawn_with:
            self._drawn_result = result
            self._drawn_with = (view, kind, is_dark())
            figure = kind.figure(result, view) if kind and result else None
            self.view.show_figure(figure, figure_style(view, is_dark()))
            self.kind_changed.emit()
        axes = view.axes(result) if result else None
        # A zoom means nothing once any of these has changed.
        looking_at = (
            session.project.selected,
            kind,
            axes,
            view.scaling,
            view.flips,
            view.show,
            view.standard_scores,
        )
        if looking_at != self._zoomed_for:
            self._zoomed_for = looking_at
            self.view.fit()
        before = self.view.selected
        self.view.selected = session.selection
        self._explain()
        if self.view.figure is None or before != session.selection:
            self.view.viewport().update()
        for name, tool in self._tools.items():
            set_icon(tool, name)
            tool.setEnabled(kind is not None or tool.isChecked())
        if session.is_current or session.problem:
            self._dim()
        else:
            self._dimmer.start()

    def show_first(self) -> None:
        self.wanted = FIGURES[0].key

    def show_kind(self, key: str) -> None:
        """Also one that the coming result will be the first to have."""
        self.wanted = key
        self._kinds = []
        self.refresh()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self.refresh()

    def _tool(self, name: str, tip: str) -> QToolButton:
        tool = QToolButton(autoRaise=True)
        tool.setAccessibleName(name)
        tool.setToolTip(tooltip(f"{name}\n{tip}"))
        return tool

    def _set_kinds(self, kinds: list[FigureKind]) -> None:
        if kinds != self._kinds or len(kinds) != self.tabs.count():
            self._kinds = kinds
            self.tabs.blockSignals(True)
            while self.tabs.count():
                self.tabs.removeTab(0)
            for kind in kinds:
                self.tabs.addTab(kind.title)
            self.tabs.setCurrentIndex(kinds.index(self.kind) if self.kind else -1)
            self.tabs.blockSignals(False)

    def _choose(self, at: int) -> None:
        self.wanted = self._kinds[at].key
        self.refresh()

    def _dim(self) -> None:
        self._dimmer.stop()
        is_stale = not self.session.is_current
        if self.view.is_dimmed != is_stale:
            self.view.is_dimmed = is_stale
            self.view.viewport().update()

    def _explain(self) -> None:
        session = self.session
        problem = self.session.problem
        self.view.placeholder = "Solving…" if session.analysis and not problem else ""
        if session.analysis is None:
            self.view.placeholder = "To map this table, choose Analysis ▸ New analysis."
        if isinstance(problem, NoDataYet) and self.kind is None:
            self.view.placeholder = (
                f"{problem.message}\nType or paste the table below, and the plot appears here."
            )
            problem = None
        if problem:
            offers = session.offers(problem.fixes)
            if problem.cell:
                offers.append(("Go to cell", partial(session.show_cell, problem.cell)))
            if isinstance(problem, Stopped):
                offers.append(("Solve again", session.solve_again))
            self.banner.say(problem.message, "question" if isinstance(problem, Question) else "error", offers)
            return
        note = _most_urgent_note(session.result) if session.result else None
        if note:
            self.banner.say(note.text, "question" if note.is_question else "info", session.offers(note.fixes))
        else:
            self.banner.clear()

    def _move_label(self, key: str, offset: tuple[float, float]) -> None:
        if self.session.analysis and self.kind:
            view = self.session.analysis.view
            in_figure = view.label_offsets.get(self.kind.key, {}) | {key: offset}
            offsets = view.label_offsets | {self.kind.key: in_figure}
            self.session.edit_view("Move label", changed(view, label_offsets=offsets))

    def _toggle_cell(self, cell: CellKey) -> None:
        method = self.session.method
        analysis = self.session.analysis
        table = self.session.table
        if method and analysis and table and method.cell_states:
            is_marked = cell in method.cell_marks(analysis.spec, table)
            spec = method.with_cell_marks(
                analysis.spec, table, [cell], None if is_marked else method.cell_states[-1]
            )
            self.session.edit_spec("Include cell" if is_marked else "Set cell aside", spec)

    def _show_menu(self, where: QPoint) -> None:
        figure = self.view.figure
        if not (self.session.analysis and figure):
            return
        view = self.session.analysis.view
        menu = QMenu(self)

        def offer(text: str, step: str, edit: Callable[[View], View]) -> None:
            menu.addAction(action(menu, text, partial(self._edit_view, step, edit)))

        menu.addActions(self.point_actions)
        menu.addSeparator()
        point = self._only_selected_point()
        if point and figure.equal_units and self.kind and self.kind.projects:
            key, name = point
            text = f"Project onto the line through {menu_text(name)}"
            offer(text, "Project on a line", lambda now: changed(now, project_on=key))
        if view.project_on:
            offer("Remove the projections", "Remove projections", lambda now: changed(now, project_on=None))
        if view.label_offsets:
            offer("Put labels back", "Put labels back", lambda now: changed(now, label_offsets={}))
        menu.addAction(action(menu, "Show all", self.view.fit))
        menu.addSeparator()
        menu.addActions(self.figure_actions)
        menu.aboutToHide.connect(menu.deleteLater)
        menu.popup(where)

    def _edit_view(self, step: str, edit: Callable[[View], View]) -> None:
        """On the view as it is now: a solution may have flipped an axis while the menu was open."""
        if self.session.analysis:
            self.session.edit_view(step, edit(self.session.analysis.view))

    def _only_selected_point(self) -> tuple[str, str] | None:
        """Its key and label, if just one is selected and there is another set of points to project."""
        result = self.session.result
        if result is None or len(result.active) < 2:
            return None
        selected: list[tuple[str, str]] = []
        for points in result.points.values():
            positions = np.flatnonzero(points.categories.mask(self.session.selection))
            chosen = points.categories.take(positions[:2])  # two are enough to tell that it is not one
            selected += zip(chosen.keys, chosen.labels, strict=True)
        return selected[0] if len(selected) == 1 else None
