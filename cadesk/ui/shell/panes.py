"""The panes of an open project: where they lie, and which of them is in view or has the focus."""

from collections.abc import Callable
from enum import Enum
from typing import NamedTuple

from PySide6.QtCore import QObject, Qt, QTimer
from PySide6.QtWidgets import QApplication, QSplitter, QTabWidget, QWidget

from cadesk.analyses.base.options import Option
from cadesk.ui.editor.find_bar import FindBar
from cadesk.ui.editor.grid import Grid
from cadesk.ui.options.form import OptionForm
from cadesk.ui.options.panel import OptionsPanel
from cadesk.ui.plots.pane import PlotPane
from cadesk.ui.results.compare_pane import ComparePane
from cadesk.ui.results.inference_pane import InferencePane
from cadesk.ui.results.notes_pane import NotesPane
from cadesk.ui.results.reading_pane import ReadingPane
from cadesk.ui.results.sheet_pane import SheetPane
from cadesk.ui.results.tables_pane import TablesPane
from cadesk.ui.session.session import Session
from cadesk.ui.shell.navigator import Navigator
from cadesk.ui.variables.pane import VariablesPane
from cadesk.ui.widgets.banner import MessageHolder
from cadesk.ui.widgets.focus_ring import FocusRing
from cadesk.ui.widgets.layouts import pane, stack

PLOT_LEAST_WIDTH_IN_LINES = 20
PLOT_LEAST_HEIGHT_IN_LINES = 16
_ANY_HEIGHT = 2**24 - 1  # Qt's own limit


class Tab(Enum):
    """The tabs below the plot, in their order, with their titles."""

    DATA = "Data"
    VARIABLES = "Variables"
    RESULTS = "Results"
    COMPARE = "Compare"
    INFERENCE = "How sure"
    NOTES = "Notes"


class _Share(NamedTuple):
    """A widget's part of a splitter."""

    widget: QWidget
    stretch: int
    size: int


def _split(orientation: Qt.Orientation, *shares: _Share) -> QSplitter:
    splitter = QSplitter(orientation)
    for at, share in enumerate(shares):
        splitter.addWidget(share.widget)
        splitter.setStretchFactor(at, share.stretch)
    splitter.setSizes([share.size for share in shares])
    splitter.setChildrenCollapsible(False)
    return splitter


def _has_focus(widget: QWidget) -> bool:
    focused = QApplication.focusWidget()
    return focused is not None and widget.isAncestorOf(focused)


class Panes(QObject):
    """`across` is the splitter that holds them all, and `centre` the one with the plot and the tabs."""

    def __init__(self, session: Session, window: QWidget) -> None:
        super().__init__(window)
        self.session = session
        self._window = window
        self.navigator = Navigator(session)
        self.plots = PlotPane(session)
        self.grid = Grid(session)
        self.options = OptionsPanel(session, self.plots)
        self.reading = ReadingPane(session, self.plots)
        self.find_bar = FindBar(self.grid)
        self.results = TablesPane(session)
        self.compare = ComparePane(session)
        self.notes = NotesPane(session)
        self.variables = VariablesPane(session)
        self.inference = InferencePane(session)
        self._ring = FocusRing(window)
        self._make_tabs()
        self._lay_out()
        self._keeps_tabs_for = ""  # the item for which the user has asked to have them back
        self.enlarge = self.plots.tools.enlarge
        self.enlarge.toggled.connect(self._fold_tabs)
        self.enlarge.clicked.connect(self._keep_tabs)
        self.plots.worked_on.connect(self._give_way_to_plot)

    def _make_tabs(self) -> None:
        editor = pane(stack(self.grid, self.find_bar, spacing=0))
        editor.setFocusProxy(self.grid)
        self._pages: dict[Tab, QWidget] = {
            Tab.DATA: editor,
            Tab.VARIABLES: self.variables,
            Tab.RESULTS: self.results,
            Tab.COMPARE: self.compare,
            Tab.INFERENCE: self.inference,
            Tab.NOTES: self.notes,
        }
        self.tabs = QTabWidget(documentMode=True)
        for tab in Tab:
            self.tabs.addTab(self._pages[tab], tab.value)
        page_stack = self._pages[Tab.DATA].parentWidget()
        assert page_stack is not None
        self._page_stack = page_stack
        self.tabs.tabBarClicked.connect(self._tab_clicked)
        self.panel_tabs = QTabWidget(documentMode=True)
        self.panel_tabs.addTab(self.options, "Options")
        self.panel_tabs.addTab(self.reading, "Reading")

    def _lay_out(self) -> None:
        self.plot_holder = MessageHolder(self.plots, messages_first=False)
        # With a least size of its own, a long message cannot make it push the splitters.
        line = self._window.fontMetrics().height()
        self.plot_holder.setMinimumSize(PLOT_LEAST_WIDTH_IN_LINES * line, PLOT_LEAST_HEIGHT_IN_LINES * line)
        self.centre = _split(
            Qt.Orientation.Vertical,
            _Share(self.plot_holder, stretch=3, size=385),
            _Share(self.tabs, stretch=1, size=230),
        )
        self.side = _split(
            Qt.Orientation.Vertical,
            _Share(self.navigator, stretch=0, size=215),
            _Share(self.plots.layers, stretch=1, size=400),
        )
        self.across = _split(
            Qt.Orientation.Horizontal,
            _Share(self.side, stretch=0, size=200),
            _Share(self.centre, stretch=1, size=770),
            _Share(self.panel_tabs, stretch=0, size=310),
        )

    @property
    def sheet_panes(self) -> tuple[SheetPane, ...]:
        return self.results, self.compare, self.inference

    def _fold_tabs(self, is_folded: bool) -> None:
        """Their bar stays, so that the table is one click away."""
        if is_folded:
            self._unfolded = self.centre.saveState()
        self._page_stack.setHidden(is_folded)
        self.tabs.setMaximumHeight(self.tabs.tabBar().sizeHint().height() if is_folded else _ANY_HEIGHT)
        if not is_folded:
            self.centre.restoreState(self._unfolded)

    def _keep_tabs(self) -> None:
        self._keeps_tabs_for = self.session.project.selected

    def _give_way_to_plot(self) -> None:
        if self._keeps_tabs_for != self.session.project.selected:
            self.enlarge.setChecked(True)

    def show_tab(self, tab: Tab) -> None:
        if self.enlarge.isChecked():
            self._keep_tabs()
            self.enlarge.setChecked(False)
        self.tabs.setCurrentWidget(self._pages[tab])
        self._pages[tab].setFocus()

    def show_option(self, form: OptionForm, option: Option) -> None:
        self.panel_tabs.setCurrentWidget(self.options)
        control = form.reveal(option)
        control.setFocus(Qt.FocusReason.TabFocusReason)

        def point_out() -> None:
            self.options.ensureWidgetVisible(control)
            self._ring.surround(control)

        QTimer.singleShot(0, control, point_out)  # once the unfolded options have their places

    def show_reading(self) -> None:
        self.panel_tabs.setCurrentWidget(self.reading)
        self.reading.setFocus()

    def _tab_clicked(self, at: int) -> None:
        """Qt would leave the focus, and so the Edit commands, wherever they were."""
        if at >= 0:
            self.show_tab(list(Tab)[at])

    def finish_typing(self) -> None:
        self.grid.finish_typing()
        self.plots.finish_typing()

    def open_search(self) -> None:
        """For a point if the focus is on the plot, and else in the table."""
        if _has_focus(self.plots) and self.plots.kind:
            self.plots.tools.find_point()
        else:
            self.in_editor(self.find_bar.open_bar)()

    def in_editor(self, command: Callable[[], object]) -> Callable[[], None]:
        """The command, run with the table in view."""

        def run() -> None:
            self.show_tab(Tab.DATA)
            command()

        return run

    def on_selection(self, command: Callable[[], object]) -> Callable[[], None]:
        """The command, run once the grid has scrolled to the cells that it changes."""

        def run() -> None:
            self.grid.reveal_selection()
            command()

        return run

    def focus_next_pane(self) -> None:
        stops: list[QWidget] = [
            self.navigator,
            *([self.plots.layers.list] if self.plots.layers.list.isEnabled() else []),
            self.plots.tabs,
            self.plots.view,
            self.tabs.tabBar(),
            self.tabs.currentWidget(),
            self.reading if self.reading.isVisible() else self.options.method,
        ]
        current = next((at for at, stop in enumerate(stops) if _has_focus(stop)), -1)
        self._window.setAttribute(Qt.WidgetAttribute.WA_KeyboardFocusChange)
        stops[(current + 1) % len(stops)].setFocus(Qt.FocusReason.TabFocusReason)
        self._ring.surround(self._window.focusWidget())

    def help_page(self) -> str:
        """The page of the manual for what has the focus."""
        pages = {
            self.variables: "variables",
            self.inference: "inference",
            self.plots.layers: "figures",
            self.reading: "reading",
        }
        for widget, page in pages.items():
            if widget.isVisible() and _has_focus(widget):
                return page
        if self.plots.kind and self.plots.kind.page:
            return self.plots.kind.page
        session = self.session
        # The editor has the focus from the start, so it gives way to an analysis that has a result.
        if session.result is None and self.grid.isVisible() and _has_focus(self.grid):
            return "tables"
        if session.method and session.analysis:
            return session.method.manual_page(session.analysis.spec, session.result)
        return "index"
