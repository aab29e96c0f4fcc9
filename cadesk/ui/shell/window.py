"""The main window: it lays the panes out and opens dialogs. What they do is in their own modules."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QByteArray, QEvent, QMargins, QSettings, QSize, Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import (
    QApplication,
    QMainWindow,
    QSplitter,
    QStackedWidget,
    QTabWidget,
    QWidget,
)

from cadesk.ui.constraints.builder import ConstraintBuilder
from cadesk.ui.editor.find_bar import FindBar
from cadesk.ui.editor.go_to_dialog import GoToDialog
from cadesk.ui.editor.grid import Grid
from cadesk.ui.exporting.exporter import Exports
from cadesk.ui.options.panel import OptionsPanel
from cadesk.ui.persistence.project_files import Files
from cadesk.ui.plots.pane import PlotPane
from cadesk.ui.results.compare_pane import ComparePane
from cadesk.ui.results.inference_pane import SurenessPane
from cadesk.ui.results.notes_pane import NotesPane
from cadesk.ui.results.tables_pane import ResultsPane
from cadesk.ui.session.session import Session
from cadesk.ui.shell.destinations import go_to
from cadesk.ui.shell.menus.bar import build_menus
from cadesk.ui.shell.menus.commands import Commands
from cadesk.ui.shell.navigator import Navigator
from cadesk.ui.shell.status import StatusBar
from cadesk.ui.shell.welcome import Welcome
from cadesk.ui.variables.pane import VariablesPane
from cadesk.ui.widgets.banner import Banner, MessageHolder, Offer
from cadesk.ui.widgets.basic import FocusRing, pane, stack
from cadesk.ui.widgets.help import HelpWindow, show_dialog

STATUS_MS = 4000
FIRST_SIZE = QSize(1360, 860)
PLOT_LEAST_WIDTH_IN_LINES = 20
PLOT_LEAST_HEIGHT_IN_LINES = 16


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.menus: Commands | None = None
        self.session = session = Session(self)
        self.files = Files(session, self)
        self.navigator, self.plots, self.grid = Navigator(session), PlotPane(session), Grid(session)
        self.options, self.find_bar = OptionsPanel(session, self.plots), FindBar(self.grid)
        self.results, self.compare, self.notes = (
            ResultsPane(session),
            ComparePane(session),
            NotesPane(session),
        )
        self.variables, self.sureness = VariablesPane(session), SurenessPane(session)
        self.exports = Exports(session, self.plots, self.files.notices, self)
        self.welcome, self.banner, self.status = Welcome(self.files), Banner(), StatusBar(session)
        self._help: HelpWindow | None = None
        self._ring = FocusRing(self)
        self._lay_out()
        self.menus = build_menus(self)
        self.addToolBar(self.menus.toolbar)
        self.setAcceptDrops(True)
        session.changed.connect(self._refresh)
        session.refused.connect(lambda error: self.tell(error.message, "error"))
        session.remarked.connect(lambda text: self.tell(text, "info"))
        session.editor_wanted.connect(lambda destination: go_to(self, destination))
        session.cell_wanted.connect(lambda: self.show_tab(0))
        self.files.notices.answering.connect(self.grid.finish_typing)  # most of them offer to save
        self.files.saved.connect(self._refresh)
        self.files.importing.table_started.connect(lambda: self.show_tab(0))
        self.files.importing.table_started.connect(self.plots.show_first)
        self.exports.done.connect(lambda text: self.status.showMessage(text, STATUS_MS))
        self.status.notes_wanted.connect(lambda: self.show_tab(self.tabs.indexOf(self.notes)))
        self.plots.enlarged.connect(self.tabs.setHidden)
        self.plots.enlarged.connect(self.menus.enable)
        self.tabs.currentChanged.connect(self.menus.enable)
        for sheets in (self.results, self.compare, self.sureness):
            sheets.csv_wanted.connect(self.exports.sheet)
        self._restore_layout()
        self._refresh()
        self.menus.refresh()

    def _lay_out(self) -> None:
        self.tabs = QTabWidget(documentMode=True)
        editor = pane(stack(self.grid, self.find_bar, spacing=0))
        editor.setFocusProxy(self.grid)
        for page, title in (
            (editor, "Data"),
            (self.variables, "Variables"),
            (self.results, "Results"),
            (self.compare, "Compare"),
            (self.sureness, "How sure"),
            (self.notes, "Notes"),
        ):
            self.tabs.addTab(page, title)
        self.tabs.tabBarClicked.connect(self._tab_clicked)
        self._messages = pane(stack(self.files.notices, self.banner, spacing=1))
        self._front = MessageHolder(self.welcome, messages_first=True)
        self._upper = MessageHolder(self.plots, messages_first=False)
        # With a least size of its own, a long message cannot make it push the splitters.
        line = self.fontMetrics().height()
        self._upper.setMinimumSize(PLOT_LEAST_WIDTH_IN_LINES * line, PLOT_LEAST_HEIGHT_IN_LINES * line)
        centre, across = QSplitter(Qt.Orientation.Vertical), QSplitter()
        self._splitters = {"centre": centre, "across": across}
        for splitter, parts in (
            (centre, ((self._upper, 3, 385), (self.tabs, 1, 230))),
            (across, ((self.navigator, 0, 190), (centre, 1, 780), (self.options, 0, 310))),
        ):
            for at, (widget, stretch, _) in enumerate(parts):
                splitter.addWidget(widget)
                splitter.setStretchFactor(at, stretch)
            splitter.setSizes([size for _, _, size in parts])
            splitter.setChildrenCollapsible(False)
        self._pages = QStackedWidget()
        self._pages.addWidget(self._front)
        self._pages.addWidget(across)
        self.setCentralWidget(self._pages)
        self.setStatusBar(self.status)
        room = self.screen().availableSize()
        self.resize(room.shrunkBy(QMargins(20, 30, 20, 30)).boundedTo(FIRST_SIZE))
        if self.size() != FIRST_SIZE:
            self.setWindowState(Qt.WindowState.WindowMaximized)

    def _restore_layout(self) -> None:
        restorers = {"geometry": self.restoreGeometry, "state": self.restoreState}
        for key, restore in (
            restorers | {name: s.restoreState for name, s in self._splitters.items()}
        ).items():
            if isinstance(stored := QSettings().value(f"layout/{key}"), QByteArray):
                restore(stored)

    def _refresh(self) -> None:
        self._show_page(has_tables=bool(self.session.project.tables))
        self.setWindowTitle(f"{self.files.name.replace('[*]', '')}[*] – cadesk")
        self.setWindowModified(self.session.document.is_modified)
        self.banner.say("", "error")

    def _show_page(self, has_tables: bool) -> None:
        """Messages take their room from the plot, so that the cells below never move under the pointer."""
        holder = self._upper if has_tables else self._front
        if self._messages.parentWidget() is holder:
            return
        self._pages.setCurrentIndex(1 if has_tables else 0)
        holder.hold(self._messages)
        if has_tables:
            self.tabs.currentWidget().setFocus()

    def _tab_clicked(self, at: int) -> None:
        """Qt would leave the focus, and so the Edit commands, wherever they were."""
        if at >= 0:
            self.show_tab(at)

    def tell(self, text: str, kind: str, *offers: Offer) -> None:
        self.banner.say(text, kind, [*offers, ("Dismiss", self.banner.hide)])

    def show_tab(self, at: int) -> None:
        self.plots.enlarge.setChecked(False)
        self.tabs.setCurrentIndex(at)
        self.tabs.currentWidget().setFocus()

    def in_editor(self, command: Callable[[], object]) -> Callable[[], None]:
        """The command, run with the table in view."""

        def run() -> None:
            self.show_tab(0)
            command()

        return run

    def on_selection(self, command: Callable[[], object]) -> Callable[[], None]:
        """The command, run once the grid has scrolled to the cells that it changes."""

        def run() -> None:
            self.grid.reveal_selection()
            command()

        return run

    def go_to_row(self) -> None:
        if table := self.session.table:
            show_dialog(GoToDialog(self.grid, table.height), "tables#keys")

    def focus_next_pane(self) -> None:
        panes: list[QWidget] = [
            self.navigator,
            self.plots.tabs,
            self.plots.view,
            self.tabs.tabBar(),
            self.tabs.currentWidget(),
            self.options.method,
        ]
        focused = QApplication.focusWidget()
        at = next(
            (n for n, one in enumerate(panes) if focused and (one is focused or one.isAncestorOf(focused))),
            -1,
        )
        self.setAttribute(Qt.WidgetAttribute.WA_KeyboardFocusChange)
        panes[(at + 1) % len(panes)].setFocus(Qt.FocusReason.TabFocusReason)
        self._ring.surround(self.focusWidget())

    def add_analysis(self, method: str) -> None:
        if table := self.session.table:
            self.session.change("Add analysis", self.session.project.analysed(table, method))
            self.plots.show_first()

    def edit_constraints(self) -> None:
        if self.session.sides():
            show_dialog(
                ConstraintBuilder(self.session, self.files.importing.import_covariates, self), "constraints"
            )

    def help_page(self) -> str:
        """The page of the manual for what has the focus."""
        session, focused = self.session, QApplication.focusWidget()
        pages = {self.grid: "tables", self.variables: "variables", self.sureness: "inference"}
        for widget, page in pages.items():
            if focused and widget.isVisible() and (widget is focused or widget.isAncestorOf(focused)):
                return page
        if self.plots.kind and self.plots.kind.page:
            return self.plots.kind.page
        return session.method.page if session.method else "index"

    def show_help(self, page: str) -> None:
        self._help = self._help or HelpWindow(self)
        self._help.show_page(page)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and self.menus:
            self.menus.refresh()
        super().changeEvent(event)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        for url in event.mimeData().urls():
            if url.isLocalFile():
                self.files.open_path(Path(url.toLocalFile()))

    def closeEvent(self, event: QCloseEvent) -> None:
        self.grid.finish_typing()
        if not (self.exports.may_abandon() and self.files.close()):
            event.ignore()
            return
        states = {"geometry": self.saveGeometry(), "state": self.saveState()}
        for key, state in (
            states | {name: splitter.saveState() for name, splitter in self._splitters.items()}
        ).items():
            QSettings().setValue(f"layout/{key}", state)
