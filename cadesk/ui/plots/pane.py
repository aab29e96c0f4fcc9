"""The plots of the analysis in view, one tab each, with any problem shown above them."""

from functools import partial

from PySide6.QtCore import QEvent, QPoint, QPointF, QTimer, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QWidget

from cadesk.analyses.base.method import CellKey
from cadesk.base.changes import changed
from cadesk.base.messages import NoDataYet, Note, Question
from cadesk.figures.catalogue import FIGURES, figure_kinds
from cadesk.figures.kind import FigureKind
from cadesk.figures.styling.points import takes_point_looks
from cadesk.figures.view import View
from cadesk.results.result import Result
from cadesk.ui.plots.drags import Drag
from cadesk.ui.plots.editing import figure_menu
from cadesk.ui.plots.editing.editor import Editor
from cadesk.ui.plots.editing.point_menu import PointMenu
from cadesk.ui.plots.editing.rewriting import TextBox, add_text, rewrite
from cadesk.ui.plots.editing.selection_order import SelectionOrder
from cadesk.ui.plots.layers.panel import LayersPanel
from cadesk.ui.plots.sketch_cover import SketchCover
from cadesk.ui.plots.tools import PlotTools
from cadesk.ui.plots.turning import Turning
from cadesk.ui.plots.view import PlotView
from cadesk.ui.render.picture import Picture
from cadesk.ui.render.spots import Role
from cadesk.ui.render.style import figure_style
from cadesk.ui.session.session import Session
from cadesk.ui.session.worker import Stopped
from cadesk.ui.widgets.banner import Banner
from cadesk.ui.widgets.basic import action
from cadesk.ui.widgets.folding_tabs import FoldingTabs
from cadesk.ui.widgets.layouts import row, stack
from cadesk.ui.widgets.theme import is_dark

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
    worked_on = Signal()  # the user has turned from the data to the figure

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.point_actions: list[QAction] = []  # the window's, for the context menu
        self.figure_actions: list[QAction] = []
        self.wanted = FIGURES[0].key
        self.kinds: list[FigureKind] = []
        self._drawn_result: Result | None = None
        self._drawn_with: tuple[object, ...] = ()
        self._zoomed_for: tuple[object, ...] = ()
        self._folding = FoldingTabs("Plots")
        self.tabs = self._folding.bar
        self.banner = Banner()
        self.view = PlotView()
        self.sketch = SketchCover(session, self.view)
        self.tabs.currentChanged.connect(self._choose)
        self.editor = Editor(session=session, plot=self.view, kind=lambda: self.kind)
        self.tools = PlotTools(self.editor)
        self.layers = LayersPanel(self.editor)  # the window gives it its place
        self._order = SelectionOrder(session)
        top = row(self._folding, self.tools, spacing=0)
        top.setStretch(0, 1)
        layout = stack(top, self.tools.bars, self.banner, self.view, spacing=0)
        layout.setStretchFactor(self.view, 1)
        self.setLayout(layout)
        self._dimmer = QTimer(self, singleShot=True, interval=DIM_AFTER_MS)
        self._dimmer.timeout.connect(self._dim)
        self._connect()

    def _connect(self) -> None:
        session = self.session
        self.view.picked.connect(session.select)
        self.view.dropped.connect(self._drop)
        self.view.cell_clicked.connect(self._toggle_cell)
        self.view.entry_clicked.connect(self.layers.choose)
        self.view.double_clicked.connect(partial(rewrite, self.editor))
        self.view.text_wanted.connect(partial(add_text, self.editor))
        self.view.menu_wanted.connect(self._show_menu)
        self.tools.page.toggled.connect(self.refresh)
        for signal in (self.view.zoomed_in, self.layers.used, self.tools.opened):
            signal.connect(self.worked_on)
        for signal in (session.changed, session.shown, session.selection_changed):
            signal.connect(self.refresh)

    @property
    def kind(self) -> FigureKind | None:
        """The one wanted, or else the first that the result has."""
        for kind in self.kinds:
            if kind.key == self.wanted:
                return kind
        return self.kinds[0] if self.kinds else None

    def refresh(self) -> None:
        session = self.session
        result = session.result
        view = session.analysis.view if session.analysis else View()
        self._set_kinds(figure_kinds(result) if result else [])
        kind = self.kind
        # Flips that come with a new solution only keep it facing as the last one did.
        drawn_with = (
            session.project.selected,
            changed(view, flips=()),
            kind,
            is_dark(),
            self.tools.page.isChecked(),
        )
        is_turned = self._is_turned(result)
        if result is not self._drawn_result or drawn_with != self._drawn_with:
            is_new_data = drawn_with == self._drawn_with and not is_turned
            self._drawn_result = result
            self._drawn_with = drawn_with
            self._draw(result, view, is_new_data)
        axes = view.axes(result) if result else None
        # A zoom means nothing once any of these has changed.
        looking_at = (
            session.project.selected,
            kind,
            axes,
            view.scaling,
            view.show,
            view.standard_scores,
        )
        if looking_at != self._zoomed_for or is_turned:
            self._zoomed_for = looking_at
            self.view.fit()
        before = self.view.selected
        self.view.selected = session.selection
        self._explain()
        if self.view.figure is None or before != session.selection:
            self.view.viewport().update()
        self.tools.refresh()
        if session.is_current or session.problem:
            self._dim()
        else:
            self._dimmer.start()

    def _is_turned(self, result: Result | None) -> bool:
        """Whether it is the solution that is drawn, with an axis mirrored."""
        drawn = self._drawn_result
        if not (result and drawn and result is not drawn and result.geometry is drawn.geometry):
            return False
        return bool(result.axis_count and result.axes_against(drawn))

    def _draw(self, result: Result | None, view: View, is_new_data: bool) -> None:
        figure = self.kind.figure(result, view) if self.kind and result else None
        self.view.plain_drag = None
        if self.kind and self.kind.turns and result:
            self.view.plain_drag = partial(Turning, view=view, build=partial(self.kind.figure, result))
        if not (figure and is_new_data and self.view.follow_data(figure)):
            is_page = self.tools.page.isChecked()
            page_size = Picture.on_its_page(figure, view).page.size() if figure and is_page else None
            self.view.show_figure(figure, figure_style(view, is_dark() and page_size is None), page_size)
        self.layers.refresh()
        self.kind_changed.emit()

    def finish_typing(self) -> None:
        for box in self.view.findChildren(TextBox):
            box.finish()

    def show_first(self) -> None:
        self.wanted = FIGURES[0].key

    def show_kind(self, key: str) -> None:
        """Also one that the coming result will be the first to have."""
        self.wanted = key
        self.kinds = []
        self.refresh()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self.refresh()

    def _set_kinds(self, kinds: list[FigureKind]) -> None:
        if kinds != self.kinds or len(kinds) != self.tabs.count():
            self.kinds = kinds
            self._folding.set_titles(
                [kind.title for kind in kinds], kinds.index(self.kind) if self.kind else -1
            )

    def _choose(self, at: int) -> None:
        self.wanted = self.kinds[at].key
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

    def _drop(self, drag: Drag, point: QPointF) -> None:
        self.editor.change(drag.step, lambda view: drag.kept(point, view, self.editor.figure_key))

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

    def _show_menu(self, where: QPoint, point: QPointF | None) -> None:
        """`point` is on the page, or None if the menu was asked for by key."""
        figure = self.view.figure
        if not (self.session.analysis and figure):
            return
        menu = QMenu(self)
        spot = None if point is None else self.view.spot_at(point)
        hit = None if point is None else self.view.hit(point)
        is_on_points = bool(self.session.selection) and (point is None or bool(hit and hit.keys))
        if spot and spot.role is not Role.LABEL:
            figure_menu.add_spot_commands(self.editor, menu, spot)
        elif self.session.selection:
            if self._order.keys and takes_point_looks(figure):
                PointMenu(self.editor, self._order.keys).add_to(menu)
            figure_menu.add_projection(self.editor, menu)
            menu.addSeparator()
            menu.addActions(self.point_actions)
        menu.addSeparator()
        if point is None or not is_on_points:
            figure_menu.add_drawing_commands(self.editor, menu, point)
            figure_menu.add_resetting_commands(self.editor, menu)
            menu.addAction(action(menu, "Show all", self.view.fit))
            menu.addSeparator()
            menu.addActions(self.figure_actions)
        menu.aboutToHide.connect(menu.deleteLater)
        menu.popup(where)
